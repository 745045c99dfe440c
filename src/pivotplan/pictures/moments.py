"""A plan in time, for figures and movies. Time counts steps."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from pivotplan.pictures.text import brief
from pivotplan.world.plan import Move, Plan
from pivotplan.world.verifier import verify


class Timeline:
    """The steps of a plan, as far as they are legal."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.fault = plan, verify(plan).fault
        self.made: Sequence[int] = (
            list(accumulate(plan.steps, initial=0)) if plan.steps else range(len(plan.moves) + 1)
        )
        """How many moves are made by each time."""
        self.end = bisect_right(self.made, plan._legal) - 1
        self.phased = len({run.phase for run in plan.runs}) > 1
        """Whether captions name the phase. A plan's only one would tell a reader nothing."""
        self._run_ends = list(accumulate(run.moves for run in plan.runs))

    def step(self, time: int) -> list[Move]:
        """The moves that begin at `time`."""
        return list(self.plan.moves[self.made[time] : self.made[time + 1]]) if time < self.end else []

    def phase(self, time: int) -> str:
        """That of the first move which begins at `time`, if it is known."""
        runs = self.plan.runs
        return runs[bisect_right(self._run_ends, self.made[time])].phase if runs else ""

    def caption(self, time: int) -> str:
        """How far the plan has come, and the phase of the next move."""
        plan, fault = self.plan, self.fault
        if time == self.end and fault and fault.move is not None:
            return f"Move {fault.move:,} is illegal: {fault.rule}"
        noun = ("step" if plan.steps else "move") + "s" * (plan.step_count != 1)
        words = f"{time:,} of {plan.step_count:,} {noun}"
        if time == self.end:
            return f"{words}: not the target" if fault else words
        return f"{words}: {brief(self.phase(time))}" if self.phased else words


def spread(last: int, count: int) -> list[int]:
    """At most `count` numbers, evenly from 0 to `last`.

    >>> spread(10, 3), spread(1, 3)
    ([0, 5, 10], [0, 1])
    """
    return sorted({last * i // max(count - 1, 1) for i in range(count)})
