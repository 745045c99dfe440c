"""A first drawing of a shape: cut every face into rectangles, and then any lengths that close up will do."""

from collections.abc import Iterable, Iterator

import networkx as nx

Leg = tuple[int, int, int]
"""A straight edge: from a node, to a node, and its heading."""
_Dart = tuple[int, int]
"""A node, and the side by which an edge leaves it."""


class _Mesh:
    """A plane graph of straight edges, as each node's neighbour on each side."""

    def __init__(self, nodes: int, legs: Iterable[Leg]) -> None:
        self.beside: list[dict[int, int]] = [{} for _ in range(nodes)]
        for leg in legs:
            self.join(*leg)

    def add(self) -> int:
        self.beside.append({})
        return len(self.beside) - 1

    def join(self, tail: int, head: int, heading: int) -> None:
        self.beside[tail][heading % 4] = head
        self.beside[head][(heading + 2) % 4] = tail

    def darts(self) -> list[_Dart]:
        return [(node, side) for node, sides in enumerate(self.beside) for side in sides]

    def walk(self, dart: _Dart) -> Iterator[tuple[int, _Dart]]:
        """Goes round the face on the left of `dart`: each turn (left is positive) and the next dart."""
        node, heading = dart
        while True:
            node = self.beside[node][heading]
            turn = next(turn for turn in (1, 0, -1, -2) if (heading + turn) % 4 in self.beside[node])
            heading = (heading + turn) % 4
            yield turn, (node, heading)
            if (node, heading) == dart:
                return

    def is_reflex(self, dart: _Dart) -> bool:
        return next(self.walk(dart))[0] < 0

    def extend(self, dart: _Dart, front: _Dart) -> None:
        """Carries `dart` straight on, until it meets the edge `front` in a new node."""
        node, heading = front
        middle, far = self.add(), self.beside[node][heading]
        self.join(node, middle, heading)
        self.join(middle, far, heading)
        self.join(self.beside[dart[0]][dart[1]], middle, dart[1])

    def front(self, dart: _Dart) -> _Dart:
        """The edge of its face that `dart` points at: the first that lies one left turn on."""
        turns = 0
        for turn, other in self.walk(dart):
            if (turns := turns + turn) == 1:
                return other
        raise ValueError("the legs are not the shape of a plane graph")

    def outer_face(self) -> list[_Dart]:
        seen: set[_Dart] = set()
        for dart in self.darts():
            if dart not in seen:
                turns, face = zip(*self.walk(dart), strict=True)
                if sum(turns) == -4:
                    return list(face)
                seen.update(face)
        raise ValueError("the legs are not the shape of a plane graph")


def grid_points(nodes: int, legs: Iterable[Leg]) -> list[tuple[int, int]]:
    """A point for each node of a connected shape, such that legs keep their headings and meet only at ends.

    >>> grid_points(3, [(0, 1, 0), (1, 2, 1)])
    [(1, 1), (2, 1), (2, 2)]
    """
    mesh = _Mesh(nodes, legs)
    outermost = next(filter(mesh.is_reflex, mesh.outer_face()))
    frame = [mesh.add() for _ in range(4)]
    for heading, corner in enumerate(frame):
        mesh.join(corner, frame[(heading + 1) % 4], heading)
    across = (outermost[1] + 1) % 4
    mesh.extend(outermost, (frame[across], across))
    for node in range(nodes):
        for side in sorted(mesh.beside[node]):
            dart = mesh.beside[node][side], (side + 2) % 4
            if mesh.is_reflex(dart):
                mesh.extend(dart, mesh.front(dart))
    return list(zip(_ranks(mesh, 0)[:nodes], _ranks(mesh, 1)[:nodes], strict=True))


def _ranks(mesh: _Mesh, axis: int) -> list[int]:
    """The least coordinates along an axis at which each edge in that direction has some length."""
    lines = nx.utils.UnionFind(range(len(mesh.beside)))
    for node, sides in enumerate(mesh.beside):
        lines.union(node, sides.get(1 - axis, node))
    order = nx.DiGraph((lines[node], lines[at[axis]]) for node, at in enumerate(mesh.beside) if axis in at)
    rank = {line: i for i, generation in enumerate(nx.topological_generations(order)) for line in generation}
    return [rank[lines[node]] for node in range(len(mesh.beside))]
