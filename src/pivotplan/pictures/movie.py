"""A plan as the frames of a GIF or MP4, in which modules turn about their pivots."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from pivotplan.pictures import palette
from pivotplan.pictures.moments import Timeline, spread
from pivotplan.pictures.options import Options, check_cells
from pivotplan.pictures.raster import Canvas
from pivotplan.pictures.scene import (
    LETTER,
    Panel,
    Path,
    Role,
    Scene,
    Text,
    arcs_of,
    box,
    dot,
    items_of,
    panel_of,
    placed,
    turned,
)
from pivotplan.pictures.video import RATE, Shot
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.plan import Move, Plan

_UNIT = 48  # pixels between neighbouring cells, unless the picture would be larger than
_LARGEST = 720
_FEWEST = 4  # frames for a step; in fewer, nothing would be seen to turn
_SWING = 0.9  # how far a turning module may reach beyond its start and landing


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


class Stage:
    """The still modules as an image. It is mended where they change, so a frame's cost is in its movers."""

    def __init__(self, timeline: Timeline, times: Sequence[int], size: int | None) -> None:
        plan = timeline.plan
        self._timeline, self._time = timeline, 0
        self._first = panel_of(plan.start, plan.target)
        self._tiling = LATTICES[plan.start.lattice]
        self._roles, self._colours = dict(self._first.cells), dict(self._first.colours)
        self._full = set(plan.start.cells)
        self._paints = palette.paints([*self._colours.values(), *self._first.wanted.values()])
        scene = self._frame(times)
        self._canvas = Canvas(scene, scene.unit(size, _UNIT, _LARGEST), 3 if size and size <= 500 else 2)
        self._still, self._target = self._canvas.blank(palette.PAPER), self._canvas.blank(None)
        self._canvas.paint(self._still, self._tiles(self._roles))
        self._canvas.paint(self._target, self._view(items_of(replace(self._first, cells={}), self._paints)))
        self._target_mask = self._target.getchannel("A").convert("1")

    def _frame(self, times: Sequence[int]) -> Scene:
        """Fixes the view, so that it holds everything that is seen at these times."""
        timeline, plan = self._timeline, self._timeline.plan
        ground = {*self._roles, *(plan.target.cells if plan.target else ())}
        for before, time in pairwise([0, *times]):
            ground.update(plan.moves._packed.change(timeline.made[before], timeline.made[time])[1])
            ground.update(move.to for move in timeline.step(time))
        centres = Path(tuple(map(self._tiling.centre, ground)), False, None, None)
        left, bottom, right, top = box([placed(centres, self._first.rotation, (0, 0))])
        wide, high = right - left + 1 + 2 * _SWING, top - bottom + 1 + 2 * _SWING
        size = max(0.4, max(wide, high) / 32)
        wide = max(wide, *(len(timeline.caption(time)) * size * LETTER for time in times))
        self._shift = (wide - left - right) / 2, 2 * size + (high - bottom - top) / 2
        self._caption = Text((wide / 2, 1.2 * size), "", size)
        return Scene(wide, high + 2 * size, (), "")

    def _view(self, items: Iterable[Path | Text]) -> Iterator[Path | Text]:
        return (placed(item, self._first.rotation, self._shift) for item in items)

    def _tiles(self, cells: Iterable[Cell]) -> Iterator[Path | Text]:
        roles = {cell: self._roles[cell] for cell in cells if cell in self._roles}
        return self._view(items_of(Panel(self._tiling.name, roles, colours=self._colours), self._paints))

    def _change(self, emptied: Sequence[Cell], filled: Sequence[Cell] = ()) -> None:
        self._full.difference_update(emptied)
        self._full.update(filled)
        for cell in emptied:
            self._roles.pop(cell, None)
        self._roles |= dict.fromkeys(filled, Role.PLAIN)
        holes = (Path(tuple(self._tiling.polygon(cell)), True, palette.PAPER, None) for cell in emptied)
        self._canvas.paint(self._still, self._view(holes))
        # A hole has a rim of one pixel, which may cut into its neighbours.
        rims = [(x + dx, y + dy) for x, y in emptied for dx, dy in self._tiling.halo]
        self._canvas.paint(self._still, self._tiles([*filled, *rims]))
        self._still.paste(self._target, mask=self._target_mask)

    def go_to(self, time: int) -> None:
        """Goes forward to `time`."""
        moves, made = self._timeline.plan.moves._packed, self._timeline.made
        span = made[self._time], made[time]
        emptied, filled = moves.change(*span)
        if self._colours:
            ends = moves.slice(*span).carry(list(self._colours))
            before, self._colours = self._colours, dict(zip(ends, self._colours.values(), strict=True))
            repainted = {cell for cell, _ in before.items() ^ self._colours.items()}
            filled = list(repainted.difference(emptied).union(filled))
        self._change(emptied, filled)
        self._time = time

    def shot(self, frames: int, movers: Iterable[Path | Text] = ()) -> Shot:
        image = self._still.copy()
        caption = self._caption._replace(text=self._timeline.caption(self._time))
        self._canvas.paint(image, [*self._view(movers), caption])
        return image.reduce(self._canvas.fine), frames

    def play(self, frames: int) -> Iterator[Shot]:
        """The step that begins now."""
        moves = self._timeline.step(self._time)
        lifted = [move.cell for move in moves]
        self._change(lifted)
        for frame in range(frames):
            share = (frame + 0.5) / frames
            yield self.shot(1, [item for move in moves for item in self._turning(move, share)])
        self._change([], lifted)

    def _turning(self, move: Move, share: float) -> Iterator[Path]:
        """The module when that share of its turn is done, and its pivot."""
        panel = Panel(self._tiling.name, {move.cell: Role.MOVER}, colours=self._colours)
        (tile,) = items_of(panel, self._paints)
        assert isinstance(tile, Path)
        arcs = arcs_of(move, panel.lattice, self._full)
        left = share * sum(degrees for _, degrees in arcs)
        for pivot, degrees in arcs:
            angle = min(left, degrees) * (1 if move.turn == "ccw" else -1)
            tile = tile._replace(points=tuple(turned(point, pivot, angle) for point in tile.points))
            if (left := left - degrees) <= 0:
                break
        yield tile
        yield Path(dot(pivot, 0.09), True, palette.INK, None)


def shots(plan: Plan, options: Options) -> Iterator[Shot]:
    """The plan from its start to its end or its fault. If not all steps fit, an even sample of them turns."""
    check_cells(len(plan.start) + len(plan.start.blocked))
    timeline = Timeline(plan)
    scheduled = schedule(timeline.end, options.seconds)
    stage = Stage(timeline, [time for time, _ in scheduled], options.size)
    for i, (time, frames) in enumerate(scheduled):
        stage.go_to(time)
        yield from stage.play(frames) if 0 < i < len(scheduled) - 1 else [stage.shot(frames)]
