"""All that a module's program can know and do."""

from collections.abc import Callable
from typing import Any, ClassVar, Literal, NamedTuple

from pivotplan.world.lattice import Cell
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

Sight = Literal["empty", "full", "moving"]


class Port(NamedTuple):
    """One module's line to the scheduler."""

    target: Shape
    rules: RuleSet
    cell: Callable[[], Cell]
    sense: Callable[[Cell], Sight]
    send: Callable[[Cell, Any], None]
    move: Callable[[Cell], None]


class Module:
    """A program is a subclass of this. `simulate` makes one instance for each module, with no arguments.

    Define `act`, and `receive` if there are messages. The instance's own attributes are the module's state.
    The other names are for use inside those two methods.

    >>> from pivotplan import Shape, simulate
    >>> class Roll(Module):
    ...     def act(self):
    ...         if self.cell not in self.target and self.sense((1, 0)) == "empty":
    ...             self.move((1, 0))
    >>> run = simulate(Shape.hex([(0, 0), (0, 1)]), Shape.hex([(0, 0), (1, 0)]), Roll)
    >>> list(run.plan.moves)
    [Move(cell=(0, 1), to=(1, 0), turn='cw')]
    """

    radius: ClassVar[int] = 2
    """How many steps away a cell can be sensed. A program may state another."""

    __port: Port

    def act(self) -> None:
        """Called at the start, after a move, after `receive`, and once a cell that was sensed has changed."""

    def receive(self, sender: Cell, message: Any) -> None:
        """Called with each message, and the cell from which it was sent."""

    @property
    def cell(self) -> Cell:
        """Where this module stands."""
        return self.__port.cell()

    @property
    def target(self) -> Shape:
        """The shape to reach, with the task's fixed and blocked cells."""
        return self.__port.target

    @property
    def rules(self) -> RuleSet:
        """The moves of the model."""
        return self.__port.rules

    def sense(self, cell: Cell) -> Sight:
        """'empty', 'full', or 'moving' if a move under way leaves, sweeps or lands on the cell."""
        return self.__port.sense(cell)

    def send(self, cell: Cell, message: Any) -> None:
        """Sends to the module that stands on a neighbouring cell. Its messages from this one keep order.

        A message is None, a number, a string, or a tuple of messages, with at most 256 numbers and letters.
        """
        self.__port.send(cell, message)

    def move(self, to: Cell) -> None:
        """Begins a move, which must be legal. The module is not called again until it has landed."""
        self.__port.move(to)

    def __getstate__(self) -> dict[str, Any]:
        """The program's own state, without the line to the scheduler."""
        return {name: value for name, value in vars(self).items() if name != _PORT}


_PORT = "_Module__port"


def connect(module: Module, port: Port) -> None:
    vars(module)[_PORT] = port
