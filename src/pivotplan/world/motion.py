"""How a module gets from its start to its landing: the motion of any rule, as data.

A motion is a series of legs, each a turn about an edge or a straight slide. Points are those of
`solids.centre`, measured from the centre of the mover's start.

Cubes pivot as squares do, in one of their three planes. Rhombic dodecahedra pivot as hexagons do, in one of
the four planes in which each has six neighbours. A catom rolls over two edges of the module that holds it.
A user's rule moves as the built-in rule with the same cells does. Any other rule slides.
"""

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import pairwise, permutations
from math import acos, cos, degrees, dist, hypot, radians, sin
from typing import NamedTuple

from pivotplan.world.lattice import LATTICES, Cell, minus, plus
from pivotplan.world.plan import Move
from pivotplan.world.rules import Conditions, Model, Rule, RuleSet, rules
from pivotplan.world.solids import (
    ORIGIN,
    TOUCHING,
    Face,
    Solid,
    Vector,
    along,
    catom,
    cell_solid,
    centre,
    cross,
    inner,
    mean,
    unit,
)


class Pivot(NamedTuple):
    """A turn about an edge that the mover shares with a module that stays."""

    point: Vector
    """The middle of the edge."""
    axis: Vector
    """Of length 1. The turn is counterclockwise, seen from its tip."""
    degrees: float
    length: float
    """That of the edge."""

    @property
    def edge(self) -> tuple[Vector, Vector]:
        return along(self.point, self.axis, -self.length / 2), along(self.point, self.axis, self.length / 2)


class Slide(NamedTuple):
    by: Vector


Leg = Pivot | Slide


class Pose(NamedTuple):
    """Where a module is, and how it has turned since its move began."""

    centre: Vector = ORIGIN
    axes: tuple[Vector, ...] = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    """Where its own x, y and z point: the columns of its rotation matrix."""
    pivot: Pivot | None = None
    """The turn that it is making."""

    def turn(self, vector: Vector) -> Vector:
        x, y, z = (inner(row, vector) for row in zip(*self.axes, strict=True))
        return x, y, z

    def carry(self, point: Vector) -> Vector:
        """Where that point of the solid is."""
        return along(self.centre, self.turn(point))

    def after(self, leg: Leg, share: float = 1) -> "Pose":
        if isinstance(leg, Slide):
            return Pose(along(self.centre, leg.by, share), self.axes)
        angle = radians(share * leg.degrees)
        arm = _rotated(along(self.centre, leg.point, -1), leg.axis, angle)
        return Pose(along(leg.point, arm), tuple(_rotated(axis, leg.axis, angle) for axis in self.axes), leg)


class Motion(NamedTuple):
    legs: tuple[Leg, ...]

    @property
    def shares(self) -> list[float]:
        """The part of the move's time that each leg takes, at an even speed."""
        sizes = [leg.degrees if isinstance(leg, Pivot) else hypot(*leg.by) for leg in self.legs]
        return [size / sum(sizes) for size in sizes]

    def pose(self, time: float) -> Pose:
        """The pose at a time from 0 to 1.

        >>> round_the_corner = motion("square", rules("square", "sliding")[8])
        >>> round_the_corner.pose(0.5).centre, round_the_corner.pose(1).centre
        ((1.0, 0.0, 0.0), (1.0, -1.0, 0.0))
        """
        pose = Pose()
        for leg, share in zip(self.legs, self.shares, strict=True):
            pose = pose.after(leg, min(time / share, 1))
            time -= share
            if time <= 0:
                break
        return pose


def _rotated(vector: Vector, axis: Vector, angle: float) -> Vector:
    """By Rodrigues' formula."""
    fixed = along(ORIGIN, axis, inner(axis, vector) * (1 - cos(angle)))
    return along(along(fixed, vector, cos(angle)), cross(axis, vector), sin(angle))


def solid_of(model: RuleSet) -> Solid:
    """The modules that make these moves: catoms if one of the moves is a catom's."""
    kinds = (known.kind for rule in model if (known := _built_in_like(model.lattice, rule)))
    return catom() if model.lattice == "fcc" and "catom" in kinds else cell_solid(model.lattice)


def motion(lattice: str, rule: Rule) -> Motion:
    """The motion of any rule on the lattice."""
    known = _built_in_like(lattice, rule)
    return _built_in_motion(lattice, known) if known else _slides(lattice, rule.to, rule.empty)


