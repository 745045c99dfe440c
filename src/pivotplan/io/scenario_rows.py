"""A scenario's rows of motion: what an anchor code means, and which rows a rule is written as.

The codes 1 to 6 are the sides +x, +y, +z, -x, -y, -z on which a cube rolls. Two such digits point to the
pivot of a dodecahedron or a catom. 0 is a slide, and -1, -2, -3 a slide that goes along x, y or z first.
"""

from functools import cache
from typing import NamedTuple

from pivotplan.world.lattice import Cell, minus
from pivotplan.world.rules import Rule, dot

SIDES: dict[int, Cell] = {
    1: (1, 0, 0),
    2: (0, 1, 0),
    3: (0, 0, 1),
    4: (-1, 0, 0),
    5: (0, -1, 0),
    6: (0, 0, -1),
}
OVER_A_TRIANGLE = 1000
"""Added to the code of a catom that rolls over a triangle, and not over a square."""
_TRIANGLE_SWEEP = 7
"""Of all pivots and rolls on the fcc lattice, that one alone needs just so many cells empty."""


class Row(NamedTuple):
    code: int
    offset: Cell


Way = tuple[Row, ...]
"""The rows of one move: two for a cube's monkey move, and else one."""


def axis_of(offset: Cell, side: Cell) -> Cell:
    """A cube that rolls so turns counterclockwise about this."""
    (x, y, z), (a, b, c) = offset, side
    return y * c - z * b, z * a - x * c, x * b - y * a


def is_pivot(row: Row) -> bool:
    """Whether a cube's quarter turn or half turn has this code and offset."""
    side = SIDES.get(row.code)
    return bool(side and sum(map(abs, axis_of(row.offset, side))) == 1 and dot(row.offset, side) in (0, 1))


@cache
def way_of(lattice: str, rule: Rule) -> Way:
    from pivotplan.world.motion import Pose, Slide, motion

    legs, to = motion(lattice, rule).legs, (*rule.to, 0)[:3]
    if isinstance(first := legs[0], Slide):
        round_a_corner = lattice != "fcc" and len(legs) == sum(map(bool, to)) == 2
        return (Row(-1 - [abs(round(n)) for n in first.by].index(1) if round_a_corner else 0, to),)
    if lattice == "fcc":
        # A monkey move is one row, round the empty cell between its two supports.
        pivot = [sum(axis) // len(rule.full) for axis in zip(*rule.full, strict=True)]
        ones, other = (axis + (1 if n > 0 else 4) for axis, n in enumerate(pivot) if n)
        return (Row(10 * ones + other + OVER_A_TRIANGLE * (len(rule.empty) == _TRIANGLE_SWEEP), to),)
    rows, pose = [], Pose()
    for leg in legs:
        assert not isinstance(leg, Slide)
        before, pose = pose, pose.after(leg)
        offset = minus(tuple(map(round, pose.centre)), tuple(map(round, before.centre)))
        turning = (
            code for code, side in SIDES.items() if axis_of(offset, side) == tuple(map(round, leg.axis))
        )
        rows.append(next(row for code in turning if is_pivot(row := Row(code, offset))))
    return tuple(rows)
