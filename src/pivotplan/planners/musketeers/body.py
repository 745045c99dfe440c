"""A robot seen as a body and a strip."""

from collections.abc import Collection, Iterable

from pivotplan.planners.musketeers.helpers import potential
from pivotplan.world.lattice import Cell
from pivotplan.world.robot import Robot


class Body:
    """The modules that are not yet in the strip, which runs west from the one of least potential.

    That one, the root, never moves, and no module of the body ever has less potential. So the strip
    touches the body at the root alone, and its tip is always on the outside.
    """

    def __init__(self, robot: Robot, cells: Iterable[Cell]) -> None:
        self.robot = robot
        self.cells = set(cells)
        self.root = min(self.cells, key=potential)

    @property
    def spare(self) -> int:
        """The length of the strip."""
        return len(self.robot.grid) - len(self.cells)

    def strip_cell(self, place: int) -> Cell:
        return self.root[0] - place, self.root[1]

    @property
    def tip(self) -> Cell:
        return self.strip_cell(self.spare)

    def send(self, cell: Cell) -> bool:
        """Takes the module to the end of the strip, if it can get there."""
        if cell == self.root or not self.robot.travel(cell, [self.strip_cell(self.spare + 1)]):
            return False
        self.cells.remove(cell)
        return True

    def send_any(self, last: Collection[Cell] = ()) -> bool:
        """Sends the outer-free module of greatest potential, but one of `last` only if no other can go."""
        others = sorted(self.cells.difference(last), key=potential, reverse=True)
        return any(map(self.send, others)) or any(map(self.send, last))

    def fetch(self, cell: Cell) -> bool:
        """Takes the strip's tip to the cell, if it can get there."""
        if not (self.spare and self.robot.travel(self.tip, [cell])):
            return False
        self.cells.add(cell)
        return True

    def undo(self, mark: int) -> None:
        """Goes back to an earlier `robot.mark`."""
        emptied, filled = self.robot.moves.change(mark, self.robot.mark)
        self.robot.undo(mark)
        self.cells.difference_update(filled)
        self.cells.update(cell for cell in emptied if potential(cell) > potential(self.root))
