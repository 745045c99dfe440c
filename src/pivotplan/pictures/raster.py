"""Scenes as pixels."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import lru_cache
from io import BytesIO
from itertools import pairwise
from math import ceil, dist, floor

from PIL import Image, ImageDraw, ImageFont

from pivotplan.pictures import font
from pivotplan.pictures.scene import Path, Scene, Text
from pivotplan.pictures.text import printable
from pivotplan.world.lattice import Point

_UNIT = 72  # pixels between neighbouring cells, unless the picture would be larger than
_LARGEST = 2000


class Canvas:
    """Paints items on images that are `fine` times too large. Reducing those makes the edges smooth."""

    def __init__(self, scene: Scene, unit: float, fine: int) -> None:
        self.fine, self._unit = fine, unit * fine
        self._left, self._top = 0.0, scene.height
        self._size = max(round(scene.width * unit), 1) * fine, max(round(scene.height * unit), 1) * fine

    def blank(self, background: str | None) -> Image.Image:
        """An image in that colour, or else a transparent one."""
        return Image.new("RGB", self._size, background) if background else Image.new("RGBA", self._size)

    def window(
        self, left: float, bottom: float, right: float, top: float
    ) -> "tuple[Canvas, tuple[int, int]]":
        """A canvas for just that box of the scene, and the pixel of this one at its top left corner."""
        x, y = map(floor, self._pixel((left, top)))
        part = copy(self)
        part._left, part._top = self._left + x / self._unit, self._top - y / self._unit
        part._size = ceil((right - left) * self._unit) + 1, ceil((top - bottom) * self._unit) + 1
        return part, (x, y)

    def paint(self, image: Image.Image, items: Iterable[Path | Text]) -> None:
        pen = ImageDraw.Draw(image)
        for item in items:
            if isinstance(item, Path):
                self._path(pen, item)
            elif (size := item.size * self._unit) >= 2:
                place = self._pixel((item.at[0], item.baseline))
                pen.text(
                    place, printable(item.text), item.colour, _font(size), "ms" if item.centred else "ls"
                )

    def _pixel(self, point: Point) -> Point:
        return (point[0] - self._left) * self._unit, (self._top - point[1]) * self._unit

    def _path(self, pen: ImageDraw.ImageDraw, path: Path) -> None:
        points, width = list(map(self._pixel, path.points)), path.width * self._unit
        if path.fill:
            pen.polygon(points, path.fill)
        if not path.stroke or (path.fill and width < 0.5):  # the border would hide a tiny tile
            return
        points += points[:1] * path.closed
        for part in _dashes(points, max(path.dash * self._unit, 2)) if path.dashed else [points]:
            pen.line(part, path.stroke, max(round(width), 1))
            if width > 3:
                for point in part:
                    pen.circle(point, (width - 1) / 2, path.stroke)


@lru_cache(16)
def _font(size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font.FILE, size)


def _dashes(points: Sequence[Point], dash: float) -> Iterator[list[Point]]:
    gone = 0.0
    for (x, y), (u, v) in pairwise(points):
        length = dist((x, y), (u, v))
        begin = -(gone % (2 * dash))
        while length and begin < length:
            if begin + dash > 0:
                shares = max(begin, 0) / length, min(begin + dash, length) / length
                yield [(x + (u - x) * share, y + (v - y) * share) for share in shares]
            begin += 2 * dash
        gone += length


def render(scene: Scene, size: int | None = None) -> bytes:
    """A PNG file whose longer side is `size` pixels."""
    unit = scene.unit(size, _UNIT, _LARGEST)
    canvas = Canvas(scene, unit, max(1, min(4, int(6200 / (unit * max(scene.width, scene.height))))))
    image = canvas.blank(scene.background)
    canvas.paint(image, scene.items)
    file = BytesIO()
    (image.reduce(canvas.fine) if canvas.fine > 1 else image).save(file, "PNG")
    return file.getvalue()
