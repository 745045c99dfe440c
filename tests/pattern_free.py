"""Seeded shapes without forbidden patterns. The tests and the benchmark of the patterns method share them."""

import random

from pivotplan import Shape
from pivotplan.world.faces import pockets
from pivotplan.world.lattice import LATTICES
from pivotplan.world.patterns import forbidden_patterns, pattern_at


def has_hole(shape):
    return any(pockets(LATTICES[shape.lattice], shape.cells))


def pattern_free(lattice, n, seed, *, loops):
    """Thin strokes, and closed loops if asked for, with their patterns filled in and their edges frayed."""
    rng, tiling = random.Random(seed), LATTICES[lattice]
    cells, misses = {(0, 0)}, 0
    longest, room = rng.choice([4, 6, 9, 14]), n * rng.choice([0.7, 0.9, 1])
    while misses < 6:
        closed = loops and (len(cells) == 1 or rng.random() < 0.7)
        more = filled(lattice, cells | _stroke(tiling, rng.choice(sorted(cells)), longest, closed, rng), rng)
        if len(more) <= room:
            cells = more
        else:
            misses, longest = misses + 1, max(4, longest - 2)
    grid = tiling.grid(cells)
    for _ in range(rng.choice([0, 1, 3]) * n):
        _toggle(tiling, grid, rng, grow=len(grid) < n and rng.random() < 0.3)
    while len(grid) < n:
        _toggle(tiling, grid, rng, grow=True)
    return Shape(lattice, grid.cells())


def _stroke(tiling, cell, longest, closed, rng):
    sides = len(tiling.ring)
    lengths = [rng.randint(3 if sides == 4 else 2, longest) for _ in range(sides // 2)]
    first, cells = rng.randrange(sides), set()
    for turn, length in enumerate(2 * lengths if closed else lengths[:1]):
        for _ in range(length):
            cells.add(cell := tiling.neighbours(cell)[(first + turn) % sides])
    return cells


def filled(lattice, cells, rng):
    while found := forbidden_patterns(Shape(lattice, cells)):
        for pattern in found:
            beside = [c for c in pattern.empty if not cells.isdisjoint(LATTICES[lattice].neighbours(c))]
            cells = cells | {rng.choice(beside)}
    return cells


def _toggle(tiling, grid, rng, *, grow):
    """Adds or removes one module at random, unless that makes a pattern or cuts the shape."""
    cell = rng.choice(grid.cells())
    if grow:
        cell = rng.choice(tiling.neighbours(cell))
    if cell in grid if grow else len(grid) == 1 or grid.is_cut(cell):
        return
    change = ([], [cell]) if grow else ([cell], [])
    grid.update(*change)
    if pattern_at(tiling.name, grid, [cell]):
        grid.update(*change[::-1])
