"""The built-in families in 3D, for cubes and the fcc lattice."""

from math import ceil, cos, inf, pi, sqrt, tau
from random import Random

from pivotplan.shapes.growth import Generator, branches, grown
from pivotplan.world.lattice import FCC, Cell, Lattice

_WALL = 2  # a shell's thickness: more than any step to a neighbour, so that it has no leak
_OFF_CENTRE = 0.25  # a box then grows on one side at a time, and so has even sizes too


def _radius(cell: Cell) -> float:
    x, y, z = cell
    return sqrt(x * x + y * y + z * z)


def line(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A straight path: along y for cubes, and between y and z on the fcc lattice."""
    return [(0, y, y if tiling is FCC else 0) for y in range(-(n // 2), n - n // 2)]


def ball(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """The cells nearest to the origin."""
    return grown(tiling, n, _radius)


def box(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A block with equal sides. k³ cubes fill it exactly."""
    return grown(tiling, n, lambda cell: max(abs(along - _OFF_CENTRE) for along in cell))


def bar(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A block four times as long as it is thick."""
    return grown(tiling, n, lambda cell: max(abs(cell[0]) / 4, abs(cell[1]), abs(cell[2])))


def cross(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """Three bars, one along each axis."""

    def cost(cell: Cell) -> float:
        _, across, along = sorted(map(abs, cell))
        return max(along / 4, across)

    return grown(tiling, n, cost)


def shell(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A hollow ball round one cavity. Too few modules make a ball."""
    volume = 2 * n if tiling is FCC else n
    # A wall of thickness t, whose middle has the radius m, has the volume 4πt(m² + t²/12).
    middle = sqrt(max(0, volume / (4 * pi * _WALL) - _WALL**2 / 12))
    inner = middle - _WALL / 2
    if inner <= 0:
        return ball(tiling, n, seed)
    x = ceil(inner)
    first = (x, x % 2 if tiling is FCC else 0, 0)
    return grown(tiling, n, lambda cell: inf if _radius(cell) < inner else _radius(cell), first=first)


def blob(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """Random lobes with a rough surface."""
    rng = Random(seed)
    waves = [([rng.uniform(-3, 3) for _ in range(3)], rng.uniform(0, tau)) for _ in range(5)]

    def cost(cell: Cell) -> float:
        (x, y, z), radius = cell, _radius(cell)
        swell = sum(cos((a * x + b * y + c * z) / radius + phase) for (a, b, c), phase in waves)
        return radius / (1 + 0.14 * swell) + rng.random()

    return grown(tiling, n, cost)


def porous(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A ball from which about a third of the cells are missing at random."""
    rng = Random(seed)
    return grown(tiling, n, lambda cell: _radius(cell) + (n if rng.random() < 0.33 else 0))


def tree(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """Crowded random branches; the contact graph has no cycle."""
    rng = Random(seed)
    return branches(tiling, n, lambda cell: _radius(cell) + rng.uniform(0, 8))


SOLIDS: dict[str, Generator] = {
    "line": line,
    "bar": bar,
    "ball": ball,
    "box": box,
    "cross": cross,
    "shell": shell,
    "random": blob,
    "porous": porous,
    "tree": tree,
}
