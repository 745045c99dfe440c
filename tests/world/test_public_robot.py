"""`pivotplan.Robot` beside the twins and the referees, and as a newcomer would call it."""

import copy
import importlib
import json
import pickle
from random import Random

import any_rules
import numpy as np
import pytest
import twins
from any_rules import Twin, label, movable, state_of

import pivotplan as pp
from pivotplan.world.lattice import plus
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.rules import Rule, own_rules, rules

PAPER = [rules(*model) for model in twins.MODELS]
LINE = pp.Shape.hex([(0, 0), (0, 1), (0, 2)], colours={(0, 2): "red"})
ROLL = (0, 2), (1, 1), "cw"
DRAWN = {"moves": [{"order": 2, "def": [["?x", "#!"]]}, {"order": 2, "def": [["?x!", "# #"]]}]}


def walk(table, length, **details):
    """The robot at each moment of a seeded walk."""
    rng = Random(label(table))
    robot = pp.Robot(movable(table, rng, 9, **details), table)
    for _ in range(length):
        yield robot
        if moves := robot.legal_moves():
            robot.move(rng.choice(moves))


def twin_moves(shape, table):
    if not table.planar:
        return Twin(shape, table).moves(state_of(shape))
    twin = twins.Robot(shape, table)
    found = (move for cell in shape for move in twin.options(shape.cells, cell))
    return [(cell, to, "ccw" if ccw else "cw") for cell, to, ccw in found]


@pytest.mark.parametrize("table", PAPER + any_rules.ALL, ids=label)
def test_the_legal_moves_are_the_twins_and_every_other_module_has_a_reason(table):
    seen = 0
    for robot in walk(table, 12, fixed=1, blocked=2, colours=True):
        moves = robot.legal_moves()
        assert sorted(moves) == sorted(twin_moves(robot.shape, table))
        assert moves == [move for cell in robot.shape for move in robot.legal_moves(cell)]
        assert {cell for cell in robot.shape if not robot.why_stuck(cell)} == {move.cell for move in moves}
        seen += len(moves)
    assert seen
    assert pp.verify(robot.plan(), robot.shape)


@pytest.mark.parametrize("table", PAPER, ids=label)
def test_the_legal_moves_are_the_first_referees(referee, table):
    for robot in walk(table, 100):
        assert set(robot.legal_moves()) == referee.legal_moves(set(robot.shape), table.lattice, table.name)
    assert len(robot.plan().moves) == 100


@pytest.mark.parametrize(
    ("table", "move_file"),
    [pytest.param(table, None, id=label(table)) for table in any_rules.BUILT_IN]
    + [pytest.param(pp.read_moves(DRAWN, name), DRAWN, id=f"{name} drawn") for name in ("square", "cube")],
)
def test_the_legal_moves_are_the_second_referees(shared, monkeypatch, tmp_path, table, move_file):
    monkeypatch.syspath_prepend(shared)
    judge = importlib.import_module("referee2")
    lattice, ring = table.lattice, judge.NEIGHBOURS[table.lattice]
    its_rules = judge.drawn_rules(lattice, move_file) if move_file else judge.rules(lattice, table.name)
    for robot in walk(table, 10, fixed=1, blocked=2):
        shape, allowed = robot.shape, set()
        for cell in shape.cells - shape.fixed:
            rest = set(shape.cells - {cell})
            for rule in its_rules if judge.joined(rest, rest, ring) else ():
                to = plus(cell, rule.to)
                if judge.fits(rule, cell, rest) and to not in shape.blocked:
                    allowed |= {(cell, to, rule) for step in ring if plus(to, step) in rest}
        listed = [(cell, to, table[number].conditions[:3]) for cell, to, number in robot.legal_moves()]
        assert set(listed) == allowed
    pp.write(robot.plan(), tmp_path / "walk.json")
    assert judge.replay(json.loads((tmp_path / "walk.json").read_text()), move_file) == robot.shape.cells
    assert len(robot.plan().moves) == 10


@pytest.mark.parametrize("table", PAPER + any_rules.ALL, ids=label)
def test_steps_are_judged_as_by_verify_and_are_undone_copied_and_pickled(table):
    rng = Random(label(table))
    robot = pp.Robot(movable(table, rng, 14, fixed=1, blocked=2, colours=True), table)
    past = [robot.shape]
    for _ in range(20):
        moves = robot.legal_moves()
        step = rng.sample(moves, min(len(moves), rng.randint(1, 3)))
        if step and pp.verify(alone := pp.Plan(past[-1], step, model=table, steps=[len(step)])):
            robot.step(step)
            past.append(alone.end)
        else:
            with pytest.raises(pp.InputError):
                robot.step(step)
            assert robot.legal_moves() == moves
        assert robot.shape == past[-1]
    plan = robot.plan()
    assert plan.step_count == len(past) - 1 > 0
    assert pp.verify(plan, past[-1])
    for other in (
        robot.copy(),
        copy.copy(robot),
        copy.deepcopy(robot),
        pickle.loads(pickle.dumps(robot)),
        robot,
    ):
        assert (other.plan(), other.legal_moves()) == (plan, robot.legal_moves())
        for shape in reversed(past[:-1]):
            other.undo()
            assert other.shape == shape
        assert other.legal_moves() == pp.Robot(past[0], table).legal_moves()
    assert plan.step_count == len(past) - 1


