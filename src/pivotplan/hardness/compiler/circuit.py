"""Which tiles a protected network needs, given the courses of its wires. Nothing here has a place yet.

Each vertex gets a tile whose ports face its wires. Each connection gets a turn at every bend, a side switch
wherever the agent would be on the wrong side of its wall, and a 1-toggle unless some port on it is sealed.
Last, in `cut_cycles`, each wall that would close a cycle gets a cut.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import networkx as nx

from pivotplan.errors import InputError
from pivotplan.hardness.abstract.protected import Prepared, Vertex
from pivotplan.hardness.compiler.layout.bends import Courses
from pivotplan.hardness.tiles.tile import SIDES, Tile, TileRole

_SIDE = tuple(SIDES)
_ROLES = {"hallway": TileRole.HALLWAY, "start": TileRole.END, "end": TileRole.END, "goal": TileRole.WIN}
_OTHER_TUNNEL = str.maketrans("ab12", "ba21")


class Part(NamedTuple):
    """A tile, turned as it will lie, in its first state."""

    tile: Tile
    state: str


class Link(NamedTuple):
    """A straight wire between two parts, by their indices."""

    tail: int
    head: int
    heading: int

    @property
    def exit(self) -> str:
        """The side of the tail."""
        return _SIDE[self.heading]

    @property
    def entry(self) -> str:
        """The side of the head."""
        return _SIDE[self.heading - 2]

    def turned(self) -> "Link":
        return Link(self.head, self.tail, (self.heading + 2) % 4)


@dataclass
class Circuit:
    """The first `parts` are the network's vertices. `chains` has each connection's links, from its tail."""

    parts: list[Part]
    chains: list[list[Link]]

    @property
    def links(self) -> list[Link]:
        return [link for chain in self.chains for link in chain]

    def insert(self, chain: list[Link], link: Link, tile: Tile, heading: int) -> Link:
        """Ends `link` at a new part that points onward, and returns the link that leaves it by `heading`."""
        sealed = [link.entry] if tile.port(link.entry).sealed else []
        self.parts.append(Part(tile, tile.state_with(sealed).name))
        onward, at = Link(len(self.parts) - 1, link.head, heading), chain.index(link)
        chain[at : at + 1] = link._replace(head=onward.tail), onward
        return onward


_Fittings = tuple[tuple[Tile, int], ...]
"""The turns and switches along a connection, each with the heading that leaves it."""


def size(tile: Tile) -> int:
    return len(tile.states[0].cells)


def _is_split(l2t: Tile) -> bool:
    a, b = ({n for p in l2t.ports if p.location[0] == tunnel for n in l2t.pieces[p.side]} for tunnel in "ab")
    return a.isdisjoint(b)


class Catalogue:
    """A family's tiles in every orientation, by role and by the sides of their ports; the smallest first.

    The compiler knows a family only by its tiles. It needs:

    - An end, a win, a hallway and a toggle.
    - One type of L2T. One that faces the wrong way costs up to four bends. One whose tunnels are separate
      pieces is used unless the robot would then fall apart, so the family needs another of one piece.
    - A turn; for hexagons an obtuse and an acute one. With one wall, a turn for each lane saves switches.
    - A cut that breaks one wall alone.
    - With one wall, a switch. Hexagons need one from each lane, as no symmetry maps one to the other.
    """

    def __init__(self, tiles: Sequence[Tile]) -> None:
        self.family = tiles[0].family
        self.l2ts = sorted({tile.type for tile in tiles if tile.role is TileRole.L2T})
        self.split = {tile.type for tile in tiles if tile.role is TileRole.L2T and _is_split(tile)}
        """The types of L2T whose two tunnels are separate pieces."""
        self._images: dict[tuple[TileRole, frozenset[str]], list[Tile]] = {}
        self._fittings: dict[tuple[tuple[int, ...], int, int], _Fittings] = {}
        for image in (image for tile in sorted(tiles, key=size) for image in tile.images):
            self._images.setdefault((image.role, frozenset(p.side for p in image.ports)), []).append(image)

    def lacks(self, what: str) -> InputError:
        return InputError(f"the family {self.family.name} has no tile for {what}")

    def connects(self, network: Prepared) -> bool:
        """Whether the network's robot would be connected. Only a split L2T can keep it from that."""

        def piece(index: int, end: int) -> tuple[int, str]:
            vertex = network.vertices[index]
            return index, vertex.locations[end][0] if vertex.type and vertex.type.name in self.split else ""

        return nx.is_connected(nx.Graph((piece(*tail), piece(*head)) for tail, head in network.connections))

    def facing(self, role: TileRole, sides: Iterable[int]) -> list[Tile]:
        return self._images.get((role, frozenset(_SIDE[side % 4] for side in sides)), [])

    def passing(self, role: TileRole, heading: int, onward: int, lane: int) -> list[Tile]:
        """The tiles that take an agent in that lane from one heading to the next."""
        fitting = self.facing(role, (heading + 2, onward))
        return [tile for tile in fitting if tile.port(_SIDE[heading - 2]).lane == lane]

    def fittings(self, course: Sequence[int], first: int, last: int) -> _Fittings:
        """The turns and switches of fewest modules that lead along a course, from one lane to another."""
        key = tuple(course), first, last
        if key not in self._fittings:
            best: dict[int, _Fittings] = {first: ()}
            for heading, onward in zip_longest(course, course[1:]):
                best = _cheapest([*best.items(), *self._extended(best, TileRole.SWITCH, heading, heading)])
                if onward is not None:
                    best = _cheapest(self._extended(best, TileRole.TURN, heading, onward))
            if last not in best:
                way = " ".join(_SIDE[heading] for heading in course)
                raise self.lacks(f"a turn or switch on the way {way} from lane {first} to lane {last}")
            self._fittings[key] = best[last]
        return self._fittings[key]

    def _extended(
        self, best: dict[int, _Fittings], role: TileRole, heading: int, onward: int
    ) -> list[tuple[int, _Fittings]]:
        return [
            (tile.port(_SIDE[onward]).lane, (*before, (tile, onward)))
            for lane, before in best.items()
            for tile in self.passing(role, heading, onward, lane)
        ]


