import inspect
import json
from collections import Counter
from itertools import groupby

import pytest
from families import hard_shape
from hypothesis import given
from hypothesis import strategies as st
from scenes import BUBBLE_UP_WITNESS, PHASE_1, PHASE_2, M, P, leaf_with_tail, rows

from pivotplan import GaveUp, Impossible, Model, Plan, Shape, plan, verify
from pivotplan.errors import PlannerFault
from pivotplan.planners.bound import lower_bound
from pivotplan.planners.guaranteed.universal import canonical, universal
from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.frame import Frame, frames
from pivotplan.planners.guaranteed.universal.incorporate import incorporate
from pivotplan.planners.guaranteed.universal.leaf import Leaf, Outcome
from pivotplan.planners.guaranteed.universal.merge import (
    MOST_RECURSIONS,
    MOVES_PER_MODULE,
    MOVES_PER_SQUARE,
    Merge,
    merge,
)
from pivotplan.planners.guaranteed.universal.phase1 import remove_trivial_leaf
from pivotplan.planners.guaranteed.universal.shift import shift, shift_back
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.shapes.generators import all_shapes, generate
from pivotplan.world.lattice import HEX


def is_column(cells):
    return len({q for q, _ in cells}) == 1


def edges_minus_leaves(robot):
    degrees = [len(robot.neighbours(cell)) for cell in robot.grid.cells()]
    return sum(degrees) // 2 - degrees.count(1)


@pytest.mark.parametrize("frame", frames() + frames(True))
def test_in_every_frame_rows_ascend_to_the_top_left(frame):
    assert [(frame.row(c), frame.ascent(c)) for c in (frame.at(M, a) for a in "↖↑↗")] == [
        (0, 1),
        (1, 1),
        (1, 0),
    ]


@pytest.mark.parametrize("case", PHASE_1)
@pytest.mark.parametrize(("turns", "mirrored"), [(0, False), (2, True)])
def test_each_case_of_phase_1_makes_progress(case, turns, mirrored):
    robot = Builder(Shape.hex(HEX.image(cell, turns, mirrored) for cell in [M, P, *PHASE_1[case]]))
    before = edges_minus_leaves(robot)

    remove_trivial_leaf(robot, M)

    assert list(robot.reached) == [f"Phase 1: case {case}"]
    assert edges_minus_leaves(robot) > before


def test_a_leaf_whose_orbit_has_no_second_neighbour_goes_farthest_from_the_root():
    """Six teeth in a broken ring: m can only hop from tooth to tooth, and its own tooth is a cut vertex."""
    centre = (0, -1)
    corners = {(3 * q, 3 * r - 1) for q, r in HEX.ring}
    teeth = {(2 * q, 2 * r - 1) for q, r in HEX.ring}
    ring = set(HEX.ball(centre, 3)) - set(HEX.ball(centre, 2)) - corners - {(1, -4)}
    robot = Builder(Shape.hex({M} | teeth | ring))
    before = edges_minus_leaves(robot)

    remove_trivial_leaf(robot, M)

    assert robot.reached["Phase 1: farthest from the root"] == 1
    assert edges_minus_leaves(robot) > before


@pytest.mark.parametrize("procedure", PHASE_2)
def test_each_procedure_of_merge_has_its_stated_outcome(procedure):
    leaf = leaf_with_tail(*PHASE_2[procedure])
    robot, blocks = leaf.robot, len(leaf.robot.grid.blocks())

    outcome = Merge(leaf).step(leaf.ascending())

    assert robot.reached[procedure] == 1
    assert robot.rounds == {("Merge", ""): 1}
    if "Bridge" in procedure:
        assert outcome is Outcome.BRIDGED
        assert len(robot.grid.blocks()) < blocks
    else:
        assert outcome is Outcome.INTACT
        assert leaf.cells in map(set, robot.grid.blocks())
    net = {
        "Deflate": ([M], [(1, 0)]),
        "Bubble-Up": ([(0, 1), (1, -1)], [(-1, 1), (1, 0)]),
        "Local-Bridge: Inflate": ([(0, 1)], [(-1, 1)]),
        "Local-Bridge: squeeze": ([(1, -1)], [(0, 1)]),
        "Incorporate: case 1": ([M], [(1, 1)]),
        "Incorporate: case 2": ([(2, -2)], [(1, 0)]),
    }
    if procedure == "Local-Bridge: Inflate":
        assert "Shift" in [run.procedure for run in robot.runs()]
    if procedure in net:
        assert robot.moves.change(0, robot.mark) == net[procedure]


