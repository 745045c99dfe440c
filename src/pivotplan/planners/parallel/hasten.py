"""Anneals a plan for fewer steps. The core edits it in passes; this file sets the heat and the effort."""

from functools import partial
from random import Random

from pivotplan import _core
from pivotplan.planners.effort import usual_work
from pivotplan.planners.kinds import Kinds, kinds_to_keep
from pivotplan.planners.lanes import Tell, in_parallel
from pivotplan.planners.parallel.schedule import Timed, timed
from pivotplan.planners.progress import Progress
from pivotplan.world.plan import Plan

_STAGE = "Saving steps"
_SHARE = 2  # the usual work is divided by this, as timing an edit is slower than checking it
_WORK = 120  # for each move in one pass; with less, setting the pass up takes much of the time
_PARTS = 2  # of a pass, which run side by side; it is fixed, so that every machine makes the same plan
_COOL, _HOT = 15, 100  # in 256ths of a step; the higher gains more, but only in many passes
_TRIAL = 3  # a first, cool run has this fraction of the passes; without a gain it is the last
_WORTH_MORE = 0.005  # the share of the steps that counts as a gain
_MOST_TRIAL_WORK = 60_000_000  # two seconds; plans of long trips gain nothing, and should learn that soon
_MOST_PASSES = 25  # for each trip, or a tiny plan would spend its time between passes
_MOST_CELLS = 200_000_000  # modules times trips: each window of trips keeps a copy of the robot


def hastened(plan: Plan, first: Timed, most_moves: int, progress: Progress, seed: int) -> Timed:
    """The quickest that edits of `first` reach. Like it, they end on the plan's target, colours and all.

    Under a time limit, coolings follow each other for as long as they gain.
    """
    one_pass = _WORK * max(1, len(first.moves))
    if one_pass > _MOST_TRIAL_WORK:
        return first
    annealer = _Annealer(plan, first, most_moves, progress, seed)
    trips = annealer.stretch(first).trips
    if len(plan.start) * trips > _MOST_CELLS:
        return first
    passes = min(usual_work(len(plan.start), plan.rules) // _SHARE // one_pass, _MOST_PASSES * trips)
    if annealer.cool(_COOL, min(passes // _TRIAL, _MOST_TRIAL_WORK // one_pass)):
        while annealer.cool(_HOT, passes) and progress.seconds_left is not None:
            passes *= 2
    return annealer.best


class _Annealer:
    def __init__(self, plan: Plan, first: Timed, most_moves: int, progress: Progress, seed: int) -> None:
        kinds = Kinds(plan.rules)
        self._modules = kinds_to_keep(plan.start, plan.target, kinds)
        self._ends = kinds.for_the_core(plan.start, self._modules, [])
        self._plan = plan
        self._most_moves = most_moves
        self._progress = progress
        self._random = Random(seed)
        self.best = first

    def stretch(self, rival: Timed) -> "_core.Stretch":
        return self._plan.rules.kernel.Stretch(self._modules, rival.moves, [(0, len(rival.moves))])

    def cool(self, heat: int, passes: int) -> bool:
        """Whether it gained."""
        before = self.best.steps
        stretch = self.stretch(self.best)
        for left in reversed(range(passes)):
            if self._progress.late or not len(stretch):
                break
            stretch = self._sweep(stretch, heat * left // passes)
            edited = timed(self._plan.start, stretch.moves, self._plan.rules, self._progress)
            if len(edited.moves) <= self._most_moves and edited.cost < self.best.cost:
                self.best = edited
        return self.best.steps < (1 - _WORTH_MORE) * before

    def _sweep(self, stretch: "_core.Stretch", heat: int) -> "_core.Stretch":
        progress, seed = self._progress, self._random.getrandbits(64)
        regrouped = stretch.regrouped(self._ends, seed, progress.watch(_STAGE))

        def edit(part: int, tell: Tell) -> "_core.Stretch":
            return regrouped.hastened(self._ends, heat, _WORK, seed, part, _PARTS, tell)

        joint, *others = in_parallel(edit, range(_PARTS), progress, partial(progress.tell, _STAGE, 0, 0))
        for other in others:
            joint.append(other)
        return joint
