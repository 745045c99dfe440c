"""The move tables: the only place where the rules of the built-in models are written down."""

from collections.abc import Sequence
from typing import NamedTuple

from pivotplan.world.lattice import Cell

Pivot = tuple[Sequence[Cell], int]
"""The cells that meet at a pivot, and the degrees turned about it."""


class Row(NamedTuple):
    """One move of a module at the origin. It stands for its images under the lattice's symmetries."""

    kind: str
    """The weakest model that has this move."""
    to: Cell
    full: list[Cell]
    empty: list[Cell]
    """Besides the landing."""
    pivots: tuple[Pivot, ...] = ()
    """Of a planar move, which is given clockwise."""


_HEX_FOOT, _HEX_NEXT = [(0, 0), (0, -1), (1, -1)], [(1, 0), (1, -1), (2, -1)]
_FOOT, _AHEAD, _ABOVE = [(0, 0), (1, -1)], [(1, 0), (2, -1)], [(1, 0), (2, 1)]

_HEXAGONS = [
    Row("restricted", (1, -1), [(0, -1)], [(1, 0), (0, 1), (2, -1)], ((_HEX_FOOT, 120),)),
    Row("monkey", (1, 0), [(0, -1), (2, -1)], [(1, -1), (0, 1)], ((_HEX_FOOT, 60), (_HEX_NEXT, 60))),
]
_SQUARES = [
    Row("restricted", (1, 0), [(0, -1), (1, -1)], [(0, 1), (1, 1)], ((_FOOT, 90),)),
    Row("restricted", (1, -1), [(0, -1)], [(0, 1), (1, 1), (1, 0), (2, 0), (2, -1)], ((_FOOT, 180),)),
    Row("leapfrog", (1, 0), [(0, -1), (2, 0)], [(0, 1), (1, 1)], ((_FOOT, 90),)),
    Row("leapfrog", (1, 0), [(-1, 0), (1, -1)], [(0, 1), (1, 1)], ((_FOOT, 90),)),
    Row(
        "monkey",
        (2, 0),
        [(0, -1), (2, -1)],
        [(0, 1), (1, 1), (2, 1), (1, 0), (1, -1)],
        ((_FOOT, 90), (_AHEAD, 90)),
    ),
    Row("monkey", (1, 1), [(0, -1), (2, 1)], [(0, 1), (1, 0), (2, 0), (1, -1)], ((_FOOT, 90), (_ABOVE, 90))),
    Row("sliding", (1, 0), [(0, -1), (1, -1)], []),
    Row("sliding", (1, -1), [(0, -1)], [(1, 0)]),
]
# fmt: off
_FCC = [
    Row("restricted", (1, 1, 0), [(0, 1, 1)],
        [(1, 0, 1), (2, 0, 0), (1, -1, 0), (1, 0, -1), (0, 1, -1), (2, 1, -1), (1, 2, -1), (0, -1, -1),
         (-1, 0, -1)]),
    Row("monkey", (1, -1, 0), [(0, 1, 1), (2, -1, 1)],
        [(1, 0, 1), (0, -1, 1), (1, 1, 0), (2, 0, 0), (-1, -1, 0), (0, -2, 0), (1, 0, -1), (0, -1, -1)]),
    Row("catom", (0, -1, -1), [(1, 0, -1)],
        [(0, -1, 1), (-1, 0, 1), (1, -1, 0), (-1, -1, 0), (0, -2, 0), (-1, -2, -1)]),
    Row("catom", (1, -1, 0), [(1, 0, 1)],
        [(1, 1, 0), (2, 0, 0), (1, 0, -1), (0, 1, -1), (-1, 0, -1), (0, -1, -1), (2, -1, -1), (1, -2, -1)]),
    Row("catom", (2, 0, 0), [(1, 0, 1)],
        [(1, 1, 0), (1, -1, 0), (1, 0, -1), (0, 1, -1), (0, -1, -1), (-1, 0, -1), (2, 1, -1), (2, -1, -1),
         (3, 0, -1)]),
]
# fmt: on

ROWS = {"hex": _HEXAGONS, "square": _SQUARES, "cube": _SQUARES, "fcc": _FCC}
"""Cubes make the squares' moves, in each of the three planes."""

_FOR_SQUARES = {
    "restricted": ("restricted",),
    "leapfrog": ("restricted", "leapfrog"),
    "monkey": ("restricted", "leapfrog", "monkey"),
    "sliding": ("sliding",),
}
_FOR_HEXAGONS = {"restricted": ("restricted",), "monkey": ("restricted", "monkey")}
KINDS = {
    "hex": _FOR_HEXAGONS,
    "square": _FOR_SQUARES,
    "cube": _FOR_SQUARES,
    "fcc": _FOR_HEXAGONS | {"catom": ("catom",)},
}
"""For each lattice, its models with their kinds of move."""
MODEL_NAMES = list(dict.fromkeys(name for models in KINDS.values() for name in models))
