"""Sweeping a tangled shape into a solid strip that lies where the shape lay.

A straight *spine* enters the shape from outside. The highest modules come off first and form a *wing* on
either side of it. The wings grow inwards as the shape recedes, so trips stay short; where it does not
recede, they grow outwards.
"""

from collections import deque
from functools import cache
from heapq import heapify, heappop, heappush
from math import sqrt
from typing import NamedTuple

from pivotplan.planners.direct.side import Side, Stuck
from pivotplan.planners.direct.unlock import Unlock
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell, Lattice

CLEARANCE = 4
"""The rows between the wings and the shape, in which modules pass."""
SLOPE = 0.5
"""The height that a module's urgency gains for each column between it and the spine."""
FADING = 0.3
"""The urgency that is lost when a module passes it on to a neighbour."""
CREW = 3
"""The most modules that come from elsewhere to help lead the spine on."""


class Place(NamedTuple):
    height: float
    urgency: float
    """Modules of greater urgency come off first."""
    neighbours: list[Cell]


class Axis:
    """Coordinates (k, j): k steps outwards along the spine, then j along a row of one of the wings."""

    def __init__(self, lattice: Lattice, origin: Cell, direction: int) -> None:
        self.lattice, self.origin = lattice, origin
        ring = lattice.ring
        self.up, self.across = ring[direction], (ring[direction - 1], ring[(direction + 1) % len(ring)])

    def cell(self, k: int, j: int = 0, wing: int = 0) -> Cell:
        (x, y), (ux, uy), (vx, vy) = self.origin, self.up, self.across[wing]
        return x + k * ux + j * vx, y + k * uy + j * vy

    def place(self, cell: Cell) -> Place:
        dx, dy = cell[0] - self.origin[0], cell[1] - self.origin[1]
        (x, y), (ux, uy) = self.lattice.centre((dx, dy)), self.lattice.centre(self.up)
        height, columns = round(2 * (x * ux + y * uy)) / 2, abs(dx * self.up[1] - dy * self.up[0])
        return Place(height, height + SLOPE * columns, self.lattice.neighbours(cell))


class _Wing:
    """The cells with low <= k <= high - j and j <= width. It grows by one whole row at a time."""

    def __init__(self, axis: Axis, number: int, k: int, width: int) -> None:
        self.axis, self.number, self.width = axis, number, width
        self.low, self.high = k, k - 1
        self.row: deque[Cell] = deque()

    def begin_row(self, front: float) -> None:
        span = range(min(self.width, self.high - self.low + 1) + 1)
        if self.high >= self.low > front + CLEARANCE:
            self.low -= 1
            self.row.extend(self.axis.cell(self.low, j, self.number) for j in span)
        else:
            self.high += 1
            self.row.extend(self.axis.cell(self.high - j, j, self.number) for j in span)


def sweep(side: Side, axis: Axis, unlock: Unlock, progress: Progress) -> None:
    """Leaves the side a strip on a stalk, solid but for what unlocking disturbs; or raises Stuck."""
    with side.doing("Sweep"):
        _Sweep(side, axis).run(unlock, progress)


