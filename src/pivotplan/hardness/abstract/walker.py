"""Exhaustive search of where the agent can go in a network.

Crossing a path of 1-toggles turns it round, which adds one to the number of toggles that point to its
first node and takes one from its last. Two settings of the toggles with the same such numbers differ by
directed cycles, and so let the agent reach the same nodes. The search therefore stores these numbers, with
any one setting that has them, and branches only where the agent crosses some other gadget.
"""

from collections import deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from pivotplan.errors import GaveUp
from pivotplan.hardness.abstract.gadgets import State
from pivotplan.hardness.abstract.network import Network, Node, Placed, Step, merged_nodes
from pivotplan.system.reporting import Report

LIMIT = 1_000_000
MEMORY = 1 << 30
REPORT_EVERY = 256  # states


class Moment(NamedTuple):
    """The agent has just entered the network, or has walked on from `before` and taken `step`.

    `packed` has a field of bits for the state of each gadget but the toggles, and above those a signed
    field for each node: how many more toggles point to it than at first. `turned` has a byte a toggle.
    """

    node: Node
    packed: int
    turned: bytes
    before: "Moment | None" = None
    step: Step | None = None


class _Way(NamedTuple):
    """A way through a toggle, open while its byte equals `turned`; or, with toggle -1, always open."""

    source: Node
    target: Node
    toggle: int
    turned: bool
    step: Step


Region = dict[Node, _Way | None]
"""The nodes that toggles and hallways lead to, each with the last way taken."""


class Maze:
    """Gadgets arranged for search. `searched` counts the moments of all its searches, up to `limit`."""

    def __init__(self, gadgets: Sequence[Placed], limit: int = LIMIT, progress: Report | None = None) -> None:
        self.gadgets, self.searched, self._progress = gadgets, 0, progress
        self._ways: dict[Node, list[_Way]] = {}
        self._doors: dict[Node, list[tuple[int, str]]] = {}
        self._field: dict[int, tuple[int, int]] = {}
        self._room = merged_nodes(gadgets)
        degree: dict[Node, int] = {}
        toggles = bits = packed = 0
        for index, (kind, state, at, _) in enumerate(gadgets):
            if kind.is_toggle or kind.is_free:
                for t in kind.transitions:
                    toggle = toggles if kind.is_toggle else -1
                    way = _Way(at[t.entry], at[t.exit], toggle, t.state != state, Step(index, t))
                    self._ways.setdefault(way.source, []).append(way)
                    room = self._room[way.source]
                    degree[room] = degree.get(room, 0) + kind.is_toggle
                toggles += kind.is_toggle
                continue
            width = (len(kind.states) - 1).bit_length()
            self._field[index] = bits, (1 << width) - 1
            packed |= kind.number[state] << bits
            bits += width
            for location in kind.locations:
                self._doors.setdefault(at[location], []).append((index, location))
        shifts = list(accumulate((count.bit_length() + 1 for count in degree.values()), initial=bits))
        self._shift = dict(zip(degree, shifts, strict=False))
        self._first = packed, bytes(toggles)
        self._limit = min(limit, MEMORY // (400 + toggles + shifts[-1] // 7))

    def entered(self, node: Node) -> Moment:
        """The agent at `node`, with every gadget in its first state."""
        return Moment(node, *self._first)

    def state(self, moment: Moment, gadget: int) -> State:
        """The state of a gadget that is no toggle or hallway."""
        shift, mask = self._field[gadget]
        return self.gadgets[gadget].type.states[moment.packed >> shift & mask]

    def search(
        self, firsts: Iterable[Moment], through: Collection[int] | None = None
    ) -> Iterator[tuple[Moment, Region]]:
        """All that can follow, breadth first. Apart from toggles and hallways, only `through` is crossed."""
        queue = deque(firsts)
        seen = {moment[:2] for moment in queue}
        while queue:
            if self.searched + len(queue) > self._limit:
                raise GaveUp(f"the search passed its limit of {self._limit:,} states of the network")
            if self._progress and not self.searched % REPORT_EVERY:
                self._progress("Searching", self.searched + len(queue), self._limit)
            self.searched += 1
            moment = queue.popleft()
            region = self._region(moment)
            yield moment, region
            for node in region:
                for index, location in self._doors.get(node, ()):
                    if through is not None and index not in through:
                        continue
                    kind, _, at, _ = self.gadgets[index]
                    for t in kind.leaving(self.state(moment, index), location):
                        change = kind.number[t.after] - kind.number[t.state]
                        key = at[t.exit], self._packed(moment, node) + (change << self._field[index][0])
                        if key not in seen:
                            seen.add(key)
                            queue.append(Moment(*key, _turned(moment, region, node), moment, Step(index, t)))

    def _region(self, moment: Moment) -> Region:
        region: Region = {moment.node: None}
        nodes, turned = [moment.node], moment.turned
        for node in nodes:
            for way in self._ways.get(node, ()):
                if way.target not in region and (way.toggle < 0 or turned[way.toggle] == way.turned):
                    region[way.target] = way
                    nodes.append(way.target)
        return region

    def _packed(self, moment: Moment, node: Node) -> int:
        if node == moment.node:
            return moment.packed
        gains, loses = self._shift[self._room[moment.node]], self._shift[self._room[node]]
        return moment.packed + (1 << gains) - (1 << loses)

    def walked(self, moment: Moment, region: Region, node: Node) -> Moment:
        """The moment after a walk to a node of the region."""
        return Moment(node, self._packed(moment, node), _turned(moment, region, node), moment)

    def go(
        self,
        first: Moment,
        goal: Node,
        wanted: Mapping[int, State] | None = None,
        through: Collection[int] | None = None,
    ) -> Moment | None:
        """A moment at `goal` with the gadgets in the `wanted` states, or None if there is none."""
        for moment, region in self.search([first], through):
            if goal in region and all(self.state(moment, i) == s for i, s in (wanted or {}).items()):
                return self.walked(moment, region, goal)
        return None

    def steps(self, moment: Moment) -> list[Step]:
        """The whole route that led to this moment."""
        backwards: list[Step] = []
        while (before := moment.before) is not None:
            node = moment.node
            if (step := moment.step) is not None:
                backwards.append(step)
                node = self.gadgets[step.gadget].at[step.transition.entry]
            backwards += (way.step for way in _back(self._region(before), node))
            moment = before
        return backwards[::-1]


def _back(region: Region, node: Node) -> Iterator[_Way]:
    while (way := region[node]) is not None:
        yield way
        node = way.source


def _turned(moment: Moment, region: Region, node: Node) -> bytes:
    if node == moment.node:
        return moment.turned
    turned = bytearray(moment.turned)
    for way in _back(region, node):
        if way.toggle >= 0:
            turned[way.toggle] ^= 1
    return bytes(turned)


def solve(network: Network, limit: int = LIMIT, progress: Report | None = None) -> list[Step] | None:
    """A route from start to goal, or None if there is none. Raises GaveUp after `limit` states."""
    part = merged_nodes(network.gadgets, everything=True)
    if part.get(network.start, network.start) != part.get(network.goal, network.goal):
        return None
    maze = Maze(network.gadgets, limit, progress)
    end = maze.go(maze.entered(network.start), network.goal)
    return None if end is None else maze.steps(end)
