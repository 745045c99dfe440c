import random

import any_rules
import pytest
from families import hard_shape

from pivotplan import GaveUp, Impossible, InputError, Model, Plan, Shape, generate, improve, plan, verify
from pivotplan.planners import direct, lanes
from pivotplan.planners.colours import wrong_cells

MODELS = [("hex", "restricted"), ("hex", "monkey")] + [("square", model) for model in Model]
IN_SPACE = [("square", "sliding"), ("fcc", "catom"), ("cube", "sliding"), *(("cube", m) for m in Model)]


def block(width, height):
    return {(q, r) for q in range(width) for r in range(height)}


def painted(shape, colours, seed):
    cells = sorted(shape.cells)
    random.Random(seed).shuffle(cells)
    return shape._with(colours=dict(zip(cells, colours, strict=False)))


def test_a_lone_difference_is_one_shortest_trip():
    body = block(5, 4)
    result = plan(Shape.hex(body | {(0, 4)}), Shape.hex(body | {(3, 4)}))

    assert (len(result.moves), result.lower_bound, result.method) == (3, 3, "direct")


def test_shapes_that_lie_apart_are_joined_by_a_corridor():
    disc = generate("disc", 60)
    result = plan(disc, disc.translated(40, -10))

    assert len(result.moves) < 1.2 * result.lower_bound


def test_the_work_for_a_far_target_grows_in_step_with_the_distance(monkeypatch):
    spent = []
    transfers = direct.by_transfers
    monkeypatch.setattr(
        direct, "by_transfers", lambda track: (transfers(track), spent.append(track.spent))[0]
    )
    disc = generate("disc", 7)

    for distance in 2000, 8000:
        plan(disc, disc.translated(distance, 0), method="direct")

    assert 3 < spent[1] / spent[0] < 5


@pytest.mark.parametrize("time_limit", [None, 0.5])
def test_a_huge_task_has_one_lane_at_a_time_and_still_gains_from_later_passes(monkeypatch, time_limit):
    start = Shape.hex(block(6, 30))
    target = Shape.hex({(r, q) for q, r in start.cells})
    monkeypatch.setattr(direct.passes, "HUGE", 0)
    monkeypatch.setattr(direct, "HUGE", 0)
    later = plan(start, target, method="direct", time_limit=time_limit)
    monkeypatch.setattr(direct.passes, "_PULLS", direct.passes._PULLS[:1])

    assert len(later.moves) < len(plan(start, target, method="direct").moves)


def test_a_vacancy_in_a_flat_face_is_filled_by_a_shift():
    body = block(9, 5)
    result = plan(Shape.hex(body - {(4, 4)}), Shape.hex(body - {(0, 0)}), method="direct")

    assert len(result.moves) < 20


@pytest.mark.parametrize("n", [100, 1000])
def test_the_length_follows_the_difference_and_not_the_size(n):
    start = generate("porous", n, seed=3)
    body = {(q, r) for q, r in start.cells if q < max(start.cells)[0]}
    q, r = max(body)
    ends = [Shape.hex(body | {(q + 1, r), (q + 2, r), tip}) for tip in [(q + 3, r), (q + 2, r + 1)]]

    assert len(plan(*ends).moves) == 1


def test_a_hole_deep_in_a_solid_is_dug_for():
    disc = generate("disc", 400)
    result = plan(
        Shape.hex(disc.cells - {(0, 0)}), Shape.hex(disc.cells - {max(disc.cells)}), method="direct"
    )

    assert len(result.moves) < 400**1.5


def test_porous_shapes_are_not_taken_apart():
    """Moving every module once across the shape would take n^1.5 moves."""
    result = plan(generate("porous", 60, seed=1), generate("porous", 60, seed=2))

    assert len(result.moves) < 60**1.5


@pytest.mark.parametrize("seed", range(8))
def test_hard_shapes_take_far_fewer_moves_than_the_theorem(seed):
    _, start = hard_shape(seed)
    result = plan(start, generate("disc", len(start)))

    assert result.lower_bound <= len(result.moves) <= len(start) ** 2


@pytest.mark.parametrize(("lattice", "model"), MODELS)
@pytest.mark.parametrize("family", ["tree", "spiral"])
def test_thin_shapes_come_apart_in_every_model(lattice, model, family):
    start, target = (generate(name, 90, lattice=lattice) for name in (family, "disc"))

    assert plan(start, target, model=model, method="direct").end == target


