"""The robot that the planners of the paper's five models move."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pivotplan import _core
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.plan import Run
from pivotplan.world.rules import AnyModel, rules
from pivotplan.world.shape import Shape


class PlanarRobot(_core.Robot):
    """A shape in motion. It refuses illegal moves, records the others and who made them, and can undo them.

    `cpp/algorithms/robot.hpp` describes the inherited methods.
    There a move is (from, to, whether counterclockwise).
    """

    def __init__(self, shape: Shape, model: AnyModel) -> None:
        table = rules(shape.lattice, model).core
        super().__init__(table, list(shape.cells), list(shape.fixed), list(shape.blocked), [])
        self.lattice = LATTICES[shape.lattice]
        self._label = ("", "")
        self._labels: list[tuple[int, tuple[str, str]]] = [(0, self._label)]  # from which move on

    @property
    def mark(self) -> int:
        """The number of moves made; `undo(mark)` comes back to this moment."""
        return len(self.moves)

    def neighbours(self, cell: Cell) -> list[Cell]:
        """The modules that share an edge with `cell`."""
        grid = self.grid
        return [near for near in self.lattice.neighbours(cell) if near in grid]

    def pivot(self, cell: Cell, *, ccw: bool) -> Cell | None:
        """Pivots the module once in the given sense and returns its new cell, or None if it cannot move."""
        for move in self.options(cell):
            if move[2] == ccw and self.play([move]):
                return move[1]
        return None

    def undo(self, length: int, /) -> None:
        super().undo(length)
        while self._labels[-1][0] > length:
            self._labels.pop()
        self._relabel(self._label)

    @contextmanager
    def doing(self, procedure: str, *, phase: str | None = None) -> Iterator[None]:
        """Credits the moves made inside to `procedure`."""
        outer = self._label
        self._relabel((outer[0] if phase is None else phase, procedure))
        try:
            yield
        finally:
            self._relabel(outer)

    def _relabel(self, label: tuple[str, str]) -> None:
        self._label = label
        if self._labels[-1][0] == self.mark:
            self._labels.pop()
        if not self._labels or self._labels[-1][1] != label:
            self._labels.append((self.mark, label))

    def runs(self) -> list[Run]:
        ends = [first for first, _ in self._labels[1:]] + [self.mark]
        return joined(
            Run(*label, end - first) for (first, label), end in zip(self._labels, ends, strict=True)
        )


def joined(runs: Iterable[Run]) -> list[Run]:
    """The runs without the empty ones, and with neighbours of one name made one."""
    result: list[Run] = []
    for run in runs:
        if result and result[-1][:2] == run[:2]:
            result[-1] = run._replace(moves=result[-1].moves + run.moves)
        elif run.moves:
            result.append(run)
    return result