def test_bubble_up_closes_a_trivial_child_above_the_pocket():
    """The module on (0, 2) hangs on m↑ and m↑↖. The proof of the lemma looks only below the pocket."""
    leaf = leaf_with_tail(BUBBLE_UP_WITNESS, (0, 5))
    by_the_paper = HEX.grid(BUBBLE_UP_WITNESS)
    by_the_paper.update([(0, 1), (1, -1)], [(-1, 1), (1, 0)])
    assert len(leaf.grid.blocks()) == 1
    assert leaf.child((1, -1), (2, -1)) is None
    assert by_the_paper.is_cut((-1, 2))

    assert Merge(leaf).step(M) is Outcome.INTACT
    assert leaf.cells in map(set, leaf.robot.grid.blocks())
    assert leaf.robot.rounds == {("Merge", "Bubble-Up leaves a cut vertex"): 1}
    assert [run.procedure for run in leaf.robot.runs()] == ["Bubble-Up", "Search"]
    assert not leaf.robot.reached


def test_incorporate_case_3_makes_the_three_pivots_of_the_text():
    leaf = leaf_with_tail(*PHASE_2["Incorporate: case 3"])
    start = Shape.hex(leaf.robot.grid.cells())

    Merge(leaf).step(leaf.ascending())

    ascent, *pivots = Plan(start, leaf.robot.moves).moves
    assert ascent == ((1, -1), M, "cw")
    assert pivots == [(M, (1, -1), "ccw"), ((1, 0), (1, 1), "cw"), ((1, -1), (1, 0), "cw")]


def test_incorporate_case_3_first_deflates_the_module_below_m():
    leaf = leaf_with_tail(rows((-2, 0), (-2, 0), (-2, 0), (-1, 0), (0, 0)) - {(2, -1)}, (4, 0))

    assert incorporate(leaf, M, landing=(0, 1)) is Outcome.INTACT
    assert leaf.pending() == ([M, (1, -1)], [(1, 1), (2, -1)])
    assert leaf.robot.reached == {"Incorporate: case 3": 1}


def test_shift_carries_a_vacancy_along_a_row_and_back():
    cells = rows((0, 5), (0, 7))
    robot = Builder(Shape.hex(cells))

    back = shift(robot, Frame(0), [(-r, r) for r in (5, 4, 3, 2)], "cw")

    assert robot.moves.change(0, robot.mark) == ([(-2, 2)], [(-6, 6)])
    assert robot.mark == 4
    assert shift_back(robot, back)
    assert set(robot.grid.cells()) == cells


def test_merge_raises_an_error_when_it_cannot_make_progress(monkeypatch):
    monkeypatch.setattr(inspect.getmodule(Leaf), "MOST_DISPLACED", 1)  # so that each search fails quickly
    leaf = leaf_with_tail(*PHASE_2["Deflate"])
    leaf.off_limits = lambda cell: True

    with pytest.raises(PlannerFault, match="ascending module"):
        merge(leaf)

    assert leaf.robot.reached["Merge: m waits"] == len(leaf.cells) - 1
    assert leaf.robot.mark == 0


def test_checking_mode_catches_a_procedure_that_claims_too_much(monkeypatch):
    leaf = leaf_with_tail(*PHASE_2["Deflate"])
    monkeypatch.setattr(Merge, "_cases", lambda self, m: self.robot.pivot(m, ccw=False) and Outcome.INTACT)

    with pytest.raises(PlannerFault, match="2-connected"):
        Merge(leaf).step(M)


@pytest.mark.parametrize(
    ("checking", "wasted", "claim"),
    [(True, MOVES_PER_MODULE, "a level of Merge makes"), (False, 20 * MOVES_PER_SQUARE, "that Merge makes")],
)
def test_a_merge_that_wastes_moves_breaks_the_bound(monkeypatch, checking, wasted, claim):
    """m pivots to and fro, `wasted` times for each module, before a round that is otherwise right."""
    leaf = leaf_with_tail(*PHASE_2["Deflate"])
    robot, cases = leaf.robot, Merge._cases
    robot.checking = checking

    def dither(self, m):
        while robot.mark < wasted * len(leaf.cells):
            robot.pivot(robot.pivot(m, ccw=False), ccw=True)
        return cases(self, m)

    monkeypatch.setattr(Merge, "_cases", dither)

    with pytest.raises(PlannerFault, match=claim):
        Merge(leaf).step(M)


def test_a_third_recursion_is_declined_and_counted():
    leaf = leaf_with_tail(
        rows((-3, 0), (-3, 0), (1, 1), (1, 2)) | {(1, 1), (0, 1), (2, 1)} - {(2, 0)}, (1, 2)
    )
    merging = Merge(leaf)
    merging.recursions = MOST_RECURSIONS

    assert merging.step(M)
    assert leaf.robot.reached == {"Merge: third recursion declined": 1}
    assert leaf.robot.rounds == {("Merge", "no case applies"): 1}


