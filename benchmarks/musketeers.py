"""Shows how the musketeers' moves grow with n.

    python benchmarks/musketeers.py [--sizes 60 125 250 500 1000]

The baseline is the theorem's n². Every plan is verified.
"""

import argparse
import sys
import time
from pathlib import Path

from pivotplan import generate, plan
from pivotplan.planners.guaranteed.musketeers import HELPERS

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from sealed import helped, linked

GROWING = ("sealed", "rigid-monkey", "tree", "porous", "spiral", "rings")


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
    parser.add_argument("--sizes", type=int, nargs="*", default=[60, 125, 250, 500, 1000])
    growth(parser.parse_args().sizes)


if __name__ == "__main__":
    main()
