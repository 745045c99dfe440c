"""What the studio offers is what the library takes, and its refusals name no cell and no flag."""

import re
from base64 import b64encode

import pytest

import pivotplan as pp
from pivotplan.io.own_json import compact
from pivotplan.planners import methods
from pivotplan.planners.direct import race
from pivotplan.studio import work
from pivotplan.studio.menus import METHODS, formats
from pivotplan.studio.messages import shape_out
from pivotplan.world.lattice import LATTICES
from pivotplan.world.rules import rules
from pivotplan.world.tables import KINDS

PLAN = {"kind": "plan", "model": "monkey", "method": "auto"} | dict.fromkeys(
    ["anywhere", "helpers", "parallel"], False
)
RING = [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)]
LINE = [(0, y) for y in range(6)]


@pytest.fixture
def outcome(tmp_path, monkeypatch):
    """Runs a job in this process."""
    monkeypatch.chdir(tmp_path)
    return lambda request: work._outcome(compact(request))


def takes(method, start, target, model="monkey"):
    try:
        pp.plan(start, target, model=model, method=method)
    except (pp.GaveUp, pp.InputError) as refusal:
        return not re.search("is for|cannot honour|cannot sort|target is needed", str(refusal))
    return True


def one_move(lattice, model="monkey", **details):
    robot = pp.Robot(pp.Shape(lattice, pp.generate("line", 2, lattice=lattice), **details), model)
    robot.move(robot.legal_moves()[0])
    return robot.plan()


@pytest.mark.parametrize(("lattice", "model"), [(name, model) for name in KINDS for model in KINDS[name]])
def test_the_methods_offered_are_those_that_take_the_model(lattice, model):
    plan = one_move(lattice, model)
    offered = {name for name, method in METHODS.items() if method.takes(rules(lattice, model))}
    assert offered == {name for name in methods.METHODS if takes(name, plan.start, plan.end, model)}


@pytest.mark.parametrize("name", METHODS)
def test_a_method_is_offered_for_the_shapes_that_it_takes(name):
    lattice = "square" if name == "musketeers" else "hex"
    start, end = pp.Shape(lattice, [(0, 0), (0, 1)]), pp.Shape(lattice, [(0, 0), (1, 0)])
    red = {"colours": {(0, 0): "red"}}
    method = METHODS[name]
    assert method.anchors == takes(name, start._with(blocked=frozenset([(9, 9)])), end)
    assert method.colours == takes(name, start._with(**red), end._with(**red))
    assert method.aimless == takes(name, start, None)


def test_formats_follow_the_lattice_and_the_model():
    assert {".xml", ".pdf"} <= set(formats("hex", None)) - {".pvp"}
    assert {".xml", ".scen", ".gif"}.isdisjoint(formats("cube", None))
    assert {".scen", ".glb", ".gif"} <= set(formats("cube", rules("cube", "monkey")))
    offering = [
        name for name in KINDS["square"] if ".squares.json" in formats("square", rules("square", name))
    ]
    assert offering == ["sliding"]


@pytest.mark.parametrize(
    ("start", "target", "options", "marks", "remedies"),
    [
        (pp.Shape.hex(LINE), pp.Shape.hex(RING), {"method": "local"}, [("target", [(0, 0)])], ()),
        (
            pp.Shape.hex(LINE),
            pp.Shape.hex(RING).translated(40, 0),
            {"method": "local", "anywhere": True},
            [("target", [(40, 0)])],
            (),
        ),
        (pp.Shape.hex(LINE, fixed=[(0, 5)]), pp.Shape.hex(RING), {}, [("target", [(0, 5)])], ()),
        (pp.Shape.hex(LINE, blocked=[(1, 0)]), pp.Shape.hex(RING), {}, [("target", [(1, 0)])], ()),
        (pp.Shape.fcc([(0, 0, 0)]), pp.Shape.fcc([(1, 0, 0)]), {}, [], ("anywhere",)),
        (
            pp.generate("rigid-monkey", 120, lattice="square"),
            pp.generate("line", 120, lattice="square"),
            {"method": "musketeers"},
            [],
            ("add_helpers",),
        ),
    ],
)
def test_a_refusal_carries_its_cells_and_remedies_as_data(outcome, start, target, options, marks, remedies):
    answer = outcome(PLAN | options | {"start": shape_out(start), "target": shape_out(target)})
    assert [(mark["shape"], mark["cells"]) for mark in answer["marks"]] == marks
    assert (answer["remedies"], re.findall(r"--|\(-?\d", answer["error"])) == (remedies, [])


def test_a_stalled_planner_marks_its_strays_and_names_no_flag(outcome, monkeypatch):
    monkeypatch.setattr(race, "_LEAST_DESPAIR", 0)
    start, target = pp.generate("clasp", 17), pp.generate("line", 17)
    request = {
        "method": "direct",
        "model": "restricted",
        "start": shape_out(start),
        "target": shape_out(target),
    }
    answer = outcome(PLAN | request)
    assert (answer["kind"], re.findall(r"--|\(-?\d", answer["error"])) == ("gave up", [])
    assert answer["marks"][0]["cells"]
    assert set(answer["remedies"]) == {"model", "add_helpers", "time_limit"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.json", '{"lattice": "hex", "cells": [[0, 0]], "model": "monkey"}'),
        ("a.json", '{"movepaths": []}'),
        ("a.json", '{"lattice": "square", "start": [[0, 0]], "moves": [{"def": []}]}'),
    ],
)
@pytest.mark.filterwarnings("error")
def test_what_a_reader_says_names_no_flag(outcome, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises((pp.InputError, UserWarning), match="--"):
        pp.read(name)
    file = {"name": name, "data": b64encode(text.encode()).decode()}
    answer = outcome({"kind": "read", "lattice": "hex", "modules": 9, "files": [file]})
    (words,) = answer["result"]["notes"] if "result" in answer else [answer["error"]]
    assert "--" not in words


@pytest.mark.parametrize(("old", "new"), [(a, b) for a in LATTICES for b in LATTICES if a != b])
def test_another_lattice_keeps_each_shape_whole_with_its_colours(outcome, old, new):
    start, target = (pp.generate(name, 40, lattice=old) for name in ("tree", "porous"))
    start = start._with(colours={min(start.cells): "red"})
    laid = outcome(
        {"kind": "lattice", "lattice": new, "start": shape_out(start), "target": shape_out(target)}
    )
    laid = laid["result"]
    sizes = [len(pp.Shape(new, laid[name]["cells"])) for name in ("start", "target")]  # a Shape is connected
    assert (sizes, [entry[-1] for entry in laid["start"]["colours"]]) == ([40, 40], ["red"])


def test_squares_stand_upright_as_cubes_with_all_their_details(outcome):
    drawn = shape_out(pp.Shape.square([(0, 0), (1, 0), (1, 1)], fixed=[(0, 0)], blocked=[(3, 0)]))
    laid = outcome({"kind": "lattice", "lattice": "cube", "start": drawn, "target": drawn})["result"][
        "target"
    ]
    assert (laid["cells"], laid["fixed"], laid["blocked"]) == (
        [(0, 0, 0), (1, 0, 0), (1, 0, 1)],
        [(0, 0, 0)],
        [(3, 0, 0)],
    )
