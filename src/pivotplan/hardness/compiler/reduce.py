"""The reduction: a robot that can reach its target exactly when a network or an NCL graph is solvable.

`prepared` protects the network, `layout` draws it, `circuit` picks its tiles, and `witness` walks it.
Nothing before the witness looks at the answer.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

from pivotplan.errors import InputError
from pivotplan.hardness.abstract.ncl import ConstraintGraph
from pivotplan.hardness.abstract.network import Network
from pivotplan.hardness.abstract.protect import prepared
from pivotplan.hardness.abstract.protected import Prepared
from pivotplan.hardness.compiler.circuit import Catalogue, Circuit, Link, circuit, cut_cycles, rotation, size
from pivotplan.hardness.compiler.layout.bends import Courses, faces, fewest_bends
from pivotplan.hardness.compiler.layout.compaction import Wire, arrange
from pivotplan.hardness.tiles.file import family_for, tiles_of
from pivotplan.hardness.tiles.tile import Family, Tile, TileRole
from pivotplan.system.reporting import Report
from pivotplan.world.lattice import Cell, lattice_named
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.rules import Model, model_named
from pivotplan.world.shape import Label, Shape

MAX_GADGETS, MAX_EDGES = 1000, 200
MAX_VERTICES = 3000
"""The limit on the protected form. At this size a robot nears the limit on modules."""

_EFFORT, _MOST_TRIES = 2000, 12
"""A network of v vertices is laid out in _EFFORT / v ways, at least two, and the smallest robot is kept."""
_GAP = 1
"""The empty rows between boxes and wires that have nothing to do with each other."""
_NAMES = {
    TileRole.TOGGLE: "1-toggle",
    TileRole.SWITCH: "side switch",
    TileRole.END: "dead end",
    TileRole.WIN: "goal",
}
_COLOURS = {TileRole.L2T: "purple", TileRole.CUT: "gray", TileRole.WIN: "green"}
"""Gadgets and the goal have the colours that they have in the network's own figure."""
_AGENT_COLOUR = "orange"


@dataclass(frozen=True)
class Machine:
    """A protected network, built of tiles. `origins` has the cell (0, 0) of each part of the circuit."""

    network: Prepared
    circuit: Circuit
    origins: Sequence[Cell]

    @property
    def family(self) -> Family:
        return self.circuit.parts[0].tile.family

    def at(self, part: int, cells: Iterable[Cell]) -> list[Cell]:
        """Where a part's own cells lie in the robot."""
        x, y = self.origins[part]
        return [(x + dx, y + dy) for dx, dy in cells]

    def length(self, link: Link) -> int:
        """The cells along a wire."""
        (near,), (far,) = (
            self.at(part, [self.circuit.parts[part].tile.outside(side, 0, 0)])
            for part, side in ((link.tail, link.exit), (link.head, link.entry))
        )
        return abs(far[link.heading % 2] - near[link.heading % 2]) - 1

    @cached_property
    def modules(self) -> int:
        walls = len(self.family.walls) * sum(map(self.length, self.circuit.links))
        return walls + sum(size(tile) for tile, _ in self.circuit.parts) + self.family.agent

    def name(self, part: int) -> str:
        """What a part is, and which gadget of the input it belongs to."""
        tile = self.circuit.parts[part].tile
        kind = tile.type or _NAMES.get(tile.role, tile.role.value)
        if part == self.network.start:
            return "start"
        if part == self.network.goal or part >= len(self.network.vertices):
            return kind
        whole = self.network.vertices[part].label
        if whole.rpartition(": ")[2].split()[:1] == [kind]:
            return whole
        return f"{kind} of {whole}" if whole else kind

    @cached_property
    def agent(self) -> frozenset[Cell]:
        return frozenset(self.at(self.network.start, self.circuit.parts[self.network.start].tile.agent))

    def _cells(self) -> Iterator[Cell]:
        parts = self.circuit.parts
        yield from self.agent
        for part, (tile, state) in enumerate(parts):
            yield from self.at(part, tile.state(state).cells)
        for link in self.circuit.links:
            tile = parts[link.tail].tile
            walls = product(range(1, self.length(link) + 1), tile.wall_rows(link.exit))
            yield from self.at(link.tail, (tile.outside(link.exit, *cell) for cell in walls))

    @cached_property
    def start(self) -> Shape:
        labels = []
        colours = dict.fromkeys(self.agent, _AGENT_COLOUR)
        for part, (tile, state) in enumerate(self.circuit.parts):
            if tile.role in _COLOURS:
                colours |= dict.fromkeys(self.at(part, tile.state(state).cells), _COLOURS[tile.role])
            if tile.role is not TileRole.TURN:
                first, last = self.at(part, [(0, 0), (tile.width - 1, tile.height - 1)])
                labels.append(Label(first, last, self.name(part)))
        labels.append(Label(min(self.agent), max(self.agent), "agent"))
        return Shape(self.family.lattice, self._cells(), colours=colours, labels=labels)

    @cached_property
    def target(self) -> Shape:
        """The start, with the win gadget in its other state. It has no colours, which would be demands."""
        win = self.network.goal
        before, after = (self.at(win, state.cells) for state in self.circuit.parts[win].tile.states)
        cells = self.start.cells.difference(before).union(after)
        return Shape(self.family.lattice, cells, labels=self.start.labels)


