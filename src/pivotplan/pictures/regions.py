"""A shape's labels in a figure: a frame round each labelled box, and its name where that hides least."""

from cmath import rect
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise, product
from math import floor, prod, radians

from pivotplan.pictures import palette
from pivotplan.pictures.names import Name, names_of
from pivotplan.pictures.scene import Box, Panel, Path, Text, text_width
from pivotplan.pictures.space import view_of
from pivotplan.pictures.text import brief
from pivotplan.world.lattice import PLANAR, Cell, Point
from pivotplan.world.solids import inner

_MARGIN = 0.75  # cells from the outermost centres to the frame

Projection = Callable[[Sequence[float]], Point]
Square = tuple[int, int]
"""A piece of the picture, a quarter of a letter wide."""


def regions(panel: Panel, size: float) -> Iterator[Path | Text]:
    """The frames, and the names in letters of that size.

    A label with no module in view is left out, and so is a name that finds no room beside weightier ones.
    """
    if not panel.regions:
        return
    seen, modules = _projection(panel), panel.shown(panel.modules)
    ground = [(min(values), max(values)) for values in zip(*modules, strict=True)]
    frames = [
        (name, _frame(spans, seen, size))
        for name in names_of(panel.regions)
        if modules and _holds_any(spans := _spans(name, ground), modules)
    ]
    yield from (frame for _, frame in frames)
    full = {square for x, y in map(seen, modules) for square in _squares(Box(x, y, x, y).grown(0.4), size)}
    written: set[Square] = set()
    for name, frame in frames:
        words = brief(name.text)
        rooms = {room: set(_squares(room, size)) for room in _rooms(frame, size * text_width(words), size)}
        room = min(rooms, key=lambda room: (len(rooms[room] & written), len(rooms[room] & full)))
        if rooms[room] & written and name.rank != "mark":
            continue
        written |= rooms[room]
        if not rooms[room] & full:  # a name may blank out frames, but never a module
            yield Path(room.corners, True, palette.PAPER, None)
        yield Text(room.middle, words, size)


def _projection(panel: Panel) -> Projection:
    if panel.lattice not in PLANAR:
        view = view_of(panel)
        return lambda place: (inner(place, view.right), inner(place, view.up))
    x_axis, turn = complex(*PLANAR[panel.lattice].x_axis), rect(1, radians(panel.rotation))

    def seen(place: Sequence[float]) -> Point:
        point = (place[0] * x_axis + place[1] * 1j) * turn
        return point.real, point.imag

    return seen


def _spans(name: Name, ground: Sequence[tuple[int, int]]) -> list[range]:
    """The label's values of each coordinate, as far as the modules reach."""
    return [
        range(max(min(ends), least), min(max(ends), most) + 1)
        for ends, (least, most) in zip(zip(name.first, name.last, strict=True), ground, strict=True)
    ]


def _holds_any(spans: Sequence[range], modules: Collection[Cell]) -> bool:
    if prod(map(len, spans)) < len(modules):
        return any(cell in modules for cell in product(*spans))
    return any(all(value in span for value, span in zip(cell, spans, strict=True)) for cell in modules)


def _frame(spans: Sequence[range], seen: Projection, size: float) -> Path:
    """The outline of the box, counterclockwise."""
    ends = ((span[0] - _MARGIN, span[-1] + _MARGIN) for span in spans)
    corners = [complex(*seen(corner)) for corner in product(*ends)]
    # Each half of a convex hull, by Andrew's monotone chain.
    ordered, hull = sorted(corners, key=lambda z: (z.real, z.imag)), []
    for half in ordered, ordered[::-1]:
        chain: list[complex] = []
        for corner in half:
            while len(chain) > 1 and ((chain[-1] - chain[-2]).conjugate() * (corner - chain[-1])).imag <= 0:
                chain.pop()
            chain.append(corner)
        hull += chain[:-1]
    return Path(tuple((z.real, z.imag) for z in hull), True, None, palette.SLATE, size / 16)


def _rooms(frame: Path, wide: float, high: float) -> Iterator[Box]:
    """Places for a name that touch the frame from outside: above, below, beside, and then off centre."""
    corners = [complex(*point) for point in frame.points]
    top, *others, bottom = sorted(pairwise([*corners, corners[0]]), key=lambda ends: -sum(ends).imag)
    for share, (first, last) in product((0.5, 0.15, 0.85), (top, bottom, *others)):
        outwards = (last - first) / abs(last - first) * -1j
        reach = (abs(outwards.real) * wide + abs(outwards.imag) * high) / 2 + high / 5
        at = first + share * (last - first) + reach * outwards
        yield Box(at.real - wide / 2, at.imag - high / 2, at.real + wide / 2, at.imag + high / 2)


def _squares(area: Box, size: float) -> Iterator[Square]:
    side = size / 4
    left, bottom, right, top = (floor(value / side) for value in area)
    return product(range(left, right + 1), range(bottom, top + 1))
