"""A module's part in the two streams.

Its ticket k tells it what the robot would be if modules went one at a time: the start without the tickets up
to k, and the target's cells before k. That is its *wall*. It rolls along the wall, and before each move it
waits until the cells round it agree with the wall. So it waits only for lower tickets.
"""

from typing import NamedTuple

from pivotplan.planners.local.layers import Peeled, Terms, intake
from pivotplan.planners.local.module import Module
from pivotplan.planners.local.rim import RADIUS, Edge, beside, edge_of, onward
from pivotplan.world.lattice import HEX, Cell, plus

_SIGHT = HEX.ball((0, 0), RADIUS)


class Ticket(NamedTuple):
    terms: Terms
    number: int
    peeled: Peeled
    """The start's cells with this ticket or a lower one."""
    after: int | None
    """The last ticket to roll over this module. None for a stream's first, which the token starts."""
    ends_rows: bool
    """Whether it is the last of its stream's rows. The next ticket is then behind it, and needs a `Wake`."""


class Wake(NamedTuple):
    """Walks back along the rim to the module that comes after a ticket."""

    ticket: int
    edge: Edge
    turn: int


class Hello(NamedTuple):
    """From a rolling module to each waiting one that it touches."""

    ticket: int
    asks: bool
    """Whether it wants a `Sketch`."""


class Sketch(NamedTuple):
    """Which cells round the sender were full at the start."""

    full: tuple[bool, ...]


class _Step(NamedTuple):
    """The next move, and what must be sensed before it."""

    to: Cell
    empty: list[Cell]
    full: list[Cell]


def _pass_on(me: Module, wake: Wake) -> None:
    edge = onward(wake.edge, lambda cell: me.sense(cell) == "full", wake.turn)
    if edge.cell not in me.target.cells:
        me.send(edge.cell, wake._replace(edge=edge))


class Streamer:
    """Waits for its turn, rolls to its own cell of the target, and stays."""

    def __init__(self, me: Module, ticket: Ticket) -> None:
        self.released = False
        self._ticket, self._home = ticket, me.cell
        self._sketch = Sketch(tuple(me.sense(plus(me.cell, offset)) == "full" for offset in _SIGHT))
        self._sketched = me.cell
        self._touched: list[Cell] = []
        self._asked = False
        self._step: _Step | None = None

    def receive(self, me: Module, sender: Cell, message: Hello | Sketch | Wake) -> None:
        if isinstance(message, Sketch):
            self._sketch, self._sketched, self._asked = message, sender, False
            return
        self.released |= message.ticket == self._ticket.after
        if isinstance(message, Wake):
            if not self.released:
                _pass_on(me, message)
        elif message.asks:
            me.send(sender, self._sketch)

    def act(self, me: Module) -> None:
        if not self.released or self._asked:
            return
        self._step = step = self._step or self._next_step(me)
        if step is None:
            return
        if all(me.sense(c) == "empty" for c in step.empty) and all(me.sense(c) == "full" for c in step.full):
            self._greet(me, step)
            me.move(step.to)
            self._step = None

    def _greet(self, me: Module, step: _Step) -> None:
        touched = [c for c in HEX.neighbours(me.cell) if c in step.full and c not in me.target.cells]
        for cell in touched:
            if cell not in self._touched:
                me.send(cell, Hello(self._ticket.number, False))
        self._touched = touched
        terms, number = self._ticket[:2]
        if self._ticket.ends_rows and me.cell == self._home and (plan := intake(me.target, terms)):
            _pass_on(me, Wake(number, edge_of(me.cell, step.full.__contains__), plan.streams[number]))

    def _next_step(self, me: Module) -> _Step | None:
        """None if it has arrived, or has had to ask what lies ahead."""
        terms, number, peeled = self._ticket[:3]
        plan, cell, target = intake(me.target, terms), me.cell, me.target.cells
        assert plan is not None  # or there would be no ticket
        if cell == plan.cells[number]:
            return None
        x, y = self._sketched
        began_full = {
            (x + dx, y + dy) for (dx, dy), full in zip(_SIGHT, self._sketch.full, strict=True) if full
        }

        def is_wall(near: Cell) -> bool:
            if near in target:
                return plan.tickets.get(near, -1) < number
            return near in began_full and not peeled.has(near, terms)

        around, stream = HEX.neighbours(cell), plan.streams[number]
        walls = list(map(is_wall, around))
        pivot = next(side for side in range(6) if walls[side] and not walls[(side + stream) % 6])
        to = beside(cell, pivot + stream)
        if around[pivot] not in target and HEX.distance(to, self._sketched) >= RADIUS:
            me.send(around[pivot], Hello(number, True))
            self._asked = True
            return None
        # Rolling modules never touch, so each leans on the wall alone. The next one may sweep behind this.
        behind = around if cell == self._home else [around[pivot - 3], around[(pivot - stream) % 6]]
        cells = {near: is_wall(near) for near in (to, *HEX.neighbours(to), *behind) if near != cell}
        return _Step(to, [c for c in cells if not cells[c]], [c for c in cells if cells[c]])
