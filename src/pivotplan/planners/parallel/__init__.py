"""Plans with few parallel steps. docs/parallel.md explains them."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from pivotplan.planners.parallel.flow import over_a_scaffold, recast, round_the_overlap
from pivotplan.planners.parallel.scaffold import scaffolds
from pivotplan.planners.parallel.schedule import Timed, rerouted, schedule, timed
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.world.lattice import PLANAR
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.plan import Plan, Run
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

__all__ = ["quicken", "schedule"]

_LONGER = 2  # times the moves that a plan may come to have
_LEVELS = 5  # of halving; shorter stretches have too few trips to trade
_MOVES_OF_ALL_LEVELS = 2_000_000  # so a long plan is halved less often
_MODULES_OF_ALL_SCAFFOLDS = 40_000  # so a large robot tries fewer, but always two
_SCAFFOLD_FROM = 80  # modules that must move; fewer would all be needed to build it


def quicken(plan: Plan, progress: Progress) -> Plan:
    """A plan with the same ends, no more steps than `schedule` gives, and at most twice the moves."""
    if not plan.moves:
        return plan
    best = timed(plan.start, plan.moves._packed, plan.rules, progress.for_finishing())
    most = min(_LONGER * len(plan.moves), MAX_MOVES)
    with suppress(OutOfTime):
        for other in _rivals(plan, progress):
            if len(other.moves) <= most and other.cost < best.cost:
                best = other
    if best.moves != plan.moves._packed:
        runs = [Run("Parallel", "Trip", len(best.moves))] if len(best.moves) else []
        plan = plan._with(moves=best.moves, steps=None, runs=runs, method=f"{plan.method}+flow")
    return schedule(plan, progress)


def _rivals(plan: Plan, progress: Progress) -> Iterator[Timed]:
    start, rules = plan.start, plan.rules
    if rules.coloured or (plan.target and plan.target.colours):  # a flow does not tell modules apart
        yield rerouted(start, plan.moves._packed, rules, progress)
        return
    start, end = start._with(colours={}), plan._end._with(colours={})
    yield from _over_scaffolds(start, end, rules, progress)
    levels = min(_LEVELS, _MOVES_OF_ALL_LEVELS // len(plan.moves))
    yield _by_halves(Plan(start, plan.moves, model=rules), end, levels, progress)


def _over_scaffolds(start: Shape, end: Shape, rules: RuleSet, progress: Progress) -> Iterator[Timed]:
    """Only where at least three quarters of the modules must move: a scaffold moves them all."""
    moving = len(start.cells - end.cells)
    if start.lattice not in PLANAR or start.fixed or moving < max(_SCAFFOLD_FROM, 3 * len(start) / 4):
        return
    for scaffold in islice(scaffolds(start, end), max(1, _MODULES_OF_ALL_SCAFFOLDS // 2 // len(start))):
        if (moves := over_a_scaffold(start, end, scaffold, rules, progress)) is not None:
            yield timed(start, moves, rules, progress)
        if (moves := over_a_scaffold(end, start, scaffold.reversed(), rules.inverse, progress)) is not None:
            moves.reverse()
            yield timed(start, moves, rules, progress)


def _by_halves(stretch: Plan, end: Shape, levels: int, progress: Progress) -> Timed:
    """The quickest of the stretch's trips, flows between its ends, and the same for each of its halves."""
    start, rules, moves = stretch.start, stretch.rules, stretch.moves
    rivals = [rerouted(start, moves._packed, rules, progress)]
    back = Plan(end, moves[:], model=rules.inverse)
    back.moves._packed.reverse()
    for way, goal in (stretch, end), (back, start):
        for flow in round_the_overlap(way.start, goal, way.rules, progress), recast(way, goal, progress):
            if flow is not None:
                if way is back:
                    flow.reverse()
                rivals.append(timed(start, flow, rules, progress))
    cut = next((i for i in range(len(moves) // 2, len(moves)) if moves[i].cell != moves[i - 1].to), 0)
    if levels and cut:
        middle = stretch._after(cut)
        joined = _by_halves(Plan(start, moves[:cut], model=rules), middle, levels - 1, progress).moves
        joined.extend(_by_halves(Plan(middle, moves[cut:], model=rules), end, levels - 1, progress).moves)
        rivals.append(timed(start, joined, rules, progress))
    within = [rival for rival in rivals if len(rival.moves) <= _LONGER * len(moves)]
    return min(within or rivals, key=lambda rival: rival.cost)
