import json
import re

import pytest

from pivotplan import InputError, Plan, Shape, Task, read, write
from pivotplan.cli import main

FLOOR = [(0, 0), (1, 0), (2, 0)]
START = Shape.square([*FLOOR, (0, 1)], fixed=FLOOR, blocked=[(-1, 0)])
TARGET = Shape.square([*FLOOR, (2, 1)], fixed=FLOOR, blocked=[(-1, 0)])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def put(name, movable, static=(), **keys):
    modules = [{"position": cell, "static": cell in static} for cell in (*movable, *static)]
    with open(name, "w") as file:
        json.dump({"order": 2, "axisSize": 1, "modules": modules} | keys, file)
    return name


def coloured(colour):
    return [{"position": [0, 0], "static": False, "properties": {"colorProperty": {"color": colour}}}]


@pytest.fixture
def initial():
    return put("a_initial.json", [(0, 1)], FLOOR, boundaries=[[-1, 0]], exists=True)


def test_the_content_tells_the_format():
    assert read(put("no-extension", [(0, 1)], FLOOR, boundaries=[[-1, 0]])) == START
    assert read(put("own.json", [(9, 9)], lattice="hex", cells=[[0, 0]])) == Shape.hex([(0, 0)])


@pytest.mark.parametrize(
    ("spelling", "colour"),
    [
        ([255, 165, 0], "#ffa500"),
        ("#FFa500", "#ffa500"),
        (0xFFA500, "#ffa500"),
        ("orange", "#ffa500"),
        ("green", "#00ff00"),
        ("mauve", "#000000"),
        (0, "#000000"),
    ],
)
def test_every_spelling_of_a_colour_is_read(spelling, colour):
    assert read(put("a.json", [], modules=coloured(spelling))).colours == {(0, 0): colour}


def test_a_bare_colour_key_is_no_colour():
    assert not read(put("a.json", [], modules=[{"position": [0, 0], "color": "red"}])).colours


@pytest.mark.parametrize(
    ("movable", "static"),
    [
        ([(2, 1)], FLOOR),
        ([(2, 1)], []),
        ([(9, -4)], [(7, -5), (8, -5), (9, -5)]),
        ([(9, -4)], [(7, -3), (8, -5)]),  # only the corner of their bounding box counts
    ],
)
def test_a_final_file_is_completed_and_aligned(initial, movable, static):
    assert read(put("a_final.json", movable, static, boundaries=[[5, 5]])) == TARGET
    assert read(initial) == START


def test_the_command_completes_a_final_file_of_any_name_from_the_start(initial):
    put("a_final.json", [(1, 1)])
    assert main(["plan", initial, put("goal.json", [(2, 1)]), "-o", "plan.json"]) == 0
    assert read("plan.json").end == TARGET
    assert main(["verify", "plan.json", "--target", "goal.json"]) == 0
    assert main(["verify", "plan.json", "--target", "a_final.json"]) == 1


def test_an_initial_file_brings_its_final_one_unless_it_is_the_target(initial):
    final = put("a_final.json", [(2, 1)])
    assert main(["plan", initial, "-o", "there.json"]) == 0
    assert main(["plan", final, initial, "-o", "back.json"]) == 0
    assert (read("there.json").end, read("back.json").end) == (TARGET, START)
    assert main(["plan", initial, "-o", final]) == 2
    assert main(["convert", initial, "end.json", "--part", "target"]) == 0
    assert read("end.json") == read(final) == TARGET


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"order": 3}, "the dimension is 3, but a position has 2"),
        ({"order": 4}, "the dimension is 4"),
        ({"modules": [{"position": [0, 0, 0]}, {"position": [0, 1]}]}, "entry 1: a cell is a triple"),
        ({"adjacencyMode": "Cube Edge"}, "in 2D it must be"),
        ({"adjacencyOffsets": [[1, 1]]}, "the neighbours on the square lattice"),
        ({"modules": {}}, "must be a list"),
        ({"modules": []}, "no modules"),
        ({"modules": [[0, 0]]}, "a module is"),
        ({"modules": [{"position": [0, 0.5]}]}, "0.5 is not an integer"),
        ({"modules": [{"position": [0, 0], "static": "no"}]}, "true or false"),
        ({"modules": [{"position": [0, 0], "properties": 3}]}, "a colour is given as"),
        ({"modules": coloured("red") * 2}, "more than one module is on (0,0)"),
        *(({"modules": coloured(bad)}, "the colour is") for bad in ([0, 0, 256], "#f00", -1, True, [1])),
        ({"boundaries": [[0, 0]]}, "blocked cell (0,0)"),
    ],
)
def test_a_bad_file_gets_a_plain_message(keys, message):
    with pytest.raises(InputError, match=f"^a.json: .*{re.escape(message)}"):
        read(put("a.json", [(0, 0)], **keys))


