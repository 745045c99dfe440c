"""Shortening, judged by the verifier and by the plain Python twin of the robot."""

import random
from math import inf

import pytest
import twins

from pivotplan import Model, Plan, Shape, verify
from pivotplan.planners import progress as clock
from pivotplan.planners.guaranteed.universal import universal
from pivotplan.planners.improve.shorten import shorten
from pivotplan.planners.progress import Progress
from pivotplan.shapes.generators import generate
from pivotplan.world.planar_robot import PlanarRobot

PAIR = Shape.hex([(0, 0), (0, 1)])
ROUND = [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1), (0, 1)]


@pytest.fixture(scope="module")
def detour():
    return universal(generate("tree", 14), generate("disc", 14), Progress())


def rolling(moves):
    return Plan(PAIR, [(ROUND[i], ROUND[i + 1], "cw") for i in range(moves)])


def wandering(shape, model, rng):
    """Random parallel steps, among fixed modules and blocked cells, with no colours, a few, or many."""
    bare = twins.constrained(shape, rng)
    palette = rng.choice(["", "", "ab", "abcdefgh"])
    colours = {cell: rng.choice(palette) for cell in shape if palette and rng.random() < 0.8}
    start = Shape(shape.lattice, shape.cells, fixed=bare.fixed, blocked=bare.blocked, colours=colours)
    steps = twins.Robot(start, model).wander(rng, 25, width=rng.choice([1, 3]))
    moves = [(cell, to, "ccw" if ccw else "cw") for step in steps for cell, to, ccw in step]
    plan = Plan(start, moves, model=model, steps=map(len, steps))
    return plan._with(target=plan.end) if rng.random() < 0.5 else plan


def test_a_module_takes_the_shorter_way_round():
    assert shorten(rolling(5), Progress()).moves == [((0, 1), (-1, 1), "ccw")]


def test_a_plan_that_is_undone_vanishes(detour):
    back = [(to, cell, "cw" if turn == "ccw" else "ccw") for cell, to, turn in reversed(detour.moves)]
    assert shorten(Plan(detour.start, [*detour.moves, *back]), Progress()).moves == []


@pytest.mark.parametrize("moves", [0, 2])
def test_a_shortest_plan_is_returned_as_it_is(moves):
    plan = rolling(moves)
    assert shorten(plan, Progress()) is plan


def test_modules_that_swap_places_cancel_only_if_they_are_alike():
    start = Shape.hex([(0, 0), (0, 1), (0, -1)], fixed=[(0, 0)], colours={(0, 1): "red", (0, -1): "blue"})
    robot = PlanarRobot(start, Model.MONKEY)
    for cell, to in ((0, 1), (1, 0)), ((0, -1), (-1, 0)), ((-1, 0), (0, 1)), ((1, 0), (0, -1)):
        assert robot.travel(cell, [to])
    plan = Plan(start, robot.moves)
    assert shorten(plan, Progress()).end == plan.end != start
    assert shorten(plan._with(target=Shape.hex(start.cells)), Progress()).moves == []


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
def test_random_plans_get_shorter_and_keep_their_end(lattice, model):
    rng, before, after = random.Random(model.value), 0, 0
    for shape in twins.samples(lattice, 20, most=22):
        plan = wandering(shape, model, rng)
        short = shorten(plan, Progress())
        singly = [[(cell, to, turn == "ccw")] for cell, to, turn in short.moves]
        assert twins.Robot(plan.start, model).replay(singly) == (len(singly), plan.end.cells)
        assert verify(short)
        assert short.end == plan.end
        assert short is plan or len(short.moves) < len(plan.moves)
        before, after = before + len(plan.moves), after + len(short.moves)
    assert after < before / 2


def test_a_detour_through_the_canonical_path_is_cut_the_same_way_each_time(detour):
    short = shorten(detour, Progress())
    assert verify(short)
    assert len(short.moves) < len(detour.moves) / 4
    assert short.runs
    assert {run[:2] for run in short.runs} <= {run[:2] for run in detour.runs}
    assert shorten(detour, Progress()) == short


def test_a_long_plan_is_shortened_in_stretches():
    detour = universal(generate("tree", 90), generate("disc", 90), Progress())
    short = shorten(detour, Progress())
    assert verify(short)
    assert len(short.moves) < 0.95 * len(detour.moves)


def test_more_time_is_used_and_the_limit_is_kept(monkeypatch):
    """The clock ticks once a report."""
    detour = universal(generate("tree", 40), generate("disc", 40), Progress())
    reports, lengths = [], []
    monkeypatch.setattr(clock, "monotonic", lambda: len(reports))
    for limit in 1, 4, 60:
        reports.clear()
        short = shorten(detour, Progress(lambda *report: reports.append(report), limit))
        assert verify(short)
        assert limit <= len(reports) <= limit + 2
        lengths.append(len(short.moves))
    assert len(detour.moves) >= lengths[0] > lengths[1] > lengths[2]


def test_an_endless_time_limit_ends_when_nothing_is_found():
    assert len(shorten(rolling(4), Progress(time_limit=inf)).moves) == 2


def test_an_interrupt_passes_through_the_core(detour):
    def interrupt(stage, done, total):
        if stage.startswith("Improving") and f"{len(detour.moves):,}" not in stage:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        shorten(detour, Progress(interrupt))
