"""Slices, joins and reversals of plans, and the end of an illegal one."""

import numpy as np
import pytest
from wandering import MODELS, wander

import pivotplan as pp

PAIR = pp.Shape.hex([(0, 0), (0, 1)])
ROLL = pp.Plan(PAIR, [((0, 1), (1, 0), "cw")])


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_a_plan_cut_anywhere_is_two_legal_plans_that_join_again(lattice, model):
    plan = wander(lattice, model)
    for cut in range(0, len(plan.moves) + 1, 3):
        head, tail = plan[:cut], plan[cut:]
        whole = head + tail

        assert pp.verify(head, tail.start)
        assert pp.verify(tail)
        assert pp.verify(whole)
        assert (whole.start, whole.moves, whole.target) == (plan.start, plan.moves, plan.target)


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_the_reverse_brings_each_colour_home_in_as_many_steps(lattice, model):
    plan = wander(lattice, model)
    back = plan.reversed()

    assert pp.verify(back)
    assert (back.start, back.end, back.target) == (plan.end, plan.start, plan.start)
    assert back.steps == plan.steps[::-1]


def test_a_slice_keeps_only_the_claims_that_still_hold():
    runs = [("a", "x", 2), ("b", "y", 3)]
    there = ROLL + ROLL.reversed()
    plan = (there + there + ROLL)._with(runs=runs, lower_bound=1, target=ROLL.end, method="direct")

    assert plan[:] == plan
    assert (plan[1:3].runs, plan[-2:].runs, plan[3:1].runs) == (
        (("a", "x", 1), ("b", "y", 1)),
        (("b", "y", 2),),
        (),
    )
    assert (plan[:4].target, plan[1:].target, plan[1:].lower_bound) == (None, ROLL.end, None)
    assert plan.reversed().runs == tuple(runs[::-1])
    assert ((plan + plan.reversed()).method, (plan + ROLL.reversed()).method) == ("direct", None)
    assert (plan + ROLL.reversed()).runs == ()


@pytest.mark.parametrize("lattice", ["square", "cube"])
def test_a_join_is_in_the_stronger_model(lattice):
    weak = wander(lattice, "restricted")
    strong = wander(lattice, "monkey", start=weak.end)._with(steps=None)

    for plan in weak + strong, strong.reversed() + weak.reversed():
        assert plan.model == "monkey"
        assert plan.step_count == weak.step_count + strong.step_count
        assert pp.verify(plan)


def test_a_one_way_move_is_taken_back_only_where_some_rule_allows_it():
    """The move needs a floor where it starts, but none where it lands."""
    model = pp.read_moves({"moves": [{"to": (1, 0), "full": [(0, -1)], "empty": [(0, 1)]}]}, "square")
    rule = next(i for i, rule in enumerate(model) if (rule.to, rule.full) == ((1, 0), ((0, -1),)))

    def step_right(drawing, y):
        plan = pp.Plan(pp.Shape.from_text(drawing), [((0, y), (1, y), rule)], model=model, lower_bound=1)
        assert pp.verify(plan)
        return plan

    back = step_right("#.\n##", 1).reversed()

    assert (back.moves[0][:2], back.lower_bound) == (((1, 1), (0, 1)), None)
    with pytest.raises(pp.InputError, match=r"takes back move 0, \(0,2\) to \(1,2\)"):
        step_right("#.#\n#.#\n###", 2).reversed()


def test_an_illegal_plan_has_shapes_only_as_far_as_it_is_legal():
    plan = pp.Plan(PAIR, [*ROLL.moves, ((1, 0), (-1, 0), "cw")])

    assert plan.after(1) == plan.after(-1) == plan[1:].start == ROLL.end
    for call in lambda: plan.end, lambda: plan.after(2), plan.reversed, lambda: plan + ROLL:
        with pytest.raises(pp.InputError, match=r"move 1, \(1,0\) to \(-1,0\), is illegal"):
            call()


def test_no_part_of_an_illegal_step_is_made():
    plan = pp.Plan(PAIR, [*ROLL.moves, ((0, 0), (1, 1), "ccw")], steps=[2])

    with pytest.raises(pp.InputError, match=r"after\(0\)"):
        plan.after(1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ROLL[::-1], "reversed"),
        (lambda: ROLL + ROLL, r"differ on \(0,1\) \(1,0\)"),
        (lambda: pp.Plan(PAIR._with(fixed=[(0, 0)])) + ROLL, "fixed or blocked"),
        (lambda: pp.Plan(PAIR) + pp.Plan(PAIR._with(colours={(0, 0): "red"})), "colours"),
        (lambda: pp.Plan(one := pp.Shape.square([(0, 0)])) + pp.Plan(one, model="sliding"), "neither"),
    ],
)
def test_what_cannot_be_spliced_is_refused(call, message):
    with pytest.raises(pp.InputError, match=message):
        call()


def test_a_plan_is_still_no_sequence():
    assert pp.Plan(PAIR)
    assert np.array([ROLL, ROLL]).shape == (2,)
    for call in lambda: ROLL[0], lambda: iter(ROLL), lambda: ROLL + 1:
        with pytest.raises(TypeError):
            call()
