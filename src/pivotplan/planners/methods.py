"""The methods that `plan` offers, by name. Each returns a plan that is not yet verified, or raises."""

from collections.abc import Callable
from functools import partial

from pivotplan.errors import GaveUp, Impossible, warn_if_fault
from pivotplan.planners.bound import lower_bound
from pivotplan.planners.colours import binding_colours
from pivotplan.planners.direct import Stuck, direct
from pivotplan.planners.exact.narrow import shortest_if_narrow
from pivotplan.planners.exact.refute import refute
from pivotplan.planners.exact.shortest import (
    MANY_MOVERS,
    any_by_search,
    shortest,
    shortest_at_a_glance,
    shortest_if_quick,
)
from pivotplan.planners.guaranteed.musketeers import musketeers
from pivotplan.planners.guaranteed.patterns import patterns
from pivotplan.planners.guaranteed.universal import universal
from pivotplan.planners.improve.shorten import shorten
from pivotplan.planners.local.program import local
from pivotplan.planners.placement import placements
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.planners.refusals import Remedy, framed, retelling, retold
from pivotplan.world.lattice import minus
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, model_named

Method = Callable[[Problem, Progress], Plan]

_PLACEMENTS = 4  # tried with `anywhere`, and fewer where they would have more modules in all than:
_PLACED_MODULES = 3000
_MOST_SHORTENED = 16_000_000  # moves that are shortened without a time limit; the copies take much memory
_ADVICE: dict[Remedy, str] = {
    "anchors": "fewer fixed modules or blocked cells",
    "model": "a stronger model (--model monkey)",
    "add_helpers": "helpers (--add-helpers)",
    "time_limit": "more time (--time-limit)",
}


def _paper_model(problem: Problem) -> Model:
    if not problem.rules.planar:
        raise GaveUp(
            f"this method is for the paper's five models, not for {problem.start.lattice} {problem.rules}"
        )
    return model_named(problem.rules, problem.start.lattice)


def _shortened(plan: Plan, problem: Problem, progress: Progress) -> Plan:
    progress.offer(len(plan.moves), lambda: plan)
    if len(plan.moves) > _MOST_SHORTENED and progress.seconds_left is None:
        return plan
    return shorten(plan._with(lower_bound=problem.bound), progress, problem.seed)


def _universal(problem: Problem, progress: Progress) -> Plan:
    if not problem.universal:
        raise GaveUp(
            "the universal algorithm is for hexagons with monkey moves, "
            f"not for {problem.start.lattice} {problem.rules}"
        )
    return universal(problem.start, problem.target, progress)


def _musketeers(problem: Problem, progress: Progress) -> Plan:
    return musketeers(problem.start, problem.target, _paper_model(problem), progress)


def _patterns(problem: Problem, progress: Progress) -> Plan:
    return patterns(problem.start, problem.target, _paper_model(problem), progress)


def _local(problem: Problem, progress: Progress) -> Plan:
    return local(problem, progress).plan


def _constructed(problem: Problem, progress: Progress) -> Plan:
    """The direct planner's plan, or else that of the first guaranteed planner that takes the task."""
    guaranteed: list[Method] = []
    if problem.universal:
        guaranteed = [_universal]
    elif problem.rules.planar:
        guaranteed = [_patterns, _musketeers] if problem.rules.name == Model.MONKEY else [_patterns]
    try:
        # Half of a time limit is kept for the others, if they have a real chance.
        return direct(
            problem, progress, 1 / 2 if problem.cannot_be_trapped or problem.movers <= MANY_MOVERS else 1
        )
    except OutOfTime:
        raise
    except GaveUp as stuck:
        warn_if_fault(stuck)
        for method in guaranteed:
            try:
                return _shortened(method(problem, progress), problem, progress)
            except OutOfTime:
                raise
            except GaveUp as refusal:
                warn_if_fault(refusal)
        raise


def _auto(problem: Problem, progress: Progress) -> Plan:
    refute(problem, progress)
    if plan := shortest_at_a_glance(problem, progress) or shortest_if_narrow(problem, progress):
        return plan
    try:
        plan = _placed(_constructed, problem, progress)
    except OutOfTime:
        raise
    except GaveUp as stuck:
        try:
            return any_by_search(problem, progress)
        except GaveUp as spent:
            raise _advised(problem, stuck, f"; {spent}") from None
    return shortest_if_quick(plan, problem, progress)


def _direct(problem: Problem, progress: Progress) -> Plan:
    try:
        return direct(problem, progress)
    except Stuck as stuck:
        raise _advised(problem, stuck) from None


def _advised(problem: Problem, stuck: GaveUp, more: str = "") -> GaveUp:
    """The refusal, with `more` words and with what might help."""
    remedies: list[Remedy] = []
    if problem.start.fixed or problem.start.blocked:
        remedies.append("anchors")
    if problem.rules.name in (Model.RESTRICTED, Model.LEAPFROG):
        remedies.append("model")
    if problem.rules.planar and not problem.universal and not problem.target.colours:
        remedies.append("add_helpers")
    gaining = isinstance(stuck, Stuck) and stuck.gaining
    remedies.insert(0 if gaining else len(remedies), "time_limit")
    advice = ", ".join(_ADVICE[remedy] for remedy in remedies)
    refusal = GaveUp(f"{stuck}{more}. What might help: {advice}; --partial writes the plan that gets nearest")
    gist, marks, _ = retelling(stuck)
    return retold(refusal, gist + more, *marks, remedies=remedies)


def _placed(method: Method, problem: Problem, progress: Progress) -> Plan:
    """The method's plan or, if the target may lie anywhere, its best to a few promising placements.

    The plan's bound is that of its own placement.
    """
    if not problem.anywhere:
        return method(problem, progress)
    start, target, model = problem[:3]
    shifts = placements(start, target, model, max(1, min(_PLACEMENTS, _PLACED_MODULES // len(start))))
    best: Plan | None = None
    refusal = Exception()
    for done, shift in enumerate(shifts):
        placed = target.translated(*shift)._with(fixed=start.fixed, blocked=start.blocked)
        bound = lower_bound(start, placed, model, progress)
        if best and len(best.moves) <= bound:
            continue
        try:
            part = problem._replace(target=binding_colours(start, placed), bound=bound, anywhere=False)
            result = method(part, progress.share(1 / (len(shifts) - done) if best or not done else 1))
        except (GaveUp, Impossible) as error:  # a proof about one placement says nothing of the others
            warn_if_fault(error)
            refusal = error
        else:
            if best is None or len(result.moves) < len(best.moves):
                best = result._with(lower_bound=max(bound, result.lower_bound or 0))
    if best is None:
        failure = framed(
            GaveUp, f"no plan was found for the {len(shifts)} placements tried; at the last, ", refusal
        )
        # The caller knows the target where it was given, not where it was last placed.
        gist, marks, remedies = retelling(failure)
        unshifted = (
            mark._replace(cells=[minus(cell, shifts[-1]) for cell in mark.cells])
            if mark.shape == "target"
            else mark
            for mark in marks
        )
        raise retold(failure, gist, *unshifted, remedies=remedies)
    return best


METHODS: dict[str, Method] = {
    "auto": _auto,
    "direct": partial(_placed, _direct),
    "universal": partial(_placed, _universal),
    "patterns": partial(_placed, _patterns),
    "musketeers": partial(_placed, _musketeers),
    "shortest": shortest,
    "local": partial(_placed, _local),
}
