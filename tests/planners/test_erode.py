import pytest

from pivotplan import Model, Plan, Shape, generate, plan, verify
from pivotplan._core import Erosion
from pivotplan.planners import methods
from pivotplan.planners.direct.attempt import Tactic, attempt
from pivotplan.planners.direct.bridges import by_search
from pivotplan.planners.direct.depot import lot
from pivotplan.planners.direct.erode import erode, is_tangled
from pivotplan.planners.direct.side import Side, Stuck
from pivotplan.planners.progress import Progress
from pivotplan.shapes.generators import mutated
from pivotplan.world.lattice import PLANAR

MODELS = [("hex", Model.RESTRICTED), ("hex", Model.MONKEY)] + [("square", model) for model in Model]


def eroded(shape, model, **limits):
    side = Side(shape, model, **limits)
    erode(side, Progress())
    return Plan(shape, side.take_moves(), model=model)


@pytest.mark.parametrize("family", ["tree", "spiral"])
@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_erosion_leaves_a_solid_shape_by_legal_moves(lattice, model, family):
    shape = generate(family, 400, lattice=lattice)

    result = eroded(shape, model)

    assert verify(result)
    assert is_tangled(shape)
    assert not is_tangled(result.end)


def test_erosion_is_repeatable():
    tree = generate("tree", 300, lattice="square")

    assert eroded(tree, Model.RESTRICTED).moves == eroded(tree, Model.RESTRICTED).moves


def test_a_rigid_shape_is_not_eroded():
    with pytest.raises(Stuck, match="no module can reach the outside"):
        eroded(generate("rigid", 100, lattice="square"), Model.RESTRICTED)


def test_erosion_stops_when_its_effort_is_spent():
    with pytest.raises(Stuck, match="share of the effort"):
        eroded(generate("tree", 400), Model.RESTRICTED, allowance=1000)


@pytest.mark.parametrize("lattice", ["hex", "square"])
@pytest.mark.parametrize("seed", range(5))
def test_peeling_ends_just_when_no_module_can_reach_the_depot(lattice, seed):
    side = Side(mutated(generate("spiral", 80, lattice=lattice), 40, seed), Model.MONKEY)
    depot = lot(side, side.cells, side.cells, (0, 0), set(), seed % 4, 3, 80)
    erosion = Erosion(side, depot)

    while erosion.peel(7):
        pass

    assert erosion.stock == len(side.cells.intersection(depot)) > 0
    assert not any(side.travel(cell, [depot[erosion.stock]]) for cell in side.cells.difference(depot))


def test_a_depot_needs_room_beyond_its_stalk():
    with pytest.raises(ValueError, match="three cells"):
        Erosion(Side(generate("line", 3), Model.MONKEY), [(0, 2), (0, 3)])


@pytest.mark.parametrize("family", ["line", "bar", "disc", "star", "random"])
def test_solid_and_long_shapes_are_not_tangled(family):
    assert not any(is_tangled(generate(family, 500, lattice=lattice)) for lattice in PLANAR)


def test_a_crowded_tree_has_a_plan_of_restricted_moves():
    tree, disc = (generate(name, 500, lattice="square") for name in ("tree", "disc"))

    assert plan(disc, tree, model="restricted").end == tree


def test_large_tangles_that_are_nearly_alike_are_not_taken_apart():
    spiral = generate("spiral", 600)
    side = Side(spiral, Model.MONKEY)
    tip = max((cell for cell in spiral if side.options(cell)), key=lambda cell: max(map(abs, cell)))
    assert side.pivot(tip, ccw=True)

    assert len(plan(spiral, Shape.hex(side.cells), method="direct").moves) == 1


@pytest.mark.parametrize("backwards", [False, True])
def test_the_halves_join_whichever_is_longer(backwards):
    sides = [Side(generate(name, 30), Model.MONKEY) for name in ("tree", "star")]

    assert verify(attempt(*sides, Tactic(backwards), {}, by_search, Progress()))


@pytest.mark.parametrize("backwards", [False, True])
@pytest.mark.parametrize("lattice", ["hex", "square"])
def test_a_transfer_that_stalls_after_erosion_is_tried_from_the_other_end(lattice, backwards):
    """On each lattice one of the two directions stalls, and there is no leave to dig."""
    sides = [Side(generate(name, 900, lattice=lattice), Model.RESTRICTED) for name in ("spiral", "disc")]

    assert verify(attempt(*sides, Tactic(backwards, erode=True, dig=0), {}, by_search, Progress()))


def test_a_very_long_plan_is_shortened_only_under_a_time_limit(monkeypatch):
    task = generate("tree", 30), generate("disc", 30)
    usual = plan(*task, method="direct")
    monkeypatch.setattr(methods, "_MOST_SHORTENED", 10)

    unshortened = plan(*task, method="direct")

    assert len(usual.moves) < len(unshortened.moves)
    assert len(plan(*task, method="direct", time_limit=2).moves) < len(unshortened.moves)
