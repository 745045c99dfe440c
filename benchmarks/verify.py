"""Times `pivotplan verify` on a plan as JSON and as .pvp, whole process against whole process.

    uv run python benchmarks/verify.py FILE [--referee PATH] [--repeats N]

FILE is a plan, or a task, which is planned first. The baseline is the referee, a verifier in plain Python
that is run as `python PATH PLAN.json`; without it, the baseline is Python merely parsing the JSON.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import pivotplan

PARSE = "import json, sys; json.load(open(sys.argv[1]))"


class Timing(NamedTuple):
    """Medians over the runs of one command, in seconds, and the size of its file in bytes."""

    wall: float
    cpu: float
    size: int


def timed(command, file, repeats):
    """Raises CalledProcessError unless the command accepts the file."""
    walls, cpus = [], []
    for _ in range(repeats):
        before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        subprocess.run([*command, file], check=True, stdout=subprocess.DEVNULL)
        walls.append(time.perf_counter() - began)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpus.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return Timing(median(walls), median(cpus), file.stat().st_size)


def measure(plan, referee=None, repeats=7):
    """A Timing for each of 'baseline', 'json' and 'pvp'. The baseline, being slow, runs once."""
    baseline = [sys.executable, referee] if referee else [sys.executable, "-c", PARSE]
    verify = [sys.executable, "-m", "pivotplan", "verify"]
    with tempfile.TemporaryDirectory() as folder:
        files = {kind: Path(folder, f"plan.{kind}") for kind in ("json", "pvp")}
        for file in files.values():
            pivotplan.write(plan, file)
        timings = {"baseline": timed(baseline, files["json"], 1)}
        return timings | {kind: timed(verify, file, repeats) for kind, file in files.items()}


def table(timings, baseline_name="referee"):
    """The result of `measure`, as text."""
    names = {"baseline": baseline_name, "json": "verify, JSON", "pvp": "verify, .pvp"}
    base = timings["baseline"]
    lines = [f"{'':<14}{'bytes':>13}{'wall s':>9}{'CPU s':>9}{'speed-up':>10}{'by CPU':>9}"]
    for kind, (wall, cpu, size) in timings.items():
        ratios = f"{base.wall / wall:>10.1f}{base.cpu / cpu:>9.1f}"
        lines.append(f"{names[kind]:<14}{size:>13,}{wall:>9.3f}{cpu:>9.3f}{ratios}")
    return "\n".join(lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", help="a plan, or a task to plan")
    parser.add_argument("--referee", metavar="PATH", help="the verifier to compare with")
    parser.add_argument("--repeats", type=int, default=7, metavar="N")
    args = parser.parse_args()
    if args.repeats < 1:
        parser.error("--repeats must be at least 1")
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
