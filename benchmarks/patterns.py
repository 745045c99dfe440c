"""Runs the patterns method with restricted moves on small and large pattern-free shapes.

    uv run python benchmarks/patterns.py [small] [growth] [--lattice L]

Every plan is verified; none is shortened. The baseline is the theorems' n². Exits with 1 on any failure.
"""

import argparse
import sys
import time
from pathlib import Path

from pivotplan import GaveUp, Model, generate, verify
from pivotplan.planners.guaranteed.patterns import patterns
from pivotplan.planners.progress import Progress
from pivotplan.shapes.generators import all_shapes
from pivotplan.world.patterns import each_pattern

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from pattern_free import has_hole, pattern_free


def small(lattice):
    shapes = (s for n in range(2, 10) for s in all_shapes(lattice, n) if not any(each_pattern(s)))
    yield "all of 2 to 9", ((s, generate("line", len(s), lattice=lattice)) for s in shapes)


def growth(lattice):
    for n in 30, 100, 300, 1000:
        shapes = [pattern_free(lattice, n, seed, loops=seed % 3 > 0) for seed in range(6)]
        yield f"pairs of {n}", zip(shapes, shapes[1:] + shapes[:1], strict=True)


def measure(lattice, name, tasks):
    count = holes = failures = worst = seconds = 0
    for start, target in tasks:
        count, holes, began = count + 1, holes + has_hole(start), time.process_time()
        try:
            plan = patterns(start, target, Model.RESTRICTED, Progress())
            fault = verify(plan).fault
            worst = max(worst, len(plan.moves) / len(start) ** 2)
        except GaveUp as error:
            fault = error
        seconds += time.process_time() - began
        if fault:
            failures += 1
            print(f"{fault}: {list(start)} to {list(target)}", file=sys.stderr)
    row = f"{lattice} | {name} | {count:,} | {holes:,} | {failures} | {worst:.2f} | {seconds / count:.4f}"
    print(f"| {row} |", flush=True)
    return failures


def main():
    parts = {"small": small, "growth": growth}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", default=list(parts), help=f"any of {', '.join(parts)}")
    parser.add_argument("--lattice", choices=["hex", "square"])
    options = parser.parse_args()
    print("| Lattice | Shapes | Tasks | Starts with holes | Failures | Most moves / n² | CPU s a task |")
    failures = sum(
        measure(lattice, name, tasks)
        for lattice in ([options.lattice] if options.lattice else ["hex", "square"])
        for part in options.parts
        for name, tasks in parts[part](lattice)
    )
    sys.exit(failures > 0)


if __name__ == "__main__":
    main()
