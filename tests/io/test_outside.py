"""Other people's files. Each reads correctly, or is refused with its cause."""

import json

import pytest

from pivotplan import InputError, Plan, Task, plan, read, verify
from pivotplan.io.reading import read_with_final

pytestmark = pytest.mark.filterwarnings("ignore::pivotplan.io.notes.SetAside")

SQUARES = "compacting-squares/gridsize_10x10_filledpercentage_70_id_{}.json"
UNEQUAL = "5 movable and 1 static modules, but this file has 1 movable and 5 static"
READ = {
    SQUARES.format(0): "Shape 70",
    SQUARES.format(1): "Shape 70",
    "pathfinder/820_final.json": "Shape 60",
    "pathfinder/820_initial.json": "Task 60",
    "pathfinder/Color-Shuffle_final.json": "Shape 6",
    "pathfinder/Color-Shuffle_initial.json": "Task 6",
    "pathfinder/Heuristic-Checker_final.json": "Shape 381",
    "pathfinder/Heuristic-Checker_initial.json": "Task 381",
    "pathfinder/Z-Pentomino.scen": "Plan 40",
    "pathfinder/Z-Pentomino_final.json": "Shape 40",
    "pathfinder/Z-Pentomino_initial.json": "Task 40",
    "talk/l2t-traversal.json": "Plan 288",
    "talk/merge-leaves.json": "Plan 44",
    "talk/remove-leaves.json": "Plan 21",
    "talk/rigid.json": "Shape 27",
    "talk/six-to-nine.json": "Plan 12",
    "visiblesim/car-120.xml": "Task 120",
    "visiblesim/disc-unquoted.xml": "Shape 360",
    "visiblesim/flag-x2-1382.xml": "Task 1382",
    "visiblesim/flag-x3-12407.xml": "Task 12407",
    "visiblesim/hexanodes.xml": "Shape 36",
    "visiblesim/pyramid-12.xml": "Task 12",
}
REFUSED = {
    "README.md": "no mark of a drawing",
    "authors.jsonl": "line 2, column 1: a second JSON object",
    "catoms.jsonl": "a second JSON object",
    "squares.jsonl": "a second JSON object",
    "pathfinder/move_line_upside_down_final.json": UNEQUAL,
    "pathfinder/move_line_upside_down_initial.json": UNEQUAL,
    "talk/merge-stages.json": 'neither "cells"',
    "visiblesim/car-x1-1073.xml": "1073 modules and the target has 1074",
    "visiblesim/carCSG.xml": "line 102: the target is a CSG solid",
}


@pytest.fixture
def outside(shared):
    return shared / "outside"


def reference(path, name):
    case = next(case for case in map(json.loads, path.read_text().splitlines()) if case["name"] == name)
    return [set(map(tuple, case[part])) for part in Task._fields]


@pytest.mark.parametrize("name", READ)
def test_a_good_file_has_its_kind_and_size(outside, name):
    thing = read_with_final(str(outside / name), None)
    assert f"{type(thing).__name__} {len(getattr(thing, 'start', thing))}" == READ[name]
    assert not isinstance(thing, Plan) or verify(thing)


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_file_gets_its_cause(outside, name):
    with pytest.raises(InputError, match=REFUSED[name]):
        read_with_final(str(outside / name), None)


@pytest.mark.parametrize(("name", "modules"), [("carCSG", 96), ("car-x1-1073", 1073)])
def test_the_start_is_read_even_where_the_target_is_not(outside, name, modules):
    assert len(read(outside / f"visiblesim/{name}.xml", part="start")) == modules


@pytest.mark.parametrize("name", ["car-120", "flag-x2-1382"])
def test_worlds_match_the_reference_cell_for_cell(outside, name):
    task = read(outside / f"visiblesim/{name}.xml")
    assert [shape.cells for shape in task] == reference(outside / "catoms.jsonl", name)
    assert task.start.rotation == task.target.rotation == -30


def test_compacting_squares_match_the_reference_cell_for_cell(outside):
    shapes = [read(outside / SQUARES.format(number)) for number in (0, 1)]
    assert [shape.cells for shape in shapes] == reference(outside / "squares.jsonl", "grid10-fill70")


def test_a_painted_world_is_planned(outside):
    start, target = read(outside / "visiblesim/pyramid-12.xml")
    assert plan(start, target).end.cells == target.cells


def test_pathfinders_scenario_solves_its_task(outside):
    found = read(outside / "pathfinder/Z-Pentomino.scen")
    start, target = read_with_final(str(outside / "pathfinder/Z-Pentomino_initial.json"), None)
    assert (found.start.cells, len(found.moves), found.end.cells) == (start.cells, 14, target.cells)
