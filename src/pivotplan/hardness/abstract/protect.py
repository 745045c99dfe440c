"""From a planar network or NCL graph to a 1-toggle-protected network with the same answer."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from pivotplan.errors import InputError, PlannerFault
from pivotplan.hardness.abstract.gadgets import L2TS, Gadget, T
from pivotplan.hardness.abstract.ncl import ConstraintGraph
from pivotplan.hardness.abstract.ncl_network import Reduction
from pivotplan.hardness.abstract.netlists import as_built_in, expanded, locking_toggle_from, substituted
from pivotplan.hardness.abstract.network import End, Network, Placed, fresh_prefix, merged_nodes, placed
from pivotplan.hardness.abstract.planar import embedding, obstacle
from pivotplan.hardness.abstract.plane import Dart, Plane
from pivotplan.hardness.abstract.protected import Crossing, Port, Prepared, Vertex
from pivotplan.hardness.abstract.walker import solve

ALL_L2TS = tuple(kind.name for kind in L2TS)


def prepared(
    question: Network | ConstraintGraph, l2ts: Collection[str] = ALL_L2TS, *, titled: bool = False
) -> Prepared:
    """A protected network of hallways and the L2Ts named in `l2ts`, made without solving anything.

    A part is labelled with its gadget's label or index; if `titled`, with the gadget's name in a figure.
    Raises InputError if the input is not planar, or has a gadget or a vertex that cannot be built.
    """
    if isinstance(question, ConstraintGraph):
        reduction = Reduction(question)
        plain, solver = reduction.network, reduction.route
    else:
        plain = _plain(question, titled)
        solver = partial(solve, plain)
    network, lifts = expanded(plain, l2ts)
    made, vertex_of = _protected(network)

    def entries() -> list[Port] | None:
        if (steps := solver()) is None:
            return None
        for lift in lifts:
            steps = lift(steps)
        return [
            Port(vertex_of[gadget], made.vertices[vertex_of[gadget]].locations.index(transition.entry))
            for gadget, transition in steps
            if gadget in vertex_of
        ]

    return replace(made, entries=entries)


def protected_with(question: Network | ConstraintGraph, gadget: Gadget) -> Network:
    """A planar protected network of hallways, 1-toggles and this gadget alone, with the same answer."""
    if gadget in L2TS:
        return prepared(question, [gadget.name]).as_network()
    l2t = locking_toggle_from(gadget)
    return substituted(prepared(question, [l2t.type.name]).as_network(), {l2t.type: l2t})[0]


def _plain(network: Network, titled: bool) -> Network:
    """The part that hangs together with the start, in built-in gadgets, with its hallways as nodes."""
    if embedding(network.gadgets) is None:
        raise InputError(f"the network is not planar: {obstacle(network.gadgets)}")
    room, part = merged_nodes(network.gadgets), merged_nodes(network.gadgets, everything=True)
    start, goal = (room.get(node, node) for node in (network.start, network.goal))
    gadgets = []
    for index, gadget in enumerate(network.gadgets):
        rooms = {room[node] for node in gadget.at.values()}
        if part[min(rooms)] != part.get(start) or (gadget.type.is_free and len(rooms) == 1):
            continue
        if (known := as_built_in(gadget)) is None:
            raise InputError(
                f"gadget {index}: type {gadget.type.name!r} behaves as no built-in gadget; only 1-toggles, "
                "hallways, locking 2-toggles and A/BA crossovers can be protected and built"
            )
        at = {location: room[node] for location, node in known.at.items()}
        label = gadget.title if titled else gadget.label or f"{gadget.type.name} {index}"
        gadgets.append(known._replace(at=at, label=label))
    if part.get(start, start) != part.get(goal, goal):
        goal = fresh_prefix([*part, start])
        gadgets.append(placed(T, 0, goal, start))
    return Network(tuple(gadgets), start, goal)


def _points_in(gadget: Placed, location: str) -> bool:
    """Whether the toggle that protects this location points into the gadget: along its tunnel."""
    turned = gadget.state == (1 if location.startswith("a") else 2)
    return turned == location.endswith("'")


def _protected(network: Network) -> tuple[Prepared, dict[int, int]]:
    """The protected form of a connected planar network of T's and L2Ts, and the vertex of each L2T."""
    if (drawing := embedding(network.gadgets)) is None:
        raise PlannerFault("a planar network became non-planar when its gadgets were expanded")
    plane = Plane()
    dart_at_node: dict[End, Dart] = {}
    l2ts = {}
    for index, (gadget, locations) in enumerate(zip(network.gadgets, drawing.locations, strict=True)):
        darts = []
        for location in locations:
            tail, head = plane.edge()
            darts.append(head if _points_in(gadget, location) else tail)
            dart_at_node[End(index, location)] = darts[-1] ^ 1
        if gadget.type == T:
            plane.add(darts)
        else:
            l2ts[index] = plane.add(darts, gadget.label, Vertex("l2t", (), "", *gadget[:2], locations))
    (from_start, into_network), (to_goal, into_goal) = plane.edge(), plane.edge()
    start = plane.add([from_start], "start", Vertex("start", ()))
    goal = plane.add([into_goal], "goal", Vertex("goal", ()))
    for node in dict.fromkeys([network.start, *drawing.ends]):
        ends = drawing.ends.get(node, [])
        darts = [dart_at_node[end] for end in ends]
        labels = {network.gadgets[end.gadget].label for end in ends}
        label = labels.pop() if len(labels) == 1 else ""
        if node == network.goal:  # only the first arrival counts
            plane.funnel([to_goal, *darts, *[into_network] * (node == network.start)], label)
        else:
            plane.junction(_with_start(plane, darts, into_network) if node == network.start else darts, label)
    made, index_of = plane.finished(start, goal)
    return made, {gadget: index_of[vertex] for gadget, vertex in l2ts.items()}


