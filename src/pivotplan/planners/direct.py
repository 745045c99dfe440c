"""The direct planner, for every rule set. docs/direct.md explains it.

The core builds a first plan in a *lane*. This file runs several, and has the best plan annealed.
"""

from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from math import inf
from random import Random

from pivotplan import _core
from pivotplan.errors import GaveUp
from pivotplan.planners.effort import usual_work
from pivotplan.planners.improve.shorten import Annealer
from pivotplan.planners.kinds import Kinds, kinds_to_match
from pivotplan.planners.lanes import Tell, in_parallel
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell, name_cells
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.plan import Plan, Run


class _Temper(IntEnum):
    """How readily a lane moves modules that are in place. `cpp/algorithms/direct/builder.hpp` has each."""

    FRUGAL = 0
    BOLD = 1
    DRASTIC = 2


_PULLS = (4, 4, 0, 12)  # of the passes of transfers, in turn; later passes gain nothing
_HUGE = 1_000_000  # moves in the bound, from which memory counts for more than the last per cent of length
_GOOD_ENOUGH = 1.02  # times the bound: no further pass is made
_PROMISING = 4  # times the bound: a roughened plan within that may prove to be near it, and so end the race
_TEMPERS = (
    _Temper.FRUGAL,
    _Temper.DRASTIC,
    _Temper.FRUGAL,
    _Temper.BOLD,
)  # of the lanes that run side by side
_LARGE = 2000  # modules, from which only the first two run, as each needs more of the work
_MOST_LANES = (6, 4, 3)  # by temper; the best of more is hardly shorter
_HASTY_WORK = 40_000  # a module; a lane that is not frugal and needs more has gone astray
_BUILDING = 0.25  # of the work or the time, after which a plan that is there will do
_SLICES = 256  # of the usual work; the lanes are compared after each
_LEAST_SLICE = 20_000  # or handing out the work would take longer than doing it
_JUNK = (7, 3, 3)  # by temper: roughening seldom shortens a plan by a larger factor
_DESPAIR = 2.0  # times the usual work, after which lanes that have stalled are given up
_LEAST_DESPAIR = 20_000_000  # half a second
_PERSISTENCE = 5  # so many times more if they still gain, and again if there is a time limit


class Stuck(GaveUp):
    """The ends have not met."""

    gaining = False
    """Whether they were still getting nearer."""


