"""What the commands say, word for word, and what the progress bar says meanwhile."""

import re
import shlex

import pytest

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.planners.stages import PLAIN

PAIR = pp.Shape.hex([(0, 0), (0, 1)])


@pytest.fixture
def said(tmp_path, monkeypatch, capsys):
    def said(line):
        main(shlex.split(line))
        return re.sub(r"[\d.]+ s\b", "T s", capsys.readouterr().out).splitlines()

    monkeypatch.chdir(tmp_path)
    pp.write(
        pp.Plan(PAIR, [((0, 1), (1, 0), "cw"), ((1, 0), (0, 1), "ccw"), ((0, 1), (1, 0), "cw")]), "a.json"
    )
    return said


def test_a_plan_without_moves(said):
    assert said("plan line:3 line:3 --lattice cube") == [
        "Found a plan of 0 moves for 3 cubes in the monkey model, in T s.",
        "The modules stand where they should already.",
    ]


def test_a_plan_that_is_improved_to_its_bound(said):
    assert said("improve a.json --parallel -o b.json") == [
        "Saved 2 of 3 moves in T s.",
        "The result is a plan of 1 move in 1 step for 2 hexagons in the monkey model.",
        "It is shortest: no plan to these cells has fewer moves.",
        "No plan to these cells has fewer steps.",
        "Wrote b.json.",
    ]


def test_a_plan_that_a_search_proved_shortest_is_not_called_so_beside_a_lower_bound(said):
    pp.write(pp.generate("line", 5).translated(1, 0), "beside.json")
    assert "It is shortest" in said("plan line:5 beside.json --method shortest -o b.json")[1]
    first, _, bound, note = said("improve b.json")
    assert first == "Found no shorter plan in T s."
    assert re.fullmatch(r"Any plan to these cells has at least \d+ moves; this one has \d+ more\.", bound)
    assert note == "The file says that the plan is shortest, which was not checked again."


def test_a_plan_that_misses_its_target_is_not_called_illegal(said):
    assert said("verify a.json --target line:2")[0].startswith(
        "Every move is legal, but the plan does not end"
    )


def test_a_census_and_an_exploration(said):
    assert said("census --modules 3") == [
        "Counted 11 shapes of 3 hexagons, up to translation.",
        "The monkey model joins them into 1 component, the largest of 11 shapes.",
        "No shape is rigid.",
    ]
    assert said("explore line:3") == [
        "In the monkey model the shape can reach 11 configurations up to translation.",
        "Exactly 3 of its 3 modules can ever move.",
    ]


@pytest.mark.parametrize(("lattice", "method"), [("hex", "universal"), ("square", "patterns")])
def test_the_stages_of_a_guaranteed_planner_have_plain_names(lattice, method):
    stages = set()
    start, target = (pp.generate(name, 12, lattice=lattice) for name in ("disc", "bar"))
    pp.plan(start, target.translated(9, 0), method=method, progress=lambda stage, *_: stages.add(stage))
    assert "Moving the line to the target" in stages
    assert stages <= {*PLAIN.values(), "Finding a lower bound"}
