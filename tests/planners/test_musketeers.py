import json
from importlib import import_module

import pytest
from sealed import helped, linked, musketeer_task, only_helpers_leave, sealed

from pivotplan import GaveUp, InputError, Model, Shape, generate, plan, read, verify
from pivotplan.cli import main
from pivotplan.planners.guaranteed.musketeers import free_on_the_outside, musketeers
from pivotplan.planners.guaranteed.musketeers.helpers import helper_cells, potential
from pivotplan.planners.guaranteed.musketeers.muster import muster
from pivotplan.planners.progress import OutOfTime, Progress
from pivotplan.shapes.generators import all_shapes
from pivotplan.world.lattice import SQUARE
from pivotplan.world.planar_robot import PlanarRobot

unravel = import_module("pivotplan.planners.guaranteed.musketeers.unravel")

CLASP = generate("clasp", 15, lattice="square")


def square(name, n, seed=0):
    return generate(name, n, lattice="square", seed=seed)


def with_tail(shape, length):
    return Shape.square([*shape, *helper_cells(shape)[:length]])


def bridges(result):
    return sum(run.procedure == "Bridge" for run in result.runs)


@pytest.mark.parametrize("length", range(6))
def test_a_tail_on_a_rigid_shape_is_all_that_is_free(length):
    assert free_on_the_outside(with_tail(CLASP, length)) == helper_cells(CLASP)[:length][::-1]


def test_a_module_that_moves_only_inside_is_not_free():
    """The ring's corners are fixed; a module that rolls round its hole never gets out."""
    ring = [(x, y) for x in range(7) for y in range(7) if {x, y} & {0, 6}]
    assert free_on_the_outside(Shape.square([*ring, (3, 1)], fixed=ring)) == []
    assert free_on_the_outside(Shape.square([*ring, (3, -1)], fixed=ring)) == [(3, -1)]


