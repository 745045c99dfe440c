import random
from itertools import accumulate, permutations, product

import pytest
from families import hard_shape

from pivotplan import Impossible, Model, Plan, Shape, plan, verify
from pivotplan.planners.guaranteed.universal import universal
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.shapes.generators import all_shapes, generate
from pivotplan.world.lattice import HEX, plus
from pivotplan.world.planar_robot import PlanarRobot


def painted(shape, colours):
    pairs = zip(shape, colours, strict=True)
    return shape._with(colours={cell: str(colour) for cell, colour in pairs if colour is not None})


def column(colours):
    return painted(Shape.hex((0, r) for r in range(len(colours))), colours)


def moves_of_sort(start, target):
    """Plans, verifies, and holds Sort to its proved bound."""
    result = universal(start, target, Progress())
    assert verify(result, target).fault is None
    moves = sum(run.moves for run in result.runs if run.phase == "Sort")
    assert moves < 5 * len(start) ** 2
    return moves


@pytest.mark.parametrize("length", range(1, 8))
def test_a_module_rolls_to_every_cell_that_touches_a_staircase(length):
    for steps in product([(0, 1), (1, 0)], repeat=length - 1):
        stairs = set(accumulate(steps, plus, initial=(0, 0)))
        touching = {near for cell in stairs for near in HEX.neighbours(cell)} - stairs
        robot = PlanarRobot(Shape.hex([*stairs, (0, -1)]), Model.RESTRICTED)
        assert {(0, -1), *robot.reach((0, -1))} == touching
        assert len(touching) == 2 * length + 4


@pytest.mark.parametrize("n", range(2, 7))
def test_a_column_takes_every_order_by_restricted_moves(n):
    start = column(range(n))
    for order in permutations(range(n)):
        moves = universal(start, column(order), Progress()).moves
        assert verify(Plan(start, moves, model=Model.RESTRICTED), column(order)).fault is None
        assert len(moves) < 5 * n**2


@pytest.mark.parametrize("n", [2, 3])
def test_the_smallest_robots_reach_every_labelled_shape(n):
    shapes = list(all_shapes("hex", n))
    for start, target, order in product(shapes, shapes, permutations(range(n))):
        moves_of_sort(painted(start, range(n)), painted(target, order))


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_a_partial_colouring_is_impossible_only_if_a_colour_is_short(n):
    colourings = list(product(["red", "blue", None], repeat=n))
    for held, wanted in product(colourings, colourings):
        if all(held.count(colour) >= wanted.count(colour) for colour in ("red", "blue")):
            moves_of_sort(column(held), column(wanted))
        else:
            with pytest.raises(Impossible, match="the target needs"):
                universal(column(held), column(wanted), Progress())


@pytest.mark.parametrize("seed", range(48))
def test_seeded_shapes_take_their_colours(seed):
    rng = random.Random(seed)
    _, start = hard_shape(seed)
    n = len(start)
    target = generate(rng.choice(["tree", "porous", "disc"]), n, seed=seed)
    target = target.translated(rng.randint(-9, 9), rng.randint(-9, 9))
    held = [
        ["red", *[None] * (n - 1)],
        [rng.choice(["red", "green", "blue", None]) for _ in range(n)],
        list(range(n)),
    ][seed % 3]
    asked = rng.choice([0.3, 1])
    wanted = [colour if rng.random() < asked else None for colour in rng.sample(held, n)]

    moves_of_sort(painted(start, rng.sample(held, n)), painted(target, wanted))


def test_two_spellings_are_one_colour():
    assert moves_of_sort(column(["Dark Grey", "#F80", None]), column(["#ff8800", None, "dark  gray"]))


def test_colours_that_the_plan_meets_anyway_add_no_move():
    start, target = generate("tree", 20), generate("porous", 20)
    plain = universal(start, target, Progress())
    labelled = painted(start, range(20))

    for end in target, Plan(labelled, plain.moves).end:
        result = universal(labelled, end, Progress())
        assert (result.moves, result.runs) == (plain.moves, plain.runs)


def test_modules_below_the_first_wrong_one_stay():
    moves = universal(column("abcdef"), column("abcdfe"), Progress()).moves
    assert {(0, r) for r in range(4)}.isdisjoint(move.cell for move in moves)


@pytest.mark.parametrize("method", ["universal", "auto"])
@pytest.mark.parametrize("anywhere", [False, True])
def test_plan_honours_a_label_on_every_module(method, anywhere):
    start, target = painted(generate("tree", 30), range(30)), painted(generate("disc", 30), range(30))

    result = plan(start, target, method=method, anywhere=anywhere)

    assert verify(result, target, anywhere=anywhere).fault is None


def test_sort_keeps_the_time_limit():
    with pytest.raises(OutOfTime):
        universal(column("abc"), column("cba"), Progress(time_limit=1e-9))
