"""Times `pivotplan verify` on a plan as JSON and as .pvp, whole process against whole process.

    uv run python benchmarks/verify.py FILE [--referee PATH] [--repeats N]
    uv run python benchmarks/verify.py --cubes [--repeats N]

FILE is a plan, or a task, which is planned first. The baseline is the referee, a verifier in plain Python
that is run as `python PATH PLAN.json`; without it, the baseline is Python merely parsing the JSON.
With --cubes the plans are random moves in porous balls of cubes, at three sizes, and there is no baseline.
Other benchmarks import `measure` and `table`.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

import pivotplan

PARSE = "import json, sys; json.load(open(sys.argv[1]))"


class Timing(NamedTuple):
    """Medians over the runs of one command, in seconds, and the size of its file in bytes."""

    wall: float
    cpu: float
    size: int


def timed(command, file, repeats, env):
    """Raises CalledProcessError unless the command accepts the file."""
    walls, cpus = [], []
    for _ in range(repeats):
        before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        subprocess.run([*command, file], check=True, stdout=subprocess.DEVNULL, env=env)
        walls.append(time.perf_counter() - began)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpus.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return Timing(median(walls), median(cpus), file.stat().st_size)


def measure(plan, referee=None, repeats=7):
    """A Timing for each of 'baseline', 'json' and 'pvp'. The baseline, being slow, runs once.

    Each command first runs on a plan of no moves, to compile its bytecode as an installer would.
    """
    baseline = [sys.executable, referee] if referee else [sys.executable, "-c", PARSE]
    verify = [sys.executable, "-m", "pivotplan", "verify"]
    runs = {
        "baseline": (baseline, "json", 1),
        "json": (verify, "json", repeats),
        "pvp": (verify, "pvp", repeats),
    }
    with tempfile.TemporaryDirectory() as name:
        folder, timings = Path(name), {}
        env = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
        for suffix in "json", "pvp":
            pivotplan.write(plan, folder / f"plan.{suffix}")
            pivotplan.write(pivotplan.Plan(plan.start), folder / f"empty.{suffix}")
        for kind, (command, suffix, count) in runs.items():
            timed(command, folder / f"empty.{suffix}", 1, env)
            timings[kind] = timed(command, folder / f"plan.{suffix}", count, env)
        return timings


def table(timings, baseline_name="referee"):
    """The result of `measure`, as text."""
    names = {"baseline": baseline_name, "json": "verify, JSON", "pvp": "verify, .pvp"}
    base = timings["baseline"]
    lines = [f"{'':<14}{'bytes':>13}{'wall s':>9}{'CPU s':>9}{'speed-up':>10}{'by CPU':>9}"]
    for kind, (wall, cpu, size) in timings.items():
        ratios = f"{base.wall / wall:>10.1f}{base.cpu / cpu:>9.1f}"
        lines.append(f"{names[kind]:<14}{size:>13,}{wall:>9.3f}{cpu:>9.3f}{ratios}")
    return "\n".join(lines)


def stirred(modules, length):
    """Random moves, made and taken back over and over. Nearly each has a mover and a cut test of its own."""
    shape, rng = pivotplan.generate("porous", modules, lattice="cube"), Random(0)
    table = pivotplan.Plan(shape, model="restricted").rules
    robot, cells = table.robot(shape), list(shape)
    while len(robot.moves) < modules:
        if options := robot.options(cells[module := rng.randrange(modules)]):
            robot.play([move := rng.choice(options)])
            cells[module] = move[1]
    back, moves = table.kernel.Moves(), table.kernel.Moves()
    back.extend_reversed(robot.moves)
    back.retag(list(table.undoing))
    while len(moves) < length:
        moves.extend(robot.moves)
        moves.extend(back)
    return pivotplan.Plan(shape, moves.slice(0, length), model=table)


def time_cubes(repeats):
    print(f"{'cubes':>9}{'moves':>12}{'wall s':>9}{'CPU s':>9}")
    with tempfile.TemporaryDirectory() as name:
        for modules, length in (10**4, 10**6), (10**4, 10**7), (10**5, 10**7):
            pivotplan.write(stirred(modules, length), file := Path(name, "plan.pvp"))
            wall, cpu, _ = timed([sys.executable, "-m", "pivotplan", "verify"], file, repeats, None)
            print(f"{modules:>9,}{length:>12,}{wall:>9.2f}{cpu:>9.2f}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    plans = parser.add_mutually_exclusive_group(required=True)
    plans.add_argument("file", nargs="?", help="a plan, or a task to plan")
    plans.add_argument("--cubes", action="store_true", help="long plans of cubes")
    parser.add_argument("--referee", metavar="PATH", help="the verifier to compare with")
    parser.add_argument("--repeats", type=int, default=7, metavar="N")
    args = parser.parse_args()
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
    if args.cubes:
        time_cubes(args.repeats)
        return
    if args.referee and not Path(args.referee).is_file():
        parser.error(f"there is no file {args.referee}")
    try:
        thing = pivotplan.read(args.file)
        if isinstance(thing, pivotplan.Shape):
            parser.error(f"{args.file} is a lone shape, not a plan or a task")
        plan = thing if isinstance(thing, pivotplan.Plan) else pivotplan.plan(*thing)
    except pivotplan.PivotplanError as error:
        parser.error(str(error))
    if fault := pivotplan.verify(plan).fault:
        parser.error(f"{args.file} is illegal: {fault}")
    print(f"{len(plan.start):,} modules, {len(plan.moves):,} moves")
    print(table(measure(plan, args.referee, args.repeats), "referee" if args.referee else "json.load"))


if __name__ == "__main__":
    main()
