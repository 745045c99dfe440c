"""Inputs for `reduce`, which its tests and its benchmark share."""

from puzzles import random_network

from pivotplan.hardness.abstract.gadgets import AP, BUILT_IN, C, P, T
from pivotplan.hardness.abstract.ncl import ConstraintGraph, Edge


def small_network(seed, tiles, kinds=None, most=4):
    """A network of 2 to `most` gadgets whose robot can be searched whole. It is solvable if the seed is even.

    Two modules on a wire multiply the configurations, so they get only the L2Ts that have tiles.
    """
    if not kinds:
        own = [BUILT_IN[tile.type] for tile in tiles if tile.type]
        kinds = [T, T, *own] if tiles[0].family.agent > 1 else [T, T, T, AP, P, C]
    return random_network(seed, 2 + seed // 2 % (most - 1), tuple(kinds))


def has_cycle(network):
    """Whether a protected network, which is connected, has a loop of wire."""
    return len(network.connections) >= len(network.vertices)


def prism_of_ors(sides):
    """Two directed rings of OR vertices, and spokes. Edge 0 can turn once a spoke has."""
    rings = [Edge(f"{ring}{i}", f"{ring}{(i + 1) % sides}", 2) for ring in "ab" for i in range(sides)]
    return ConstraintGraph((*rings, *(Edge(f"a{i}", f"b{i}", 2) for i in range(sides))), 0)
