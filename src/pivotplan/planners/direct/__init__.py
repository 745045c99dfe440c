"""The direct planner, for all five models. docs/direct.md explains it.

This file chooses the tactics to try, and keeps the shortest result.
"""

from collections.abc import Iterator, Mapping
from itertools import count
from math import inf
from random import Random

from pivotplan.errors import GaveUp
from pivotplan.planners.direct.attempt import Tactic, attempt
from pivotplan.planners.direct.bridges import by_search
from pivotplan.planners.direct.erode import is_tangled, span
from pivotplan.planners.direct.side import Side, Stuck
from pivotplan.planners.direct.unlock import Unlock
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

# Effort is counted in moves made and cells examined, so that the result does not depend on the clock.
_LEAST_EFFORT, _MOST_EFFORT = 300_000, 10_000_000
_DESPAIR = 20  # times the usual effort, if there is no plan yet
_LARGE = 500  # modules, from which tangled shapes are eroded before they are swept
_ALIKE = 0.1  # the share of surplus modules below which the shapes are first left as they are
_SWEEP_EFFORT = 25  # times n^1.5
_GOOD_ENOUGH = 1.02  # times the lower bound
_PATIENCE = 100  # attempts in a row without a gain, before a time limit is left unused


def direct(
    start: Shape, target: Shape, model: Model, bound: int, progress: Progress, unlock: Unlock = by_search
) -> Plan:
    """The shortest of several attempts. `bound` is a lower bound on any plan."""
    if target.colours:
        raise GaveUp("the direct planner cannot honour the target's colours")
    portfolio = _Portfolio(start, target, model, bound, unlock, progress)
    try:
        for tactic in portfolio.tactics():
            portfolio.run(tactic)
    except OutOfTime:
        if portfolio.best is None:
            raise
    if portfolio.best is None:
        raise Stuck(f"the direct planner is stuck: {portfolio.obstacle}")
    return portfolio.best


