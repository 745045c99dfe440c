import pickle
import re

import numpy as np
import pytest

from pivotplan.errors import InputError
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.plan import Move, MoveList, Plan
from pivotplan.world.shape import Shape

PAIR = Shape.hex([(0, 0), (0, 1)])
ROLLS = [((0, 1), (1, 0), "cw"), ((1, 0), (1, -1), "cw"), ((1, -1), (1, 0), "ccw")]


@pytest.mark.parametrize(
    ("lattice", "cells", "details", "cause"),
    [
        ("triangle", [(0, 0)], {}, "'triangle'"),
        ("hex", [], {}, "no modules"),
        ("hex", None, {}, "a list of cells, not None"),
        ("hex", [(0, 0), (0, 0)], {}, "more than one module is on (0,0)"),
        ("hex", [(0, 0), (0, 1), (5, 5)], {}, "from (5,5) to (0,0)"),
        ("square", [(0, 0), (1, -1)], {}, "not connected"),
        ("hex", [(0, 0.5)], {}, "pair of integers"),
        ("hex", [(0, 0, 0)], {}, "pair of integers"),
        ("hex", ["01"], {}, "pair of integers"),
        ("hex", [(0, MAX_COORDINATE + 1)], {}, "past the limit"),
        ("hex", [(0, 10**5000)], {}, "past the limit"),
        ("hex", [(0, 0)], {"fixed": [(0, 1)]}, "fixed cell (0,1)"),
        ("hex", [(0, 0)], {"blocked": [(0, 0)]}, "blocked cell (0,0)"),
        ("hex", [(0, 0)], {"colours": {(0, 1): "red"}}, "coloured cell (0,1)"),
        ("hex", [(0, 0)], {"rotation": float("nan")}, "rotation"),
        ("hex", [(0, 0)], {"rotation": "90"}, "rotation"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_shape_is_refused_with_the_cause(lattice, cells, details, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        Shape(lattice, cells, **details)


def test_a_shape_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("pivotplan.world.shape.MAX_MODULES", 3)
    with pytest.raises(InputError, match="limit is 3"):
        Shape.hex((0, y) for y in range(4))


def test_shapes_are_values():
    same = Shape.hex(np.array([[0, 1], [0, 0]]), rotation=30)
    assert {PAIR, same, pickle.loads(pickle.dumps(PAIR))} == {PAIR}
    assert Shape.square(PAIR) != PAIR != Shape.hex(PAIR, fixed=[(0, 0)])
    with pytest.raises(AttributeError):
        PAIR.cells = frozenset()


def test_translation_carries_every_detail():
    shape = Shape.hex(PAIR, fixed=[(0, 0)], blocked=[(1, 0)], colours={(0, 1): "red"})
    moved = Shape.hex([(2, 3), (2, 4)], fixed=[(2, 3)], blocked=[(3, 3)], colours={(2, 4): "red"})
    assert shape.translated(2, 3) == moved


@pytest.mark.parametrize(
    ("moves", "details", "cause"),
    [
        ([((0, 1), (1, 0))], {}, "move 0 is"),
        ([ROLLS[0], ((1, 0), (1, -1), "left")], {}, "move 1 is"),
        ([ROLLS[0], ((1, 0), (1, "x"), "cw")], {}, "move 1: a cell is a pair of integers"),
        (ROLLS, {"model": "leapfrog"}, "hexagons have no leapfrog"),
        (ROLLS, {"steps": [1, 1]}, "3 moves, but its steps add up to 2"),
        (ROLLS, {"steps": [3, 0]}, "steps has 0 moves"),
        (ROLLS, {"steps": [1.5, 1.5]}, "steps has 1.5 moves"),
        (ROLLS, {"steps": ["3"]}, "steps has '3' moves"),
        (ROLLS, {"runs": [("one", "roll", 2)]}, "runs add up to 2"),
        (ROLLS, {"target": Shape.hex([(0, 0)])}, "2 modules and the target has 1"),
        (ROLLS, {"target": Shape.square(PAIR)}, "target on the square"),
    ],
)
def test_a_bad_plan_is_refused_with_the_cause(moves, details, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        Plan(PAIR, moves, **details)


def test_a_plan_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("pivotplan.world.plan.MAX_MOVES", 2)
    with pytest.raises(InputError, match="limit is 2"):
        Plan(PAIR, ROLLS)


def test_a_move_list_reads_like_a_list():
    moves = MoveList(ROLLS)
    assert moves == ROLLS
    assert moves[-1] == Move(cell=(1, -1), to=(1, 0), turn="ccw")
    for part in np.s_[1:], np.s_[:-1], np.s_[::-1], np.s_[2:1], np.s_[5:], np.s_[::2]:
        assert moves[part] == ROLLS[part]
    with pytest.raises(IndexError):
        moves[3]
    assert moves.to_array().tolist() == [[0, 1, 1, 0, 0], [1, 0, 1, -1, 0], [1, -1, 1, 0, 1]]


def test_a_plan_knows_its_shapes_and_its_length_in_steps():
    plan = Plan(PAIR, ROLLS)
    assert [max(plan.after(made)) for made in range(4)] == [(0, 1), (1, 0), (1, -1), (1, 0)]
    assert (plan.step_count, Plan(PAIR, ROLLS, steps=[2, 1]).step_count) == (3, 2)
    assert pickle.loads(pickle.dumps(plan)) == plan
