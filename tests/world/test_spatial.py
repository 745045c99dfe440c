"""The spatial kernel, against its twin, the planar kernel and the referee."""

from collections import Counter
from importlib import import_module
from random import Random

import any_rules
import networkx as nx
import pytest
import twins
from any_rules import Twin, scattered

from pivotplan import Plan, Shape, generate, verify
from pivotplan.world.contact import ContactGraph
from pivotplan.world.lattice import LATTICES, plus
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.rules import own_rules, rules

built_in = pytest.mark.parametrize("table", any_rules.BUILT_IN, ids=any_rules.label)


@pytest.fixture
def judge(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared)
    return import_module("referee2")


def core_moves(shape, table):
    robot, size = table.robot(shape), table.dimension
    return {(a[:size], b[:size], tag) for cell in shape for a, b, tag in robot.options(cell)}


@built_in
def test_the_rules_are_the_referees(table, judge):
    assert {rule.conditions[:3] for rule in table} == judge.rules(table.lattice, table.name)
    assert len(table) == len(judge.rules(table.lattice, table.name))


def test_only_one_way_rules_are_called_so():
    one_way = {table.name for table in any_rules.ALL if not table.reversible}
    assert one_way == {"clockwise", "never-up", "never-back", "never-down", "vaults", "leaps"}


@pytest.mark.parametrize("table", any_rules.ALL, ids=any_rules.label)
def test_the_legal_moves_are_the_twins(table):
    """The shapes straddle the borders of the kernel's tiles, near the origin and far from it."""
    rng, seen = Random(1), 0
    for offset in 0, 14, -16, MAX_COORDINATE - 64:
        shape = scattered(table, rng, rng.randint(4, 24), fixed=2, blocked=3)
        shape = shape.translated(*[offset, -offset, offset][: table.dimension])
        twin = Twin(shape, table)
        moves = set(twin.moves(twin.start))
        assert core_moves(shape, table) == moves
        assert ContactGraph(shape).movable(table) == {move[0] for move in moves}
        seen += len(moves)
    assert seen


@pytest.mark.parametrize("lattice", ["cube", "fcc"])
@pytest.mark.parametrize("family", ["porous", "tree", "shell"])
def test_the_cut_test_finds_the_cut_vertices(lattice, family):
    rng = Random(family)
    graph = twins.graph(lattice, generate(family, 150, lattice=lattice).cells)
    for _ in range(4):
        cuts, grid = set(nx.articulation_points(graph)), LATTICES[lattice].grid(graph)
        assert set(filter(grid.is_cut, graph)) == cuts == ContactGraph(Shape(lattice, graph)).cut_vertices
        graph.remove_nodes_from(rng.sample(sorted(graph), len(graph) // 4))
        graph = graph.subgraph(max(nx.connected_components(graph), key=len)).copy()


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
def test_at_z_0_the_kernels_agree(lattice, model):
    planar = rules(lattice, model)
    flat, rng = own_rules(lattice, "copy", planar), Random(2)
    for shape in twins.samples(lattice, 12):
        shape = twins.constrained(shape, rng)
        turns = {(cell, to, planar[index].turn == "ccw") for cell, to, index in core_moves(shape, flat)}
        assert turns == core_moves(shape, planar)


def spoiled(twin, rng, steps):
    """The steps with one small change, which may or may not leave them legal."""
    at = rng.randrange(len(steps))
    state = twin.replay(steps[:at])[1]
    roomy, index = list(twin.roomy(state)), rng.randrange(len(twin.table))
    cell, to, _ = steps[at][0]
    if twin.table.coloured:
        roomy = list(twin.roomy(frozenset((cell, rng.choice(["red", "blue"])) for cell, _ in sorted(state))))
        roomy += steps[at]
    last = rng.choice(
        [
            [(cell, to, index)],
            [(cell, plus(cell, twin.table[index].to), index)],
            [rng.choice(roomy)],
            [*steps[at], rng.choice(roomy)],
            [move for step in steps[at : at + 2] for move in step],
        ]
    )
    return [*steps[:at], last, *steps[at + 1 :]]


def trials(table, shapes):
    rng = Random(any_rules.label(table))
    for _ in range(shapes):
        twin = Twin(scattered(table, rng, rng.randint(4, 12), fixed=1, blocked=3), table)
        if steps := twin.wander(rng, 5, width=rng.choice([1, 8])):
            yield twin, steps
            yield from ((twin, spoiled(twin, rng, steps)) for _ in range(10))


def test_replay_stops_in_the_step_at_which_the_twin_does():
    met = Counter()
    for twin, steps in (trial for table in any_rules.ALL for trial in trials(table, 2)):
        plan = twin.plan(steps)
        (done, state), fault = twin.replay(steps), verify(plan).fault
        met[fault and fault.rule] += 1
        if done == len(steps):
            assert fault is None
            assert any_rules.state_of(plan.end) == state
        else:
            assert 0 <= fault.move - sum(map(len, steps[:done])) < len(steps[done])
    assert met.keys() == {
        None,
        *("no module", "fixed module", "single backbone", "no such move", "no support", "colour"),
        *("module in the sweep", "no contact", "blocked cell", "collision"),
    }


@built_in
def test_the_verdict_is_the_referees(table, judge, monkeypatch):
    allowed = judge.rules(table.lattice, table.name)
    monkeypatch.setattr(judge, "rules", lambda *_: allowed)  # it would derive them anew for each plan
    listed = [{"to": rule.to, "full": rule.full, "empty": rule.empty} for rule in table]
    verdicts = set()
    for twin, steps in trials(table, 2):
        shape, plan = twin.shape, twin.plan(steps)
        file = {"lattice": table.lattice, "model": table.name, "rules": listed, "steps": plan.steps}
        file |= {"start": shape.cells, "fixed": shape.fixed, "blocked": shape.blocked}
        try:
            end = judge.replay(file | {"moves": [[*cell, *to, index] for cell, to, index in plan.moves]})
        except judge.Fault:
            end = None
        assert end == (plan.end.cells if verify(plan) else None)
        verdicts.add(end is None)
    assert verdicts == {True, False}


def test_a_rule_that_the_plan_lacks_is_no_move():
    plan = Plan(Shape.cube([(0, 0, 0), (0, 1, 0)]), [((0, 1, 0), (1, 0, 0), 48)], model="sliding")
    assert verify(plan).fault.rule == "no such move"
