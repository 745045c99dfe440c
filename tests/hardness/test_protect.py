"""The protected form of networks and constraint graphs."""

import random
from dataclasses import replace
from itertools import combinations, product

import pytest
from puzzles import K4_OF_ORS, can_flip, random_gadget, random_ncl, random_network, reachable

from pivotplan import InputError
from pivotplan.hardness.abstract.gadgets import AP, C, H, P, T, X, reversible
from pivotplan.hardness.abstract.ncl import ConstraintGraph, Edge, flips
from pivotplan.hardness.abstract.ncl_network import Reduction
from pivotplan.hardness.abstract.netlists import netlist
from pivotplan.hardness.abstract.network import Network, Placed, ends_by_node
from pivotplan.hardness.abstract.planar import embedding
from pivotplan.hardness.abstract.plane import Plane
from pivotplan.hardness.abstract.protect import ALL_L2TS, prepared, protected_with, route
from pivotplan.hardness.abstract.protected import Port
from pivotplan.hardness.abstract.walker import solve

ENDS = {"l2t": 4, "hallway": 3, "joint": 2, "start": 1, "goal": 1, "end": 1}


def assert_plane(network):
    """Euler's formula holds, so it is connected and plane; and each L2T has its order."""
    twin = {a: b for tail, head in network.connections for a, b in ((tail, head), (head, tail))}
    for index, vertex in enumerate(network.vertices):
        assert len(vertex.connections) == ENDS[vertex.kind]
        assert all(Port(index, end) in network.connections[c] for end, c in enumerate(vertex.connections))
        if vertex.kind == "l2t":
            cycle = " ".join(vertex.type.locations * 2) + " "
            assert any(" ".join(order) + " " in cycle for order in (vertex.locations, vertex.locations[::-1]))
    faces, left = 0, set(twin)
    while left:
        port, faces = next(iter(left)), faces + 1
        while port in left:
            left.remove(port)
            vertex, end = twin[port]
            port = Port(vertex, (end + 1) % len(network.vertices[vertex].connections))
    assert len(network.vertices) - len(network.connections) + faces == 2


def assert_answer(network, solvable):
    """The route exists exactly if it should, and obeys every toggle and L2T."""
    assert_plane(network)
    crossings = route(network)
    assert (crossings is not None) == solvable
    if crossings is None:
        return
    ways, states = list(network.connections), [vertex.state for vertex in network.vertices]
    here = Port(network.start, 0)
    for connection, source, target in crossings:
        assert (source.vertex, ways[connection]) == (here.vertex, (source, target))
        if (vertex := network.vertices[here.vertex]).kind == "l2t":
            (t,) = vertex.type.leaving(states[here.vertex], vertex.locations[here.end])
            assert t.exit == vertex.locations[source.end]
            states[here.vertex] = t.after
        ways[connection], here = (target, source), target
    assert here.vertex == network.goal


