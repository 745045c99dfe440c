"""The names that a movie writes on a labelled robot. They have one size in pixels, however near the view."""

from collections.abc import Iterator
from itertools import product

from pivotplan.pictures import palette
from pivotplan.pictures.framing import Screen, box_round
from pivotplan.pictures.names import names_of
from pivotplan.pictures.scene import LETTER, Box, Path, Text, dot
from pivotplan.pictures.stages import Stage
from pivotplan.pictures.text import brief
from pivotplan.pictures.trips import Trips
from pivotplan.world.shape import Shape

_RINGS = {"start": palette.ORANGE, "goal": palette.GREEN, "agent": palette.ORANGE}
_MOST = 30  # names in one frame; more would hide the robot


class Signs:
    def __init__(self, start: Shape, stage: Stage, trips: Trips, screen: Screen) -> None:
        self._stage, self._trips, self._screen = stage, trips, screen
        self._names = [
            (name, box_round(stage.seen(list(product(*zip(name.first, name.last, strict=True))))).grown(0.5))
            for name in names_of(start.labels)
            if name.rank != "fitting"
        ]

    def items(self, time: float, view: Box) -> Iterator[Path | Text]:
        """Each name stands above its box, unless an earlier one is in the way. The agent's is below it."""
        size = 0.4 * self._screen.band * view.width / self._screen.width
        taken: list[Box] = []
        for name, box in self._names:
            is_agent = name.text == "agent"
            if is_agent and len(self._trips):
                box = box_round(self._stage.seen(self._trips.place_at(time))).grown(0.9)
            if len(taken) == _MOST or not box.meets(view):
                continue
            x, y = box.middle
            if name.rank == "mark" and box.height < size:  # too small to find
                yield Path(dot((x, y), size / 2), True, None, _RINGS[name.text], size / 6)
            rise = (max(box.height, size) / 2 + 0.75 * size) * (-1 if is_agent else 1)
            text = brief(name.afar)
            wide, high = LETTER * len(text) * size / 2, 0.7 * size
            x = min(max(x, view.left + wide), view.right - wide)
            y = min(max(y + rise, view.bottom + high), view.top - high)
            room = Box(x - wide, y - high, x + wide, y + high)
            if name.rank == "mark" or not any(map(room.grown(size / 2).meets, taken)):
                taken.append(room)
                yield Text((x, y), text, size)
