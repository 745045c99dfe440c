"""Checks `reduce` against exhaustive search of its robots, and measures their size.

    uv run python benchmarks/reduce.py [marks|toggle|k4|growth ...] [--family F] [--model M] [--referee PATH]

The baseline for each answer is a plain search of the network, which shares no code with the product.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path
from statistics import median

from pivotplan import write
from pivotplan.hardness.abstract.gadgets import BUILT_IN
from pivotplan.hardness.abstract.network import Network, placed
from pivotplan.hardness.compiler.reduce import reduce
from pivotplan.hardness.compiler.witness import witness
from pivotplan.hardness.tiles.file import families, tiles_of
from pivotplan.space.reach import LIMIT, Reach

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from puzzles import K4_OF_ORS, reachable
from robots import has_cycle, prism_of_ors, small_network


def heading(*columns):
    print(f"\n| {' | '.join(columns)} |\n" + "|---" * len(columns) + "|")


def row(*cells):
    print(f"| {' | '.join(f'{c:,}' if isinstance(c, int) else c for c in cells)} |", flush=True)


def refereed(referee, folder):
    """Whether the referee accepts the plan in a folder, from its start to its target."""
    plan, start, target = (folder / f"{name}.json" for name in ("plan", "start", "target"))
    command = [sys.executable, referee, plan, "--start", start, "--target", target]
    return subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode == 0


def trial(seed, family, model, args, folder):
    """What one seeded network gives. A robot's search ends at the target, or else lists everything."""
    tiles = tiles_of(family.name)
    kinds = args.kinds and [BUILT_IN[name] for name in args.kinds]
    network = small_network(seed, tiles, kinds, args.gadgets)
    solvable = network.goal in reachable(network)
    machine = reduce(network, tiles)
    reach = Reach(machine.start, model, goal=machine.target, limit=args.limit)
    plan = witness(machine, model)
    decided = reach.goal is not None or reach.complete
    right = decided and (reach.goal is not None) == solvable == (plan is not None)
    if not right:
        print(f"seed {seed}: {'wrong' if decided else 'undecided'}", file=sys.stderr)
    accepted = False
    if plan and args.referee:
        for name, thing in {"plan": plan, "start": machine.start, "target": machine.target}.items():
            write(thing, folder / f"{name}.json")
        accepted = refereed(args.referee, folder)
    return {
        "unsolvable": not solvable,
        "hallways": any(vertex.kind == "hallway" for vertex in machine.network.vertices),
        "loops": has_cycle(machine.network),
        "right": right,
        "plans": plan is not None,
        "accepted": accepted,
        "modules": machine.modules,
        "configurations": len(reach),
    }


def marks(chosen, args, folder):
    counted = "unsolvable", "hallways", "loops", "right"
    sizes = "Modules, median", "most", "Configurations, median", "most"
    heading("Model", "Networks", *map(str.title, counted), "Refereed", *sizes, "Seconds")
    passed = True
    for family, model in chosen:
        began = time.perf_counter()
        trials = [trial(seed, family, model, args, folder) for seed in range(args.networks)]
        columns = {key: [facts[key] for facts in trials] for key in trials[0]}
        accepted, plans = sum(columns["accepted"]), sum(columns["plans"])
        row(
            f"{family.lattice} {model}",
            len(trials),
            *(sum(columns[key]) for key in counted),
            f"{accepted} of {plans}" if args.referee else "",
            *(round(pick(columns[key])) for key in ("modules", "configurations") for pick in (median, max)),
            round(time.perf_counter() - began),
        )
        passed &= all(columns["right"]) and (accepted == plans or not args.referee)
    return passed


def toggle(chosen, args, folder):
    """Every configuration of the robot for one 1-toggle, which points to the goal or away from it."""
    heading("Model", "Toggle", "Modules", "Configurations", "Reaches the target")
    passed = True
    for (family, model), state in product(chosen, (0, 1)):
        machine = reduce(Network((placed(BUILT_IN["T"], state, "s", "g"),), "s", "g"), tiles_of(family.name))
        whole = Reach(machine.start, model, limit=args.limit)
        reaches = Reach(machine.start, model, goal=machine.target, limit=args.limit).goal is not None
        facts = machine.modules, len(whole), "yes" if reaches else "no"
        row(f"{family.lattice} {model}", "shut" if state else "open", *facts)
        passed &= whole.complete and reaches == (state == 0)
    return passed


def command(graph, family, model, folder):
    """The facts that `pivotplan reduce` prints, with the seconds and peak megabytes of its process."""
    source = folder / "graph.json"
    source.write_text(json.dumps({"edges": graph.edges, "flip": graph.flip}))
    options = ["--lattice", family.lattice, "--model", model, "-o", folder, "--json"]
    began = time.perf_counter()
    words = [sys.executable, "-m", "pivotplan", "reduce", source, *options]
    child = subprocess.Popen(words, stdout=subprocess.PIPE)
    facts = json.load(child.stdout)
    usage = os.wait4(child.pid, 0)[2]
    cost = {"seconds": time.perf_counter() - began, "cpu": usage.ru_utime + usage.ru_stime}
    return facts | cost | {"megabytes": usage.ru_maxrss // 1024}


_COSTS = "Tiles", "Modules", "Moves", "Seconds", "CPU seconds", "MB"


def costs(facts):
    if "error" in facts:
        return [facts["error"]]
    sizes = sum(facts["tiles"].values()), facts["modules"], facts["moves"] or ""
    return *sizes, f"{facts['seconds']:.1f}", f"{facts['cpu']:.1f}", facts["megabytes"]


def k4(chosen, args, folder):
    heading("Model", *_COSTS, "Refereed")
    passed = True
    for family, model in chosen:
        facts = command(K4_OF_ORS, family, model, folder)
        good = bool(facts.get("solvable")) and (not args.referee or refereed(args.referee, folder))
        row(f"{family.lattice} {model}", *costs(facts), ("yes" if good else "no") if args.referee else "")
        passed &= good
    return passed


def growth(chosen, args, folder):
    heading("Family", "OR vertices", *_COSTS, "Modules a vertex")
    for family, model in dict(chosen).items():
        for vertices in args.vertices:
            facts = command(prism_of_ors(vertices // 2), family, model, folder)
            row(family.name, vertices, *costs(facts), facts.get("modules", 0) // vertices or "")
    return True


def main():
    # The commands come first, as a child's peak memory is at least its parent's.
    parts = {"k4": k4, "growth": growth, "toggle": toggle, "marks": marks}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--family", choices=families(), help="one family of tiles; all by default")
    parser.add_argument("--model", help="one of its models; all by default")
    parser.add_argument("--referee", type=Path, help="an independent judge of plan files")
    parser.add_argument("--networks", type=int, default=200)
    parser.add_argument("--gadgets", type=int, default=4, help="the most in a network")
    parser.add_argument("--kinds", nargs="+", choices=BUILT_IN, help="the gadgets of the networks")
    parser.add_argument("--limit", type=int, default=LIMIT, help="the configurations of one robot")
    parser.add_argument("--vertices", type=int, nargs="+", default=[6, 12, 24, 48], help="for growth")
    args = parser.parse_args()
    chosen = [
        (family, model.value)
        for family in families().values()
        for model in family.models
        if args.family in (None, family.name) and args.model in (None, model)
    ]
    if not chosen or set(args.parts) - parts.keys():
        parser.error("there is no such part, or that family has no such model")
    with tempfile.TemporaryDirectory() as folder:
        results = [
            part(chosen, args, Path(folder)) for name, part in parts.items() if name in (args.parts or parts)
        ]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
