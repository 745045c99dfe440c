"""Places for the vertices of a small graph, for a diagram. A planar graph gets no crossings.

A drawing on a grid is relaxed towards distances that match those in the graph. In each round a vertex
moves at most a third of the way to any edge, and an edge likewise to any vertex, so none passes another.
"""

from collections.abc import Hashable, Mapping, Sequence

import networkx as nx
import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
_ROOM = 0.9  # vertices and edges that are nearer than this push each other away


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
            points = _relaxed(part, _on_grid(rotation, edge), keep=True)
        else:
            points = _relaxed(part, np.random.default_rng(0).random((len(part), 2)) @ [9, 9j], keep=False)
        points = points - points.mean()
        points *= np.exp(-0.5j * np.angle((points**2).sum()))  # the long way across
        points += left - points.real.min()
        left = points.real.max() + 2.5
        places |= {names[vertex]: complex(points[i]) for vertex, i in local.items()}
    return places


def _on_grid(rotation: dict[int, list[int]], outer: list[int] | None) -> Points:
    count = len(rotation)
    if outer:  # networkx puts the longest face outside, so hang a long path in the one that is wanted
        vertex, neighbour = outer
        rotation[vertex].insert(rotation[vertex].index(neighbour), count)
        path = [vertex, *range(count, 2 * count + 1)]
        rotation |= {path[i]: path[i - 1 : i + 2 : 2] for i in range(1, len(path))}
    plane: nx.PlanarEmbedding[int] = nx.PlanarEmbedding()
    plane.set_data(rotation)
    grid = nx.combinatorial_embedding_to_pos(plane)
    return np.array([complex(*grid[vertex]) for vertex in range(count)])


def _relaxed(graph: "nx.Graph[int]", points: Points, *, keep: bool) -> Points:
    count = len(points)
    wanted = nx.floyd_warshall_numpy(graph, range(count)) + np.eye(count)
    weight = wanted**-2 - np.eye(count)
    tails, heads = np.array(graph.edges).T
    own = (np.arange(count)[:, None] == tails) | (np.arange(count)[:, None] == heads)
    rounds = int(np.clip(4e7 // count**2, 60, 600))
    for done in range(rounds):
        apart = points[:, None] - points
        distance = np.abs(apart) + 1e-9
        # Growing or shrinking the whole makes no crossing, so it need not be slow.
        scale = (weight * wanted).sum() / (weight * distance).sum() * 1.1
        points, apart, distance = points * scale, apart * scale, distance * scale
        move = (weight * (1.1 * wanted / distance - 1) * apart).sum(1) / weight.sum(1)
        if keep:
            along, offset = points[heads] - points[tails], points[:, None] - points[tails]
            share = np.clip((offset / along).real, 0, 1)
            away = offset - share * along
            gap = np.where(own, np.inf, np.abs(away) + 1e-12)
            push = away / gap * np.clip(_ROOM - gap, 0, None) * 0.5
            move += push.sum(1)
            np.add.at(move, tails, -(push * (1 - share)).sum(0))
            np.add.at(move, heads, -(push * share).sum(0))
            move *= min(1.0, 4 * (1 - done / rounds))
            move *= _safe_shares(move, away, gap, tails, heads)
        points = points + move
    return points


def _safe_shares(
    move: Points, away: Points, gap: NDArray[np.float64], *ends: NDArray[np.int64]
) -> NDArray[np.float64]:
    """How much of its move each vertex can make, and close at most a third of any gap to an edge."""
    closing = away / gap / gap  # the share of a gap that a unit move towards it closes
    speed = (-(move[:, None] * closing.conj()).real).max(1)
    for end in ends:
        np.maximum.at(speed, end, (move[end] * closing.conj()).real.max(0))
    shares: NDArray[np.float64] = 1 / np.maximum(3 * speed, 1)
    return shares
