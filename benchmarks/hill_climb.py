"""Hunts for a shape on which a guaranteed planner fails, by hill-climbing on the planner's own effort.

    python benchmarks/hill_climb.py [universal] [patterns] [musketeers] [--shapes 100000] [--first 0]

Every shape meets the planner's condition, no two are translates, and every plan is verified.
The baseline is each climb's first, seeded shape. Exits 1 if any shape fails, and prints it as a shape file.
"""

import argparse
import json
import sys
import time
from collections import Counter
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from climbing import PLANNERS, climb


def hunt(name, options):
    """Prints the planner's row, and returns the number of failures."""
    began, seen, failures, worst = time.process_time(), set(), 0, 0
    seeded, climbed = Counter(), Counter()
    for seed in count(options.first):
        steps = min(options.steps, options.shapes - len(seen))
        if not steps:
            break
        for step, result in enumerate(climb(name, seed, steps, seen)):
            if result.fault:
                failures += 1
                shape = {"lattice": result.shape.lattice, "cells": sorted(result.shape.cells)}
                print(f"FAILED {name}, seed {seed}: {result.fault}\n{json.dumps(shape)}", flush=True)
            if not step:
                seeded |= result.efforts
            climbed |= result.efforts
            worst = max(worst, result.moves / len(result.shape) ** 2)
    efforts = "; ".join(
        f"{effort} {seeded[effort]:,} → {climbed[effort]:,}"
        for effort in dict.fromkeys(PLANNERS[name].efforts)
    )
    seconds = time.process_time() - began
    print(f"| {name} | {len(seen):,} | {failures} | {worst:.2f} | {efforts} | {seconds:.0f} |", flush=True)
    return failures


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("planners", nargs="*", default=list(PLANNERS), help=f"any of {', '.join(PLANNERS)}")
    parser.add_argument("--shapes", type=int, default=100_000, help="for each planner")
    parser.add_argument("--steps", type=int, default=500, help="the shapes in one climb")
    parser.add_argument("--first", type=int, default=0, help="the first climb's seed")
    options = parser.parse_args()
    if unknown := set(options.planners).difference(PLANNERS):
        parser.error(f"no such planner: {min(unknown)}")
    if min(options.shapes, options.steps) < 1:
        parser.error("--shapes and --steps must be positive")
    print("| Planner | Shapes | Failures | Most moves ÷ n² | Most effort, seeded → climbed | CPU s |")
    return sum(hunt(name, options) for name in options.planners) > 0


if __name__ == "__main__":
    sys.exit(main())
