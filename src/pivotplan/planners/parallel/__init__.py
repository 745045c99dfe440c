"""Plans with few parallel steps. docs/parallel.md explains them."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from pivotplan.planners.parallel.flow import over_a_scaffold, recast, round_the_overlap
from pivotplan.planners.parallel.hasten import hastened
from pivotplan.planners.parallel.scaffold import scaffolds
from pivotplan.planners.parallel.schedule import Timed, rerouted, schedule, timed
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.world.lattice import PLANAR
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.plan import Plan, Run
from pivotplan.world.shape import Shape

__all__ = ["quicken", "schedule"]

_LONGER = 2  # times the moves that a plan may come to have
_LEVELS = 5  # of halving; shorter stretches have too few trips to trade
_MOVES_OF_ALL_LEVELS = 2_000_000  # so a long plan is halved less often
_MODULES_OF_ALL_SCAFFOLDS = 40_000  # so a large robot tries fewer, but always two
_SCAFFOLD_FROM = 80  # modules that must move; fewer would all be needed to build it
_WITHIN_REACH = 1.3  # times the fewest steps; annealing seldom saves more than a quarter


def quicken(plan: Plan, progress: Progress, seed: int = 0) -> Plan:
    """A plan with the same ends, no more steps than `schedule` gives, and at most twice the moves."""
    if not plan.moves:
        return plan
    most = min(_LONGER * len(plan.moves), MAX_MOVES)
    scheduled = timed(plan.start, plan.moves._packed, plan.rules, progress.for_finishing())
    scaffolded = _quickest(_over_scaffolds(plan, progress), most, [])
    plain = _quickest(_plain(plan, progress), most, [scheduled])
    finalists = sorted(plain + scaffolded, key=_cost)
    hopeful = [rival for rival in finalists if rival.steps <= _WITHIN_REACH * finalists[0].steps]
    best = min((hastened(plan, rival, most, progress, seed) for rival in hopeful), key=_cost)
    if best.moves != plan.moves._packed:
        runs = [Run("Parallel", "Trip", len(best.moves))] if len(best.moves) else []
        plan = plan._with(moves=best.moves, steps=None, runs=runs, method=f"{plan.method}+flow")
    return schedule(plan, progress)


def _cost(rival: Timed) -> tuple[int, int]:
    return rival.cost


def _quickest(rivals: Iterator[Timed], most_moves: int, found: list[Timed]) -> list[Timed]:
    """At most one: the quickest of those found before, and of the rivals that come in time."""
    with suppress(OutOfTime):
        for rival in rivals:
            if len(rival.moves) <= most_moves:
                found = [min([*found, rival], key=_cost)]
    return found


def _is_coloured(plan: Plan) -> bool:
    """Then no flow will do, as a flow does not tell modules apart."""
    return bool(plan.rules.coloured or (plan.target and plan.target.colours))


def _plain(plan: Plan, progress: Progress) -> Iterator[Timed]:
    """The quickest rival that builds no scaffold."""
    if _is_coloured(plan):
        yield rerouted(plan.start, plan.moves._packed, plan.rules, progress)
        return
    start, end = plan.start._with(colours={}), plan._end._with(colours={})
    levels = min(_LEVELS, _MOVES_OF_ALL_LEVELS // len(plan.moves))
    yield _by_halves(Plan(start, plan.moves, model=plan.rules), end, levels, progress)


def _over_scaffolds(plan: Plan, progress: Progress) -> Iterator[Timed]:
    """Only where at least three quarters of the modules must move: a scaffold moves them all."""
    start, end, rules = plan.start._with(colours={}), plan._end._with(colours={}), plan.rules
    moving = len(start.cells - end.cells)
    if start.lattice not in PLANAR or start.fixed or _is_coloured(plan):
        return
    if moving < max(_SCAFFOLD_FROM, 3 * len(start) / 4):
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
    return min(within or rivals, key=_cost)
