"""Runs the musketeers on many seeded shapes, and shows how their moves grow with n.

    python benchmarks/musketeers.py [--seeds 2000] [--first 0] [--sizes 60 125 250 500 1000]

The baseline is the theorem's n². Every plan is verified. Exits 1 if any shape fails.
"""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

from pivotplan import PivotplanError, generate, plan
from pivotplan.planners.musketeers import HELPERS

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from sealed import helped, linked, musketeer_task, only_helpers_leave

GROWING = ("sealed", "rigid-monkey", "tree", "porous", "spiral", "rings")


def stress(seeds):
    """Prints a line for each family, and returns the number of failures."""
    tried, stuck, bridged, failed, worst = Counter(), Counter(), Counter(), Counter(), Counter()
    for seed in seeds:
        family, start, target = musketeer_task(seed)
        tried[family] += 1
        stuck[family] += only_helpers_leave(start)
        try:
            result = plan(start, target, method="musketeers")
        except PivotplanError as error:
            failed[family] += 1
            print(f"FAILED {family} seed {seed}: {error}", flush=True)
            continue
        own = [run for run in result.runs if run.phase == "To a strip"]
        bridged[family] += any(run.procedure == "Bridge" for run in own)
        worst[family] = max(worst[family], sum(run.moves for run in own) / len(start) ** 2)
    print("family     shapes  only helpers leave  bridged  failed  most moves to a strip / n²")
    for family, count in tried.most_common():
        counts = f"{count:>6} {stuck[family]:>19} {bridged[family]:>8} {failed[family]:>7}"
        print(f"{family:<10} {counts} {worst[family]:>27.2f}")
    return failed.total()


def growth(sizes):
    print(f"moves to a disc / n² at n of about {sizes}; then n, moves and CPU seconds at the last")
    for family in GROWING:
        ratios = []
        for size in sizes:
            n = size - HELPERS
            core = linked(n, 1) if family == "sealed" else generate(family, n, lattice="square", seed=1)
            start, began = helped(core, 1), time.process_time()
            moves = len(
                plan(start, generate("disc", len(start), lattice="square"), method="musketeers").moves
            )
            ratios.append(f"{moves / len(start) ** 2:5.2f}")
        print(f"{family:<13}", *ratios, f"{len(start):>6} {moves:>11,} {time.process_time() - began:5.1f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--sizes", type=int, nargs="*", default=[60, 125, 250, 500, 1000])
    args = parser.parse_args()
    failures = stress(range(args.first, args.first + args.seeds))
    if args.sizes:
        growth(args.sizes)
    print(f"{time.process_time():.0f} s of CPU")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
