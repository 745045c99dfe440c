"""The four lattices. Hexagons are flat-topped, in axial coordinates (q, r); in the plane, y points up."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import permutations, product
from math import cos, pi, sin, sqrt
from operator import add, sub

from pivotplan import _core
from pivotplan.errors import InputError

Cell = tuple[int, ...]
Point = tuple[float, float]


@dataclass(frozen=True)
class Lattice:
    """A tiling of the plane or of space. `halo`, `image`, `centre` and `polygon` are for the plane."""

    name: str
    modules: str
    """What its modules are called."""
    ring: tuple[Cell, ...]
    """The offsets to a cell's neighbours; in the plane, counterclockwise."""
    x_axis: Point = (1.0, 0.0)
    """The centre of cell (1, 0). That of (0, 1) is (0, 1)."""

    @property
    def dimension(self) -> int:
        return len(self.ring[0])

    @cached_property
    def symmetries(self) -> list[Callable[[Cell], Cell]]:
        """The rotations and reflections that keep the origin, as maps of cells. The identity comes first."""
        if self.dimension == 2:
            turns = range(len(self.ring))
            return [partial(self.image, turns=k, mirrored=m) for k in turns for m in (False, True)]
        return [
            partial(_permuted, order, signs)
            for order in permutations(range(3))
            for signs in product((1, -1), repeat=3)
        ]

    def lifted(self, cell: Cell) -> Cell:
        """A cell of the plane, at z = 0 if this lattice is in space."""
        return (*cell, 0)[: self.dimension]

    @cached_property
    def halo(self) -> tuple[Cell, ...]:
        """The offsets to the cells that touch a cell, if only at a vertex, counterclockwise."""
        if self.name == "hex":
            return self.ring
        return tuple(near for x, y in self.ring for near in ((x, y), (x - y, x + y)))

    def neighbours(self, cell: Cell) -> list[Cell]:
        if len(cell) == 3:
            return [plus(cell, step) for step in self.ring]
        x, y = cell
        return [(x + dx, y + dy) for dx, dy in self.ring]

    def distance(self, a: Cell, b: Cell) -> int:
        """The fewest steps from `a` to `b` across edges or faces."""
        if len(a) == 3:
            gaps = [abs(gap) for gap in minus(b, a)]
            return sum(gaps) if self.name == "cube" else max(*gaps, (sum(gaps) + 1) // 2)
        dx, dy = b[0] - a[0], b[1] - a[1]
        return max(abs(dx), abs(dy), abs(dx + dy)) if self.name == "hex" else abs(dx) + abs(dy)

    def ball(self, centre: Cell, radius: int) -> list[Cell]:
        """The cells within `radius` steps of `centre`."""
        span = range(-radius, radius + 1)
        steps = product(span, repeat=self.dimension)
        cells = (plus(centre, step) for step in steps if self.name != "fcc" or sum(step) % 2 == 0)
        return [cell for cell in cells if self.distance(centre, cell) <= radius]

    def image(self, cell: Cell, turns: int, mirrored: bool = False) -> Cell:
        """`cell` reflected in the line x = y if `mirrored`, then turned by `turns` sides counterclockwise."""
        x, y = cell[::-1] if mirrored else cell
        (ax, ay), (bx, by) = (self.ring[(turns + i) % len(self.ring)] for i in (0, 1))
        return x * ax + y * bx, x * ay + y * by

    def rotation(self, turns: int, axis: str) -> Callable[[Cell], Cell]:
        """So many of the lattice's least turns about an axis, counterclockwise as seen from its tip."""
        if self.dimension == 2:
            self._axis(axis, "z", "turned about")
            return partial(self.image, turns=turns)
        about = self._axis(axis, "xyz", "turned about")
        first, second = (about + 1) % 3, (about + 2) % 3

        def turned(cell: Cell) -> Cell:
            image = list(cell)
            image[first], image[second] = SQUARE.image((cell[first], cell[second]), turns)
            return tuple(image)

        return turned

    def reflection(self, axis: str) -> Callable[[Cell], Cell]:
        """The map that negates one coordinate of each cell's centre."""
        along = self._axis(axis, "xyz"[: self.dimension], "mirrored along")
        if self.name == "hex":
            sign = 1 if along else -1
            return lambda cell: (sign * cell[0], -sign * (cell[0] + cell[1]))
        return lambda cell: (*cell[:along], -cell[along], *cell[along + 1 :])

    def _axis(self, axis: str, allowed: str, verb: str) -> int:
        if axis not in list(allowed):
            names = " or ".join(map(repr, allowed))
            raise InputError(f"the axis is {axis!r:.60}; {self.modules} are {verb} {names}")
        return "xyz".index(axis)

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
        return (_core.planar if self.dimension == 2 else _core.spatial).Grid(self.ring, list(cells))


def _permuted(order: tuple[int, ...], signs: tuple[int, ...], cell: Cell) -> Cell:
    return tuple(cell[axis] * sign for axis, sign in zip(order, signs, strict=True))


def _steps(axes: int) -> tuple[Cell, ...]:
    """The offsets in space that are 1 along so many axes."""
    return tuple(step for step in product((1, 0, -1), repeat=3) if sum(map(abs, step)) == axes)


HEX = Lattice("hex", "hexagons", ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)), (sqrt(3) / 2, 0.5))
SQUARE = Lattice("square", "squares", ((1, 0), (0, 1), (-1, 0), (0, -1)))
CUBE = Lattice("cube", "cubes", _steps(1))
FCC = Lattice("fcc", "modules of the fcc lattice", _steps(2))
LATTICES = {lattice.name: lattice for lattice in (HEX, SQUARE, CUBE, FCC)}
PLANAR = {lattice.name: lattice for lattice in (HEX, SQUARE)}

ROWS_LEVEL = -30
"""The rotation at which hexagons of equal r lie in a level row, as in drawings and in VisibleSim."""


def plus(a: Cell, b: Cell) -> Cell:
    return tuple(map(add, a, b))


def minus(a: Cell, b: Cell) -> Cell:
    return tuple(map(sub, a, b))


def lattice_named(name: str) -> Lattice:
    if not isinstance(name, str) or name not in LATTICES:
        raise InputError(f"the lattice is {name!r}; it must be 'hex', 'square', 'cube' or 'fcc'")
    return LATTICES[name]


def name_cell(cell: Cell) -> str:
    return f"({','.join(map(str, cell))})"


def name_cells(cells: Iterable[Cell], most: int = 5) -> str:
    """The first few cells, for a message.

    >>> name_cells([(0, 2), (0, 1), (0, 0)], most=2)
    '(0,0) (0,1) and 1 more'
    """
    ordered = sorted(cells)
    more = f" and {len(ordered) - most} more" if len(ordered) > most else ""
    return " ".join(map(name_cell, ordered[:most])) + more
