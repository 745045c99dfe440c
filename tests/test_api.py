"""The public names, called as a newcomer or a NumPy program would."""

import copy
import inspect
import pickle

import numpy as np
import pytest

import pivotplan as pp

CELLS = [(0, 0), (0, 1)]
PAIR = pp.Shape.hex(CELLS, colours={(0, 0): "red"}, rotation=-30)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pp.plan(pp.Task(PAIR, PAIR)), "the start must be a Shape, not Task"),
        (lambda: pp.plan(PAIR, "star.txt", add_helpers=True), "the target must be a Shape, not str"),
        (lambda: pp.verify("plan.json"), "the plan must be a Plan, not str"),
        (lambda: pp.verify(pp.Plan(PAIR), CELLS), "the target must be a Shape, not list"),
        (lambda: pp.improve(PAIR), "the plan must be a Plan, not Shape"),
        (lambda: pp.explore(CELLS), "the shape must be a Shape, not list"),
        (lambda: pp.Plan(CELLS), "the start must be a Shape, not list"),
        (lambda: pp.Plan(PAIR, method=3), "the method must be a str, not int"),
        (lambda: pp.generate("tree", 5, seed=None), "integer"),
    ],
)
def test_an_argument_of_the_wrong_class_is_named(call, message):
    with pytest.raises(TypeError, match=message):
        call()


@pytest.mark.parametrize("colour", [(255, 0, 0), 1, None])
def test_a_colour_that_no_file_could_hold_is_refused(colour):
    with pytest.raises(pp.InputError, match="a colour is text"):
        pp.Shape.hex(CELLS, colours={(0, 0): colour})


def test_a_negative_bound_is_refused():
    with pytest.raises(pp.InputError, match="negative"):
        pp.Plan(PAIR, lower_bound=-1)


def test_the_numbers_of_numpy_serve_as_numbers(tmp_path):
    assert pp.generate("tree", np.int64(30), seed=np.int64(3)) == pp.generate("tree", 30, seed=3)
    pp.write(pp.Shape.hex(np.array(CELLS), rotation=np.float32(30)), tmp_path / "a.json")
    assert pp.read(tmp_path / "a.json").rotation == 30
    pp.write(pp.generate("disc", 19), tmp_path / "a.png")
    assert len(pp.read(tmp_path / "a.png", modules=np.int64(8))) == 8


def test_a_shape_cannot_be_recoloured_but_can_be_copied():
    with pytest.raises(TypeError):
        PAIR.colours[0, 1] = "blue"
    for twin in copy.deepcopy(PAIR), pickle.loads(pickle.dumps(PAIR)):
        assert (twin, twin.rotation) == (PAIR, -30)


def test_help_shows_the_keywords_of_read():
    assert list(inspect.signature(pp.read).parameters) == [
        "path",
        "part",
        "modules",
        "lattice",
        "module_type",
        "problem",
    ]
