"""The input ℓ of Merge, and the two outcomes that its procedures may have."""

from collections.abc import Callable, Collection, Iterable
from enum import Enum
from operator import itemgetter

from pivotplan.planners.guaranteed.universal.builder import Builder, around
from pivotplan.planners.guaranteed.universal.frame import frames
from pivotplan.world.lattice import HEX, Cell

MOST_DISPLACED = 3
"""The modules that a window search may have off their cells at once: the size of a crew."""
_AXES: list[Callable[[Cell], int]] = [itemgetter(0), itemgetter(1), sum]


class Outcome(Enum):
    INTACT = "ℓ is 2-connected, and touches the rest only at its parent"
    BRIDGED = "ℓ lies in one block, with a new path to the rest"


class Leaf:
    """A 2-connected part ℓ of the robot that hangs from its `parent`: a cut vertex or an adjacent 2-cut.

    Procedures move the robot, then ask `outcome` what they have done to ℓ. The moves stay pending, and
    `cells` stays as it was, until they are kept by `commit` or taken back by `revert`.
    """

    def __init__(
        self,
        robot: Builder,
        cells: Iterable[Cell],
        parent: Collection[Cell],
        off_limits: Callable[[Cell], bool] = lambda cell: False,
    ) -> None:
        self.robot = robot
        self.cells = set(cells)
        self.grid = HEX.grid(self.cells)
        self.parent = list(parent)
        self.off_limits = off_limits
        self.mark = robot.mark
        self.waiting: set[Cell] = set()
        """Ascending modules that are stuck until something moves near them."""
        self.searched = ""
        """What the general search has done in this round of Merge, if anything."""
        self.orient()

    def orient(self) -> None:
        """Turns the frame so that the SW extreme row ρ0 is as far from the parent as can be."""
        corners = [pick(self.cells, key=axis) for pick in (min, max) for axis in _AXES]
        depths = [min(map(f.row, self.parent)) - min(map(f.row, corners)) for f in frames()]
        self.depth = max(depths)
        self.frame = frames()[depths.index(self.depth)]
        self._lowest: set[Cell] = set()
        self.waiting.clear()

    def ascending(self) -> Cell | None:
        """The ascending module m: the topmost one in ρ0. Those that wait are passed over."""
        if not self._lowest:
            rows = {cell: self.frame.row(cell) for cell in self.cells.difference(self.parent, self.waiting)}
            least = min(rows.values(), default=0)
            self._lowest = {cell for cell, row in rows.items() if row == least}
        return max(self._lowest, key=self.frame.ascent, default=None)

    def wait(self, m: Cell) -> None:
        self.waiting.add(m)
        self._lowest.discard(m)

    def has(self, cell: Cell, arrows: str) -> bool:
        return self.frame.at(cell, arrows) in self.cells

    def path(self, end: Cell, arrow: str) -> list[Cell]:
        """The maximal path in a row that ends at `end` and comes from the direction `arrow`."""
        cells = []
        while end in self.cells:
            cells.append(end)
            end = self.frame.at(end, arrow)
        return cells[::-1]

    def is_2_connected_without(self, cells: Collection[Cell]) -> bool:
        self.grid.update(list(cells), [])
        answer = self.grid.in_one_block(self.grid)
        self.grid.update([], list(cells))
        return answer

    def child(self, v1: Cell, v2: Cell) -> set[Cell] | None:
        """The child 2-split component of {v1, v2}, or None if they are no 2-cut of ℓ."""
        if v1 not in self.cells or v2 not in self.cells:
            return None
        self.grid.update([v1], [])
        is_cut = self.grid.is_cut(v2)
        self.grid.update([], [v1])
        if not is_cut:
            return None
        sides = (self.grid.component(near, [v1, v2]) for near in HEX.neighbours(v1))
        children = [side for side in sides if side and set(self.parent).isdisjoint(side)]
        return {v1, v2, *min(children, key=len)}

    def pending(self) -> tuple[list[Cell], list[Cell]]:
        return self.robot.moves.change(self.mark, self.robot.mark)

    def gain(self, gone: Iterable[Cell], come: Iterable[Cell]) -> tuple[int, int]:
        """The measure of progress: how many rows the modules have risen, then how far up those rows."""
        dq, dr = (sum(c[i] for c in come) - sum(c[i] for c in gone) for i in (0, 1))
        return self.frame.row((dq, dr)), self.frame.ascent((dq, dr))

    def outcome(
        self, change: tuple[list[Cell], list[Cell]] | None = None, suspects: list[Cell] | None = None
    ) -> Outcome | None:
        """What the pending change has made of ℓ; None if it has broken it.

        Where a lemma shows that only `suspects` can have become cut vertices, the O(n) test is spared.
        """
        self.robot.poll()
        gone, come = change or self.pending()
        whole, own = self.robot.grid, self.grid
        if any(cell not in self.cells or cell in self.parent for cell in gone):
            return None
        if any(whole.degree(cell) < 2 or self.off_limits(cell) for cell in come):
            return None
        own.update(gone, come)
        try:
            touching = [cell for cell in come if whole.degree(cell) > own.degree(cell)]
            if not touching:
                intact = own.in_one_block(own) if suspects is None else not any(map(own.is_cut, suspects))
                return Outcome.INTACT if intact else None
            joined = {cell for seed in touching for cell in own.component(seed, self.parent)}
            if len(joined) + len(self.parent) == len(own) and whole.in_one_block(own):
                return Outcome.BRIDGED
            return None
        finally:
            own.update(come, gone)

    def progress(self) -> Outcome | None:
        """The outcome of the pending moves, provided that they have raised the modules."""
        return self.outcome() if self.gain(*self.pending()) > (0, 0) else None

    def touches_rest(self, cell: Cell) -> bool:
        """Whether a module that has never been part of ℓ is next to the cell."""
        _, come = self.pending()
        return any(near not in self.cells and near not in come for near in self.robot.neighbours(cell))

    def search(
        self, need: str, centre: Cell, *, rise: bool, window: list[Cell] | None = None
    ) -> Outcome | None:
        """The general search, for a `need` that the paper's moves do not meet. Its moves bear its name."""
        with self.robot.doing("Search"):
            outcome = self.seek(centre, rise=rise, window=window)
        if outcome:
            self.searched = need
        return outcome

    def credit(self, case: str, outcome: Outcome | None) -> Outcome | None:
        """Counts the case if its own moves gave the outcome, which is passed on."""
        if outcome and not self.searched:
            self.robot.reached[case] += 1
        return outcome

    def seek(self, centre: Cell, *, rise: bool, window: list[Cell] | None = None) -> Outcome | None:
        """Searches the window for a bridge or, with `rise`, for any progress that leaves ℓ intact."""
        robot = self.robot
        was_gone, was_come = map(set, self.pending())
        cells = window or around(centre)
        rest = [c for c in around(centre, HEX.ball((0, 0), 5)) if c in robot.grid and c not in self.cells]
        beside_rest = {near for cell in rest if cell not in was_come for near in HEX.neighbours(cell)}
        if not rise and beside_rest.isdisjoint(cells):
            return None

        def accept(went: list[Cell], came: list[Cell]) -> bool:
            robot.poll()
            gone = [*was_gone.difference(came), *(c for c in went if c not in was_come)]
            come = [*was_come.difference(went), *(c for c in came if c not in was_gone)]
            if beside_rest.isdisjoint(come) and not (rise and self.gain(gone, come) > (0, 0)):
                return False
            return self.outcome((gone, come)) is not None

        for displaced in range(1, MOST_DISPLACED + 1):
            if robot.search(cells, displaced, accept):
                return self.outcome()
        return None

    def revert(self) -> None:
        self.robot.undo(self.mark)

    def release(self, cell: Cell) -> None:
        """Keeps the pending moves, by which the module on `cell` has left ℓ for good."""
        self.mark = self.robot.mark
        self.cells.remove(cell)
        self.grid.update([cell], [])

    def commit(self) -> None:
        gone, come = self.pending()
        self.mark = self.robot.mark
        self.cells.difference_update(gone)
        self.cells.update(come)
        self.grid.update(gone, come)
        woken = {w for w in self.waiting if any(HEX.distance(w, cell) <= 3 for cell in gone + come)}
        self.waiting -= woken
        row = self.frame.row(next(iter(self._lowest))) if self._lowest else None
        if row is None or woken or any(self.frame.row(cell) < row for cell in come):
            self._lowest = set()
        else:
            self._lowest.difference_update(gone)
            self._lowest.update(cell for cell in come if self.frame.row(cell) == row)


def is_trivial(child: Collection[Cell]) -> bool:
    """Whether a 2-split component is trivial."""
    return len(child) <= 4
