"""Runs one program on every module, with seeded delays. A move takes one unit of time on average."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from heapq import heappop, heappush
from itertools import count
from random import Random
from typing import Any, NamedTuple

from pivotplan.errors import GaveUp, InputError
from pivotplan.planners.local.floor import Flight, Floor, Misstep
from pivotplan.planners.local.module import Module, Port, Sight, connect
from pivotplan.planners.local.source import place_of, words_for
from pivotplan.planners.parallel import schedule
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import LATTICES, Cell, minus, name_cell, name_cells
from pivotplan.world.plan import Plan
from pivotplan.world.shape import as_cell

_MOVE = (0.8, 1.2)  # the least and the most time that a move takes
_SIGNAL = (0.005, 0.025)  # the same for a message, and for noticing a change
_MESSAGE_SIZE = 256  # numbers and letters: room for some dozens of cells, and not for a map of a large robot
_MAX_RADIUS = 16  # each module's view is checked against a table of this ball
_CALLS_A_REPORT = 4096


class Simulation(NamedTuple):
    """What `simulate` returns.

    >>> from pivotplan import generate, simulate
    >>> disc = generate("disc", 19)
    >>> run = simulate(disc, disc.translated(5, 0))
    >>> run.plan.end == disc.translated(5, 0), run.time > 0, run.messages > 0
    (True, True, True)
    """

    plan: Plan
    """The moves that were made, verified, and grouped in parallel steps."""
    time: float
    """When the last move ended. A move takes 1 on average."""
    messages: int


class _Seat:
    """What the scheduler knows of one module."""

    __slots__ = ("cell", "delivered", "due", "home", "inbox", "module", "moving")

    def __init__(self, cell: Cell) -> None:
        self.home = self.cell = cell
        self.module = Module()
        self.moving = False
        self.due = False  # whether a call of `act` is on its way
        self.inbox: list[tuple[Cell, Any]] = []
        self.delivered = 0.0  # when its last message arrives


class Scheduler:
    """One run. Events wait in a heap; each calls one module, and takes no time."""

    def __init__(self, program: type[Module], problem: Problem, limit: int | None) -> None:
        start, radius = problem.start, program.radius
        if type(radius) is not int or not 0 <= radius <= _MAX_RADIUS:
            raise InputError(
                f"{place_of(program)}: the radius is {radius!r:.60}; "
                f"it must be a whole number from 0 to {_MAX_RADIUS}"
            )
        self._program, self._problem, self._limit = program, problem, limit
        self._lattice = lattice = LATTICES[start.lattice]
        self._in_sight = frozenset(lattice.ball((0,) * lattice.dimension, radius))
        self._floor = Floor(start, problem.rules)
        self._random = Random(problem.seed)
        self._seats = {cell: _Seat(cell) for cell in sorted(start.cells)}  # of the modules that stand
        self._watchers: defaultdict[Cell, dict[_Seat, None]] = defaultdict(dict)
        self._events: list[tuple[float, int, _Seat, Callable[[_Seat], None]]] = []
        self._tickets = count()
        self._active: _Seat | None = None
        self._now = self._last_landing = 0.0
        self._messages = 0

    def run(self, progress: Progress) -> Simulation:
        """Raises GaveUp if a module errs or the run misses the target, and InputError if Python raises."""
        for seat in self._random.sample(list(self._seats.values()), len(self._seats)):
            self._post(0, seat, self._boot)
        for calls in count():
            if not self._events:
                break
            if calls % _CALLS_A_REPORT == 0:
                progress("Running the modules", len(self._floor.moves), 0)
            self._now, _, seat, event = heappop(self._events)
            self._active = seat
            if calls == self._limit:
                raise GaveUp(f"{self._blame(seat)} is still busy at the limit of {calls:,} calls")
            try:
                event(seat)
            except Misstep as misstep:
                raise GaveUp(f"{self._blame(seat, misstep)} {misstep}") from None
            except (Exception, SystemExit) as error:
                raise InputError(f"{self._blame(seat, error)} raised {words_for(error)}") from error
        self._active = None
        self._check_the_end()
        start, target, rules = self._problem[:3]
        plan = Plan(start, self._floor.moves, model=rules, target=target, method=self._program.__name__)
        return Simulation(schedule(plan, progress), self._last_landing, self._messages)

    def _check_the_end(self) -> None:
        target = self._problem.target.cells
        if astray := self._seats.keys() - target:
            seat = self._seats[min(astray)]
            watched = [cell for cell, seats in self._watchers.items() if seat in seats and cell != seat.cell]
            waits = f"a message or a change on {name_cells(watched)}" if watched else "a message"
            raise GaveUp(
                f"deadlock: {self._blame(seat)} is off the target and waits for {waits}, but nothing is "
                f"under way; still to fill: {name_cells(target - self._seats.keys())}"
            )

    def _blame(self, seat: _Seat, error: BaseException | None = None) -> str:
        origin = "" if seat.cell == seat.home else f" (from {name_cell(seat.home)})"
        place = place_of(self._program, error)
        return f"{place}: at time {self._now:.2f} the module on {name_cell(seat.cell)}{origin}"

    def _post(self, time: float, seat: _Seat, event: Callable[[_Seat], None]) -> None:
        heappush(self._events, (time, next(self._tickets), seat, event))

    def _changed(self, cells: list[Cell]) -> None:
        for cell in cells:
            for seat in self._watchers.pop(cell, ()):
                if not (seat.due or seat.moving):
                    seat.due = True
                    self._post(self._now + self._random.uniform(*_SIGNAL), seat, self._wake)

    # The events.

    def _boot(self, seat: _Seat) -> None:
        seat.module = self._program()
        port = Port(
            self._problem.target,
            self._problem.rules,
            lambda: seat.cell,
            partial(self._sense, seat),
            partial(self._send, seat),
            partial(self._move, seat),
        )
        connect(seat.module, port)
        seat.module.act()

    def _wake(self, seat: _Seat) -> None:
        seat.due = False
        self._call(seat)

    def _deliver(self, letter: tuple[Cell, Any], seat: _Seat) -> None:
        seat.inbox.append(letter)
        self._call(seat)

    def _land(self, flight: Flight, seat: _Seat) -> None:
        self._floor.land(flight)
        self._changed(flight.claims)
        self._seats[flight.to] = seat
        self._last_landing = self._now
        seat.cell = flight.to
        seat.moving = False
        self._call(seat)

    def _call(self, seat: _Seat) -> None:
        """Messages wait while a module moves."""
        while seat.inbox and not seat.moving:
            seat.module.receive(*seat.inbox.pop(0))
        if not seat.moving:
            seat.module.act()

    # What a module may ask for.

    def _cell(self, seat: _Seat, cell: Any) -> Cell:
        """The cell that a module names, if it is that module's turn."""
        if seat is not self._active:
            raise Misstep("acted for another module")
        if type(cell) is tuple and len(cell) == 2 == len(seat.cell) and type(cell[0]) is int is type(cell[1]):
            return cell
        return as_cell(cell, self._lattice.dimension)

    def _sense(self, seat: _Seat, cell: Cell) -> Sight:
        cell = self._cell(seat, cell)
        if minus(cell, seat.cell) not in self._in_sight:
            raise Misstep(f"cannot sense {name_cell(cell)}: its radius is {self._program.radius}")
        self._watchers[cell][seat] = None
        return self._floor.sights.get(cell, "empty")

    def _send(self, seat: _Seat, cell: Cell, message: Any) -> None:
        cell = self._cell(seat, cell)
        if seat.moving or cell not in self._seats or minus(cell, seat.cell) not in self._lattice.ring:
            cause = "it has begun to move" if seat.moving else "it touches no module that stands there"
            raise Misstep(f"cannot send to {name_cell(cell)}: {cause}")
        _check_plain(message)
        self._messages += 1
        seat.delivered = max(seat.delivered, self._now + self._random.uniform(*_SIGNAL))
        self._post(seat.delivered, self._seats[cell], partial(self._deliver, (seat.cell, message)))

    def _move(self, seat: _Seat, to: Cell) -> None:
        to = self._cell(seat, to)
        try:
            if seat.moving:
                raise Misstep("it has already begun a move")
            flight = self._floor.begin(seat.cell, to)
        except Misstep as cause:
            raise Misstep(f"cannot move to {name_cell(to)}: {cause}") from None
        del self._seats[seat.cell]
        seat.moving = True
        self._post(self._now + self._random.uniform(*_MOVE), seat, partial(self._land, flight))
        self._changed(flight.claims)


def _check_plain(message: Any) -> None:
    """A message that could be changed, or held an object, would be memory that two modules share."""
    size, parts = 0, [message]
    for part in parts:
        kind = type(part)
        if kind is int:
            size += 1 + part.bit_length() // 64
        elif isinstance(part, tuple) and not hasattr(part, "__dict__"):
            size += not part
            parts.extend(part)
        elif kind is str:
            size += len(part) or 1
        elif part is None or kind is bool or kind is float:
            size += 1
        else:
            raise Misstep(f"cannot send a {kind.__name__}: a message holds numbers, strings and tuples")
        if size > _MESSAGE_SIZE:
            raise Misstep(f"cannot send more than {_MESSAGE_SIZE} numbers and letters in a message")
