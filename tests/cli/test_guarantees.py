"""What `info` and `show` say of forbidden patterns and guarantees."""

import json

import pytest

from pivotplan import Shape, Task, generate, read, write
from pivotplan.cli import main

CUP = Shape.square([(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)])
GAP = "gap: modules on (0,1) (2,1), with (1,1) empty"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def printed(command, thing, *options):
        write(thing, "in.json")
        assert main([command, "in.json", *options]) == 0
        return capsys.readouterr().out

    return printed


@pytest.mark.parametrize(
    ("shape", "covering"),
    [
        (generate("disc", 19), [["patterns"], ["universal", "patterns"]]),
        (generate("ring", 6), [[], ["universal"]]),
        (generate("line", 8, lattice="square"), [["patterns"], ["patterns"], ["patterns", "musketeers"]]),
        (CUP, [[], [], ["musketeers"]]),
        (Shape.hex([(0, 0), (0, 1)], fixed=[(0, 0)]), [[], []]),
        (Shape.hex([(0, 0)]), [[], []]),
    ],
)
def test_info_names_the_guarantees_of_each_model(run, shape, covering):
    assert list(json.loads(run("info", shape, "--json"))["guarantees"].values()) == covering


def test_no_guarantee_covers_a_rigid_shape(capsys):
    assert main(["info", "rigid-monkey:200,lattice=square", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert facts["guarantees"] == {"restricted": [], "leapfrog": [], "monkey": []}


def test_info_lists_the_patterns(run):
    gap = {"name": "gap", "modules": [[0, 1], [2, 1]], "empty": [[1, 1]]}
    assert json.loads(run("info", CUP, "--json"))["patterns"] == [gap]
    assert f"Forbidden patterns: 1\n  {GAP}\n" in run("info", CUP)
    assert "more, which --json lists" in run("info", generate("tree", 200))


def test_a_drawing_marks_the_patterns_and_can_be_read_back(run, tmp_path):
    assert "# ~ #\n# # #\n// ~ is" in run("show", CUP, "--overlay", "patterns")
    assert "~" not in run("show", generate("disc", 19), "--overlay", "patterns")
    for thing in CUP, Task(generate("tree", 40), generate("porous", 40)):
        (tmp_path / "shown.txt").write_text(run("show", thing, "--overlay", "patterns"))
        assert read("shown.txt") == thing


def test_a_picture_marks_the_patterns(run, tmp_path):
    run("show", CUP, "-o", "cup.svg", "--overlay", "patterns")
    assert (tmp_path / "cup.svg").read_text("utf-8").count(f"<title>forbidden {GAP}</title>") == 1
