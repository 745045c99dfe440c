"""Nondeterministic constraint logic (NCL): turn edges while each vertex keeps an inflow of 2."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from pivotplan.errors import GaveUp, InputError
from pivotplan.hardness.abstract.walker import LIMIT, MEMORY, REPORT_EVERY
from pivotplan.system.reporting import Report

RED, BLUE = 1, 2
INFLOW = 2


class Edge(NamedTuple):
    tail: str
    head: str
    weight: int


def _as_edge(index: int, row: Any) -> Edge:
    if not (isinstance(row, Sequence) and len(row) == 3 and row[2] in (RED, BLUE)):
        raise InputError(f"edge {index} is {row!r:.60}; it must be (tail, head, weight {RED} or {BLUE})")
    return Edge(str(row[0]), str(row[1]), int(row[2]))


@dataclass(frozen=True, init=False)
class ConstraintGraph:
    """The question whether the edge with index `flip` can ever turn. An edge is tail, head and weight.

    >>> from pivotplan.gadgets import solve
    >>> solve(ConstraintGraph([("u", "v", 2), ("v", "u", 2), ("v", "u", 2)], flip=0))
    [1, 0]
    """

    edges: tuple[Edge, ...]
    flip: int

    def __init__(self, edges: Iterable[Sequence[str | int]], flip: int) -> None:
        listed = tuple(_as_edge(index, row) for index, row in enumerate(edges))
        if flip not in range(len(listed)):
            raise InputError(f"flip is {flip!r:.60}; it must be the index of one of the {len(listed)} edges")
        vars(self).update(edges=listed, flip=int(flip))
        inflow = {vertex: 0 for edge in self.edges for vertex in edge[:2]}
        for edge in self.edges:
            inflow[edge.head] += edge.weight
        for vertex, weight in inflow.items():
            if weight < INFLOW:
                raise InputError(f"vertex {vertex!r} starts with an inflow of {weight}; each needs {INFLOW}")

    def incident(self) -> dict[str, list[int]]:
        """The edges at each vertex. A loop comes twice.

        >>> ConstraintGraph([("u", "v", 2), ("v", "u", 2)], flip=1).incident()
        {'u': [0, 1], 'v': [0, 1]}
        """
        edges: dict[str, list[int]] = {}
        for index, edge in enumerate(self.edges):
            for vertex in edge[:2]:
                edges.setdefault(vertex, []).append(index)
        return edges

    def relevant(self) -> list[int]:
        """The edges that hang together with `flip`, nearest first.

        >>> ConstraintGraph([("u", "v", 2), ("v", "u", 2)], flip=1).relevant()
        [1, 0]
        """
        incident, found, seen = self.incident(), [self.flip], {self.flip}
        for index in found:
            for vertex in self.edges[index][:2]:
                new = [other for other in dict.fromkeys(incident.pop(vertex, ())) if other not in seen]
                seen.update(new)
                found += new
        return found

    def kind(self, edges: list[int]) -> str | None:
        """What a vertex with these edges is: "AND", "OR" or neither.

        >>> graph = ConstraintGraph([("u", "v", 2), ("v", "u", 1), ("v", "u", 1)], flip=0)
        >>> graph.kind(graph.incident()["u"])
        'AND'
        """
        weights = sorted(self.edges[index].weight for index in edges)
        return "AND" if weights == [RED, RED, BLUE] else "OR" if weights == [BLUE] * 3 else None


def flips(graph: ConstraintGraph, limit: int = LIMIT, progress: Report | None = None) -> list[int] | None:
    """The fewest edges to turn, in order and ending with `flip`; or None if that edge can never turn.

    >>> flips(ConstraintGraph((Edge("u", "v", 2), Edge("v", "u", 2), Edge("v", "u", 2)), flip=0))
    [1, 0]
    """
    edges, incident = graph.edges, graph.incident()
    limit = min(limit, MEMORY // (150 + len(edges) // 7))

    def head(turned: int, index: int) -> str:
        return edges[index].tail if turned >> index & 1 else edges[index].head

    def can_turn(turned: int, index: int) -> bool:
        vertex, after = head(turned, index), turned ^ 1 << index
        return sum(edges[i].weight for i in set(incident[vertex]) if head(after, i) == vertex) >= INFLOW

    if can_turn(0, graph.flip):
        return [graph.flip]
    others = [index for index in graph.relevant()[1:] if edges[index].tail != edges[index].head]
    last = {0: graph.flip}
    queue = deque(last)
    while queue:
        turned = queue.popleft()
        for index in others:
            if (after := turned ^ 1 << index) in last or not can_turn(turned, index):
                continue
            last[after] = index
            if can_turn(after, graph.flip):
                backwards = [graph.flip]
                while after:
                    backwards.append(last[after])
                    after ^= 1 << last[after]
                return backwards[::-1]
            if len(last) > limit:
                raise GaveUp(f"the search passed its limit of {limit:,} orientations of the graph")
            if progress and not len(last) % REPORT_EVERY:
                progress("Searching", len(last), limit)
            queue.append(after)
    return None
