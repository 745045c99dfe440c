"""Move files, and the plans that carry their rules."""

import doctest
import json
import re
from pathlib import Path

import pytest

from pivotplan import InputError, Plan, Shape, plan, read, read_moves, verify, write
from pivotplan.cli import main
from pivotplan.world.rules import rules

SAMPLES, STORED = Path(__file__).parent / "samples", Path(__file__).parent / "stored"
PAGE = Path(__file__).parents[2] / "docs/own-moves.md"
SLIDE = {"to": [1, -1, 0], "full": [[0, -1, 0]], "empty": [[1, 0, 0]]}
PLAN = {
    "version": 2,
    "lattice": "cube",
    "model": "sliding",
    "start": [[0, 0, 0], [0, 1, 0]],
    "rules": [SLIDE],
    "moves": [[0, 1, 0, 1, 0, 0, 0]],
}


def conditions(model):
    return {rule.conditions for rule in model}


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="a.json", **how):
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_text(json.dumps(content, **how))
        return path

    return saved


def test_the_page_runs_as_printed(saved):
    result = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert result.attempted > result.failed == 0
    sample = re.search("```json\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)[1]
    assert len(read_moves(json.loads(sample), "square")) == 8


@pytest.mark.parametrize(
    ("name", "lattice", "model"),
    [
        ("Pivot", "square", "restricted"),
        ("Pivot", "cube", "restricted"),
        ("Slide", "cube", "sliding"),
        ("RhombicDodeca", "fcc", "restricted"),
        ("Catom", "fcc", "catom"),
    ],
)
def test_pathfinders_files_give_the_built_in_models(shared, name, lattice, model):
    found = read_moves(shared / f"outside/pathfinder/moves/{name}.json", lattice)
    assert conditions(found) == conditions(rules(lattice, model))
    assert not found.built_in


def test_a_move_without_images_is_one_way_and_a_3d_move_is_skipped_in_the_plane():
    squares, cubes = (read_moves(SAMPLES / "blue-slides.json", lattice) for lattice in ("square", "cube"))
    assert (len(squares), len(cubes)) == (16, 49)
    assert squares.reversible
    assert not cubes.reversible


@pytest.mark.parametrize("extension", ["json", "pvp"])
def test_colours_of_moves_survive_in_a_plan(tmp_path, extension):
    moves = read_moves(SAMPLES / "blue-slides.json", "square")
    start = Shape.square([(0, 0), (0, 1)], colours={(0, 1): "blue"})
    made = plan(start, Shape.square([(0, 0), (1, 0)]), model=moves, method="shortest")
    write(made, path := tmp_path / f"a.{extension}")
    assert (again := read(path)) == made
    assert verify(Plan(Shape.square(start.cells), again.moves, model=again.rules)).fault.rule == "colour"


def test_a_folder_gives_each_rule_of_its_files_once(saved, tmp_path):
    saved({"moves": [{"def": [["?!", "##"]]}]}, "Sliding/a.json")
    saved({"moves": [{"def": [["!?", "##"]]}, {"def": [["?x", "#!"]]}]}, "Sliding/more/b.json")
    saved("junk", "Sliding/._a.json")
    found = read_moves(tmp_path / "Sliding", "square")
    assert (found.name, len(found)) == ("own Sliding", 16)
    assert conditions(found) == conditions(rules("square", "sliding"))


@pytest.mark.parametrize(
    ("move", "cause"),
    [
        ({"def": [["?   !", "#####"]]}, "reaches too far"),
        ({"def": [["?x", "##"]]}, "one !"),
        ({"def": [["?!?", "##"]]}, "one ?"),
        ({"def": ["?!", "##"]}, "a list of layers"),
        ({"def": [["?!", "##"]], "propertyUpdates": [{}]}, "orientations"),
        ({"def": [["?!", "##"]], "propertyChecks": [{"property": "weight"}]}, "the one check"),
        ({"def": [["?!", "##"]], "to": [1, 0]}, "either a drawing"),
        ({"to": [0, 0]}, "lands where it starts"),
        ({"to": [1, 0], "full": [[0, 1]], "empty": [[0, 1]]}, "both full and empty"),
    ],
)
def test_a_bad_move_gets_exit_2_and_its_name(saved, capsys, move, cause):
    path = saved({"moves": [{"name": "Odd"} | move]})
    assert main(["info", "line:3,lattice=square", "--moves", str(path)]) == 2
    said = capsys.readouterr().err
    assert f"{path}: the move 'Odd'" in said
    assert cause in said


@pytest.mark.parametrize(
    "command",
    [["info", "line:2"], ["explore", "line:2"], ["census", "--modules", "2"], ["plan", "line:2", "line:2"]],
)
def test_moves_go_wherever_a_model_goes(capsys, command):
    args = [*command, "--json", "--moves", str(SAMPLES / "hex-slides.json")]
    assert main(args) == 0
    assert json.loads(capsys.readouterr().out)["model"] == "hex-slides"
    assert main([*args, "--model", "monkey"]) == 2


@pytest.mark.parametrize("name", ["plan-2.json", "plan-2.pvp"])
def test_a_stored_file_of_version_2_keeps_opening(name):
    stored = read(STORED / name)
    assert stored.rules == read_moves(SAMPLES / "blue-slides.json", "cube")
    assert stored.start == Shape.cube([(0, 0, 5), (0, 1, 5)], fixed=[(0, 0, 5)], colours={(0, 1, 5): "blue"})
    assert [move.to for move in stored.moves] == [(0, 0, 6), (0, -1, 5)]
    assert verify(stored)


@pytest.mark.parametrize("name", ["plan-1.json", "plan-2.json"])
def test_a_plan_is_written_as_it_was_stored(tmp_path, name):
    write(read(STORED / name), tmp_path / name)
    assert (tmp_path / name).read_bytes() == (STORED / name).read_bytes()


def test_the_code_of_a_move_is_as_the_manual_says(saved):
    moves = read(saved(PLAN | {"model": "mine"})).moves
    assert moves._packed.encode(0, 1).hex(" ") == "06 00 02 00 02 01 00"


@pytest.mark.parametrize("sort_keys", [False, True])
def test_a_plan_may_list_some_of_its_models_rules(saved, sort_keys):
    found = read(saved(PLAN, sort_keys=sort_keys))
    assert found.rules is rules("cube", "sliding")
    assert verify(found)


def test_a_move_whose_rule_is_not_listed_is_illegal(saved):
    right = read(saved(PLAN)).moves[0].turn
    assert verify(read(saved(PLAN | {"moves": [[0, 1, 0, 1, 0, 0, right]]}))).fault.rule == "no such move"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rules": [SLIDE | {"empty": []}]}, "rule 0, to .* is no rule of the cube sliding model"),
        ({"model": "restricted"}, "no rule of the cube restricted model"),
        ({"rules": None}, '"rules" is missing'),
        ({"moves": [[0, 1, 0, 1, 0, 0, "cw"]]}, "the index of its rule"),
        ({"lattice": "square", "start": [[0, 0]]}, "in the square sliding model a move is"),
    ],
)
def test_a_plan_cannot_bend_its_model(saved, change, cause):
    with pytest.raises(InputError, match=cause):
        read(saved(PLAN | change))
