"""Where the lanes of one task run, and what they have cost."""

from collections.abc import Sequence
from enum import IntEnum
from math import inf
from random import Random

from pivotplan import _core
from pivotplan.planners.effort import usual_work
from pivotplan.planners.improve.shorten import Annealer
from pivotplan.planners.kinds import Kinds, kinds_to_match
from pivotplan.planners.lanes import Tell, in_parallel
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Plan, Run

BUILDING = 0.25  # of the work or the time, after which a plan that is there will usually do
_ROUGHENING = 8  # one plan may take the usual work divided by this


class Temper(IntEnum):
    """How readily a lane moves modules that are in place. `cpp/algorithms/direct/builder.hpp` has each."""

    FRUGAL = 0
    """Its plans are usually the shortest after annealing, but are slow to come on spirals and snakes."""
    BOLD = 1
    """Good for solids with holes or notches."""
    DRASTIC = 2
    """Its plans come almost at once, and are several times as long."""


class Track:
    def __init__(self, problem: Problem, progress: Progress) -> None:
        kinds = Kinds(problem.rules)
        start, target = kinds_to_match(problem.start, problem.target, kinds)
        self._ends = kinds.for_the_core(problem.start, start, target)
        self._seconds = progress.seconds_left
        self._random = Random(problem.seed)
        self._retired: list[_core.Builder] = []  # at most one
        self.problem = problem
        self.progress = progress
        self.lanes: list[_core.Builder] = []
        self.usual = usual_work(len(start), problem.rules, coloured=bool(problem.target.colours))
        self.spent = 0
        self.fewest = len(start)
        """The strays of the lane that has got nearest."""
        self.gained_at = 0
        """What had been spent by then."""

    def lane(
        self, temper: Temper, first: int = 0, pull: int = 4, peeling: Sequence[Cell] = ()
    ) -> "_core.Builder":
        """The side `first` makes the first transfer. `cpp/algorithms/direct/transfer.hpp` has the rest."""
        seed = self._random.getrandbits(64)
        return self.problem.rules.kernel.Builder(self._ends, seed, temper, first, pull, peeling)

    def advance(self, work: int) -> None:
        """Each lane does at least so much, unless its ends meet or the time is up."""

        def advance(lane: "_core.Builder", tell: Tell) -> int:
            before = lane.work
            lane.advance(before + work, tell)
            return lane.work - before

        def report() -> None:
            self.progress.tell("Placing modules", modules - self.fewest, modules)

        modules = len(self.problem.start)
        self.progress.best.nearest = self._nearest
        self.spent += sum(in_parallel(advance, self.lanes, self.progress, report))
        if self.leader.strays < self.fewest:
            self.fewest = self.leader.strays
            self.gained_at = self.spent

    @property
    def leader(self) -> "_core.Builder":
        return min(self.lanes, key=lambda lane: (lane.strays, lane.length))

    @property
    def nearest_lane(self) -> "_core.Builder":
        """The leader, or a retired lane that got nearer."""
        return min([*self.lanes, *self._retired], key=lambda lane: lane.strays)

    def retire(self, lane: "_core.Builder") -> None:
        self.lanes.remove(lane)
        if lane.strays and all(lane.strays < other.strays for other in self._retired):
            self._retired = [lane]

    def has_used(self, share: float) -> bool:
        """Of the usual work or, if there is a limit, of the time."""
        if self._seconds is None or self._seconds == inf:
            return self.spent > share * self.usual
        return (self.progress.seconds_left or 0) < (1 - share) * self._seconds or self.progress.late

    def plan_of(self, lane: "_core.Builder") -> Plan:
        """This uses up a lane whose ends have met. No partial plan is then needed."""
        plan = self._as_plan(lane.take_plan())._with(lower_bound=self.problem.bound)
        self.progress.offer(len(plan.moves), lambda: plan)
        self.progress.best.nearest = None
        return plan

    def roughen(self, annealer: Annealer) -> None:
        annealer.roughen(self.usual // _ROUGHENING)

    def _as_plan(self, moves: "_core.Moves") -> Plan:
        start, target, rules = self.problem[:3]
        runs = [Run("Direct", "Trip", len(moves))] if len(moves) else []
        return Plan(start, moves, model=rules, target=target, runs=runs, method="direct")

    def _nearest(self, progress: Progress) -> Plan:
        plan = self._as_plan(self.nearest_lane.nearest(progress.watch("Finding the nearest plan")))
        annealer = Annealer(plan._with(target=None), progress, self.problem.seed)
        self.roughen(annealer)
        return annealer.result()._with(target=plan.target)
