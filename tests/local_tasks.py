"""Seeded pairs of hole-free hexagon shapes, side by side or overlapping."""

from random import Random

import pivotplan as pp
from pivotplan.world.lattice import HEX

SMOOTH = ("disc", "bar", "line")
ROUGH = ("star", "random")


def hill(rng, n):
    """Rows on a floor, each within or just over the one below. The bottom row begins at the origin."""
    low, high = 0, max(2, round(n**0.5 * rng.uniform(1, 2.5)))
    cells, row = [], 0
    while len(cells) < n:
        cells += [(x, row) for x in range(low, high + 1)]
        inner = low + rng.choice((-1, 0, 0, 0, 1)), high + rng.choice((0, -1, -1, -1, -2))
        if inner[1] - inner[0] >= 2:
            low, high = inner
        row += 1
    return cells[:n]


def hills(rng, n):
    """Two hills joined by a neck along the floor, which is sometimes blocked, in any of 12 orientations."""
    neck = rng.randint(2, 4)
    left, right = hill(rng, n - neck), hill(rng, n - neck)
    back = max(x for x, y in left if y == 0) + 1
    shared = [(x, 0) for x in range(neck)]
    start = [(x - back, y) for x, y in left] + shared
    target = [(x + neck, y) for x, y in right] + shared
    floor = [(x, -1) for x in range(-back - 2, n)] if rng.random() < 0.25 else []
    image = rng.choice(HEX.symmetries)
    return pp.Shape.hex(map(image, start), blocked=map(image, floor)), pp.Shape.hex(map(image, target))


def pair(rng, n, names, beside):
    """Two built-in shapes. The target slides away for as long as it overlaps, or part of that way."""
    start, target = (pp.generate(rng.choice(names), n, seed=rng.randrange(1000)) for _ in range(2))
    target = pp.Shape.hex(map(rng.choice(HEX.symmetries), target.cells))
    dx, dy = rng.choice(HEX.ring)
    far = max(k for k in range(2 * n) if any((x + k * dx, y + k * dy) in start for x, y in target.cells))
    shift = far + rng.randint(0, 1) if beside else rng.randint(0, far // 2)
    return start, target.translated(shift * dx, shift * dy)


KINDS = {
    "hills": hills,
    "smooth, side by side": lambda rng, n: pair(rng, n, SMOOTH, True),
    "smooth, overlapping": lambda rng, n: pair(rng, n, SMOOTH, False),
    "rough, side by side": lambda rng, n: pair(rng, n, ROUGH, True),
    "rough, overlapping": lambda rng, n: pair(rng, n, ROUGH, False),
}


def task(kind, seed, most=40):
    rng = Random(f"{kind} {seed}")
    return KINDS[kind](rng, rng.randint(8, most))
