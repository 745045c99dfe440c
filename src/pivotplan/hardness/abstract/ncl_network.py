"""From planar NCL to a planar network: the edge, AND and OR gadgets, and the spanning tree of the dual.

Each end of an edge is an L2T, whose tunnel a belongs to the edge and whose tunnel b to the vertex. At the
tail it is in state 1. At the head it is in state 2 while the vertex *locks* the edge, and else in 3.
The agent lives in the faces. It enters each piece from one face, f, and comes back to it.
"""

from collections.abc import Hashable
from itertools import count

from pivotplan.errors import InputError, PlannerFault
from pivotplan.hardness.abstract.gadgets import AP, P, State, X
from pivotplan.hardness.abstract.ncl import BLUE, RED, ConstraintGraph, flips
from pivotplan.hardness.abstract.netlists import netlist
from pivotplan.hardness.abstract.network import Network, Node, Placed, Step, placed
from pivotplan.hardness.abstract.walker import Maze

Dart = int
"""An end of an edge: twice its index at the tail, and one more at the head."""

# Each piece: its own gadgets, and the nodes between which it uses a tunnel of each L2T.
_EDGE = netlist("T 0 f n"), ("nm", "nm")
_CROSSED_EDGE = netlist("T 0 f n, T 0 n p, T 0 q n, T 0 p r, T 0 q r, X 0 r g m k"), ("qk", "pm")
_AND = netlist("T 0 f n"), ("np", "pq", "nq")  # red, red and blue, clockwise from f
_OR = [  # by the edge that is locked
    (netlist(f"T 0 f n, T 0 {way}, C {state} m q r p"), ("qp", "mr", "mn"))
    for way, state in (("n p", 1), ("n p", 2), ("p n", 3))
]
_CLOCKWISE = {"AND": (True, True, False), "OR": (False, False, True)}  # how tunnels b run round the vertex


def rotation(graph: ConstraintGraph) -> dict[str, list[Dart]]:
    """The darts at each vertex, clockwise in a drawing without crossings."""
    import networkx as nx

    subdivided: nx.Graph[Hashable] = nx.Graph()
    for index, edge in enumerate(graph.edges):
        nx.add_path(subdivided, [edge.tail, 2 * index, 2 * index + 1, edge.head])
    planar, plane = nx.check_planarity(subdivided)
    if not planar:
        raise InputError("the constraint graph is not planar: its edges must cross")
    assert isinstance(plane, nx.PlanarEmbedding)
    return {vertex: list(plane.neighbors_cw_order(vertex)) for vertex in graph.incident()}


