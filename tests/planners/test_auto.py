import pytest

from pivotplan import GaveUp, Impossible, Shape, generate, plan
from pivotplan.planners import methods
from pivotplan.planners.direct import Stuck
from pivotplan.planners.exact.narrow import shortest_if_narrow
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.world.rules import rules


def stuck(*arguments):
    raise Stuck("stuck on purpose")


@pytest.fixture
def without_direct(monkeypatch):
    monkeypatch.setattr(methods, "direct", stuck)


@pytest.mark.usefixtures("without_direct")
@pytest.mark.parametrize(
    ("lattice", "model", "family", "method"),
    [
        ("hex", "monkey", "tree", "universal"),
        ("hex", "restricted", "bar", "patterns"),
        ("square", "leapfrog", "bar", "patterns"),
        ("square", "monkey", "porous", "musketeers"),
    ],
)
def test_a_guaranteed_planner_takes_over_from_direct(lattice, model, family, method):
    start, target = generate(family, 30, lattice=lattice), generate("line", 30, lattice=lattice)

    assert plan(start, target, model=model).method == method


@pytest.mark.usefixtures("without_direct")
def test_giving_up_says_what_was_tried_and_what_might_help(monkeypatch):
    monkeypatch.setattr(methods, "any_by_search", stuck)
    start, target = generate("porous", 40, lattice="square"), generate("line", 40, lattice="square")

    with pytest.raises(GaveUp, match=r"on purpose.*stronger model.*helpers.*more time.*--partial"):
        plan(start, target, model="restricted")


def wire_with(*agent):
    """A wall of 200 squares whose ends are fixed, with no way round them."""
    ends = [(0, 0), (199, 0)]
    return Shape.square([*((x, 0) for x in range(200)), *agent], fixed=ends, blocked=[(-1, 0), (200, 0)])


def test_a_narrow_component_is_searched_before_any_plan_is_built(monkeypatch):
    monkeypatch.setattr(methods, "_constructed", None)
    start = wire_with((3, 1), (5, 1))

    found = plan(start, wire_with((150, 1), (160, 1)), model="restricted")

    assert (found.method, found.lower_bound) == ("shortest", len(found.moves))
    assert len(found.moves) <= 147 + 155
    with pytest.raises(Impossible, match=r"reaches only \d\d,\d{3} configurations"):
        plan(start, wire_with((150, -1), (160, -1)), model="restricted")


def test_a_wide_component_is_left_to_the_other_methods():
    start, target = (generate(name, 120, lattice="square") for name in ("disc", "bar"))

    assert shortest_if_narrow(Problem(start, target, rules("square", "restricted"), 0), Progress()) is None
