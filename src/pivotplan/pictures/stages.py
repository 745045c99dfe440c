"""The images of a movie. Modules at rest are painted once a step, and the movers in each frame."""

from abc import ABC, abstractmethod
from cmath import rect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import dist, radians

from PIL import Image, ImageChops

from pivotplan.pictures import palette, plane, space
from pivotplan.pictures.layout import panel_of
from pivotplan.pictures.moments import Timeline
from pivotplan.pictures.raster import Canvas
from pivotplan.pictures.scene import LETTER, Panel, Path, Role, Scene, Text, box, dot, placed
from pivotplan.pictures.video import Shot
from pivotplan.world.lattice import LATTICES, Cell, Point
from pivotplan.world.motion import Pose, motion_of
from pivotplan.world.solids import along, centre

_UNIT = 48  # pixels between neighbouring cells, unless the picture would be larger than
_LARGEST = 720
_REACH = 1.4  # how far a turning module may reach from the centres of its start and landing


class Stage(ABC):
    """The robot as time goes forward, in one fixed view."""

    def __init__(self, timeline: Timeline, times: Sequence[int], size: int | None) -> None:
        plan = timeline.plan
        self._timeline, self._time = timeline, 0
        self._first = panel_of(plan.start, plan.target, model=plan.rules)
        self._roles, self._colours = dict(self._first.cells), dict(self._first.colours)
        self._full = set(plan.start.cells)
        self._paints = palette.paints([*self._colours.values(), *self._first.wanted.values()])
        scene = self._frame(times)
        self._canvas = Canvas(scene, scene.unit(size, _UNIT, _LARGEST), 3 if size and size <= 500 else 2)

    @abstractmethod
    def _seen(self, cell: Cell) -> Point:
        """Where a cell is in the picture, before that is shifted into the frame."""

    @abstractmethod
    def _mend(self, emptied: Sequence[Cell], filled: Sequence[Cell]) -> None:
        """Hears that the modules at rest have changed."""

    @abstractmethod
    def _image(self, movers: dict[Cell, Pose]) -> Image.Image:
        """A new image of the robot. Each mover is given by its start."""

    def _frame(self, times: Sequence[int]) -> Scene:
        """Fixes the view, so that it holds everything that is seen at these times."""
        timeline, plan = self._timeline, self._timeline.plan
        ground = {*self._roles, *(plan.target.cells if plan.target else ())}
        for before, time in pairwise([0, *times]):
            _, filled = plan.moves._packed.change(timeline.made[before], timeline.made[time])
            ground.update(plan.rules.own_cells(filled))
            ground.update(move.to for move in timeline.step(time))
        left, bottom, right, top = box([Path(tuple(map(self._seen, ground)), False, None, None)])
        wide, high = right - left + 2 * _REACH, top - bottom + 2 * _REACH
        size = max(0.4, max(wide, high) / 32)
        wide = max(wide, *(len(timeline.caption(time)) * size * LETTER for time in times))
        self._shift = (wide - left - right) / 2, 2 * size + (high - bottom - top) / 2
        self._caption = Text((wide / 2, 1.2 * size), "", size)
        return Scene(wide, high + 2 * size, (), "")

    def _change(self, emptied: Sequence[Cell], filled: Sequence[Cell] = ()) -> None:
        self._full.difference_update(emptied)
        self._full.update(filled)
        for cell in emptied:
            self._roles.pop(cell, None)
        self._roles |= dict.fromkeys(filled, Role.PLAIN)
        self._mend(emptied, filled)

    def _mover_fill(self, cell: Cell) -> str:
        return self._paints[self._colours[cell]] if cell in self._colours else palette.ORANGE

    def go_to(self, time: int) -> None:
        """Goes forward to `time`."""
        plan, made = self._timeline.plan, self._timeline.made
        moves, span = plan.moves._packed, (made[self._time], made[time])
        emptied, filled = map(plan.rules.own_cells, moves.change(*span))
        if self._colours:
            ends = plan.rules.own_cells(moves.slice(*span).carry(list(self._colours)))
            before, self._colours = self._colours, dict(zip(ends, self._colours.values(), strict=True))
            repainted = {cell for cell, _ in before.items() ^ self._colours.items()}
            filled = list(repainted.difference(emptied).union(filled))
        self._change(emptied, filled)
        self._time = time

    def shot(self, frames: int, movers: dict[Cell, Pose] | None = None) -> Shot:
        image = self._image(movers or {})
        self._canvas.paint(image, [self._caption._replace(text=self._timeline.caption(self._time))])
        return image.reduce(self._canvas.fine), frames

    def play(self, frames: int) -> Iterator[Shot]:
        """The step that begins now."""
        moves = self._timeline.step(self._time)
        lifted = [move.cell for move in moves]
        self._change(lifted)
        ways = {move.cell: motion_of(move, self._first.rules, self._full) for move in moves}
        for frame in range(frames):
            yield self.shot(1, {cell: way.pose((frame + 0.5) / frames) for cell, way in ways.items()})
        self._change([], lifted)


