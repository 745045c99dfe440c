"""The shapes of the paper's section on hexagonal models, and their like for squares.

Each is thin, so that every module but the tips is a cut vertex, and each tip is curled up in a spiral.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from operator import index

from pivotplan.errors import GaveUp, InputError
from pivotplan.shapes import generators
from pivotplan.world.contact import ContactGraph
from pivotplan.world.lattice import HEX, SQUARE, Cell, Lattice
from pivotplan.world.rules import Model, model_named
from pivotplan.world.shape import Shape

_STEPS = {
    "hex": dict(zip(("NE", "N", "NW", "SW", "S", "SE"), HEX.ring, strict=True)),
    "square": dict(zip(("E", "N", "W", "S"), SQUARE.ring, strict=True)),
}
_FORWARD = {"hex": ("NE", "SE"), "square": ("E", "N")}
"""The two steps of a monotone path."""
_LOCKED = {
    ("hex", Model.RESTRICTED): "NW NW SW SW S S SE SE NE N NW",
    ("square", Model.RESTRICTED): "S S W W W N W N N E E S",
    ("square", Model.LEAPFROG): "W S S W S W W W W N W N N E E S E E N N",
    ("square", Model.MONKEY): "W W N W W S W S S E E N",
}
"""From the path's first module to a tip that cannot move in the model, but can in the next one.

A spiral lies wholly behind that module, so no monotone path can touch it.
"""
_LOOSE = "N N NE N N NW NW NW SW SW S S SE NE N"
"""From a row of hexagons to a tip that restricted moves carry between just two cells."""
_PITCH, _STEM = 7, 5  # A loose spiral takes so many modules of the row, and grows from this one of them.
_CLASPS = {
    "hex": (Model.RESTRICTED, "S SW NW N N NE NE NE SE SE SE S S SW NW N"),
    "square": (Model.MONKEY, "S E E N N W N W N W W S S E"),
}
"""From one tip to the other."""


def _walk(lattice: str, first: Cell, steps: Sequence[str]) -> list[Cell]:
    offsets = map(_STEPS[lattice].__getitem__, steps)
    return list(accumulate(offsets, lambda a, b: (a[0] + b[0], a[1] + b[1]), initial=first))


def _monotone(lattice: str, count: int, seed: int) -> list[str]:
    """A zigzag in which bit i of the seed flips step i."""
    return [_FORWARD[lattice][(i ^ seed >> i) & 1] for i in range(count)]


def _between_spirals(lattice: str, model: Model, steps: Sequence[str]) -> list[Cell]:
    """A path from the origin, a locked spiral at its start, and the same turned half round at its end."""
    path = _walk(lattice, (0, 0), steps)
    spiral = _walk(lattice, (0, 0), _LOCKED[lattice, model].split())[1:]
    end_x, end_y = path[-1]
    return [*spiral, *path, *((end_x - x, end_y - y) for x, y in spiral)]


def _spare(n: int, least: int) -> int:
    if n < least:
        raise InputError(f"this shape needs at least {least} modules")
    return n - least


def _checked(shape: Shape, model: Model, tips: Sequence[Cell] = ()) -> Shape:
    """The shape, if the modules that can move are exactly `tips`."""
    if ContactGraph(shape).movable(model) != set(tips):
        raise GaveUp(f"the wrong modules of {shape} have {model} moves; this is a bug in pivotplan")
    return shape


def clasp(tiling: Lattice, n: int, seed: int) -> Shape:
    """A small rigid configuration: a path whose two ends lock each other."""
    model, steps = _CLASPS[tiling.name]
    cells = _walk(tiling.name, (0, 0), steps.split())
    if n != len(cells):
        raise InputError(f"the {tiling.name} clasp has exactly {len(cells)} modules")
    return _checked(Shape(tiling.name, cells), model)


def rigid(model: Model, tiling: Lattice, n: int, seed: int) -> Shape:
    """A monotone path of p modules between two spirals. The seeds below 2^(p-1) give different shapes."""
    lattice = tiling.name
    if (lattice, model_named(model, lattice)) not in _LOCKED:
        raise InputError("no shape of two or more hexagons is rigid under monkey moves")
    steps = _monotone(lattice, _spare(n, 2 * len(_LOCKED[lattice, model].split()) + 1), seed)
    return _checked(Shape(lattice, _between_spirals(lattice, model, steps)), model)


def trapped(tiling: Lattice, n: int, seed: int) -> Shape:
    """The shape of the proposition on exponentially many components of exponential size.

    About half of the modules make a row with k loose spirals, and the rest a monotone path of p modules.
    Restricted moves reach 2^k configurations, and the seeds below 2^(p-1) lie in different components.
    """
    if tiling is not HEX:
        raise InputError("this shape is made only of hexagons")
    model, loose = Model.RESTRICTED, _LOOSE.split()
    ends, each = 2 * len(_LOCKED["hex", model].split()), _PITCH + len(loose)
    k = max(1, (n - ends) // (2 * each))
    steps = ["NE"] * (_PITCH * k) + _monotone("hex", _spare(n, ends + each * k + 1), seed)
    spirals = [_walk("hex", (_PITCH * i + _STEM, 0), loose)[1:] for i in range(k)]
    cells = _between_spirals("hex", model, steps) + [cell for spiral in spirals for cell in spiral]
    return _checked(Shape.hex(cells), model, [spiral[-1] for spiral in spirals])


FAMILIES: dict[str, Callable[[Lattice, int, int], Shape]] = {
    "clasp": clasp,
    "rigid": partial(rigid, Model.RESTRICTED),
    "rigid-leapfrog": partial(rigid, Model.LEAPFROG),
    "rigid-monkey": partial(rigid, Model.MONKEY),
    "trapped": trapped,
}
NAMES = [*generators.NAMES, *FAMILIES]
"""Of all built-in shapes."""


def generate(name: str, n: int, *, lattice: str | None = None, seed: int = 0) -> Shape:
    """The built-in shape of `n` modules from the named family.

    Without a `lattice` it is of hexagons, or of cubes if the family is only in 3D.

    >>> list(generate("line", 3))
    [(0, -1), (0, 0), (0, 1)]
    """
    generators.check_size(n)
    n, seed = index(n), index(seed)
    if name in generators.NAMES:
        return generators.generate(name, n, lattice=lattice, seed=seed)
    if name not in FAMILIES:
        raise InputError(f"no built-in shape is called {name!r}; there are {', '.join(NAMES)}")
    return FAMILIES[name](generators.lattice_for(name, lattice), n, seed)
