"""Placing a target that may lie anywhere, against a trial of every translation nearby."""

import random
from itertools import product

import pytest
from twins import MODELS, constrained, samples

from pivotplan import Model, Shape
from pivotplan.planners.bound import lower_bound
from pivotplan.planners.placement import placements
from pivotplan.shapes.generators import generate


def admissible(start, target, by):
    cells = {(x + by[0], y + by[1]) for x, y in target.cells}
    return start.fixed <= cells and not start.blocked & cells


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_a_congruent_target_is_laid_on_the_start(lattice, model):
    for shape in samples(lattice, 10):
        assert placements(shape, shape.translated(900_000_000, -7), model, 1) == [(-900_000_000, 7)]


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_first_placement_has_nearly_the_least_bound(lattice, model):
    for names in ("disc", "bar"), ("porous", "star"), ("tree", "random"):
        start, target = (generate(name, 40, lattice=lattice) for name in names)
        found = placements(start, target, model, 5)
        bounds = [lower_bound(start, target.translated(*by), model) for by in found]
        nearby = (
            target.translated(found[0][0] + x, found[0][1] + y) for x, y in product(range(-5, 6), repeat=2)
        )
        assert len(set(found)) == 5
        assert bounds == sorted(bounds)
        assert bounds[0] <= 1.05 * min(lower_bound(start, other, model) for other in nearby)


@pytest.mark.parametrize("lattice", ["hex", "square"])
def test_just_the_placements_that_suit_fixed_and_blocked_cells_are_offered(lattice):
    rng, counts = random.Random(1), set()
    for shape in samples(lattice, 40, most=25):
        start, target = constrained(shape, rng), generate("random", len(shape), lattice=lattice)
        found = placements(start, target, Model.MONKEY, 30)
        assert all(admissible(start, target, by) for by in found)
        covering = {(x - tx, y - ty) for x, y in start.fixed for tx, ty in target.cells}
        assert len(found) == (sum(admissible(start, target, by) for by in covering) if start.fixed else 30)
        counts.add(len(found))
    assert {0, 30} < counts


def test_a_target_is_placed_beyond_a_field_of_blocked_cells():
    cells = {(0, 0), (0, 1), (0, 2)}
    start = Shape.hex(cells, blocked=set(product(range(-20, 21), repeat=2)) - cells)
    target = Shape.hex([(0, 0), (0, 1), (1, 0)])
    [by] = placements(start, target, Model.MONKEY, 1)
    assert admissible(start, target, by)