class _Sweep:
    def __init__(self, side: Side, axis: Axis) -> None:
        self.side, self.axis = side, axis
        self.kept: set[Cell] = set()
        """The spine and the wings."""
        self.loose = set(side.cells)
        self.front = self.floor = 0.0
        """The greatest and least height of a loose module, at the last survey."""
        self.place = cache(axis.place)
        self.urgency: dict[Cell, float] = {}
        self.queue: list[tuple[float, Cell]] = []
        self.hopeless: set[tuple[Cell, ...]] = set()
        self.survey()
        self.width = int(sqrt(len(self.loose)) / 2)
        first = int(self.front) + CLEARANCE
        self.tip = next(
            (k for k in range(first, int(self.floor) - 1, -1) if axis.cell(k) in side.grid), first
        )
        if self.tip == first:
            raise Stuck("the spine misses the shape")
        self.keep(axis.cell(self.tip))
        self.wings = [_Wing(axis, number, first, self.width) for number in (0, 1)]
        for wing in self.wings:
            wing.row.extend(axis.cell(k) for k in range(self.tip + 1, first))

    def run(self, unlock: Unlock, progress: Progress) -> None:
        n, tries = len(self.side.cells), 0
        while before := len(self.loose):
            progress("Sweeping", n - before, n)
            self.side.check_length()
            self.survey()
            for _ in range(max(4, self.width)):
                self.extend_spine()
                if not self.loose or not self.fetch(self.vacancies()):
                    break
            if len(self.loose) < before:
                tries = 0
                continue
            tries += 1
            if tries > 4 * n or not unlock(self.side, self.vacancies()[0], self.kept):
                raise Stuck("no module can reach the outside")
            self.kept &= self.side.cells
            self.loose = self.side.cells - self.kept

    def keep(self, cell: Cell) -> None:
        self.kept.add(cell)
        self.loose.discard(cell)

    def survey(self) -> None:
        """Ranks the loose modules. One that is stuck passes its urgency on to those that may hold it."""
        side, degree, sides = self.side, self.side.grid.degree, len(self.side.lattice.ring)
        surface = {cell: self.place(cell) for cell in self.loose if degree(cell) < sides}
        side.work += len(self.loose) + 10 * len(surface)
        heights = [place.height for place in surface.values()] or [self.floor]
        self.front, self.floor = max(heights), min(heights)
        self.urgency = urgency = {cell: place.urgency for cell, place in surface.items()}
        ranked = [(-value, cell) for cell, value in urgency.items()]
        heapify(ranked)
        while ranked:
            value, cell = heappop(ranked)
            passed = -value - FADING
            for near in surface[cell].neighbours if urgency[cell] == -value else ():
                if urgency.get(near, passed) < passed:
                    urgency[near] = passed
                    heappush(ranked, (-urgency[near], near))
        self.queue = sorted((-value, cell) for cell, value in urgency.items() if side.options(cell))

    def vacancies(self) -> list[Cell]:
        for wing in self.wings:
            while not wing.row or wing.row[0] in self.side.grid:
                if wing.row:
                    self.keep(wing.row.popleft())
                else:
                    wing.begin_row(self.front)
        return [wing.row[0] for wing in self.wings]

    def fetch(self, goals: list[Cell]) -> bool:
        """Takes the most urgent module that can reach one of the goals to the nearest."""
        side = self.side
        while self.queue:
            _, cell = heappop(self.queue)
            if cell in self.loose and (end := side.travel(cell, goals)):
                self.loose.remove(cell)
                self.kept.add(end)
                for near in self.loose.intersection(side.around(cell)):
                    heappush(self.queue, (-self.urgency.get(near, self.place(near).urgency), near))
                return True
        return False

    def extend_spine(self) -> None:
        """Leads the spine on inwards, so that it, and not some winding part of the shape, holds the rest."""
        while self.loose and self.tip > self.floor:
            cell = self.axis.cell(self.tip - 1)
            if cell not in self.side.grid and not self.force(cell):
                return
            self.keep(cell)
            self.tip -= 1

    def force(self, cell: Cell) -> bool:
        """Fills a cell, if need be by a search among the modules round it and a crew from elsewhere."""
        side = self.side
        window = [near for near in side.lattice.ball(cell, 3) if near not in self.kept]
        if (seen := (cell, *(near for near in window if near in side.grid))) in self.hopeless:
            return False
        queue, mark, crew = self.queue.copy(), side.mark, CREW
        if side.has_room(cell) and self.fetch([cell]):
            return True
        self.queue = queue
        spare = (near for _, near in sorted(queue) if near in self.loose and near not in window)
        while not side.search(window, CREW + 1, lambda gone, come: cell in come):
            seats = [near for near in side.lattice.ball(cell, 2) if near not in side.grid]
            if not crew or not any(side.travel(helper, seats) for helper in spare):
                side.undo(mark)
                self.hopeless.add(seen)
                return False
            crew -= 1
        gone, come = side.moves.change(mark, side.mark)
        self.loose.difference_update(gone)
        self.loose.update(come)
        return True