def direct(problem: Problem, progress: Progress, patience: float = 1) -> Plan:
    """Under a time limit, it gives up if there is no plan after the share `patience` of the time."""
    race = _Race(problem, progress, patience)
    plan = race.by_transfers()
    if plan is None:
        annealer = race.by_all_means()
    elif problem.bound > _HUGE and progress.seconds_left is None:
        return plan
    else:
        annealer = Annealer(plan, progress, problem.seed)
        annealer.brush()
    annealer.polish(max(race.usual - race.spent, race.usual // 3), surely=plan is None)
    return annealer.result()


class _Race:
    def __init__(self, problem: Problem, progress: Progress, patience: float) -> None:
        kinds = Kinds(problem.rules)
        start, target = kinds_to_match(problem.start, problem.target, kinds)
        self._ends = kinds.for_the_core(problem.start, start, target)
        self._problem = problem
        self._progress = progress
        self._seconds = progress.seconds_left
        self._patient = progress.share(patience)
        self._random = Random(problem.seed)
        self._lanes: list[_core.Builder] = []
        self._ended: Counter[_Temper] = Counter()
        self._fewest = len(start)
        self._gained_at = 0
        self.usual = usual_work(len(start), problem.rules)
        self.spent = 0

    def by_transfers(self) -> Plan | None:
        """The best of a few passes, if long trips alone do the task.

        Each pass fills an end in the reverse of the order in which the pass before emptied it.
        """
        bound = self._problem.bound
        firsts = [0] if bound > _HUGE else [0, 1]
        peelings: list[Sequence[Cell]] = [() for _ in firsts]
        best = None
        pulls = _PULLS[: len(_PULLS) - (bound > _HUGE) - (bound > 10 * _HUGE)]
        for number, pull in enumerate(pulls):
            self._lanes = [
                self._lane(_Temper.FRUGAL, (first + number) % 2, pull, peeling)
                for first, peeling in zip(firsts, peelings, strict=True)
            ]
            self._advance(1)
            peelings = [lane.departures for lane in self._lanes]
            if (leader := self._leader()).strays:
                break
            good_enough = leader.length <= _GOOD_ENOUGH * bound
            if bound > _HUGE and number + 1 < len(pulls) and not good_enough and self._seconds is None:
                del leader  # This pass was a rehearsal, so that only one plan is ever held.
                continue
            if best is None or leader.length < len(best.moves):
                best = self._plan_of(leader)
            if good_enough or self._has_used(_BUILDING):
                break
        if best is not None:
            self._lanes = []
        return best

    def by_all_means(self) -> Annealer:
        """The shortest of many lanes' plans, after roughening. A lane that ends makes way for a new one."""
        modules = len(self._problem.start)
        tempers = _TEMPERS if modules < _LARGE else _TEMPERS[:2]
        self._lanes = [self._lane(temper) for temper in tempers]
        best = None
        while best is None or not self._will_do(best):
            if best is None:
                self._give_up_if_hopeless()
            self._advance(max(self.usual // (_SLICES * len(self._lanes)), _LEAST_SLICE))
            for lane in sorted(self._lanes, key=lambda lane: lane.length):
                if best is not None and best.is_near_its_bound:
                    break
                temper = _Temper(lane.temper)
                hopeless = best is not None and lane.length > _JUNK[temper] * len(best)
                overdue = (
                    temper != _Temper.FRUGAL and lane.work > _HASTY_WORK * modules << self._ended[temper]
                )
                if not lane.strays and not hopeless:
                    rival = self._roughened(lane)
                    best = rival if best is None or len(rival) < len(best) else best
                if not lane.strays or hopeless or overdue:
                    self._replace(
                        lane, has_a_plan=best is not None, fruitful=not lane.strays and not hopeless
                    )
        self._lanes = []
        return best

    def _replace(self, lane: "_core.Builder", *, has_a_plan: bool, fruitful: bool) -> None:
        """Once there is a plan, a temper gets no new lane after one that came to nothing."""
        temper = _Temper(lane.temper)
        self._lanes.remove(lane)
        self._ended[temper] += 1
        if not has_a_plan or (fruitful and self._ended[temper] < _MOST_LANES[temper]):
            self._lanes.append(self._lane(temper))
        elif len(self._lanes) < 2:
            self._lanes.append(self._lane(_Temper.FRUGAL))

    def _will_do(self, best: Annealer) -> bool:
        """A frugal lane's plan is often several times shorter than the others', and so worth waiting for."""
        ended = self._ended[_Temper.FRUGAL]
        if best.is_near_its_bound or ended >= _MOST_LANES[_Temper.FRUGAL]:
            return True
        nearly_there = 8 * self._leader().strays < len(self._problem.start)
        return self._has_used(_BUILDING * (1 if ended else 3 if nearly_there else 2))

    def _roughened(self, lane: "_core.Builder") -> Annealer:
        annealer = Annealer(self._plan_of(lane), self._progress, self._problem.seed)
        if lane.temper != _Temper.DRASTIC or len(self._problem.start) < _LARGE:  # it would gain little
            annealer.roughen(self.usual // 8)
        if len(annealer) <= _PROMISING * self._problem.bound:
            annealer.brush()
        self.spent += annealer.spent
        return annealer

    def _lane(
        self, temper: _Temper, first: int = 0, pull: int = _PULLS[0], peeling: Sequence[Cell] = ()
    ) -> "_core.Builder":
        seed = self._random.getrandbits(64)
        return self._problem.rules.kernel.Builder(self._ends, seed, temper, first, pull, peeling)

    def _advance(self, work: int) -> None:
        def advance(lane: "_core.Builder", tell: Tell) -> int:
            before = lane.work
            lane.advance(before + work, tell)
            return lane.work - before

        self._progress.best.nearest = self._nearest
        self.spent += sum(in_parallel(advance, self._lanes, self._progress, self._report))
        if (strays := self._leader().strays) < self._fewest:
            self._fewest = strays
            self._gained_at = self.spent

    def _report(self) -> None:
        modules = len(self._problem.start)
        self._progress.tell("Placing modules", modules - self._fewest, modules)

    def _has_used(self, share: float) -> bool:
        """Of the work or, if there is a limit, of the time."""
        if self._seconds in (None, inf):
            return self.spent > share * self.usual or self._progress.late
        return (self._progress.seconds_left or 0) < (1 - share) * (self._seconds or 0)

    def _leader(self) -> "_core.Builder":
        return min(self._lanes, key=lambda lane: (lane.strays, lane.length))

    def _plan_of(self, lane: "_core.Builder") -> Plan:
        plan = self._as_plan(lane.take_plan())._with(lower_bound=self._problem.bound)
        self._progress.offer(len(plan.moves), lambda: plan)
        return plan

    def _as_plan(self, moves: "_core.Moves") -> Plan:
        start, target, rules = self._problem[:3]
        runs = [Run("Direct", "Trip", len(moves))] if len(moves) else []
        return Plan(start, moves, model=rules, target=target, runs=runs, method="direct")

    def _nearest(self, progress: Progress) -> Plan:
        plan = self._as_plan(self._leader().nearest(progress.watch("Finding the nearest plan")))
        annealer = Annealer(plan._with(target=None), progress, self._problem.seed)
        annealer.roughen(self.usual // 8)
        return annealer.result()._with(target=plan.target)

    def _give_up_if_hopeless(self) -> None:
        modules = len(self._problem.start)
        self._progress("Placing modules", modules - self._fewest, modules)
        if any(lane.too_long for lane in self._lanes):
            raise Stuck(f"the direct planner would need more than the limit of {MAX_MOVES:,} moves")
        gaining = 2 * self._gained_at > self.spent
        despair = max(_DESPAIR * self.usual, _LEAST_DESPAIR)
        despair *= _PERSISTENCE ** (gaining + (self._progress.seconds_left is not None))
        if self.spent < despair and not self._patient.late:
            return
        leader = self._leader()
        cells = [cell[: self._problem.rules.dimension] for cell in leader.stray_cells]
        stuck = Stuck(
            f"the direct planner {'ran out of effort' if gaining else 'stalled'} with {leader.strays:,} of "
            f"{modules:,} modules out of place, at {name_cells(cells)}"
        )
        stuck.gaining = gaining
        raise stuck
