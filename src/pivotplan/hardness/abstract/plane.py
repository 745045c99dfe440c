"""A plane graph of 1-toggles under construction, and the hallways that stand in for a node."""

from pivotplan.errors import GaveUp
from pivotplan.hardness.abstract.protected import Connection, Port, Prepared, Vertex

MAX_VERTICES = 400_000

Dart = int
"""An end of an edge. The other end of `dart` is `dart ^ 1`."""

_BY_DEGREE = {1: Vertex("end", ()), 2: Vertex("joint", ()), 3: Vertex("hallway", ())}


class Plane:
    """Vertices with their darts counterclockwise. `leaves[dart]` says that its edge points away from it."""

    def __init__(self) -> None:
        self.vertices: list[Vertex] = []
        self.around: list[list[Dart]] = []
        self.leaves: list[bool] = []
        self._port: dict[Dart, Port] = {}

    def edge(self) -> tuple[Dart, Dart]:
        """A new edge's tail and head."""
        self.leaves += True, False
        return len(self.leaves) - 2, len(self.leaves) - 1

    def turn(self, dart: Dart) -> None:
        self.leaves[dart], self.leaves[dart ^ 1] = self.leaves[dart ^ 1], self.leaves[dart]

    def add(self, darts: list[Dart], label: str = "", vertex: Vertex | None = None) -> int:
        """Adds the vertex, or else a dead end, joint or hallway, and returns its index."""
        index = len(self.vertices)
        if index == MAX_VERTICES:
            raise GaveUp(f"the protected network grows past the limit of {MAX_VERTICES:,} parts")
        self._port |= {dart: Port(index, end) for end, dart in enumerate(darts)}
        self.vertices.append((vertex or _BY_DEGREE[len(darts)])._replace(label=label))
        self.around.append(darts)
        return index

    def funnel(self, darts: list[Dart], label: str) -> None:
        """Joins the darts by a chain of hallways in which all ways lead to the first."""
        first = darts[0]
        for dart in darts[1:-2]:
            tail, head = self.edge()
            self.add([first, dart, head], label)
            first = tail
        self.add([first, *darts[1:][-2:]], label)

    def junction(self, darts: list[Dart], label: str) -> None:
        """Joins the darts by hallways so that, for ever, each that points in leads to each that points out.

        A visit turns one edge outwards and one inwards, so the number m that point in never changes. Take a
        grid whose m rows come in from the west and whose columns go out to the south. Any r rows have
        disjoint paths to any r columns, so turning paths round gives every choice of m inward edges, with
        the same number of toggles pointing to each hallway. Two such settings that differ in one visit
        differ by a directed path and cycles, so the agent finds that path.
        """
        rows = sum(not self.leaves[dart] for dart in darts)
        if len(darts) <= 3 or rows in (0, len(darts)):
            self.funnel(darts, label)
            return
        wrong = [dart for i, dart in enumerate(darts) if self.leaves[dart] == (i < rows)]
        north: list[list[Dart]] = [[] for _ in darts[rows:]]
        for row, west in enumerate(darts[:rows]):
            for column, bottom in enumerate(darts[rows:]):
                merged, split = self.edge()
                self.add([*north[column], west, merged], label)
                south, *north[column] = self.edge() if row < rows - 1 else (bottom,)
                east = self.edge() if column < len(north) - 1 else ()
                self.add([split, south, *east[:1]], label)
                west = east[1] if east else west
        outer = set(darts)
        for entry, exit in zip(wrong, reversed(wrong[len(wrong) // 2 :]), strict=False):
            self._turn_path(self._port[entry].vertex, self._port[exit].vertex, outer)

    def _turn_path(self, source: int, target: int, outer: set[Dart]) -> None:
        came_by: dict[int, Dart] = {source: -1}
        queue = [source]
        for vertex in queue:
            for dart in self.around[vertex]:
                inner = self.leaves[dart] and dart not in outer
                if inner and (onward := self._port[dart ^ 1].vertex) not in came_by:
                    came_by[onward] = dart
                    queue.append(onward)
        while target != source:
            self.turn(came_by[target])
            target = self._port[came_by[target]].vertex

    def _is_wire(self, vertex: int) -> bool:
        """Whether it joins two toggles that point the same way, and so act as one."""
        return self.vertices[vertex].kind == "joint" and sum(self.leaves[d] for d in self.around[vertex]) == 1

    def finished(self, start: int, goal: int) -> tuple[Prepared, dict[int, int]]:
        """The graph without its plain wires, and the new index of each vertex that stays."""
        kept = (vertex for vertex in range(len(self.vertices)) if not self._is_wire(vertex))
        index = {vertex: new for new, vertex in enumerate(kept)}
        connections: list[Connection] = []
        connection_at: dict[Dart, int] = {}
        for vertex in index:
            for end, tail in enumerate(self.around[vertex]):
                if self.leaves[tail]:
                    port = self._port[tail ^ 1]
                    while port.vertex not in index:
                        port = self._port[self.around[port.vertex][1 - port.end] ^ 1]
                    connection_at[tail] = connection_at[self.around[port.vertex][port.end]] = len(connections)
                    connections.append(
                        Connection(Port(index[vertex], end), Port(index[port.vertex], port.end))
                    )
        vertices = tuple(
            self.vertices[vertex]._replace(connections=tuple(connection_at[d] for d in self.around[vertex]))
            for vertex in index
        )
        return Prepared(vertices, tuple(connections), index[start], index[goal]), index
