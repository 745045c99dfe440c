"""The direct planner, for every rule set. docs/direct.md explains it.

The core builds a first plan in a *lane*. This package runs several, and has the best plan annealed.
"""

from pivotplan.planners.direct.passes import HUGE, by_transfers
from pivotplan.planners.direct.race import Race, Stuck
from pivotplan.planners.direct.track import Track
from pivotplan.planners.improve.shorten import Annealer
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.world.plan import Plan

__all__ = ["Stuck", "direct"]


def direct(problem: Problem, progress: Progress, patience: float = 1) -> Plan:
    """Under a time limit, it gives up if there is no plan after the share `patience` of the time."""
    track = Track(problem, progress)
    plan = by_transfers(track)
    if plan is None:
        annealer = Race(track, progress.share(patience)).run()
    elif problem.bound > HUGE and progress.seconds_left is None:
        return plan
    else:
        annealer = Annealer(plan, progress, problem.seed)
        annealer.brush()
    annealer.polish(max(track.usual - track.spent, track.usual // 3), surely=plan is None)
    return annealer.result()