def _with_start(plane: Plane, darts: list[Dart], start: Dart) -> list[Dart]:
    """The darts of the start's node, once the start is joined to it.

    One more dart can make a junction much larger. So where it can, the start joins an edge that points
    out, as if the agent had gone that far already.
    """
    outward = next((i for i, dart in enumerate(darts) if plane.leaves[dart]), None)
    if len(darts) < 3 or outward is None:
        return [start, *darts]
    tail, head = plane.edge()
    plane.add([darts[outward], start, tail])
    return [*darts[:outward], head, *darts[outward + 1 :]]


def route(network: Prepared) -> list[Crossing] | None:
    """The connections that the agent crosses from start to goal, or None if it cannot get there.

    It solves the input, which is far smaller, and follows that route through the L2Ts. Between two of them
    any directed path serves (see `walker`). Raises GaveUp if the search passes its limit.
    """
    if (entries := network.entries() if network.entries else _entries(network)) is None:
        return None
    legs = [Port(network.start, 0)]  # alternately where the agent leaves a vertex and where it enters one
    for entry in entries:
        if entry == legs[-1]:  # it would only undo the last traversal
            del legs[-2:]
            continue
        vertex = network.vertices[entry.vertex]
        assert vertex.type is not None
        other = vertex.type.partner[vertex.locations[entry.end]]
        legs += entry, Port(entry.vertex, vertex.locations.index(other))
    legs.append(Port(network.goal, 0))
    pointing = [Crossing(index, *connection) for index, connection in enumerate(network.connections)]
    crossings = []
    for source, target in zip(legs[::2], legs[1::2], strict=True):
        for crossing in _path(network, pointing, source, target):
            crossings.append(crossing)
            pointing[crossing.connection] = Crossing(crossing.connection, crossing.target, crossing.source)
    return crossings


def _entries(network: Prepared) -> list[Port] | None:
    if (steps := solve(network.as_network())) is None:
        return None
    gadgets = [item for item in enumerate(network.vertices) if item[1].kind in ("l2t", "hallway")]
    crossed = ((*gadgets[index], t.entry) for index, t in steps if index < len(gadgets))
    return [Port(i, vertex.locations.index(entry)) for i, vertex, entry in crossed if vertex.kind == "l2t"]


def _path(network: Prepared, pointing: list[Crossing], source: Port, target: Port) -> list[Crossing]:
    """A directed path through hallways alone, which leaves by `source` and arrives at `target`."""
    came_by: dict[int, Crossing] = {}
    exits = [source]
    for port in exits:
        crossing = pointing[network.vertices[port.vertex].connections[port.end]]
        if crossing.source != port:
            continue
        if crossing.target == target:
            path = [crossing]
            while path[-1].source != source:
                path.append(came_by[path[-1].source.vertex])
            return path[::-1]
        onward = crossing.target.vertex
        if network.vertices[onward].kind in ("hallway", "joint") and onward not in came_by:
            came_by[onward] = crossing
            exits += (Port(onward, end) for end in range(len(network.vertices[onward].connections)))
    raise PlannerFault("the protected network does not allow the route of the network that it was made from")