@pytest.mark.parametrize(("lattice", "model"), MODELS + IN_SPACE)
def test_one_planner_serves_every_model(lattice, model):
    names = ("bar", "disc") if lattice in ("hex", "square") else ("box", "ball")
    start, target = (generate(name, 40, lattice=lattice) for name in names)

    result = plan(start, target, model=model, method="direct", parallel=True)

    assert result.end == target
    assert len(result.moves) < 5 * result.lower_bound


@pytest.mark.parametrize("table", any_rules.ALL, ids=any_rules.label)
def test_the_end_of_a_random_walk_is_reached_under_any_rules(table):
    rng = random.Random(1)
    start = any_rules.scattered(table, rng, 9, colours=table in any_rules.COLOURED)
    twin = any_rules.Twin(start, table)
    walk = twin.plan(twin.wander(rng, 6))

    assert plan(start, walk.end, model=table, method="direct").end == walk.end


@pytest.mark.parametrize(("lattice", "model"), [*MODELS, ("cube", "restricted")])
@pytest.mark.parametrize("colours", [["red"], ["red", "blue", "white"] * 10, [f"#{i:06}" for i in range(30)]])
def test_colours_are_honoured_beside_fixed_modules_and_blocked_cells(lattice, model, colours):
    shape = generate("ball" if lattice == "cube" else "disc", 30, lattice=lattice)
    anchor = min(shape.cells)
    wall = (anchor[0] - 1, *anchor[1:])
    loose = Shape(lattice, shape.cells - {anchor})
    start, target = (
        Shape(
            lattice,
            shape.cells,
            colours=painted(loose, colours, seed).colours,
            fixed=[anchor],
            blocked=[wall],
        )
        for seed in (1, 2)
    )

    result = plan(start, target, model=model, method="direct")

    assert result.moves
    assert all(result.end.colours[cell] == colour for cell, colour in target.colours.items())
    assert not {anchor, wall} & {cell for move in result.moves for cell in move[:2]}


def test_a_target_may_ask_for_fewer_of_a_colour_than_there_are():
    disc = generate("disc", 19)
    start, target = painted(disc, ["red"] * 5, 1), painted(disc, ["red"] * 2, 5)

    assert not wrong_cells(plan(start, target, method="direct").end, target)


def test_the_plan_depends_on_the_seed_and_not_on_the_cores(monkeypatch):
    start, target = generate("tree", 150, seed=1), generate("porous", 150, seed=2)
    first = plan(start, target)

    for cores in 1, 5:
        monkeypatch.setattr(lanes, "cores", lambda cores=cores: cores)
        assert plan(start, target).moves == first.moves
    assert plan(start, target, seed=1).moves != first.moves


def test_a_time_limit_returns_the_best_plan_so_far():
    start, target = generate("random", 12, seed=1), generate("line", 12)

    assert plan(start, target, time_limit=1).end == target


def walled_in():
    """Twelve modules can go round the end of a fixed wall; one more is shut in by blocked cells."""
    wall = block(30, 1)
    cage = {(x - 2, y - 1) for x, y in block(5, 5)} - wall - {(0, 1)}
    start = Shape.square(wall | {(0, 1)} | {(x, 1) for x in range(10, 22)}, fixed=wall, blocked=cage)
    return start, Shape.square(wall | {(x, -1) for x in range(10, 23)})


def test_giving_up_names_what_is_left_and_can_keep_the_nearest_plan():
    start, target = walled_in()

    with pytest.raises(
        GaveUp, match=r"stalled with 1 of 43 modules out of place, at \(0,1\).*fewer fixed"
    ) as bare:
        plan(start, target, method="direct")
    with pytest.raises(GaveUp, match="42 of 43 modules right") as asked:
        plan(start, target, method="direct", partial=True)

    assert bare.value.partial_plan is None
    assert verify(asked.value.partial_plan)
    assert asked.value.partial_plan.end.cells - target.cells == {(0, 1)}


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


def test_improve_refuses_an_illegal_plan():
    with pytest.raises(InputError, match="only a legal plan"):
        improve(Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (5, 5), "cw")]))
