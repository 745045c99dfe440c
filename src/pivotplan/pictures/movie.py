"""A plan as the frames of a GIF or MP4, in which modules make their true motions."""

from collections.abc import Iterator
from itertools import pairwise

from pivotplan.pictures.moments import Timeline, spread
from pivotplan.pictures.motion_options import MotionOptions
from pivotplan.pictures.options import check_cells
from pivotplan.pictures.stages import FlatStage, SolidStage
from pivotplan.pictures.video import RATE, Shot
from pivotplan.world.plan import Plan

_FEWEST = 4  # frames for a step; in fewer, nothing would be seen to turn


def schedule(steps: int, seconds: float | None) -> list[tuple[int, int]]:
    """Which times are shown, and for how many frames: a pause, steps in motion, and a pause at the end."""
    total = round(RATE * (seconds or min(1.5 + steps / 2, 20)))
    if not steps:
        return [(0, total)]
    pause = min(total // 10 + 1, RATE // 2)
    moving = total - 3 * pause
    times = spread(steps - 1, moving // _FEWEST)
    lengths = (b - a for a, b in pairwise(spread(moving, len(times) + 1)))
    return [(0, pause), *zip(times, lengths, strict=True), (steps, 2 * pause)]


def shots(plan: Plan, options: MotionOptions) -> Iterator[Shot]:
    """The plan from its start to its end or its fault. If not all steps fit, an even sample of them turns."""
    check_cells(len(plan.start) + len(plan.start.blocked))
    timeline = Timeline(plan)
    scheduled = schedule(timeline.end, options.seconds)
    kind = FlatStage if plan.rules.dimension == 2 else SolidStage
    stage = kind(timeline, [time for time, _ in scheduled], options.size)
    for i, (time, frames) in enumerate(scheduled):
        stage.go_to(time)
        yield from stage.play(frames) if 0 < i < len(scheduled) - 1 else [stage.shot(frames)]
