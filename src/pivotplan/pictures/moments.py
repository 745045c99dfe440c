"""A plan at chosen times: one moment, or a strip of frames. Time counts steps."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from math import ceil, sqrt

from pivotplan.errors import InputError
from pivotplan.pictures.layout import compose, panel_of, scene_of
from pivotplan.pictures.options import Options, check_cells
from pivotplan.pictures.scene import Panel, Role, Scene
from pivotplan.pictures.text import brief
from pivotplan.world.plan import Move, Plan
from pivotplan.world.shape import Shape, Task
from pivotplan.world.verifier import verify

_LONGEST_TRIP = 60  # moves under one arrow


class Timeline:
    """The steps of a plan, as far as they are legal."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.fault = plan, verify(plan).fault
        self.made: Sequence[int] = (
            list(accumulate(plan.steps, initial=0)) if plan.steps else range(len(plan.moves) + 1)
        )
        """How many moves are made by each time."""
        self.end = bisect_right(self.made, plan._legal) - 1
        self._run_ends = list(accumulate(run.moves for run in plan.runs))

    def step(self, time: int) -> list[Move]:
        """The moves that begin at `time`."""
        return list(self.plan.moves[self.made[time] : self.made[time + 1]]) if time < self.end else []

    def caption(self, time: int) -> str:
        """How far the plan has come, and the phase of the next move."""
        plan, fault = self.plan, self.fault
        if time == self.end and fault and fault.move is not None:
            return f"Move {fault.move:,} is illegal: {fault.rule}"
        noun = ("step" if plan.steps else "move") + "s" * (plan.step_count != 1)
        words = f"{time:,} of {plan.step_count:,} {noun}"
        if time == self.end:
            return f"{words}: not the target" if fault else words
        phase = plan.runs and plan.runs[bisect_right(self._run_ends, self.made[time])].phase
        return f"{words}: {brief(phase)}" if phase else words

    def panel(self, time: int, until: int) -> Panel:
        """The shape at `time`, with arrows for the next step. A lone mover's goes on, at most to `until`."""
        plan, fault, moves = self.plan, self.fault, self.step(time)
        panel = panel_of(plan.after(self.made[time]), plan.target, self.caption(time), plan.rules)
        if time == self.end and fault and fault.move is not None:
            return replace(panel, marks=[fault.cell], arrows=[plan.moves[fault.move]])
        movers = [move.cell for move in moves]
        if not plan.steps:
            for move in plan.moves[time + 1 : min(until, time + _LONGEST_TRIP, self.end)]:
                if move.cell != moves[-1].to:
                    break
                moves.append(move)
        landings = dict.fromkeys((move.to for move in moves[-len(movers) :]), Role.VACATED)
        cells = landings | dict(panel.cells) | dict.fromkeys(movers, Role.MOVER)
        return replace(panel, cells=cells, arrows=moves)


def spread(last: int, count: int) -> list[int]:
    """At most `count` numbers, evenly from 0 to `last`.

    >>> spread(10, 3), spread(1, 3)
    ([0, 5, 10], [0, 1])
    """
    return sorted({last * i // max(count - 1, 1) for i in range(count)})


def figure(thing: Shape | Task | Plan, options: Options) -> Scene:
    """The still picture that the options ask for."""
    start = thing if isinstance(thing, Shape) else thing.start
    cells = len(start) + len(start.blocked)
    if options.at is None and options.frames is None:
        check_cells(cells * (2 if isinstance(thing, Plan) else 1))
        return scene_of(thing, patterns=options.patterns is not False)
    if not isinstance(thing, Plan):
        raise InputError(f"'at' and 'frames' are for a plan, not a {type(thing).__name__.lower()}")
    timeline = Timeline(thing)
    times = spread(timeline.end, options.frames) if options.frames else [options.at or 0]
    if times[-1] > timeline.end:
        why = "ends" if timeline.end == thing.step_count else "meets an illegal move"
        raise InputError(f"'at' is {options.at:,}, but the plan {why} at {timeline.end:,}")
    check_cells(cells * len(times))
    panels = [timeline.panel(*span) for span in zip(times, [*times[1:], times[-1] + 1], strict=True)]
    rows = ceil(sqrt(len(panels)) / 2)
    return compose(panels, columns=ceil(len(panels) / rows))
