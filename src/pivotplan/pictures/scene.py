"""What a still picture shows, apart from any file format.

A `Panel` speaks of cells and moves, on any lattice. `layout.compose` sets panels side by side and reduces
them to a `Scene` of paths and texts, which is all that a back end must draw.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from math import cos, radians, sin
from typing import NamedTuple

from pivotplan.pictures import palette
from pivotplan.pictures.palette import INK
from pivotplan.world.lattice import Cell, Point
from pivotplan.world.patterns import Pattern
from pivotplan.world.plan import Move
from pivotplan.world.rules import Model, RuleSet, rules


class Role(StrEnum):
    """Why a cell is in the picture."""

    PLAIN = "plain"
    OTHER = "other"
    """A module of another part than the plain ones."""
    MOVER = "mover"
    VACATED = "vacated"
    CUT = "cut"
    FIXED = "fixed"
    BLOCKED = "blocked"
    EMPTY = "empty"


@dataclass(frozen=True)
class Panel:
    """One view of the lattice."""

    lattice: str
    cells: Mapping[Cell, Role]
    caption: str = ""
    outlines: Sequence[Collection[Cell]] = ()
    """Regions whose boundaries are drawn."""
    marks: Collection[Cell] = ()
    """Cells that get a dot."""
    labels: Mapping[Cell, str] = field(default_factory=dict)
    arrows: Sequence[Move] = ()
    """Each follows the mover's centre. Moves that carry on from each other share one arrow."""
    colours: Mapping[Cell, str] = field(default_factory=dict)
    """A user's colours, in place of those of the roles."""
    wanted: Mapping[Cell, str] = field(default_factory=dict)
    """The colours that a target asks for, drawn as dots."""
    rotation: float = 0
    patterns: Sequence[Pattern] = ()
    """Forbidden patterns, each drawn as a bar across the space between its two modules."""
    model: RuleSet | None = None
    """The moves of these modules, by default the lattice's pivots. They decide arrows, and the solid."""

    @property
    def rules(self) -> RuleSet:
        return self.model or rules(self.lattice, Model.MONKEY)

    @property
    def modules(self) -> set[Cell]:
        return {cell for cell, role in self.cells.items() if role not in HOLLOW}

    def fill(self, cell: Cell, paints: Mapping[str, str]) -> str:
        return paints[self.colours[cell]] if cell in self.colours else FILLS[self.cells.get(cell, Role.EMPTY)]


class Path(NamedTuple):
    """Straight segments through the points. Colours are '#rrggbb'."""

    points: tuple[Point, ...]
    closed: bool
    fill: str | None
    stroke: str | None
    width: float = 0.04
    dashed: bool = False
    note: str = ""
    """Text for a tooltip."""


class Text(NamedTuple):
    """One line, centred on a point."""

    at: Point
    text: str
    size: float
    colour: str = INK


class Scene(NamedTuple):
    """Items in painting order, from (0, 0) to (width, height), y up. Neighbouring cells are 1 apart."""

    width: float
    height: float
    items: tuple[Path | Text, ...]
    description: str
    background: str = palette.PAPER

    def unit(self, size: int | None, usual: float, largest: float) -> float:
        """The scale that makes the longer side `size`; with no size, the usual one if the scene then fits."""
        longer = max(self.width, self.height)
        return size / longer if size else min(usual, largest / longer)


FILLS = {
    Role.PLAIN: palette.SKY,
    Role.OTHER: palette.GREEN,
    Role.MOVER: palette.ORANGE,
    Role.VACATED: "#fcf0d4",
    Role.CUT: palette.PURPLE,
    Role.FIXED: palette.SLATE,
    Role.BLOCKED: palette.MIST,
    Role.EMPTY: palette.PAPER,
}
HOLLOW = Role.VACATED, Role.BLOCKED, Role.EMPTY
DASH = 1 / 12  # the length of a dash, and of a gap
LETTER = 0.58  # a generous mean width of a letter, in font sizes


def box(items: Sequence[Path | Text]) -> tuple[float, float, float, float]:
    points = [point for item in items for point in (item.points if isinstance(item, Path) else [item.at])]
    xs, ys = zip(*points or [(0, 0)], strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def placed(item: Path | Text, degrees: float, shift: Point) -> Path | Text:
    c, s = cos(radians(degrees)), sin(radians(degrees))
    points = item.points if isinstance(item, Path) else [item.at]
    moved = tuple((x * c - y * s + shift[0], x * s + y * c + shift[1]) for x, y in points)
    return item._replace(points=moved) if isinstance(item, Path) else item._replace(at=moved[0])


def dot(centre: Point, radius: float) -> tuple[Point, ...]:
    angles = map(radians, range(0, 360, 20))
    return tuple((centre[0] + radius * cos(angle), centre[1] + radius * sin(angle)) for angle in angles)
