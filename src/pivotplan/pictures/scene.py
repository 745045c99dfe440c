"""What a still picture shows, apart from any file format.

A `Panel` speaks of cells and moves, on any lattice. `layout.compose` sets panels side by side and reduces
them to a `Scene` of paths and texts, which is all that a back end must draw.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from math import cos, radians, sin
from typing import NamedTuple
from unicodedata import east_asian_width

from pivotplan.pictures import palette
from pivotplan.pictures.crop import Crop
from pivotplan.pictures.palette import INK
from pivotplan.world.lattice import Cell, Point
from pivotplan.world.patterns import Pattern
from pivotplan.world.plan import Move
from pivotplan.world.rules import Model, RuleSet, rules
from pivotplan.world.shape import Label


class Role(StrEnum):
    """Why a cell is in the picture."""

    PLAIN = "plain"
    OTHER = "other"
    """A module of another part than the plain ones."""
    MOVER = "mover"
    VACATED = "vacated"
    CUT = "cut"
    MOVABLE = "movable"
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
    tints: Mapping[Cell, str] = field(default_factory=dict)
    """An overlay's paints, in place of any other."""
    regions: Sequence[Label] = ()
    """Boxes of cells that are framed and named."""
    crop: Crop | None = None
    weight: float = 1
    """How many times bolder than usual arrows and outlines are, so that a large figure does not lose them."""

    @property
    def rules(self) -> RuleSet:
        return self.model or rules(self.lattice, Model.MONKEY)

    @property
    def modules(self) -> set[Cell]:
        return {cell for cell, role in self.cells.items() if role not in HOLLOW}

    def shows(self, cell: Cell) -> bool:
        return self.crop is None or cell in self.crop

    def shown(self, cells: Collection[Cell]) -> Collection[Cell]:
        """Those of the cells that are within the crop."""
        return cells if self.crop is None else set(filter(self.shows, cells))

    def is_rimmed(self, cell: Cell) -> bool:
        """A mover keeps a colour of its own, and is then told by an orange rim."""
        return self.cells.get(cell) == Role.MOVER and cell in self.colours and cell not in self.tints

    def fill(self, cell: Cell, paints: Mapping[str, str]) -> str:
        if cell in self.tints:
            return self.tints[cell]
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
    dash: float = 1 / 12
    """The length of a dash, and of a gap."""


class Text(NamedTuple):
    """One line, centred on a point, or else running to the right from it."""

    at: Point
    text: str
    size: float
    colour: str = INK
    centred: bool = True

    @property
    def baseline(self) -> float:
        return self.at[1] - 0.34 * self.size

    @property
    def points(self) -> tuple[Point, ...]:
        """The corners of the room that it takes."""
        (x, y), wide = self.at, self.size * text_width(self.text)
        left = x - wide / 2 if self.centred else x
        return Box(left, y - self.size / 2, left + wide, y + self.size / 2).corners


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[Point, ...]:
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def meets(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.bottom < other.top and other.bottom < self.top

    def holds(self, other: "Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.bottom <= other.bottom and other.top <= self.top


class Scene(NamedTuple):
    """Items in painting order, from (0, 0) to (width, height), y up. Neighbouring cells are 1 apart."""

    width: float
    height: float
    items: tuple[Path | Text, ...]
    description: str
    background: str | None = palette.PAPER

    def painted(self) -> tuple[Path | Text, ...]:
        """The items, over the background if there is one."""
        sheet = Path(Box(0, 0, self.width, self.height).corners, True, self.background, None)
        return (sheet, *self.items) if self.background else self.items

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
    Role.MOVABLE: palette.SKY,
    Role.FIXED: palette.SLATE,
    Role.BLOCKED: palette.MIST,
    Role.EMPTY: palette.PAPER,
}
HOLLOW = Role.VACATED, Role.BLOCKED, Role.EMPTY
RIM = 0.1  # the width of a coloured mover's rim
LETTER = 0.58  # a generous mean width of a letter, in font sizes


def text_width(line: str) -> float:
    """In font sizes, and rather too much than too little."""
    return sum(map(_letter_width, line))


def _letter_width(char: str) -> float:
    if char in " !'(),-./:;Ifijlrt":
        return 0.33
    if char in "%@MWmw" or east_asian_width(char) in "WF":
        return 1
    return 0.75 if char.isupper() else LETTER


def box(items: Sequence[Path | Text]) -> Box:
    points = [point for item in items for point in item.points]
    xs, ys = zip(*points or [(0, 0)], strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def placed(item: Path | Text, degrees: float, shift: Point) -> Path | Text:
    c, s = cos(radians(degrees)), sin(radians(degrees))
    points = item.points if isinstance(item, Path) else [item.at]
    moved = tuple((x * c - y * s + shift[0], x * s + y * c + shift[1]) for x, y in points)
    return item._replace(points=moved) if isinstance(item, Path) else item._replace(at=moved[0])


def dot(centre: Point, radius: float) -> tuple[Point, ...]:
    angles = map(radians, range(0, 360, 20))
    return tuple((centre[0] + radius * cos(angle), centre[1] + radius * sin(angle)) for angle in angles)
