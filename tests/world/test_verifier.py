import json
from collections import Counter
from random import Random

import pytest
import twins

from pivotplan.errors import InputError
from pivotplan.world.lattice import HEX, name_cell
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape
from pivotplan.world.verifier import verify

PAIR = Shape.hex([(0, 0), (0, 1)])
ROLL = ((0, 1), (1, 0), "cw")


def fault_of(plan, *target, **options):
    verdict = verify(plan, *target, **options)
    fault = verdict.fault
    assert not verdict
    assert name_cell(fault.cell) in str(fault)
    assert fault.move is None or f"move {fault.move}," in str(fault)
    return fault.move, fault.cell, fault.rule


def test_a_module_rolls_right_round_another():
    way = HEX.ring
    assert verify(Plan(PAIR, [(way[i % 6], way[(i + 1) % 6], "ccw") for i in range(1, 7)]), PAIR)


def test_no_moves_are_a_legal_plan():
    assert verify(Plan(Shape.hex([(0, 0)])), Shape.hex([(0, 0)]))


def test_a_module_that_has_left_cannot_leave_again():
    assert fault_of(Plan(PAIR, [ROLL, ROLL])) == (1, (0, 1), "no module")


def test_a_module_moves_once_in_a_step():
    assert fault_of(Plan(PAIR, [ROLL, ((1, 0), (1, -1), "cw")], steps=[2])) == (1, (1, 0), "no module")


def test_a_fixed_module_never_moves():
    assert fault_of(Plan(Shape.hex(PAIR, fixed=[(0, 1)]), [ROLL])) == (0, (0, 1), "fixed module")


def test_a_cut_vertex_cannot_pivot():
    elbow = Shape.hex([(0, -1), (0, 0), (-1, 1)])
    assert fault_of(Plan(elbow, [((0, 0), (1, -1), "cw")])) == (0, (0, 0), "single backbone")


def test_two_moves_that_are_each_safe_can_cut_a_ring_together():
    ring, moves = Shape.hex(HEX.ring), [((0, 1), (1, 1), "cw"), ((0, -1), (-1, -1), "cw")]
    assert all(verify(Plan(ring, [move])) for move in moves)
    assert fault_of(Plan(ring, moves, steps=[2])) == (1, (0, -1), "single backbone")


def test_a_module_cannot_jump():
    assert fault_of(Plan(PAIR, [((0, 1), (5, 5), "cw")])) == (0, (0, 1), "no such move")


def test_turning_the_wrong_way_needs_a_support_on_the_other_side():
    assert fault_of(Plan(PAIR, [((0, 1), (1, 0), "ccw")])) == (0, (1, 1), "no support")


def test_a_lone_module_has_nothing_to_turn_about():
    assert fault_of(Plan(Shape.hex([(0, 1)]), [ROLL])) == (0, (0, 0), "no support")


def test_a_mover_is_no_support_for_another_in_its_step():
    line = Shape.hex([(0, -1), (0, 0), (0, 1)])
    assert fault_of(Plan(line, [ROLL, ((0, 0), (-1, 0), "ccw")], steps=[2])) == (0, (0, 0), "no support")


def test_a_square_cannot_turn_under_a_roof():
    cave = Shape.square([(0, 0), (0, -1), (1, -1), (2, -1), (2, 0), (2, 1), (1, 1)])
    assert fault_of(Plan(cave, [((0, 0), (1, 0), "cw")])) == (0, (1, 1), "module in the sweep")


@pytest.mark.parametrize(
    ("shape", "to", "needs", "weaker"),
    [
        (Shape.hex([(0, 0), (0, -1), (1, -2), (2, -2), (2, -1)]), (1, 0), "monkey", "restricted"),
        (
            Shape.square([(0, 0), (0, -1), (0, -2), (1, -2), (2, -2), (2, -1), (2, 0)]),
            (1, 0),
            "leapfrog",
            "restricted",
        ),
        (Shape.square([(0, 0), (0, -1), (0, -2), (1, -2), (2, -2), (2, -1)]), (2, 0), "monkey", "leapfrog"),
    ],
)
def test_crossing_a_gap_takes_a_stronger_model(shape, to, needs, weaker):
    moves = [((0, 0), to, "cw")]
    assert verify(Plan(shape, moves, model=needs))
    assert fault_of(Plan(shape, moves, model=weaker)) == (0, (0, 0), "stronger model")
    assert f"a {needs} move" in str(verify(Plan(shape, moves, model=weaker)).fault)


