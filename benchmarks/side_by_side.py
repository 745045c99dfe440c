"""Times the planar search, census, explore, verify and readers of this checkout beside another's.

    uv run python benchmarks/side_by_side.py OTHER [--repeats N] [--only WORD]

OTHER is a folder that holds a built package `pivotplan`. The two take turns, each run in a fresh process,
and each side's least CPU time counts.
"""

import argparse
import subprocess
import tempfile
import warnings
from pathlib import Path

from reading import FORMATS, sample
from short_plans import python_with

import pivotplan as pp

LINES = "a, b = ([(i, 0) for i in range({0})], [(0, i) for i in range({0})])"
# For each job, what is not timed and what is.
JOBS = {
    "search, 13 squares": (
        LINES.format(13),
        "pp.plan(pp.Shape.square(a), pp.Shape.square(b), method='shortest')",
    ),
    "search, 10 hexagons": (
        LINES.format(10),
        "pp.plan(pp.Shape.hex(a), pp.Shape.hex(b), model='restricted', method='shortest')",
    ),
    "census, 12 hexagons": ("", "pp.census(12)"),
    "census, 14 squares": ("", "pp.census(14, lattice='square', model='restricted')"),
    "explore, 10 hexagons": ("", "pp.explore(pp.generate('line', 10))"),
    "explore, 300 squares": (
        "s = pp.generate('tree', 300, lattice='square')",
        "pp.explore(s, limit=2000000)",
    ),
    "verify, long trips": ("p = pp.read('trips.pvp')", "assert all(pp.verify(p) for _ in range(5))"),
    "verify, parallel": ("p = pp.read('steps.pvp')", "assert all(pp.verify(p) for _ in range(5))"),
} | {f"read {suffix}": ("", f"pp.read('block{suffix}')") for suffix in FORMATS}
SCRIPT = """
import time, pivotplan as pp
pp.plan, pp.census, pp.explore, pp.verify, pp.read
{}
began = time.process_time()
{}
print(time.process_time() - began)
"""


def seconds(job, package, folder):
    """Bytecode is kept, as an installer would keep it."""
    bytecode = {"PYTHONPYCACHEPREFIX": str(Path(folder, "bytecode")), "PYTHONDONTWRITEBYTECODE": ""}
    python, env = python_with(package)
    env |= bytecode
    command = [*python, "-c", SCRIPT.format(*job)]
    return float(subprocess.run(command, env=env, cwd=folder, check=True, stdout=subprocess.PIPE).stdout)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=lambda name: Path(name).resolve())
    parser.add_argument("--repeats", type=int, default=3, metavar="N")
    parser.add_argument("--only", default="", metavar="WORD", help="the jobs with this in their name")
    args = parser.parse_args()
    if not (args.other / "pivotplan").is_dir():
        parser.error(f"there is no folder pivotplan in {args.other}")
    packages = args.other, None
    print(f"{'':<24}{'other s':>9}{'this s':>9}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        for name, n, parallel in ("trips", 1000, False), ("steps", 400, True):
            plan = pp.plan(
                pp.generate("tree", n), pp.generate("disc", n), method="universal", parallel=parallel
            )
            pp.write(plan, Path(folder, f"{name}.pvp"))
        with warnings.catch_warnings(action="ignore"):
            for suffix in FORMATS:
                pp.write(sample(suffix, 100_000), Path(folder, f"block{suffix}"))
        for name, job in JOBS.items():
            if args.only not in name:
                continue
            turns = [[seconds(job, package, folder) for package in packages] for _ in range(args.repeats)]
            other, this = map(min, zip(*turns, strict=True))
            print(f"{name:<24}{other:>9.2f}{this:>9.2f}{this / other:>7.2f}", flush=True)


if __name__ == "__main__":
    main()
