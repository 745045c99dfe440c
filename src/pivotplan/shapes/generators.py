"""Built-in families of shapes. Each has exactly n modules, lies round the origin and is set by its seed."""

from collections.abc import Callable, Iterator
from itertools import count, islice
from math import atan2, cos, hypot, inf, pi, tau
from numbers import Integral
from random import Random

from pivotplan.errors import InputError
from pivotplan.shapes.growth import Generator, branches, grown
from pivotplan.shapes.solids import SOLIDS
from pivotplan.world.lattice import HEX, LATTICES, Cell, Lattice, lattice_named
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.shape import Shape


def _solid(tiling: Lattice, n: int, cost: Callable[[Cell], float]) -> list[Cell]:
    """Grows only by cells that meet the shape in one arc, and so never closes a pocket."""

    def in_one_arc(cell: Cell, cells: set[Cell]) -> bool:
        full = [(cell[0] + dx, cell[1] + dy) in cells for dx, dy in tiling.halo]
        return sum(full[i] and not full[i - 1] for i in range(len(full))) == 1

    return grown(tiling, n, cost, in_one_arc)


def _radius(tiling: Lattice, cell: Cell) -> float:
    # Rounded, so that ties fall the same way whatever the last bit of the platform's arithmetic.
    return round(hypot(*tiling.centre(cell)), 9)


def _angle(tiling: Lattice, cell: Cell) -> float:
    x, y = tiling.centre(cell)
    return atan2(y, x)


def _gap(seed: int) -> int:
    return 1 + seed % 3


