"""Solids as they are seen from afar, with z up."""

from collections.abc import Collection, Iterable
from math import cos, hypot, radians, sin
from typing import NamedTuple

from pivotplan.pictures.palette import ORANGE, shaded
from pivotplan.pictures.scene import RIM, Path
from pivotplan.world.lattice import Cell, Point, plus
from pivotplan.world.motion import Pose
from pivotplan.world.solids import TOUCHING, Solid, Vector, along, cross, inner, mean, unit

YAW, PITCH = -56, 20
"""Degrees from the x axis, and above the ground. From here no near cells line up and hide each other."""
LIGHT = unit((-0.5, 0.65, 0.55))
"""To the right, up, and towards the viewer."""
SHADOW = 0.65
"""The share of its colour that a face loses when it looks straight away from the light."""


class Facet(NamedTuple):
    """A face that looks towards the viewer, about the solid's centre in the picture."""

    points: tuple[Point, ...]
    middle: Vector
    shade: float
    neighbour: Cell | None


class View:
    """A parallel projection of one kind of solid."""

    def __init__(self, solid: Solid, rotation: float) -> None:
        yaw, pitch = radians(YAW - rotation), radians(PITCH)
        self.solid = solid
        self.toward = cos(yaw) * cos(pitch), sin(yaw) * cos(pitch), sin(pitch)
        self.right = -sin(yaw), cos(yaw), 0.0
        self.up = cross(self.toward, self.right)
        self.at_rest = self.facets(Pose())

    def seen(self, point: Vector | Cell) -> Point:
        return inner(point, self.right), inner(point, self.up)

    def depth(self, point: Vector | Cell) -> float:
        """Greater for what is nearer."""
        return inner(point, self.toward)

    def facets(self, pose: Pose) -> list[Facet]:
        found = []
        for face in self.solid.faces:
            normal = pose.turn(face.normal)
            if self.depth(normal) > TOUCHING:
                lit = inner((*self.seen(normal), self.depth(normal)), LIGHT)
                points = tuple(self.seen(pose.turn(corner)) for corner in face.corners)
                found.append(Facet(points, mean(face.corners), SHADOW * (1 - lit) / 2, face.neighbour))
        return found

    def exposed(self, cell: Cell, others: Collection[Cell]) -> list[Facet]:
        """The facets of a solid at rest that none of the others lies against."""
        return [f for f in self.at_rest if f.neighbour is None or plus(cell, f.neighbour) not in others]

    def outline(
        self, facet: Facet, centre: Vector | Cell, size: float = 1, inset: float = 1
    ) -> tuple[Point, ...]:
        """The facet of a solid of that size, shrunk about its own middle by `inset`."""
        (x, y), (u, v) = self.seen(centre), self.seen(facet.middle)
        x, y = x + size * (1 - inset) * u, y + size * (1 - inset) * v
        return tuple((x + size * inset * dx, y + size * inset * dy) for dx, dy in facet.points)

    def body(self, facets: Iterable[Facet], centre: Vector | Cell, fill: str, size: float = 1) -> list[Path]:
        edge = shaded(fill, 0.55)
        return [Path(self.outline(f, centre, size), True, shaded(fill, f.shade), edge, 0.025) for f in facets]

    def rim(self, facets: Iterable[Facet], centre: Vector | Cell) -> list[Path]:
        """What marks a mover that has a colour of its own."""
        return [Path(self.outline(f, centre, inset=1 - RIM), True, None, ORANGE, RIM) for f in facets]

    def is_before(self, cell: Cell, mover: Pose) -> bool:
        """Whether a solid at rest is nearer than a mover that it may overlap in the picture.

        Of the planes along their faces, the one that parts them best decides.
        """
        offset = along(cell, mover.centre, -1)
        if hypot(*offset) > 2 * self.solid.radius:  # their spheres are apart
            return self.depth(offset) > 0
        normals = [face.normal for face in self.solid.faces]
        normals += [mover.turn(normal) for normal in normals]
        vertices = self.solid.vertices
        turned = list(map(mover.turn, vertices))

        def gap(normal: Vector) -> float:
            reach = max(inner(v, normal) for v in vertices) + max(inner(v, normal) for v in turned)
            return inner(offset, normal) - reach

        return self.depth(max(normals, key=gap)) > 0
