"""One end of a task. The planner moves both ends until they are the same shape."""

from collections.abc import Collection, Iterable
from math import inf

from pivotplan.errors import GaveUp
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.robot import Robot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape


class Stuck(GaveUp):
    """The direct planner has no move left that helps."""


class Side(Robot):
    """A robot that keeps its cells as a Python set, and remembers the order in which they first emptied."""

    def __init__(self, shape: Shape, model: Model, most: int = MAX_MOVES, allowance: float = inf) -> None:
        super().__init__(shape, model)
        self.shape, self.model, self.most = shape, model, most
        self.allowance = allowance
        """The moves and work after which the side gives up."""
        self.work = 0
        """Effort spent on other things than moves, in units of about one move."""
        self.departures: dict[Cell, int] = {}
        self.near = [cell for cell in self.lattice.ball((0, 0), 2) if cell != (0, 0)]
        if shape.lattice == "square":
            self.near += [(x * a, y * b) for x, y in ((1, 2), (2, 1)) for a in (1, -1) for b in (1, -1)]
        """The offsets at which a module can help or hinder a pivot."""
        self._cells, self._seen = set(shape.cells), 0

    @property
    def cells(self) -> set[Cell]:
        """Moves that this has taken account of must not be undone, except by `rewind`."""
        if self._seen != self.mark:
            self.check_length()
            gone, come = self.moves.change(self._seen, self.mark)
            self._seen = self.mark
            self._cells.difference_update(gone)
            self._cells.update(come)
        return self._cells

    def rewind(self, mark: int) -> None:
        """Undoes the moves since `mark`, which still count as work."""
        cells = self.cells
        gone, come = self.moves.change(mark, self.mark)
        cells.difference_update(come)
        cells.update(gone)
        self.work += self.mark - mark
        self.undo(mark)
        self._seen = mark
        self.departures.clear()

    def check_length(self) -> None:
        if self.mark > self.most:
            raise Stuck(f"the plan would pass the limit of {self.most:,} moves")
        self.check_effort()

    def check_effort(self) -> None:
        if self.mark + self.work > self.allowance:
            raise Stuck("the attempt has used up its share of the effort")

    def around(self, cell: Cell) -> list[Cell]:
        x, y = cell
        return [(x + dx, y + dy) for dx, dy in self.near]

    def has_room(self, cell: Cell) -> bool:
        """Whether a module could pivot onto the empty cell."""
        self.grid.update([], [cell])
        room = bool(self.options(cell))
        self.grid.update([cell], [])
        return room

    def layers(self, sources: Iterable[Cell], within: Collection[Cell]) -> dict[Cell, tuple[int, Cell]]:
        """For the sources and each cell that they reach through `within`: the distance, and the source."""
        found = {cell: (0, cell) for cell in sorted(sources)}
        queue = list(found)
        for cell in queue:
            far, source = found[cell]
            for near in self.lattice.neighbours(cell):
                if near in within and near not in found:
                    found[near] = far + 1, source
                    queue.append(near)
        return found
