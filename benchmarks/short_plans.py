"""Measures the default planner beside another release and the lower bound; draws moves against n and time.

    uv run --group bench python benchmarks/short_plans.py OTHER [--large] [--tasks FILE ...] [-o PICTURE]

OTHER is a folder that holds a built package `pivotplan`. Each figure is of one whole process that plans and
verifies. The shapes are hexagons with monkey moves, unless a task's file says otherwise.
"""

import argparse
import json
import os
import site
import subprocess
import sys
import tempfile
import time
from math import isqrt
from pathlib import Path

from pivotplan import Shape, write

SIZES = (60, 300, 1000)
LIMITS = (0.5, 2, 8)  # seconds, for the middle size of the first family
FAMILIES = {
    "porous to porous": ("porous:{},seed=1", "porous:{},seed=2"),
    "letter A to B": ("word:{},text=A", "word:{},text=B"),
    "tree to tree": ("tree:{},seed=1", "tree:{},seed=2"),
}
STYLES = {"other release": "s--", "this one": "o-", "lower bound": "k:"}


def bar_on_its_side(n, folder):
    """Files of a bar ten times as long as it is wide, and of its mirror image across it."""
    width = isqrt(n // 10)
    cells = [(i % width - width // 2, i // width - n // width // 2) for i in range(n)]
    write(Shape.hex(cells), start := f"{folder}/start.json")
    write(Shape.hex((r, q) for q, r in cells), target := f"{folder}/target.json")
    return start, target


def python_with(package):
    """The command and environment of a Python that imports pivotplan from that folder, or else as usual."""
    if package is None:
        return [sys.executable], dict(os.environ)
    # Without -S, an editable install would supply this release in the other's place.
    path = os.pathsep.join([str(package), *site.getsitepackages()])
    return [sys.executable, "-S"], os.environ | {"PYTHONPATH": path}


def run(*arguments, package=None):
    """The facts that `pivotplan plan` prints, with the seconds and peak megabytes of its process."""
    began = time.perf_counter()
    python, environment = python_with(package)
    command = [*python, "-m", "pivotplan", "plan", "--json", *map(str, arguments)]
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment)
    facts = json.load(child.stdout)
    usage = os.wait4(child.pid, 0)[2]
    return facts | {"seconds": time.perf_counter() - began, "megabytes": usage.ru_maxrss / 1024}


def cells_of(facts):
    if "error" in facts:
        return f"exit {facts['exit']} | |"
    return f"{facts['moves']:,} | {facts['seconds']:.1f} | {facts['megabytes']:.0f}"


def compare(name, arguments, other):
    """Prints a row, and returns the moves for each curve."""
    ours, theirs = run(*arguments), run(*arguments, package=other)
    if "error" in ours:
        sys.exit(f"{name}: {ours['error']}")
    size = f"{ours['modules']:,} | {ours['lower_bound']:,}"
    print(f"| {name} | {size} | {cells_of(ours)} | {cells_of(theirs)} |", flush=True)
    return dict(zip(STYLES, (theirs.get("moves"), ours["moves"], ours["lower_bound"]), strict=True))


def draw(panels, path):
    """Each panel is a title, the name of its x axis, and the moves of each curve at each x."""
    import matplotlib.pyplot as plt  # only now, as a child process inherits this one's peak memory

    figure, row = plt.subplots(1, len(panels), figsize=(12, 3.2), layout="constrained", sharey=True)
    for axes, (title, label, points) in zip(row, panels, strict=True):
        for curve, style in STYLES.items():
            known = {x: moves[curve] for x, moves in points.items() if moves[curve]}
            axes.loglog(known.keys(), known.values(), style, markersize=3, label=curve)
        axes.set(title=title, xlabel=label)
        axes.set_xticks(list(points), [f"{x:,}" for x in points])
        axes.set_xticks([], minor=True)
    row[0].set(ylabel="moves")
    row[0].legend(fontsize=8)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=lambda name: Path(name).resolve())
    parser.add_argument("--large", action="store_true", help="add 10,000 porous modules and a bar of 100,000")
    parser.add_argument(
        "--tasks", nargs="+", default=[], metavar="FILE", help="each with a start and a target"
    )
    parser.add_argument("-o", type=Path, default=Path("benchmarks/out/short-plans.png"))
    args = parser.parse_args()
    if not (args.other / "pivotplan").is_dir():
        parser.error(f"there is no folder pivotplan in {args.other}")

    print("| Task | n | Bound | Moves | Seconds | MB | Other: moves | Seconds | MB |\n" + "|---" * 9 + "|")
    panels = []
    for name, shapes in FAMILIES.items():
        sizes = (*SIZES, 10_000) if args.large and not panels else SIZES
        points = {n: compare(name, [shape.format(n) for shape in shapes], args.other) for n in sizes}
        panels.append((name, "modules, n", points))
    name, shapes = next(iter(FAMILIES.items()))
    task = [shape.format(SIZES[1]) for shape in shapes]
    points = {s: compare(f"{name}, limit {s} s", [*task, "--time-limit", s], args.other) for s in LIMITS}
    panels.append((f"{name}, n = {SIZES[1]}", "time limit, s", points))
    if args.large:
        with tempfile.TemporaryDirectory() as folder:
            compare("bar turned", bar_on_its_side(100_000, folder), args.other)
    for file in args.tasks:
        compare(Path(file).stem, [file], args.other)
    draw(panels, args.o)


if __name__ == "__main__":
    main()
