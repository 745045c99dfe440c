"""The lower bound, against brute force, SciPy's matching and the shared cases."""

import json
import random

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from twins import MODELS, Robot

from pivotplan import Model, Shape
from pivotplan.planners.bound import lower_bound, matching_bound
from pivotplan.shapes.generators import generate
from pivotplan.world.rules import rules
from pivotplan.world.tables import KINDS


def fewest_moves(lattice, model, dx, dy):
    if lattice == "hex":
        return np.maximum(np.maximum(abs(dx), abs(dy)), abs(dx + dy))
    return (abs(dx) + abs(dy) + 1) // 2 if model == "monkey" else np.maximum(abs(dx), abs(dy))


def cheapest_matching(start, target, model):
    surplus, vacant = (np.array(sorted(a.cells - b.cells)) for a, b in ((start, target), (target, start)))
    costs = fewest_moves(start.lattice, model, *(surplus[:, None] - vacant[None]).T)
    return costs[linear_sum_assignment(costs)].sum()


def pair(lattice, n, seed):
    rng = random.Random(seed)
    names = rng.sample(["disc", "bar", "porous", "tree", "ring", "star", "spiral"], 2)
    start, target = (generate(name, n, lattice=lattice, seed=seed) for name in names)
    return start, target.translated(rng.randint(1, 9), rng.randint(-9, 9))


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_no_move_changes_the_axes_by_more_than_two(lattice, model):
    steps = {rule.to for rule in rules(lattice, model)}
    assert max(sum(abs(a * x + b * y) for a, b in rules(lattice, model).metric.axes) for x, y in steps) == 2


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_bound_never_exceeds_the_optimum(lattice, model):
    start = Shape(lattice, [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2)])
    twin, optimum, queue = Robot(start, model), {start.cells: 0}, [start.cells]
    for cells in queue:
        for cell, to, _ in (move for at in sorted(cells) for move in sorted(twin.options(cells, at))):
            if (after := cells - {cell} | {to}) not in optimum:
                optimum[after] = optimum[cells] + 1
                queue.append(after)
        if len(queue) > 600:
            break
    slack = [moves - lower_bound(start, Shape(lattice, cells), model) for cells, moves in optimum.items()]
    assert min(slack) == 0
    assert slack.count(0) > 5


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_bound_is_the_cheapest_matching(lattice, model):
    for seed, n in enumerate([3, 9, 30, 31, 100, 257, 700]):
        start, target = pair(lattice, n, seed)
        assert lower_bound(start, target, model) == cheapest_matching(start, target, model)


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_with_too_little_work_the_bound_is_lower_but_true(lattice, model):
    ratios = []
    for seed in range(6):
        start, target = pair(lattice, 300, seed)
        sides = rules(lattice, model), start.cells - target.cells, target.cells - start.cells
        exact = cheapest_matching(start, target, model)
        ratios += [matching_bound(*sides, work) / exact for work in (0, 1_000, 10_000, 100_000)]
    assert 0 < min(ratios) < 1
    assert max(ratios) <= 1


@pytest.mark.parametrize("distance", [0, 4_000_000, 1_900_000_000])
def test_distant_shapes_do_not_overflow(distance):
    start = generate("disc", 50).translated(-950_000_000, 0)
    assert lower_bound(start, start.translated(distance, 0), Model.MONKEY) == 50 * distance


def test_the_shared_cases_agree(shared):
    """For squares they halve the total taxicab distance, which is weaker."""
    lines = [line for file in sorted(shared.glob("*/*.jsonl")) for line in file.read_text().splitlines()]
    cases = [case for case in map(json.loads, lines) if case.keys() & {"lower_bound", "optimum"}]
    cases = [case for case in cases if case["model"] in KINDS[case["lattice"]]]
    cases = [case for case in cases if len(case["start"]) <= 300]  # the others take seconds each
    assert cases
    for case in cases:
        start, target = (
            Shape(
                case["lattice"], case[part], colours={tuple(row[:-1]): row[-1] for row in case.get(key, [])}
            )
            for part, key in (("start", "colours"), ("target", "target_colours"))
        )
        bound = lower_bound(start, target, case["model"])
        assert case.get("lower_bound", 0) <= bound <= case.get("optimum", bound), case["name"]
        if case["lattice"] == "hex":
            assert bound == case.get("lower_bound", bound), case["name"]
