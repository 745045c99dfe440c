"""The methods that `plan` offers, by name. Each returns a plan that is not yet verified, or raises."""

from collections.abc import Callable
from typing import NamedTuple

from pivotplan.errors import GaveUp
from pivotplan.planners.direct import direct
from pivotplan.planners.direct.unlock import by_the_paper
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.planners.shorten import shorten
from pivotplan.planners.universal import universal
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape


class Problem(NamedTuple):
    """A task whose target is in its final place, with a lower bound on its plans."""

    start: Shape
    target: Shape
    model: Model
    bound: int


def is_universal(lattice: str, model: Model) -> bool:
    """Whether every shape can become every other in this model."""
    return (lattice, model) == ("hex", Model.MONKEY)


def _shortened(plan: Plan, problem: Problem, progress: Progress) -> Plan:
    return shorten(plan._with(lower_bound=problem.bound), progress)


def _direct(problem: Problem, progress: Progress) -> Plan:
    return _shortened(direct(*problem, progress), problem, progress)


def _universal(problem: Problem, progress: Progress) -> Plan:
    if not is_universal(problem.start.lattice, problem.model):
        raise GaveUp(
            "the universal algorithm is for hexagons with monkey moves, "
            f"not for {problem.start.lattice} {problem.model}"
        )
    return universal(problem.start, problem.target, progress)


def _auto(problem: Problem, progress: Progress) -> Plan:
    if not is_universal(problem.start.lattice, problem.model):
        return _direct(problem, progress)
    try:
        plan = direct(*problem, progress, by_the_paper)
    except OutOfTime:
        raise
    except GaveUp as stuck:
        try:
            plan = _universal(problem, progress)
        except GaveUp as refused:
            raise GaveUp(f"{stuck}; {refused}") from None
    return _shortened(plan, problem, progress)


METHODS: dict[str, Callable[[Problem, Progress], Plan]] = {
    "auto": _auto,
    "direct": _direct,
    "universal": _universal,
}
