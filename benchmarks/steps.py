"""Parallel steps against n, for solids side by side, and on VisibleSim's scenarios beside C2SR.

    uv run --group bench python benchmarks/steps.py [SCENARIO.xml ...] [--largest N] [-o PICTURE]

The baseline is the default plan with its moves scheduled. C2SR keeps above a floor, so each scenario is also
planned with the cells below its lowest row blocked.
"""

import argparse
import time
import warnings

import numpy as np

import pivotplan as pp
from pivotplan.planners.parallel import schedule
from pivotplan.planners.progress import Progress

SIZES = (1000, 3000, 10_000, 30_000)
# By modules: the time that VisibleSim reports for C2SR on its pyramids, car and flags, in moves' durations.
C2SR = {101: 324, 120: 382, 155: 492, 896: 2832, 1382: 4348}


def side_by_side(n):
    disc = pp.generate("disc", n)
    rows = [r for _, r in disc.cells]
    return disc, disc.translated(0, max(rows) - min(rows) + 1)


def on_a_floor(start, target):
    """Two rows are blocked, since a monkey move could pass over one."""
    cells = start.cells | target.cells
    lowest, columns = min(r for _, r in cells), [q for q, _ in cells]
    reach = max(columns) - min(columns)
    floor = [(q, lowest - down) for q in range(min(columns) - reach, max(columns) + reach) for down in (1, 2)]
    return pp.Shape.hex(start.cells, blocked=floor), target


def measured(start, target):
    began = time.perf_counter()
    plan = pp.plan(start, target, parallel=True)
    return plan, time.perf_counter() - began


def row(name, start, target):
    default = pp.plan(start, target)
    baseline = schedule(default, Progress()).step_count
    plan, seconds = measured(start, target)
    n, steps = len(start), plan.step_count
    print(
        f"| {name} | {n:,} | {baseline:,} | {steps:,} | {steps / n:.2f} | {plan.step_bound} "
        f"| {len(plan.moves) / len(default.moves):.2f} | {seconds:.0f} |",
        end="",
    )
    return baseline, steps


def draw(series, path):
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(6.4, 4.2), layout="constrained")
    for (label, style), points in series.items():
        axes.loglog(*zip(*sorted(points.items()), strict=True), style, label=label)
    axes.set(xlabel="modules", ylabel="steps")
    axes.legend(fontsize="small")
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scenarios", nargs="*", help="tasks of VisibleSim, in any format")
    parser.add_argument("--largest", type=int, default=SIZES[-1])
    parser.add_argument("-o", dest="picture")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    print("| task | n | scheduled | `--parallel` | per module | bound | × moves | s | on a floor | C2SR |")
    print("|---" * 10 + "|")
    discs, scheduled, free, floored = {}, {}, {}, {}
    for n in (n for n in SIZES if n <= options.largest):
        scheduled[n], discs[n] = row("disc", *side_by_side(n))
        print(" | |", flush=True)
    for path in options.scenarios:
        task = pp.read(path)
        start, target = (pp.Shape.hex(shape.cells) for shape in task)
        n = len(start)
        free[n] = row(path.rsplit("/", 1)[-1].split(".")[0], start, target)[1]
        floored[n] = measured(*on_a_floor(start, target))[0].step_count
        print(f" {floored[n]:,} | {f'{C2SR[n]:,}' if n in C2SR else ''} |", flush=True)
    if len(discs) > 1:
        exponent = np.polyfit(np.log(list(discs)), np.log(list(discs.values())), 1)[0]
        print(f"\nOn the discs, steps grow as n^{exponent:.2f}.")
    if options.picture:
        series = {
            ("discs, default plan scheduled", "s--"): scheduled,
            ("discs, --parallel", "o-"): discs,
            ("scenarios, C2SR (above a floor)", "kx"): C2SR,
            ("scenarios, --parallel above a floor", "v"): floored,
            ("scenarios, --parallel", "^"): free,
        }
        draw({key: points for key, points in series.items() if points}, options.picture)


if __name__ == "__main__":
    main()
