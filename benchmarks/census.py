"""Times `census` and `explore`, each beside a baseline.

python benchmarks/census.py [census|cubes|explore]
"""

import sys
from time import perf_counter, process_time

from pivotplan import Model, Shape, census, explore, generate
from pivotplan.world.lattice import LATTICES
from pivotplan.world.planar_robot import PlanarRobot

# The size at which the baseline runs, and the larger ones.
SIZES = {
    ("hex", "monkey"): (8, [10, 12, 13]),
    ("hex", "restricted"): (8, [11, 13]),
    ("square", "restricted"): (9, [12, 14, 15]),
    ("square", "leapfrog"): (9, [12, 14, 15]),
    ("square", "monkey"): (9, [12, 14, 15]),
}
FIXED_POLYCUBES = [1, 3, 15, 86, 534, 3481, 23502, 162913, 1152870, 8294738]
"""OEIS A001931, from one cube on."""


def timed(work, *args, **options):
    """The result, the seconds on the clock, and the seconds of all cores."""
    wall, cpu = perf_counter(), process_time()
    return work(*args, **options), perf_counter() - wall, process_time() - cpu


def normal(cells):
    x, y = min(cells)
    return frozenset((a - x, b - y) for a, b in cells)


def plain_component(shape, model):
    """The baseline: a set of whole shapes, up to translation. The core's robot lists each one's moves."""
    queue = [normal(shape.cells)]
    seen = set(queue)
    for cells in queue:
        robot = PlanarRobot(Shape(shape.lattice, cells), Model(model))
        for cell, to, _ in (move for at in cells for move in robot.options(at)):
            if (after := normal(cells - {cell} | {to})) not in seen:
                seen.add(after)
                queue.append(after)
    return len(seen)


def time_census():
    print("| Lattice | Model | Modules | Shapes | Components | Largest | Rigid | Seconds | CPU seconds |")
    for (lattice, model), (small, larger) in SIZES.items():
        size, _, cpu = timed(plain_component, generate("line", small, lattice=lattice), model)
        assert size == census(small, lattice=lattice, model=model).largest
        print(f"baseline, {lattice} {model}, {small} modules: {size / cpu:,.0f} shapes a CPU second")
        for n in larger:
            found, wall, cpu = timed(census, n, lattice=lattice, model=model)
            counts = " | ".join(
                f"{c:,}" for c in (found.shapes, found.components, found.largest, found.rigid)
            )
            print(f"| {lattice} | {model} | {n} | {counts} | {wall:.1f} | {cpu:.1f} |", flush=True)


def time_cubes():
    print("| Cubes | Shapes | OEIS A001931 | Components | Rigid | CPU seconds |")
    for n, published in enumerate(FIXED_POLYCUBES, 1):
        found, _, cpu = timed(census, n, lattice="cube", model="restricted")
        print(f"| {n} | {found.shapes:,} | {published:,} | {found.components} | {found.rigid} | {cpu:.1f} |")
        assert found.shapes == published


def serpent(modules):
    """A wire of squares with a corner every few cells, each a cut vertex with room to pivot.

    Only its far end is fixed. The other end unravels, and its modules wander.
    """
    cells, (x, y), way = [], (0, 0), 1
    while len(cells) < modules:
        for dx, dy in ([(way, 0)] * 4 + [(0, 1)] * 4 + [(way, 0)] * 4 + [(0, -1)] * 4) * 20:
            cells.append((x, y))
            x, y = x + dx, y + dy
        for dx, dy in [(way, 0)] * 4 + [(0, 1)] * 10:
            cells.append((x, y))
            x, y = x + dx, y + dy
        way = -way
    return Shape.square(cells[:modules], fixed=[cells[modules - 1]])


def time_explore():
    print("| Robot | Configurations | CPU seconds | Of those, to set up | Expanded a second | Baseline |")
    robots = {"line of 9 hexagons": generate("line", 9)}
    robots |= {f"wire of {n:,} squares": serpent(n) for n in (1_000, 10_000, 100_000)}
    wire = serpent(100_000)
    robots["that wire with both ends fixed, and an agent"] = Shape.square(
        wire.cells | {(2, -1)}, fixed=[(0, 0), *wire.fixed]
    )
    for name, shape in robots.items():
        setup = timed(explore, shape, limit=1)[2]
        found, _, cpu = timed(explore, shape, limit=1_000_000)
        if found.up_to_translation:
            size, _, plain = timed(plain_component, shape, "monkey")
            assert size == found.configurations
        else:  # The baseline does no more for a configuration than find its cut vertices, in linear time.
            grid, size = LATTICES[shape.lattice].grid(shape.cells), 500_000 // len(shape)
            plain = timed(sum, (len(grid.blocks()) for _ in range(size)))[2]
        rates = f"{found._reach.expanded / (cpu - setup):,.0f} | {size / plain:,.0f}"
        print(f"| {name} | {found.configurations:,} | {cpu:.2f} | {setup:.2f} | {rates} |", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["census", "cubes", "explore"]:
        {"census": time_census, "cubes": time_cubes, "explore": time_explore}[part]()
