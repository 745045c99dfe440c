"""The planners, behind `plan`. Private: use the names in `pivotplan`."""

from pivotplan.errors import GaveUp, Impossible, InputError, PlannerFault
from pivotplan.planners.progress import Progress, Report
from pivotplan.planners.universal import universal
from pivotplan.world.lattice import name_cells
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, model_named
from pivotplan.world.shape import Shape, check_pair
from pivotplan.world.verifier import verify

METHODS = ("auto", "universal")


def plan(
    start: Shape,
    target: Shape | None = None,
    *,
    model: str = Model.MONKEY,
    method: str = "auto",
    time_limit: float | None = None,
    progress: Report | None = None,
) -> Plan:
    """A verified plan from `start` to `target`, or to the canonical path if there is no target.

    `progress` is called now and then with the name of a stage, the work done in it, and its total.
    Raises `Impossible` with a proof, `GaveUp` without one, and `InputError` for a task that makes no sense.

    >>> line = Shape.hex([(0, 0), (0, 1), (0, 2)])
    >>> triangle = Shape.hex([(0, 0), (0, 1), (1, 0)])
    >>> plan(line, triangle).end == triangle
    True
    """
    model = model_named(model, start.lattice)
    if method not in METHODS:
        raise InputError(f"the method is {method!r}; it must be one of {', '.join(METHODS)}")
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit is {time_limit}; it must be a positive number of seconds")
    if target is not None:
        check_pair(start, target)
        if verify(empty := Plan(start, model=model, target=target, method=method)):
            return empty
        if len(start) == 1:
            raise Impossible(f"the one module, on {name_cells(start.cells)}, has no other to pivot round")
    if (start.lattice, model) != ("hex", Model.MONKEY):
        raise GaveUp(
            f"there is a planner only for hexagons with monkey moves, not for {start.lattice} {model}"
        )
    result = universal(start, target, Progress(progress, time_limit))
    if fault := verify(result).fault:
        raise PlannerFault(f"the verifier refused the planner's plan, which is a bug: {fault}")
    return result
