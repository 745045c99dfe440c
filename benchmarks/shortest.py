"""Times `pivotplan plan --method shortest` on turning a line, whole process against whole process.

    uv run python benchmarks/shortest.py [--cubes] [--pathfinder PROGRAM] [--compared N ...] [--alone N ...]

PROGRAM is a built Pathfinder, with its folders `Moves` and `Module Properties` beside it. Without it the
baseline is a plain breadth-first search in Python, on shorter lines. Squares make monkey moves, and cubes
restricted ones.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import pivotplan as pp
from pivotplan.planners.exact.shortest.searcher import Searcher
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import LATTICES, minus, plus
from pivotplan.world.rules import rules

HERE = [sys.executable, __file__]
MODELS = {"square": "monkey", "cube": "restricted"}


def lines(lattice, n):
    lift = LATTICES[lattice].lifted
    return [lift((i, 0)) for i in range(n)], [lift((0, i)) for i in range(n)]


def breadth_first(lattice, n):
    def connected(cells):
        found = [cells.pop()]
        for cell in found:
            near = cells.intersection(LATTICES[lattice].neighbours(cell))
            cells -= near
            found += near
        return not cells

    def successors(state):
        for cell in state:
            if connected(set(rest := state - {cell})):
                near = {minus(other, cell) for other in rest}
                for rule in rules(lattice, MODELS[lattice]):
                    if near.issuperset(rule.full) and near.isdisjoint(rule.empty):
                        yield rest | {plus(cell, rule.to)}

    start, target = map(frozenset, lines(lattice, n))
    seen, layer, depth = {start}, {start}, 0
    while target not in layer:
        layer = {after for state in layer for after in successors(state)} - seen
        seen |= layer
        depth += 1
    return depth


def timed(command, **how):
    """The output, the wall and CPU seconds, and the peak bytes of one process."""
    began = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, **how) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return output, time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak


def files(folder, lattice, n):
    paths = [folder / f"line{n}_{end}.json" for end in ("initial", "final")]
    for path, cells in zip(paths, lines(lattice, n), strict=True):
        modules = [{"position": cell, "static": False} for cell in cells]
        path.write_text(json.dumps({"order": len(cells[0]), "axisSize": n, "modules": modules}))
    return paths


def ours(folder, lattice, n, repeats):
    """Medians. Bytecode is kept, as an installer would keep it."""
    env = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
    pp.write(pp.Task(*(pp.Shape(lattice, cells) for cells in lines(lattice, n))), folder / "task.json")
    command = [sys.executable, "-m", "pivotplan", "plan", folder / "task.json", "--method", "shortest"]
    command += ["--model", MODELS[lattice], "--json"]
    outputs, *costs = zip(
        *(timed([*command, "-o", folder / "plan.json"], env=env) for _ in range(repeats)), strict=True
    )
    return json.loads(outputs[0])["moves"], *map(median, costs)


def baseline(folder, lattice, n, pathfinder):
    if pathfinder is None:
        output, *costs = timed([*HERE, "--breadth-first", str(n), *["--cubes"] * (lattice == "cube")])
        return int(output), *costs
    (initial, final), scenario = files(folder, lattice, n), folder / "plan.scen"
    command = [pathfinder, "-I", initial, "-F", final, "-e", scenario]
    if MODELS[lattice] == "restricted":
        (folder / "moves").mkdir(exist_ok=True)
        shutil.copy(pathfinder.parent / "Moves" / "Pivot.json", folder / "moves")
        command += ["-m", folder / "moves"]
    _, *costs = timed(command, cwd=pathfinder.parent)
    return scenario.read_text().count("\n*"), *costs


def row(name, n, moves, wall, cpu, peak, more=""):
    print(f"{name:<14}{n:>3}{moves:>7}{wall:>9.2f}{cpu:>9.2f}{peak / 1e6:>9.0f}  {more}", flush=True)


def stored(work):
    """How many states of 16 modules so much work stores."""
    searcher = Searcher(Problem(*map(pp.Shape.square, lines("square", 16)), rules("square", "monkey"), 0))
    searcher.run(Progress(), work)
    return searcher.states


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cubes", action="store_true", help="cubes in place of squares")
    parser.add_argument("--pathfinder", type=lambda name: Path(name).resolve(), metavar="PROGRAM")
    parser.add_argument("--compared", type=int, nargs="*", metavar="N", help="lengths for both programs")
    parser.add_argument("--alone", type=int, nargs="*", metavar="N", help="lengths for pivotplan alone")
    for child in "--breadth-first", "--stored":
        parser.add_argument(child, type=int, help=argparse.SUPPRESS)
    args = parser.parse_args()
    lattice = "cube" if args.cubes else "square"
    with_peer, with_python, alone = ([6], [4], [8, 9, 10]) if args.cubes else ([9], [7], [11, 12, 13])
    if args.breadth_first or args.stored:
        print(stored(args.stored) if args.stored else breadth_first(lattice, args.breadth_first))
        return
    if args.pathfinder and not args.pathfinder.is_file():
        parser.error(f"there is no file {args.pathfinder}")

    print(f"{'':<14}{'n':>3}{'moves':>7}{'wall s':>9}{'CPU s':>9}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for n in (with_peer if args.pathfinder else with_python) if args.compared is None else args.compared:
            theirs, own = baseline(folder, lattice, n, args.pathfinder), ours(folder, lattice, n, 7)
            row("Pathfinder" if args.pathfinder else "breadth first", n, *theirs)
            row(
                "pivotplan",
                n,
                *own,
                f"{theirs[1] / own[1]:.0f} times as fast; by CPU, {theirs[2] / own[2]:.0f}",
            )
        for n in alone if args.alone is None else args.alone:
            row("pivotplan", n, *ours(folder, lattice, n, 1))
    if args.cubes:
        return
    (few, *_, idle), (many, _, cpu, peak) = (timed([*HERE, "--stored", str(work)]) for work in (1, 3 * 10**8))
    states = int(many) - int(few)
    each = (peak - idle) / states
    print(f"16 modules: {states:,} states in {cpu:.1f} s of CPU, {each:.1f} bytes each at the peak")


if __name__ == "__main__":
    main()
