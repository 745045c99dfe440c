"""Unlocking in any model, by a bounded search over bridges.

When no module can reach the outside, those that have room to leave are cut vertices. A *bridge* of a few
modules closes a cycle and frees one. Its modules are shut in pockets, or borrowed from those already set
aside; the loan is repaid with the modules set free.
"""

from collections.abc import Iterator
from itertools import groupby, islice
from random import Random

from pivotplan.planners.direct.side import Side
from pivotplan.world.lattice import Cell

LONGEST = 4
"""The most modules in one bridge."""
DEPTHS = (1, 1, 2, 3, 4, 6, 8, 12, 16, 24)
"""The most bridges in a row, in each round of the search."""
TRIALS = 60
"""The bridges tried for each of those."""


def by_search(side: Side, goal: Cell, keep: set[Cell]) -> bool:
    """Rearranges the modules outside `keep` so that one can reach `goal`, or leaves all as it was."""
    if goal in side.grid:
        return False
    search, mark = _Search(side, goal, keep), side.mark
    for depth in DEPTHS:
        if search.descend(depth):
            return True
        side.undo(mark)
    return False


class _Search:
    def __init__(self, side: Side, goal: Cell, keep: set[Cell]) -> None:
        self.side, self.goal, self.keep = side, goal, keep
        self.random = Random(side.mark)
        self.lenders = sorted(keep, key=lambda cell: (side.lattice.distance(cell, goal), cell))
        self.loose: list[Cell] = []
        """The modules outside `keep` that have few enough neighbours ever to move."""

    def descend(self, depth: int) -> bool:
        """Tries many bridges, and if none frees a module, goes on from one that changes the shape."""
        side = self.side
        most = len(side.lattice.ring) // 2 + 1
        for _ in range(depth):
            mark, changes = side.mark, []
            cells = side.grid.cells()
            self.loose = [cell for cell in cells if side.grid.degree(cell) <= most and cell not in self.keep]
            self.random.shuffle(self.loose)
            side.work += 20 * len(cells)
            side.check_effort()
            for bridge, mover in islice(self.candidates(), TRIALS):
                if self.build(bridge, mover):
                    if self.has_spare():
                        return True
                    changes.append(side.moves.slice(mark, side.mark))
                side.undo(mark)
            if not changes:
                return False
            with side.doing("Bridge"):
                side.play(self.random.choice(changes))
        return False

    def candidates(self) -> Iterator[tuple[list[Cell], Cell | None]]:
        """Bridges, each with the module that begins it, or None if that is borrowed."""
        side = self.side
        side.grid.update([], [self.goal])
        outside = side.reach(self.goal)[1:]
        side.grid.update([self.goal], [])
        inside = [(to, cell) for cell in self.loose for to in side.reach(cell)[1:]]
        starts: list[tuple[Cell, Cell | None]] = [(cell, None) for cell in outside if self.keep]
        self.random.shuffle(starts)
        self.random.shuffle(inside)
        pools = [pool for pool in (starts, inside) if pool]
        for turn in range(20 * TRIALS if pools else 0):
            pool = pools[turn % len(pools)]
            first, mover = pool[turn // len(pools) % len(pool)]
            if bridge := self.span(first, mover):
                yield bridge, mover
            elif mover and turn >= len(pool):
                yield [first], mover  # it may make room, if no bridge

    def span(self, first: Cell, mover: Cell | None) -> list[Cell] | None:
        """A random chain of empty cells from `first` whose last one closes a cycle."""
        side, bridge = self.side, [first]
        if mover is None and not self.keep.isdisjoint(side.lattice.neighbours(first)):
            return None
        side.grid.update([mover] if mover else [], [first])
        while not (closed := self.closes_a_cycle(bridge[-1])) and len(bridge) < LONGEST:
            ahead = [near for near in side.lattice.neighbours(bridge[-1]) if near not in side.grid]
            if not ahead:
                break
            bridge.append(self.random.choice(ahead))
            side.grid.update([], bridge[-1:])
        side.grid.update(bridge, [])
        side.grid.update([], [mover] if mover else [])
        return bridge if closed else None

    def closes_a_cycle(self, cell: Cell) -> bool:
        """Whether a module that has just been added touches two others that are not in a row round it."""
        grid, lattice = self.side.grid, self.side.lattice
        full = [(step, (cell[0] + step[0], cell[1] + step[1]) in grid) for step in lattice.halo]
        gap = next((i for i, (_, is_full) in enumerate(full) if not is_full), 0)
        arcs = (arc for is_full, arc in groupby(full[gap:] + full[:gap], key=lambda pair: pair[1]) if is_full)
        return sum(any(step in lattice.ring for step, _ in arc) for arc in arcs) > 1

    def build(self, bridge: list[Cell], mover: Cell | None) -> bool:
        """Builds the bridge and repays what it borrowed. False if that fails or changes nothing."""
        side, loans, mark = self.side, [], self.side.mark
        with side.doing("Bridge"):
            if mover and not side.travel(mover, bridge[:1]):
                return False
            for cell in reversed(bridge[1:]) if mover else self.in_some_order(bridge):
                if lender := self.send(self.lenders[: 4 * LONGEST], cell):
                    loans.append(lender)
                elif not self.send(self.loose[:TRIALS], cell):
                    return False
            for cell in reversed(loans):
                if not self.send(self.loose + bridge[::-1], cell):
                    return False
        return bool(side.moves.change(mark, side.mark)[0])

    def in_some_order(self, bridge: list[Cell]) -> list[Cell]:
        """From one end, or from both ends to the middle."""
        cut = self.random.randint(0, len(bridge))
        return bridge[:cut] + bridge[cut:][::-1]

    def send(self, modules: list[Cell], to: Cell) -> Cell | None:
        """Moves the first of the modules that can reach the cell."""
        side = self.side
        if to in side.grid or not side.grid.degree(to) or not side.has_room(to):
            return None
        side.work += len(modules)
        side.check_effort()
        return next((cell for cell in modules if side.options(cell) and side.travel(cell, [to])), None)

    def has_spare(self) -> bool:
        mark = self.side.mark
        found = self.send([cell for cell in self.side.grid.cells() if cell not in self.keep], self.goal)
        self.side.undo(mark)
        return found is not None
