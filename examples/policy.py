"""A greedy policy in the Gymnasium environment, beside the planner and the optimum, on seeded tasks.

uv run --extra gym python examples/policy.py [TASKS]
"""

import sys
from random import Random

import gymnasium
import numpy as np

import pivotplan as pp

EXPLORATION = 0.2  # the share of random moves, without which the policy would swing to and fro


def greedy(env, observation, info, rng):
    """The legal action that brings a stray module nearest to a vacant cell of the target."""
    actions = np.flatnonzero(info["action_mask"]).tolist()
    if rng.random() < EXPLORATION:
        return rng.choice(actions)
    target = set(map(tuple, observation["target"].tolist()))
    vacant = target - set(map(tuple, observation["modules"].tolist()))

    def cost(action):
        move = env.unwrapped.move_of(action)
        distance = min(abs(x - move.to[0]) + abs(y - move.to[1]) for x, y in vacant)
        return move.cell in target, distance, rng.random()

    return min(actions, key=cost)


def main(tasks=10):
    env = gymnasium.make("pivotplan.envs:Reconfigure-v0", modules=8, lattice="square", scramble=12)
    print("seed   policy  planner  optimum")
    for seed in range(tasks):
        rng = Random(seed)
        observation, info = env.reset(seed=seed)
        solved = out_of_time = False
        while not (solved or out_of_time):
            observation, _, solved, out_of_time, info = env.step(greedy(env, observation, info, rng))
        task, episode = env.unwrapped.task, env.unwrapped.plan()
        policy = len(episode.moves) if pp.verify(episode, task.target) else "failed"
        planner = len(pp.plan(*task).moves)
        optimum = len(pp.plan(*task, method="shortest").moves)
        print(f"{seed:4} {policy:>8} {planner:8} {optimum:8}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
