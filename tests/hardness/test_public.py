"""pivotplan.gadgets, called as a user would."""

import doctest
import inspect
import pickle
import re
from pathlib import Path

import pytest

from pivotplan import InputError, Plan, gadgets, verify, write
from pivotplan.cli import main
from pivotplan.gadgets import ConstraintGraph, Network, Simulation, place
from pivotplan.hardness.abstract.diagrams import scene
from pivotplan.pictures.palette import GREEN, GREY, ORANGE, PURPLE, SKY
from pivotplan.pictures.scene import Text

ROOT = Path(__file__).parents[2]
TOGGLE = place("T", 0, "s", "g")
GRAPH = ConstraintGraph([(0, 1, 2), (1, 0, 2), (1, 0, 2)], flip=0)


def test_every_name_has_an_example_and_is_in_the_manual():
    pages = "".join((ROOT / "docs" / name).read_text("utf-8") for name in ("gadgets.md", "reduce.md"))
    for name in gadgets.__all__:
        assert ">>>" in inspect.getdoc(getattr(gadgets, name))
        assert re.search(rf"(`|gadgets\.){name}\b", pages)
    result = doctest.testfile(str(ROOT / "docs/gadgets.md"), module_relative=False, encoding="utf-8")
    assert result.attempted > result.failed == 0


@pytest.mark.parametrize("thing", [Network([TOGGLE], "s", "g"), GRAPH, Simulation.of([TOGGLE], TOGGLE)])
def test_a_puzzle_and_its_answer_survive_a_file_and_a_pickle(thing, tmp_path):
    gadgets.write(thing, tmp_path / "a.json")
    assert gadgets.read(tmp_path / "a.json") == thing
    answer = gadgets.check(thing) if isinstance(thing, Simulation) else gadgets.solve(thing)
    assert answer
    assert pickle.loads(pickle.dumps((thing, answer))) == (thing, answer)


def test_a_pickled_reduction_gives_the_same_plan():
    robot = gadgets.reduce(Network([TOGGLE], "s", "g"), model="leapfrog")
    twin = pickle.loads(pickle.dumps(robot))
    assert twin == robot
    assert twin.plan().moves == robot.plan().moves
    assert verify(twin.plan(), robot.target)


@pytest.mark.parametrize("call", [gadgets.solve, gadgets.reduce])
def test_a_misspelt_goal_gets_a_warning(call):
    with pytest.warns(UserWarning, match="no gadget is at the goal, 'gaol'"):
        call(Network([TOGGLE], "s", "gaol"))


def test_a_reduction_names_its_model_even_if_it_was_given_rules():
    robot = gadgets.reduce(Network([TOGGLE], "s", "g"), model="leapfrog")
    assert gadgets.reduce(robot.puzzle, model=Plan(robot.start, model="leapfrog").rules) == robot


def test_a_robot_names_a_gadget_as_the_figure_does():
    door = Network([place("AP", 3, "s", "g", "x", "y", label="door")], "s", "g")
    assert "door: AP 3" in {item.text for item in scene(door).items if isinstance(item, Text)}
    assert "door: AP 3" in {label.text for label in gadgets.reduce(door, model="leapfrog").target.labels}


def test_the_commands_of_the_manual_draw_its_picture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["reduce", str(ROOT / "examples/locked-door.json"), "--model", "leapfrog", "-o", "door"]) == 0
    assert main(["show", "door/start.json", "--overlay", "labels", "-o", "reduce.svg"]) == 0
    drawn, shown = (path.read_text("utf-8") for path in (Path("reduce.svg"), ROOT / "docs/reduce.svg"))
    for paint in ORANGE, GREEN, PURPLE, GREY, SKY:
        assert drawn.count(paint) == shown.count(paint) > 0
    for name in "agent", "start", "goal", "AP 1":
        assert drawn.count(f">{name}<") == shown.count(f">{name}<") == 1

    robot = gadgets.reduce(gadgets.read(ROOT / "examples/locked-door.json"), model="leapfrog")
    write(robot.start, "python.svg", overlays=["labels"])
    assert Path("python.svg").read_text("utf-8") == drawn


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: place("Q", 0, "s", "g"), InputError, "no type 'Q'"),
        (lambda: place(["T"], 0, "s", "g"), InputError, "no type"),
        (lambda: place("AP", 3, "s", "g", None, None), TypeError, "a node is a word"),
        (lambda: Network([TOGGLE], "s", None), TypeError, "a node is a word"),
        (lambda: Simulation([TOGGLE], "T", 0, {}), TypeError, "Simulation.of"),
        (lambda: gadgets.write(GRAPH, "graph.svg"), InputError, "graph.svg: .* as .json"),
        (lambda: gadgets.solve(GRAPH, limit=None), TypeError, "integer"),
        (lambda: gadgets.reduce(GRAPH, lattice="HEX"), InputError, "the lattice is 'HEX'"),
        (lambda: place("T", 2, "s", "g"), InputError, "no state 2"),
        (lambda: place("AP", 3, "s", "g"), InputError, "a a' b b', and got 2"),
        (lambda: Network([("T", 0)], "s", "g"), TypeError, "not tuple"),
        (lambda: ConstraintGraph([("u", "v", 3)], 0), InputError, "edge 0"),
        (lambda: ConstraintGraph(GRAPH.edges, 3), InputError, "flip is 3"),
        (lambda: gadgets.read({"edges": {1, 2}}), InputError, "JSON"),
        (lambda: gadgets.solve("door.json"), TypeError, "not str"),
        (lambda: gadgets.solve(GRAPH, limit=0), InputError, "limit is 0"),
        (lambda: gadgets.check(GRAPH), TypeError, "not ConstraintGraph"),
        (lambda: gadgets.reduce(GRAPH, lattice="hex"), InputError, "no reduction"),
    ],
)
def test_a_slip_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
