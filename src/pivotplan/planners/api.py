"""`plan` and `improve`: they check the task, run a method, and verify its plan."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from math import ceil
from operator import index

from pivotplan.errors import GaveUp, Impossible, InputError, PlannerFault, check_type
from pivotplan.planners.bound import lower_bound
from pivotplan.planners.colours import binding_colours, wrong_cells
from pivotplan.planners.guaranteed.musketeers.helpers import with_helpers
from pivotplan.planners.guaranteed.universal import universal
from pivotplan.planners.improve.shorten import shorten
from pivotplan.planners.methods import METHODS
from pivotplan.planners.parallel import quicken, schedule
from pivotplan.planners.placement import placements
from pivotplan.planners.problem import Problem, is_universal
from pivotplan.planners.progress import Onlooker, OutOfTime, Progress
from pivotplan.planners.refusals import Mark, pointing, retold
from pivotplan.system.reporting import Report
from pivotplan.world.lattice import minus, name_cells
from pivotplan.world.limits import MAX_COORDINATE, MAX_MOVES
from pivotplan.world.plan import Plan
from pivotplan.world.rules import SIGHT, AnyModel, Model, RuleSet, rules
from pivotplan.world.shape import Shape, check_pair, turned_for
from pivotplan.world.verifier import verify


def plan(
    start: Shape,
    target: Shape | None = None,
    *,
    model: AnyModel = Model.MONKEY,
    method: str = "auto",
    anywhere: bool = False,
    add_helpers: bool = False,
    parallel: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Report | None = None,
    seed: int = 0,
    partial: bool = False,
) -> Plan:
    """A verified plan from `start` to `target`, or to the canonical path if there is no target.

    With `anywhere` the plan may end in any translation of the target, and its `target` is the one chosen.
    With `add_helpers` both shapes first gain five modules, which the plan's `start` and `target` include.
    With `parallel` it has steps of several moves, and 'auto' and 'direct' spend up to twice the moves to make
    the steps few. With a `time_limit` it is improved for so many seconds; without one, the same call gives
    the same plan, and another `seed` may give another. A search stores at
    most `memory_limit` megabytes, by default half of those that are free.
    `progress` is called now and then with the name of a stage, the work done in it, and its total.
    If it is interrupted once it has a plan, the KeyboardInterrupt carries the best so far as `best_plan`.
    Raises `Impossible` with a proof, `GaveUp` without one, and `InputError` for a task that makes no sense.
    With `partial`, a `GaveUp` carries the legal plan that got nearest as `partial_plan`.

    >>> line = Shape.hex([(0, 0), (0, 1), (0, 2)])
    >>> triangle = Shape.hex([(0, 0), (0, 1), (1, 0)])
    >>> plan(line, triangle).end == triangle
    True
    """
    check_type(start, Shape, "the start")
    if target is not None:
        check_pair(start, target)
    table = rules(start.lattice, model)
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"the method is {method!r}; it must be one of {', '.join(METHODS)}")
    clock, memory = _clock(progress, time_limit, parallel), _bytes(memory_limit)
    if add_helpers:
        if not table.planar:
            raise InputError(f"helpers are for the paper's five models, not for {start.lattice} {table}")
        start, target = with_helpers(start, target)
    if target is None:
        if method not in ("auto", "universal") or not is_universal(start.lattice, table.name):
            raise InputError("a target is needed: only the universal algorithm has a canonical path")
        with _minding_the_limit(start):
            result = universal(start, None, clock)
        result = result._with(lower_bound=lower_bound(start, result._end, table, clock))
        return _checked(schedule(result, clock) if parallel else result)
    given = (_anywhere if anywhere else _in_place)(start, target, table, clock)
    problem = given._replace(start=given.start._respelled(), target=given.target._respelled())
    problem = problem._replace(memory=memory, seed=index(seed))
    try:
        with _keeping_the_best(clock, lambda best: _aimed(best, given)), _minding_the_limit(start, target):
            if parallel and method in ("auto", "direct"):
                first = _aimed(_solved_early(problem, method, clock), given)
                return _checked(quicken(first, clock, problem.seed))
            result = _aimed(_solved(problem, method, clock), given)
            return _checked(schedule(result, clock) if parallel else result)
    except GaveUp as refusal:
        if partial:
            _add_partial_plan(refusal, given, clock.for_finishing(), parallel)
        raise


def improve(
    plan: Plan,
    *,
    parallel: bool = False,
    time_limit: float | None = None,
    progress: Report | None = None,
    seed: int = 0,
) -> Plan:
    """A verified plan with the same start and end as a legal plan of any model, and no more moves.

    The options are those of `plan`. A plan that has parallel steps is given such steps again.

    >>> pair = Shape.hex([(0, 0), (0, 1)])
    >>> len(improve(Plan(pair, [((0, 1), (1, 0), "cw"), ((1, 0), (0, 1), "ccw")])).moves)
    0
    """
    if fault := verify(plan).fault:
        raise InputError(f"only a legal plan can be improved: {fault}")
    parallel = parallel or plan.steps is not None
    clock = _clock(progress, time_limit, parallel)
    # Without a target, every module's colour is kept. With one, only those that it asks for.
    end = plan.end._with(colours=plan.target.colours) if plan.target else plan.end
    bounded = plan._with(lower_bound=lower_bound(plan.start, end, plan.rules, clock))
    clock.offer(len(plan.moves), lambda: bounded)
    with _keeping_the_best(clock, lambda best: best):
        result = shorten(bounded, clock, index(seed))
        return _checked(schedule(result, clock) if parallel else result)


def _add_partial_plan(refusal: GaveUp, problem: Problem, clock: Progress, parallel: bool) -> None:
    """A method that keeps no record of how near it got has got no further than the start."""
    start, target, model = problem[:3]
    nearest = clock.best.nearest(clock) if clock.best.nearest else Plan(start, model=model, target=target)
    right = len(start) - len(wrong_cells(nearest._end, nearest.target or target))
    nearest = nearest._with(start=turned_for(start, target), target=None, lower_bound=None)
    refusal.partial_plan = _checked(schedule(nearest, clock) if parallel else nearest)
    refusal.args = (f"{refusal}; the partial plan ends with {right:,} of {len(start):,} modules right",)


@contextmanager
def _keeping_the_best(clock: Progress, finished: Callable[[Plan], Plan]) -> Iterator[None]:
    """Hands the best plan so far, verified, to an onlooker and to whatever interrupts the work."""

    def verified() -> Plan | None:
        with suppress(GaveUp):
            return None if clock.best.plan is None else _checked(finished(clock.best.plan()))
        return None

    if isinstance(clock.report, Onlooker):
        clock.report.follow(clock.best, verified)
    try:
        yield
    except Exception:
        raise
    except BaseException as interrupt:
        if (best := verified()) is not None:
            vars(interrupt)["best_plan"] = best
        raise


@contextmanager
def _minding_the_limit(*shapes: Shape) -> Iterator[None]:
    """No module goes past the limit on coordinates. Near it, proofs and guarantees therefore fail."""
    try:
        yield
    except (Impossible, PlannerFault):
        farthest = max(max(map(abs, cell)) for shape in shapes for cell in shape.cells)
        if farthest + 2 * len(shapes[0]) + SIGHT < MAX_COORDINATE:
            raise
        raise GaveUp(
            f"no plan was found that keeps within the limit of ±{MAX_COORDINATE:,}; "
            "move the task nearer to (0,0)"
        ) from None


def _clock(progress: Report | None, time_limit: float | None, parallel: bool) -> Progress:
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"the time limit is {time_limit}; it must be a positive number of seconds")
    return Progress(progress, time_limit, parallel)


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
        return empty
    if len(start) == 1 and not problem.anywhere and start.cells != target.cells:
        raise pointing(Impossible, "the one module, on {}, has no other to pivot round", "start", start.cells)
    if problem.bound > MAX_MOVES:
        raise GaveUp(
            f"any plan has at least {problem.bound:,} moves, which passes the limit of {MAX_MOVES:,}"
        )
    try:
        return METHODS[method](problem._replace(target=binding_colours(start, target)), clock)
    except OutOfTime as late:
        raise OutOfTime(f"{late}; any plan has at least {max(problem.bound, 1):,} moves") from None


def _solved_early(problem: Problem, method: str, clock: Progress) -> Plan:
    """Leaves half of a time limit for the search for few steps, if a plan comes by then."""
    try:
        return _solved(problem, method, clock.share(1 / 2))
    except OutOfTime:
        return _solved(problem, method, clock)


def _aimed(result: Plan, problem: Problem) -> Plan:
    """The plan with the caller's shapes, colours and all, and the target in the place that was chosen."""
    start, target = problem[:2]
    if problem.anywhere:
        shift = minus(min((result.target or result._end).cells), min(target.cells))
        target = target.translated(*shift)._with(fixed=start.fixed, blocked=start.blocked)
    return result._with(start=start, target=target, lower_bound=max(problem.bound, result.lower_bound or 0))


