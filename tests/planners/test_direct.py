import random

import pytest
from families import hard_shape

from pivotplan import GaveUp, Impossible, InputError, Model, Plan, Shape, generate, improve, plan, verify
from pivotplan._core import Supply
from pivotplan.planners.direct.attempt import Tactic, attempt
from pivotplan.planners.direct.order import fill_order
from pivotplan.planners.direct.side import Side, Stuck
from pivotplan.planners.direct.sweep import Axis, sweep
from pivotplan.planners.direct.unlock import by_the_paper
from pivotplan.planners.progress import Progress
from pivotplan.world.faces import pockets
from pivotplan.world.lattice import HEX

MODELS = [("hex", "restricted"), ("hex", "monkey")] + [("square", model) for model in Model]


def once(start, target, unlock=lambda *arguments: False, **tactic):
    sides = Side(start, Model.MONKEY), Side(target, Model.MONKEY)
    result = attempt(*sides, Tactic(**tactic), {}, unlock, Progress())
    assert verify(result)
    return result


def procedures(result):
    return {run.procedure for run in result.runs}


def block(width, height):
    return {(q, r) for q in range(width) for r in range(height)}


def test_a_lone_difference_is_one_shortest_trip():
    body = block(5, 4)
    result = plan(Shape.hex(body | {(0, 4)}), Shape.hex(body | {(3, 4)}))

    assert (len(result.moves), result.lower_bound, result.method) == (3, 3, "direct")


def test_shapes_that_lie_apart_are_joined_by_a_corridor():
    disc = generate("disc", 60)
    result = plan(disc, disc.translated(40, -10))

    assert procedures(result) == {"Trip"}
    assert len(result.moves) < 1.2 * result.lower_bound


def test_shift_fills_a_vacancy_in_a_flat_face_without_digging():
    body = block(9, 5)
    result = once(Shape.hex(body - {(4, 4)}), Shape.hex(body - {(0, 0)}), wedges=False)

    assert "Shift" in procedures(result)
    assert "Dig" not in procedures(result)


def test_the_fill_order_walls_nothing_in():
    disc = generate("disc", 91)
    seed = Shape.hex([max(disc.cells)])
    side = Side(seed, Model.MONKEY)

    order = fill_order(side, set(), disc.cells - seed.cells, {})

    assert len(order) == 90
    for cell in order:
        assert side.has_room(cell) or len(side.grid) == 1
        side.grid.update([], [cell])


def test_the_supply_sends_a_module_whenever_one_can_come_and_nearly_always_the_nearest():
    excess = []
    for seed in range(30):
        rng, shape = random.Random(seed), generate("random", 40, seed=seed)
        side = Side(shape, Model.MONKEY)
        shore = sorted({near for cell in shape for near in HEX.neighbours(cell)} - shape.cells)
        vacancy = rng.choice([cell for cell in shore if side.has_room(cell)])
        trips = []
        for cell in shape:
            if side.travel(cell, [vacancy]):
                trips.append(side.mark)
                side.undo(0)
        supply = Supply()
        supply.offer(list(shape), [0] * len(shape))

        left = supply.fetch(side, vacancy)

        assert (left is not None) == bool(trips)
        if trips:
            assert left not in supply
            excess.append(side.mark - min(trips))
    assert sum(excess) < len(excess)


def test_a_wedge_is_cheaper_than_digging_from_both_ends():
    start, target = generate("disc", 300), generate("star", 300)

    cleared, dug = once(start, target), once(start, target, wedges=False)

    assert "Clear a wedge" in procedures(cleared)
    assert "Dig" in procedures(dug)
    assert len(cleared.moves) < len(dug.moves)


@pytest.mark.parametrize("family", ["porous", "tree", "spiral", "honeycomb"])
def test_a_sweep_leaves_no_pocket(family):
    shape = generate(family, 200, seed=2)
    side = Side(shape, Model.MONKEY)

    sweep(
        side, Axis(HEX, min(shape, key=lambda cell: HEX.distance(cell, (0, 0))), 1), by_the_paper, Progress()
    )

    assert not list(pockets(HEX, side.cells))
    assert side.mark < 4 * 200**1.5


def test_tangled_shapes_are_swept():
    result = plan(generate("porous", 300, seed=1), generate("porous", 300, seed=2))

    assert "Sweep" in procedures(result)
    assert len(result.moves) < 3 * 300**1.5


def test_the_papers_procedures_unlock_a_spiral():
    spiral, disc = generate("spiral", 60), generate("disc", 60)
    with pytest.raises(Stuck):
        once(spiral, disc)

    assert once(spiral, disc, by_the_paper).method == "direct+unlock"


@pytest.mark.parametrize("seed", range(8))
def test_hard_shapes_take_far_fewer_moves_than_the_theorem(seed):
    _, start = hard_shape(seed)
    result = plan(start, generate("disc", len(start)))

    assert result.lower_bound <= len(result.moves) <= len(start) ** 2


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_one_planner_serves_every_model(lattice, model):
    start, target = (generate(name, 40, lattice=lattice) for name in ("bar", "disc"))

    result = plan(start, target, model=model, method="direct", parallel=True)

    assert result.end == target
    assert result.step_count < len(result.moves)


def test_the_same_call_gives_the_same_plan():
    start, target = generate("tree", 40, seed=1), generate("porous", 40, seed=2)

    assert plan(start, target).moves == plan(start, target).moves


def test_a_time_limit_returns_the_best_plan_so_far():
    start, target = generate("random", 12, seed=1), generate("line", 12)

    assert plan(start, target, time_limit=1).end == target


def test_anywhere_brings_the_target_to_the_start():
    start, far = generate("bar", 50), generate("disc", 50).translated(300, 0)

    result = plan(start, far, anywhere=True)

    (x, y), (far_x, far_y) = min(result.end.cells), min(far.cells)
    assert result.end == result.target == far.translated(x - far_x, y - far_y)
    assert len(result.moves) < 400


def test_fixed_modules_and_blocked_cells_of_either_shape_are_honoured():
    body = block(6, 2)
    start = Shape.hex(body | {(0, 2)}, fixed=body)
    target = Shape.hex(body | {(4, 2)}, blocked=[(2, 2)])

    result = plan(start, target)

    assert (2, 2) not in {move.to for move in result.moves}
    assert len(result.moves) > 10  # the long way round


def test_a_fixed_module_off_the_target_is_a_proof():
    with pytest.raises(Impossible, match=r"\(0,0\) is fixed"):
        plan(Shape.hex([(0, 0), (0, 1)], fixed=[(0, 0)]), Shape.hex([(0, 1), (0, 2)]))


def test_direct_does_not_ignore_colours():
    start = Shape.hex([(0, 0), (0, 1)], colours={(0, 0): "red"})
    with pytest.raises(GaveUp, match="colours"):
        plan(start, Shape.hex(start.cells, colours={(0, 1): "red"}), method="direct")


def test_improve_refuses_an_illegal_plan():
    with pytest.raises(InputError, match="only a legal plan"):
        improve(Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (5, 5), "cw")]))


def test_a_robot_with_a_fixed_module_is_never_swept(monkeypatch):
    swept = []
    monkeypatch.setattr("pivotplan.planners.direct.sweep._Sweep.run", lambda *call: swept.append(call))
    start, target = generate("porous", 20), generate("ring", 20)

    plan(start._with(fixed=[min(start.cells & target.cells)]), target, method="direct")

    assert not swept
