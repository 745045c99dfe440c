"""The times that a strip of frames shows. Phases differ vastly in length, so even times would miss some."""

from bisect import bisect_left
from itertools import accumulate, pairwise

from pivotplan.pictures.moments import Timeline, spread


def phase_starts(timeline: Timeline) -> list[int]:
    """The time at which each phase first begins, and the end."""
    runs = timeline.plan.runs
    firsts: dict[str, int] = {}
    for run, made in zip(runs, accumulate((run.moves for run in runs), initial=0), strict=False):
        firsts.setdefault(run.phase, made)
    times = (min(bisect_left(timeline.made, made), timeline.end) for made in firsts.values())
    return sorted({0, *times, timeline.end})


def strip_times(timeline: Timeline, frames: int) -> list[int]:
    """At most so many times. The phases' starts come first, and each other one cuts the longest gap."""
    starts = phase_starts(timeline)
    if frames <= len(starts):
        return [starts[i] for i in spread(len(starts) - 1, frames)]
    parts = dict.fromkeys(pairwise(starts), 1)
    for _ in range(frames - len(starts) if parts else 0):
        parts[max(parts, key=lambda span: (span[1] - span[0]) / parts[span])] += 1
    within = (
        first + time for (first, last), count in parts.items() for time in spread(last - first, count + 1)
    )
    return sorted({0, *within})
