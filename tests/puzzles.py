"""Seeded networks, constraint graphs and gadgets, with plain solvers that share no code with the product."""

import random

import networkx as nx

from pivotplan.hardness.abstract.gadgets import AP, C, H, P, T, reversible
from pivotplan.hardness.abstract.ncl import ConstraintGraph, Edge
from pivotplan.hardness.abstract.network import Network, Placed
from pivotplan.hardness.abstract.planar import embedding

K4_OF_ORS = ConstraintGraph(tuple(Edge(*pair, 2) for pair in ("ab", "bc", "ca", "da", "bd", "dc")), 0)
"""Edge 0 alone points to b, so another must turn first."""


def reachable(network):
    """Every node that the agent can reach, by a search of all gadgets' states."""
    first = network.start, tuple(gadget.state for gadget in network.gadgets)
    seen, stack = {first}, [first]
    while stack:
        node, states = stack.pop()
        for i, gadget in enumerate(network.gadgets):
            for state, entry, after, exit in gadget.type.transitions:
                if state == states[i] and gadget.at[entry] == node:
                    onward = gadget.at[exit], (*states[:i], after, *states[i + 1 :])
                    if onward not in seen:
                        seen.add(onward)
                        stack.append(onward)
    return {node for node, _ in seen}


def can_flip(graph):
    """Whether the edge can turn, by a search of all orientations."""
    first = tuple(graph.edges)
    seen, stack = {first}, [first]
    while stack:
        edges = stack.pop()
        for i, (tail, head, weight) in enumerate(edges):
            after = (*edges[:i], (head, tail, weight), *edges[i + 1 :])
            if sum(w for _, to, w in after if to == head) >= 2:
                if i == graph.flip:
                    return True
                if after not in seen:
                    seen.add(after)
                    stack.append(after)
    return False


def random_network(seed, gadgets=3, kinds=(T, T, P, AP, C), degree=3):
    """A planar network with an L2T or more, solvable if the seed is even. Loops and dead ends occur.

    Nodes have up to `degree` ends. The goal hangs together with the start, and the agent can move.
    """
    rng = random.Random(seed)
    while True:
        types = [rng.choice([kind for kind in kinds if kind not in (T, H)] or kinds)]
        types += rng.choices(kinds, k=gadgets - 1)
        ends = [(i, x) for i, kind in enumerate(types) for x in kind.locations]
        rng.shuffle(ends)
        at, nodes = [{} for _ in types], []
        while ends:
            nodes.append(f"n{len(nodes)}")
            for i, x in (ends.pop() for _ in range(min(len(ends), rng.choice([1, 2, 2, 3, degree, degree])))):
                at[i][x] = nodes[-1]
        parts = tuple(Placed(kind, rng.choice(kind.states), at[i]) for i, kind in enumerate(types))
        wires = nx.Graph((i, node) for i, places in enumerate(at) for node in places.values())
        if not nx.is_connected(wires):
            continue
        start = rng.choice(nodes)
        reached = reachable(Network(parts, start, start))
        goals = [node for node in nodes if node != start and (node in reached) == (seed % 2 == 0)]
        if goals and len(reached) > 1 and embedding(parts):
            return Network(parts, start, rng.choice(goals))


def random_ncl(seed, vertices=4, kinds=((1, 1, 2), (2, 2, 2))):
    """A planar graph of ANDs and ORs, whose edge can turn, but not at once, if the seed is even.

    Loops and parallel edges occur.
    `kinds` are the weights at a vertex; with those of degree three, `vertices` is even.
    """
    rng = random.Random(seed)
    while True:
        ends = {1: [], 2: []}
        for vertex in range(vertices):
            for weight in rng.choice(kinds):
                ends[weight].append(f"v{vertex}")
        if len(ends[1]) % 2 or len(ends[2]) % 2:
            continue
        edges = []
        for weight, names in ends.items():
            rng.shuffle(names)
            edges += [Edge(*pair, weight) for pair in zip(names[::2], names[1::2], strict=True)]
        if min(_inflow(edges, f"v{vertex}") for vertex in range(vertices)) < 2:
            continue
        graph = ConstraintGraph(tuple(edges), rng.randrange(len(edges)))
        tail, head, weight = edges[graph.flip]
        simple = nx.Graph(edge[:2] for edge in edges)
        held = tail != head and _inflow(edges, head) - weight < 2
        if held and nx.is_connected(simple) and nx.is_planar(simple) and can_flip(graph) == (seed % 2 == 0):
            return graph


def _inflow(edges, vertex):
    return sum(edge.weight for edge in edges if edge.head == vertex)


def random_gadget(seed):
    """A reversible deterministic gadget on two to four tunnels, which interact."""
    rng = random.Random(seed)
    while True:
        tunnels, states = "abcd"[: rng.randint(2, 4)], range(rng.randint(2, 6))
        forward = []
        for x in tunnels:
            count = rng.randint(1, len(states))
            pairs = zip(rng.sample(states, count), rng.sample(states, count), strict=True)
            forward += [(state, x, after, x + "'") for state, after in pairs]
        locations = [x + mark for x in tunnels for mark in ("", "'")]
        rng.shuffle(locations)
        if (gadget := reversible("G", " ".join(locations), forward)).has_interacting_tunnels:
            return gadget
