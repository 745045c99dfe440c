"""Places for the vertices of a small graph, for a diagram. A planar graph gets no crossings.

A drawing on a grid is relaxed towards distances that match those in the graph. In each round a vertex
moves at most a third of the way to any edge, and an edge likewise to any vertex, so none passes another.
"""

from collections.abc import Hashable, Mapping, Sequence

import networkx as nx
import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Rotation = dict[int, list[int]]
"""The neighbours of each vertex, clockwise."""


def positions(
    around: Mapping[Hashable, Sequence[Hashable]],
    sizes: Mapping[Hashable, float],
    *,
    planar: bool,
    outer: tuple[Hashable, Hashable] | None = None,
) -> dict[Hashable, complex]:
    """A point for each vertex. An edge wants to be as long as the sum of its ends' `sizes`.

    If `planar`, each vertex's neighbours are in their order `around` it, which is kept; and the outside
    lies just before the edge `outer`, in the order of its first vertex.
    """
    names = list(around)
    number = {name: i for i, name in enumerate(names)}
    near = {number[name]: [number[other] for other in around[name]] for name in names}
    graph: nx.Graph[int] = nx.Graph()
    graph.add_nodes_from(near)
    graph.add_weighted_edges_from((u, v, sizes[names[u]] + sizes[names[v]]) for u in near for v in near[u])
    places: dict[Hashable, complex] = {}
    left = 0.0
    for component in nx.connected_components(graph):
        local = {vertex: i for i, vertex in enumerate(sorted(component))}
        part = nx.relabel_nodes(graph.subgraph(component), local)
        if len(part) == 1:
            points = np.zeros(1, complex)
        elif planar:
            rotation = {i: [local[other] for other in near[vertex]] for vertex, i in local.items()}
            edge = [local[number[name]] for name in outer] if outer and number[outer[0]] in local else None
            points = _plane(part, rotation, edge)
        else:
            points = _relaxed(part, np.random.default_rng(0).random(2 * len(part)).view(complex), None)
        points = points - points.mean()
        points *= np.exp(-0.5j * np.angle((points**2).sum()))  # the long way across
        points += left - points.real.min()
        left = points.real.max() + 2.5
        places |= {names[vertex]: complex(points[i]) for vertex, i in local.items()}
    return places


def separated(places: Mapping[Hashable, complex], least: float) -> dict[Hashable, complex]:
    """The points, pushed apart until they are about `least` from each other. Edges may come to cross."""
    points = np.array(list(places.values())) + 1e-3 * np.exp(1j * np.arange(len(places)))
    for _ in range(100):
        apart = points[:, None] - points
        points += (apart * (least / (np.abs(apart) + 1e-9) - 1).clip(0)).sum(1) / 4
    return dict(zip(places, map(complex, points), strict=True))


def _plane(graph: "nx.Graph[int]", rotation: Rotation, outer: list[int] | None) -> Points:
    """Relaxes the graph without its vertices of degree two first, as those would only slow it down."""
    skeleton, order = graph.copy(), {vertex: list(near) for vertex, near in rotation.items()}
    removed = []
    for vertex in graph:
        if len(order[vertex]) == 2 and not skeleton.has_edge(*order[vertex]) and vertex not in (outer or ()):
            u, v = order.pop(vertex)
            first, second = (skeleton[vertex][end]["weight"] for end in (u, v))
            skeleton.remove_node(vertex)
            skeleton.add_edge(u, v, weight=first + second)
            order[u][order[u].index(vertex)], order[v][order[v].index(vertex)] = v, u
            removed.append((vertex, u, v, first / (first + second)))
    new = {vertex: i for i, vertex in enumerate(order)}
    coarse = {new[vertex]: [new[other] for other in near] for vertex, near in order.items()}
    grid = _on_grid(dict(coarse), outer and [new[vertex] for vertex in outer])
    points = np.zeros(len(graph), complex)
    points[list(order)] = _relaxed(nx.relabel_nodes(skeleton, new), grid, coarse)
    for vertex, u, v, share in reversed(removed):
        points[vertex] = points[u] + share * (points[v] - points[u])
    return _relaxed(graph, points, rotation)


