"""A robot seen as a body and a strip."""

from collections.abc import Collection, Iterable
from heapq import nsmallest

from pivotplan.planners.guaranteed.musketeers.helpers import Tick
from pivotplan.world.lattice import SQUARE, Cell
from pivotplan.world.planar_robot import PlanarRobot

Saved = tuple[int, Cell, frozenset[Cell]]


class Body:
    """The modules that are not yet in the strip, which runs west from the one of least potential.

    That one is the root. As no module of the body has less potential, the strip touches the body at the
    root alone, and its tip is always on the outside. The compass is turned by `turns` right angles.
    """

    def __init__(self, robot: PlanarRobot, cells: Iterable[Cell], turns: int, tick: Tick) -> None:
        self.robot = robot
        self.tick = tick
        self.east, self.south = SQUARE.image((1, 0), turns), SQUARE.image((0, -1), turns)
        self.cells = set(cells)
        self.root = min(self.cells, key=self.potential)

    def potential(self, cell: Cell) -> tuple[int, int]:
        """The pair (x + y, x), by this body's compass."""
        x = cell[0] * self.east[0] + cell[1] * self.east[1]
        return x - cell[0] * self.south[0] - cell[1] * self.south[1], x

    @property
    def spare(self) -> int:
        """The length of the strip."""
        return len(self.robot.grid) - len(self.cells)

    def strip_cell(self, place: int) -> Cell:
        return self.root[0] - place * self.east[0], self.root[1] - place * self.east[1]

    @property
    def tip(self) -> Cell:
        return self.strip_cell(self.spare)

    def send(self, cell: Cell) -> bool:
        """Takes the module to the end of the strip, if it can get there."""
        self.tick()
        if cell == self.root or not self.robot.travel(cell, [self.strip_cell(self.spare + 1)]):
            return False
        self.cells.remove(cell)
        return True

    def send_any(self, last: Collection[Cell] = ()) -> bool:
        """Sends the outer-free module of greatest potential, but one of `last` only if no other can go.

        If the root just continues the strip, it joins it where it stands instead.
        """
        east = self.strip_cell(-1)
        if nsmallest(2, self.cells, key=self.potential)[1:] == [east]:
            self.cells.remove(self.root)
            self.root = east
            return True
        others = sorted(self.cells.difference(last), key=self.potential, reverse=True)
        return any(map(self.send, others)) or any(map(self.send, last))

    def fetch(self, cell: Cell) -> bool:
        """Takes the strip's tip to the cell, if it can get there."""
        self.tick()
        if not (self.spare and self.robot.travel(self.tip, [cell])):
            return False
        self.cells.add(cell)
        return True

    def annex(self) -> None:
        """Counts the strip's first module as the body's, and so as its root."""
        self.root = self.strip_cell(1)
        self.cells.add(self.root)

    def save(self) -> Saved:
        return self.robot.mark, self.root, frozenset(self.cells)

    def restore(self, saved: Saved) -> None:
        mark, self.root, cells = saved
        self.robot.undo(mark)
        self.cells = set(cells)