class Reduction:
    """`network` is solvable exactly when the graph's edge can turn."""

    def __init__(self, graph: ConstraintGraph) -> None:
        self.graph = graph
        self._gadgets: list[Placed] = []
        self._own: dict[str, range] = {}
        edges = graph.relevant()
        around = rotation(graph)
        self._around = {v: around[v] for index in edges for v in graph.edges[index][:2]}
        left = self._faces()
        entered, crossed = _dual_tree(left, 2 * graph.flip)

        a: dict[Dart, list[Node]] = {}
        for index in edges:
            faces = {"f": left[entered[index]], "g": left[entered[index] ^ 1]}
            edge = _CROSSED_EDGE if index in crossed else _EDGE
            a[2 * index], a[2 * index + 1] = self._add(f"edge {index}", *edge, faces)
        self._l2t: dict[Dart, int] = {}
        self._labels: dict[str, str] = {}
        for vertex, darts in self._around.items():
            kind, slots = self._slots(vertex)
            locked = self._lock([dart for dart in darts if dart % 2])
            piece = _AND if kind == "AND" else _OR[slots.index(locked[0])]
            label = self._labels[vertex] = f"{kind} {vertex}"
            tunnels = self._add(label, *piece, {"f": left[next(d for d in slots if d is not None)]})
            for dart, b, clockwise in zip(slots, tunnels, _CLOCKWISE[kind], strict=True):
                if dart is None:
                    continue
                if kind == "OR" and self._weight(dart) == RED:  # it never helps, so it is never locked
                    b = [f"{label}.x", f"{label}.y"]
                # Tunnel a leads away from the edge's face f: clockwise, if that is left of this dart.
                l2t = P if clockwise == (entered[dart // 2] == dart) else AP
                state = 2 if dart in locked else 3 if dart % 2 else 1
                self._l2t[dart] = len(self._gadgets)
                self._gadgets.append(placed(l2t, state, *a[dart], *b, label=f"edge {dart // 2}"))
        tail, head, _ = graph.edges[graph.flip]
        # The far side of the head's tunnel, which opens when the edge may turn. A loop always may.
        goal = a[2 * graph.flip + 1][tail != head]
        self.network = Network(tuple(self._gadgets), left[2 * graph.flip], goal)

    def _weight(self, dart: Dart) -> int:
        return self.graph.edges[dart // 2].weight

    def _slots(self, vertex: str) -> tuple[str, list[Dart | None]]:
        """The vertex as an AND or an OR, with its darts in the piece's order.

        None fills up a vertex of lower degree. It has no tunnel, and so is an edge that never points in.
        """
        darts = self._around[vertex]
        weights = [self._weight(dart) for dart in darts]
        if len(darts) > 3 or weights == [RED] * 3:
            listed = ", ".join(map(str, weights[:12])) + ", ..." * (len(darts) > 12)
            raise InputError(
                f"vertex {vertex!r} has edges of weights {listed}; gadgets are built only for vertices of "
                "up to three edges, not all three red: make it of ANDs (1, 1, 2) and ORs (2, 2, 2)"
            )
        slots: list[Dart | None] = [*darts, None, None][:3]
        if RED not in weights or weights.count(BLUE) == 2:
            return "OR", slots
        after_blue = [*weights, BLUE].index(BLUE) + 1
        return "AND", slots[after_blue:] + slots[:after_blue]

    def _faces(self) -> dict[Dart, Node]:
        """The face to the left of each dart, as one leaves its vertex."""
        clockwise = {darts[i - 1]: dart for darts in self._around.values() for i, dart in enumerate(darts)}
        left: dict[Dart, Node] = {}
        numbers = count()
        for dart in clockwise:
            face = "" if dart in left else f"face {next(numbers)}"
            while dart not in left:
                left[dart] = face
                dart = clockwise[dart ^ 1]
        return left

    def _add(
        self, label: str, gadgets: tuple[Placed, ...], tunnels: tuple[str, ...], faces: dict[str, Node]
    ) -> list[list[Node]]:
        """Adds a piece's own gadgets, and returns the nodes of its tunnels."""

        def node(letter: str) -> Node:
            return faces.get(letter, f"{label}.{letter}")

        self._own[label] = range(len(self._gadgets), len(self._gadgets) + len(gadgets))
        for kind, state, at, _ in gadgets:
            self._gadgets.append(Placed(kind, state, {x: node(letter) for x, letter in at.items()}, label))
        return [list(map(node, tunnel)) for tunnel in tunnels]

    def _lock(self, inward: list[Dart]) -> list[Dart]:
        """Edges that satisfy their vertex: a blue one, or else both red ones."""
        return [dart for dart in inward if self._weight(dart) == BLUE][:1] or inward

    def route(self) -> list[Step] | None:
        """A route through `network`, made a flip at a time by searches of one piece; or None."""
        if (sequence := flips(self.graph)) is None:
            return None
        root, goal = self.network.start, self.network.goal
        maze = Maze(self._gadgets)
        moment = maze.entered(root)
        crossovers = {index for index, gadget in enumerate(self._gadgets) if gadget.type == X}

        def go(node: Node, states: dict[Dart, State], darts: list[Dart], piece: str) -> None:
            nonlocal moment
            through = crossovers.union(self._own[piece], (self._l2t[dart] for dart in darts))
            wanted = {self._l2t[dart]: state for dart, state in states.items()}
            if (end := maze.go(moment, node, wanted, through)) is None:
                raise PlannerFault(f"the gadgets of {piece} do not allow a legal flip")
            moment = end

        for index in sequence:
            state = {dart: maze.state(moment, self._l2t[dart]) for dart in (2 * index, 2 * index + 1)}
            tail, head = sorted(state, key=lambda dart: state[dart] != 1)
            edge = self.graph.edges[index]
            vertex = edge.head if head % 2 else edge.tail
            if state[head] == 2 and edge.tail != edge.head:
                darts = self._around[vertex]
                inward = [dart for dart in darts if dart != head and maze.state(moment, self._l2t[dart]) != 1]
                locks: dict[Dart, State] = dict.fromkeys(self._lock(inward), 2)
                go(root, locks | {head: 3}, darts, self._labels[vertex])
            if index == self.graph.flip:
                go(goal, {}, [tail, head], f"edge {index}")
            else:
                go(root, {head: 1, tail: 3}, [tail, head], f"edge {index}")
        return maze.steps(moment)


def _dual_tree(left: dict[Dart, Node], first: Dart) -> tuple[dict[int, Dart], set[int]]:
    """For each edge the dart from whose left it is entered; and the edges that the dual's tree crosses."""
    sides: dict[Node, list[Dart]] = {left[first]: [first]}
    for dart, face in left.items():
        sides.setdefault(face, []).append(dart)
    entered: dict[int, Dart] = {}
    crossed = set()
    queue = [sides.pop(left[first])]
    for darts in queue:
        for dart in darts:
            entered.setdefault(dart // 2, dart)
            if left[dart ^ 1] in sides:
                crossed.add(dart // 2)
                queue.append(sides.pop(left[dart ^ 1]))
    return entered, crossed
