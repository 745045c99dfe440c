"""Trajectories, and their table."""

import csv
from math import radians

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from wandering import MODELS, wander

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.world.motion import solid_of
from pivotplan.world.solids import centre

pytestmark = pytest.mark.filterwarnings("ignore:.*left out")
ROLL = pp.Plan(pp.Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw"), ((1, 0), (1, -1), "cw")])
BARE = "move,from_q,from_r,to_q,to_r,turn\n0,0,1,1,0,cw\n1,1,0,1,-1,cw\n"


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_legs_carry_each_module_to_its_pose_about_edges_of_their_supports(lattice, model):
    plan = wander(lattice, model)
    trajectory = pp.Trajectory(plan)
    positions, rotations = trajectory.poses(range(plan.step_count + 1))
    corners = np.array(solid_of(plan.rules).vertices)

    for number, move in enumerate(trajectory):
        before = plan.after(number)
        place, turn = positions[move.step, move.module], rotations[move.step, move.module]
        assert before.colours[move.cell] == f"module {move.module}"
        assert sum(plan.steps[: move.step]) <= number < sum(plan.steps[: move.step + 1])
        for leg in move.legs:
            assert leg.support in before
            if leg.slide:
                place = place + leg.slide
                continue
            off_axis = np.cross(corners + centre(lattice, leg.support) - leg.pivot, leg.axis)
            assert (np.linalg.norm(off_axis, axis=1) < 1e-6).sum() == 2
            matrix = Rotation.from_rotvec(np.multiply(leg.axis, radians(leg.angle))).as_matrix()
            place, turn = leg.pivot + matrix @ (place - leg.pivot), matrix @ turn
        assert np.allclose([place, positions[move.step + 1, move.module]], centre(lattice, move.to))
        assert np.allclose(turn, rotations[move.step + 1, move.module])


def test_poses_come_in_the_order_of_the_times_and_without_jumps():
    plan = wander("square", "monkey")
    times = np.linspace(0, plan.step_count, 20 * plan.step_count)
    poses = pp.Trajectory(plan).poses(times)

    assert all(0 < np.abs(np.diff(array, axis=0)).max() < 0.2 for array in poses)
    assert np.array_equal(pp.Trajectory(plan).poses(times[::-1]).positions, poses.positions[::-1])


@pytest.mark.parametrize("times", [[-1], [2.5], [np.nan], 1, "soon"])
def test_times_that_are_not_in_the_plan_are_refused(times):
    with pytest.raises(pp.InputError, match="time"):
        pp.Trajectory(ROLL).poses(times)


def test_an_illegal_plan_gets_no_table(tmp_path):
    with pytest.raises(pp.InputError, match="only a legal plan has a trajectory: move 0"):
        pp.write(pp.Plan(ROLL.start, ROLL.moves[1:]), tmp_path / "moves.csv")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_table_with_its_start_reads_back(lattice, model, tmp_path):
    plan = wander(lattice, model)
    pp.write(plan, tmp_path / "moves.csv")
    pp.write(plan.start, tmp_path / "start.json")

    assert pp.read(tmp_path / "moves.csv", problem=tmp_path / "start.json") == plan._with(target=None)


def test_a_table_of_own_moves_takes_its_rules_from_a_plan(tmp_path):
    model = pp.read_moves({"moves": [{"to": (1, -1), "full": [(0, -1)], "empty": [(1, 0)]}]}, "hex")
    plan = wander("hex", model)._with(target=None)
    for name, thing in ("moves.csv", plan), ("plan.json", plan[:0]), ("start.json", plan.start):
        pp.write(thing, tmp_path / name)

    assert pp.read(tmp_path / "moves.csv", problem=tmp_path / "plan.json") == plan
    with pytest.raises(pp.InputError, match="give a plan with its rules"):
        pp.read(tmp_path / "moves.csv", problem=tmp_path / "start.json")


def test_convert_writes_a_row_for_each_move(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pp.write(ROLL, "plan.json")

    assert main(["convert", "plan.json", "moves.csv"]) == 0
    first, _ = csv.DictReader((tmp_path / "moves.csv").read_text().splitlines())
    assert [first[key] for key in ("module", "support_r", "pivot_x", "pivot_y", "axis_z", "angle")] == [
        *("1", "0", "0.288675", "0.5", "-1", "120")
    ]
    assert main(["verify", "moves.csv", "--problem", "plan.json"]) == 0
    assert main(["verify", "moves.csv"]) == 2
    assert "not their start" in capsys.readouterr().err


def read(text, folder):
    pp.write(ROLL.start, folder / "start.txt")
    (folder / "moves.csv").write_text(text, "utf-8-sig")
    return pp.read(folder / "moves.csv", problem=folder / "start.txt")


@pytest.mark.parametrize(
    "text",
    [
        BARE,
        "Moves from x to y\n\n" + BARE.upper().replace(",", ";").replace("\n", ";;\n") + ";;;\n",
        "Turn\tMove\tFrom q\tFrom r\tTo q\tTo r\ncw\t1,0\t1,0\t0,0\t1,0\t−1,0\ncw\t0\t0\t1\t1\t0\n",
    ],
)
def test_a_table_reads_the_same_from_a_spreadsheet(text, tmp_path):
    assert read(text, tmp_path) == ROLL


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BARE.replace("\n1,", "\n2,"), "line 3: move 1, the one before this, is missing"),
        (BARE.replace("\n1,", "\n0,"), "line 3: move 0 is on line 2 too"),
        (BARE.replace("move", "step").replace("\n0,", "\n5,"), "step 1 comes after step 5"),
        (BARE.replace("-1", "1.000"), "line 3: 1.000 may have decimals or thousands"),
        (BARE.replace("-1,cw", "-1,left"), "line 3: .*'cw' or 'ccw'"),
        (BARE.replace("_q", "_x").replace("_r", "_y"), "line 1: the start is on the hex lattice"),
    ],
)
def test_a_damaged_table_is_refused_with_its_line(text, message, tmp_path):
    with pytest.raises(pp.InputError, match=message):
        read(text, tmp_path)