def _cost(fittings: _Fittings) -> int:
    return sum(size(tile) for tile, _ in fittings)


def _cheapest(ways: Iterable[tuple[int, _Fittings]]) -> dict[int, _Fittings]:
    return dict(sorted(ways, key=lambda way: _cost(way[1]))[::-1])


def rotation(network: Prepared) -> list[list[int]]:
    """The darts at each vertex. Dart 2c leaves the tail of connection c, and 2c + 1 its head."""
    return [
        [2 * c + (network.connections[c].tail != (index, end)) for end, c in enumerate(vertex.connections)]
        for index, vertex in enumerate(network.vertices)
    ]


def circuit(network: Prepared, catalogue: Catalogue, courses: Courses) -> Circuit:
    """All tiles but the cuts. The courses gain bends where a vertex has no tile that faces their way."""
    darts = rotation(network)
    options = []
    for vertex, leaving in zip(network.vertices, darts, strict=True):
        if not (fitting := _options(catalogue, vertex, leaving, courses)):
            courses.spin(leaving)
            fitting = _options(catalogue, vertex, leaving, courses)
        if not fitting:
            raise catalogue.lacks(f"the {vertex.kind} with ports {_sides(leaving, courses)}")
        options.append(fitting)
    parts = [fitting[0] for fitting in options]

    def fittings(connection: int) -> _Fittings:
        ends = enumerate(network.connections[connection], 2 * connection)
        lanes = (parts[end.vertex].tile.port(_SIDE[courses.side(dart)]).lane for dart, end in ends)
        return catalogue.fittings(courses.headings[connection], *lanes)

    def cost_with(index: int, part: Part) -> int:
        parts[index] = part
        return size(part.tile) + sum(_cost(fittings(dart // 2)) for dart in darts[index])

    # Mirror images differ in their lanes. Twice over, each vertex takes the one that needs fewest switches.
    for index in 2 * list(range(len(parts))):
        parts[index] = min((cost_with(index, part), i, part) for i, part in enumerate(options[index]))[2]

    made = Circuit(parts, [])
    for index, (tail, head) in enumerate(network.connections):
        chain = [Link(tail.vertex, head.vertex, courses.headings[index][0])]
        for tile, heading in fittings(index):
            made.insert(chain, chain[-1], tile, heading)
        seals = [parts[link.tail].tile.port(link.exit).sealed for link in chain]
        seals.append(parts[head.vertex].tile.port(chain[-1].entry).sealed)
        for at, end in (0, tail), (-1, head):
            seals[at] &= network.vertices[end.vertex].kind != "joint" or end.end == 0
        if not any(seals):
            if not (toggles := _inline(made, catalogue, TileRole.TOGGLE, chain[0])):
                raise catalogue.lacks(f"a toggle that heads {chain[0].exit}")
            made.insert(chain, chain[0], toggles[0], chain[0].heading)
        made.chains.append(chain)
    return made


def _sides(darts: list[int], courses: Courses) -> str:
    return "".join(_SIDE[courses.side(dart)] for dart in darts)


def _options(catalogue: Catalogue, vertex: Vertex, darts: list[int], courses: Courses) -> list[Part]:
    """The parts that fit a vertex. A joint is a turn, or else the toggle of its first connection."""
    sides, headings = _sides(darts, courses), [courses.side(dart) for dart in darts]
    inward = [side for side, dart in zip(sides, darts, strict=True) if dart % 2]
    if vertex.kind == "l2t":
        assert vertex.type is not None
        wanted, state = " ".join(vertex.locations), str(vertex.state)
        states = {wanted: state, wanted.translate(_OTHER_TUNNEL): state.translate(_OTHER_TUNNEL)}
        return [
            Part(tile, states[order])
            for tile in catalogue.facing(TileRole.L2T, headings)
            if tile.type == vertex.type.name
            and (order := " ".join(tile.port(side).location for side in sides)) in states
        ]
    if vertex.kind == "joint":
        role = TileRole.TURN if sum(headings) % 2 else TileRole.TOGGLE
        inward = [sides[0] if inward else sides[1]]
    else:
        role = _ROLES[vertex.kind]
    return [
        Part(tile, tile.state_with(side for side in inward if tile.port(side).sealed).name)
        for tile in catalogue.facing(role, headings)
    ]


def _inline(made: Circuit, catalogue: Catalogue, role: TileRole, link: Link) -> list[Tile]:
    """The straight tiles that fit into a link."""
    lane = made.parts[link.tail].tile.port(link.exit).lane
    return catalogue.passing(role, link.heading, link.heading, lane)


def cut_cycles(made: Circuit, catalogue: Catalogue, length: Callable[[Link], int]) -> None:
    """Makes the pieces and walls a tree. Long links come last and get the cuts, for which they have room."""
    joined: nx.utils.UnionFind[tuple[int, int]] = nx.utils.UnionFind()
    by_length = sorted((length(link), link, chain) for chain in made.chains for link in chain)
    for _, link, chain in by_length:
        tails, heads = (made.parts[part].tile.pieces for part in (link.tail, link.head))
        closing = set()
        for wall, (here, there) in enumerate(zip(tails[link.exit], heads[link.entry], strict=True)):
            if joined[link.tail, here] == joined[link.head, there]:
                closing.add(wall)
            joined.union((link.tail, here), (link.head, there))
        while closing:
            cuts = [tile for tile in _inline(made, catalogue, TileRole.CUT, link) if _broken(tile) <= closing]
            cut = max(cuts, key=lambda tile: len(_broken(tile)), default=None)
            if cut is None or not _broken(cut):
                raise catalogue.lacks(f"a cut in wall {min(closing)} alone, heading {link.exit}")
            closing -= _broken(cut)
            link = made.insert(chain, link, cut, link.heading)


def _broken(cut: Tile) -> set[int]:
    """The walls that do not run through a cut."""
    return {wall for wall, (one, other) in enumerate(zip(*cut.pieces.values(), strict=True)) if one != other}
