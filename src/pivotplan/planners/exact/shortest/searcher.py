"""Runs the core's searches on one problem, and keeps the best plan and the best bound that they give."""

from enum import Enum
from math import inf

from pivotplan.errors import GaveUp
from pivotplan.planners.exact.refute import trapped
from pivotplan.planners.exact.shortest.task import task_of
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.system.machine import cores, safe_memory
from pivotplan.world.lattice import minus
from pivotplan.world.plan import Plan

MOST_MOVERS = 5_000
_MOMENT = 2_000_000  # the work between two looks at the clock and at Ctrl-C


class Status(Enum):
    """Where a search stands, in the order of the core's own list."""

    RUNNING = 0
    SOLVED = 1
    START_TRAPPED = 2
    TARGET_TRAPPED = 3
    OUT_OF_MEMORY = 4
    OUT_OF_RANGE = 5


class Searcher:
    """Work is counted in modules of the states generated, so that results do not depend on the clock."""

    def __init__(self, problem: Problem, plan: Plan | None = None, threads: int | None = None) -> None:
        if (movers := problem.movers) > MOST_MOVERS:
            raise GaveUp(f"the search takes up to {MOST_MOVERS:,} modules that are not fixed, not {movers:,}")
        self.problem, self.best, self.bound = problem, plan, problem.bound
        self.states = self.bytes = 0
        """What the last search stored."""
        self.obstacle = ""
        """Why the last search stopped short, if it did."""
        self._task = task_of(problem)
        self._threads = threads or cores()
        self._memory = problem.memory or safe_memory()

    @property
    def proved(self) -> bool:
        """Whether the best plan is a shortest one."""
        return self.best is not None and len(self.best.moves) <= self.bound

    def run(self, progress: Progress, work: float = inf, greed: int = 0) -> None:
        """Looks for a shortest plan or, with `greed`, for any that beats the best. Raises Impossible."""
        if self.proved:
            return
        ceiling = -1 if self.best is None else len(self.best.moves)
        kernel = self.problem.rules.kernel
        search = kernel.Search(self._task, self.bound, ceiling, greed, self._memory, self._threads)
        self.obstacle = ""
        while (status := Status(search.advance(int(min(search.work + _MOMENT, work))))) is Status.RUNNING:
            if search.work >= work:
                self.obstacle = "the search used up its share of work"
                break
            try:
                progress(f"Searching: at least {search.lower_bound:,} moves", sum(search.states), 0)
            except OutOfTime:
                self.obstacle = "the search met the time limit"
                break
        start, target, model = self.problem[:3]
        anywhere = self.problem.anywhere
        self.bound, self.states, self.bytes = search.lower_bound, sum(search.states), search.bytes
        if status is Status.START_TRAPPED:
            raise trapped("start", start, model, search.states[0], anywhere)
        if status is Status.TARGET_TRAPPED:
            raise trapped("target", target, model, search.states[1], anywhere)
        if status is Status.OUT_OF_MEMORY:
            self.obstacle = f"the search met the memory limit of {self._memory / 1e6:,.6g} MB"
        if status is Status.OUT_OF_RANGE:
            self.obstacle = "the search went further from the start than it can record"
        if (moves := search.plan()) is not None:
            plan = Plan(start, moves, model=model, method="search")
            found = plan._with(target=target.translated(*minus(min(plan._end.cells), min(target.cells))))
            progress.offer(len(moves), lambda: found)
            self.best = found

    def result(self) -> Plan:
        """The best plan, with the best bound."""
        if self.best is None:
            raise self.failure()
        method = "shortest" if self.best.method == "search" and self.proved else self.best.method
        return self.best._with(method=method, lower_bound=max(self.bound, self.best.lower_bound or 0))

    def failure(self) -> GaveUp:
        known = f"any plan has at least {self.bound:,} moves"
        if self.best is not None:
            known += f", and one of {len(self.best.moves):,} exists"
        return GaveUp(f"{self.obstacle} after {self.states:,} configurations; {known}")