class FlatStage(Stage):
    """The image of the modules at rest is mended where they change, so a step's cost is in its movers."""

    def __init__(self, timeline: Timeline, times: Sequence[int], size: int | None) -> None:
        self._tiling = LATTICES[timeline.plan.start.lattice]
        super().__init__(timeline, times, size)
        self._still, self._target = self._canvas.blank(palette.PAPER), self._canvas.blank(None)
        self._canvas.paint(self._still, self._tiles(self._roles))
        outline = plane.items_of(replace(self._first, cells={}), self._paints)
        self._canvas.paint(self._target, self._placed(outline))
        self._target_mask = self._target.getchannel("A").convert("1")

    def _seen(self, cell: Cell) -> Point:
        turned = complex(*self._tiling.centre(cell)) * rect(1, radians(self._first.rotation))
        return turned.real, turned.imag

    def _placed(self, items: Iterable[Path | Text]) -> Iterator[Path | Text]:
        return (placed(item, self._first.rotation, self._shift) for item in items)

    def _tiles(self, cells: Iterable[Cell]) -> Iterator[Path | Text]:
        roles = {cell: self._roles[cell] for cell in cells if cell in self._roles}
        panel = Panel(self._tiling.name, roles, colours=self._colours)
        return self._placed(plane.items_of(panel, self._paints))

    def _mend(self, emptied: Sequence[Cell], filled: Sequence[Cell]) -> None:
        holes = (Path(tuple(self._tiling.polygon(cell)), True, palette.PAPER, None) for cell in emptied)
        self._canvas.paint(self._still, self._placed(holes))
        # A hole has a rim of one pixel, which may cut into its neighbours.
        rims = [(x + dx, y + dy) for x, y in emptied for dx, dy in self._tiling.halo]
        self._canvas.paint(self._still, self._tiles([*filled, *rims]))
        self._still.paste(self._target, mask=self._target_mask)

    def _image(self, movers: dict[Cell, Pose]) -> Image.Image:
        image = self._still.copy()
        for cell, pose in movers.items():
            self._canvas.paint(image, self._placed(self._moving(cell, pose)))
        return image

    def _moving(self, cell: Cell, pose: Pose) -> Iterator[Path]:
        start = centre(self._tiling.name, cell)
        corners = (pose.carry((plane.TILE * x, plane.TILE * y, 0)) for x, y in self._tiling.polygon((0, 0)))
        points = tuple(along(start, corner)[:2] for corner in corners)
        yield Path(points, True, self._mover_fill(cell), palette.SLATE, 0.03)
        if pose.pivot:
            yield Path(dot(along(start, pose.pivot.point)[:2], 0.09), True, palette.INK, None)


class SolidStage(Stage):
    """A mover is painted only where no module at rest is in front of it."""

    def __init__(self, timeline: Timeline, times: Sequence[int], size: int | None) -> None:
        plan = timeline.plan
        self._view = space.view_of(panel_of(plan.start, model=plan.rules))
        self._still: Image.Image | None = None
        super().__init__(timeline, times, size)
        self._lines = space.outlines(self._first, self._view)

    def _seen(self, cell: Cell) -> Point:
        return self._view.seen(cell)

    def _placed(self, items: Iterable[Path]) -> list[Path | Text]:
        return [placed(item, 0, self._shift) for item in items]

    def _mend(self, emptied: Sequence[Cell], filled: Sequence[Cell]) -> None:
        self._still = None

    def _image(self, movers: dict[Cell, Pose]) -> Image.Image:
        if self._still is None:
            panel = replace(self._first, cells=self._roles, colours=self._colours)
            pieces = space.pieces(panel, self._paints, self._view, self._lines)
            self._pieces = [(self._seen(piece.cell), piece) for piece in pieces]
            self._still = self._canvas.blank(palette.PAPER)
            for _, piece in self._pieces:
                self._canvas.paint(self._still, self._placed(piece.paths))
        image = self._still.copy()
        for cell in sorted(movers, key=lambda cell: self._view.depth(along(cell, movers[cell].centre))):
            self._paint_mover(image, cell, movers[cell])
        return image

    def _paint_mover(self, image: Image.Image, cell: Cell, pose: Pose) -> None:
        view = self._view
        here = pose._replace(centre=along(cell, pose.centre))
        paths = view.body(view.facets(pose), here.centre, self._mover_fill(cell))
        if pose.pivot:
            edge = Path(
                tuple(view.seen(along(cell, end)) for end in pose.pivot.edge), False, None, palette.INK, 0.08
            )
            paths.insert(len(paths) if view.depth(pose.pivot.point) > view.depth(pose.centre) else 0, edge)
        spot = view.seen(here.centre)
        near = (piece for at, piece in self._pieces if dist(at, spot) < 2 * view.solid.radius)
        cover = [path for piece in near if view.is_before(piece.cell, here) for path in piece.paths]

        body = self._placed(paths)
        left, bottom, right, top = box(body)
        window, corner = self._canvas.window(left - 0.1, bottom - 0.1, right + 0.1, top + 0.1)
        mover, hidden = window.blank(None), window.blank(None)
        window.paint(mover, body)
        window.paint(hidden, self._placed(cover))
        image.paste(mover, corner, ImageChops.subtract(mover.getchannel("A"), hidden.getchannel("A")))
