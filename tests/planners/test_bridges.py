import pytest

from pivotplan import Model, generate, plan
from pivotplan.planners.direct.bridges import by_search
from pivotplan.planners.direct.side import Side


def with_tail(shape, length):
    """The side, a tail of modules set aside on its top, and the cell past the tail's tip."""
    x, y = max(shape.cells, key=lambda cell: (cell[1] + (cell[0] / 2 if shape.lattice == "hex" else 0), cell))
    tail = {(x, y + i) for i in range(1, length + 1)}
    return shape._with(cells=shape.cells | tail), tail, (x, y + length + 1)


def test_borrowed_modules_free_one_of_a_rigid_shape_and_are_repaid():
    shape, tail, goal = with_tail(generate("rigid-monkey", 28, lattice="square"), 5)
    side = Side(shape, Model.MONKEY)
    assert not any(side.options(cell) for cell in shape.cells - tail)

    assert by_search(side, goal, tail)

    assert tail <= side.cells
    assert any(side.travel(cell, [goal]) for cell in side.cells - tail)


def test_a_rigid_shape_with_nothing_to_borrow_is_left_as_it_was():
    shape, _, goal = with_tail(generate("rigid-monkey", 28, lattice="square"), 0)
    side = Side(shape, Model.MONKEY)

    assert not by_search(side, goal, set())
    assert side.mark == 0


@pytest.mark.parametrize(
    ("lattice", "model"), [("hex", "restricted"), ("square", "restricted"), ("square", "monkey")]
)
def test_direct_takes_a_porous_shape_apart(lattice, model):
    start, target = generate("porous", 70, lattice=lattice, seed=1), generate("disc", 70, lattice=lattice)

    assert len(plan(start, target, model=model, method="direct").moves) < 8 * 70**1.5
