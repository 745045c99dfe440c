"""Hill-climbing on a guaranteed planner's effort. The tests and `benchmarks/hill_climb.py` share it.

Seeded families seldom hold the shapes that a planner finds hard. A climb edits a shape a few cells at a
time, keeps to the planner's condition, and goes on from each edit that costs the planner no less.
"""

import random
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from families import FAMILIES, wrapped
from pattern_free import filled, pattern_free
from sealed import musketeer_shape

from pivotplan import Model, PivotplanError, Shape, generate, verify
from pivotplan.planners.guaranteed.musketeers import HELPERS, free_on_the_outside, helpers_needed, musketeers
from pivotplan.planners.guaranteed.patterns import patterns
from pivotplan.planners.guaranteed.universal import universal
from pivotplan.planners.progress import Progress
from pivotplan.planners.stages import PLAIN
from pivotplan.world.lattice import LATTICES

SIZES = range(17, 41)
"""A climb's limit on modules. Hexagons that lock each other in begin at about 17."""
SECONDS = 60
"""A shape of these sizes takes milliseconds, so a planner that needs this long has hung."""
SLACK = 0.97
"""An edit may lose this little and still be kept, so that a climb can leave a small peak."""


class Planner(NamedTuple):
    first_shape: Callable
    """Makes a shape that meets the condition, from a size and a seed."""
    covered: Callable
    """Takes a lattice, edited cells and a generator. Returns cells that meet the condition, or None."""
    plan: Callable
    """Plans from a shape to a line."""
    efforts: tuple[str, ...]
    """What a climb may raise: the moves of a phase or procedure, or the `tries` reported to `progress`."""


def _hexagons(n, seed):
    family = FAMILIES[seed % len(FAMILIES)]
    return wrapped(n, seed) if family == "wrapped" else generate(family, n, seed=seed)


def _without_patterns(n, seed):
    return pattern_free("hex" if seed % 2 else "square", n, seed, loops=seed % 5 > 0)


def _if_helped(lattice, cells, rng):
    shape = Shape(lattice, cells)
    return cells if len(free_on_the_outside(shape)) >= helpers_needed(shape) else None


def _to_a_line(method, model, shape, progress):
    line = generate("line", len(shape), lattice=shape.lattice).translated(*min(shape.cells))
    return method(shape, line, model, progress)


PLANNERS = {
    "universal": Planner(
        _hexagons,
        lambda lattice, cells, rng: cells,
        lambda shape, progress: universal(shape, None, progress, checking=True),
        ("Phase 1", "Phase 2", "Phase 2"),
    ),
    "patterns": Planner(
        _without_patterns,
        filled,
        partial(_to_a_line, patterns, Model.RESTRICTED),
        ("tries", "Batch", "tries"),
    ),
    "musketeers": Planner(
        lambda n, seed: musketeer_shape(seed, max(15, n - HELPERS))[1],
        _if_helped,
        partial(_to_a_line, musketeers, Model.MONKEY),
        ("tries", "Bridge", "Muster"),
    ),
}


class Trial(NamedTuple):
    shape: Shape
    fault: str | None
    moves: int
    efforts: Counter


def trial(planner, shape):
    """Plans, verifies, and counts the work."""
    efforts = Counter()

    def report(stage, done, total):
        efforts["tries"] += stage != PLAIN["Carry"]

    try:
        plan = planner.plan(shape, Progress(report, SECONDS))
    except PivotplanError as error:
        return Trial(shape, str(error), 0, efforts)
    for run in plan.runs:
        efforts[run.phase] += run.moves
        efforts[run.procedure] += run.moves
    fault = verify(plan).fault
    if not fault and plan.target is None and len({q for q, _ in plan.end.cells}) > 1:
        fault = "the plan does not end in a column"
    return Trial(shape, str(fault) if fault else None, len(plan.moves), efforts)


def edited(shape, rng):
    """The cells after one to four are added or removed, or None if they fall apart."""
    tiling, cells = LATTICES[shape.lattice], set(shape.cells)
    cell = rng.choice(sorted(cells))
    for _ in range(rng.randint(1, 4)):
        if rng.random() < 0.3:
            cell = rng.choice(sorted(shape.cells))
        cell = rng.choice(tiling.neighbours(cell))
        cells ^= {cell}
    whole = len(cells) > 1 and len(tiling.grid(cells).component(min(cells), [])) == len(cells)
    return cells if whole else None


def climb(name, seed, steps, seen):
    """Yields up to `steps` trials, of shapes that are not yet in `seen` up to translation."""
    planner, rng = PLANNERS[name], random.Random(seed)
    effort = rng.choice(planner.efforts)
    size = rng.choice(SIZES)
    shape = planner.first_shape(size, seed)
    size, best = max(size, len(shape)), 0
    cells = shape.cells
    for _ in range(50 * steps):  # Most edits cut the shape or overgrow it, and at a peak few are new.
        if cells and len(cells) <= size and _is_new(shape.lattice, cells, seen):
            result = trial(planner, Shape(shape.lattice, cells))
            yield result
            steps -= 1
            if not steps:
                return
            if not result.fault and result.efforts[effort] >= SLACK * best:
                shape, best = result.shape, max(best, result.efforts[effort])
        cells = edited(shape, rng)
        if cells and len(cells) <= size:
            cells = planner.covered(shape.lattice, cells, rng)


def _is_new(lattice, cells, seen):
    x, y = min(cells)
    key = hash((len(LATTICES[lattice].ring), frozenset((a - x, b - y) for a, b in cells)))
    if key in seen:
        return False
    seen.add(key)
    return True