def motion_of(move: Move, model: RuleSet, full: Collection[Cell]) -> Motion:
    """The motion of a plan's move among the `full` cells. If no rule has its landing, it goes straight.

    A move of the paper's models names no rule, so the one that fits best is taken.
    """

    def misfit(rule: Rule) -> int:
        absent = sum(plus(move.cell, offset) not in full for offset in rule.full)
        return absent + sum(plus(move.cell, offset) in full for offset in rule.empty)

    if isinstance(move.turn, int):
        named = list(model.all[move.turn : move.turn + 1])
    else:
        named = [rule for rule in rules(model.lattice, Model.MONKEY) if rule.turn == move.turn]
    to = minus(move.to, move.cell)
    if landing := [rule for rule in named if rule.to == to]:
        return motion(model.lattice, min(landing, key=misfit))
    return _slides(model.lattice, to, ())


@cache
def _turning_rules(lattice: str) -> dict[Conditions, Rule]:
    names = ["monkey", "catom"] if lattice == "fcc" else ["monkey"]
    return {rule.conditions: rule for name in names for rule in rules(lattice, name)}


def _built_in_like(lattice: str, rule: Rule) -> Rule | None:
    """The built-in pivot or roll that has the rule's cells, whatever colours the rule asks for."""
    return _turning_rules(lattice).get(rule._replace(colours=()).conditions)


@cache
def _built_in_motion(lattice: str, rule: Rule) -> Motion:
    if rule.kind == "catom":
        return _roll(rule)
    flat, x_axis, y_axis = (rule, (1, 0, 0), (0, 1, 0)) if rule.arcs else next(_sections(lattice, rule))
    axis = unit(cross(x_axis, y_axis) if flat.turn == "ccw" else cross(y_axis, x_axis))
    pose, legs = Pose(), []
    for (x, y), angle in flat.arcs:
        vertex = along(along(ORIGIN, x_axis, x), y_axis, y)
        corners = map(pose.carry, cell_solid(lattice).vertices)
        ends = [end for end in corners if hypot(*cross(along(end, vertex, -1), axis)) < TOUCHING]
        legs.append(Pivot(mean(ends), axis, angle, dist(*ends)))
        pose = pose.after(legs[-1])
    return Motion(tuple(legs))


def _sections(lattice: str, rule: Rule) -> Iterator[tuple[Rule, Vector, Vector]]:
    """The planar pivots that a pivot in space shows in some plane, each with that plane's x and y axes."""
    plane = LATTICES["square" if lattice == "cube" else "hex"]
    ring = LATTICES[lattice].ring
    wide, slant = plane.x_axis

    def placed(cells: Sequence[Cell], first: Cell, second: Cell) -> set[Cell]:
        return {tuple(q * a + r * b for a, b in zip(first, second, strict=True)) for q, r in cells}

    for first, second in permutations(ring, 2):
        # They stand for the cells (1, 0) and (0, 1), so they must meet at the same angle.
        if inner(first, second) != slant * inner(first, first):
            continue
        for flat in rules(plane.name, Model.MONKEY):
            if (
                placed([flat.to], first, second) == {rule.to}
                and placed(flat.full, first, second) == set(rule.full)
                and placed(flat.empty, first, second) <= set(rule.empty)
            ):
                yield flat, along(ORIGIN, along(first, second, -slant), 1 / wide), along(ORIGIN, second)


def _roll(rule: Rule) -> Motion:
    """From one connector of the support to another, over the face on whose side the empty cells lie.

    The mover is always the support's mirror image in the face that they share. So at each edge it turns
    by twice the angle between the normals of the two faces.
    """
    (support,), faces = rule.full, catom().faces
    leaves = next(face for face in faces if face.neighbour == minus((0, 0, 0), support))
    reaches = next(face for face in faces if face.neighbour == minus(rule.to, support))
    room = along(mean(rule.empty), support, -1)

    def shared(a: Face, b: Face) -> list[Vector]:
        return [corner for corner in a.corners if corner in b.corners]

    def over(a: Face, b: Face) -> Pivot:
        ends = shared(a, b)
        angle = 2 * degrees(acos(inner(a.normal, b.normal)))
        return Pivot(along(support, mean(ends)), unit(cross(a.normal, b.normal)), angle, dist(*ends))

    between = (face for face in faces if len(shared(face, leaves)) == len(shared(face, reaches)) == 2)
    crossed = max(between, key=lambda face: inner(face.normal, room))
    return Motion((over(leaves, crossed), over(crossed, reaches)))


def _slides(lattice: str, to: Cell, empty: Collection[Cell]) -> Motion:
    """By the fewest steps between neighbours that stay in the empty cells; if there is no way, straight."""
    start = minus(to, to)
    ways, queue = {start: [start]}, deque([start])
    while queue:
        cell = queue.popleft()
        for near in LATTICES[lattice].neighbours(cell):
            if near not in ways and near in empty:
                ways[near] = [*ways[cell], near]
                queue.append(near)
    way = ways.get(to, [start, to])
    return Motion(tuple(Slide(centre(lattice, minus(b, a))) for a, b in pairwise(way)))