def test_a_blocked_cell_may_be_swept_but_not_landed_on():
    assert verify(Plan(Shape.hex(PAIR, blocked=[(1, 1)]), [ROLL]))
    assert fault_of(Plan(Shape.hex(PAIR, blocked=[(1, 0)]), [ROLL])) == (0, (1, 0), "blocked cell")


def test_two_moves_of_a_step_may_not_share_a_cell():
    """The two ends of a line can roll to opposite sides of it together, but not to the same side."""
    line, top = Shape.square([(0, -1), (0, 0), (0, 1)]), ((0, 1), (1, 0), "cw")
    assert verify(Plan(line, [top, ((0, -1), (-1, 0), "cw")], steps=[2]))
    assert fault_of(Plan(line, [top, ((0, -1), (1, 0), "ccw")], steps=[2])) == (1, (1, 0), "collision")


def test_a_plan_ends_on_the_targets_own_cells_unless_anywhere_will_do():
    plan, elsewhere = Plan(PAIR, [ROLL]), Shape.hex([(5, 5), (6, 5)])
    assert fault_of(plan, elsewhere) == (None, (5, 5), "target")
    assert verify(plan, elsewhere, anywhere=True)
    assert fault_of(plan, PAIR, anywhere=True) == (None, (0, 1), "target")


def test_a_plan_is_held_to_the_target_that_it_names():
    assert fault_of(Plan(PAIR, [ROLL], target=PAIR)) == (None, (0, 1), "target")


def test_colours_travel_with_their_modules():
    plan, end = Plan(Shape.hex(PAIR, colours={(0, 1): "red"}), [ROLL]), [(0, 0), (1, 0)]
    assert verify(plan, Shape.hex(end, colours={(1, 0): "red"}))
    assert fault_of(plan, Shape.hex(end, colours={(0, 0): "red"})) == (None, (0, 0), "target")


def test_a_target_on_the_other_lattice_is_bad_input():
    with pytest.raises(InputError, match="hex lattice and the target on the square"):
        verify(Plan(PAIR), Shape.square(PAIR))


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
def test_the_referee_agrees_on_legal_and_spoiled_plans(lattice, model, referee):
    rng, seen = Random(7), Counter()
    for shape in twins.samples(lattice, 50, most=25):
        shape = Shape(lattice, shape.cells, fixed=rng.sample(list(shape), len(shape) // 8))
        twin = twins.Robot(shape, model)
        legal = twin.wander(rng, 5, width=rng.choice([1, 4]))
        for steps in [legal, *(twin.spoiled(rng, legal) for _ in range(20) if legal)]:
            moves = [(cell, to, "ccw" if ccw else "cw") for step in steps for cell, to, ccw in step]
            sizes = [len(step) for step in steps]
            plan = Plan(shape, moves, model=model, steps=sizes)
            file = {"lattice": lattice, "model": model, "start": list(shape), "fixed": list(shape.fixed)}
            file |= {"moves": [[*cell, *to, turn] for cell, to, turn in moves], "steps": sizes}
            if fault := verify(plan).fault:
                with pytest.raises(referee.Fault) as refusal:
                    referee.replay(file)
                refused = int(str(refusal.value).split(":")[0].removeprefix("move "))
                step_of = [number for number, size in enumerate(sizes) for _ in range(size)]
                assert step_of[fault.move] == step_of[refused]
                seen[fault.rule] += 1
            else:
                assert plan.end.cells == referee.replay(file)
                seen["parallel" if max(sizes, default=1) > 1 else "serial"] += 1
    assert seen.keys() >= {"serial", "parallel", "no module", "fixed module", "single backbone", "collision"}
    assert seen.keys() >= {"no such move", "no support", "module in the sweep"}


@pytest.mark.parametrize("name", ["l2t-traversal", "merge-leaves", "remove-leaves", "six-to-nine"])
def test_the_authors_plans_are_legal(name, shared, referee):
    file = json.loads((shared / "outside" / "talk" / f"{name}.json").read_text())
    start = Shape(file["lattice"], file["start"], fixed=file.get("fixed", ()))
    moves = [((x, y), (to_x, to_y), turn) for x, y, to_x, to_y, turn in file["moves"]]
    assert moves
    assert verify(Plan(start, moves, model=file["model"]), Shape(file["lattice"], referee.replay(file)))
