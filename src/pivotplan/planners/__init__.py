"""The planners, behind `plan` and `improve`. Private: use the names in `pivotplan`."""

from pivotplan.errors import GaveUp, Impossible, InputError, PlannerFault
from pivotplan.planners.bound import lower_bound
from pivotplan.planners.methods import METHODS, Problem, is_universal
from pivotplan.planners.parallel import schedule
from pivotplan.planners.placement import placements
from pivotplan.planners.progress import Progress, Report
from pivotplan.planners.shorten import shorten
from pivotplan.planners.universal import universal
from pivotplan.world.lattice import name_cells
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, model_named
from pivotplan.world.shape import Shape, check_pair
from pivotplan.world.verifier import verify

__all__ = ["METHODS", "improve", "plan"]

_PLACEMENTS = 4  # tried with `anywhere`, and fewer where they would have more modules in all than:
_PLACED_MODULES = 3000


def plan(
    start: Shape,
    target: Shape | None = None,
    *,
    model: str = Model.MONKEY,
    method: str = "auto",
    anywhere: bool = False,
    parallel: bool = False,
    time_limit: float | None = None,
    progress: Report | None = None,
) -> Plan:
    """A verified plan from `start` to `target`, or to the canonical path if there is no target.

    With `anywhere` the plan may end in any translation of the target, and its `target` is the one chosen.
    With `parallel` it has steps of several moves. With a `time_limit` it is improved for so many seconds;
    without one, the same call gives the same plan.
    `progress` is called now and then with the name of a stage, the work done in it, and its total.
    Raises `Impossible` with a proof, `GaveUp` without one, and `InputError` for a task that makes no sense.

    >>> line = Shape.hex([(0, 0), (0, 1), (0, 2)])
    >>> triangle = Shape.hex([(0, 0), (0, 1), (1, 0)])
    >>> plan(line, triangle).end == triangle
    True
    """
    model = model_named(model, start.lattice)
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"the method is {method!r}; it must be one of {', '.join(METHODS)}")
    clock = _clock(progress, time_limit)
    if target is None:
        if method not in ("auto", "universal") or not is_universal(start.lattice, model):
            raise InputError("a target is needed: only the universal algorithm has a canonical path")
        result = universal(start, None, clock)
        result = result._with(lower_bound=lower_bound(start, result.end, model))
    else:
        check_pair(start, target)
        result = (_plan_anywhere if anywhere else _plan_in_place)(start, target, model, method, clock)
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
    result = shorten(plan._with(lower_bound=lower_bound(plan.start, plan.end, plan.model)), clock)
    return _checked(schedule(result, clock) if parallel or plan.steps else result)


def _clock(progress: Report | None, time_limit: float | None) -> Progress:
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit is {time_limit}; it must be a positive number of seconds")
    return Progress(progress, time_limit)


def _checked(result: Plan) -> Plan:
    if fault := verify(result).fault:
        raise PlannerFault(f"the verifier refused the planner's plan, which is a bug: {fault}")
    return result


def _plan_in_place(start: Shape, target: Shape, model: Model, method: str, clock: Progress) -> Plan:
    start, target = _with_shared_constraints(start, target)
    if verify(empty := Plan(start, model=model, target=target, method=method, lower_bound=0)):
        return empty
    if len(start) == 1:
        raise Impossible(f"the one module, on {name_cells(start.cells)}, has no other to pivot round")
    bound = lower_bound(start, target, model)
    if bound > MAX_MOVES:
        raise GaveUp(f"any plan has at least {bound:,} moves, which passes the limit of {MAX_MOVES:,}")
    result = METHODS[method](Problem(start, target, model, bound), clock)
    return result._with(lower_bound=max(bound, result.lower_bound or 0))


def _with_shared_constraints(start: Shape, target: Shape) -> tuple[Shape, Shape]:
    """Both shapes, each with the fixed modules and blocked cells of either."""
    fixed, blocked = start.fixed | target.fixed, start.blocked | target.blocked
    for name, shape in ("start", start), ("target", target):
        if missing := fixed - shape.cells:
            raise Impossible(f"the module on {name_cells(missing)} is fixed, but the {name} has none there")
        if stray := blocked & shape.cells:
            raise Impossible(f"the cell {name_cells(stray)} is blocked, but the {name} has a module there")
    return start._with(fixed=fixed, blocked=blocked), target._with(fixed=fixed, blocked=blocked)


def _plan_anywhere(start: Shape, target: Shape, model: Model, method: str, clock: Progress) -> Plan:
    """The shortest of the plans to a few promising placements. Its bound is that of its own placement."""
    if (target.fixed and not start.fixed) or (target.blocked and not start.blocked):
        raise InputError(
            "for a target that may lie anywhere, give fixed modules and blocked cells in the start"
        )
    target = target._with(fixed=frozenset(), blocked=frozenset())
    shifts = placements(start, target, model, max(1, min(_PLACEMENTS, _PLACED_MODULES // len(start))))
    if not shifts:
        raise Impossible("no translation of the target covers the fixed modules and avoids the blocked cells")
    best, refusal = None, ""
    for done, shift in enumerate(shifts):
        placed = target.translated(*shift)
        if best and len(best.moves) <= lower_bound(start, placed, model):
            continue
        try:
            share = clock.share(1 / (len(shifts) - done) if best or not done else 1)
            result = _plan_in_place(start, placed, model, method, share)
        except (GaveUp, Impossible) as error:  # a proof about one placement says nothing of the others
            refusal = str(error)
        else:
            best = result if best is None or len(result.moves) < len(best.moves) else best
    if best is None:
        raise GaveUp(f"no plan was found for the {len(shifts)} placements tried; at the last, {refusal}")
    return best
