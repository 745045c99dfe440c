"""Shortest plans and proofs of impossibility, judged by a plain breadth-first search."""

import json
from itertools import count
from random import Random

import pytest
import twins

import pivotplan as pp
from pivotplan import GaveUp, Impossible, InputError, Model, Shape
from pivotplan.planners import methods
from pivotplan.planners import progress as clock
from pivotplan.planners.exact import shortest
from pivotplan.planners.exact.shortest import task
from pivotplan.planners.exact.shortest.searcher import Searcher
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.system.machine import safe_memory
from pivotplan.world.rules import rules


def successors(robot, state):
    """A state is a frozenset of (cell, colour)."""
    cells = frozenset(cell for cell, _ in state)
    for cell, colour in sorted(state, key=lambda module: module[0]):
        for _, to, _ in sorted(robot.options(cells, cell)):
            yield state - {(cell, colour)} | {(to, colour)}


def state_of(shape):
    return frozenset((cell, shape.colours.get(cell)) for cell in shape)


def fewest_moves(start, target, model, anywhere=False):
    """The twin of the search. None if the start's component does not hold the target."""
    robot, depths, queue = twins.Robot(start, model), {state_of(start): 0}, [state_of(start)]
    for state in queue:
        modules = dict(state)
        dx, dy = (a - b for a, b in zip(min(modules), min(target.cells), strict=True)) if anywhere else (0, 0)
        if all(
            (x + dx, y + dy) in modules and target.colours.get((x, y)) in (None, modules[x + dx, y + dy])
            for x, y in target
        ):
            return depths[state]
        for after in successors(robot, state):
            if after not in depths:
                depths[after] = depths[state] + 1
                queue.append(after)
    return None


def walked(start, model, moves, rng):
    """Where a random walk ends that never returns to a state."""
    robot, path = twins.Robot(start, model), [state_of(start)]
    while len(path) <= moves and (new := [s for s in successors(robot, path[-1]) if s not in path]):
        path.append(rng.choice(new))
    return Shape(start.lattice, dict(path[-1]), colours={cell: colour for cell, colour in path[-1] if colour})


def turn(n):
    return Shape.square([(i, 0) for i in range(n)]), Shape.square([(0, i) for i in range(n)])


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
@pytest.mark.parametrize("anywhere", [False, True])
def test_the_length_is_that_of_a_breadth_first_search(lattice, model, anywhere):
    """Every mix of fixed modules, blocked cells, and colours that the target asks for in whole or in part."""
    rng = Random(f"{lattice}{model}{anywhere}")
    for mix in range(12):
        fixed, blocked, colours = mix % 2, mix // 2 % 2, mix // 4
        shape = pp.generate("tree", 6 if fixed else 4, lattice=lattice, seed=rng.randrange(99))
        start = shape._with(
            fixed=rng.sample(list(shape), 3 * fixed),
            blocked=twins.constrained(shape, rng).blocked if blocked else (),
            colours={cell: rng.choice(["red", "blue"]) for cell in shape if colours and rng.random() < 0.9},
        )
        target = walked(start, model, 12 if fixed else 8, rng)
        if colours == 2:
            target = target._with(colours=dict(sorted(target.colours.items())[:2]))
        if anywhere:
            target = target.translated(40, -7)

        plan = pp.plan(start, target, model=model, method="shortest", anywhere=anywhere)

        assert len(plan.moves) == plan.lower_bound == fewest_moves(start, target, model, anywhere)
        assert pp.verify(plan, target, anywhere=anywhere)


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
@pytest.mark.parametrize("n", [30, 70])
def test_a_robot_with_pockets_has_just_the_twins_moves(lattice, model, n):
    """Thirty modules are flooded as rows of bits; seventy are not."""
    start = pp.generate("porous", n, lattice=lattice, seed=n)
    for cell, to, _ in sorted(m for at in start for m in twins.Robot(start, model).options(start.cells, at)):
        target = Shape(lattice, start.cells - {cell} | {to})
        assert len(pp.plan(start, target, model=model, method="shortest").moves) == 1
    target = walked(start, model, 4, Random(n))
    assert len(pp.plan(start, target, model=model, method="shortest").moves) <= 4


