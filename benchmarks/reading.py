"""Times the start of the command, the reading of each format at two sizes, and refusals past the limits.

    uv run python benchmarks/reading.py [start] [growth] [limits] [--modules N]

Every figure is of a fresh process. Memory is its peak, as Linux reports it. `limits` needs 1.6 GB of disk.
"""

import argparse
import os
import resource
import struct
import subprocess
import sys
import tempfile
import time
import warnings
from math import isqrt
from pathlib import Path
from statistics import median

import pivotplan
from pivotplan.world.limits import MAX_COORDINATE, MAX_MODULES, MAX_MOVES, MAX_TEXT

PEAK = 'print(int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) >> 10)'
READ = f"import sys, pivotplan; pivotplan.read(sys.argv[1]); {PEAK}"
PARSE = f"import sys, json; json.load(open(sys.argv[1])); {PEAK}"
REFUSE = f"import sys, pivotplan.cli; assert pivotplan.cli.main(['info', sys.argv[1]]) == 2; {PEAK}"
FORMATS = {
    ".json": "hex",
    ".txt": "hex",
    ".csv": "hex",
    ".xml": "hex",
    ".pathfinder.json": "square",
    ".squares.json": "square",
    ".scen": "square",
    ".pvp": "square",
}
LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
PAST = {  # a beginning, and a piece that follows so many times
    "modules, JSON": (b'{"lattice":"hex","cells":[', b"[1234,5678],", MAX_MODULES + 1),
    "modules, drawing": (b"lattice: square\n", b"#", MAX_MODULES + 1),
    "modules, CSV": (b"q,r\n", b"1234,5678\n", MAX_MODULES + 1),
    "modules, XML": (b"<world><blockList>", b'<block position="1234,0,5678"/>\n', MAX_MODULES + 1),
    "modules, one XML box": (
        b'<world gridSize="99999,1,99999"><blockList><blockBox/></blockList>',
        b"</world>",
        1,
    ),
    "modules, Pathfinder": (b'{"modules":[', b'{"position":[1234,5678],"static":false},', MAX_MODULES + 1),
    "modules, compacting-squares": (b'{"cubes":[', b'{"x":1234,"y":5678},', MAX_MODULES + 1),
    "modules, scenario": (b"a\nb\nCUBE\n\n0,0,0,0,90\n\n", b"1, 0, 1234, 5678, 0\n", MAX_MODULES + 1),
    "moves, JSON": (b'{"lattice":"hex","start":[[0,0],[0,1]],"moves":[', b'[0,1,1,0,"cw"],', MAX_MOVES + 1),
    "coordinate": (b"q,r\n", b"%d,0" % (MAX_COORDINATE + 1), 1),
    "nesting, JSON": (b'{"cells":', b"[", 10**6),
    "nesting, XML": (b"", b"<a>", 10**6),
    "XML entities": (f'<!DOCTYPE w [<!ENTITY e0 "ha">{LAUGHS}]>'.encode(), b'<world a="&e9;"/>', 1),
    "pixels": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", struct.pack(">II", 10**5, 10**5), 1),
    "bytes of text": (b"q,r\n", b"\n", MAX_TEXT),
}


def children_cpu():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def run(*arguments):
    """The wall and CPU seconds that Python takes with these arguments, and the finished process."""
    began, used = time.perf_counter(), children_cpu()
    done = subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True, text=True)
    return time.perf_counter() - began, children_cpu() - used, done


def start(folder, modules):
    plan = ["-m", "pivotplan", "plan", "-o", folder / "plan.json"]
    commands = {
        "Python doing nothing": ["-c", ""],
        "`--help`": ["-m", "pivotplan", "--help"],
        "`plan --help`": ["-m", "pivotplan", "plan", "--help"],
    }
    for kind in "random", "line", "spiral", "porous", "tree":
        commands[f"`plan {kind}:100 disc:100`"] = [*plan, f"{kind}:100", "disc:100"]
    print("| Command | Seconds | CPU seconds |\n|---|---|---|")
    for name, command in commands.items():
        run(*command)  # compiles the bytecode, as an installer would
        walls, cpus, _ = zip(*(run(*command) for _ in range(5)), strict=True)
        print(f"| {name} | {median(walls):.2f} | {median(cpus):.2f} |")


def sample(suffix, modules):
    """A block. For the formats of plans, a module on it rolls to and fro, a move for each module."""
    width = isqrt(modules)
    block = pivotplan.Shape(
        FORMATS[suffix], [(index % width, -(index // width)) for index in range(modules - 1)] + [(0, 1)]
    )
    if suffix not in (".scen", ".pvp"):
        return block
    return pivotplan.Plan(block, [((0, 1), (1, 1), "cw"), ((1, 1), (0, 1), "ccw")] * (modules // 2))


def growth(folder, modules):
    sizes = modules, 10 * modules
    print(f"| Format | CPU s, {sizes[0]:,} | CPU s, {sizes[1]:,} | Ratio | MB | MB | Ratio |")
    print("|---" * 7 + "|")
    for name, suffix, code in (
        ("`json.load`", ".json", PARSE),
        *((f"`{each}`", each, READ) for each in FORMATS),
    ):
        figures = []
        for size in sizes:
            if not (path := folder / f"{size}{suffix}").exists():
                with warnings.catch_warnings(action="ignore"):
                    pivotplan.write(sample(suffix, size), path)
            _, seconds, done = run("-c", code, path)
            figures.append((seconds, int(done.stdout)))
        (short, long), (small, large) = zip(*figures, strict=True)
        times = f"{short:.2f} | {long:.2f} | {long / short:.1f}"
        print(f"| {name} | {times} | {small} | {large} | {large / small:.1f} |")


def limits(folder, modules):
    print("| Past the limit on | File, MB | Seconds | CPU seconds | MB |\n|---|---|---|---|---|")
    for name, (head, piece, times) in PAST.items():
        with (path := folder / "past").open("wb") as file:
            file.write(head)
            file.writelines(piece * min(times - done, 10**5) for done in range(0, times, 10**5))
        seconds, cpu, done = run("-c", REFUSE, path)
        if not any(cause in done.stderr for cause in ("limit", "too deeply", "entity")):
            sys.exit(f"{name}: refused for another cause: {done.stderr}")
        print(f"| {name} | {path.stat().st_size >> 20:,} | {seconds:.2f} | {cpu:.2f} | {int(done.stdout)} |")


def main():
    parts = {part.__name__: part for part in (start, growth, limits)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="|".join(parts))
    parser.add_argument("--modules", type=int, default=100_000, metavar="N", help="the smaller size")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)}")
    if not 200 <= args.modules <= MAX_MODULES // 10:
        parser.error(f"--modules is from 200 to {MAX_MODULES // 10:,}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PYTHONDONTWRITEBYTECODE="", PYTHONPYCACHEPREFIX=f"{folder}/bytecode")
        run("-c", "import pivotplan.cli.info, pivotplan.io.visiblesim, pivotplan.io.silhouette")
        for name in args.parts or parts:
            parts[name](Path(folder), args.modules)
            print()


if __name__ == "__main__":
    main()
