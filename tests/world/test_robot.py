"""`Robot` against its twin, in all five models, with fixed modules and blocked cells."""

from random import Random

import pytest
import twins

from pivotplan.shapes.generators import generate
from pivotplan.world.lattice import HEX
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.plan import MoveList, Run
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape


@pytest.fixture(params=twins.MODELS, ids="-".join)
def cases(request):
    lattice, model = request.param
    rng = Random(2)
    shapes = [twins.constrained(shape, rng) for shape in twins.samples(lattice, 20, most=22)]
    return [(PlanarRobot(shape, model), twins.Robot(shape, model), shape.cells) for shape in shapes]


def cells_of(robot):
    return frozenset(robot.grid.cells())


def replayed(twin, robot):
    """Where the twin ends with the robot's record, which must be legal."""
    done, cells = twin.replay([[robot.moves[i]] for i in range(robot.mark)])
    assert done == robot.mark
    return cells


def test_options_are_the_legal_moves(cases):
    for robot, twin, cells in cases:
        for cell in [*cells, *robot.lattice.neighbours(max(cells))]:
            assert sorted(robot.options(cell)) == sorted(twin.options(cells, cell))


def test_play_makes_all_of_the_moves_or_none(cases):
    rng, outcomes = Random(3), set()
    for robot, twin, cells in cases:
        legal = twin.wander(rng, 8)
        for steps in [legal, *(twin.spoiled(rng, legal) for _ in range(6) if legal)]:
            moves = [move for step in steps for move in step]
            done, end = twin.replay([[move] for move in moves])
            played = robot.play(moves)
            assert played == (done == len(moves))
            assert (cells_of(robot), robot.mark) == ((end, done) if played else (cells, 0))
            outcomes.add(played)
            robot.undo(0)
    assert outcomes == {True, False}


def test_undo_returns_to_each_earlier_moment(cases):
    rng = Random(4)
    for robot, twin, _ in cases:
        steps = twin.wander(rng, 6)
        assert robot.play([move for (move,) in steps])
        for length in reversed(range(len(steps))):
            robot.undo(length)
            assert cells_of(robot) == twin.replay(steps[:length])[1] == replayed(twin, robot)


def test_reach_lists_a_modules_orbit_nearest_first(cases):
    for robot, twin, cells in cases:
        for cell in sorted(cells)[::2]:
            lengths, reach = twin.trips(cells, cell), robot.reach(cell)
            assert sorted(reach) == sorted(lengths)
            assert reach == sorted(reach, key=lengths.get)
        assert cells_of(robot) == cells


def test_travel_takes_a_shortest_trip_to_the_nearest_goal(cases):
    rng = Random(5)
    for robot, twin, cells in cases:
        for cell in sorted(cells)[::2]:
            lengths, goals = twin.trips(cells, cell), rng.sample(robot.lattice.ball(cell, 3), 4)
            nearest = min((lengths[goal] for goal in goals if goal in lengths), default=None)
            end = robot.travel(cell, goals)
            if nearest is None:
                assert (end, robot.mark, cells_of(robot)) == (None, 0, cells)
            else:
                assert end in goals
                assert robot.mark == nearest
                assert cells_of(robot) == cells - {cell} | {end} == replayed(twin, robot)
            robot.undo(0)


@pytest.mark.parametrize("displaced", [1, 2])
def test_search_offers_each_state_once_and_reaches_it_in_the_fewest_moves(cases, displaced):
    def check(robot, twin, cells):
        window = robot.lattice.ball(max(cells), 2)
        lengths, offered = twin.search(cells, frozenset(window), displaced), []

        def refuse(gone, come):
            assert cells_of(robot) == cells.difference(gone).union(come)
            offered.append(cells_of(robot))
            return False

        assert not robot.search(window, displaced, refuse)
        assert sorted(map(sorted, [cells, *offered])) == sorted(map(sorted, lengths))
        assert cells_of(robot) == cells
        for goal in offered[-1:]:
            assert robot.search(window, displaced, lambda gone, come, goal=goal: cells_of(robot) == goal)
            assert (robot.mark, cells_of(robot), replayed(twin, robot)) == (lengths[goal], goal, goal)
        return len(offered)

    assert sum(check(*case) for case in cases) > 20


def test_a_search_that_raises_leaves_the_robot_as_it_was():
    shape = generate("disc", 7)
    robot = PlanarRobot(shape, Model.MONKEY)
    with pytest.raises(ZeroDivisionError):
        robot.search(HEX.ball((0, 0), 2), 2, lambda gone, come: 1 / 0)
    assert (cells_of(robot), robot.mark) == (shape.cells, 0)
    with pytest.raises(ValueError, match="at most 64"):
        robot.search(HEX.ball((0, 0), 5), 2, lambda gone, come: True)


def test_replay_stops_in_the_first_illegal_step(cases):
    rng, kinds = Random(6), set()
    for _, twin, _ in cases:
        legal = twin.wander(rng, 5, width=rng.choice([1, 3]))
        for steps in [legal, *(twin.spoiled(rng, legal) for _ in range(15) if legal)]:
            robot, (done, end) = PlanarRobot(twin.shape, twin.model), twin.replay(steps)
            moves = MoveList((a, b, "ccw" if ccw else "cw") for step in steps for a, b, ccw in step)
            breach = robot.replay(moves._packed, [len(step) for step in steps])
            if done == len(steps):
                assert (breach, cells_of(robot)) == (None, end)
            else:
                assert 0 <= breach[1] - sum(map(len, steps[:done])) < len(steps[done])
                kinds.add(breach[0])
    assert len(kinds) >= 5


def test_no_module_lands_past_the_limit_of_coordinates():
    far = MAX_COORDINATE
    robot = PlanarRobot(Shape.square([(far, 0), (far, 1)]), Model.MONKEY)
    assert robot.options((far, 1)) == [((far, 1), (far - 1, 0), True)]


def test_runs_credit_the_moves_that_were_not_undone():
    robot = PlanarRobot(Shape.hex([(0, 0), (0, 1)]), Model.MONKEY)
    with robot.doing("roll", phase="one"):
        cell = robot.pivot((0, 1), ccw=False)
        with robot.doing("regret"):
            robot.pivot(cell, ccw=False)
            robot.undo(1)
        cell = robot.pivot(cell, ccw=False)
        with robot.doing("back"):
            robot.pivot(cell, ccw=True)
    assert robot.runs() == [Run("one", "roll", 2), Run("one", "back", 1)]
