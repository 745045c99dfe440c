"""How a planner tells its caller where it is, learns that its time is up, and keeps its best plan safe."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from math import inf
from time import monotonic

from pivotplan.errors import GaveUp
from pivotplan.planners.stages import PLAIN
from pivotplan.system.reporting import Report
from pivotplan.world.plan import Plan

# The seconds that a move of the finished plan still costs, rounded up from the benchmarks.
_TO_CHECK_AND_WRITE = 1.5e-7
_TO_SCHEDULE = 5e-7


class OutOfTime(GaveUp):
    """The caller's time limit has passed."""


@dataclass
class Best:
    """The shortest whole plan so far. It is built only if it is asked for."""

    length: int = 0
    plan: Callable[[], Plan] | None = None
    nearest: Callable[["Progress"], Plan] | None = None
    """While there is none: builds a legal plan that stops short of its target."""


class Onlooker(ABC):
    """A reporter that wants to see the best plan while the work goes on."""

    @abstractmethod
    def follow(self, best: Best, verified: Callable[[], Plan | None]) -> None:
        """Called before the work. During a report, `verified` gives the best plan if there is a sound one."""

    @abstractmethod
    def __call__(self, stage: str, done: int, total: int) -> None:
        """As any other reporter."""


class Progress:
    """One call's reporter and deadline."""

    def __init__(
        self, report: Report | None = None, time_limit: float | None = None, parallel: bool = False
    ) -> None:
        self.report = report
        self._time_limit = time_limit
        self._began = monotonic()
        self._deadline = self._began + (time_limit or inf)
        self._after_a_move = _TO_CHECK_AND_WRITE + parallel * _TO_SCHEDULE
        self.best = Best()

    @property
    def seconds_left(self) -> float | None:
        """Less what it will take to deliver the best plan. None if there is no time limit."""
        if self._time_limit is None:
            return None
        return self._deadline - monotonic() - self._after_a_move * self.best.length

    @property
    def late(self) -> bool:
        return (self.seconds_left or 0) < 0

    def share(self, part: float) -> "Progress":
        """The same reporter, with that part of the time that is left."""
        shorter = copy(self)
        if (left := self.seconds_left) is not None and 0 < left < inf:
            shorter._deadline -= (1 - part) * left
        return shorter

    def for_finishing(self) -> "Progress":
        """The same reporter, with the time that was kept for scheduling, and half a second's grace."""
        longer = copy(self)
        longer._after_a_move = _TO_CHECK_AND_WRITE
        longer._deadline += 0.5
        return longer

    def offer(self, length: int, plan: Callable[[], Plan]) -> None:
        """Keeps a whole plan if it is the shortest yet, for a caller who interrupts."""
        if self.best.plan is None or length <= self.best.length:
            self.best.length = length
            self.best.plan = plan

    def __call__(self, stage: str, done: int, total: int) -> None:
        """Reports, and raises OutOfTime if the limit has passed."""
        if self.late:
            raise OutOfTime(f"no plan was found within the time limit of {self._time_limit:g} s")
        self.tell(stage, done, total)

    def tell(self, stage: str, done: int, total: int) -> None:
        """Reports work that goes on whatever the time. Once there is a plan, all work is one stage."""
        if self.report is None:
            return
        if self.best.plan is not None:
            stage = f"Improving: {self.best.length:,} moves so far"
            total = (
                0 if self._time_limit in (None, inf) else max(1, int(1000 * min(self._time_limit or 0, 1e9)))
            )
            done = min(int(1000 * (monotonic() - self._began)), total)
        self.report(PLAIN.get(stage, stage), done, total)

    def watch(self, stage: str, total: int = 0) -> Callable[[int], bool]:
        """A function for the core to call with the work done. It answers whether the time is up."""

        def tell(done: int) -> bool:
            self.tell(stage, min(done, total) if total else done, total)
            return self.late

        return tell