def test_too_many_colourings_are_searched_from_the_start_alone(monkeypatch):
    start = Shape.square([(i, 0) for i in range(4)], colours={(0, 0): "red", (1, 0): "red"})
    target = Shape.square([(0, 0), (0, 1), (1, 1), (1, 0)], colours={(1, 1): "red"})
    monkeypatch.setattr(task, "_TARGET_MODULES", 0)
    assert len(pp.plan(start, target, method="shortest").moves) == fewest_moves(start, target, Model.MONKEY)


def test_movers_far_apart_on_a_long_fixed_wall_cost_little():
    wall = [(x, 0) for x in range(3000)]
    start, target = (Shape.square([*wall, (a, 1), (b, -1)], fixed=wall) for a, b in [(5, 2990), (305, 2790)])
    searcher = Searcher(Problem(start, target, rules(start.lattice, "restricted"), 0))
    searcher.run(Progress())
    assert len(searcher.result().moves) == searcher.bound == 500
    assert searcher.states < 20_000  # of 36 million


def test_a_far_target_and_a_far_origin_are_both_recorded():
    start = Shape.hex([(0, 0), (0, 1)]).translated(900_000, -900_000)
    assert [fewest_moves(start, start.translated(0, d), Model.MONKEY) for d in (2, 5)] == [5, 11]
    assert len(pp.plan(start, start.translated(0, 9000), method="shortest").moves) == 18_001


def test_the_plan_does_not_depend_on_the_threads_and_a_state_takes_at_most_32_bytes():
    line = Shape.square([(i, 0) for i in range(16)])
    results = []
    for threads in 1, 4:
        for shapes, work in (turn(11), 10**9), ((line, turn(16)[1]), 10**7):
            searcher = Searcher(Problem(*shapes, rules("square", "monkey"), 0), threads=threads)
            searcher.run(Progress(), work)
            assert searcher.states > 100_000
            assert searcher.bytes <= 32 * searcher.states
            results.append((searcher.best and searcher.best.moves, searcher.states, searcher.bound))
    assert results[:2] == results[2:]
    assert len(results[0][0]) == 72


def test_a_limit_gives_up_with_a_better_bound_than_the_matching(monkeypatch):
    with pytest.raises(GaveUp, match=r"memory limit of 0.5 MB .* at least (6[0-9]|7[0-2]) moves"):
        pp.plan(*turn(11), method="shortest", memory_limit=0.5)
    with pytest.raises(InputError, match="memory limit"):
        pp.plan(*turn(11), memory_limit=0)
    monkeypatch.setattr(clock, "monotonic", count().__next__)
    with pytest.raises(GaveUp, match=r"time limit .* at least (6[0-9]|7[0-2]) moves"):
        pp.plan(*turn(11), method="shortest", time_limit=0.5)


def test_an_interrupt_leaves_the_search():
    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pp.plan(*turn(30), method="shortest", progress=interrupt)


