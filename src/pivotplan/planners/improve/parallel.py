"""Parallel steps for a plan in any model. docs/parallel.md has the method and its proof."""

from pivotplan.planners.progress import Progress
from pivotplan.world.plan import Plan


def schedule(plan: Plan, progress: Progress) -> Plan:
    """The moves of a legal plan, each as early as the moves that it depends on allow.

    Every module makes the same moves as before, so fixed modules, blocked cells and colours need no care.
    The result has no more steps than `plan`. It loses its runs if there are several and they come to overlap.
    Moves that are left when the time is up take a step each.
    """
    tell = progress.for_finishing().watch("Scheduling", len(plan.moves))
    moves, steps = plan.rules.kernel.schedule(plan.rules.robot(plan.start), plan.moves._packed, tell)
    if plan.steps and len(plan.steps) <= len(steps):
        return plan
    runs_hold = len(plan.runs) == 1 or moves == plan.moves._packed
    return plan._with(moves=moves, steps=steps, runs=plan.runs if runs_hold else ())