def test_protection_keeps_the_answer_at_nodes_of_any_degree():
    for seed in range(160):
        network = random_network(seed, 2 + seed % 4, (T, T, H, P, AP, C, X), degree=3 + seed % 5)
        l2ts = [ALL_L2TS, ["AP"], ALL_L2TS, ["P", "C"]][seed // 2 % 4]
        made = prepared(network, l2ts)
        assert {vertex.type.name for vertex in made.vertices if vertex.type} <= set(l2ts)
        assert_answer(made, seed % 2 == 0)
        assert_answer(replace(made, entries=None), seed % 2 == 0)


@pytest.mark.parametrize("ends", range(2, 8))
def test_a_junction_always_leads_from_each_way_in_to_each_way_out(ends):
    rng = random.Random(ends)
    for inward in product((False, True), repeat=ends):
        plane = Plane()
        darts = [plane.edge()[points_in] for points_in in inward]
        plane.junction(darts, "")
        vertex_of = {dart: vertex for vertex, around in enumerate(plane.around) for dart in around}
        for _ in range(30 if 0 < sum(inward) < ends else 0):
            entry = rng.choice([dart for dart in darts if not plane.leaves[dart]])
            paths, stack = {vertex_of[entry]: [entry]}, [vertex_of[entry]]
            while stack:
                for dart in plane.around[vertex := stack.pop()]:
                    if plane.leaves[dart] and (onward := vertex_of.get(dart ^ 1, vertex)) not in paths:
                        paths[onward] = [*paths[vertex], dart]
                        stack.append(onward)
            exits = [dart for dart in darts if plane.leaves[dart]]
            assert all(vertex_of[dart] in paths for dart in exits)
            for dart in *paths[vertex_of[exit := rng.choice(exits)]], exit:
                plane.turn(dart)


@pytest.mark.parametrize(
    ("text", "start", "goal", "solvable"),
    [
        ("T 0 s g", "s", "s", True),
        ("T 0 x y", "s", "s", True),
        ("T 0 x y", "s", "g", False),
        ("T 0 s x, P 3 g g y y", "s", "g", False),
        ("T 0 s g, P 3 x x y y", "s", "g", True),
        ("T 0 s s, T 1 s g", "s", "g", False),
        ("T 0 s m, T 1 m g", "s", "g", False),
        ("T 1 s g, T 1 s g, T 1 s g, T 1 s g", "s", "g", False),
        ("T 1 s g, T 1 s g, T 0 s g, T 1 s g", "s", "g", True),
        ("AP 1 s s s g", "s", "g", True),
        ("H 0 s x y, H 0 y g z", "s", "g", True),
    ],
)
def test_odd_networks(text, start, goal, solvable):
    network = Network(netlist(text), start, goal)
    assert (goal in reachable(network)) == (solve(network) is not None) == solvable
    assert_answer(made := prepared(network, ["AP"]), solvable)
    assert ("goal" in reachable(made.as_network())) == solvable


def test_a_built_in_gadget_is_known_under_other_names_and_in_a_mirror():
    door = reversible("door", "z y x w", [("open", "w", "left", "x"), ("open", "y", "right", "z")])
    gadget = Placed(door, "left", {"w": "s", "x": "s", "y": "s", "z": "g"})
    made = prepared(Network((gadget,), "s", "g"))
    assert [vertex.type for vertex in made.vertices if vertex.type] == [AP]
    assert_answer(made, True)


def graph(text, flip=0):
    return ConstraintGraph(tuple(Edge(word[0], word[1], int(word[2])) for word in text.split()), flip)


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        (
            Network(netlist(", ".join(f"T 0 {u} {v}" for u, v in combinations("sgxyz", 2))), "s", "g"),
            "must cross",
        ),
        (Network(netlist("C 3 s s g g"), "s", "g"), r"cyclic order of its locations \(see gadget 0\)"),
        (graph("ax2 xb2 by2 yc2 cz2 za2 ay2 bz2 cx2"), "not planar"),
        (graph("uv2 vu2 uv2 vu2"), "vertex 'u' has edges of weights 2, 2, 2, 2"),
        (graph("uv1 uv1 vw1 uu2 ww2", 2), "vertex 'v' has edges of weights 1, 1, 1"),
    ],
)
def test_what_cannot_be_built_is_refused_with_the_cause(question, cause):
    with pytest.raises(InputError, match=cause):
        prepared(question)


def test_planar_constraint_graphs_agree_with_brute_force():
    for seed in range(24):
        question, solvable = random_ncl(seed, 4 + seed // 2 % 2 * 2), seed % 2 == 0
        assert (flips(question) is not None) == solvable
        assert (solve(Reduction(question).network) is not None) == solvable
        assert_answer(prepared(question, ["AP"] if seed % 8 < 4 else ALL_L2TS), solvable)


def test_vertices_of_lower_degree_and_with_an_idle_red_edge():
    kinds = (2,), (2, 2), (1, 1), (1, 2), (1, 2, 2), (1, 1, 2), (2, 2, 2)
    for seed in range(60):
        question, solvable = random_ncl(seed, 3 + seed % 3, kinds), seed % 2 == 0
        assert (solve(Reduction(question).network) is not None) == solvable
        assert_answer(prepared(question), solvable)


@pytest.mark.parametrize("text", ["uu2 uv2 vv2", "uu1 vu2 vv2", "uv1 uv1 vu2", "uv2 vu2 uv2 xy2 yx2 xy2"])
def test_loops_parallel_edges_and_other_components(text):
    for flip in range(len(text.split())):
        question = graph(text, flip)
        assert (flips(question) is not None) == can_flip(question)
        assert_answer(made := prepared(question), can_flip(question))
        assert (solve(made.as_network()) is not None) == can_flip(question)


@pytest.mark.parametrize("l2t", ALL_L2TS)
def test_k4_of_ors_has_a_route_with_each_locking_toggle(l2t):
    assert_answer(prepared(K4_OF_ORS, [l2t]), True)


def test_the_theorem_holds_for_any_gadget_with_interacting_tunnels():
    for seed in range(8):
        gadget = random_gadget(seed)
        made = protected_with(random_network(seed, 3, (T, P)) if seed > 1 else random_ncl(seed, 4), gadget)
        assert {part.type for part in made.gadgets} <= {gadget, T, H}
        assert embedding(made.gadgets)
        for ends in ends_by_node(made.gadgets).values():
            assert len(ends) == 1 or (len(ends) == 2 and T in (made.gadgets[end.gadget].type for end in ends))
        assert (solve(made) is not None) == (seed % 2 == 0)
