"""Networks: gadgets whose locations are joined at nodes (the paper's "systems of gadgets")."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral
from typing import NamedTuple

from pivotplan.errors import check_type
from pivotplan.hardness.abstract.gadgets import Gadget, State, Transition

Node = str
"""A place in which the agent moves freely. One with three ends is a branching hallway."""


def as_node(name: object) -> Node:
    """A caller's name for a node. Two Nones, meant as dead ends, must not become one node."""
    if not isinstance(name, str | Integral):
        raise TypeError(f"a node is a word or a whole number, not {name!r:.60}")
    return str(name)


class Placed(NamedTuple):
    """A gadget in a network. `at` gives each location's node; `label` says what it is a part of."""

    type: Gadget
    state: State
    at: Mapping[str, Node]
    label: str = ""

    @property
    def kind_and_state(self) -> str:
        """As figures and robots name a gadget, after its label. Toggles and hallways need no such name."""
        return "" if self.type.is_toggle or self.type.is_free else f"{self.type.name} {self.state}"

    @property
    def title(self) -> str:
        return ": ".join(filter(None, (self.label, self.kind_and_state)))


class End(NamedTuple):
    """A location of the gadget with this index."""

    gadget: int
    location: str


class Step(NamedTuple):
    """The agent crosses the gadget with this index."""

    gadget: int
    transition: Transition


@dataclass(frozen=True, init=False)
class Network:
    """The question whether the agent can get from the node `start` to the node `goal`.

    >>> from pivotplan.gadgets import place, solve
    >>> len(solve(Network([place("T", 0, "s", "m"), place("T", 0, "m", "g")], "s", "g")))
    2
    """

    gadgets: tuple[Placed, ...]
    start: Node
    goal: Node

    def __init__(self, gadgets: Iterable[Placed], start: Node | int, goal: Node | int) -> None:
        vars(self).update(gadgets=_listed(gadgets), start=as_node(start), goal=as_node(goal))


def _listed(gadgets: Iterable[Placed]) -> tuple[Placed, ...]:
    listed = tuple(gadgets)
    for gadget in listed:
        check_type(gadget, Placed, "a gadget, as `place` makes it,")
    return listed


@dataclass(frozen=True)
class Simulation:
    """The claim that `gadgets` behave as `type` in `state`, whose locations are the nodes in `ports`.

    >>> from pivotplan.gadgets import check, place
    >>> in_a_row = [place("T", 0, "x", "m"), place("T", 0, "m", "y")]
    >>> bool(check(Simulation.of(in_a_row, place("T", 0, "x", "y"))))
    True
    """

    gadgets: tuple[Placed, ...]
    type: Gadget
    state: State
    ports: Mapping[str, Node]

    def __post_init__(self) -> None:
        if not isinstance(self.type, Gadget):
            raise TypeError("make a Simulation with Simulation.of(gadgets, place(...)), or read one")

    @classmethod
    def of(cls, gadgets: Iterable[Placed], simulated: Placed) -> "Simulation":
        """The claim that the gadgets behave as one, which is placed at their ports.

        >>> from pivotplan.gadgets import place
        >>> Simulation.of([place("T", 0, "x", "y")], place("T", 1, "y", "x")).ports
        {'a': 'y', "a'": 'x'}
        """
        *inside, outside = _listed([*gadgets, simulated])
        return cls(tuple(inside), outside.type, outside.state, outside.at)

    def closed(self) -> tuple[Placed, ...]:
        """With the outside as a last gadget. This is planar if the ports lie round the rest in order.

        >>> from pivotplan.gadgets import place
        >>> len(Simulation.of([place("T", 0, "x", "y")], place("T", 0, "x", "y")).closed())
        2
        """
        return (*self.gadgets, Placed(self.type, self.state, self.ports))


def ends_by_node(gadgets: Iterable[Placed]) -> dict[Node, list[End]]:
    """The locations that meet at each node."""
    ends: dict[Node, list[End]] = {}
    for index, gadget in enumerate(gadgets):
        for location in gadget.type.locations:
            ends.setdefault(gadget.at[location], []).append(End(index, location))
    return ends


def placed(kind: Gadget, state: State, *nodes: Node, label: str = "") -> Placed:
    """A built-in gadget with its locations a, a', b, b' (of a hallway: a, b, c) at these nodes."""
    return Placed(kind, state, dict(zip(sorted(kind.locations), nodes, strict=True)), label)


def merged_nodes(gadgets: Sequence[Placed], *, everything: bool = False) -> dict[Node, Node]:
    """For each node, one of those that hallways join it to; or those that any gadgets do."""
    near: dict[Node, list[Node]] = {node: [] for gadget in gadgets for node in gadget.at.values()}
    for kind, _, at, _ in gadgets:
        joined: Iterable[tuple[str, str]] = ((t.entry, t.exit) for t in kind.transitions if kind.is_free)
        for x, y in pairwise(kind.locations) if everything else joined:
            near[at[x]].append(at[y])
            near[at[y]].append(at[x])
    leader: dict[Node, Node] = {}
    for first in near:
        stack = [first]
        while stack:
            if (node := stack.pop()) not in leader:
                leader[node] = first
                stack += near[node]
    return leader


def fresh_prefix(nodes: Iterable[Node]) -> str:
    """A beginning that none of these names has."""
    return "~" * (1 + max((len(node) - len(node.lstrip("~")) for node in nodes), default=0))
