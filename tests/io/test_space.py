"""Shapes and plans in space, and slides, in every format that holds them."""

import json
import random
from pathlib import Path

import numpy as np
import pytest

from pivotplan import InputError, Plan, Shape, Task, generate, plan, read, verify, write
from pivotplan.cli import main
from pivotplan.io import survey
from pivotplan.io.notes import SetAside
from pivotplan.io.reading import read_with_final
from pivotplan.planners.api import improve
from pivotplan.world.rules import rules

pytestmark = pytest.mark.filterwarnings("ignore::pivotplan.io.notes.SetAside")

SAMPLES = Path(__file__).parent / "samples"
ELBOW = [(0, 0, 0), (1, 0, 0), (1, 0, 1)]
MODELS = [
    ("square", "sliding"),
    *(("cube", model) for model in ("restricted", "monkey", "sliding")),
    *(("fcc", model) for model in ("restricted", "monkey", "catom")),
]


def wandering(start, model, moves=120):
    robot, rng = rules(start.lattice, model).robot(start), random.Random(1)
    for _ in range(moves):
        legal = robot.legal_moves()
        assert robot.play([legal[rng.randrange(len(legal))]])
    return Plan(start, robot.take_moves(), model=model)


@pytest.mark.parametrize("extension", ["json", "txt", "csv", "npy", "pathfinder.json"])
@pytest.mark.parametrize(
    "shape",
    [
        Shape.cube(ELBOW),
        Shape.fcc([(0, 0, 1), (1, 1, 1)]),
        generate("tree", 30, lattice="cube").translated(-7, 3, -9),
        generate("tree", 30, lattice="fcc").translated(-7, 3, -9),
    ],
)
def test_a_shape_comes_back(tmp_path, shape, extension):
    write(shape, path := tmp_path / f"a.{extension}")
    assert read(path) == shape


@pytest.mark.parametrize("extension", ["json", "txt", "csv", "pathfinder.json"])
def test_a_task_comes_back_with_its_anchors(tmp_path, extension):
    anchors = {"fixed": [(0, 0, 0)], "blocked": [(3, -2, 4)]}
    task = Task(Shape.cube(ELBOW, **anchors), Shape.cube([(0, 0, 0), (0, 1, 0), (0, 0, -1)], **anchors))
    write(task, path := tmp_path / f"a_initial.{extension}")
    assert read_with_final(str(path), None) == task


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_a_plan_comes_back(tmp_path, lattice, model):
    made = wandering(generate("tree", 14, lattice=lattice), model)
    for extension in ["json", "pvp", "scen", *["squares.json"] * (lattice == "square")]:
        write(made, path := tmp_path / f"a.{extension}")
        again = read(path)
        assert (again.start, again.rules) == (made.start, made.rules)
        assert verify(again)
        assert [move[:2] for move in again.moves] == [move[:2] for move in made.moves]
        assert again == made or extension == "scen"  # There a quarter turn may fit two rules.


def test_parallel_steps_of_cubes_come_back_from_a_scenario(tmp_path):
    made = improve(wandering(generate("tree", 40, lattice="cube"), "monkey", 60), parallel=True)
    write(made, path := tmp_path / "a.scen")
    assert made.step_count < len(made.moves)
    assert (read(path).end, read(path).steps) == (made.end, made.steps)


@pytest.mark.parametrize(
    ("name", "lattice", "model", "moves"),
    [
        ("3d_move_gauntlet-monkey", "cube", "monkey", 11),
        ("Rhombic-Color-restricted", "fcc", "monkey", 16),
        ("Rhombic-Color-catom", "fcc", "catom", 10),
        ("Parallel-Move-Example", "square", "monkey and sliding", 4),
    ],
)
def test_pathfinders_scenarios_are_legal(shared, name, lattice, model, moves):
    found = read(shared / f"outside/pathfinder/scenarios/{name}.scen")
    assert (found.start.lattice, found.model, len(found.moves)) == (lattice, model, moves)
    assert verify(found)


def test_pathfinders_illegal_scenario_gets_exit_1(shared):
    assert main(["verify", str(shared / "outside/pathfinder/scenarios/IllegalPivot.scen")]) == 1


@pytest.mark.parametrize(("code", "legal"), [(-1, True), (-2, False), (5, True), (1, False)])
def test_the_anchor_code_tells_the_way_round_a_corner(tmp_path, code, legal):
    modules = "0, 0, 0, 1, 0\n1, 0, 0, 0, 0\n2, 0, 0, 0, 1\n"
    (path := tmp_path / "a.scen").write_text(
        f"a\nb\nCUBE\n\n0, 9, 9, 9, 90\n\n{modules}\n*0, {code}, 1, -1, 0,\n"
    )
    assert bool(verify(read(path))) == legal


def test_dodecahedra_are_told_by_their_parity(shared):
    assert read(shared / "outside/pathfinder/rd_final.json").lattice == "fcc"
    assert read(shared / "outside/pathfinder/3d_move_gauntlet_final.json").lattice == "cube"


