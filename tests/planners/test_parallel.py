"""Scheduling, judged by the verifier and by the referee."""

import random
from collections import Counter

import pytest

from pivotplan import Model, Plan, Shape, verify
from pivotplan.planners.guaranteed.universal import universal
from pivotplan.planners.parallel import schedule
from pivotplan.planners.progress import Progress
from pivotplan.shapes.generators import generate
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import models

MODELS = [(lattice, model) for lattice in ("hex", "square") for model in models(lattice)]


def scheduled(plan):
    return schedule(plan, Progress())


def wandering(lattice, model, seed):
    """Random trips, short and long, on a shape that may have cycles, fixed modules and blocked cells."""
    rng = random.Random(seed)
    family = rng.choice(["porous", "ring", "rings", "honeycomb", "tree", "random", "line"])
    cells = sorted(generate(family, rng.randint(12, 60), lattice=lattice, seed=seed).cells)
    beside = sorted({(x + 1, y) for x, y in cells}.difference(cells))
    start = Shape(
        lattice,
        cells,
        fixed=rng.sample(cells, seed % 3),
        blocked=rng.sample(beside, seed % 2),
        colours={cell: f"#{number:06x}" for number, cell in enumerate(cells)},
    )
    robot, longest = PlanarRobot(start, model), rng.choice([1, 3, 20])
    for _ in range(rng.choice([30, 300])):
        cell, ccw = rng.choice(robot.grid.cells()), rng.random() < 0.2
        for _ in range(rng.randint(1, longest)):
            cell = robot.pivot(cell, ccw=ccw) or cell
    return Plan(start, robot.take_moves(), model=model)


def conveyor(length, travellers):
    """The top of a column of hexagons rolls down its side to the foot, one module after another."""
    start = Shape.hex([(0, y) for y in range(length)])
    robot = PlanarRobot(start, Model.MONKEY)
    for i in range(travellers):
        cell = (0, length - 1 - i)
        while cell != (0, -1 - i):
            cell = robot.pivot(cell, ccw=False)
    return Plan(start, robot.take_moves())


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_random_trips_stay_legal_and_every_module_ends_where_it_did(lattice, model):
    moves = steps = 0
    for seed in range(150):
        plan = wandering(lattice, model, seed)

        result = scheduled(plan)

        assert verify(result, plan.end).fault is None, seed
        assert Counter(result.moves) == Counter(plan.moves)
        moves, steps = moves + len(plan.moves), steps + result.step_count
    assert steps < 0.8 * moves


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_referee_accepts_the_steps(lattice, model, referee):
    for seed in range(1000, 1040):
        plan = wandering(lattice, model, seed)
        result = scheduled(plan)
        document = {
            "lattice": lattice,
            "model": model,
            "start": list(plan.start.cells),
            "fixed": list(plan.start.fixed),
            "moves": [[*cell, *to, turn] for cell, to, turn in result.moves],
            "steps": result.steps,
        }

        assert referee.replay(document) == plan.end.cells, seed


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_a_parallel_plan_never_gains_steps(lattice, model):
    for seed in range(30):
        once = scheduled(wandering(lattice, model, seed))

        twice = scheduled(once)

        assert verify(twice, once.end)
        assert twice.step_count <= once.step_count


@pytest.mark.parametrize("family", ["porous", "spiral", "rings", "tree"])
def test_a_universal_plan_gets_shorter_and_loses_its_runs(family):
    plan = universal(generate(family, 60), generate("disc", 60), Progress())

    result = scheduled(plan)

    assert verify(result, plan.end)
    assert result.step_count < len(plan.moves) / 2
    assert plan.runs
    assert not result.runs


def test_trips_along_one_route_follow_each_other_closely():
    few, many = (scheduled(conveyor(200, travellers)) for travellers in (10, 50))

    assert verify(many)
    assert many.step_count - few.step_count <= 4 * 40


def test_two_modules_of_one_cycle_do_not_leave_together():
    """Either corner of the frame can go, and far from the other, but without both it is in two parts."""
    frame = Shape("square", [(x, y) for x in range(9) for y in range(9) if {x, y} & {0, 8}])
    robot = PlanarRobot(frame, Model.MONKEY)
    there, far = robot.options((0, 0))[0], robot.options((8, 8))[0]
    assert robot.play([there, (there[1], there[0], not there[2]), far])
    plan = Plan(frame, robot.take_moves())

    assert scheduled(plan).steps == (1, 1, 1)


def test_the_two_ends_of_a_line_move_together_and_keep_their_runs():
    line = Shape.hex([(0, y) for y in range(8)])
    moves = [((0, 7), (1, 6), "cw"), ((0, 0), (-1, 1), "cw")]
    plan = Plan(line, moves, runs=[("a", "top", 1), ("a", "foot", 1)], method="direct", lower_bound=2)

    assert scheduled(plan) == plan._with(steps=[2])


def test_an_empty_plan_stays_empty():
    plan = Plan(Shape.hex([(0, 0)]))

    assert scheduled(plan) == plan


@pytest.mark.parametrize(
    ("move", "cause"),
    [
        (((5, 5), (6, 4), "cw"), "empty cell"),
        (((0, 0), (1, -1), "cw"), "backbone"),
        (((-1, 1), (4, 4), "cw"), "fits no rule"),
    ],
)
def test_an_illegal_plan_is_refused(move, cause):
    with pytest.raises(ValueError, match=cause):
        scheduled(Plan(Shape.hex([(0, -1), (0, 0), (-1, 1)]), [move]))


def test_progress_is_reported():
    plan, heard = conveyor(800, 400), []

    schedule(plan, Progress(lambda *report: heard.append(report)))

    assert len(heard) > 1
    assert heard == sorted(heard)
    assert {(stage, total) for stage, _, total in heard} == {("Scheduling", len(plan.moves))}


def test_the_moves_left_at_the_time_limit_take_a_step_each(monkeypatch):
    plan, progress = conveyor(400, 200), Progress(time_limit=1)
    monkeypatch.setattr("pivotplan.planners.progress.monotonic", lambda: 1e12)

    result = schedule(plan, progress)

    assert verify(result, plan.end)
    assert schedule(plan, Progress()).step_count < result.step_count < len(plan.moves) == len(result.moves)
