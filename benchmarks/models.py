"""Measures the default planner in each of the five models.

    uv run --group bench python benchmarks/models.py [--exact CASES.jsonl] [--tasks A:B ...] [--models N ...]

Large tasks are whole processes, beside the lower bound. Small ones compare `direct` with the optimum.
"""

import argparse
import json
import os
import tempfile
from itertools import count, islice
from math import isqrt
from pathlib import Path
from statistics import mean

from short_plans import run

from pivotplan import GaveUp, Impossible, Shape, generate, plan, write

MODELS = [
    ("hex", "restricted"),
    ("hex", "monkey"),
    ("square", "restricted"),
    ("square", "leapfrog"),
    ("square", "monkey"),
]
SOLID = ["disc:bar", "star:disc"]
THIN = ["line:disc", "comb:disc", "snake:disc", "spiral:disc", "tree:disc"]
MODULES = 10_000


def comb(n):
    """Teeth one cell apart on a straight back, about as long as it."""
    side = isqrt(2 * n)
    rows = ((x, y) for y in count() for x in range(0, side, 2 if y else 1))
    return [(x - side // 2, y - side // 2) for x, y in islice(rows, n)]


def snake(n):
    """A path folded into columns one cell apart."""
    side = isqrt(2 * n)
    folds = ([*((x, y) for y in range(side)), (x + 1, side - 1)] for x in count(0, 2))
    path = ((x, side - 1 - y if i % 2 else y) for i, fold in enumerate(folds) for x, y in fold)
    return [(x - side // 2, y - side // 2) for x, y in islice(path, n)]


def shape_argument(name, lattice, seed, folder):
    if not (cells := {"comb": comb, "snake": snake}.get(name)):
        return f"{name}:{MODULES},lattice={lattice},seed={seed}"
    write(Shape(lattice, cells(MODULES)), file := f"{folder}/{name}.json")
    return file


def children_cpu():
    times = os.times()
    return times.children_user + times.children_system


def large_tasks(models, tasks, folder):
    print("| Model | Task | Moves | × bound | Seconds | CPU seconds | MB |\n" + "|---" * 7 + "|")
    for lattice, model in models:
        for names in (task.split(":") for task in tasks):
            seeds = 0, int(names[0] == names[1])
            shapes = [
                shape_argument(name, lattice, seed, folder) for name, seed in zip(names, seeds, strict=True)
            ]
            row, before = f"| {lattice} {model} | {' to '.join(names)} |", children_cpu()
            if "error" in (facts := run(*shapes, "--model", model)):
                print(f"{row} gave up | | | {children_cpu() - before:.0f} | |", flush=True)
                continue
            print(
                f"{row} {facts['moves']:,} | {facts['ratio']:.1f} | {facts['seconds']:.0f} "
                f"| {children_cpu() - before:.0f} | {facts['megabytes']:.0f} |",
                flush=True,
            )


def seeded_tasks(lattice, model):
    """The solvable ones of 25 seeded tasks of 6 to 10 modules, each with its optimum."""
    for seed in range(25):
        task = [generate(name, 6 + seed % 5, lattice=lattice, seed=seed) for name in ("tree", "random")]
        try:
            yield *task, len(plan(*task, model=model, method="shortest").moves)
        except Impossible:
            continue


def listed_tasks(file, lattice, model):
    """A model's tasks in a file that has one JSON object a line."""
    for case in map(json.loads, file.read_text().splitlines()):
        if (case["lattice"], case["model"]) == (lattice, model):
            yield Shape(lattice, case["start"]), Shape(lattice, case["target"]), case["optimum"]


def against_the_optimum(tasks, model):
    """Table cells: the tasks, how many `direct` gave up, and its mean and worst ratio on the others."""
    ratios, missed = [], 0
    for start, target, fewest in tasks:
        try:
            moves = len(plan(start, target, model=model, method="direct").moves)
        except GaveUp:
            missed += 1
        else:
            ratios.append(moves / fewest if fewest else 1)
    figures = f"{mean(ratios):.2f} | {max(ratios):.2f}" if ratios else " | "
    return f"{len(ratios) + missed} | {missed} | {figures}"


def small_tasks(file):
    print("| Model | Tasks | Given up | Mean × optimum | Worst |\n" + "|---" * 5 + "|")
    for lattice, model in MODELS:
        tasks = listed_tasks(file, lattice, model) if file else seeded_tasks(lattice, model)
        print(f"| {lattice} {model} | {against_the_optimum(tasks, model)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--exact", type=Path, help="small tasks with their optima, in place of seeded ones")
    parser.add_argument("--tasks", nargs="+", metavar="START:TARGET", help="only these large tasks")
    parser.add_argument(
        "--models", nargs="+", type=int, choices=range(5), help="large tasks only in these models"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        large_tasks([MODELS[i] for i in args.models or range(5)], args.tasks or SOLID + THIN, folder)
    if not args.tasks:
        print()
        small_tasks(args.exact)


if __name__ == "__main__":
    main()
