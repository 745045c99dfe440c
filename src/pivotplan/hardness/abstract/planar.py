"""Embedding a network in the plane, with the locations of each gadget in their cyclic order."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from pivotplan.hardness.abstract.network import End, Node, Placed

if TYPE_CHECKING:
    import networkx as nx

_EXPLAINED = 400  # edges: finding the obstacle takes a test of planarity for each


class Embedding(NamedTuple):
    """The counterclockwise order of each gadget's locations, and of each node's ends."""

    locations: list[tuple[str, ...]]
    ends: dict[Node, list[End]]


def incidences(gadgets: Sequence[Placed], *, rims: bool) -> "nx.Graph[Hashable]":
    """A graph in which each End joins its gadget's index to its node.

    With `rims`, a gadget's ends form a cycle too. A wheel has one embedding and its mirror image, so
    this holds them in their order. Three ends or fewer have no other order anyway.
    """
    import networkx as nx

    graph: nx.Graph[Hashable] = nx.Graph()
    for index, gadget in enumerate(gadgets):
        ends = [End(index, location) for location in gadget.type.locations]
        for end in ends:
            graph.add_edges_from([(index, end), (end, gadget.at[end.location])])
        if rims and len(ends) > 3:
            nx.add_cycle(graph, ends)
    return graph


def embedding(gadgets: Sequence[Placed]) -> Embedding | None:
    """A drawing without crossings, or None if there is none."""
    import networkx as nx

    planar, plane = nx.check_planarity(incidences(gadgets, rims=True))
    if not planar:
        return None
    assert isinstance(plane, nx.PlanarEmbedding)
    around = {vertex: list(plane.neighbors_cw_order(vertex))[::-1] for vertex in plane}
    return Embedding(
        [tuple(end.location for end in around[index]) for index in range(len(gadgets))],
        {node: ends for node, ends in around.items() if isinstance(node, str)},
    )


def obstacle(gadgets: Sequence[Placed]) -> str:
    """Why gadgets that have no embedding have none, in words."""
    import networkx as nx

    graph = incidences(gadgets, rims=False)
    cause = "its wires must cross"
    if nx.is_planar(graph):
        graph = incidences(gadgets, rims=True)
        cause += " if each gadget keeps the cyclic order of its locations"
    if graph.number_of_edges() <= _EXPLAINED:
        kuratowski = nx.check_planarity(graph, counterexample=True)[1]
        culprits = sorted({vertex.gadget for vertex in kuratowski if isinstance(vertex, End)})
        cause += f" (see gadget{'s' * (len(culprits) > 1)} {', '.join(map(str, culprits))})"
    return cause
