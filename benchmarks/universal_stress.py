"""Runs the universal algorithm in checking mode on every small shape and on many hard ones.

    python benchmarks/universal_stress.py [--seeds 10000] [--locked CASES.jsonl]

Exits 1 if any shape fails.
"""

import argparse
import json
import sys
import time
from collections import Counter
from pathlib import Path

from pivotplan import PivotplanError, Plan, Shape, verify
from pivotplan.planners.guaranteed.universal import canonical
from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.shapes.generators import all_shapes

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from families import hard_shape


def shapes(args):
    for n in range(1, args.small + 1):
        for number, shape in enumerate(all_shapes("hex", n)):
            yield f"up to {args.small} modules", f"{n}/{number}", shape
    cases = map(json.loads, args.locked.read_text().splitlines()) if args.locked else []
    locked = [Shape.hex(case["start"]) for case in cases if case["name"].startswith("locked")]
    for seed in range(args.first, args.first + args.seeds):
        family, shape = hard_shape(seed, locked)
        yield family, f"seed {seed}", shape


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--small", type=int, default=8, help="try every shape up to this size")
    parser.add_argument("--seeds", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--locked", type=Path, help="JSON lines whose locked-* starts are mutated")
    began, tried, failed, reached, worst = time.perf_counter(), Counter(), Counter(), Counter(), {}
    rounds = Counter()
    for family, name, shape in shapes(parser.parse_args()):
        tried[family] += 1
        robot = Builder(shape, checking=True)
        try:
            canonical(robot)
            plan = Plan(shape, robot.moves)
            fault = verify(plan).fault or (len({q for q, _ in plan.end}) > 1 and "it is no column")
        except PivotplanError as error:
            fault = error
        if fault:
            failed[family] += 1
            print(f"FAILED {family} {name}: {fault}", flush=True)
        reached += robot.reached
        rounds += robot.rounds
        worst[family] = max(worst.get(family, 0), robot.mark / len(shape) ** 2)
    for family, count in tried.items():
        print(
            f"{family:<18} {count:>6} shapes {failed[family]:>3} failed, at most {worst[family]:.2f} n² moves"
        )
    for case, count in sorted(reached.items()):
        print(f"{count:>10}  {case}")
    for (stage, need), count in sorted(rounds.items()):
        total = sum(n for (other, _), n in rounds.items() if other == stage)
        print(f"{count:>10}  {count / total:6.2%} of Merge's rounds in {stage}: {need or 'no search'}")
    print(f"{time.perf_counter() - began:.0f} s")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
