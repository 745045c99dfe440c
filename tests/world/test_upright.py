"""A word or a picture stands upright, whatever the other shape is. Pictures take the start's rotation."""

import json
import pickle

import numpy as np
import pytest

import pivotplan as pp

WORD = pp.Shape.from_word("L", 12)
PICTURE = pp.Shape.from_picture(np.ones((20, 60), bool), 12, lattice="square")


def disc(lattice="hex", rotation=0):
    return pp.Shape(lattice, pp.generate("disc", 12, lattice=lattice).cells, rotation=rotation)


@pytest.mark.parametrize("rotation", [0, 90, -30])
@pytest.mark.parametrize(("fitted", "level"), [(WORD, -30), (PICTURE, 0)])
def test_a_fitted_shape_decides_the_rotation_as_start_and_as_target(fitted, level, rotation):
    other = disc(fitted.lattice, rotation)
    for start, target in (fitted, other), (other, fitted), (fitted, fitted):
        assert pp.Task(start, target).start.rotation == level
        assert pp.Plan(start, target=target).start.rotation == level


@pytest.mark.parametrize(("start", "target", "both"), [(0, 0, 0), (90, 0, 90), (90, 45, 90), (0, 45, 45)])
def test_between_other_shapes_the_start_decides_unless_it_has_no_rotation(start, target, both):
    assert pp.Task(disc(rotation=start), disc(rotation=target)).start.rotation == both


def test_every_part_and_copy_of_a_plan_keeps_the_word_upright(tmp_path):
    plan = pp.plan(disc(rotation=90), WORD.translated(1, 0), method="universal")
    onward = pp.plan(plan.end, disc(rotation=45), method="universal")
    plans = [plan, plan[:3], plan.reversed(), plan + onward, onward, pickle.loads(pickle.dumps(plan))]
    for name in "plan.json", "plan.pvp":
        pp.write(plan, tmp_path / name)
        plans.append(pp.read(tmp_path / name))
    assert {(each.start.rotation, each.end.rotation) for each in plans} == {(-30, -30)}


def test_a_stored_word_still_decides(tmp_path):
    pp.write(WORD, tmp_path / "word.json")
    assert pp.Task(disc(rotation=90), pp.read(tmp_path / "word.json")).start.rotation == -30


def test_a_version_1_plan_that_gives_only_its_target_a_rotation_is_turned_by_it(tmp_path):
    stored = {"version": 1, "lattice": "hex", "model": "monkey", "start": [[0, 0], [0, 1]]}
    stored |= {"target": {"cells": [[0, 0], [1, 0]], "rotation": -30}, "moves": [[0, 1, 1, 0, "cw"]]}
    (tmp_path / "plan.json").write_text(json.dumps(stored))
    assert pp.read(tmp_path / "plan.json").end.rotation == -30


def test_upright_in_a_file_is_true_or_false(tmp_path):
    (tmp_path / "a.json").write_text('{"lattice": "hex", "cells": [[0,0]], "upright": "no"}')
    with pytest.raises(pp.InputError, match="true or false"):
        pp.read(tmp_path / "a.json")
