"""1-toggle-protected networks in the plane: what `prepared` makes, and what is laid out in modules."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from pivotplan.hardness.abstract.gadgets import Gadget, H, State, T
from pivotplan.hardness.abstract.network import Network, Placed, placed

Kind = Literal["l2t", "hallway", "joint", "start", "goal", "end"]


class Vertex(NamedTuple):
    """A gadget of a protected network.

    kind     ends  what it is
    l2t      4     a locking 2-toggle of `type` in `state`
    hallway  3     a branching hallway
    joint    2     plain wire between two connections that both point to it, or both away
    start    1     the dead end in which the agent starts; its connection points away
    goal     1     the dead end that the agent should reach
    end      1     any other dead end

    `connections` holds the connection at each end, counterclockwise. For an L2T, `locations` names
    the ends in that same order: a rotation of `type.locations` or of its reverse (a mirror image).
    `label` names the gadget or the piece of constraint logic that the vertex is a part of, or is "".
    """

    kind: Kind
    connections: tuple[int, ...]
    label: str = ""
    type: Gadget | None = None
    state: State | None = None
    locations: tuple[str, ...] = ()


class Port(NamedTuple):
    """An end of a vertex: `end` is an index into its `connections`."""

    vertex: int
    end: int


class Connection(NamedTuple):
    """A wire that is a 1-toggle. At first it can be crossed only from `tail` to `head`."""

    tail: Port
    head: Port


class Crossing(NamedTuple):
    """The agent leaves one vertex at `source` and enters the next at `target`."""

    connection: int
    source: Port
    target: Port


@dataclass(frozen=True)
class Prepared:
    """A connected plane multigraph of gadgets, in which every connection is a 1-toggle.

    Every end has exactly one connection. Two vertices may share several, and a connection may join two
    ends of one vertex. `start` and `goal` are the indices of the only vertices of these kinds.
    A connection at an L2T points along its tunnel: from a to a' unless the state is 1, and from b to b'
    unless it is 2. So the L2T's own port does the work of that 1-toggle.
    """

    vertices: tuple[Vertex, ...]
    connections: tuple[Connection, ...]
    start: int
    goal: int
    entries: Callable[[], list[Port] | None] | None = field(default=None, compare=False, repr=False)
    """Solves the input that this was made from, and gives the ports by which the agent enters L2Ts."""

    def as_network(self) -> Network:
        """The same with a T on every connection. The L2Ts and hallways come first, in their order."""

        def node(port: Port) -> str:
            kind = self.vertices[port.vertex].kind
            if kind in ("l2t", "hallway"):
                return f"{port.vertex}.{port.end}"
            return kind if kind in ("start", "goal") else str(port.vertex)

        gadgets = []
        for index, (kind, connections, label, l2t, state, locations) in enumerate(self.vertices):
            nodes = [node(Port(index, end)) for end in range(len(connections))]
            if l2t is not None and state is not None:
                gadgets.append(Placed(l2t, state, dict(zip(locations, nodes, strict=True)), label))
            elif kind == "hallway":
                gadgets.append(placed(H, 0, *nodes, label=label))
        gadgets += (placed(T, 0, node(tail), node(head)) for tail, head in self.connections)
        return Network(tuple(gadgets), "start", "goal")
