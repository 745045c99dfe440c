"""Times how long the universal algorithm goes without looking at the clock, and how it grows with distance.

    python benchmarks/universal_limits.py [--modules 12000] [--seconds 5]

A time limit is overrun by at most the longest silence. The baseline for distance is constant time a cell.
"""

import argparse
import time
from contextlib import suppress
from itertools import pairwise

from pivotplan import generate, plan
from pivotplan.planners.guaranteed.universal import universal
from pivotplan.planners.progress import OutOfTime, Progress

FAMILIES = ("tree", "porous", "spiral", "rings", "ring", "honeycomb", "random")


def longest_silence(shape, seconds):
    """In CPU seconds, so that other work on the machine does not count."""
    times = [time.process_time()]
    with suppress(OutOfTime):
        universal(shape, None, Progress(lambda *_: times.append(time.process_time()), seconds))
    times.append(time.process_time())
    return max(later - earlier for earlier, later in pairwise(times))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--modules", type=int, default=12_000)
    parser.add_argument("--seconds", type=float, default=5, help="the time limit of each run")
    options = parser.parse_args()
    for family in FAMILIES:
        silence = longest_silence(generate(family, options.modules, seed=1), options.seconds)
        print(f"{family:<10} silent for at most {silence:.2f} s", flush=True)
    disc = generate("disc", 20)
    for distance in (20_000, 80_000, 320_000):
        began = time.process_time()
        moves = len(plan(disc, disc.translated(distance, 0), method="universal").moves)
        each = (time.process_time() - began) / distance
        print(f"{distance:>7,} cells away: {moves:>9,} moves, {each * 1e6:.1f} µs a cell")


if __name__ == "__main__":
    main()
