"""How a planner tells its caller where it is, and learns that its time is up."""

from copy import copy
from math import inf
from time import monotonic

from pivotplan.errors import GaveUp
from pivotplan.reporting import Report


class OutOfTime(GaveUp):
    """The caller's time limit has passed."""


class Progress:
    """One call's reporter and deadline."""

    def __init__(self, report: Report | None = None, time_limit: float | None = None) -> None:
        self._report = report
        self._time_limit = time_limit
        self._began = monotonic()

    @property
    def seconds_left(self) -> float | None:
        """None if there is no time limit."""
        return None if self._time_limit is None else self._time_limit - (monotonic() - self._began)

    def share(self, part: float) -> "Progress":
        """The same reporter, with that part of the time that is left."""
        shorter = copy(self)
        if (left := self.seconds_left) is not None and 0 < left < inf:
            shorter._began -= (1 - part) * left
        return shorter

    def __call__(self, stage: str, done: int, total: int) -> None:
        """Reports, and raises OutOfTime if the limit has passed."""
        if (left := self.seconds_left) is not None and left < 0:
            raise OutOfTime(f"no plan was found within the time limit of {self._time_limit:g} s")
        self.tell(stage, done, total)

    def tell(self, stage: str, done: int, total: int) -> None:
        """Reports work that goes on whatever the time."""
        if self._report is not None:
            self._report(stage, done, total)
