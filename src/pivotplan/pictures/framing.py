"""What part of the picture each frame of a movie holds."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from pivotplan.pictures.scene import Box
from pivotplan.pictures.video import RATE

_UNIT = 48  # pixels between neighbouring cells, unless the picture would be larger than
_LARGEST = 720
_SLIDE = 1280  # the longer side if the proportions are given, as for a talk
_NARROWEST = 320  # in which a caption can be read
_CLOSEST = 12  # the cells along the shorter side that a following camera shows at least
_FORESIGHT = RATE  # the frames that it looks ahead and back


def box_round(points: NDArray[np.float64]) -> Box:
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


class Screen(NamedTuple):
    """A frame's size in pixels. The `band` at its foot has the caption and the progress bar."""

    width: int
    height: int
    band: int

    @property
    def picture(self) -> tuple[int, int]:
        return self.width, self.height - self.band


def screen_for(ground: Box, size: int | None, aspect: float | None) -> Screen:
    """A screen of those proportions, or else of the ground's."""
    if aspect:
        longer = size or _SLIDE
    else:
        longer = size or round(min(max(_UNIT * max(ground.width, ground.height), _NARROWEST), _LARGEST))
    band = max(longer // 20, min(longer // 8, 26))
    if aspect:
        width, height = longer * min(aspect, 1), longer / max(aspect, 1)
    else:
        unit = min(longer / ground.width, (longer - band) / ground.height)
        width = max(ground.width * unit, min(longer, _NARROWEST) * 0.75)
        height = max(ground.height * unit, band) + band
    # An MP4 needs even sides.
    width, height = (longer if round(side) == longer else 2 * round(side / 2) for side in (width, height))
    return Screen(width, height, band)


def fixed(ground: Box, screen: Screen) -> Box:
    """The view that just holds the ground."""
    low, high = np.reshape(ground, (2, 2))
    half = np.array(screen.picture) * ((high - low) / screen.picture).max() / 2
    return box_round(np.array([(low + high) / 2 - half, (low + high) / 2 + half]))


def following(subjects: list[Box], ground: Box, screen: Screen) -> list[Box]:
    """A view for each frame, which holds that frame's subject and glides on to the next.

    It is the mean of boxes round the subjects of a few seconds. Each of those boxes holds this frame's.
    """

    def nearby(rows: NDArray[np.float64]) -> NDArray[np.float64]:
        padded = np.pad(rows, ((_FORESIGHT, _FORESIGHT), (0, 0)), "edge")
        return sliding_window_view(padded, 2 * _FORESIGHT + 1, axis=0)

    weights = np.hanning(2 * _FORESIGHT + 1)
    weights /= weights.sum()
    lows, highs = np.split(np.array(subjects), 2, axis=1)
    lows = nearby(nearby(lows).min(axis=2)) @ weights
    highs = nearby(nearby(highs).max(axis=2)) @ weights
    low, high = np.reshape(fixed(ground, screen), (2, 2))
    per_pixel = np.maximum(((highs - lows) / screen.picture).max(axis=1), _CLOSEST / min(screen.picture))
    halves = np.minimum(np.outer(per_pixel, screen.picture), high - low) / 2
    # The view keeps to the ground, and where that is narrower than the view, to its middle.
    low, high = np.reshape(ground, (2, 2))
    room = np.maximum((high - low) / 2 - halves, 0)
    middles = np.clip((lows + highs) / 2, (low + high) / 2 - room, (low + high) / 2 + room)
    return [Box(*row) for row in np.hstack([middles - halves, middles + halves]).tolist()]
