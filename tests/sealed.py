"""Seeded shapes of squares for the musketeers. The tests and the benchmark share them."""

import random

from pivotplan import Shape, generate
from pivotplan.planners.guaranteed.musketeers import HELPERS, free_on_the_outside
from pivotplan.planners.guaranteed.musketeers.helpers import outer_free, potential
from pivotplan.shapes.generators import mutated
from pivotplan.world.lattice import SQUARE
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model

OPEN = ("porous", "tree", "spiral", "rings", "honeycomb", "random")


def turned(cells, rng):
    turns, mirrored = rng.randrange(4), rng.random() < 0.5
    return {SQUARE.image(cell, turns, mirrored) for cell in cells}


def curl(cells, rng, longest):
    """A path out of a random module. It mostly turns one way, and never touches another module."""
    path, side, sense = [rng.choice(sorted(cells))], rng.randrange(4), rng.choice((1, -1))
    for _ in range(rng.randint(1, 8)):
        for _ in range(rng.randint(1, longest)):
            ahead = SQUARE.neighbours(path[-1])[side]
            if any(c in cells or c in path for c in [ahead, *SQUARE.neighbours(ahead)] if c != path[-1]):
                break
            path.append(ahead)
        side = (side + (sense if rng.random() < 0.9 else -sense)) % 4
    return path


def blot(cells, rng):
    """A few cells that cling to one module, whatever else they touch."""
    added = [rng.choice(sorted(cells))]
    for _ in range(rng.randint(1, 6)):
        added.append(rng.choice(SQUARE.neighbours(rng.choice(added))))
    return added


def peeled(cells, added, rng):
    """What is left of the cells and those added when modules leave for the outside until none can."""
    robot = PlanarRobot(Shape.square(cells.union(added)), Model.MONKEY)
    grid = robot.grid
    while free := list(outer_free(robot)):
        cell = rng.choice(free)
        grid.update([cell], [])
        # A path unravels from its end; following it saves most of the scans.
        while len(ends := robot.neighbours(cell)) == 1 and len(robot.reach(cell := ends[0])) > len(grid):
            grid.update([cell], [])
    return set(grid.cells())


def sealed(n, seed):
    """About n modules of which none can reach the outside: curls and blots are added, and peeled again."""
    rng = random.Random(seed)
    name, size = rng.choice([("clasp", 15), ("clasp", 15), ("rigid-monkey", 25 + rng.randrange(1 + n // 4))])
    cells = turned(generate(name, size, lattice="square", seed=seed).cells, rng)
    longest, blots = rng.choice([3, 4, 5, 7]), rng.choice([0, 0.2, 0.5])
    for _ in range(20 * n):
        if len(cells) >= n:
            break
        added = blot(cells, rng) if rng.random() < blots else curl(cells, rng, longest)
        if not cells.issuperset(added) and len(rest := peeled(cells, added, rng)) >= max(15, len(cells) - 5):
            cells = rest
    return Shape.square(cells)


def linked(n, seed):
    """A sealed shape of about n modules, quickly: sealed pieces, each linked to the next by a short row."""
    rng, cells = random.Random(seed), set(sealed(min(n, 40), seed).cells)
    while len(cells) < n - 20:
        cells, piece = turned(cells, rng), sealed(40, rng.randrange(10**6))
        (x, y), (px, py), gap = max(cells), min(piece.cells), rng.randint(1, 4)
        row = [(x + step, y) for step in range(1, gap + 1)]
        joined = peeled(cells, [*row, *piece.translated(x + gap + 1 - px, y - py)], rng)
        cells = max(cells, joined, key=len)
    return Shape.square(cells)


def helped(core, seed):
    """The core and five modules that came from the outside one by one: scattered, or in each other's way."""
    rng = random.Random(seed)
    robot = PlanarRobot(core, Model.MONKEY)
    spot, choices = rng.choice([min(core, key=potential), rng.choice(list(core))]), rng.choice([3, 8, None])
    for _ in range(HELPERS):
        x, y = max(robot.grid.cells())
        robot.grid.update([], [(x + 1, y)])
        stops = sorted(robot.reach((x + 1, y)), key=lambda cell: SQUARE.distance(cell, spot))
        robot.travel((x + 1, y), [rng.choice(stops[:choices])])
    return Shape.square(robot.grid.cells())


def only_helpers_leave(shape):
    """Whether five modules are free, and no other can reach the outside once they have gone."""
    helpers = free_on_the_outside(shape)
    return len(helpers) == HELPERS and not free_on_the_outside(Shape.square(shape.cells.difference(helpers)))


def musketeer_shape(seed, most=100):
    """A family's name and a shape with five free modules. Every other seed has a sealed core."""
    rng = random.Random(seed)
    if seed % 2:
        return "sealed", helped(sealed(rng.randint(15, most), seed), seed)
    family = rng.choice(OPEN)
    core = generate(family, rng.randint(8, most), lattice="square", seed=seed)
    return family, helped(mutated(core, rng.choice([0, 3, 10]), seed), seed)


def musketeer_task(seed, most=100):
    """A family's name, a shape of that family, and a tree with helpers as its target, some way off."""
    rng, (family, start) = random.Random(seed), musketeer_shape(seed, most)
    target = helped(generate("tree", len(start) - HELPERS, lattice="square", seed=seed), seed)
    return family, start, target.translated(rng.randint(-50, 50), rng.randint(-50, 50))
