"""Shortens a legal plan of any model by simulated annealing. docs/shortening.md describes the method.

The core edits one stretch of a plan. This file cuts the plan up, and sets the heat and the effort.
"""

from random import Random
from time import monotonic
from typing import NamedTuple

from pivotplan import _core
from pivotplan.planners.effort import brief_work, usual_work
from pivotplan.planners.kinds import Kinds, kinds_to_keep
from pivotplan.planners.lanes import Tell, in_parallel
from pivotplan.planners.progress import Progress
from pivotplan.system.machine import cores
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import joined


class _Heat(NamedTuple):
    """The temperature at the start and at the end of a round, in 256ths of a move."""

    first: int
    last: int
    rough: bool
    """Whether to try only the edits that make fewer trips, or prepare for that."""


class _Job(NamedTuple):
    stretch: "_core.Stretch"
    heat: _Heat
    work: int
    seed: int


# These heats and amounts of work gave the shortest plans in trials.
_ROUGH = _Heat(60, 60, rough=True)
_HOT, _COLD = 1200, 30
_ROUGH_WORK = 300  # for each trip, in one round
_ROUGH_GAIN = 0.05  # a rough round that gains less than this share of the moves is the last
_MOST_WORK = 1_500_000  # for each trip; more gains next to nothing
_ROUNDS = 12  # in one cooling; the stretches are cut anew for each
_STRETCH = 400  # trips; in a longer stretch each edit costs more
_LEAST_STRETCH = 100  # trips; in a shorter one too many edits would cross its ends
_WORTH_MORE = 0.02  # the share of the moves that a cooling must gain for a slower one to follow
# Times the lower bound, by dimension: what is left to gain is not worth a wait. In space it is tighter.
_NEAR = {2: 1.3, 3: 1.08}
_FRUITLESS = 150_000  # times trips²; after so slow a cooling without a gain, a time limit is left unused