def drawn(drawing):
    rows = drawing.split()
    return {(x, -y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"}


def test_a_module_travels_between_any_two_extreme_cells():
    """The one fact that the muster assumes."""
    for shape in (shape for n in range(1, 8) for shape in all_shapes("square", n)):
        beside = {near for cell in shape.cells for near in SQUARE.neighbours(cell)}
        extreme = {
            (x, y)
            for dx, dy in SQUARE.halo
            for furthest in [max(a * dx + b * dy for a, b in shape.cells)]
            for x, y in beside
            if x * dx + y * dy > furthest
        }
        robot = PlanarRobot(Shape.square([*shape.cells, min(extreme)]), Model.MONKEY)
        assert extreme <= set(robot.reach(min(extreme)))


def test_helpers_that_leave_by_a_narrow_way_line_up_on_every_side():
    """A search over their trips ran past its cap here."""
    start = Shape.square(
        drawn("####..... #..#####. ##.....#. .##....#. .##....## .###....# .......## ..######.")
    )
    helpers = free_on_the_outside(start)
    for turns in range(4):
        robot = PlanarRobot(start, Model.MONKEY)
        body = muster(robot, helpers, lambda: None, turns)
        assert set(robot.grid.cells()) == body.cells | {body.strip_cell(place) for place in range(1, 6)}
        assert body.cells == start.cells.difference(helpers)
    assert plan(start, square("line", 32), method="musketeers").end == square("line", 32)


def test_the_clock_is_read_before_each_trip_that_is_tried(monkeypatch):
    """A trip takes O(n) time, and one round may try thousands."""
    events = []
    for name in "travel", "reach":
        real = getattr(PlanarRobot, name)
        monkeypatch.setattr(PlanarRobot, name, lambda *args, real=real: events.append("t") or real(*args))
    start = with_tail(square("rigid-monkey", 100), 5)
    musketeers(start, square("disc", 105), Model.MONKEY, Progress(lambda *_: events.append(" ")))
    assert max(map(len, "".join(events).split())) <= 2


def test_every_small_shape_reaches_a_far_bar():
    for n in range(2, 7):
        target = square("bar", n).translated(9, -14)
        for start in all_shapes("square", n):
            assert plan(start, target, method="musketeers").end == target


@pytest.mark.parametrize("seed", range(30))
def test_seeded_shapes_end_on_the_targets_own_cells(seed):
    _, start, target = musketeer_task(seed, most=60)
    result = plan(start, target, method="musketeers")
    assert (result.end, result.method) == (target, "musketeers")


def test_two_rigid_shapes_with_helpers_are_joined_by_bridges_in_quadratic_moves():
    start, target = (helped(square("rigid-monkey", 200, seed), seed) for seed in (0, 12345))
    result = plan(start, target, method="musketeers")
    assert only_helpers_leave(start)
    assert bridges(result) >= 2
    assert len(result.moves) < 5 * len(start) ** 2


def test_no_module_of_a_sealed_shape_can_reach_the_outside():
    assert not any(map(free_on_the_outside, [linked(120, 0), *(sealed(50, seed) for seed in range(5))]))


@pytest.mark.parametrize("seed", range(10))
def test_bridges_for_the_module_of_greatest_potential_are_enough_alone(seed, monkeypatch):
    monkeypatch.setattr(unravel, "bridge_a_neck", lambda body: False)
    start = with_tail(sealed(45, seed), 5)
    result = plan(start, square("line", len(start)), method="musketeers")
    assert result.end == square("line", len(start))
    assert bridges(result)


@pytest.mark.parametrize("tail", [5, 6, 12])
@pytest.mark.parametrize(
    "drawing",
    [
        "#### #..# #.## ##.# ...# .###",
        "##### #.#.# ##.## #.#.# ..###",
        "...### .###.# ##..## #.#..# #.####",
        "####. #..## #.#.# #.#.# #.###",
        "####. #..## ##..# ..### .##..",
        "##### #.#.# ##.## ..#.# .####",
        "####.. #..### ##.#.# #.#.## #.##.# ...###",
    ],
)
def test_a_neck_beside_the_root_is_bridged_though_the_strip_is_in_the_way(drawing, tail):
    core = drawn(drawing)
    x, y = min(core, key=potential)
    start = Shape.square(core | {(x - step - 1, y) for step in range(tail)})
    assert bridges(plan(start, square("line", len(start)), method="musketeers"))


def test_rounds_that_gain_nothing_are_capped(monkeypatch):
    monkeypatch.setattr(unravel, "bridge_a_neck", lambda body: False)
    monkeypatch.setattr(unravel, "bridge_the_top", lambda body: True)
    with pytest.raises(GaveUp, match="no bridge that frees one of the last"):
        plan(with_tail(CLASP, 5), square("line", 20), method="musketeers")


@pytest.mark.parametrize(
    ("start", "target", "words"),
    [
        (with_tail(CLASP, 3), square("line", 18), "but the start lacks 2;"),
        (square("disc", 19), with_tail(CLASP, 4), "but the target lacks 1;"),
        (CLASP, CLASP.translated(1, 0), "the start lacks 5 and the target lacks 5; --add-helpers"),
        (generate("line", 9), generate("disc", 9), "not for hex monkey"),
        (Shape.square(CLASP.cells, blocked=[(99, 99)]), square("disc", 15), "blocked cells"),
        (Shape.square([(0, 0), (1, 0)], fixed=[(0, 0)]), Shape.square([(0, 0), (0, 1)]), "fixed modules"),
        (
            Shape.square([(0, 0), (1, 0)], colours={(0, 0): "red"}),
            Shape.square([(0, 0), (0, 1)], colours={(0, 1): "red"}),
            "colours",
        ),
    ],
)
def test_outside_its_condition_the_method_says_why(start, target, words):
    with pytest.raises(GaveUp, match=words):
        plan(start, target, method="musketeers")


def test_weaker_models_and_a_spent_time_limit_end_it():
    start, target = square("tree", 30), square("disc", 30)
    with pytest.raises(GaveUp, match="not for square leapfrog"):
        plan(start, target, method="musketeers", model="leapfrog")
    with pytest.raises(OutOfTime):
        plan(start, target, method="musketeers", time_limit=1e-9)


@pytest.mark.parametrize(("lattice", "method"), [("square", "direct"), ("hex", "universal")])
def test_helpers_can_be_added_for_any_method(lattice, method):
    start, target = generate("line", 12, lattice=lattice), generate("disc", 12, lattice=lattice)
    result = plan(start, target, method=method, add_helpers=True)
    assert len(result.start) == 17
    assert result.start.cells > start.cells
    assert result.end.cells > target.cells


def test_added_helpers_keep_off_the_blocked_cells_of_both_shapes():
    start, target = Shape.square([(0, 0), (1, 0)]), Shape.square([(0, 0), (0, 1)], blocked=[(-3, 0)])
    assert (-3, 0) not in plan(start, target, add_helpers=True).start
    walled = Shape.square([(0, 0)], blocked=[(2, 0), (0, 2), (-2, 0), (0, -2)])
    with pytest.raises(InputError, match="helpers cannot be added"):
        plan(walled, walled, add_helpers=True)


def test_sizes_that_differ_are_named_without_the_helpers():
    with pytest.raises(InputError, match="3 modules and the target has 4"):
        plan(square("line", 3), square("line", 4), add_helpers=True)


@pytest.mark.parametrize("more", [[], ["--anywhere"]])
def test_the_command_says_where_it_put_the_helpers(more, tmp_path, capsys):
    shapes = ["rigid-monkey:30,lattice=square", "disc:30,lattice=square"]
    command = ["plan", *shapes, "--method", "musketeers", "--add-helpers", *more]
    assert main([*command, "--json", "-o", str(tmp_path / "plan.json")]) == 0
    added, result = json.loads(capsys.readouterr().out)["helpers"], read(tmp_path / "plan.json")
    assert verify(result)
    assert result.start.cells - set(map(tuple, added["start"])) == square("rigid-monkey", 30).cells
    rest, disc = result.end.cells - set(map(tuple, added["target"])), square("disc", 30)
    (x, y), (dx, dy) = min(rest), min(disc)
    assert rest == disc.translated(x - dx, y - dy).cells
    assert more or rest == disc.cells
    assert main(command) == 0
    assert "Added helpers to the start on ({},{}) ".format(*added["start"][0]) in capsys.readouterr().out
