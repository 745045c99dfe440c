"""Scaffolds, which give shapes that lie side by side in the plane more routes than the two of their outline.

A *frame* is two or three straight arms that meet at a *hub* in a shape. *Rails* join the arms of the start's
frame to those of the target's, and each has a route on either side. docs/parallel.md says why not more.
"""

from collections.abc import Collection, Iterator, Sequence
from heapq import heappop, heappush
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from pivotplan.world.lattice import PLANAR, Cell, Lattice, plus
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.shape import Shape

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_CLEARANCE = 4  # cells beside a rail: room for a stream on it, and for one on whatever faces it
_STUB = 3  # cells that a rail runs straight on from its arm, so that no notch forms at the rim
_CROWDING = 6  # cells that a rail goes out of its way to keep one more cell clear of the shapes
_BEND = 0.5  # and to save a bend
_DETOUR = 3  # times the distance between its ends, which a rail's cost may not pass by much
_HUBS = 150  # cells round the middle that are tried as the hub
_FINER = 37  # and then the cells within three steps of the best


class Frame(NamedTuple):
    hub: Cell
    cells: frozenset[Cell]


class Scaffold(NamedTuple):
    first: Frame
    last: Frame
    rails: frozenset[Cell]

    @property
    def cells(self) -> frozenset[Cell]:
        return self.rails | self.first.cells | self.last.cells

    def reversed(self) -> "Scaffold":
        return Scaffold(self.last, self.first, self.rails)


class _Arm(NamedTuple):
    cells: list[Cell]
    """From the hub to the rim."""
    heading: int
    """An index of the lattice's ring."""


class _Site(NamedTuple):
    """Where rails are laid."""

    lattice: Lattice
    solid: frozenset[Cell]
    crowded: set[Cell]
    taken: set[Cell]
    """Too near to a rail, or to a blocked cell."""


