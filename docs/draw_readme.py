"""Plans and draws the movies of the README: python docs/draw_readme.py"""

from itertools import product
from pathlib import Path

import pivotplan as pp

DOCS = Path(__file__).parent
# The upright strokes in each column of hexagons, from one height to another. Heights count half cells.
LETTERS = {
    "P": {0: [(0, 12)], 1: [(3, 3), (13, 13)], 2: [(4, 4), (12, 12)], 3: [(5, 11)]},
    "I": {6: [(0, 12)]},
    "V": {
        9: [(11, 13)],
        10: [(6, 10)],
        11: [(1, 5)],
        12: [(0, 0)],
        13: [(1, 5)],
        14: [(6, 10)],
        15: [(11, 13)],
    },
    "O": {
        18: [(2, 10)],
        19: [(1, 1), (11, 11)],
        20: [(0, 0), (12, 12)],
        21: [(1, 1), (11, 11)],
        22: [(2, 10)],
    },
    "T": {26: [(12, 12)], 27: [(13, 13)], 28: [(0, 12)], 29: [(13, 13)], 30: [(12, 12)]},
}
BASE = range(-1, 32)


def word():
    """A slab of hexagons, and the word that stands on its lowest row."""
    letters = [
        (q, (height - q) // 2)
        for columns in LETTERS.values()
        for q, runs in columns.items()
        for low, high in runs
        for height in range(low, high + 1, 2)
    ]
    rows = [(q, row - (q + 3) // 2) for row in range(3) for q in BASE]
    return pp.Shape.hex(rows), pp.Shape.hex(rows[: len(BASE)] + letters)


def chair():
    """A cube of 64 cubes, and an armchair."""
    legs = product((0, 4), (0, 4), range(5))
    seat = product(range(5), range(5), [3])
    arms = product((0, 4), range(4), [5])
    back = product(range(5), [4], range(5, 8))
    block = product(range(4), range(1, 5), range(4))
    return pp.Shape.cube(block), pp.Shape.cube({*legs, *seat, *arms, *back})


def film(task, name, seeds, **options):
    """The plan of fewest steps among so many. It is filmed without its target, and so without an outline."""
    plans = (pp.plan(*task, parallel=True, seed=seed) for seed in range(seeds))
    best = min(plans, key=lambda plan: plan.step_count)
    pp.write(pp.Plan(best.start, best.moves, steps=best.steps), DOCS / name, **options)


film(word(), "readme-word.gif", seeds=6, size=480, aspect="2:1", seconds=15)
film(chair(), "readme-chair.gif", seeds=1, size=240, aspect="4:5", seconds=9)
