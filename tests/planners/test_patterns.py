"""The patterns method, and the strips that it goes through."""

from itertools import product

import pytest
from pattern_free import has_hole, pattern_free

from pivotplan import GaveUp, Model, Shape, generate, plan, verify
from pivotplan.planners.guaranteed import patterns, strip
from pivotplan.planners.guaranteed.guarantees import guarantees
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.shapes.generators import all_shapes
from pivotplan.world.lattice import LATTICES, PLANAR
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.patterns import forbidden_patterns
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import models

MODELS = [(lattice, model) for lattice in PLANAR for model in models(lattice)]
FRAME = Shape.square(cell for cell in product(range(6), repeat=2) if {0, 5} & set(cell))
BAR = Shape.square(product(range(10), range(2)))
CUP = Shape.square([(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)])
LINE = generate("line", 5, lattice="square")


def planned(start, target, model="restricted", **options):
    """`plan` verifies what it returns."""
    return plan(start, target, model=model, method="patterns", **options)


@pytest.mark.parametrize("lattice", PLANAR)
def test_every_small_pattern_free_shape_reaches_a_line(lattice):
    for n in range(2, 7):
        line = generate("line", n, lattice=lattice)
        for shape in all_shapes(lattice, n):
            if not forbidden_patterns(shape):
                assert planned(shape, line).end == line


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_shapes_with_holes_take_quadratically_many_moves(lattice, model):
    holes = 0
    for seed, n in enumerate(range(30, 130, 10)):
        start, target = (pattern_free(lattice, n, seed + i, loops=True) for i in (0, 100))
        result = planned(start, target, model)
        assert (result.end, result.model, result.method) == (target, model, "patterns")
        assert len(result.moves) < 5 * n**2
        holes += has_hole(start)
    assert holes >= 5


def test_a_thin_wall_of_squares_opens_only_to_a_batch(monkeypatch):
    assert planned(FRAME, BAR).runs[0].procedure == "Batch"
    monkeypatch.setattr(patterns, "LARGEST_BATCH", 2)
    with pytest.raises(GaveUp, match="no batch of up to 2 modules"):
        planned(FRAME, BAR)


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_a_strip_is_carried_onto_any_other(lattice, model):
    tiling = LATTICES[lattice]
    for n, (a, b), (c, d) in product((2, 3, 5), tiling.ring[:3], tiling.ring[:3]):
        start = Shape(lattice, [(a * i, b * i) for i in range(n)])
        for x, y in [*tiling.ball((0, 0), 2), (17, -9), (-8, -20)]:
            robot, goal = PlanarRobot(start, model), [(x + c * i, y + d * i) for i in range(n)]
            strip.carry(robot, goal, Progress())
            assert robot.grid.cells() == sorted(goal)


def test_a_far_target_is_met_on_its_own_cells_unless_it_may_lie_anywhere():
    far = BAR.translated(-300, 170)
    assert planned(FRAME, far).end == far
    near = planned(FRAME, far, anywhere=True, parallel=True)
    assert verify(near, far, anywhere=True)
    assert len(near.moves) < 5 * len(far) ** 2


@pytest.mark.parametrize(
    ("start", "target", "reason"),
    [
        (CUP, LINE, r"the start has a gap: modules on \(0,1\) \(2,1\), with \(1,1\) empty"),
        (LINE, CUP, "the target has a gap"),
        (Shape.square(FRAME, fixed=[(0, 0)]), BAR, "fixed modules"),
        (FRAME, Shape.square(BAR, blocked=[(40, 40)]), "blocked cells"),
        (Shape.square(FRAME, colours={(0, 5): "red"}), Shape.square(BAR, colours={(0, 0): "red"}), "colours"),
    ],
)
def test_outside_its_condition_the_method_says_why(start, target, reason):
    with pytest.raises(GaveUp, match=reason):
        planned(start, target)


@pytest.mark.parametrize(
    ("limit", "target", "reason"),
    [(100, BAR, "too long"), (300, BAR, "takes more than"), (300, BAR.translated(900, 0), "far away")],
)
def test_the_limit_on_moves_is_kept(monkeypatch, limit, target, reason):
    monkeypatch.setattr(strip, "MAX_MOVES", limit)
    with pytest.raises(GaveUp, match=reason):
        planned(FRAME, target)


@pytest.mark.parametrize("method", ["patterns", "musketeers"])
def test_no_room_for_the_strip_is_no_bug_and_was_not_promised(method):
    x, y = 9 - MAX_COORDINATE, MAX_COORDINATE - 5
    start, target = FRAME.translated(x - 9, y), BAR.translated(x, y)
    assert method in guarantees(FRAME)[Model.MONKEY]
    assert method not in guarantees(start)[Model.MONKEY]
    with pytest.raises(GaveUp, match="no room for its strip"):
        plan(start, target, method=method)


def test_the_time_limit_is_kept():
    with pytest.raises(OutOfTime):
        patterns.patterns(FRAME, BAR, Model.RESTRICTED, Progress(time_limit=-1))
