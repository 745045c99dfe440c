"""Bridging: when no module is outer-free, helpers close a cycle so that some become so.

A bridge is a path of at most five empty cells between two modules. The published algorithm places it by
a case analysis; here the paths that start beside the outer shell are tried, shortest first.
"""

from collections.abc import Callable, Iterator

from pivotplan.planners.musketeers.body import Body
from pivotplan.planners.musketeers.helpers import HELPERS, potential
from pivotplan.world.lattice import SQUARE, Cell

Bridge = tuple[Cell, ...]
Tick = Callable[[], None]


def bridge_a_neck(body: Body, tick: Tick) -> bool:
    """Builds a bridge that is a short cut, and frees more modules than it took."""
    for size, first in _beginnings(body, tick):
        banks = [_within(body, module, size + 1) for module in _touched(body, first)]
        near = set.intersection(*banks)
        for bridge in _paths(body, first, size):
            if not near.issuperset(_touched(body, bridge[-1])) and _pays(body, bridge, gain=1):
                return True
    return False


def bridge_the_top(body: Body, tick: Tick) -> bool:
    """Frees m, the module of greatest potential, and as many in all as the bridge took.

    As m is not outer-free, it is a cut vertex between a green part to its south and a blue one to its
    west. The bridge joins them through cells of less potential, so the body's greatest potential falls.
    """
    m = max(body.cells, key=potential)
    green = set(body.robot.grid.component((m[0], m[1] - 1), [m]))
    for size, first in _beginnings(body, tick):
        for bridge in _paths(body, first, size):
            colours = {
                cell in green for end in (first, bridge[-1]) for cell in _touched(body, end) if cell != m
            }
            lower = max(map(potential, bridge)) < potential(m)
            if len(colours) == 2 and lower and _pays(body, bridge, gain=0, leader=m):
                return True
    return False


def _pays(body: Body, bridge: Bridge, gain: int, leader: Cell | None = None) -> bool:
    """Builds the bridge and sends modules, `leader` first, until the strip is longer by `gain` than before.

    If that fails, nothing has moved.
    """
    mark, wanted = body.robot.mark, body.spare + gain
    with body.robot.doing("Bridge"):
        if not _build(body, bridge):
            return False
    if leader is None or body.send(leader):
        while body.spare < wanted and body.send_any(last=[cell for cell in bridge if cell in body.cells]):
            pass
        if body.spare >= wanted:
            return True
    body.undo(mark)
    return False


def _build(body: Body, bridge: Bridge) -> bool:
    """Builds from both ends. No module can enter between two that face each other, so try each keystone."""
    mark = body.robot.mark
    for keystone in reversed(range(len(bridge))):
        if all(map(body.fetch, bridge[:keystone] + bridge[keystone:][::-1])):
            return True
        body.undo(mark)
    return False


def _beginnings(body: Body, tick: Tick) -> Iterator[tuple[int, Cell]]:
    """Each size of bridge, with each cell beside the body that the strip's tip can reach."""
    shell = [cell for cell in body.robot.reach(body.tip) if _is_open(body, cell) and _touched(body, cell)]
    shell.sort(key=potential, reverse=True)
    for size in range(1, min(HELPERS, body.spare) + 1):
        for cell in shell:
            tick()
            yield size, cell


def _paths(body: Body, first: Cell, size: int) -> list[Bridge]:
    paths: list[Bridge] = [(first,)]
    for _ in range(size - 1):
        paths = [
            (*path, cell)
            for path in paths
            for cell in SQUARE.neighbours(path[-1])
            if cell not in path and _is_open(body, cell)
        ]
    return paths


def _is_open(body: Body, cell: Cell) -> bool:
    return cell not in body.cells and potential(cell) > potential(body.root)


def _touched(body: Body, cell: Cell) -> list[Cell]:
    return [near for near in SQUARE.neighbours(cell) if near in body.cells]


def _within(body: Body, module: Cell, steps: int) -> set[Cell]:
    """The modules that are at most so many steps from `module` through the body."""
    found = {module}
    for _ in range(steps):
        found |= {near for cell in found for near in _touched(body, cell)}
    return found
