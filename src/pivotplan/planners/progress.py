"""How a planner tells its caller where it is, and learns that its time is up."""

from collections.abc import Callable
from time import monotonic

from pivotplan.errors import GaveUp

Report = Callable[[str, int, int], None]
"""Called with the name of a stage, the work done in it, and its total."""


class OutOfTime(GaveUp):
    """The caller's time limit has passed."""


class Progress:
    """One call's reporter and deadline."""

    def __init__(self, report: Report | None = None, time_limit: float | None = None) -> None:
        self._report = report
        self._time_limit = time_limit
        self._began = monotonic()

    def __call__(self, stage: str, done: int, total: int) -> None:
        if self._time_limit is not None and monotonic() - self._began > self._time_limit:
            raise OutOfTime(f"no plan was found within the time limit of {self._time_limit:g} s")
        if self._report is not None:
            self._report(stage, done, total)
