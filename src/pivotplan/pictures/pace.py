"""Which times a movie shows. Time runs on evenly, but slows for a trip that would pass too quickly to see."""

import numpy as np
from numpy.typing import NDArray

from pivotplan.pictures.motion_options import MAX_SECONDS
from pivotplan.pictures.trips import Trips, Whole
from pivotplan.pictures.video import RATE

_FEWEST = 4  # frames for a trip, while there are enough; in fewer, the eye hardly finds the mover
_LEISURELY, _BRISK = 20, 60  # the most seconds, by default, at half a second a step and at two frames a step
_LONGEST_PAUSE = RATE // 2


class Pace:
    """The frames of a movie: a `pause` at the start, one at each of `times`, and two pauses at the end."""

    def __init__(self, trips: Trips, seconds: float | None) -> None:
        # Between two of these times, which is called a beat, the same modules move.
        bounds = np.union1d(trips.begins, trips.ends)
        beats = np.diff(bounds)
        self.least_seconds = -(-(len(beats) + 3 * _LONGEST_PAUSE) // RATE)
        """A length in which no trip is left out."""
        self.total = round(RATE * (seconds or self._usual_seconds(beats)))
        self.pause = min(self.total // 10 + 1, _LONGEST_PAUSE)
        frames = self.total - 3 * self.pause if len(beats) else 0
        places = np.concatenate([[0], np.cumsum(_shares(beats, frames))])
        self.times: NDArray[np.float64] = (
            np.interp(np.arange(frames) + 0.5, places, bounds) if frames else np.empty(0)
        )
        unseen = np.searchsorted(self.times, trips.begins) == np.searchsorted(self.times, trips.ends)
        self.left_out = int(unseen.sum())
        """How many trips begin and end between two frames."""

    def _usual_seconds(self, beats: Whole) -> float:
        brisk = (np.maximum(2 * beats, _FEWEST).sum() + 3 * _LONGEST_PAUSE) / RATE
        seconds = max(min(1.5 + beats.sum() / 2, _LEISURELY), min(brisk, _BRISK))
        return float(max(seconds, self.least_seconds) if self.least_seconds <= MAX_SECONDS else seconds)


def _shares(beats: Whole, frames: int) -> NDArray[np.float64]:
    """The frames for each beat, in proportion to its steps. If there are enough, none gets too few."""
    if not 0 < len(beats) <= frames:
        return beats * frames / max(beats.sum(), 1)
    fewest = min(_FEWEST, max(frames // len(beats) // 2, 1))  # or long trips would pass in a flash
    # The shortest beats get the fewest, and the others share the rest at one speed.
    ordered = np.sort(beats)
    speeds = (frames - fewest * np.arange(len(beats))) / np.cumsum(ordered[::-1])[::-1]
    extra = np.maximum(beats * speeds.min() - fewest, 0)
    return np.asarray(fewest + np.diff(np.round(np.cumsum(extra)), prepend=0))
