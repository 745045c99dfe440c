"""How the robot looks in a movie, in the plane and in space. Any box of the picture can be drawn alone."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product
from math import dist, floor
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image, ImageChops

from pivotplan.pictures import palette, plane, space
from pivotplan.pictures.footage import TRAIL, Footage, Trail
from pivotplan.pictures.raster import Canvas
from pivotplan.pictures.scene import RIM, Box, Panel, Path, Text, box, dot, placed
from pivotplan.world.lattice import LATTICES, Cell, Point
from pivotplan.world.motion import Pose
from pivotplan.world.solids import along, centre

RADIUS = 1.1  # how far anything that is drawn for a cell may reach from its centre
_TRAIL_WIDTH = 0.25
_PIECES = 3  # of a move's trail, each of which is either seen or hidden
_DISC = 0.7  # the radius of a disc that covers about what a solid does
_Thing = TypeVar("_Thing")


class _Map(Generic[_Thing]):
    """Things by their places in the picture, in squares of side 1."""

    def __init__(self) -> None:
        self._squares: dict[tuple[int, int], set[_Thing]] = {}

    def add(self, place: Point, thing: _Thing) -> None:
        self._squares.setdefault((floor(place[0]), floor(place[1])), set()).add(thing)

    def near(self, part: Box) -> Iterator[_Thing]:
        """At least those that may reach into the box."""
        left, bottom, right, top = map(floor, part.grown(RADIUS))
        xs, ys = range(left, right + 1), range(bottom, top + 1)
        few = len(xs) * len(ys) < len(self._squares)
        for x, y in product(xs, ys) if few else self._squares:
            if x in xs and y in ys:
                yield from self._squares.get((x, y), ())


class Stage(ABC):
    """Draws the latest frame of the footage. `axes` are the places of the cells (1, 0), (0, 1) and so on."""

    def __init__(self, footage: Footage, axes: list[Point]) -> None:
        self._footage, self._axes = footage, np.array(axes)
        self._paints = palette.paints([*footage.colours.values(), *footage.panel.wanted.values()])
        self._cells: _Map[Cell] = _Map()
        self.note([*footage.roles, *footage.panel.wanted])

    @abstractmethod
    def at_rest(self, part: Box) -> Iterable[Path | Text]:
        """All in that box but the movers and their trails."""

    @abstractmethod
    def paint_movers(self, canvas: Canvas, image: Image.Image, movers: dict[Cell, Pose]) -> None:
        """Each mover is given by its start."""

    def seen(self, cells: ArrayLike) -> NDArray[np.float64]:
        """Where the cells are in the picture."""
        return np.asarray(np.reshape(cells, (-1, len(self._axes))) @ self._axes)

    def note(self, cells: list[Cell]) -> None:
        """Hears of cells in which there may be something to draw."""
        for cell, place in zip(cells, self.seen(cells).tolist(), strict=True):
            self._cells.add(place, cell)

    def trail(self, trail: Trail) -> Iterator[Path]:
        """It grows thin and pale with age."""
        faded = trail.age / TRAIL
        paint = palette.mixed(palette.ORANGE, palette.PAPER, 0.15 + 0.6 * faded)
        points = tuple(map(tuple, self.seen(trail.cells).tolist()))
        yield Path(points, False, None, paint, _TRAIL_WIDTH * (1 - faded))

    def _panel(self, cells: Iterable[Cell]) -> Panel:
        """What is at rest in those cells, without the target."""
        roles = self._footage.roles
        chosen = {cell: roles[cell] for cell in cells if cell in roles}
        return Panel(
            self._footage.panel.lattice,
            chosen,
            model=self._footage.panel.model,
            colours=self._colours(chosen),
        )

    def _colours(self, cells: Iterable[Cell]) -> dict[Cell, str]:
        colours = self._footage.colours
        return {cell: colours[cell] for cell in cells if cell in colours}

    def _mover_fill(self, cell: Cell) -> str:
        colours = self._footage.colours
        return self._paints[colours[cell]] if cell in colours else palette.ORANGE


class FlatStage(Stage):
    def __init__(self, footage: Footage) -> None:
        self._tiling, self._rotation = LATTICES[footage.panel.lattice], footage.panel.rotation
        [axes] = self._turned([Path((self._tiling.x_axis, (0, 1)), False, None, None)])
        assert isinstance(axes, Path)
        super().__init__(footage, list(axes.points))
        self._target: _Map[Path] = _Map()
        for path in self._turned(plane.items_of(replace(footage.panel, cells={}), self._paints)):
            assert isinstance(path, Path)
            sides = pairwise(path.points + path.points[:1])
            for part in [path] if path.fill else (path._replace(points=s, closed=False) for s in sides):
                self._target.add(part.points[0], part)

    def _turned(self, items: Iterable[Path | Text]) -> Iterator[Path | Text]:
        return (placed(item, self._rotation, (0, 0)) for item in items)

    def at_rest(self, part: Box) -> Iterator[Path | Text]:
        yield from self._turned(plane.items_of(self._panel(self._cells.near(part)), self._paints))
        yield from self._target.near(part)

    def paint_movers(self, canvas: Canvas, image: Image.Image, movers: dict[Cell, Pose]) -> None:
        for cell, pose in movers.items():
            canvas.paint(image, self._turned(self._moving(cell, pose)))

    def _moving(self, cell: Cell, pose: Pose) -> Iterator[Path]:
        start = centre(self._tiling.name, cell)
        corners = (pose.carry((plane.TILE * x, plane.TILE * y, 0)) for x, y in self._tiling.polygon((0, 0)))
        points = tuple(along(start, corner)[:2] for corner in corners)
        edge, width = (palette.ORANGE, RIM) if cell in self._footage.colours else (palette.SLATE, 0.03)
        yield Path(points, True, self._mover_fill(cell), edge, width)
        if pose.pivot:
            yield Path(dot(along(start, pose.pivot.point)[:2], 0.09), True, palette.INK, None)


class SolidStage(Stage):
    """A mover and its trail are painted only where no module at rest is in front of them."""

    def __init__(self, footage: Footage) -> None:
        self._view = view = space.view_of(footage.panel)
        super().__init__(footage, list(zip(view.right, view.up, strict=True)))
        self._lines = space.outlines(footage.panel, view)
        self.note(list(self._lines))

    def _paths(self, cells: list[Cell]) -> Iterator[Path]:
        wanted = self._footage.panel.wanted
        panel = replace(self._panel(cells), wanted={cell: wanted[cell] for cell in cells if cell in wanted})
        lines = {cell: self._lines[cell] for cell in cells if cell in self._lines}
        return (
            path for piece in space.pieces(panel, self._paints, self._view, lines) for path in piece.paths
        )

    def at_rest(self, part: Box) -> Iterator[Path]:
        return self._paths(list(self._cells.near(part)))

    def trail(self, trail: Trail) -> Iterator[Path]:
        for start, end in pairwise(trail.cells):
            for piece in pairwise(np.linspace(start, end, _PIECES + 1)):
                if not self._is_hidden(np.mean(piece, axis=0).tolist()):
                    yield from super().trail(trail._replace(cells=np.array(piece)))

    def _is_hidden(self, point: Cell) -> bool:
        """Whether a module at rest is before the point, if each is taken for a disc."""
        view, spot = self._view, self._view.seen(point)
        depth = view.depth(point)
        return any(
            cell in self._footage.roles and view.depth(cell) > depth and dist(view.seen(cell), spot) < _DISC
            for cell in self._cells.near(Box(*spot, *spot).grown(_DISC - RADIUS))
        )

    def paint_movers(self, canvas: Canvas, image: Image.Image, movers: dict[Cell, Pose]) -> None:
        for cell in sorted(movers, key=lambda cell: self._view.depth(along(cell, movers[cell].centre))):
            self._paint_mover(canvas, image, cell, movers[cell])

    def _paint_mover(self, canvas: Canvas, image: Image.Image, cell: Cell, pose: Pose) -> None:
        view = self._view
        here = pose._replace(centre=along(cell, pose.centre))
        facets = list(view.facets(pose))
        body = view.body(facets, here.centre, self._mover_fill(cell))
        if cell in self._footage.colours:
            body += view.rim(facets, here.centre)
        if pose.pivot:
            ends = tuple(view.seen(along(cell, end)) for end in pose.pivot.edge)
            in_front = view.depth(pose.pivot.point) > view.depth(pose.centre)
            body.insert(len(body) * in_front, Path(ends, False, None, palette.INK, 0.08))
        part = Box(*box(body)).grown(0.1)
        cover = [other for other in self._cells.near(part) if view.is_before(other, here)]

        window, corner = canvas.window(*part)
        mover, hidden = window.blank(None), window.blank(None)
        window.paint(mover, body)
        window.paint(hidden, self._paths(cover))
        image.paste(mover, corner, ImageChops.subtract(mover.getchannel("A"), hidden.getchannel("A")))
