"""Plans seeded pairs of hard hexagon shapes with the default method, and counts what each needed.

    uv run python benchmarks/direct_stress.py [--count N]

The baseline is the universal algorithm on the same pairs.
"""

import argparse
import random
import sys
from collections import Counter
from pathlib import Path
from statistics import geometric_mean

from pivotplan import generate, plan

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from families import hard_shape


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=300, metavar="N")
    methods, shares, worst = Counter(), [], 0.0
    for seed in range(parser.parse_args().count):
        rng = random.Random(seed)
        _, start = hard_shape(seed)
        n = len(start)
        family = rng.choice(("porous", "tree", "spiral", "rings", "honeycomb", "line", "disc"))
        target = generate(family, n, seed=seed + 1).translated(rng.randint(-3, 3), rng.randint(-3, 3))
        result = plan(start, target)
        methods[result.method] += 1
        worst = max(worst, len(result.moves) / n**2)
        if result.moves:
            shares.append(len(result.moves) / len(plan(start, target, method="universal").moves))
    print(f"methods: {dict(methods)}")
    print(f"worst moves/n²: {worst:.2f}; mean share of the universal plan: {geometric_mean(shares):.3f}")


if __name__ == "__main__":
    main()
