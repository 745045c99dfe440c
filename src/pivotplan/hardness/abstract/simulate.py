"""Whether a network simulates a gadget.

An agent outside sees only *traversals*: it goes in at one port and comes out at one, perhaps the same.
A network simulates a gadget if the two allow the same sequences of traversals, and the network can be
drawn in a disc with its ports round the edge in the gadget's cyclic order.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from pivotplan.errors import GaveUp
from pivotplan.hardness.abstract.gadgets import T
from pivotplan.hardness.abstract.network import Node, Placed, Simulation, fresh_prefix, placed
from pivotplan.hardness.abstract.planar import embedding, obstacle
from pivotplan.hardness.abstract.walker import LIMIT, Maze
from pivotplan.system.reporting import Report

Traversal = tuple[str, str]
_States = frozenset[int]


class Counterexample(NamedTuple):
    """A shortest sequence of traversals that only one of the two allows. Both allow all but the last."""

    traversals: list[Traversal]
    allowed_by: str
    """"network" or "gadget"."""


class Verdict(NamedTuple):
    counterexample: Counterexample | None
    crossing: str | None
    """Why there is no drawing with the ports in order, if there is none."""
    searched: int
    """How many states of the network were examined."""

    @property
    def holds(self) -> bool:
        return self.counterexample is None and self.crossing is None

    def __bool__(self) -> bool:
        return self.holds


class _Box:
    """Gadgets seen from their ports. Hidden choices mean that the agent knows only a set of states."""

    def __init__(self, maze: Maze, ports: Mapping[str, Node]) -> None:
        self.maze, self._ports = maze, ports
        first = self.maze.entered("")
        self.first = frozenset([first.packed])
        self._moments = {first.packed: first}

    def exits(self, states: _States, entry: str) -> dict[str, _States]:
        """The ports that the agent can come out at, each with the states that it may leave."""
        found: dict[str, set[int]] = {}
        firsts = (self._moments[packed]._replace(node=self._ports[entry]) for packed in states)
        for moment, region in self.maze.search(firsts):
            for port, node in self._ports.items():
                if node in region:
                    left = self.maze.walked(moment, region, node)
                    self._moments.setdefault(left.packed, left._replace(before=None))
                    found.setdefault(port, set()).add(left.packed)
        return {port: frozenset(after) for port, after in found.items()}


def check(simulation: Simulation, limit: int = LIMIT, progress: Report | None = None) -> Verdict:
    """Explores all that an agent can do, in every state that follows. Raises GaveUp at the limit.

    >>> from pivotplan.hardness.abstract.netlists import netlist
    >>> check(Simulation(netlist("T 0 a m, T 0 m b"), T, 0, {"a": "a", "a'": "b"})).holds
    True
    >>> check(Simulation(netlist("T 0 a b, T 0 a b"), T, 0, {"a": "a", "a'": "b"})).counterexample
    Counterexample(traversals=[('a', "a'"), ('a', "a'")], allowed_by='network')
    """
    own = {location: location for location in simulation.type.locations}
    network = _Box(Maze(simulation.gadgets, limit, progress), simulation.ports)
    gadget = _Box(Maze([Placed(simulation.type, simulation.state, own)], limit), own)
    try:
        counterexample = _difference(network, gadget, simulation.type.locations)
    except GaveUp as error:
        raise GaveUp(f"{error}, with no difference so far") from None
    return Verdict(counterexample, _crossing(simulation), network.maze.searched)


def _difference(network: _Box, gadget: _Box, ports: Sequence[str]) -> Counterexample | None:
    pairs = [(network.first, gadget.first)]
    came_by: dict[tuple[_States, _States], tuple[int, Traversal] | None] = {pairs[0]: None}
    for index, (ours, theirs) in enumerate(pairs):
        for entry in ports:
            real, wanted = network.exits(ours, entry), gadget.exits(theirs, entry)
            for exit in ports:
                if (exit in real) != (exit in wanted):
                    backwards, link = [(entry, exit)], came_by[ours, theirs]
                    while link is not None:
                        backwards.append(link[1])
                        link = came_by[pairs[link[0]]]
                    return Counterexample(backwards[::-1], "network" if exit in real else "gadget")
                if exit in real and (pair := (real[exit], wanted[exit])) not in came_by:
                    came_by[pair] = index, (entry, exit)
                    pairs.append(pair)
    return None


def _crossing(simulation: Simulation) -> str | None:
    gadgets, ports = simulation.gadgets, simulation.ports
    if embedding(simulation.closed()) is not None:
        return None
    if embedding(gadgets) is None:
        return f"the network is not planar: {obstacle(gadgets)}"
    outside = fresh_prefix([*ports.values(), *(node for gadget in gadgets for node in gadget.at.values())])
    drawing = embedding([*(placed(T, 0, node, outside) for node in ports.values()), *gadgets])
    if drawing is None:
        return "the network is planar, but no drawing has all its ports on the outside"
    order = " ".join(list(ports)[end.gadget] for end in drawing.ends[outside])
    return f"its ports can lie in the cyclic order {order}, but not {' '.join(simulation.type.locations)}"