def test_a_table_without_a_header_may_be_of_cubes(tmp_path):
    cells = [*ELBOW, (1, 1, 1)]
    (path := tmp_path / "a.csv").write_text("".join("{},{},{},1,0,0,1\n".format(*cell) for cell in cells))
    assert read(path) == Shape.cube(cells)


def test_voxels_are_cubes_with_paint(tmp_path):
    colours = dict(zip(ELBOW, ["#ff0000", "#ff0000", "#0000ff"], strict=True))
    assert read(SAMPLES / "elbow.vox", part="start") == Shape.cube(ELBOW, colours=colours)
    (path := tmp_path / "a.vox").write_bytes((SAMPLES / "elbow.vox").read_bytes()[:-1])
    with pytest.raises(InputError, match="truncated"):
        read(path)


def test_a_3d_world_is_placed_by_its_module_type():
    assert read(SAMPLES / "catoms-3d.xml") == Shape.fcc([(2, 0, 0), (1, 0, 1), (1, -1, 2)])
    with pytest.raises(InputError, match="read as type=blinkyblocks: the shape is not connected"):
        read(SAMPLES / "catoms-3d.xml", module_type="blinkyblocks")


@pytest.mark.parametrize("array", [np.array(ELBOW, ">i2"), np.array(ELBOW, float, order="F")])
def test_an_array_may_have_any_type_of_number(tmp_path, array):
    np.save(path := tmp_path / "a.npy", array)
    assert read(path) == Shape.cube(ELBOW)


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.array(ELBOW, object), "pickled objects, which are never read"),
        (np.array(ELBOW) / 2, "row 1: 0.5 is no integer"),
        (np.ones((2, 2, 2)), "a list of cells has the shape"),
        (np.eye(2), "hexagons or squares"),
        (np.zeros((2_000_001, 1), np.int8), "more rows than the limit"),
    ],
)
def test_a_bad_array_gets_its_cause(tmp_path, array, cause):
    np.save(path := tmp_path / "a.npy", array)
    with pytest.raises(InputError, match=cause):
        read(path)


def test_movepaths_take_their_start_from_another_file(tmp_path):
    (start := tmp_path / "start.json").write_text('{"cubes": [{"x": 0, "y": 0}, {"x": 0, "y": 1}]}')
    (moves := tmp_path / "out.json").write_text('{"movepaths": [[[0, 1], [1, 0]], [[1, 0], [2, 0]]]}')
    assert verify(read(moves, problem=start)).fault.move == 1


def test_the_brackets_of_movepaths_are_not_counted_as_modules():
    survey.survey("json", iter([b'{"movep', b'aths": [', *[b"[[0,0],[0,0]]," * 7000] * 100]), 10**7)
    with pytest.raises(InputError, match="more modules"):
        survey.survey("json", iter([b'{"cells": [', *[b"[[0,0],[0,0]]," * 7000] * 100]), 10**7)


@pytest.fixture
def problem(tmp_path):
    """The cube in row 0 must go from the top of the other to its +x side."""
    (data := tmp_path / "data/Pair").mkdir(parents=True)
    for name, cells in ("Initial", [(0, 1, 0), (0, 0, 0)]), ("Target", [(1, 0, 0), (0, 0, 0)]):
        np.save(data / f"{name}_Config.npy", cells)
        np.save(data / f"{name}_Cube_Types.npy", [1, 0])
    (path := tmp_path / "problems/Pair.json").parent.mkdir()
    path.write_text('{"path": "data/Pair", "max_cmds": 3}')
    return path


def test_a_problem_is_planned_and_submitted(problem, tmp_path):
    path = tmp_path / "a.esa.json"
    assert main(["plan", str(problem), "--method", "shortest", "-o", str(path)]) == 0
    (submission,) = json.loads(path.read_text())
    assert (submission["problem"], submission["decisionVector"]) == ("pair", [0, 1, -1, 0, -1, 0, -1])
    assert main(["verify", str(path), "--problem", str(problem)]) == 0
    assert main(["verify", str(path)]) == 2


def test_an_illegal_command_does_nothing(problem, tmp_path):
    (path := tmp_path / "a.json").write_text('[{"decisionVector": [0, 4, 0, 1, -1]}]')
    with pytest.warns(SetAside, match="illegal commands do nothing: 1, from command 0"):
        found = read(path, problem=problem)
    assert len(found.moves) == 1
    assert verify(found)


def test_only_a_plan_for_the_problem_is_submitted(problem, tmp_path):
    start = read(problem).start
    for made, cause in [
        (wandering(start, "restricted", 4), "the problem allows 3"),
        (Plan(start.translated(5, 0), model="restricted"), "does not start as"),
        (plan(*read(problem), method="shortest"), "only restricted moves"),
    ]:
        with pytest.raises(InputError, match=cause):
            write(made, tmp_path / "a.esa.json", problem=problem)
    assert not (tmp_path / "a.esa.json").exists()


def test_a_submission_comes_back(shared, tmp_path):
    problem = shared / "outside/esa/problems/ISS.json"
    made = wandering(read(problem).start, "restricted")
    write(made, path := tmp_path / "a.esa.json", problem=problem)
    assert read(path, problem=problem).moves == made.moves