def tiles_for(lattice: str, model: str) -> tuple[Tile, ...]:
    """The built-in tiles that work in a model."""
    known = model_named(model, lattice_named(lattice).name)
    if (lattice, known) == ("hex", Model.MONKEY):
        raise InputError(
            "hexagons with monkey moves can reach every shape of their size, so there is no reduction; "
            "use --model restricted or --lattice square"
        )
    if (family := family_for(lattice, known)) is None:
        raise InputError(f"there are no tiles for the {known} model on the {lattice} lattice")
    return tiles_of(family.name)


def reduce(
    question: Network | ConstraintGraph, tiles: Sequence[Tile], progress: Report | None = None
) -> Machine:
    """The robot for a question, from one family's tiles. Raises InputError if it cannot be built."""
    catalogue = Catalogue(tiles)
    if isinstance(question, Network):
        _check_size(len(question.gadgets), MAX_GADGETS, "the network has {} gadgets")
    else:
        _check_size(len(question.edges), MAX_EDGES, "the constraint graph has {} edges")
    network = prepared(question, catalogue.l2ts, titled=True)
    if not catalogue.connects(network):
        if not (whole := [name for name in catalogue.l2ts if name not in catalogue.split]):
            raise catalogue.lacks("an L2T of one piece, to hold a tunnel that no wire leads to")
        network = prepared(question, whole, titled=True)
    _check_size(len(network.vertices), MAX_VERTICES, "the robot would need {} hallways, L2Ts and dead ends")
    tries = min(max(2, _EFFORT // len(network.vertices)), _MOST_TRIES)

    def machines() -> Iterator[Machine]:
        for done, courses in enumerate(islice(_shapes(network), tries)):
            if progress:
                progress("Laying out", done, tries)
            made = circuit(network, catalogue, courses)
            cut_cycles(made, catalogue, Machine(network, made, _origins(made)).length)
            yield Machine(network, made, _origins(made))

    best = min(machines(), key=lambda machine: machine.modules)
    _check_size(best.modules, MAX_MODULES, "the robot would have {} modules")
    return best


def _check_size(count: int, limit: int, words: str) -> None:
    if count > limit:
        raise InputError(words.format(f"{count:,}") + f"; the limit is {limit:,}")


def _shapes(network: Prepared) -> Iterator[Courses]:
    """With each face outside, the longest first: the courses of fewest bends, and their quarter turn."""
    darts = rotation(network)
    for outer in range(len(faces(darts))):
        headings = fewest_bends(darts, outer).headings
        for turn in 0, 1:
            yield Courses([[(heading + turn) % 4 for heading in course] for course in headings])


def _origins(made: Circuit) -> list[Cell]:
    """Each box and band takes the gap above it and to its right. The least origins are 0."""
    tiles = [tile for tile, _ in made.parts]
    family, wires = tiles[0].family, []
    for link in (link if link.heading < 2 else link.turned() for link in made.links):
        near, far = tiles[link.tail].port(link.exit), tiles[link.head].port(link.entry)
        band = family.band(near.lane)
        lane = near.wall + band.start, near.wall + band.stop + _GAP
        wires.append(Wire(*link, near.wall - far.wall, lane, family.shortest - _GAP))
    origins = arrange([((0, tile.width + _GAP), (0, tile.height + _GAP)) for tile in tiles], wires)
    left, bottom = map(min, zip(*origins, strict=True))
    return [(x - left, y - bottom) for x, y in origins]