def _on_grid(rotation: Rotation, outer: list[int] | None) -> Points:
    count = len(rotation)
    if outer:  # networkx puts the longest face outside, so hang a long path in the one that is wanted
        vertex, neighbour = outer
        place = rotation[vertex].index(neighbour)
        rotation[vertex] = [*rotation[vertex][:place], count, *rotation[vertex][place:]]
        path = [vertex, *range(count, 2 * count + 1)]
        rotation |= {path[i]: path[i - 1 : i + 2 : 2] for i in range(1, len(path))}
    plane: nx.PlanarEmbedding[int] = nx.PlanarEmbedding()
    plane.set_data(rotation)
    grid = nx.combinatorial_embedding_to_pos(plane)
    return np.array([complex(*grid[vertex]) for vertex in range(count)])


def _relaxed(graph: "nx.Graph[int]", points: Points, rotation: Rotation | None) -> Points:
    """With a `rotation` it makes no crossing, and evens out the angles at each vertex."""
    count = len(points)
    wanted = nx.floyd_warshall_numpy(graph, range(count)) + np.eye(count)
    weight = wanted**-2 - np.eye(count)
    tails, heads = np.array(graph.edges).T
    own = (np.arange(count)[:, None] == tails) | (np.arange(count)[:, None] == heads)
    adjacent = nx.to_numpy_array(graph, range(count)) > 0  # other vertices only push
    taut = 1.3 + min(count, 200) / 1000  # slack wires would buckle
    rounds = int(np.clip(1.5e7 // count**2, 12, 400))
    room = 1.1 * wanted[tails, heads].mean()  # a vertex and an edge that are nearer push each other away
    fans = (rotation or {}).items()
    hubs, tips = np.array([(hub, tip) for hub, near in fans for tip in near], int).reshape(-1, 2).T
    even = np.array([np.exp(-2j * np.pi * i / len(near)) for _, near in fans for i in range(len(near))])
    for done in range(rounds):
        apart = points[:, None] - points
        distance = np.abs(apart) + 1e-9
        # Growing or shrinking the whole makes no crossing, so it need not be slow.
        scale = taut * wanted[tails, heads].sum() / distance[tails, heads].sum()
        points, apart, distance = (points - points.mean()) * scale, apart * scale, distance * scale
        strain = wanted / distance - 1
        move = (weight * np.where(adjacent, strain, strain.clip(0)) * apart).sum(1) / weight.sum(1)
        if rotation:
            spokes, turn = points[tips] - points[hubs], np.zeros(count, complex)
            np.add.at(turn, hubs, spokes / np.abs(spokes) / even)
            lean = (np.exp(1j * np.angle(turn))[hubs] * even * np.abs(spokes) - spokes) * 0.12
            np.add.at(move, tips, lean)
            np.add.at(move, hubs, -lean)
            along, offset = points[heads] - points[tails], points[:, None] - points[tails]
            share = np.clip((offset / along).real, 0, 1)
            away = offset - share * along
            gap = np.where(own, np.inf, np.abs(away) + 1e-12)
            push = away / gap * np.clip(room / gap - 1, 0, 20) * 0.25 * room
            move += push.sum(1)
            np.add.at(move, tails, -(push * (1 - share)).sum(0))
            np.add.at(move, heads, -(push * share).sum(0))
            move *= min(1.0, 2 * (1 - done / rounds))
            move *= _safe_shares(move, away, gap, tails, heads)
        points = points + move
    return points


def _safe_shares(
    move: Points, away: Points, gap: NDArray[np.float64], *ends: NDArray[np.int64]
) -> NDArray[np.float64]:
    """How much of its move each vertex can make, and close at most a third of any gap to an edge."""
    # The share of a gap that a unit move towards it closes. Its last bit stays open.
    closing = away / gap / np.maximum(gap - 1e-3, 1e-9)
    speed = (-(move[:, None] * closing.conj()).real).max(1)
    for end in ends:
        np.maximum.at(speed, end, (move[end] * closing.conj()).real.max(0))
    shares: NDArray[np.float64] = 1 / np.maximum(3 * speed, 1)
    return shares