@pytest.mark.parametrize("table", PAPER + any_rules.ALL, ids=label)
def test_a_module_travels_by_a_shortest_trip_to_all_that_it_can_reach(table):
    robot = next(walk(table, 1, blocked=2, colours=True))
    shape = robot.shape
    first = robot.legal_moves()[0].cell
    lengths, queue = {first: 0}, [(first, robot.copy())]
    for cell, there in queue:
        for move in there.legal_moves(cell):
            if move.to not in lengths:
                lengths[move.to] = lengths[cell] + 1
                queue.append((move.to, there.copy()))
                queue[-1][1].move(move)
    assert [lengths[cell] for cell in robot.reach(first)] == sorted(lengths.values())
    for cell, there in queue[::5]:
        trip = robot.travel(first, cell)
        assert (len(trip), robot.shape, robot.plan().moves) == (lengths[cell], there.shape, trip)
        robot.undo(len(trip))
    assert robot.shape == shape


@pytest.mark.parametrize(
    ("shape", "cell", "rule"),
    [
        (LINE, (0, 1), "single backbone"),
        (pp.Shape.hex(LINE, fixed=[(0, 2)]), (0, 2), "fixed module"),
        (pp.Shape.hex(LINE, blocked=[(1, 1), (-1, 2)]), (0, 2), "blocked cell"),
        (pp.generate("disc", 7), (0, 0), "module in the sweep"),
        (pp.Shape.hex([(0, 0)]), (0, 0), "no support"),
    ],
)
def test_a_stuck_module_is_told_why(shape, cell, rule):
    robot = pp.Robot(shape)
    assert robot.why_stuck(cell).rule == rule
    assert robot.reach(cell) == [cell]
    with pytest.raises(pp.InputError, match=f"cannot move.*{rule}"):
        robot.travel(cell, (5, 5))


def test_the_edge_of_the_world_is_a_reason():
    east = own_rules("square", "east", [Rule("east", None, (2, 0), ((1, 0),), ())])
    pair = pp.Shape.square([(MAX_COORDINATE - 1, 0), (MAX_COORDINATE, 0)])
    assert pp.Robot(pair, east).why_stuck(min(pair)).rule == "limit"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda robot: robot.move(((0, 1), (1, 0), "cw")),
            r"cannot move \(0,1\) to \(1,0\) cw: single backbone",
        ),
        (lambda robot: robot.move(((1, -1), (1, 0), "ccw")), "no module"),
        (lambda robot: robot.move(((0, 2), (9, 9), "cw")), "no such move"),
        (lambda robot: robot.move(ROLL[:2]), "a move is"),
        (lambda robot: robot.step([ROLL, ((0, 1), (1, 0), "cw")]), "move 0, .*no support"),
        (lambda robot: robot.step([ROLL, ROLL]), "already moved"),
        (lambda robot: robot.step(pp.Move(*ROLL)), "a list of moves"),
        (lambda robot: robot.step([]), "at least one move"),
        (lambda robot: robot.undo(), "cannot undo 1 of the robot's 0 steps"),
        (lambda robot: robot.undo(-1), "cannot undo"),
        (lambda robot: robot.legal_moves((4, 4)), r"no module is on \(4,4\)"),
        (lambda robot: robot.reach((0, 0, 0)), "a pair of integers"),
        (lambda robot: robot.travel((0, 2), (0, 0)), r"cannot reach \(0,0\)"),
        (lambda robot: pp.Robot(LINE, "catom"), "hexagons have no catom moves"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(call, message):
    robot = pp.Robot(LINE)
    with pytest.raises(pp.InputError, match=message):
        call(robot)
    assert (robot.shape, robot.plan()) == (LINE, pp.Plan(LINE))
    assert robot.legal_moves() == pp.Robot(LINE).legal_moves()


def test_two_moves_of_a_step_cannot_share_a_cell():
    robot = pp.Robot(pp.Shape.hex([(0, 0), (0, 1), (1, -1)]))
    with pytest.raises(pp.InputError, match="collision"):
        robot.step([((0, 1), (1, 0), "cw"), ((1, -1), (1, 0), "ccw")])


def test_cells_may_be_lists_or_arrays():
    robot = pp.Robot(LINE)
    robot.move([np.array([0, 2]), [1, 1], "cw"])
    assert np.array([1, 1]) in robot
    assert list(robot) == [(0, 0), (0, 1), (1, 1)]
    assert robot.shape.colours == {(1, 1): "red"}
