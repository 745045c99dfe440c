"""The metrics of a drawing: where boxes of real sizes go, so that the wires between them are short.

The axes are compacted in turn. Along one axis, boxes that a wire across it joins slide as one *bar*, things
that see each other keep their order, and the least total length of wire is the dual of a minimum-cost flow.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import networkx as nx

from pivotplan.hardness.compiler.layout.grid import grid_points

Span = tuple[int, int]
"""A first coordinate, and one past the last."""
Box = tuple[Span, Span]
"""What a node takes up along each axis, measured from its origin."""

_MOST_PASSES = 12
_WORTH_A_PASS = 0.02
"""The share of the wire that two passes must save for compaction to go on."""


class Wire(NamedTuple):
    """A straight wire from the box of `tail` to that of `head`, which lies further along `axis`."""

    tail: int
    head: int
    axis: int
    shift: int
    """How far the head's origin lies from the tail's, across the wire."""
    lane: Span
    """What the wire takes up across its run, from the tail's origin. Both boxes span all of it."""
    least: int


class _Body(NamedTuple):
    """A box or a lane, seen along one axis: each end is a node, and an offset from that node's origin."""

    near: tuple[int, int]
    far: tuple[int, int]
    across: Span


def arrange(boxes: Sequence[Box], wires: Sequence[Wire]) -> list[tuple[int, int]]:
    """An origin for each box, such that no boxes or lanes overlap. The wires must form a plane shape.

    >>> (x, y), (far_x, far_y) = arrange([((0, 5), (0, 5))] * 2, [Wire(0, 1, 0, 1, (1, 4), 2)])
    >>> far_x - x, far_y - y
    (7, 1)
    """
    drawing = _Drawing(boxes, wires)
    lengths: list[int] = []
    for number in range(_MOST_PASSES):
        drawing.compact(number % 2)
        lengths.append(drawing.length())
        if number >= 3 and lengths[-3] - lengths[-1] <= _WORTH_A_PASS * lengths[-1]:
            break
    return list(zip(*drawing.origins, strict=True))


class _Drawing:
    def __init__(self, boxes: Sequence[Box], wires: Sequence[Wire]) -> None:
        self.boxes, self.wires = boxes, wires
        self.bars = [self._bars(axis) for axis in (0, 1)]
        """For each axis and node: its bar, which is named after its first node, and its offset in that."""
        points = grid_points(len(boxes), [(wire.tail, wire.head, wire.axis) for wire in wires])
        self.origins: list[list[int]] = []
        for axis, bars in enumerate(self.bars):
            reach = max(abs(bars[node][1] + end) for node, box in enumerate(boxes) for end in box[axis])
            pitch = 2 * reach + max(wire.least for wire in wires)
            self.origins.append([pitch * at[axis] + bar[1] for at, bar in zip(points, bars, strict=True)])

    def _bars(self, axis: int) -> list[tuple[int, int]]:
        onward = {wire.tail: wire for wire in self.wires if wire.axis != axis}
        bars = [(node, 0) for node in range(len(self.boxes))]
        for first in onward.keys() - {wire.head for wire in onward.values()}:
            wire = onward.get(first)
            while wire:
                bars[wire.head] = first, bars[wire.tail][1] + wire.shift
                wire = onward.get(wire.head)
        return bars

    def _ends(self, wire: Wire) -> Span:
        origins, axis = self.origins[wire.axis], wire.axis
        return (
            origins[wire.tail] + self.boxes[wire.tail][axis][1],
            origins[wire.head] + self.boxes[wire.head][axis][0],
        )

    def length(self) -> int:
        return sum(far - near for near, far in map(self._ends, self.wires))

    def _bodies(self, axis: int) -> Iterator[_Body]:
        beside = self.origins[1 - axis]
        for node, box in enumerate(self.boxes):
            (near, far), (low, high) = box[axis], box[1 - axis]
            yield _Body((node, near), (node, far), (beside[node] + low, beside[node] + high))
        # A lane along the axis is left out: its two boxes hide it from all that lies in line with it.
        for wire in self.wires:
            if wire.axis != axis and (ends := self._ends(wire))[0] < ends[1]:
                yield _Body((wire.tail, wire.lane[0]), (wire.tail, wire.lane[1]), ends)

    def _facing(self, axis: int) -> Iterator[tuple[_Body, _Body]]:
        """The pairs that see each other along the axis, by a sweep that keeps the skyline behind it."""
        origins = self.origins[axis]
        bodies = sorted(self._bodies(axis), key=lambda body: origins[body.near[0]] + body.near[1])
        starts = [min(body.across[0] for body in bodies)]
        skyline: list[_Body | None] = [None]
        for body in bodies:
            low, high = body.across
            first, past = bisect_right(starts, low) - 1, bisect_right(starts, high)
            yield from ((seen, body) for seen in skyline[first : bisect_left(starts, high)] if seen)
            first += starts[first] < low
            starts[first:past], skyline[first:past] = [low, high], [body, skyline[past - 1]]

    def compact(self, axis: int) -> None:
        bars, origins = self.bars[axis], self.origins[axis]
        apart: dict[tuple[int, int], int] = {}
        pull = {bar: 0 for bar, _ in bars}

        def separate(first: tuple[int, int], second: tuple[int, int], gap: int) -> None:
            (bar, offset), (other, other_offset) = bars[first[0]], bars[second[0]]
            least = offset + first[1] + gap - other_offset - second[1]
            apart[bar, other] = max(least, apart.get((bar, other), least))

        for seen, body in self._facing(axis):
            separate(seen.far, body.near, 0)
        for tail, head, *_, least in (wire for wire in self.wires if wire.axis == axis):
            separate((tail, self.boxes[tail][axis][1]), (head, self.boxes[head][axis][0]), least)
            pull[bars[tail][0]] -= 1
            pull[bars[head][0]] += 1
        places = _least_pull({bar: origins[bar] for bar in pull}, apart, pull)
        self.origins[axis] = [places[bar] + offset for bar, offset in bars]


def _least_pull(
    places: dict[int, int], apart: dict[tuple[int, int], int], pull: dict[int, int]
) -> dict[int, int]:
    """The places x that minimise Σ pull·x, with x[b] - x[a] ≥ apart[a, b]. Those given are so far apart.

    The best places are the potentials of the dual flow: a pair that carries some is as close as it may be.
    """
    network: nx.DiGraph[int] = nx.DiGraph()
    network.add_nodes_from((bar, {"demand": demand}) for bar, demand in pull.items())
    network.add_weighted_edges_from((a, b, places[b] - places[a] - least) for (a, b), least in apart.items())
    flow = nx.network_simplex(network)[1]
    tight = [(b, a, -network[a][b]["weight"]) for a, b in apart if flow[a][b]]
    network.add_weighted_edges_from(tight)
    network.add_weighted_edges_from((-1, bar, 0) for bar in pull)
    shifts = nx.goldberg_radzik(network, -1)[1]
    return {bar: place - int(shifts[bar]) for bar, place in places.items()}
