"""Large robots in which only a module or two can move at a time, such as those that `reduce` builds.

Their components are long and thin, so a breadth-first search gets far where building a plan has no chance.
"""

from pivotplan.planners.exact.refute import trapped
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.space.reach import MEMORY, Reach
from pivotplan.world.plan import Plan

_FEW_MOVERS = 100  # up to here, the search from both ends does better
_LIMITS = (2_000, 50_000, 2_000_000)  # configurations
_WIDEST = 1 / 5  # the share of those found that may be waiting


def shortest_if_narrow(problem: Problem, progress: Progress) -> Plan | None:
    """A shortest plan, or None once the frontier is wide or the last limit is met. May raise Impossible."""
    start, target, model = problem[:3]
    if (
        problem.movers <= _FEW_MOVERS
        or problem.anywhere
        or target.colours
        or problem.cannot_be_trapped
        or model.coloured
    ):
        return None
    plain, memory = start._with(colours={}), min(problem.memory or MEMORY, MEMORY)
    progress = progress.share(1 / 2)
    for limit in _LIMITS:
        try:
            reach = Reach(plain, model, goal=target, limit=limit, memory=memory, progress=progress)
        except OutOfTime:
            return None
        if reach.goal is not None:
            moves = reach.path(reach.goal)
            return Plan(start, moves, model=model, method="shortest", lower_bound=len(moves))
        if reach.complete:
            raise trapped("start", start, model, len(reach), anywhere=False)
        if len(reach) < limit or len(reach) - reach.expanded > _WIDEST * limit:
            break
    return None
