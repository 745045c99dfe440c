import pytest

from pivotplan import GaveUp, generate, plan
from pivotplan.planners import methods
from pivotplan.planners.direct.side import Stuck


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

    with pytest.raises(GaveUp, match=r"on purpose.*pattern.*stronger model.*helpers.*more time"):
        plan(start, target, model="restricted")