class _Portfolio:
    def __init__(
        self, start: Shape, target: Shape, model: Model, bound: int, unlock: Unlock, progress: Progress
    ) -> None:
        self.start, self.target, self.model, self.bound = start, target, model, bound
        self.unlock, self.progress = unlock, progress
        self.directions = range(len(LATTICES[start.lattice].ring))
        self.best: Plan | None = None
        self.obstacle = ""
        self.budget = min(max(_LEAST_EFFORT, 300 * len(start) ** 1.5), _MOST_EFFORT)
        self.effort = self.failures = 0
        self.allowance = inf
        """The effort after which either end of the next attempt gives up."""
        self.backwards = bound > _MOST_EFFORT // 10 and span(target) > 4 * span(start)
        """Which end moves first. A far longer one does: it is easier to take apart than to build."""
        self.sweepable = not start.fixed
        """Sweeps and erosion take the whole robot apart, and would try long at a fixed module."""
        self.tangled = self.sweepable and (is_tangled(start) or is_tangled(target))
        self.departures: dict[bool, Mapping[Cell, float]] = {False: {}, True: {}}
        """For each end, the order in which its modules left when it last moved first."""

    @property
    def length(self) -> int:
        return MAX_MOVES if self.best is None else len(self.best.moves)

    def run(self, tactic: Tactic) -> None:
        """An end is filled in the reverse of the order in which it emptied, so trips shorten by turns."""
        most = min(MAX_MOVES, self.length + (self.length // 2 if tactic.sweep is None else 0))
        sides = [Side(shape, self.model, most, self.allowance) for shape in (self.start, self.target)]
        if self.bound > _MOST_EFFORT:  # a list that grows is copied; room that is never used costs nothing
            for side in sides:
                side.moves.reserve(min(most, 2 * self.bound))
        rank = self.departures[not tactic.backwards] if tactic.sweep is None else {}
        self.failures += 1
        try:
            plan = attempt(sides[0], sides[1], tactic, rank, self.unlock, self.progress)
        except Stuck as stuck:
            self.obstacle = str(stuck)
            self.effort += sides[0].mark + sides[1].mark
        else:
            self.effort += len(plan.moves)
            if tactic.sweep is None:
                self.departures[tactic.backwards] = sides[tactic.backwards].departures
            if len(plan.moves) < self.length:
                self.best, self.failures = plan, 0
        self.effort += sides[0].work + sides[1].work

    def tactics(self) -> Iterator[Tactic]:
        large = self.tangled and len(self.start) >= _LARGE
        for tactic in self._for_large_tangles() if large else self._usual():
            if self.best and (self.effort > self.budget or self.length <= _GOOD_ENOUGH * self.bound):
                break
            if self.effort > _DESPAIR * self.budget:
                break
            yield tactic
        self.allowance = inf
        if (seconds := self.progress.seconds_left) is None:
            return
        for tactic in self._random():  # half of the time is kept for shortening
            late = self.best and (self.progress.seconds_left or 0) < seconds / 2
            if late or self.failures > _PATIENCE or self.length <= self.bound:
                return
            yield tactic

    def _for_large_tangles(self) -> Iterator[Tactic]:
        """Erosion is quick and seldom stuck. The others give shorter plans, but their effort is capped."""
        if len(self.start.cells - self.target.cells) < _ALIKE * len(self.start):
            self.allowance = self.budget / 2
            yield Tactic(dig=0.1)
        if self.best is None:
            self.allowance = _DESPAIR * self.budget if self.progress.seconds_left is None else inf
            yield self._erosion()
        self.allowance = inf
        if self.best is None or all(run.procedure != "Erode" for run in self.best.runs):
            yield from self._usual()
            return
        for direction in [*self.directions[::2], *self.directions[1::2]]:
            self.allowance = self.budget - self.effort
            if self.allowance > _SWEEP_EFFORT * len(self.start) ** 1.5:
                yield Tactic(sweep=direction)

    def _erosion(self) -> Tactic:
        """The end that is not eroded moves first, as a depot is shaped to be filled from its stalk."""
        return Tactic(backwards=is_tangled(self.start), erode=True)

    def _usual(self) -> Iterator[Tactic]:
        n = len(self.start)
        dig = min(1.0, 0.1 + 20 / n)
        yield Tactic(self.backwards, dig=dig)
        if self.best or self.effort < self.budget / 4:
            yield Tactic(not self.backwards, dig=dig)
        if self.best and {run.procedure for run in self.best.runs} <= {"Trip", "Shift"}:
            yield from (Tactic(turn % 2 == 1, pull, dig=dig) for turn, pull in enumerate((0.5, 0, 0, 0.5)))
        elif self.effort < self.budget / 3:
            yield from (Tactic(backwards, wedges=False, dig=dig) for backwards in (False, True))
        for tried, direction in enumerate([*self.directions[::2], *self.directions[1::2]]):
            two_sweeps = self.bound + 1.2 * n**1.5  # about what they cost
            if n < 30 or not self.sweepable or self.length < two_sweeps:
                break
            if self.best and tried >= 2 and (n < 300 or self.best.runs[0].procedure != "Sweep"):
                break
            yield Tactic(sweep=direction)
        for _, tactic in zip(range(300 // n), self._random(), strict=False):
            yield tactic
        if self.best is None and self.tangled and n < _LARGE:
            yield self._erosion()
        for site in self.directions:
            if self.best is None:
                yield Tactic(site % 2 == 1, wedges=False, site=site)

    def _random(self) -> Iterator[Tactic]:
        random = Random(self.effort)
        for turn in count():
            yield Tactic(
                backwards=turn % 2 == 1,
                pull=random.choice((0, 0.25, 0.5, 0.75, 1)),
                wedges=random.random() < 0.5,
                sweep=random.choice(self.directions) if self.sweepable and random.random() < 0.2 else None,
                site=random.choice(self.directions),
                stalk=random.randrange(4),
            )
