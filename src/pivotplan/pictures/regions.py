"""A shape's labels in a figure: a frame round each labelled box, and its name where that hides least."""

from cmath import rect
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise, product
from math import floor, prod, radians

from pivotplan.pictures import palette
from pivotplan.pictures.scene import Box, Panel, Path, Text, box, text_width
from pivotplan.pictures.space import view_of
from pivotplan.pictures.text import brief
from pivotplan.world.lattice import PLANAR, Cell, Point
from pivotplan.world.shape import Label
from pivotplan.world.solids import inner

_MARGIN = 0.75  # cells from the outermost centres to the frame
_A_NAME = 20  # to cover another name is so many times worse than to cover modules

Projection = Callable[[Sequence[float]], Point]


def regions(panel: Panel, size: float) -> Iterator[Path | Text]:
    """The frames, and the names in letters of that size. A label with no module in view is left out."""
    if not panel.regions:
        return
    seen, modules = _projection(panel), panel.shown(panel.modules)
    ground = [(min(values), max(values)) for values in zip(*modules, strict=True)]
    frames = [
        (brief(label.text), _frame(spans, seen, size))
        for label in panel.regions
        if modules and _holds_any(spans := _spans(label, ground), modules)
    ]
    yield from (frame for _, frame in frames)
    # The picture in squares of a quarter of a letter, and how bad it is to cover each.
    costs: dict[tuple[int, int], int] = {}
    for x, y in map(seen, modules):
        costs |= dict.fromkeys(_squares(Box(x - 0.4, y - 0.4, x + 0.4, y + 0.4), size), 1)
    for words, frame in sorted(frames, key=lambda pair: box([pair[1]]).area):
        rooms = _rooms(frame, size * text_width(words), size * 1.1)
        cost, _, room = min(
            (sum(costs.get(square, 0) for square in _squares(room, size)), rank, room)
            for rank, room in enumerate(rooms)
        )
        costs |= dict.fromkeys(_squares(room, size), _A_NAME)
        if not cost:  # a name may blank out frames, but never a module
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


def _spans(label: Label, ground: Sequence[tuple[int, int]]) -> list[range]:
    """The label's values of each coordinate, as far as the modules reach."""
    return [
        range(max(min(ends), least), min(max(ends), most) + 1)
        for ends, (least, most) in zip(zip(label.first, label.last, strict=True), ground, strict=True)
    ]


def _holds_any(spans: Sequence[range], modules: Collection[Cell]) -> bool:
    if prod(map(len, spans)) < len(modules):
        return any(cell in modules for cell in product(*spans))
    return any(all(value in span for value, span in zip(cell, spans, strict=True)) for cell in modules)


def _frame(spans: Sequence[range], seen: Projection, size: float) -> Path:
    """Counterclockwise. In the plane it follows the lattice; in space it is a rectangle round the box."""
    ends = ((span[0] - _MARGIN, span[-1] + _MARGIN) for span in spans)
    corners = tuple(map(seen, product(*ends)))
    if len(spans) == 2:
        corners = corners[0], corners[2], corners[3], corners[1]
    else:
        corners = box([Path(corners, False, None, None)]).corners
    return Path(corners, True, None, palette.SLATE, size / 16)


def _rooms(frame: Path, wide: float, high: float) -> Iterator[Box]:
    """Places for a name that touch the frame from outside: at the middles of its sides, the highest first."""
    corners = [complex(*point) for point in frame.points]
    sides = sorted(pairwise([*corners, corners[0]]), key=lambda ends: -sum(ends).imag)
    for share, (first, last) in product((0.5, 0.15, 0.85), sides):
        outwards = (last - first) / abs(last - first) * -1j
        reach = (abs(outwards.real) * wide + abs(outwards.imag) * high) / 2 + high / 6
        at = first + share * (last - first) + reach * outwards
        yield Box(at.real - wide / 2, at.imag - high / 2, at.real + wide / 2, at.imag + high / 2)


def _squares(area: Box, size: float) -> Iterator[tuple[int, int]]:
    side = size / 4
    left, bottom, right, top = (floor(value / side) for value in area)
    return product(range(left, right + 1), range(bottom, top + 1))