def shorten(plan: Plan, progress: Progress, seed: int = 0) -> Plan:
    """A legal plan with the same start and end and fewer moves, or else `plan` itself, which must be legal.

    A shortened plan has no parallel steps.
    """
    if len(plan.moves) <= (plan.lower_bound or 0):
        return plan
    annealer = Annealer(plan, progress, seed)
    work = usual_work(len(plan.start), plan.rules)
    annealer.roughen(work // 2)
    annealer.brush()
    annealer.polish(work - annealer.spent, surely=False)
    return annealer.result()


class Annealer:
    """Keeps the shortest plan that it has met, and offers it to `progress`."""

    def __init__(self, plan: Plan, progress: Progress, seed: int) -> None:
        kinds = Kinds(plan.rules)
        modules = kinds_to_keep(plan.start, plan.target, kinds)
        credits = list(enumerate(run.moves for run in plan.runs)) or [(0, len(plan.moves))]
        self._ends = kinds.for_the_core(plan.start, modules, [])
        self._best = plan.rules.kernel.Stretch(modules, plan.moves._packed, credits)
        self._plan = plan
        self._progress = progress
        self._random = Random(seed)
        self.spent = 0
        """The work done so far."""
        progress.offer(len(plan.moves), lambda: plan)

    def __len__(self) -> int:
        return len(self._best)

    def result(self) -> Plan:
        return self._as_plan(self._best)

    def roughen(self, work: int) -> None:
        """Joins trips for as long as that gains much, which is cheap and takes out most of a long detour."""
        until = self.spent + work
        while not self._finished() and self.spent < until:
            before = len(self)
            needed = _ROUGH_WORK * self._best.trips + len(self)
            self._keep(self._round(self._best, _ROUGH, min(needed, until - self.spent)))
            if len(self) > (1 - _ROUGH_GAIN) * before:
                return

    @property
    def is_near_its_bound(self) -> bool:
        return len(self) <= _NEAR[self._plan.rules.dimension] * (self._plan.lower_bound or 0)

    @property
    def outlook(self) -> int:
        """The plan with the least tends to anneal best: its length, times the fourth root of its mean trip.

        This is the fourth power of that, so as to stay in integers.
        """
        return len(self) ** 5 // max(1, self._best.trips)

    def brush(self) -> None:
        """One brief cooling."""
        self._cool(self._capped(brief_work(len(self._plan.start))))

    def polish(self, work: int, *, surely: bool) -> None:
        """Anneals `surely` with all of the work, or else in ever slower coolings for as long as they pay.

        Under a time limit it goes on until then.
        """
        work = self._capped(work)
        step = min(3 * brief_work(len(self._plan.start)), work)
        if self._progress.seconds_left is not None:
            self._polish_until_late(step)
            return
        step = work if surely else step
        while step and not self.is_near_its_bound:
            before = len(self)
            self._cool(step)
            work -= step
            step = min(3 * step, work) if len(self) < (1 - _WORTH_MORE) * before else 0

    def _capped(self, work: int) -> int:
        return max(0, min(work, _MOST_WORK * self._best.trips))

    def _polish_until_late(self, work: int) -> None:
        """Each cooling is fitted to the time that is left, at the pace of the one before."""
        while not self._finished():
            length, began = len(self), monotonic()
            self._cool(work)
            gained = len(self) < length
            if not gained and work > _FRUITLESS * self._best.trips**2:
                return
            pace = work / max(monotonic() - began, 1e-3)
            affordable = 0.95 * pace * min(self._progress.seconds_left or 0, 1e6)
            longer = (4 if gained else 2) * work
            work = max(1000, int(affordable if affordable < 2 * longer else longer))

    def _cool(self, work: int) -> None:
        heats = [_COLD + (_HOT - _COLD) * left // _ROUNDS for left in range(_ROUNDS, -1, -1)]
        stretch = self._best
        for step in range(_ROUNDS):
            if self._finished() or not work:
                return
            stretch = self._round(stretch, _Heat(heats[step], heats[step + 1], rough=False), work // _ROUNDS)
            self._keep(stretch)

    def _round(self, whole: "_core.Stretch", heat: _Heat, work: int) -> "_core.Stretch":
        """Anneals all stretches side by side or, if the plan is short, rival copies of all of it."""
        self.spent += work
        trips = whole.trips
        if trips < 2 * _LEAST_STRETCH:
            rivals = 2 if self._progress.seconds_left is None else cores()
            return min(
                self._run([_Job(whole, heat, work // rivals, self._seed()) for _ in range(rivals)]), key=len
            )
        jobs = [
            _Job(part, heat, work * part.trips // trips, self._seed()) for part in self._cut(whole, trips)
        ]
        joint, *others = self._run(jobs)
        for other in others:
            joint.append(other)
        return joint

    def _cut(self, whole: "_core.Stretch", trips: int) -> "list[_core.Stretch]":
        """Stretches that each keep to few places, and whose ends differ from round to round."""
        whole = whole.regrouped(self._ends, self._seed(), self._progress.watch("Shortening"))
        each = trips // (2 * (1 + trips // (2 * _STRETCH))) + 1  # an even number keeps two cores busy
        return whole.split(self._random.choice([each, each // 2]), each)

    def _run(self, jobs: list[_Job]) -> "list[_core.Stretch]":
        def anneal(job: _Job, tell: Tell) -> "_core.Stretch":
            return job.stretch.annealed(self._ends, *job.heat, max(job.work, 1), job.seed, tell)

        return in_parallel(anneal, jobs, self._progress, lambda: self._progress.tell("Shortening", 0, 0))

    def _seed(self) -> int:
        return self._random.getrandbits(64)

    def _finished(self) -> bool:
        return self._progress.late or len(self) <= (self._plan.lower_bound or 0)

    def _keep(self, stretch: "_core.Stretch") -> None:
        if len(stretch) <= len(self):
            self._best = stretch
            self._progress.offer(len(stretch), lambda: self._as_plan(stretch))

    def _as_plan(self, stretch: "_core.Stretch") -> Plan:
        plan = self._plan
        if len(stretch) == len(plan.moves):
            return plan
        runs = joined(
            plan.runs[number]._replace(moves=moves) for number, moves in stretch.credits if plan.runs
        )
        return plan._with(moves=stretch.moves, steps=None, runs=runs)
