"""The planners, behind `plan` and `improve`. Private: use the names in `pivotplan`."""

from math import ceil

from pivotplan.errors import GaveUp, Impossible, InputError, PlannerFault, check_type
from pivotplan.planners.bound import lower_bound
from pivotplan.planners.colours import binding_colours
from pivotplan.planners.methods import METHODS
from pivotplan.planners.musketeers.helpers import with_helpers
from pivotplan.planners.parallel import schedule
from pivotplan.planners.placement import placements
from pivotplan.planners.problem import Problem, is_universal
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.planners.shorten import shorten as shortened  # the plain name would hide the module
from pivotplan.planners.universal import universal
from pivotplan.reporting import Report
from pivotplan.world.lattice import name_cells
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, model_named
from pivotplan.world.shape import Shape, check_pair
from pivotplan.world.verifier import verify

__all__ = ["METHODS", "improve", "plan"]


def plan(
    start: Shape,
    target: Shape | None = None,
    *,
    model: str = Model.MONKEY,
    method: str = "auto",
    anywhere: bool = False,
    add_helpers: bool = False,
    parallel: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Report | None = None,
) -> Plan:
    """A verified plan from `start` to `target`, or to the canonical path if there is no target.

    With `anywhere` the plan may end in any translation of the target, and its `target` is the one chosen.
    With `add_helpers` both shapes first gain five modules, which the plan's `start` and `target` include.
    With `parallel` it has steps of several moves. With a `time_limit` it is improved for so many seconds;
    without one, the same call gives the same plan. A search stores at most `memory_limit` megabytes, by
    default half of those that are free.
    `progress` is called now and then with the name of a stage, the work done in it, and its total.
    Raises `Impossible` with a proof, `GaveUp` without one, and `InputError` for a task that makes no sense.

    >>> line = Shape.hex([(0, 0), (0, 1), (0, 2)])
    >>> triangle = Shape.hex([(0, 0), (0, 1), (1, 0)])
    >>> plan(line, triangle).end == triangle
    True
    """
    check_type(start, Shape, "the start")
    if target is not None:
        check_pair(start, target)
    model = model_named(model, start.lattice)
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"the method is {method!r}; it must be one of {', '.join(METHODS)}")
    clock, memory = _clock(progress, time_limit), _bytes(memory_limit)
    if add_helpers:
        start, target = with_helpers(start, target)
    if target is None:
        if method not in ("auto", "universal") or not is_universal(start.lattice, model):
            raise InputError("a target is needed: only the universal algorithm has a canonical path")
        result = universal(start, None, clock)
        result = result._with(lower_bound=lower_bound(start, result.end, model))
    else:
        problem = (_anywhere if anywhere else _in_place)(start, target, model)
        result = _solved(problem._replace(memory=memory), method, clock)
    return _checked(schedule(result, clock) if parallel else result)


def improve(
    plan: Plan, *, parallel: bool = False, time_limit: float | None = None, progress: Report | None = None
) -> Plan:
    """A verified plan with the same start and end as a legal plan of any model, and no more moves.

    The options are those of `plan`. A plan that has parallel steps is given such steps again.

    >>> pair = Shape.hex([(0, 0), (0, 1)])
    >>> len(improve(Plan(pair, [((0, 1), (1, 0), "cw"), ((1, 0), (0, 1), "ccw")])).moves)
    0
    """
    clock = _clock(progress, time_limit)
    if fault := verify(plan).fault:
        raise InputError(f"only a legal plan can be improved: {fault}")
    result = shortened(plan._with(lower_bound=lower_bound(plan.start, plan.end, plan.model)), clock)
    return _checked(schedule(result, clock) if parallel or plan.steps else result)


def _clock(progress: Report | None, time_limit: float | None) -> Progress:
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit is {time_limit}; it must be a positive number of seconds")
    return Progress(progress, time_limit)


def _checked(result: Plan) -> Plan:
    if fault := verify(result).fault:
        raise PlannerFault(f"the verifier refused the planner's plan, which is a bug: {fault}")
    return result


def _bytes(megabytes: float | None) -> int | None:
    if megabytes is None:
        return None
    if not megabytes > 0:
        raise InputError(f"the memory limit is {megabytes}; it must be a positive number of megabytes")
    return ceil(min(megabytes, 1e12) * 1e6)


def _solved(problem: Problem, method: str, clock: Progress) -> Plan:
    start, target, model = problem[:3]
    if verify(
        empty := Plan(start, model=model, method=method, lower_bound=0), target, anywhere=problem.anywhere
    ):
        return _aimed(empty, problem)
    if len(start) == 1 and not problem.anywhere and start.cells != target.cells:
        raise Impossible(f"the one module, on {name_cells(start.cells)}, has no other to pivot round")
    if problem.bound > MAX_MOVES:
        raise GaveUp(
            f"any plan has at least {problem.bound:,} moves, which passes the limit of {MAX_MOVES:,}"
        )
    try:
        result = METHODS[method](problem._replace(target=binding_colours(start, target)), clock)
    except OutOfTime as late:
        raise OutOfTime(f"{late}; any plan has at least {max(problem.bound, 1):,} moves") from None
    return _aimed(result._with(lower_bound=max(problem.bound, result.lower_bound or 0)), problem)


def _aimed(result: Plan, problem: Problem) -> Plan:
    """The plan with the caller's target, colours and all, in the place that was chosen for it."""
    start, target = problem[:2]
    if problem.anywhere:
        (x, y), (tx, ty) = min((result.target or result.end).cells), min(target.cells)
        target = target.translated(x - tx, y - ty)._with(fixed=start.fixed, blocked=start.blocked)
    return result._with(target=target)


def _in_place(start: Shape, target: Shape, model: Model) -> Problem:
    fixed, blocked = start.fixed | target.fixed, start.blocked | target.blocked
    for name, shape in ("start", start), ("target", target):
        if missing := fixed - shape.cells:
            raise Impossible(f"the module on {name_cells(missing)} is fixed, but the {name} has none there")
        if stray := blocked & shape.cells:
            raise Impossible(f"the cell {name_cells(stray)} is blocked, but the {name} has a module there")
    start, target = (shape._with(fixed=fixed, blocked=blocked) for shape in (start, target))
    return Problem(start, target, model, lower_bound(start, target, model))


def _anywhere(start: Shape, target: Shape, model: Model) -> Problem:
    if (target.fixed and not start.fixed) or (target.blocked and not start.blocked):
        raise InputError(
            "for a target that may lie anywhere, give fixed modules and blocked cells in the start"
        )
    target = target._with(fixed=frozenset(), blocked=frozenset())
    if start.fixed and not placements(start, target, model, 1):
        raise Impossible("no translation of the target covers the fixed modules and avoids the blocked cells")
    return Problem(start, target, model, 0, anywhere=True)
