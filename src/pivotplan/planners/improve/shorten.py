"""Shortens a legal plan of any model. `docs/shortening.md` describes the passes; the core runs them."""

from itertools import accumulate

from pivotplan.planners.progress import Progress
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Plan
from pivotplan.world.robot import joined

# Effort is counted in cells searched and trips replayed, so that the result does not depend on the clock.
_WORK_PER_MOVE = 3
_WORK_PER_TRIP = 100
_MOST_WORK = 60_000_000
_EXTRA_PER_MOVE = 10_000  # for small plans
_MOST_EXTRA = 1_200_000
_MOST_TRIPS = 1_000_000  # the rest of a plan is left as it is
_REACHES = (2, 16, 128, 1024, 1 << 30)  # how many trips apart two may be to be merged
_HEATS = (1.0, 0.5, 2.0)
_WORK_TO_HEAT_A_TRIP = 5_000  # with less, a plan has no time to cool, and only descent pays
_PATIENCE = 9  # ever longer rounds without a gain, before a time limit is left unused


def shorten(plan: Plan, progress: Progress) -> Plan:
    """A legal plan with the same start and end and fewer moves, or else `plan` itself, which must be legal.

    Without a time limit the effort is at most linear in the plan's length, and the result is repeatable.
    With one, the search goes on until then, or until it has long found nothing. A shortened plan has no
    parallel steps.
    """
    if len(plan.moves) <= (plan.lower_bound or 0):
        return plan
    search = _Search(plan, progress)
    search.run()
    return search.result()


def _colours(plan: Plan) -> list[tuple[Cell, int]]:
    """The modules whose colour matters, each with a number for it. The others are all alike.

    A colour matters if the target asks for it, or if there is no target to say.
    """
    held = respelled(plan.start.colours)
    wanted = set(respelled((plan.target or plan.start).colours).values())
    wanted.update(colour for colour in held.values() if plan.rules.paint(colour))
    numbers = {colour: number for number, colour in enumerate(sorted(wanted), 1)}
    return [(cell, numbers[colour]) for cell, colour in held.items() if colour in numbers]


class _Search:
    def __init__(self, plan: Plan, progress: Progress) -> None:
        table = plan.rules
        robot = table.robot(plan.start)
        self.trips = table.kernel.Itinerary(
            robot, plan.moves._packed, table.metric, _colours(plan), _MOST_TRIPS
        )
        self.plan = plan
        self.progress = progress
        self.floor = plan.lower_bound or 0
        self.seconds = progress.seconds_left
        self.extra = min(_EXTRA_PER_MOVE * self.trips.length, _MOST_EXTRA)
        linear = _WORK_PER_MOVE * self.trips.length + _WORK_PER_TRIP * self.trips.trips
        self.budget = min(linear, _MOST_WORK) + self.extra
        self.total = self.budget + self.extra  # for reports

    def result(self) -> Plan:
        plan = self.plan
        if self.trips.length >= len(plan.moves):
            return plan
        moves, runs = self.trips.result(list(accumulate(run.moves for run in plan.runs)))
        credited = joined(plan.runs[number]._replace(moves=count) for number, count in runs)
        return plan._with(moves=moves, steps=None, runs=credited)

    def run(self) -> None:
        self.tidy(self.budget)
        self.total = self.trips.work + self.extra
        for seed in range(2):
            self.anneal(self.extra // 2, seed)
        work, failures, seed = self.extra, 0, 2
        while self.seconds is not None and failures < _PATIENCE and not self.interrupted():
            before = self.trips.length
            self.tidy(self.trips.work + max(work, self.budget))
            self.anneal(work, seed)
            seed += 1
            failures = 0 if self.trips.length < before else failures + 1
            if failures:
                work += work // 2

    def interrupted(self, work: int = 0) -> bool:
        """Reports progress, and says whether the time is up or the plan has met its bound."""
        self.progress.offer(self.trips.length, self.result)
        self.progress.tell("Shortening", min(work, self.total), self.total)
        if self.progress.late:
            return True
        return self.trips.length <= self.floor

    def tidy(self, until: int) -> None:
        """Merges trips, near ones first, and re-routes them, for as long as that gains."""
        trips = self.trips
        trips.merge(_REACHES[0], until, self.interrupted)
        trips.straighten(until, self.interrupted)
        for reach in _REACHES[1:]:
            while True:
                before = trips.trips
                trips.merge(reach, until, self.interrupted)
                if 50 * (before - trips.trips) <= before:
                    break
            if reach >= trips.trips:
                break

    def anneal(self, work: int, seed: int) -> None:
        """One round of random edits, which is taken back if it ends in a longer plan."""
        trips = self.trips
        heat = _HEATS[seed % len(_HEATS)] if work >= _WORK_TO_HEAT_A_TRIP * trips.trips else 0
        before = trips.length
        if heat:
            trips.save()
        trips.anneal(heat, seed, trips.work + work, self.interrupted)
        if trips.length > before:
            trips.restore()
