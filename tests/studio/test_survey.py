"""The moves that the studio offers, and its reasons when there are none."""

import pytest

from pivotplan import Plan, Shape, generate, verify
from pivotplan.studio.survey import choices
from pivotplan.world.rules import models, rules


@pytest.mark.parametrize(
    ("lattice", "model"), [(name, m) for name in ("hex", "square") for m in models(name)]
)
def test_the_moves_offered_are_those_that_the_verifier_accepts(lattice, model):
    shape = generate("porous", 30, lattice=lattice, seed=1)
    for x, y in shape.cells:
        near = [(x + dx, y + dy) for dx in range(-2, 3) for dy in range(-2, 3)]
        tries = [(to, turn) for to in near for turn in ("cw", "ccw")]
        legal = {move for move in tries if verify(Plan(shape, [((x, y), *move)], model=model))}
        answer = choices(shape, rules(lattice, model), (x, y))
        assert {(move["to"], move["turn"]) for move in answer["moves"]} == legal
        assert bool(answer["why"]) != bool(legal)


def test_a_blocked_landing_is_blamed():
    shape = Shape.hex([(0, 0), (0, 1)], blocked=[(1, 0), (-1, 1)])
    assert choices(shape, rules("hex", "monkey"), (0, 1))["culprits"] == [(-1, 1), (1, 0)]


def test_a_module_with_no_room_is_told_what_it_would_hit():
    shape = Shape.square([(x, y) for x in range(3) for y in range(2)])
    answer = choices(shape, rules("square", "monkey"), (1, 1))
    assert "would hit" in answer["why"]
    assert {(0, 1), (2, 1)} <= set(answer["culprits"])


def test_a_lone_module_has_nothing_to_pivot_on():
    assert "alone" in choices(Shape.hex([(0, 0)]), rules("hex", "monkey"), (0, 0))["why"]
