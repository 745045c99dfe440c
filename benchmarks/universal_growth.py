"""Plots the universal algorithm's moves against n for each family of shapes, with the fitted exponent.

    uv run --group bench python benchmarks/universal_growth.py [-o PICTURE]

Each shape is planned to a disc of its size. The baseline is the theorem's n³.
"""

import argparse
import resource
import time
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from pivotplan import generate, plan

SIZES = (30, 60, 125, 250, 500, 1000)
FAMILIES = ("tree", "porous", "spiral", "rings", "ring", "honeycomb", "random", "line")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("-o", type=Path, default=Path("benchmarks/out/universal-growth.png"))
    picture = parser.parse_args().o
    figure, axes = plt.subplots(figsize=(7, 4.5), layout="constrained")
    axes.loglog(SIZES, np.power(SIZES, 3), "k--", label="n³")
    print(f"family     exponent   at n = {SIZES[-1]}:  moves  in Phases 1, 2  seconds  peak MB so far")
    for family in FAMILIES:
        moves = []
        for n in SIZES:
            start, target, began = generate(family, n, seed=1), generate("disc", n), time.perf_counter()
            result = plan(start, target, method="universal")
            seconds = time.perf_counter() - began
            moves.append(len(result.moves))
        early = sum(run.moves for run in result.runs if run.phase.startswith(("Phase 1", "Phase 2")))
        exponent = np.polyfit(np.log(SIZES), np.log(moves), 1)[0]
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(f"{family:<10} {exponent:>8.2f} {moves[-1]:>21,} {early:>15,} {seconds:>8.1f} {peak:>15.0f}")
        axes.loglog(SIZES, moves, "o-", markersize=3, label=f"{family}: exponent {exponent:.2f}")
    axes.set(xlabel="modules, n", ylabel="moves", title="The universal algorithm, from each family to a disc")
    axes.legend(fontsize=8)
    picture.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main()
