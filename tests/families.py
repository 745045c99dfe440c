"""Seeded hexagon shapes that are hard to take apart. The tests and the stress benchmark share them."""

import random

from pivotplan import Shape
from pivotplan.shapes.generators import generate, mutated
from pivotplan.world.lattice import HEX

FAMILIES = ("porous", "tree", "spiral", "rings", "honeycomb", "wrapped")


def wrapped(n, seed):
    """A 2-connected core inside a shell, one empty cell away, so that ascending modules are blocked."""
    rng = random.Random(seed)
    inner = generate(rng.choice(["porous", "random", "ring", "honeycomb"]), max(3, n // 3), seed=seed)
    core = set(max(HEX.grid(inner.cells).blocks(), key=len))
    moat = {near for cell in core for near in HEX.neighbours(cell)} - core
    link = rng.choice(sorted(c for c in moat if len(core.intersection(HEX.neighbours(c))) == 1))
    cells, open_cells = core | {link}, [link]
    while len(cells) < n and open_cells:
        cell = open_cells.pop(rng.randrange(len(open_cells)))
        for near in HEX.neighbours(cell):
            hugs = not moat.isdisjoint(HEX.neighbours(near))
            if near not in cells and near not in moat and len(cells) < n and (hugs or rng.random() < 0.12):
                cells.add(near)
                open_cells.append(near)
    return Shape.hex(cells)


def hard_shape(seed, locked=()):
    """A family's name and a shape of 15 to 150 modules. Mutations of `locked` shapes make a third."""
    rng = random.Random(seed)
    if locked and seed % 3 == 0:
        return "locked", mutated(rng.choice(locked), rng.randint(0, 6), seed)
    family, n = rng.choice(FAMILIES), rng.randint(15, 150)
    if family == "wrapped":
        return family, wrapped(n, seed)
    return family, mutated(generate(family, n, seed=seed), rng.choice([0, 0, 3, 10]), seed)
