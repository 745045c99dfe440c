"""Small robots in the paper's frame, one for each procedure. The tests and the docs' pictures share them."""

import networkx as nx

from pivotplan import Shape
from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.frame import Frame
from pivotplan.planners.guaranteed.universal.leaf import Leaf
from pivotplan.world.lattice import HEX

M, P = (0, 0), (0, 1)
_BETAS_AND_DELTAS = [(1, 1), (-1, 2), (2, -1), (-2, 1)]
_LEFT_ARM = [(2, 0), (-2, 3), (-3, 3), (-3, 2)]

PHASE_1 = {  # the modules besides m and p
    "a": [(1, 1), (2, 0), (2, -1)],
    "b, one pivot": [(1, 1)],
    "b, restricted": [(0, 2)],
    "b, monkey": [(0, 2), (1, 2), (2, 1), (-1, 3), (-2, 3)],
    "c": [(1, 1), (-1, 2)],
    "d": [*_BETAS_AND_DELTAS, (2, 0), (-2, 2), (0, 2)],
    "e": [*_BETAS_AND_DELTAS, (-2, 2), (2, 1), (3, 0), (3, -1), (2, -2)],
    "f": [*_BETAS_AND_DELTAS, *_LEFT_ARM],
    "g": [*_BETAS_AND_DELTAS, *_LEFT_ARM, (-3, 1), (-1, -1), (0, -2), (1, -2), (2, -2)],
    "h": [*_BETAS_AND_DELTAS, *_LEFT_ARM, (-3, 1)],
}


def rows(*spans):
    """Cells by row, from ρ0 up; each span gives the least and greatest ascent, or None for an empty row."""
    return {(row - r, r) for row, span in enumerate(spans) if span for r in range(span[0], span[1] + 1)}


def leaf_with_tail(cells, parent, end=None):
    """ℓ in the paper's frame. The rest is a path from `parent` to `end`, or two modules above it."""
    moat = {near for cell in cells - {parent} for near in HEX.neighbours(cell)} | cells
    free = {*HEX.ball((1, 1), 12)} - moat | {parent}
    graph = nx.Graph((a, b) for a in sorted(free) for b in HEX.neighbours(a) if b in free)
    tail = nx.shortest_path(graph, parent, end or (parent[0], parent[1] + 2))
    leaf = Leaf(Builder(Shape.hex(cells | set(tail)), checking=True), cells, [parent])
    leaf.frame = Frame(0)
    return leaf


def _slab(*more, less=()):
    return (rows(None, (-2, 3), (-1, 4), (0, 4), (1, 4), (4, 4)) | set(more)) - set(less)


PHASE_2 = {  # ℓ, its parent, and the module m* if there is one
    "Deflate": (rows((-2, 0), (-2, 1), (-1, 2), (0, 2)) - {(1, 0), (2, -1)}, (1, 2), None),
    "Bubble-Up": (rows((-2, 0), (-2, 2), (-1, 2), (0, 3)) - {(1, 0)}, (0, 3), None),
    "Bridge": (rows((-1, -1), (-1, 1), (-1, 1), (0, 2), (1, 2), (2, 3)), (2, 3), (-3, 6)),
    "Local-Bridge: Inflate": (_slab(M), (1, 4), (-2, 1)),
    "Local-Bridge: squeeze": (rows((-1, -1), (-2, 0), (-1, 0), (0, 1), (1, 2)), (2, 2), (-1, 2)),
    "Incorporate: case 1": ({M, *rows(None, (-1, 1), (-1, 2), (0, 2))} - {(1, 1), (2, 0)}, (1, 2), (-2, 1)),
    "Incorporate: case 2": (_slab((2, -2), (4, -3), (4, -2), less=[(1, 0)]), (1, 4), (-2, 1)),
    "Incorporate: case 3": (rows((-1, -1), (-2, 0), (-2, 0), (-1, 0), (0, 0)) - {(3, -1)}, (4, 0), None),
}

BUBBLE_UP_WITNESS = {
    *[M, (0, 1), (-1, 2), (-2, 3), (-2, 4), (-2, 5), (-1, 5), (0, 5), (1, 4), (2, 3), (3, 2), (3, 1)],
    *[(3, 0), (3, -1), (2, -1), (1, -1), (2, 0), (0, 2)],
}
"""Meets all of Bubble-Up's conditions at m, yet the paper's outcome leaves (−1, 2) a cut vertex."""
