"""What a reader passes over is harmless, or is named in a warning. Any other warning fails a test here."""

import json
from pathlib import Path

import pytest

from pivotplan import InputError, Plan, Shape, Task, plan, read, verify, write
from pivotplan.cli import main
from pivotplan.hardness.abstract import reading
from pivotplan.io import own_json, survey, text
from pivotplan.io.notes import SetAside
from pivotplan.io.reading import read_with_final
from pivotplan.planners import api as planners

pytestmark = pytest.mark.filterwarnings("error::pivotplan.io.notes.SetAside")

SAMPLES = Path(__file__).with_name("samples")
ELBOW = Shape.square([(0, 0), (1, 0), (0, 1)])
ROW = Shape.square([(0, 0), (1, 0), (2, 0)])
GROUP = "0, 9, 9, 9, 90\n\n"


@pytest.fixture
def put(tmp_path):
    def put(name, content):
        (tmp_path / name).write_text(content)
        return tmp_path / name

    return put


def modules(*cells):
    return "".join(f"{number}, 0, {x}, {y}, 0\n" for number, (x, y) in enumerate(cells)) + "\n"


@pytest.mark.parametrize("name", ["a.scen", "a.txt"])
def test_a_scenario_without_a_header_keeps_its_first_block(put, name):
    path = put(name, (SAMPLES / "headerless-illegal.scen").read_text())
    found = read(path)
    assert (len(found.start), len(found.moves), main(["verify", str(path)])) == (5, 1, 1)


def test_without_a_header_each_row_is_a_move_of_its_own(put):
    found = read(put("a.scen", GROUP + modules((0, 1), (0, 0)) + "0, 5, 1, -1, 0\n0, 4, -1, -1, 0\n"))
    assert (found.step_count, found.end.cells) == (2, {(0, 0), (0, -1)})
    assert verify(found)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a\nb\nCUBE\n" + GROUP + modules((0, 0)) * 2, "line 4: an empty line must come"),
        ("0, 9, 9o, 9, 90\n\n" + modules((0, 0)) * 2, "line 1: a row is five integers"),
        (
            GROUP
            + modules((0, 0), (-1, 0), (-2, 0), (-2, -1), (-2, -2), (-1, -2), (0, -2), (1, -2))
            + "0, 5, 1, -1, 0",
            r"round the empty cell \(0,-1\)",
        ),
    ],
)
def test_a_damaged_scenario_is_not_taken_for_another(put, content, message):
    with pytest.raises(InputError, match=message):
        read(put("a.scen", content))


def test_a_colour_level_past_255_is_only_paint():
    with pytest.warns(SetAside, match="colour levels"):
        found = read(SAMPLES / "too-bright.scen")
    assert verify(found)
    assert set(found.start.colours.values()) == {"#ff1000"}


@pytest.mark.parametrize(("name", "moves"), [("820", 28), ("Metamodule-Sub-case-1", 24)])
def test_pathfinders_planar_scenarios_are_legal(shared, name, moves):
    with pytest.warns(SetAside, match="colour levels"):
        found = read(shared / f"outside/pathfinder/scenarios/{name}.scen")
    assert len(found.moves) == moves
    assert verify(found)


def test_an_orientation_is_named_as_unread():
    with pytest.warns(SetAside, match="not read: 'orientationProperty'"):
        read_with_final(str(SAMPLES / "turned_initial.json"), None)


def test_only_the_modules_of_a_final_file_are_read():
    assert len(plan(*read_with_final(str(SAMPLES / "order3_initial.json"), None)).moves) == 2


def test_a_pathfinder_task_has_no_negative_cells(tmp_path):
    with pytest.warns(SetAside, match=r"moved by \(2,7\)"):
        write(Task(ELBOW, ROW.translated(-2, -7)), path := tmp_path / "a_initial.pathfinder.json")
    assert read_with_final(str(path), None) == Task(ELBOW.translated(2, 7), ROW)


@pytest.mark.parametrize("name", ["squares-world.xml", "squares-world-2.xml"])
def test_smartblocks_are_squares_with_a_target(name):
    tee, block = [(1, 0), (2, 0), (3, 0), (2, 1)], [(1, 0), (2, 0), (1, 1), (2, 1)]
    task = Task(Shape.square(tee), Shape.square(block))
    assert read(SAMPLES / name) == read(SAMPLES / name, lattice="square") == task


def test_the_user_settles_a_world_that_does_not_tell(put):
    lines = '<blocksLine values="11"/><blocksLine line="1" values="1"/>'
    path = put("a.xml", f'<world gridSize="5,4,1"><blockList>{lines}</blockList></world>')
    assert read(path, lattice="square") == read(path, module_type="smartblocks") == ELBOW
    assert read(path, lattice="hex") == Shape.hex(ELBOW.cells)
    with pytest.warns(SetAside, match="read as Hexanodes"):
        read(path)


def test_the_advice_for_a_flat_robot_in_a_3d_grid_works(put):
    blocks = "".join(f'<block position="{x},{y},0"/>' for x, y in ELBOW)
    path = put("a.xml", f'<world gridSize="5,4,3"><blockList>{blocks}</blockList></world>')
    with pytest.warns(SetAside, match="read as slidingcubes.*smartblocks"):
        assert read(path).lattice == "cube"
    assert read(path, lattice="square") == read(path, module_type="smartblocks") == ELBOW


def test_under_a_vs_root_a_box_counts_cells():
    assert read(SAMPLES / "box-cells.xml") == Shape.hex((x, y) for x in range(1, 3) for y in range(2, 6))


