"""Planning for few steps: flows, scaffolds, annealing, and the lower bound."""

import json
import random
from itertools import combinations

import pytest
from any_rules import ALL, label, scattered

import pivotplan as pp
from pivotplan import Plan, Shape, verify
from pivotplan.planners.parallel import quicken, schedule
from pivotplan.planners.parallel.flow import over_a_scaffold, round_the_overlap
from pivotplan.planners.parallel.hasten import hastened
from pivotplan.planners.parallel.scaffold import scaffolds
from pivotplan.planners.parallel.schedule import timed
from pivotplan.planners.progress import Progress
from pivotplan.world.plan import unpack
from pivotplan.world.rules import rules


def slab(lattice, width, height):
    return Shape(lattice, [(x, y) for x in range(width) for y in range(height)])


def walk(start, table, rng, length):
    robot = table.robot(start)
    for _ in range(length):
        if moves := robot.legal_moves():
            robot.play([moves[rng.randrange(len(moves))]])
    return Plan(start, robot.take_moves(), model=table, method="walk")


@pytest.mark.parametrize("table", ALL, ids=label)
def test_any_plan_keeps_its_ends_and_gains_no_step(table):
    for seed in range(4):
        rng = random.Random(seed)
        start = scattered(table, rng, 14, fixed=seed % 2, blocked=seed, colours=table.coloured or seed == 3)
        plan = walk(start, table, rng, 40)
        plan = plan._with(target=plan.end)
        quick = quicken(plan, Progress())
        assert verify(quick)
        assert quick.end == plan.end
        assert len(quick.moves) <= 2 * len(plan.moves)
        assert quick.step_bound <= quick.step_count <= schedule(plan, Progress()).step_count


def test_a_flow_goes_both_ways_round():
    start = slab("hex", 30, 3)
    target = start.translated(25, 0)
    table = rules("hex", "monkey")
    moves = round_the_overlap(start, target, table, Progress())
    turns = [unpack(moves[i], table).turn for i in range(len(moves))]
    assert 1 / 4 < turns.count("cw") / len(turns) < 3 / 4
    assert verify(Plan(start, moves), target)
    # One route carries a hexagon every third step at best.
    assert timed(start, moves, table, Progress()).steps < 3 * 75


@pytest.mark.parametrize(
    ("lattice", "model"), [("hex", "monkey"), ("hex", "restricted"), ("square", "monkey")]
)
def test_a_scaffold_beats_the_two_routes_of_the_outline(lattice, model):
    start = slab(lattice, 24, 24)
    target = start.translated(30, 0)
    table = rules(lattice, model)
    flows = [over_a_scaffold(start, target, s, table, Progress()) for s in scaffolds(start, target)]
    best = min((timed(start, moves, table, Progress()) for moves in flows if moves), key=lambda t: t.steps)
    assert verify(Plan(start, best.moves, model=model), target)
    assert best.steps < 2 * len(start)


def test_rails_keep_off_blocked_cells():
    floor = [(q, -1) for q in range(-40, 80)]
    start = Shape.hex(slab("hex", 10, 10).cells, blocked=floor)
    target = start._with(cells=[(q + 12, r) for q, r in start.cells])
    assert list(scaffolds(start._with(blocked=()), target._with(blocked=())))
    assert all(scaffold.cells.isdisjoint(floor) for scaffold in scaffolds(start, target))
    assert verify(pp.plan(start, target, parallel=True))


def test_cubes_flow_over_the_whole_surface():
    start = Shape.cube([(x, y, z) for x in range(6) for y in range(6) for z in range(6)])
    target = start.translated(3, 0, 0)
    default = pp.plan(start, target, model="restricted")
    quick = pp.plan(start, target, model="restricted", parallel=True)
    assert 2 * quick.step_count < schedule(default, Progress()).step_count
    assert len(quick.moves) <= 2 * len(default.moves)


def test_the_referee_accepts_a_plan_over_a_scaffold(referee, tmp_path):
    start = pp.generate("disc", 300)
    target = start.translated(0, 22)
    plan = pp.plan(start, target, parallel=True)
    pp.write(plan, tmp_path / "plan.json")
    assert plan.step_count < 1.8 * len(start)
    assert referee.replay(json.loads((tmp_path / "plan.json").read_text())) == target.cells


def one_at_a_time(table, colours):
    """Ten modules walk along a slab, the rearmost first. So each waits until the one behind has passed."""
    row = [(x, 2) for x in range(0, 40, 4)]
    goals = [(x + 40, y) for x, y in row]
    start = Shape("hex", [*slab("hex", 80, 2).cells, *row], colours=dict(zip(row, colours, strict=False)))
    robot = pp.Robot(start, model=table)
    for cell, goal in zip(row, goals, strict=True):
        robot.travel(cell, goal)
    return robot.plan()._with(target=robot.shape)


@pytest.mark.parametrize("colours", ["", "ababababab"])
def test_annealing_lets_modules_go_together_and_keeps_their_colours(colours):
    plan = one_at_a_time(rules("hex", "monkey"), colours)
    first = timed(plan.start, plan.moves._packed, plan.rules, Progress())
    quick = hastened(plan, first, 2 * len(plan.moves), Progress(), seed=0)
    assert verify(Plan(plan.start, quick.moves), plan.target)
    assert quick.steps < 50 < first.steps  # each goes 40 cells


def test_annealing_keeps_within_its_moves_and_is_the_same_on_one_core(monkeypatch):
    plan = walk(pp.generate("tree", 30), rules("hex", "monkey"), random.Random(0), 200)
    first = timed(plan.start, plan.moves._packed, plan.rules, Progress())
    quick = hastened(plan, first, 200, Progress(), seed=1)
    assert 2 * quick.steps < first.steps
    assert hastened(plan, first, 1, Progress(), seed=1) is first
    monkeypatch.setattr("pivotplan.planners.lanes.cores", lambda: 1)
    assert hastened(plan, first, 200, Progress(), seed=1).moves == quick.moves


def test_improving_adds_no_move_and_other_methods_keep_theirs():
    start = slab("hex", 8, 3)
    target = start.translated(7, 0)
    plan = pp.plan(start, target)
    assert len(pp.improve(plan, parallel=True).moves) <= len(plan.moves)
    own, scheduled = (pp.plan(start, target, method="universal", parallel=p) for p in (False, True))
    assert sorted(own.moves) == sorted(scheduled.moves)


@pytest.mark.parametrize(("lattice", "model"), [("hex", "restricted"), ("square", "monkey")])
def test_no_parallel_plan_beats_the_bound(lattice, model):
    """A breadth-first search over whole steps gives the true fewest."""
    table = rules(lattice, model)
    start = Shape(lattice, [(0, 0), (0, 1), (0, 2), (1, 0)])
    seen, front, tight = {start.cells}, [start], 0
    for steps in range(1, 5):
        shapes, front = front, []
        for shape in shapes:
            moves = table.robot(shape).legal_moves()
            moves = [unpack(moves[i], table) for i in range(len(moves))]
            for step in (chosen for size in (1, 2, 3) for chosen in combinations(moves, size)):
                plan = Plan(shape, step, model=model, steps=[len(step)])
                if verify(plan) and plan.end.cells not in seen:
                    seen.add(plan.end.cells)
                    front.append(plan.end)
        for shape in front[::5]:
            bound = pp.plan(start, shape, model=model, method="shortest").step_bound
            assert bound <= steps
            tight += bound == steps
    assert tight
