"""In which orders cells may be emptied and filled."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import LATTICES, Cell, plus
from pivotplan.world.plan import Plan
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape


class Event(NamedTuple):
    """Some module leaves a cell, or arrives on it."""

    cell: Cell
    arrives: bool
    serial: int = 0
    """Tells apart the events of one cell."""


class Order:
    """A partial order on events, worked through from its least."""

    def __init__(self, events: Iterable[Event], pairs: Iterable[tuple[Event, Event]]) -> None:
        """In each pair the first event comes before the second."""
        self.pending = dict.fromkeys(events, 0)
        """The events that are still to come, each with the number that it waits for."""
        self._followers: dict[Event, list[Event]] = defaultdict(list)
        for first, second in pairs:
            self._followers[first].append(second)
            self.pending[second] += 1
        self.ready = dict.fromkeys(event for event, waits in self.pending.items() if not waits)

    def finish(self, event: Event) -> None:
        del self.ready[event], self.pending[event]
        for follower in self._followers.pop(event, ()):
            self.pending[follower] -= 1
            if not self.pending[follower]:
                self.ready[follower] = None


def emptying(shape: Shape, height: Mapping[Cell, float], rules: RuleSet, progress: Progress) -> Order:
    """For the cells that have a height, the highest first. Those that cannot be peeled off are left out."""
    peeled = dict(_peel(shape, height, rules, progress))
    events = {cell: Event(cell, False) for cell in peeled}
    return Order(events.values(), ((events[near], events[cell]) for cell in peeled for near in peeled[cell]))


def filling(shape: Shape, height: Mapping[Cell, float], rules: RuleSet, progress: Progress) -> Order:
    """The reverse of emptying by the inverse moves. So a cell is filled before those that would crowd it."""
    peeled = dict(_peel(shape, height, rules.inverse, progress))
    events = {cell: Event(cell, True) for cell in peeled}
    return Order(events.values(), ((events[cell], events[near]) for cell in peeled for near in peeled[cell]))


def of_trips(plan: Plan) -> Order:
    """The ends of the plan's trips. An event follows the plan's earlier ones on its cell and beside it."""
    moves = plan.moves.to_array()
    size = plan.rules.dimension
    breaks = (moves[1:, :size] != moves[:-1, size:-1]).any(axis=1)
    ends = moves[[True, *breaks], :size].tolist(), moves[[*breaks, True], size:-1].tolist()
    lattice = LATTICES[plan.start.lattice]
    latest: dict[Cell, Event] = {}
    events, pairs = [], []
    for serial, (first, last) in enumerate(zip(*ends, strict=True)):
        for event in (Event(tuple(first), False, serial), Event(tuple(last), True, serial)) * (first != last):
            nearby = [event.cell, *lattice.neighbours(event.cell)]
            pairs += [(latest[cell], event) for cell in nearby if cell in latest]
            events.append(event)
            latest[event.cell] = event
    return Order(events, pairs)


def _peel(
    shape: Shape, height: Mapping[Cell, float], rules: RuleSet, progress: Progress
) -> Iterator[tuple[Cell, list[Cell]]]:
    """Takes away the highest module that can move, again and again, each with those that it waited for."""
    ring = LATTICES[shape.lattice].ring
    robot = rules.robot(shape)
    beyond = sorted({cell for rule in rules for cell in (rule.to, *rule.empty)}.difference(ring))
    gone: set[Cell] = set()
    stuck: set[Cell] = set()
    heap = [(-level, cell) for cell, level in height.items()]
    heapify(heap)
    while heap:
        cell = heappop(heap)[1]
        if not robot.options(cell):
            stuck.add(cell)
            continue
        beside = [plus(cell, step) for step in ring]
        farther = [plus(cell, step) for step in beyond]
        needs = [near for near in beside if near in gone]
        back = []
        for near in filter(gone.__contains__, farther):
            robot.grid.update([], [near])
            if robot.has_room(cell):
                back.append(near)
            else:
                robot.grid.update([near], [])
                needs.append(near)
        robot.grid.update([cell, *back], [])
        gone.add(cell)
        yield cell, needs
        for near in stuck.intersection(beside + farther):
            stuck.remove(near)
            heappush(heap, (-height[near], near))
        if len(gone) % 1024 == 0:
            progress("Ordering the modules", len(gone), len(height))