def _in_place(start: Shape, target: Shape, model: RuleSet, clock: Progress) -> Problem:
    fixed, blocked = start.fixed | target.fixed, start.blocked | target.blocked
    for name, shape in ("start", start), ("target", target):
        if missing := fixed - shape.cells:
            words = f"the module on {{}} is fixed, but the {name} has none there"
            raise pointing(Impossible, words, name, missing)
        if stray := blocked & shape.cells:
            raise retold(
                Impossible(f"the cell {name_cells(stray)} is blocked, but the {name} has a module there"),
                f"the {name} has a module on a blocked cell",
                Mark(name, stray),
            )
    start, target = (shape._with(fixed=fixed, blocked=blocked) for shape in (start, target))
    if start.lattice == "fcc" and sum(minus(min(start.cells), min(target.cells))) % 2:
        cause = "x + y + z is even in one shape and odd in the other, and no move changes that"
        advice = "shift the target by one cell, or let it lie anywhere"
        raise retold(Impossible(f"{cause}; {advice}"), cause, remedies=["anywhere"])
    return Problem(start, target, model, lower_bound(start, target, model, clock))


def _anywhere(start: Shape, target: Shape, model: RuleSet, clock: Progress) -> Problem:
    if (target.fixed and not start.fixed) or (target.blocked and not start.blocked):
        raise InputError(
            "for a target that may lie anywhere, give fixed modules and blocked cells in the start"
        )
    target = target._with(fixed=frozenset(), blocked=frozenset())
    if start.fixed and not placements(start, target, model, 1):
        raise Impossible("no translation of the target covers the fixed modules and avoids the blocked cells")
    return Problem(start, target, model, 0, anywhere=True)
