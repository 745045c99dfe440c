"""Measures the local method: on VisibleSim's scenarios beside C2SR, and on seeded tasks under many schedules.

    uv run python benchmarks/local.py [--scenarios FILE.jsonl] [--tasks N] [--schedules N] [--most N]

A line of the file has a task's `name`, `start` and `target`. It exits with 1 if a task that was taken fails.
"""

import argparse
import json
import sys
import time
from collections import Counter
from itertools import count, product
from pathlib import Path

import pivotplan as pp

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from local_tasks import KINDS, task

# Moves, time in moves, and messages, as VisibleSim reports them. C2SR keeps above a floor.
C2SR = {
    "pyramid-x1-101": (2381, 324, 24012),
    "car-120": (2588, 382, 26286),
    "flag-x1-155": (4344, 492, 43953),
    "pyramid-x2-896": (66032, 2832, 664480),
    "flag-x2-1382": (120467, 4348, 1211793),
}


def on_a_floor(start, target):
    cells = start.cells | target.cells
    row = min(r for _, r in cells) - 1
    return pp.Shape.hex(start.cells, blocked=[(q, row) for q in range(min(cells)[0] - 2, max(cells)[0] + 3)])


def scenarios(path):
    print("| scenario | program | moves | time | steps | messages a move | CPU s |\n" + "|---" * 7 + "|")
    for case in sorted(map(json.loads, path.read_text().splitlines()), key=lambda case: len(case["start"])):
        name, start, target = case["name"], pp.Shape.hex(case["start"]), pp.Shape.hex(case["target"])
        if name in C2SR:
            moves, taken, messages = C2SR[name]
            print(f"| {name} | C2SR, on a floor | {moves:,} | {taken:,} | | {messages / moves:.1f} | |")
        for label, shape in ("local", start), ("local, on a floor", on_a_floor(start, target)):
            began = time.process_time()
            plan, taken, messages = pp.simulate(shape, target, model="restricted")
            moves, seconds = len(plan.moves), time.process_time() - began
            figures = f"{moves:,} | {taken:,.0f} | {plan.step_count:,} | {messages / moves:.1f}"
            print(f"| {name} | {label} | {figures} | {seconds:.1f} |", flush=True)


def seeded(tasks, schedules, most):
    """Draws tasks of each kind in turn until so many have been taken. Returns the number of failed runs."""
    rows = {key: Counter() for key in product(KINDS, ("monkey", "restricted"))}
    for number in count():
        if sum(row["taken"] for row in rows.values()) == tasks:
            break
        kind, model = list(rows)[number % len(rows)]
        row, (start, target) = rows[kind, model], task(kind, number, most)
        if start.cells == target.cells:
            continue
        row["drawn"] += 1
        for seed in range(schedules):
            try:
                plan, _, messages = pp.simulate(start, target, model=model, seed=seed, time_limit=60)
            except pp.PivotplanError as error:
                if seed == 0 and str(error).startswith("the local method"):  # refused beforehand
                    break
                row["failed"] += 1
                print(f"{kind}, task {number}, {model}, schedule {seed}: {error}", flush=True)
            else:
                row.update(moves=len(plan.moves), messages=messages, bound=plan.lower_bound)
                row["streams"] += seed == 0 and plan.method == "local+streams"
                row["talkative"] += seed == 0 and messages > 5 * len(plan.moves)
        else:
            row["taken"] += 1
    print("| tasks | model | drawn | taken | by streams | failed runs | moves / bound ", end="")
    print("| messages a move | tasks over 5 |\n" + "|---" * 9 + "|")
    for (kind, model), row in rows.items():
        counts = " | ".join(str(row[key]) for key in ("drawn", "taken", "streams", "failed"))
        ratios = f"{row['moves'] / max(1, row['bound']):.2f} | {row['messages'] / max(1, row['moves']):.1f}"
        print(f"| {kind} | {model} | {counts} | {ratios} | {row['talkative']} |")
    return sum(row["failed"] for row in rows.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenarios", type=Path)
    parser.add_argument("--tasks", type=int, default=1000)
    parser.add_argument("--schedules", type=int, default=10)
    parser.add_argument("--most", type=int, default=24, help="modules in a seeded task")
    options = parser.parse_args()
    if options.scenarios:
        scenarios(options.scenarios)
    sys.exit(options.tasks > 0 and seeded(options.tasks, options.schedules, options.most) > 0)
