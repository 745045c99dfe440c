"""Times random walks that list all legal moves at each step: by `Robot`, and in the Gymnasium environment.

    uv run python benchmarks/walk.py [--seconds S] [--modules N ...]

Each walk begins at a seeded random shape, and lasts S seconds of CPU time. The environment is that of
`gymnasium.make`, with its wrappers, and its actions are drawn from the mask.
The baseline lists moves by handing each module's every move to `verify`. Where one list takes longer than S,
its rate is that of the share of the candidates that it got through.
"""

import argparse
from collections.abc import Callable
from itertools import cycle, product
from random import Random
from time import process_time

import gymnasium
import numpy as np

import pivotplan as pp

MODELS = [
    ("hex", "monkey"),
    ("hex", "restricted"),
    ("square", "monkey"),
    ("square", "sliding"),
    ("cube", "restricted"),
    ("cube", "sliding"),
    ("fcc", "catom"),
]


def rate(step: Callable[[], object], seconds: float) -> float:
    """Calls a second."""
    began, calls = process_time(), 0
    while (spent := process_time() - began) < seconds:
        step()
        calls += 1
    return calls / spent


def by_robot(start: pp.Shape, model: str, seconds: float) -> tuple[float, float]:
    """Steps a second, and the mean number of moves listed."""
    robot, rng = pp.Robot(start, model), Random(0)
    listed = []

    def step() -> None:
        moves = robot.legal_moves()
        listed.append(len(moves))
        robot.move(rng.choice(moves))

    speed = rate(step, seconds)
    assert pp.verify(robot.plan())
    return speed, sum(listed) / len(listed)


def by_environment(start: pp.Shape, model: str, seconds: float) -> float:
    far = start.translated(1_000_000, 0)  # so that the episode lasts
    env = gymnasium.make(
        "pivotplan.envs:Reconfigure-v0", start=start, target=far, model=model, max_episode_steps=10**9
    )
    rng = Random(0)
    _, info = env.reset(seed=0)

    def step() -> None:
        nonlocal info
        legal = np.flatnonzero(info["action_mask"].view(bool))
        *_, info = env.step(legal[rng.randrange(len(legal))])
        assert info["legal"]

    return rate(step, seconds)


def by_verify(start: pp.Shape, model: str, seconds: float) -> float:
    rules = pp.Plan(start, model=model).rules
    kinds = dict.fromkeys((rule.to, rule.turn or number) for number, rule in enumerate(rules))
    candidates = cycle(product(start, kinds))

    def judge() -> None:
        cell, (offset, turn) = next(candidates)
        to = tuple(a + b for a, b in zip(cell, offset, strict=True))
        pp.verify(pp.Plan(start, [(cell, to, turn)], model=model))

    return rate(judge, seconds) / (len(start) * len(kinds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=1.0)
    parser.add_argument("--modules", type=int, nargs="+", default=[100, 1_000, 10_000])
    args = parser.parse_args()
    print("Steps a second of CPU time.\n")
    print("| Model | Modules | Moves listed | `Robot` | Environment | Baseline |")
    print("|---|---|---|---|---|---|")
    for (lattice, model), modules in product(MODELS, args.modules):
        task = pp.generate("random", modules, lattice=lattice), model, args.seconds
        speed, listed = by_robot(*task)
        rates = f"{speed:,.0f} | {by_environment(*task):,.0f} | {by_verify(*task):.2g}"
        print(f"| {lattice} {model} | {modules:,} | {listed:,.0f} | {rates} |", flush=True)


if __name__ == "__main__":
    main()
