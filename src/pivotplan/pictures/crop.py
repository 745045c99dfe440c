"""The range of cells to which a figure is cut down."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from numbers import Integral
from typing import Any, NamedTuple

from pivotplan.errors import InputError
from pivotplan.pictures.naming import named
from pivotplan.world.lattice import Cell

_AXES = {"x": 0, "y": 1, "z": 2, "q": 0, "r": 1}


class Span(NamedTuple):
    """The values of one coordinate, with both ends."""

    axis: int
    least: float
    most: float


@dataclass(frozen=True)
class Crop:
    """The cells that lie within every span.

    >>> crop = crop_of({"x": (0, 2), "z": (None, 1)})
    >>> (2, 9, -9) in crop, (3, 0, 0) in crop
    (True, False)
    """

    spans: tuple[Span, ...]

    def __contains__(self, cell: Cell) -> bool:
        return all(least <= cell[axis] <= most for axis, least, most in self.spans)


def crop_of(ranges: Any) -> Crop:
    """The crop that a user gives as ranges by the names of coordinates. None leaves an end open."""
    if not isinstance(ranges, Mapping):
        raise InputError(f"{named('crop')} is {ranges!r:.60}; it must be like {{'x': (-3, 4), 'y': (0, 5)}}")
    return Crop(tuple(_span(name, ends) for name, ends in ranges.items()))


def _span(name: str, ends: Any) -> Span:
    if name not in _AXES:
        raise InputError(f"{named('crop')} names {name!r:.60}; the coordinates are x, y and z, or q and r")
    is_pair = isinstance(ends, tuple | list) and len(ends) == 2
    if not (is_pair and all(end is None or isinstance(end, Integral) for end in ends)):
        raise InputError(f"{named('crop')} has {ends!r:.60} for {name}; it must be two integers, or None")
    span = Span(_AXES[name], -inf if ends[0] is None else ends[0], inf if ends[1] is None else ends[1])
    if span.least > span.most:
        raise InputError(f"{named('crop')} has {name} from {ends[0]} to {ends[1]}; the lesser comes first")
    return span
