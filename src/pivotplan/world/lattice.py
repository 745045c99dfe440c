"""The two lattices. Hexagons are flat-topped, in axial coordinates (q, r); y points up on both."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import cos, pi, sin, sqrt

from pivotplan import _core
from pivotplan.errors import InputError

Cell = tuple[int, int]
Point = tuple[float, float]


@dataclass(frozen=True)
class Lattice:
    """A tiling by regular polygons whose centres are one unit apart."""

    name: str
    ring: tuple[Cell, ...]
    """The offsets to a cell's neighbours, counterclockwise."""
    x_axis: Point
    """The centre of cell (1, 0). That of (0, 1) is (0, 1)."""

    @cached_property
    def halo(self) -> tuple[Cell, ...]:
        """The offsets to the cells that touch a cell, if only at a vertex, counterclockwise."""
        if self.name == "hex":
            return self.ring
        return tuple(near for x, y in self.ring for near in ((x, y), (x - y, x + y)))

    def neighbours(self, cell: Cell) -> list[Cell]:
        x, y = cell
        return [(x + dx, y + dy) for dx, dy in self.ring]

    def distance(self, a: Cell, b: Cell) -> int:
        """The fewest steps from `a` to `b` across edges."""
        dx, dy = b[0] - a[0], b[1] - a[1]
        return max(abs(dx), abs(dy), abs(dx + dy)) if self.name == "hex" else abs(dx) + abs(dy)

    def ball(self, centre: Cell, radius: int) -> list[Cell]:
        """The cells within `radius` steps of `centre`."""
        span = range(-radius, radius + 1)
        x, y = centre
        return [(x + dx, y + dy) for dx in span for dy in span if self.distance((0, 0), (dx, dy)) <= radius]

    def image(self, cell: Cell, turns: int, mirrored: bool = False) -> Cell:
        """`cell` reflected in the line x = y if `mirrored`, then turned by `turns` sides counterclockwise."""
        x, y = cell[::-1] if mirrored else cell
        (ax, ay), (bx, by) = (self.ring[(turns + i) % len(self.ring)] for i in (0, 1))
        return x * ax + y * bx, x * ay + y * by

    def centre(self, cell: Cell) -> Point:
        return cell[0] * self.x_axis[0], cell[0] * self.x_axis[1] + cell[1]

    def polygon(self, cell: Cell) -> list[Point]:
        """The cell's vertices, counterclockwise; the side from vertex i to i + 1 faces neighbour i."""
        half = pi / len(self.ring)
        first = -half if self.name == "square" else 0
        x, y = self.centre(cell)
        radius = 0.5 / cos(half)
        angles = (first + 2 * half * i for i in range(len(self.ring)))
        return [(x + radius * cos(angle), y + radius * sin(angle)) for angle in angles]

    def grid(self, cells: Iterable[Cell]) -> _core.Grid:
        """The cells as a mutable set that answers questions about their contact graph."""
        return _core.Grid(self.ring, list(cells))


HEX = Lattice("hex", ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)), (sqrt(3) / 2, 0.5))
SQUARE = Lattice("square", ((1, 0), (0, 1), (-1, 0), (0, -1)), (1.0, 0.0))
LATTICES = {lattice.name: lattice for lattice in (HEX, SQUARE)}


def lattice_named(name: str) -> Lattice:
    if not isinstance(name, str) or name not in LATTICES:
        raise InputError(f"the lattice is {name!r}; it must be 'hex' or 'square'")
    return LATTICES[name]


def name_cell(cell: Cell) -> str:
    return f"({cell[0]},{cell[1]})"


def name_cells(cells: Iterable[Cell], most: int = 5) -> str:
    """The first few cells, for a message.

    >>> name_cells([(0, 2), (0, 1), (0, 0)], most=2)
    '(0,0) (0,1) and 1 more'
    """
    ordered = sorted(cells)
    more = f" and {len(ordered) - most} more" if len(ordered) > most else ""
    return " ".join(map(name_cell, ordered[:most])) + more
