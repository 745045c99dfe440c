"""A region in space as lines: the edges of its solids that the region itself does not hide."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from math import dist, floor

from pivotplan.pictures.view import View
from pivotplan.world.lattice import Cell, Point
from pivotplan.world.solids import ORIGIN

Segment = tuple[Point, Point]
Side = tuple[float, float, float]
"""(a, b, c) stands for the half-plane ax + by < c."""

_SLACK = 1e-6  # a solid does not hide an edge that lies on its own rim
_SHORTEST = 0.02  # a shorter line would be a speck


def wires(view: View, region: Collection[Cell]) -> dict[Cell, list[Segment]]:
    """For each cell, the parts of its edges that are seen."""
    edges = _edges(view)
    sides = [_side(*ends) for ends, neighbours in edges.items() if len(neighbours) == 1]
    reach = 2 * view.solid.radius
    # The places in the picture of the cells done so far, which are the nearer ones, by squares of that size.
    nearer: dict[tuple[int, int], list[Point]] = defaultdict(list)
    found = {}
    for cell in sorted(region, key=view.depth, reverse=True):
        if not (exposed := {facet.neighbour for facet in view.exposed(cell, region)}):
            continue
        x, y = view.seen(cell)
        column, row = floor(x / reach), floor(y / reach)
        squares = product(range(column - 1, column + 2), range(row - 1, row + 2))
        covers = [
            (u - x, v - y) for square in squares for u, v in nearer[square] if dist((u, v), (x, y)) < reach
        ]
        parts = [ends for ends, neighbours in edges.items() if exposed.intersection(neighbours)]
        for cover in covers:
            parts = [rest for part in parts for rest in _outside(part, cover, sides)]
            if not parts:
                break
        if parts:  # a cell whose edges are all hidden is taken to hide nothing more
            found[cell] = [((x + a, y + b), (x + c, y + d)) for (a, b), (c, d) in parts]
            nearer[column, row].append((x, y))
    return found


def _edges(view: View) -> dict[Segment, list[Cell | None]]:
    """The edges of the facets, each with the neighbours of those beside it. The rim runs counterclockwise."""
    edges: dict[Segment, list[Cell | None]] = {}
    for facet in view.at_rest:
        points = view.outline(facet, ORIGIN)
        for a, b in zip(points, points[1:] + points[:1], strict=True):
            edges.setdefault((b, a) if (b, a) in edges else (a, b), []).append(facet.neighbour)
    return edges


def _side(first: Point, last: Point) -> Side:
    a, b = last[1] - first[1], first[0] - last[0]
    return a, b, a * first[0] + b * first[1] - _SLACK


def _outside(segment: Segment, centre: Point, sides: Sequence[Side]) -> Iterator[Segment]:
    """What is left of the segment outside the convex polygon that has these sides about that centre."""
    (x, y), (u, v) = segment
    enters, leaves = 0.0, 1.0
    for a, b, c in sides:
        first = a * (x - centre[0]) + b * (y - centre[1]) - c
        last = a * (u - centre[0]) + b * (v - centre[1]) - c
        if first >= 0 and last >= 0:
            yield segment
            return
        if first > 0:
            enters = max(enters, first / (first - last))
        elif last > 0:
            leaves = min(leaves, first / (first - last))
    for begin, end in [(0, enters), (leaves, 1)] if enters < leaves else [(0, 1)]:
        if (end - begin) * dist(*segment) > _SHORTEST:
            yield (x + begin * (u - x), y + begin * (v - y)), (x + end * (u - x), y + end * (v - y))
