import json
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

import pivotplan as pp
from pivotplan.pictures import gltf

ROOT = Path(__file__).parents[2]
VALIDATOR = ROOT / ".tools" / "node_modules" / "gltf-validator"
VALIDATE = """
const [validator, ...paths] = process.argv.slice(1);
const check = (path) => require(validator).validateBytes(new Uint8Array(require("fs").readFileSync(path)));
const messages = (report) => report.issues.messages;
Promise.all(paths.map(check)).then((reports) => console.log(JSON.stringify(reports.map(messages))));
"""
MODELS = [
    ("hex", "monkey"),
    ("square", "monkey"),
    ("square", "sliding"),
    ("cube", "monkey"),
    ("fcc", "restricted"),
    ("fcc", "catom"),
]


def walk(lattice, model, moves=25):
    robot = pp.Robot(pp.generate("line", 6, lattice=lattice), model)
    random = np.random.default_rng(1)
    for _ in range(moves):
        legal = robot.legal_moves()
        robot.move(legal[random.integers(len(legal))])
    return robot.plan()


def opened(path):
    """The file's JSON, and a function from an accessor's index to its values."""
    content = path.read_bytes()
    (length,) = struct.unpack_from("<I", content, 12)
    document, buffer = json.loads(content[20 : 20 + length]), content[28 + length :]

    def values(index):
        accessor = document["accessors"][index]
        view = document["bufferViews"][accessor["bufferView"]]
        flat = np.frombuffer(buffer, "<f4", view["byteLength"] // 4, view["byteOffset"])
        return flat.astype(float).reshape(accessor["count"], -1)

    return document, values


def played(path, modules, times):
    """Each module's place and rotation at the times, as the standard says to interpolate them."""
    document, values = opened(path)
    places = np.array([[node["translation"] for node in document["nodes"][:modules]]] * len(times))
    turns = np.tile(np.eye(3), (len(times), modules, 1, 1))
    (animation,) = document["animations"]
    for channel in animation["channels"]:
        sampler, node = animation["samplers"][channel["sampler"]], channel["target"]["node"]
        clock, keys = values(sampler["input"])[:, 0], values(sampler["output"])
        if channel["target"]["path"] == "translation":
            places[:, node] = np.transpose([np.interp(times, clock, column) for column in keys.T])
        else:
            held = np.clip(times, clock[0], clock[-1])
            turns[:, node] = Slerp(clock, Rotation.from_quat(keys))(held).as_matrix()
    return places, turns


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_animation_follows_the_trajectory(tmp_path, lattice, model):
    plan = walk(lattice, model)
    pp.write(plan, tmp_path / "a.glb", seconds=50)
    times = np.linspace(0, 25, 331)

    places, turns = played(tmp_path / "a.glb", 6, times * 2)

    poses = pp.Trajectory(plan).poses(times)
    assert np.abs(places - poses.positions).max() < 0.01
    assert np.abs(turns - poses.rotations).max() < 0.001


def test_a_range_of_parallel_steps_begins_where_the_plan_then_is(tmp_path):
    plan = pp.plan(pp.generate("line", 12), pp.generate("disc", 12), method="universal", parallel=True)
    assert max(plan.steps[2:9]) > 1
    pp.write(plan, tmp_path / "a.glb", steps=(2, 9), seconds=7)
    times = np.linspace(0, 7, 30)

    places, _ = played(tmp_path / "a.glb", 12, times)

    true = pp.Trajectory(plan).poses(times + 2).positions
    gaps = np.linalg.norm(places[:, :, None] - true[:, None], axis=-1)
    assert gaps.min(axis=1).max() < 0.01


def test_an_illegal_plan_plays_up_to_its_fault(tmp_path):
    plan = pp.Plan(pp.Shape.square([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw"), ((1, 0), (5, 5), "cw")])
    pp.write(plan, tmp_path / "a.glb")

    places, _ = played(tmp_path / "a.glb", 2, [0, 100])

    assert places[:, 1].round(5).tolist() == [[0, 1, 0], [1, 0, 0]]


def test_z_is_up_and_cells_keep_their_looks(tmp_path):
    shape = pp.Shape.cube([(0, 0, 0), (0, 0, 1)], colours={(0, 0, 1): "#ff0000"}, blocked=[(5, 0, 0)])
    pp.write(shape, tmp_path / "a.glb")

    document, _ = opened(tmp_path / "a.glb")

    _, red, blocked, robot = document["nodes"]
    assert Rotation.from_quat(robot["rotation"]).apply(red["translation"]) == pytest.approx([0, 1, 0])
    assert document["materials"][red["mesh"]]["pbrMetallicRoughness"]["baseColorFactor"] == [1, 0, 0, 1]
    assert document["materials"][blocked["mesh"]]["alphaMode"] == "BLEND"


def test_too_many_moves_are_refused_and_a_range_of_them_is_not(tmp_path, monkeypatch):
    monkeypatch.setattr(gltf, "MAX_MOVES", 10)
    plan = walk("hex", "monkey")

    with pytest.raises(pp.InputError, match="at most 10 moves, not 25"):
        pp.write(plan, tmp_path / "a.glb")
    assert not list(tmp_path.iterdir())
    pp.write(plan, tmp_path / "a.glb", steps=(5, 15))


@pytest.mark.skipif(not VALIDATOR.exists(), reason="`make validator` installs it")
def test_khronos_validator_finds_nothing_but_in_a_damaged_file(tmp_path):
    blocked = pp.Shape.hex([(0, 0), (0, 1)], fixed=[(0, 0)], blocked=[(4, 4)])
    things = [blocked, pp.Task(blocked, pp.Shape.hex([(0, 0), (1, 0)])), pp.Plan(blocked, [])]
    things += [walk(*model) for model in MODELS]
    paths = [tmp_path / f"{number}.glb" for number in range(len(things) + 1)]
    for thing, path in zip(things, paths, strict=False):
        pp.write(thing, path)
    paths[-1].write_bytes(paths[-2].read_bytes()[:-4] + struct.pack("<f", 9))

    run = subprocess.run(["node", "-e", VALIDATE, VALIDATOR, *paths], capture_output=True, check=True)

    *sound, damaged = json.loads(run.stdout)
    assert sound == [[]] * len(things)
    assert damaged