def scaffolds(start: Shape, target: Shape) -> Iterator[Scaffold]:
    """Those of several designs that can be laid out, with the most rails first."""
    lattice = PLANAR[start.lattice]
    sides = len(lattice.ring)
    course = _points(lattice, sorted(target.cells)).mean() - _points(lattice, sorted(start.cells)).mean()
    bearings = _points(lattice, lattice.ring) * course.conjugate()
    forward = sorted(range(sides), key=lambda heading: -bearings[heading].real)
    leftward = sorted(range(sides), key=lambda heading: -bearings[heading].imag)
    # Arms are listed from left to right. A third of a turn between them is the least that hexagons can clear.
    forks = [[front + sides // 3, front, front - sides // 3] for front in forward[:2]]
    chords = [[left, left + sides // 2] for left in leftward[: sides // 2 - 1]]
    solid = start.cells | target.cells
    if max(max(map(abs, cell)) for cell in solid) > MAX_COORDINATE // 2:  # a rail might pass the limit
        return
    crowded, walls = _around(lattice, solid, _CLEARANCE), _around(lattice, start.blocked, 1)
    for first, last in [*product(forks, forks), *product(chords, chords)]:
        facing = [heading + sides // 2 for heading in reversed(last)]
        site = _Site(lattice, solid, crowded, set(walls))
        if scaffold := _joined(_arms(start, first), _arms(target, facing), site):
            yield scaffold


def _points(lattice: Lattice, cells: Sequence[Cell]) -> "NDArray[np.complex128]":
    import numpy as np

    array = np.array(cells, np.complex128)
    return array[:, 0] * complex(*lattice.x_axis) + array[:, 1] * 1j


def _around(lattice: Lattice, cells: Collection[Cell], radius: int) -> set[Cell]:
    rim = [cell for cell in cells if any(near not in cells for near in lattice.neighbours(cell))]
    ball = lattice.ball((0, 0), radius)
    return {*cells, *((x + dx, y + dy) for x, y in rim for dx, dy in ball)}


def _arms(shape: Shape, headings: Sequence[int]) -> list[_Arm]:
    """From the hub that shares the modules most evenly among the sectors between the arms."""
    import numpy as np

    lattice = PLANAR[shape.lattice]
    headings = [heading % len(lattice.ring) for heading in headings]
    cells = sorted(shape.cells)
    points = _points(lattice, cells)
    edges = np.sort(np.angle(_points(lattice, [lattice.ring[heading] for heading in headings])))

    def largest_sector(hub: int) -> int:
        angles = np.angle(points - points[hub] + (1e-3 + 1e-4j))  # off the arms, so rounding decides nothing
        return int(np.bincount(np.searchsorted(edges, angles) % len(edges)).max())

    def nearest(point: complex, count: int) -> list[int]:
        return [int(i) for i in np.argsort(np.abs(points - point).round(6), kind="stable")[:count]]

    middle = nearest(complex(points.mean()), 1 + len(cells) // 4)
    hub = min(middle[:: 1 + len(middle) // _HUBS], key=largest_sector)
    hub = min(nearest(points[hub], _FINER), key=largest_sector)
    arms = [_Arm([cells[hub]], heading) for heading in headings]
    for arm in arms:
        while (cell := plus(arm.cells[-1], lattice.ring[arm.heading])) in shape.cells:
            arm.cells.append(cell)
    return arms


def _joined(first: list[_Arm], last: list[_Arm], site: _Site) -> Scaffold | None:
    """The shortest rail is laid first, and the others go round it."""
    rails: set[Cell] = set()
    pairs = zip(first, last, strict=True)
    for arm, other in sorted(pairs, key=lambda pair: site.lattice.distance(*(a.cells[-1] for a in pair))):
        if (rail := _rail(arm, other, site)) is None:
            return None
        rails |= rail
        site.taken.update(_around(site.lattice, rail, _CLEARANCE))
    return Scaffold(_frame(first), _frame(last), frozenset(rails))


def _frame(arms: list[_Arm]) -> Frame:
    return Frame(arms[0].cells[0], frozenset(cell for arm in arms for cell in arm.cells))


def _rail(arm: _Arm, other: _Arm, site: _Site) -> set[Cell] | None:
    """An A* search for a line from one arm's end to the other's, which never turns twice in a row."""
    lattice = site.lattice
    sides = len(lattice.ring)
    stubs = [_stub(end, lattice) for end in (arm, other)]
    if any(cell in site.solid or cell in site.taken for stub in stubs for cell in stub):
        stubs = [arm.cells[-1:], other.cells[-1:]]
    source, goal = stubs[0][-1], stubs[1][-1]
    beside_stubs = {near for stub in stubs for cell in stub[:-1] for near in lattice.neighbours(cell)}
    dearest = _DETOUR * lattice.distance(source, goal) + 2 * _STUB * _CROWDING
    came_from: dict[tuple[Cell, int], tuple[Cell, int]] = {}
    heap = [(0.0, 0.0, (source, arm.heading), (source, arm.heading))]
    while heap:
        estimate, rest, state, before = heappop(heap)
        if estimate > dearest:
            break
        if state in came_from:
            continue
        came_from[state] = before
        cell, heading = state
        if cell == goal:
            line = {cell for stub in stubs for cell in stub}
            while (state := came_from[state])[0] != source:
                line.add(state[0])
            return line - site.solid
        for turn in (0, 1, -1) if heading == before[1] else (0,):
            onward = (heading + turn) % sides
            step = plus(cell, lattice.ring[onward])
            if step == goal:
                open_to_it = (onward - other.heading) % sides in range(sides // 2 - 1, sides // 2 + 2)
            else:
                open_to_it = not (step in site.solid or step in site.taken or step in beside_stubs)
            if open_to_it:
                cost = estimate - rest + 1 + _BEND * abs(turn) + _CROWDING * (step in site.crowded)
                left = lattice.distance(step, goal)
                heappush(heap, (cost + left, left, (step, onward), state))
    return None


def _stub(arm: _Arm, lattice: Lattice) -> list[Cell]:
    dx, dy = lattice.ring[arm.heading]
    return [plus(arm.cells[-1], (i * dx, i * dy)) for i in range(1, _STUB + 1)]
