"""Bridging: when no module is outer-free, helpers close a cycle so that some become so.

A bridge is a path of at most five empty cells between two modules. The published algorithm places it by
a case analysis; here the paths that start beside the outer shell are tried, shortest first. There are O(n)
of them, and each takes at most 15 trips, which are undone if it does not pay. Where the strip is one bank,
the up to four modules that it loses to the body count among those that the bridge took.
"""

from collections.abc import Iterator

from pivotplan.planners.guaranteed.musketeers.body import Body
from pivotplan.planners.guaranteed.musketeers.helpers import HELPERS
from pivotplan.world.lattice import SQUARE, Cell

Bridge = tuple[Cell, ...]


def bridge_a_neck(body: Body) -> bool:
    """Builds a bridge that is a short cut, and frees more modules than it took."""
    wanted = body.spare + 1
    for size, first in _beginnings(body):
        banks = [_within(body, module, size + 1) for module in _touched(body, first)]
        near = set.intersection(*banks)
        for bridge in _paths(body, first, size):
            if not near.issuperset(_touched(body, bridge[-1])) and _pays(body, bridge, wanted):
                return True
    return False


def bridge_the_top(body: Body) -> bool:
    """Frees m, the module of greatest potential, and as many in all as the bridge took.

    As m is not outer-free, it is a cut vertex between a green part to its south and a blue one to its
    west. The bridge joins them through cells of less potential, so the body's greatest potential falls.
    """
    m, wanted = max(body.cells, key=body.potential), body.spare
    green = set(body.robot.grid.component((m[0] + body.south[0], m[1] + body.south[1]), [m]))
    for size, first in _beginnings(body):
        for bridge in _paths(body, first, size):
            colours = {
                cell in green for end in (first, bridge[-1]) for cell in _touched(body, end) if cell != m
            }
            lower = max(map(body.potential, bridge)) < body.potential(m)
            if len(colours) == 2 and lower and _pays(body, bridge, wanted, leader=m):
                return True
    return False


def _pays(body: Body, bridge: Bridge, wanted: int, leader: Cell | None = None) -> bool:
    """Builds the bridge and sends modules, `leader` first, until the strip has the `wanted` length.

    If that fails, nothing has moved.
    """
    saved = body.save()
    with body.robot.doing("Bridge"):
        if not _build(body, bridge):
            return False
    if leader is None or body.send(leader):
        while body.spare < wanted and body.send_any(last=[cell for cell in bridge if cell in body.cells]):
            pass
        if body.spare >= wanted:
            return True
    body.restore(saved)
    return False


def _build(body: Body, bridge: Bridge) -> bool:
    """Builds from both ends. No module can enter between two that face each other, so try each keystone."""
    saved = body.save()
    for keystone in reversed(range(len(bridge))):
        if all(map(body.fetch, bridge[:keystone] + bridge[keystone:][::-1])):
            return True
        body.restore(saved)
    return False


def _beginnings(body: Body) -> Iterator[tuple[int, Cell]]:
    """Each size of bridge, with each cell beside the body that the strip's tip can reach.

    The strip itself may be a bank of the neck. So the cells near the root come again, with more and more
    of the strip annexed to the body; if the caller takes none of them, the strip gets its modules back.
    """
    saved = body.save()
    for annexed in range(min(HELPERS, body.spare)):
        shell = [cell for cell in body.robot.reach(body.tip) if _is_open(body, cell) and _touched(body, cell)]
        if annexed:
            shell = [cell for cell in shell if SQUARE.distance(cell, body.root) <= 2 * HELPERS]
        shell.sort(key=body.potential, reverse=True)
        for size in range(1, min(HELPERS, body.spare) + 1):
            for cell in shell:
                body.tick()
                yield size, cell
        body.annex()
    body.restore(saved)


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
    return cell not in body.cells and body.potential(cell) > body.potential(body.root)


def _touched(body: Body, cell: Cell) -> list[Cell]:
    return [near for near in SQUARE.neighbours(cell) if near in body.cells]


def _within(body: Body, module: Cell, steps: int) -> set[Cell]:
    """The modules that are at most so many steps from `module` through the body."""
    found = {module}
    for _ in range(steps):
        found |= {near for cell in found for near in _touched(body, cell)}
    return found
