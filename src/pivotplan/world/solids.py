"""The modules as solids, in the coordinates of their cells. Those of the plane are prisms about z = 0."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import permutations, product
from math import atan2, hypot, sqrt
from typing import NamedTuple

from pivotplan.world.lattice import CUBE, FCC, LATTICES, Cell

Vector = tuple[float, float, float]
ORIGIN: Vector = (0.0, 0.0, 0.0)
TOUCHING = 1e-9
"""Lengths that differ by less differ only by rounding."""


class Face(NamedTuple):
    normal: Vector
    """Outwards, of length 1."""
    corners: tuple[Vector, ...]
    """Counterclockwise, seen from outside."""
    neighbour: Cell | None
    """The offset to the module that would lie flat against this face."""


class Solid(NamedTuple):
    """A convex module, centred on the origin."""

    name: str
    vertices: tuple[Vector, ...]
    faces: tuple[Face, ...]

    @property
    def radius(self) -> float:
        return max(hypot(*vertex) for vertex in self.vertices)


def along(point: Sequence[float], step: Sequence[float], times: float = 1) -> Vector:
    return point[0] + times * step[0], point[1] + times * step[1], point[2] + times * step[2]


def inner(a: Sequence[float], b: Sequence[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Sequence[float], b: Sequence[float]) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def unit(vector: Sequence[float]) -> Vector:
    return along(ORIGIN, vector, 1 / hypot(*vector))


def mean(points: Sequence[Sequence[float]]) -> Vector:
    x, y, z = (sum(values) / len(points) for values in zip(*points, strict=True))
    return x, y, z


def centre(lattice: str, cell: Cell) -> Vector:
    """Where a cell of any lattice lies in space."""
    if len(cell) == 3:
        return along(ORIGIN, cell)
    return (*LATTICES[lattice].centre(cell), 0.0)


def _images(point: Vector) -> list[Vector]:
    """The point under every permutation of the axes and change of their signs."""
    signed = product(*({value, -value} for value in point))
    return sorted({(x, y, z) for values in signed for x, y, z in permutations(values)})


def _hull(name: str, lattice: str, vertices: Sequence[Vector], others: Iterable[Vector] = ()) -> Solid:
    """The solid that has a face towards each neighbour, and one in each of the other directions."""

    def face(direction: Vector, neighbour: Cell | None) -> Face:
        normal = unit(direction)
        height = max(inner(vertex, normal) for vertex in vertices)
        corners = [vertex for vertex in vertices if inner(vertex, normal) > height - TOUCHING]
        across = along(corners[0], normal, -height)
        up = cross(normal, across)
        corners.sort(key=lambda corner: atan2(inner(corner, up), inner(corner, across)))
        return Face(normal, tuple(corners), neighbour)

    faces = [face(centre(lattice, step), step) for step in LATTICES[lattice].ring]
    faces += (face(direction, None) for direction in others)
    return Solid(name, tuple(vertices), tuple(faces))


@cache
def cell_solid(lattice: str) -> Solid:
    """The solid that fills a cell."""
    if lattice == CUBE.name:
        return _hull("cube", lattice, _images((0.5, 0.5, 0.5)))
    if lattice == FCC.name:
        return _hull("rhombic dodecahedron", lattice, _images((0.5, 0.5, 0.5)) + _images((1, 0, 0)))
    vertices = [(x, y, z) for x, y in LATTICES[lattice].polygon((0, 0)) for z in (-0.5, 0.5)]
    return _hull("hexagon" if lattice == "hex" else "square", lattice, vertices, [(0, 0, 1), (0, 0, -1)])


@cache
def catom() -> Solid:
    """A 3D Catom, as the rhombicuboctahedron from which its rounded shell is derived.

    Twelve squares are its connectors. It rolls from one to another over the other six squares and the
    eight triangles.
    """
    far = sqrt(0.5)
    near = 1 - far  # which puts a connector half way to the neighbour at (1, 1, 0)
    return _hull("catom", FCC.name, _images((far, near, near)), _images((1, 0, 0)) + _images((1, 1, 1)))