@pytest.mark.parametrize(
    ("movable", "message"),
    [
        ([(1, 1), (2, 1)], "the start has 1 movable and 3 static modules, but this file has 2 movable"),
        ([(1, 0)], "more than one module"),
        ([(-1, 0)], "blocked cell"),
        ([(5, 5)], "not connected"),
    ],
)
def test_a_final_file_that_does_not_fit_is_refused(initial, movable, message):
    with pytest.raises(InputError, match=f"^a_final.json: .*{message}"):
        read(put("a_final.json", movable))


def written(task):
    write(task, "b_initial.pathfinder.json")
    return read("b_initial.pathfinder.json"), read("b_final.pathfinder.json")


def test_shapes_and_tasks_are_written_and_read_back():
    write(START, "a.pathfinder.json")
    assert read("a.pathfinder.json") == START
    assert written(Task(START, Shape.square(TARGET.cells))) == (START, TARGET)


def test_a_task_without_static_modules_is_moved_to_the_origin():
    task = Task(Shape.square([(0, 0), (0, 1)]), Shape.square([(0, 0), (1, 0)]))
    assert written(Task(*(shape.translated(500, -70) for shape in task))) == task


def test_written_colours_cover_all_modules_and_stay_distinct():
    cells, names = [(x, 0) for x in range(5)], ["red", "#ff0000", "wheel", "white"]
    task = Task(
        *(Shape.square(cells, colours=dict(zip(c, names, strict=False))) for c in (cells, cells[::-1]))
    )
    start, target = written(task)
    assert len(set(start.colours.values())) == 5
    assert [start.colours[cell] for cell in cells] == [target.colours[cell] for cell in cells[::-1]]
    assert not written(Task(task.start, Shape.square(cells)))[0].colours


@pytest.mark.parametrize(
    ("thing", "name", "message"),
    [
        (Shape.hex([(0, 0)]), "b", "not the hex"),
        (Plan(START), "b", "cannot hold a plan"),
        (Task(START, TARGET), "b", "two files"),
        (Task(START, TARGET._with(colours={(2, 1): "red"})), "b_initial", "of each colour"),
        (Task(START, TARGET), "taken_initial", "taken_final.pathfinder.json: cannot write"),
    ],
)
def test_a_refused_write_leaves_no_file(thing, name, message, folder):
    (taken := folder / "taken_final.pathfinder.json").mkdir()
    with pytest.raises(InputError, match=message):
        write(thing, f"{name}.pathfinder.json")
    assert list(folder.iterdir()) == [taken]


@pytest.mark.parametrize(
    ("name", "modules", "movers"),
    [("Color-Shuffle", 6, 3), ("Z-Pentomino", 40, 5), ("Heuristic-Checker", 381, 4), ("820", 60, 11)],
)
def test_pathfinders_own_pairs_are_read(shared, name, modules, movers):
    task = Task(*(read(shared / f"outside/pathfinder/{name}_{end}.json") for end in ("initial", "final")))
    assert [(len(shape), len(shape.cells - shape.fixed)) for shape in task] == [(modules, movers)] * 2
    assert task.start != task.target
    assert sorted(task.start.colours.values()) == sorted(task.target.colours.values())
    assert written(task) == task


def test_pathfinders_malformed_pair_is_bad_input(shared, capsys):
    assert main(["plan", str(shared / "outside/pathfinder/move_line_upside_down_initial.json")]) == 2
    assert "but this file has 1 movable and 5 static" in capsys.readouterr().err
