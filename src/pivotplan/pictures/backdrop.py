"""The images of a movie. What is at rest is painted once and then mended, so a frame costs its movers."""

from collections.abc import Iterable
from math import isclose

from PIL import Image

from pivotplan.pictures import palette
from pivotplan.pictures.footage import Frame
from pivotplan.pictures.framing import Screen
from pivotplan.pictures.raster import Canvas
from pivotplan.pictures.scene import Box, Path, Scene, Text
from pivotplan.pictures.stages import RADIUS, Stage

_ZOOM = 1.2  # the factor by which a view may grow or shrink before all is painted again
_PATCH = 30  # the area of the picture whose painting costs as much as mending one cell


class Backdrop:
    """An image of the robot at rest, which reaches beyond the view by the share `slack` of its width."""

    def __init__(self, stage: Stage, screen: Screen, view: Box, slack: float) -> None:
        self._stage, self._size, self._slack = stage, screen.picture, slack
        self._fine = 3 if max(screen) <= 500 else 2
        self._begin(view)

    def _begin(self, view: Box) -> None:
        self._unit = self._size[0] / view.width
        self._plane = Canvas(Scene(0, 0, (), ""), self._unit, self._fine)
        self._part = view.grown(self._slack * view.width)
        self._image, self._corner = self._painted(self._part)

    def _painted(self, part: Box) -> tuple[Image.Image, tuple[int, int]]:
        canvas, corner = self._plane.window(*part)
        image = canvas.blank(palette.PAPER)
        canvas.paint(image, self._stage.at_rest(part))
        return image, corner

    def _inside(self, corner: tuple[int, int]) -> tuple[int, int]:
        return corner[0] - self._corner[0], corner[1] - self._corner[1]

    def _update(self, frame: Frame, view: Box) -> None:
        changed = list(frame.changed)
        self._stage.note(changed)
        spots = (Box(x, y, x, y) for x, y in self._stage.seen(changed).tolist())
        stale = list(filter(self._part.grown(RADIUS).holds, spots))
        zoom = self._size[0] / view.width / self._unit
        serves = self._part.holds(view) and 1 / _ZOOM < zoom < _ZOOM
        if not serves or _PATCH * len(stale) > self._part.area:
            self._begin(view)
            return
        for spot in stale:
            patch, corner = self._painted(spot.grown(RADIUS))
            self._image.paste(patch, self._inside(corner))

    def picture(self, frame: Frame, view: Box, signs: Iterable[Path | Text]) -> Image.Image:
        """The frame as it is seen in that view, with the signs on top. Frames come in order."""
        self._update(frame, view)
        canvas, corner = self._plane.window(*view)
        fine, scale = self._fine, self._unit * self._fine
        (x, y), wide, high = self._inside(corner), view.width * scale, view.height * scale
        image = self._image.crop((x, y, x + int(wide) + 2, y + int(high) + 2))
        canvas.paint(image, (path for trail in frame.trails[::-1] for path in self._stage.trail(trail)))
        self._stage.paint_movers(canvas, image, frame.movers)
        canvas.paint(image, signs)
        if isclose(wide, fine * self._size[0]):  # far quicker
            return image.reduce(fine, (0, 0, fine * self._size[0], fine * self._size[1]))
        left, top = max(view.left * scale - corner[0], 0), max(-view.top * scale - corner[1], 0)
        return image.resize(self._size, Image.Resampling.HAMMING, (left, top, left + wide, top + high))
