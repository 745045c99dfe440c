"""Parallel steps for a legal plan in any model. docs/parallel.md has the method and its proof."""

from typing import NamedTuple

from pivotplan import _core
from pivotplan.planners.progress import Progress
from pivotplan.world.plan import Plan
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape


class Timed(NamedTuple):
    """Moves in the order of their trips, and the steps that `schedule` would give them."""

    moves: "_core.Moves"
    steps: int

    @property
    def cost(self) -> tuple[int, int]:
        return self.steps, len(self.moves)


def timed(start: Shape, moves: "_core.Moves", rules: RuleSet, progress: Progress) -> Timed:
    _, steps = rules.kernel.schedule(rules.robot(start), moves, progress.watch("Scheduling", len(moves)))
    return Timed(moves, len(steps))


def rerouted(start: Shape, moves: "_core.Moves", rules: RuleSet, progress: Progress) -> Timed:
    """The same trips in the same order, each by the route that arrives first."""
    robot = rules.robot(start)
    rules.kernel.Traffic(robot).retrace(moves, progress.watch("Routing the modules", len(moves)))
    return timed(start, robot.take_moves(), rules, progress)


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
