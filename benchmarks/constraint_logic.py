"""Compares the networks made from seeded planar NCL graphs with a brute-force search of the graphs.

    uv run python benchmarks/constraint_logic.py

Each network is searched exhaustively, with no knowledge of its graph: as the reduction makes it, and again
in 1-toggle-protected form, of anti-parallel L2Ts alone. Exits with 1 on any difference.
"""

import sys
import time
from pathlib import Path
from statistics import mean

from pivotplan.hardness.abstract.ncl_network import Reduction
from pivotplan.hardness.abstract.planar import embedding
from pivotplan.hardness.abstract.protect import prepared
from pivotplan.hardness.abstract.walker import solve

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from puzzles import can_flip, random_ncl

COUNTS = {4: 80, 6: 80, 8: 40}


def timed(function, inputs):
    began = time.process_time()
    return [function(item) for item in inputs], time.process_time() - began


def main():
    failed = False
    print("| Vertices | Graphs | Solvable | Brute force, s | Form | Gadgets | Agree | Search, s |")
    print("|---|---|---|---|---|---|---|---|")
    for size, count in COUNTS.items():
        graphs = [random_ncl(1000 * size + seed, size) for seed in range(count)]
        truth, baseline = timed(can_flip, graphs)
        forms = {
            "plain": [Reduction(graph).network for graph in graphs],
            "protected": [prepared(graph, ["AP"]).as_network() for graph in graphs],
        }
        for form, networks in forms.items():
            routes, seconds = timed(solve, networks)
            agree = sum(
                (route is not None) == answer and embedding(network.gadgets) is not None
                for network, route, answer in zip(networks, routes, truth, strict=True)
            )
            gadgets = mean(len(network.gadgets) for network in networks)
            row = size, count, sum(truth), f"{baseline:.2f}", form, f"{gadgets:.0f}", agree, f"{seconds:.1f}"
            print("|", " | ".join(map(str, row)), "|", flush=True)
            failed |= agree < count
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
