"""Plans by search of the reconfiguration graph, under any rules. docs/shortest.md explains it."""

from math import inf

from pivotplan.planners.exact.narrow import shortest_if_narrow
from pivotplan.planners.exact.refute import THOROUGH, refute
from pivotplan.planners.exact.shortest.searcher import MOST_MOVERS, Searcher
from pivotplan.planners.improve.shorten import shorten
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.world.plan import Plan

# Work, as Searcher counts it. A core does some 30 million a second.
_GLANCE = 3_000_000
_QUICK = 10_000_000
_PATIENT = 100_000_000
_GREEDY = 50_000_000
_GREEDS = (3, 16, 256)  # each w in turn: a side orders by moves + w × estimate, and the first meeting ends it
_FEW_MOVERS, _FEW_MOVES = 16, 24  # with more of both, a quick search has no chance
MANY_MOVERS = 100  # states are then so long that `refute` is far the quicker at finding a trap


def shortest(problem: Problem, progress: Progress) -> Plan:
    """A plan that is proved shortest."""
    if plan := shortest_if_narrow(problem, progress):
        return plan
    searcher = _searcher(problem, progress)
    searcher.run(progress)
    if not searcher.proved:
        raise searcher.failure()
    return searcher.result()


def shortest_at_a_glance(problem: Problem, progress: Progress) -> Plan | None:
    """A shortest plan, if there are few movers and finding one costs no more than building any other."""
    if problem.movers > _FEW_MOVERS:
        return None
    searcher = Searcher(problem)
    searcher.run(progress.share(1 / 3), _GLANCE)
    return searcher.result() if searcher.proved else None


def shortest_if_quick(plan: Plan, problem: Problem, progress: Progress) -> Plan:
    """A shortest plan if a little search, or the time left, finds one. Else the best plan known."""
    movers, moves = problem.movers, len(plan.moves)
    if moves <= problem.bound or movers > MOST_MOVERS or (movers > _FEW_MOVERS and moves > _FEW_MOVES):
        return plan
    searcher = Searcher(problem, plan)
    searcher.run(progress, _QUICK if progress.seconds_left in (None, inf) else inf)
    return searcher.result()


def any_by_search(problem: Problem, progress: Progress) -> Plan:
    """A plan for a task that no other method fits: a shortest one, or else a greedy one, shortened.

    Without a time limit the work is bounded. With one, what time is left goes to a shortest plan.
    """
    searcher = _searcher(problem, progress)
    searcher.run(progress.share(1 / 3), _PATIENT if problem.movers <= MANY_MOVERS else _QUICK)
    for greed in _GREEDS:
        if searcher.best is None:
            searcher.run(progress, _GREEDY, greed)
    if searcher.best is not None:
        searcher.best = shorten(searcher.result(), progress.share(1 / 4))
    if (progress.seconds_left or 0) > 0:
        searcher.run(progress)
    return searcher.result()


def _searcher(problem: Problem, progress: Progress) -> Searcher:
    if problem.movers > MANY_MOVERS:
        refute(problem, progress, THOROUGH)
    return Searcher(problem)
