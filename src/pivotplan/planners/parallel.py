"""Parallel steps for a plan in any model. docs/parallel.md has the method and its proof."""

from pivotplan import _schedule
from pivotplan.planners.progress import Progress
from pivotplan.world.plan import Plan
from pivotplan.world.rules import core_rules


def schedule(plan: Plan, progress: Progress) -> Plan:
    """The moves of a legal plan, each as early as the moves that it depends on allow.

    Every module makes the same moves as before, so fixed modules, blocked cells and colours need no care.
    The result has no more steps than `plan`. It loses its runs if there are several and they come to overlap.
    The work is finished whatever the time limit.
    """
    total = len(plan.moves)
    moves, steps = _schedule.schedule(
        core_rules(plan.start.lattice, plan.model),
        list(plan.start.cells),
        plan.moves._packed,
        lambda done: progress.tell("scheduling", done, total),
    )
    if plan.steps and len(plan.steps) <= len(steps):
        return plan
    runs_hold = len(plan.runs) == 1 or moves == plan.moves._packed
    return plan._with(moves=moves, steps=steps, runs=plan.runs if runs_hold else ())
