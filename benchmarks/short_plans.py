"""Measures the default planner beside the universal algorithm and the lower bound, and draws moves against n.

    uv run --group bench python benchmarks/short_plans.py [--task FILE] [--referee PATH] [-o PICTURE]

Each figure is of one whole process that plans and verifies. A task also times `pivotplan verify`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from math import isqrt
from pathlib import Path

import matplotlib.pyplot as plt
from verify import measure, table

from pivotplan import Shape, generate, read, write

SIZES = (100, 300, 1000, 3000, 10_000, 100_000)
MOST_UNIVERSAL = 1000


def bar_on_its_side(n):
    """A bar ten times as long as it is wide, and its mirror image across it."""
    width = isqrt(n // 10)
    cells = [(i % width - width // 2, i // width - n // width // 2) for i in range(n)]
    return Shape.hex(cells), Shape.hex((r, q) for q, r in cells)


FAMILIES = {
    "bar turned": (bar_on_its_side, 100_000),
    "random to disc": (lambda n: (generate("random", n), generate("disc", n)), 3000),
    "porous to disc": (lambda n: (generate("porous", n), generate("disc", n)), 3000),
    "tree to tree": (lambda n: (generate("tree", n, seed=1), generate("tree", n, seed=2)), 3000),
}


def run(*arguments):
    """The facts that `pivotplan plan` prints, with the seconds and peak megabytes of its process."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "pivotplan", "plan", "--json", *arguments]
    child = subprocess.Popen(command, stdout=subprocess.PIPE)
    facts = json.load(child.stdout)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(facts["error"])
    return facts | {"seconds": time.perf_counter() - began, "megabytes": usage.ru_maxrss / 1024}


def show(name, facts, universal):
    print(
        f"| {name} | {facts['modules']:,} | {facts['lower_bound']:,} | {facts['moves']:,} "
        f"| {facts['ratio']:.2f} | {f'{universal:,}' if universal else ''} | {facts['seconds']:.1f} "
        f"| {facts['megabytes']:.0f} | {1e6 * facts['seconds'] / facts['moves']:.1f} |",
        flush=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--task", metavar="FILE", help="a file with a start and a target")
    parser.add_argument("--referee", metavar="PATH", help="the verifier to compare with")
    parser.add_argument("-o", type=Path, default=Path("benchmarks/out/short-plans.png"))
    args = parser.parse_args()
    figure, panels = plt.subplots(1, len(FAMILIES), figsize=(11, 3.2), layout="constrained", sharey=True)
    print("| Task | n | Bound | Moves | Ratio | Universal | Seconds | MB | µs a move |\n" + "|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{folder}/start.json", f"{folder}/target.json"]
        for axes, (name, (pair, most)) in zip(panels, FAMILIES.items(), strict=True):
            curves = {"universal": {}, "auto": {}, "lower bound": {}}
            for n in (n for n in SIZES if n <= most):
                for shape, file in zip(pair(n), files, strict=True):
                    write(shape, file)
                facts = run(*files)
                curves["auto"][n], curves["lower bound"][n] = facts["moves"], facts["lower_bound"]
                if n <= MOST_UNIVERSAL:
                    curves["universal"][n] = run(*files, "--method", "universal")["moves"]
                show(name, facts, curves["universal"].get(n))
            for (label, points), style in zip(curves.items(), ("s-", "o-", "k:"), strict=True):
                axes.loglog(points.keys(), points.values(), style, markersize=3, label=label)
            axes.set(title=name, xlabel="modules, n")
        if args.task:
            show(Path(args.task).stem, run(args.task, "-o", f"{folder}/plan.pvp"), None)
            timings = measure(read(f"{folder}/plan.pvp"), args.referee)
            print(table(timings, "referee" if args.referee else "json.load"))
    panels[0].set(ylabel="moves")
    panels[0].legend(fontsize=8)
    args.o.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(args.o, dpi=100)


if __name__ == "__main__":
    main()