def line(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A vertical path."""
    return [(0, y - n // 2) for y in range(n)]


def bar(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A rectangle four times as wide as it is high."""

    def cost(cell: Cell) -> float:
        x, y = tiling.centre(cell)
        return max(abs(x) / 4, abs(y))

    return _solid(tiling, n, cost)


def disc(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """The cells nearest to the origin."""
    return grown(tiling, n, lambda cell: _radius(tiling, cell))


def star(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A star with five straight-edged points."""

    def cost(cell: Cell) -> float:
        off_point = abs((_angle(tiling, cell) - pi / 2 + pi / 5) % (tau / 5) - pi / 5)
        return round(_radius(tiling, cell) * cos(0.4 * pi - off_point), 6)

    return _solid(tiling, n, cost)


def blob(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """Random lobes with a rough edge and no pocket."""
    rng = Random(seed)
    waves = [(k, rng.uniform(0.2, 0.7) / k, rng.uniform(0, tau)) for k in range(2, 7)]

    def cost(cell: Cell) -> float:
        angle = _angle(tiling, cell)
        reach = 1.2 + sum(height * cos(k * angle + phase) for k, height, phase in waves)
        return _radius(tiling, cell) / reach + rng.uniform(0, 2)

    return _solid(tiling, n, cost)


def porous(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A disc from which about a third of the cells are missing at random."""
    rng = Random(seed)
    return grown(tiling, n, lambda cell: _radius(tiling, cell) + (n if rng.random() < 0.33 else 0))


def tree(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """Crowded random branches; the contact graph has no cycle."""
    rng = Random(seed)
    return branches(tiling, n, lambda cell: _radius(tiling, cell) + rng.uniform(0, 8))


def _path(first: Cell, legs: Iterator[tuple[Cell, int]]) -> Iterator[Cell]:
    x, y = first
    for (dx, dy), length in legs:
        for _ in range(length):
            yield x, y
            x, y = x + dx, y + dy


def spiral(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A path wound outwards; seeds 0, 1 and 2 leave 1, 2 and 3 empty cells between its turns."""
    pitch = _gap(seed) + 1
    # On turn k, the leg in each direction is so many pitches long.
    sides = (
        (lambda k: (k, k - 1, k, k, k, k)) if tiling is HEX else (lambda k: (2 * k - 1,) * 2 + (2 * k,) * 2)
    )
    legs = ((way, pitch * side) for k in count(1) for way, side in zip(tiling.ring, sides(k), strict=True))
    # The first leg would meet the next at a sharp angle on hexagons, so the path starts at its end.
    (dx, dy), length = next(legs)
    return list(islice(_path((dx * length, dy * length), legs), n))


def ring(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A thin cycle round one pocket, with one module outside it if n is odd. Too few modules make a disc."""
    if n < len(tiling.halo):
        return disc(tiling, n, seed)
    half = len(tiling.ring) // 2
    sides = [(n // 2 + i) // half for i in range(half)]
    cells = list(_path((0, 0), zip(tiling.ring, sides * 2, strict=True)))
    across_x, across_y = cells[n // 2]
    if n % 2:
        cells.append((0, -1))
    return [(x - across_x // 2, y - across_y // 2) for x, y in cells]


def rings(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """Nested rings, each joined to the next by one spoke; the seed sets the gap as for a spiral."""
    rng, pitch = Random(seed), _gap(seed) + 1
    spokes: list[Cell] = []

    def cost(cell: Cell) -> float:
        level = tiling.distance((0, 0), cell) if tiling is HEX else max(map(abs, cell))
        while len(spokes) <= level // pitch:
            spokes.append(rng.choice(tiling.ring))
        dx, dy = spokes[level // pitch]
        return level if level % pitch == 0 or cell == (dx * level, dy * level) else inf

    return grown(tiling, n, cost)


def honeycomb(tiling: Lattice, n: int, seed: int) -> list[Cell]:
    """A disc with as many one-cell pockets as walls one module thick allow."""

    def cost(cell: Cell) -> float:
        x, y = cell
        pocket = (x - y) % 3 == 1 if tiling is HEX else x % 2 == y % 2 == 1
        return inf if pocket else _radius(tiling, cell)

    return grown(tiling, n, cost)


GENERATORS: dict[str, Generator] = {
    "line": line,
    "bar": bar,
    "disc": disc,
    "star": star,
    "random": blob,
    "porous": porous,
    "tree": tree,
    "spiral": spiral,
    "ring": ring,
    "rings": rings,
    "honeycomb": honeycomb,
}
"""The families of the plane."""
NAMES = list(GENERATORS | SOLIDS)


def generate(name: str, n: int, *, lattice: str | None = None, seed: int = 0) -> Shape:
    """The shape of `n` modules from the named family.

    >>> list(generate("line", 3))
    [(0, -1), (0, 0), (0, 1)]
    """
    if name not in NAMES:
        raise InputError(f"no built-in shape is called {name!r}; there are {', '.join(NAMES)}")
    tiling = lattice_for(name, lattice)
    check_size(n)
    families = GENERATORS if tiling.dimension == 2 else SOLIDS
    return Shape(tiling.name, families[name](tiling, n, seed))


def lattice_for(name: str, lattice: str | None) -> Lattice:
    """The lattice, if it has the family. By default that is hexagons, or cubes for what only space has."""
    only_in_space = name in SOLIDS and name not in GENERATORS
    if lattice is None:
        lattice = "cube" if only_in_space else "hex"
    tiling = lattice_named(lattice)
    if tiling.dimension == 3 and name not in SOLIDS:
        raise InputError(f"{name!r} is only planar; the {lattice} lattice has {', '.join(SOLIDS)}")
    if tiling.dimension == 2 and only_in_space:
        raise InputError(f"{name!r} is only in 3D; the {lattice} lattice has {', '.join(GENERATORS)}")
    return tiling


def check_size(n: int) -> None:
    if not isinstance(n, Integral) or not 1 <= n <= MAX_MODULES:
        raise InputError(
            f"the number of modules is {n!r}; it must be a whole number from 1 to {MAX_MODULES:,}"
        )


def all_shapes(lattice: str, n: int) -> Iterator[Shape]:
    """Every shape of `n` modules up to translation, each once, with its least cell on the origin.

    This is Redelmeier's method: a cell that one branch has tried is barred from the branches after it.

    >>> sum(1 for _ in all_shapes("hex", 4))
    44
    """
    tiling = lattice_named(lattice)
    origin = tiling.lifted((0, 0))
    check_size(n)

    def extended(cells: list[Cell], untried: list[Cell], seen: set[Cell]) -> Iterator[Shape]:
        if len(cells) == n:
            yield Shape(lattice, cells)
            return
        for i, cell in enumerate(untried):
            new = [near for near in tiling.neighbours(cell) if near > origin and near not in seen]
            yield from extended([*cells, cell], untried[i + 1 :] + new, seen.union(new))

    return extended([], [origin], set())


def mutated(shape: Shape, changes: int, seed: int = 0) -> Shape:
    """The shape after `changes` times lifting a module that is no cut vertex and setting it down elsewhere.

    Fixed modules stay, blocked cells stay empty, and a module keeps its colour.
    """
    rng, tiling = Random(seed), LATTICES[shape.lattice]
    grid, colours = tiling.grid(shape.cells), dict(shape.colours)
    for _ in range(changes):
        cells = grid.cells()
        loose = [cell for cell in cells if cell not in shape.fixed]
        rng.shuffle(loose)
        lifted = next((cell for cell in loose if not grid.is_cut(cell)), None)
        beside = {near for cell in cells if cell != lifted for near in tiling.neighbours(cell)}
        vacant = sorted(beside.difference(cells, shape.blocked))
        if lifted is None or not vacant:
            continue
        landing = rng.choice(vacant)
        grid.update([lifted], [landing])
        if lifted in colours:
            colours[landing] = colours.pop(lifted)
    return Shape(
        shape.lattice,
        grid.cells(),
        fixed=shape.fixed,
        blocked=shape.blocked,
        colours=colours,
        rotation=shape.rotation,
        upright=shape.upright,
    )
