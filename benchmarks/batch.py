"""A batch of 75 pairs loses a worker, is killed, and resumes: python benchmarks/batch.py [BATCH OPTIONS]

The shapes are of compacting-squares' kind, and in its format: connected random squares that fill 50, 70 or
85 percent of a square grid. The baseline is `pivotplan plan`, run on a sample of the pairs one after another.
"""

import csv
import json
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import geometric_mean
from tempfile import TemporaryDirectory

import psutil

import pivotplan as pp

PAIRS = {10: 22, 15: 2, 20: 1}  # for each side of the grid, at each density
PERCENTS = (50, 70, 85)
LIMITS = ["--time-limit", "1"]
SAMPLE = 5
COMMAND = [sys.executable, "-m", "pivotplan"]


def shape(side: int, percent: int, rng: Random) -> str:
    """Grown from a corner, by random neighbours within the grid."""
    cells = {(0, 0)}
    order = [(0, 0)]
    while len(cells) < side * side * percent // 100:
        (x, y), (dx, dy) = rng.choice(order), rng.choice([(1, 0), (0, 1), (-1, 0), (0, -1)])
        new = x + dx, y + dy
        touching = sum((new[0] + a, new[1] + b) in cells for a, b in [(1, 0), (0, 1), (-1, 0), (0, -1)])
        # Crowded cells are taken seldom, so that holes remain all over the grid.
        if new not in cells and min(new) >= 0 and max(new) < side and rng.random() < 0.1 ** (touching - 1):
            cells.add(new)
            order.append(new)
    return json.dumps({"_version": 1, "cubes": [{"x": x, "y": y} for x, y in order]})


def write_tasks(folder: Path) -> list[Path]:
    rng = Random(0)
    places = []
    for side, count in PAIRS.items():
        for percent in PERCENTS:
            for number in range(count):
                places.append(folder / f"grid{side}-fill{percent}-{number:02}")
                places[-1].mkdir(parents=True)
                for name in "start.json", "target.json":
                    (places[-1] / name).write_text(shape(side, percent, rng))
    return places


def rows(table: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []


def wait_for(count: int, table: Path, batch: psutil.Popen) -> None:
    while len(rows(table)) < count:
        if batch.poll() is not None:
            sys.exit("the batch ended early")
        time.sleep(0.05)


def running(processes: list[psutil.Process]) -> list[psutil.Process]:
    found = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


def main(folder: Path) -> None:
    places = write_tasks(folder / "tasks")
    table = folder / "results.csv"
    call = [*COMMAND, "batch", "tasks", *LIMITS, "--plans", "plans", "-o", table.name, *sys.argv[1:]]
    began = time.monotonic()
    batch = psutil.Popen(call, cwd=folder)
    try:
        wait_for(10, table, batch)
        next(p for p in running(batch.children(True)) if "pivotplan.system.worker" in p.cmdline()).kill()
        wait_for(30, table, batch)
        children = batch.children(recursive=True)
    finally:
        batch.kill()
    batch.wait()
    before = rows(table)
    time.sleep(1)
    left = running(children)
    print(f"killed a worker at 10 rows, and the command at {len(before)}; {len(left)} processes outlived it")
    subprocess.run(call, cwd=folder, check=True)
    seconds = time.monotonic() - began

    after = rows(table)
    planned = [row for row in after if row["answer"] == "planned"]
    kept = sum(row in after for row in before)
    legal = sum(
        bool(pp.verify(pp.read(folder / row["plan"]), pp.read(folder / row["task"].split(" -> ")[1])))
        for row in planned
    )
    ratio = geometric_mean(int(row["moves"]) / int(row["bound"]) for row in planned)
    print(f"{dict(Counter(row['answer'] for row in after))}; {kept} rows kept; {legal} plans verified")
    print(f"{seconds:.1f} s, {seconds / len(after):.2f} s a pair; mean moves/bound {ratio:.2f}")
    for row in after:
        if row["answer"] != "planned":
            print(f"  {row['task']}: {row['answer']}: {row['message']}")

    began = time.monotonic()
    for place in places[:: len(places) // SAMPLE]:
        alone = [*COMMAND, "plan", "start.json", "target.json", *LIMITS]
        subprocess.run(alone, cwd=place, capture_output=True, check=False)
    print(f"baseline, one `plan` after another: {(time.monotonic() - began) / SAMPLE:.2f} s a pair")
    if left or kept < len(before) or not legal == len(after) == len(places):
        sys.exit("the mark is not met")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
