"""The shape of an orthogonal drawing with the fewest bends (Tamassia, SIAM J. Computing, 1987).

Edge e has two *darts*, 2e and 2e + 1, one leaving each of its ends. A *rotation* lists the darts that leave
each vertex, counterclockwise. Loops, parallel edges, bridges and leaves are all allowed.
"""

from collections.abc import Sequence
from itertools import pairwise

import networkx as nx

Rotation = Sequence[Sequence[int]]


class Courses:
    """For each edge, the headings of its straight legs, in the order in which its first dart runs."""

    def __init__(self, headings: list[list[int]]) -> None:
        self.headings = headings

    def of(self, dart: int) -> list[int]:
        """The headings along a dart."""
        headings = self.headings[dart // 2]
        return _reversed(headings) if dart % 2 else headings

    def side(self, dart: int) -> int:
        """The side by which a dart leaves its vertex."""
        return self.of(dart)[0]

    @property
    def bends(self) -> int:
        return sum(len(headings) - 1 for headings in self.headings)

    def spin(self, darts: Sequence[int]) -> None:
        """Gives the vertex that `darts` leave a quarter turn, whichever way adds fewer bends."""
        undone = [(course[1] - course[0]) % 4 for course in map(self.of, darts) if len(course) > 1]
        turn = max((1, 3), key=undone.count)
        for dart in darts:
            course = self.of(dart)
            side = (course[0] + turn) % 4
            course = course[1:] if course[1:2] == [side] else [side, *course]
            self.headings[dart // 2] = _reversed(course) if dart % 2 else course


def _reversed(headings: list[int]) -> list[int]:
    return [(heading + 2) % 4 for heading in reversed(headings)]


def faces(rotation: Rotation) -> list[list[int]]:
    """The darts round each face, which lies on their left. The longest faces come first."""
    following = {dart ^ 1: darts[i - 1] for darts in rotation for i, dart in enumerate(darts)}
    found = []
    for dart in sorted(following):
        face = []
        while dart in following:
            face.append(dart)
            dart = following.pop(dart)
        if face:
            found.append(face)
    return sorted(found, key=len, reverse=True)


def fewest_bends(rotation: Rotation, outer: int = 0) -> Courses:
    """The shape of a connected plane graph of degree 1 to 4, with `faces(rotation)[outer]` outside.

    A unit of flow is a right angle. Each vertex gives four to its faces, and each that passes from one face
    into another is a bend of the edge between them.

    >>> fewest_bends([[0, 5], [1, 2], [3, 4]]).bends  # a triangle needs a fourth corner
    1
    """
    walks = faces(rotation)
    left = {dart: number for number, face in enumerate(walks) for dart in face}
    if len(rotation) - len(left) // 2 + len(walks) != 2 or not all(1 <= len(at) <= 4 for at in rotation):
        raise ValueError("the rotation is not that of a connected plane graph of degree 1 to 4")

    # Every corner has one right angle from the outset; only those beyond it flow.
    network: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    for number, face in enumerate(walks):
        network.add_node(number, demand=len(face) + (4 if number == outer else -4))
    for vertex, darts in enumerate(rotation):
        network.add_node(~vertex, demand=len(darts) - 4)
        for dart in darts:
            network.add_edge(~vertex, left[dart], dart, weight=0)
            if left[dart] != left[dart ^ 1]:
                network.add_edge(left[dart], left[dart ^ 1], dart, weight=1)
    flow = nx.network_simplex(network)[1]

    def left_turns(dart: int) -> int:
        here, there = left[dart], left[dart ^ 1]
        return 0 if here == there else int(flow[here][there][dart] - flow[there][here][dart ^ 1])

    steps = {dart: [(dart ^ 1, left_turns(dart) + 2)] for dart in left}
    for vertex, darts in enumerate(rotation):
        for dart, after in pairwise([*darts, darts[0]]):
            steps[dart].append((after, 1 + flow[~vertex][left[dart]][dart]))
    sides, waiting = {0: 0}, [0]
    while waiting:
        dart = waiting.pop()
        for other, angle in steps[dart]:
            if other not in sides:
                sides[other] = (sides[dart] + angle) % 4
                waiting.append(other)

    def course(dart: int) -> list[int]:
        turns = left_turns(dart)
        return [(sides[dart] + (i if turns > 0 else -i)) % 4 for i in range(abs(turns) + 1)]

    return Courses([course(dart) for dart in range(0, len(left), 2)])
