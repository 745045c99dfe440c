"""The Gymnasium environment."""

import importlib
import pickle
import sys
from random import Random

import any_rules
import gymnasium
import numpy as np
import pytest
import twins
from any_rules import label, movable
from gymnasium.utils.env_checker import check_env

import pivotplan as pp
from pivotplan.envs import ReconfigureEnv
from pivotplan.world.rules import rules

NAME = "pivotplan.envs:Reconfigure-v0"
LINE, DISC = pp.generate("line", 7), pp.generate("disc", 7)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "task",
    [
        {"start": LINE, "target": DISC, "model": "monkey"},
        {"start": pp.Shape.hex(LINE, colours={(0, 0): "red"}), "scramble": 9},
        {"modules": 5, "lattice": "fcc", "model": "catom", "render_mode": "rgb_array"},
    ],
)
def test_gymnasiums_checker_has_no_complaint(task):
    check_env(gymnasium.make(NAME, **task).unwrapped)


@pytest.mark.parametrize("table", [rules(*model) for model in twins.MODELS] + any_rules.ALL, ids=label)
def test_the_mask_has_just_the_legal_moves_and_modules_keep_their_rows(table):
    rng = Random(label(table))
    start = movable(table, rng, 9, fixed=1, blocked=2, colours=True)
    env, robot = ReconfigureEnv(start, start.translated(40, 0), table), pp.Robot(start, table)
    seen, info = env.reset()
    for _ in range(8):
        actions = np.flatnonzero(info["action_mask"]).tolist()
        assert sorted(map(env.move_of, actions)) == sorted(robot.legal_moves())
        assert [env.action_of(env.move_of(action)) for action in actions] == actions
        if actions:
            move = env.move_of(action := rng.choice(actions))
            expected = [list(move.to) if tuple(row) == move.cell else row for row in seen["modules"].tolist()]
            robot.move(move)
            seen, *_, info = env.step(action)
            assert seen["modules"].tolist() == expected
            assert seen in env.observation_space
    assert env.plan() == robot.plan()
    assert env.plan().moves


def test_a_plan_can_be_replayed_and_the_episode_is_that_plan():
    plan = pp.plan(LINE, DISC, method="shortest")
    env = gymnasium.make(NAME, start=LINE, target=DISC)
    assert env.reset()[1]["misplaced"] == len(DISC.cells - LINE.cells)
    outcomes = [env.step(env.unwrapped.action_of(move))[1:4] for move in plan.moves]
    assert outcomes == [(-1, False, False)] * (len(plan.moves) - 1) + [(-1, True, False)]
    episode = env.unwrapped.plan()
    assert (episode.moves, episode.target) == (plan.moves, DISC)


def test_the_right_cells_are_not_enough_where_the_target_has_colours():
    start = pp.Shape.hex([(0, 0), (0, 1)], colours={(0, 1): "red"})
    for wanted, ends in ((1, 0), True), ((0, 0), False):
        env = ReconfigureEnv(start, pp.Shape.hex([(0, 0), (1, 0)], colours={wanted: "RED"}))
        seen, _ = env.reset()
        assert (seen["colours"].tolist(), seen["target_colours"].tolist()) == ([0, 1], [not ends, ends])
        assert env.step(env.action_of(((0, 1), (1, 0), "cw")))[2] is ends


def test_an_illegal_action_costs_a_step_and_moves_nothing():
    env = gymnasium.make(NAME, start=LINE, target=DISC, max_episode_steps=1)
    before, info = env.reset()
    after, *outcome, info = env.step(info["action_mask"].argmin())
    assert (outcome, info["legal"]) == ([-1, False, True], False)
    assert (before["modules"] == after["modules"]).all()
    assert not env.unwrapped.plan().moves


def test_a_seed_decides_the_task_which_is_within_the_scramble():
    env = ReconfigureEnv(modules=5, lattice="square", model="restricted", scramble=2)
    tasks = []
    for seed in *range(6), 0:
        env.reset(seed=seed)
        tasks.append(env.task)
        assert 1 <= len(pp.plan(*env.task, model="restricted", method="shortest").moves) <= 2
    assert tasks[0] == tasks[-1]
    assert len(set(tasks)) > 3


def test_an_episode_goes_on_after_pickling():
    env = gymnasium.make(NAME, modules=6, lattice="cube")
    env.step(env.reset(seed=0)[1]["action_mask"].argmax())
    twin = pickle.loads(pickle.dumps(env))
    for each in env, twin:
        each.step(each.unwrapped.action_masks().argmax())
    assert len(twin.unwrapped.plan().moves) == 2
    assert twin.unwrapped.plan() == env.unwrapped.plan()


def test_environments_run_side_by_side():
    envs = gymnasium.vector.SyncVectorEnv([lambda: gymnasium.make(NAME, modules=4)] * 3)
    _, info = envs.reset(seed=0)
    seen, *_, info = envs.step(info["action_mask"].argmax(axis=1))
    assert seen["modules"].shape == (3, 4, 2)
    assert info["legal"].all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ReconfigureEnv(), "give a start"),
        (lambda: ReconfigureEnv(target=DISC, modules=7), "give a start"),
        (lambda: ReconfigureEnv(LINE, modules=7), "not both"),
        (lambda: ReconfigureEnv(LINE, DISC, scramble=3), "in place of a target"),
        (lambda: ReconfigureEnv(LINE, pp.generate("line", 3)), "the target has 3"),
        (lambda: ReconfigureEnv(LINE, render_mode="human"), "'rgb_array' or None"),
        (lambda: ReconfigureEnv(LINE).step(-1), "from 0 to 83"),
        (lambda: ReconfigureEnv(LINE).reset(options={"start": DISC}), "no options"),
        (lambda: ReconfigureEnv(modules=1).reset(), "no target can be drawn"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(pp.InputError, match=message):
        call()


def test_without_gymnasium_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "gymnasium", None)
    monkeypatch.delitem(sys.modules, "pivotplan.envs")
    with pytest.raises(ImportError, match=r"pip install 'pivotplan\[gym\]'"):
        importlib.import_module("pivotplan.envs")
