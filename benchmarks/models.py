"""Measures the default planner in each of the five models.

    uv run --group bench python benchmarks/models.py [--exact CASES.jsonl]

Large tasks are whole processes, beside the lower bound. Small ones compare `direct` with the optimum.
"""

import argparse
import json
import os
from pathlib import Path
from statistics import mean

from short_plans import run

from pivotplan import GaveUp, Impossible, Shape, generate, plan

MODELS = [
    ("hex", "restricted"),
    ("hex", "monkey"),
    ("square", "restricted"),
    ("square", "leapfrog"),
    ("square", "monkey"),
]
LARGE = [("disc", "bar"), ("star", "disc")]
MODULES = 10_000


def children_cpu():
    times = os.times()
    return times.children_user + times.children_system


def large_tasks():
    print("| Model | Task | Moves | × bound | Seconds | CPU seconds | MB |\n" + "|---" * 7 + "|")
    for lattice, model in MODELS:
        for names in LARGE:
            before = children_cpu()
            facts = run(*(f"{name}:{MODULES},lattice={lattice}" for name in names), "--model", model)
            print(
                f"| {lattice} {model} | {' to '.join(names)} | {facts['moves']:,} | {facts['ratio']:.1f} "
                f"| {facts['seconds']:.0f} | {children_cpu() - before:.0f} | {facts['megabytes']:.0f} |",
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
    args = parser.parse_args()
    large_tasks()
    print()
    small_tasks(args.exact)


if __name__ == "__main__":
    main()
