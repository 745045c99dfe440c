"""Networks: gadgets whose locations are joined at nodes (the paper's "systems of gadgets")."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pivotplan.hardness.gadgets import Gadget, State, Transition

Node = str
"""A place in which the agent moves freely. One with three ends is a branching hallway."""


class Placed(NamedTuple):
    """A gadget in a network. `at` gives each location's node; `label` says what it is a part of."""

    type: Gadget
    state: State
    at: Mapping[str, Node]
    label: str = ""


class End(NamedTuple):
    """A location of the gadget with this index."""

    gadget: int
    location: str


class Step(NamedTuple):
    """The agent crosses the gadget with this index."""

    gadget: int
    transition: Transition


@dataclass(frozen=True)
class Network:
    """The question whether the agent can get from `start` to `goal`."""

    gadgets: tuple[Placed, ...]
    start: Node
    goal: Node


@dataclass(frozen=True)
class Simulation:
    """The claim that `gadgets` behave as `type` in `state`, whose locations are the nodes in `ports`."""

    gadgets: tuple[Placed, ...]
    type: Gadget
    state: State
    ports: Mapping[str, Node]


def ends_by_node(gadgets: Iterable[Placed]) -> dict[Node, list[End]]:
    """The locations that meet at each node."""
    ends: dict[Node, list[End]] = {}
    for index, gadget in enumerate(gadgets):
        for location in gadget.type.locations:
            ends.setdefault(gadget.at[location], []).append(End(index, location))
    return ends