def test_a_world_is_found_among_several_roots():
    with pytest.warns(SetAside, match="not read: 'settings'"):
        assert read(SAMPLES / "two-roots.xml") == Shape.hex(ROW.cells)


@pytest.mark.parametrize(
    ("name", "content", "warning"),
    [
        ("a.json", '{"lattice": "hex", "cells": [[0,0]], "fixd": [[0,0]], "about": 1}', "read: 'fixd'$"),
        ("a.json", '{"lattice": "hex", "cells": [[0,0]], "boundaries": [[1,0]]}', "read: 'boundaries'"),
        ("a.json", '{"lattice": "hex", "cells": [[0,0]], "model": "restricted"}', "give --model"),
        (
            "a.xml",
            '<world gridSize="2,1,2"><blockList><block position="5,0,0"/></blockList></world>',
            "outside",
        ),
        ("a.scen", "a\nb\nBALL\n\n" + GROUP + modules((0, 0)), "unknown module type 'ball'"),
    ],
)
def test_what_may_bear_on_the_answer_is_named(put, name, content, warning):
    with pytest.warns(SetAside, match=warning):
        assert len(read(put(name, content), part="start")) == 1


def test_seven_columns_are_read_by_either_piece_of_advice(put):
    path, header = SAMPLES / "seven-columns.csv", "x,y,z,red,green,blue,alpha"
    with pytest.raises(InputError, match=f"{header} for squares, or name the file as FILE:lattice=square"):
        read(path)
    with pytest.warns(SetAside, match="y is the same in every row"):
        assert read(path, lattice="square") == read(put("a.csv", f"{header}\n{path.read_text()}")) == ELBOW


def test_hexagons_may_have_cube_coordinates_but_not_two_levels(put):
    assert read(put("a.csv", "q,r,z\n0,0,0\n1,0,-1\n")) == Shape.hex([(0, 0), (1, 0)])
    with pytest.raises(InputError, match="line 3: for hexagons z is constant"):
        read(put("a.csv", "q,r,z\n0,0,0\n1,0,1\n"))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "10\n11\n"),
        ("a.txt", "1 0 0\n1 1 0\n"),
        ("a.txt", "1\t0\t0\n1\t1\t0"),
    ],
)
def test_a_drawing_may_be_a_grid_of_0_and_1(put, name, content):
    assert read(put(name, content)) == ELBOW


def test_a_table_of_0_and_1_is_never_taken_for_a_grid_in_silence(put):
    with pytest.warns(SetAside, match="read as a grid"):
        assert read(put("a.csv", "1,0,0,0\n1,1,0,0\n")) == ELBOW
    assert read(put("a.csv", "0,0,0,\n1,0,0,\n0,1,0,\n"), lattice="square") == ELBOW
    with pytest.raises(InputError, match="no header"):
        read(put("a.csv", ",0,0,1,0,0,1\n1,0,0,1,0,0,1\n"), lattice="square")


def test_the_user_settles_a_drawing_that_fits_both_lattices(put):
    assert read(put("a.txt", "# # #"), lattice="square") == ROW


def test_names_in_an_old_code_page_stay_distinct_in_a_network(tmp_path):
    network = {"gadgets": [{"type": "T", "state": 0, "at": {"a": "é"}}], "start": "é", "goal": "è"}
    (path := tmp_path / "a.json").write_bytes(json.dumps(network, ensure_ascii=False).encode("cp1252"))
    with pytest.warns(SetAside, match="Windows-1252"):
        found = reading.read(str(path))
    assert (found.start, found.goal) == ("é", "è")


@pytest.mark.parametrize("command", ["plan", "improve"])
def test_a_format_for_the_other_lattice_is_refused_before_the_work(tmp_path, monkeypatch, capsys, command):
    monkeypatch.delattr(planners, command)
    write(Plan(Shape.hex(ROW.cells)), source := tmp_path / "a.json")
    assert main([command, str(source), "-o", str(tmp_path / "a.scen")]) == 2
    assert "or fcc lattice, not the hex; use one of .json" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["a.json", "a.csv", "a.txt", "a.squares.json"])
def test_what_a_reader_would_refuse_as_too_large_is_not_written(tmp_path, monkeypatch, name):
    monkeypatch.setattr(survey, "MAX_MODULES", 5)
    monkeypatch.setattr(survey, "MAX_TEXT", 10)
    with pytest.raises(InputError, match="could not be read back"):
        write(ROW, tmp_path / name)
    assert not list(tmp_path.iterdir())


def rolling(turns):
    ring = [(0, 1), (1, 0), (0, -1), (-1, 0)]
    moves = [(ring[i % 4], ring[(i + 1) % 4], "cw") for i in range(turns)]
    return Plan(Shape.square([(0, 0), (0, 1)]), moves)


def test_the_moves_of_a_scenario_do_not_count_towards_its_size(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_TEXT", 500)
    write(rolling(100), tmp_path / "a.scen")
    assert read(tmp_path / "a.scen") == rolling(100)


@pytest.mark.parametrize("name", ["a.json", "a.pvp"])
def test_runs_past_the_limit_do_not_cost_the_plan(tmp_path, monkeypatch, name):
    monkeypatch.setattr(own_json, "MAX_TEXT", 500)
    with pytest.warns(SetAside, match="which procedure"):
        write(rolling(100)._with(runs=[("a", "b", 1)] * 100), tmp_path / name)
    assert read(tmp_path / name) == rolling(100)
