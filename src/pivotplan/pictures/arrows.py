"""Arrows that follow the centres of movers, in the plane or in space."""

from collections.abc import Callable, Iterator
from math import hypot

from pivotplan.pictures.palette import INK
from pivotplan.pictures.scene import Panel, Path
from pivotplan.world.lattice import Point
from pivotplan.world.motion import Pivot, motion_of
from pivotplan.world.plan import Move
from pivotplan.world.solids import Vector, along, centre

_DEGREES_A_SEGMENT = 5
_SEGMENTS_A_SLIDE = 12
_BOLDEST = 2.5  # a larger head would outgrow a single move


def _trips(panel: Panel) -> list[list[Vector]]:
    """Points on the way of each mover's centre."""
    full, at = panel.modules, None
    trips: list[list[Vector]] = []
    for move in map(Move._make, panel.arrows):
        if move.cell == move.to or not (panel.shows(move.cell) and panel.shows(move.to)):
            continue
        if move.cell != at:
            trips.append([])
        full.discard(move.cell)
        way, start = motion_of(move, panel.rules, full), centre(panel.lattice, move.cell)
        count = sum(
            round(leg.degrees / _DEGREES_A_SEGMENT) if isinstance(leg, Pivot) else _SEGMENTS_A_SLIDE
            for leg in way.legs
        )
        trips[-1] += (along(start, way.pose(i / count).centre) for i in range(count + 1))
        at = move.to
    return trips


def arrows(panel: Panel, seen: Callable[[Vector], Point]) -> Iterator[Path]:
    """The panel's arrows. `seen` gives the place in the picture of a point in space."""
    bold = min(panel.weight, _BOLDEST)
    for trip in _trips(panel):
        # The ends stop short of the centres, which leaves room for labels.
        skip = 4 if len(trip) > 13 else 1
        *shaft, (x, y) = map(seen, trip[skip:-skip])
        while len(shaft) > 1 and hypot(x - shaft[-1][0], y - shaft[-1][1]) < 0.2 * bold:
            shaft.pop()
        bx, by = shaft[-1]
        length = hypot(x - bx, y - by) or 1
        dx, dy = 0.24 * bold * (x - bx) / length, 0.24 * bold * (y - by) / length
        yield Path(tuple(shaft), False, None, INK, 0.05 * bold)
        head = (x, y), (x - dx - dy / 2, y - dy + dx / 2), (x - dx + dy / 2, y - dy - dx / 2)
        yield Path(head, True, INK, None)