def test_time_can_run_out_between_the_rounds_of_one_merge(monkeypatch):
    """A ring takes many rounds to give up its first module."""
    monkeypatch.setattr(inspect.getmodule(Builder), "POLL_SECONDS", 0)

    def report(stage, done, total):
        if robot.rounds:
            raise OutOfTime("the time is up")

    robot = Builder(generate("ring", 120), Progress(report))

    with pytest.raises(OutOfTime):
        canonical(robot)

    assert robot.rounds == {("Phase 3", ""): 1}


def test_hard_shapes_become_columns_by_every_branch_of_merge():
    reached, rounds = Counter(), Counter()
    for seed in range(150):
        _, shape = hard_shape(seed)
        robot = Builder(shape, checking=True)
        canonical(robot)
        assert verify(made := Plan(shape, robot.moves))
        assert is_column(made.end)
        assert robot.mark <= 2 * len(shape) ** 2
        reached += robot.reached
        rounds += Counter({need: n for (stage, need), n in robot.rounds.items() if stage == "Phase 2"})
    assert rounds[""] > 0.85 * rounds.total()
    assert set(rounds) >= {"the base case, a triangle", "no case applies", "Local-Bridge is hindered"}
    assert set(reached) >= {
        "Phase 1: two neighbours on the orbit",
        "Bubble-Up: trivial child",
        "Merge: case 1, trivial child above m",
        "Merge: case 1, trivial 2-cut",
        "Merge: case 2",
        "Merge: case 2, below m",
        "Merge: m bridges",
        "Local-Bridge: recursion",
        "Incorporate: case 3",
        "Incorporate: case 4",
    }


@pytest.mark.parametrize("n", range(1, 7))
def test_every_small_shape_becomes_a_column(n):
    assert all(is_column(plan(shape, method="universal").end) for shape in all_shapes("hex", n))


@given(n=st.integers(2, 12), seed=st.integers(0, 999), q=st.integers(-30, 30), r=st.integers(-30, 30))
def test_the_plan_ends_on_the_very_cells_of_the_target(n, seed, q, r):
    start, target = generate("tree", n, seed=seed), generate("random", n, seed=seed).translated(q, r)
    assert plan(start, target, method="universal").end == target


def test_the_referee_accepts_plans_for_locked_shapes(shared, referee):
    for case in map(json.loads, (shared / "cases/hard.jsonl").read_text().splitlines()[:74:6]):
        made = universal(Shape.hex(case["start"]), Shape.hex(case["target"]), Progress(), checking=True)
        moves = [[*cell, *to, turn] for cell, to, turn in made.moves]
        assert referee.replay(case | {"moves": moves}) == set(map(tuple, case["target"]))


def test_a_plan_records_its_phases_in_order():
    made = plan(generate("tree", 40, seed=1), generate("tree", 40, seed=2), method="universal")
    phases = ["Phase 1", "Phase 2", "Phase 3"]
    assert [phase for phase, _ in groupby(run.phase for run in made.runs)] == [
        *phases,
        "Carry",
        *(f"{phase}, backwards" for phase in reversed(phases)),
    ]
    assert all(run.procedure for run in made.runs)


@pytest.mark.parametrize("n", [61, 127, 271])
def test_a_strip_needs_a_quadratic_number_of_moves_to_become_a_hexagon(n):
    """The hexagon lies on the strip's middle, from which the modules are n / 4 cells away on average."""
    strip = Shape.hex((0, r - n // 2) for r in range(n))
    hexagon = Shape.hex(next(ball for radius in range(n) if len(ball := HEX.ball(M, radius)) == n))

    assert lower_bound(strip, hexagon, Model.MONKEY) >= n**2 / 6


def test_one_module_cannot_move():
    assert len(plan(Shape.hex([M]), Shape.hex([M]), method="universal").moves) == 0
    with pytest.raises(Impossible):
        plan(Shape.hex([M]), Shape.hex([P]), method="universal")


@pytest.mark.parametrize(
    ("start", "target", "cause"),
    [
        (Shape.hex([M, P], fixed=[M]), Shape.hex([M, (1, 0)]), "fixed"),
        (Shape.hex([M, P], blocked=[(5, 5)]), Shape.hex([M, (1, 0)]), "blocked"),
        (Shape.hex([M, P]), Shape.hex([M, P]).translated(10**9, 0), "limit"),
    ],
)
def test_what_the_algorithm_cannot_honour_is_named(start, target, cause):
    with pytest.raises(GaveUp, match=cause):
        plan(start, target, method="universal")