def test_the_default_memory_limit_heeds_an_outer_control_group(tmp_path):
    files = {
        "proc/meminfo": "MemTotal: 99 kB\nMemAvailable: 64 kB\n",
        "proc/self/cgroup": "0::/outer/inner\n",
        "sys/fs/cgroup/outer/inner/memory.max": "max\n",
        "sys/fs/cgroup/outer/memory.max": "9000\n",
        "sys/fs/cgroup/outer/memory.current": "4000\n",
        "sys/fs/cgroup/outer/memory.stat": "anon 3000\ninactive_file 1000\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert safe_memory(tmp_path) == 3000
    (tmp_path / "proc/self/cgroup").unlink()
    assert safe_memory(tmp_path) == 32 << 10


@pytest.mark.parametrize("method", ["auto", "shortest"])
def test_a_trapped_end_is_named_with_its_count(method):
    """One module rolls on a wall, between two blocked cells or outside them."""
    wall = [(x, 0) for x in range(-3000, 4)]
    inside, outside = (Shape.square([*wall, (x, 1)], fixed=wall, blocked=[(-1, 1), (3, 1)]) for x in (0, -2))
    with pytest.raises(Impossible, match="the start reaches only 3 configurations"):
        pp.plan(inside, outside, model="restricted", method=method)
    with pytest.raises(Impossible, match="the target reaches only 3 configurations"):
        pp.plan(outside, inside, model="restricted", method=method)


@pytest.mark.parametrize("method", ["auto", "shortest"])
@pytest.mark.parametrize("anywhere", [False, True])
@pytest.mark.parametrize("n", [60, 1000])
def test_a_rigid_target_is_refused_with_each_modules_cause(method, anywhere, n):
    start, target = pp.generate("disc", n, lattice="square"), pp.generate("rigid-monkey", n, lattice="square")
    with pytest.raises(Impossible, match=r"the target is rigid .* cut vertices.* no room"):
        pp.plan(start, target, method=method, anywhere=anywhere)


def test_modules_that_cannot_pass_each_other_cannot_swap_colours():
    wall = [(x, 0) for x in range(-1, 5)]
    fence = [(-1, 1), (4, 1), *((x, 2) for x in range(-1, 5))]
    start, target = (
        Shape.square([*wall, (0, 1), (3, 1)], fixed=wall, blocked=fence, colours=colours)
        for colours in ({(0, 1): "red"}, {(3, 1): "red"})
    )
    assert fewest_moves(start, target, Model.RESTRICTED) is None
    with pytest.raises(Impossible, match="reaches only"):
        pp.plan(start, target, model="restricted")


def test_colours_that_cannot_be_met_are_refused_by_every_method():
    pair = Shape.hex([(0, 0), (0, 1)], colours={(0, 0): "red"})
    for method in "auto", "direct", "universal", "shortest":
        with pytest.raises(Impossible, match=r"needs 2 .* red, but the start has 1"):
            pp.plan(pair, pair._with(colours=dict.fromkeys(pair, "red")), method=method)
    with pytest.raises(Impossible, match=r"\(0,0\) is fixed, but the target gives it another colour"):
        pp.plan(pair._with(fixed=[(0, 0)]), pair._with(colours={(0, 0): "blue"}))


@pytest.mark.parametrize("method", ["direct", "universal"])
@pytest.mark.parametrize("anywhere", [False, True])
def test_one_colour_on_every_module_stops_no_method(method, anywhere):
    shapes = pp.generate("line", 8), pp.generate("disc", 8)
    start, target = (shape._with(colours=dict.fromkeys(shape, "red")) for shape in shapes)
    plan = pp.plan(start, target, method=method, anywhere=anywhere)
    assert plan.end == plan.target
    assert len(plan.target.colours) == 8


def test_auto_proves_a_small_plan_shortest_with_or_without_a_plan_to_beat(monkeypatch):
    for glance in shortest._GLANCE, 0:
        monkeypatch.setattr(shortest, "_GLANCE", glance)
        plan = pp.plan(*turn(8))
        assert len(plan.moves) == plan.lower_bound == 38


def test_auto_searches_greedily_where_colours_leave_no_other_method(monkeypatch):
    def refuse(*_, **__):
        raise GaveUp("not this task")

    monkeypatch.setattr(methods, "direct", refuse)
    monkeypatch.setattr(shortest, "_GLANCE", 0)
    monkeypatch.setattr(shortest, "_PATIENT", 0)
    start, target = (
        shape._with(colours={cell: ["red", "blue"][i % 2] for i, cell in enumerate(shape)})
        for shape in (pp.generate("line", 9), pp.generate("disc", 9))
    )
    plan = pp.plan(start, target, model="restricted")
    assert (plan.method, plan.end) == ("search", target)
    assert plan.lower_bound < len(plan.moves)


def test_the_shared_optima(shared):
    for case in map(json.loads, (shared / "cases/exact.jsonl").read_text().splitlines()):
        start, target = (Shape(case["lattice"], case[end]) for end in ("start", "target"))
        assert len(pp.plan(start, target, model=case["model"], method="shortest").moves) == case["optimum"]


@pytest.mark.parametrize(
    ("name", "optima"),
    [
        ("Color-Shuffle", {"restricted": 10, "leapfrog": 10, "monkey": 10}),
        ("Z-Pentomino", {"restricted": 22, "leapfrog": 16, "monkey": 14}),
        ("Heuristic-Checker", {"restricted": 88, "leapfrog": 88, "monkey": 36}),
        ("820", {"monkey": 22}),
    ],
)
def test_pathfinders_examples(shared, name, optima):
    start, target = (
        pp.read(shared / f"outside/pathfinder/{name}_{end}.json") for end in ("initial", "final")
    )
    for model, optimum in optima.items():
        plan = pp.plan(start, target, model=model, method="shortest")
        assert len(plan.moves) == plan.lower_bound == optimum
