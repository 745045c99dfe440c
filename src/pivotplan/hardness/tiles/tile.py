"""Tiles: gadgets made of modules. docs/tiles.md describes them.

`tile_file` reads them, `tile_check` proves them, and `traversal` gives the moves that cross them.

A tile fills a box of cells from (0, 0) to (width - 1, height - 1), which holds all the room that its moves
sweep. Straight wires leave the box along the two lattice axes. The check of a tile holds in any robot in
which
- a wire is at least `Family.shortest` cells long;
- boxes and wires' `Family.band`s do not overlap, and no modules of two of them touch, even at a vertex, save
  where a wire meets its ports (one empty row between them is enough);
- the pieces of the tiles, joined by the wires' walls, form a tree.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from itertools import permutations

from pivotplan.hardness.abstract.gadgets import BUILT_IN, Gadget, Transition
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.rules import Model

SIDES: dict[str, Cell] = {"E": (1, 0), "N": (0, 1), "W": (-1, 0), "S": (0, -1)}
"""The sides of a box, counterclockwise, each with the step that leads out of it."""


class TileRole(StrEnum):
    """What a tile does in a robot."""

    WIRE = "wire"
    TURN = "turn"
    CUT = "cut"
    """A straight wire with a break in one wall or more: see `Tile.pieces`."""
    TOGGLE = "toggle"
    SWITCH = "switch"
    """A 1-toggle that takes the agent to the other side of a one-walled wire."""
    HALLWAY = "hallway"
    L2T = "l2t"
    END = "end"
    """A dead end. With the agent on `Tile.agent` it is the start."""
    WIN = "win"
    """A dead end that the agent can leave in its other state."""


@dataclass(frozen=True)
class Family:
    """What the tiles of one reduction share."""

    name: str
    lattice: str
    models: tuple[Model, ...]
    agent: int
    """The modules of the agent: 1 or 2."""
    walls: tuple[int, ...]
    """A wire's walls, as rows counted from the first: (0,), or (0, 5) for a corridor."""

    @property
    def shortest(self) -> int:
        """The least length of a wire. No move then reads the boxes at both of its ends."""
        return self.agent + 1

    def band(self, lane: int) -> range:
        """The rows of a wire, counted from its first wall: the walls and all that the agent sweeps."""
        if len(self.walls) == 2:
            return range(self.walls[1] + 1)
        return range(self.agent + 2) if lane > 0 else range(-self.agent - 1, 1)


@dataclass(frozen=True)
class Port:
    """Where a wire meets a tile. A *row* is a value of y for sides E and W, and of x for N and S."""

    side: str
    wall: int
    """The row of the wire's first wall, which is its lower or left one."""
    lane: int = 1
    """The agent walks on row `wall + lane`: 1 or -1. In a corridor it is 1."""
    sealed: bool = False
    """Whether the tile has a 1-toggle of its own here. `TileState.open` tells which way that points."""
    location: str = ""
    """For an L2T: a, a', b or b'."""


@dataclass(frozen=True)
class TileState:
    """One way that a tile rests without the agent. An L2T's are named 1, 2 and 3, as the gadget's are."""

    name: str
    cells: frozenset[Cell]
    """All the tile's modules."""
    open: frozenset[str] = frozenset()
    """The sealed sides that point inwards: the agent can enter by these, and leave by the others."""


@dataclass(frozen=True)
class Tile:
    """A gadget made of modules."""

    name: str
    family: Family
    role: TileRole
    width: int
    height: int
    ports: tuple[Port, ...]
    """In the order of `SIDES`."""
    states: tuple[TileState, ...]
    """Of a win tile, the first is the start's and the second the target's."""
    agent: tuple[Cell, ...] = ()
    """In an end tile, where the agent starts. These cells are in no state."""
    type: str = ""
    """For an L2T: P, AP or C."""

    def port(self, side: str) -> Port:
        return next(port for port in self.ports if port.side == side)

    def state(self, name: str) -> TileState:
        return next(state for state in self.states if state.name == name)

    def state_with(self, open_sides: Iterable[str]) -> TileState:
        """The first state in which just these sealed sides point inwards."""
        wanted = frozenset(open_sides)
        return next(state for state in self.states if state.open == wanted)

    def outside(self, side: str, distance: int, row: int) -> Cell:
        """The cell of a row that is `distance` steps past a side. At 0 it is the box's own last cell."""
        along = {"E": self.width - 1 + distance, "N": self.height - 1 + distance}.get(side, -distance)
        return (along, row) if side in "EW" else (row, along)

    def wall_rows(self, side: str) -> list[int]:
        return [self.port(side).wall + offset for offset in self.family.walls]

    def wall_cells(self, distances: Collection[int]) -> list[Cell]:
        """The cells of every port's walls that are so many steps past their side."""
        walls = [(port.side, row) for port in self.ports for row in self.wall_rows(port.side)]
        return [self.outside(side, distance, row) for side, row in walls for distance in distances]

    def pieces_in(self, state: TileState) -> dict[Cell, int]:
        """The connected piece of each module. Pieces are numbered from 0 as the ports' walls meet them."""
        grid = LATTICES[self.family.lattice].grid(state.cells)
        found: dict[Cell, int] = {}
        count = 0
        for cell in [*self.wall_cells([0]), *sorted(state.cells)]:
            if cell in state.cells and cell not in found:
                found |= dict.fromkeys(grid.component(cell, []), count)
                count += 1
        return found

    @cached_property
    def pieces(self) -> Mapping[str, tuple[int, ...]]:
        """For each port's side, the piece that each of its walls belongs to, in every state."""
        piece = self.pieces_in(self.states[0])
        return {
            port.side: tuple(piece[self.outside(port.side, 0, row)] for row in self.wall_rows(port.side))
            for port in self.ports
        }

    @cached_property
    def gadget(self) -> Gadget:
        """The abstract gadget that the tile claims to be, with the sides for locations."""
        sides = tuple(port.side for port in self.ports)
        if self.role is TileRole.L2T:
            at = {port.location: port.side for port in self.ports}
            ways = [(str(s), at[x], str(t), at[y]) for s, x, t, y in BUILT_IN[self.type].transitions]
        elif self.role is TileRole.WIN:
            ways = [(s.name, sides[0], t.name, sides[0]) for s, t in permutations(self.states)]
        else:
            sealed = {port.side for port in self.ports if port.sealed}
            ways = [
                (state.name, x, self.state_with(state.open ^ (sealed & {x, y})).name, y)
                for state in self.states
                for x, y in permutations(sides, 2)
                if (x in state.open or x not in sealed) and y not in state.open
            ]
        return Gadget(self.name, sides, tuple(Transition(*way) for way in ways))

    def image(self, *, swap: bool = False, flip_x: bool = False, flip_y: bool = False) -> "Tile":
        """The tile with x and y swapped, and then mirrored within its box. Hexagons flip both or neither."""
        width, height = (self.height, self.width) if swap else (self.width, self.height)

        def cell(old: Cell) -> Cell:
            x, y = old[::-1] if swap else old
            return width - 1 - x if flip_x else x, height - 1 - y if flip_y else y

        def side(old: str) -> str:
            dx, dy = SIDES[old][::-1] if swap else SIDES[old]
            step = -dx if flip_x else dx, -dy if flip_y else dy
            return next(name for name in SIDES if SIDES[name] == step)

        def port(old: Port) -> Port:
            new = replace(old, side=side(old.side))
            flipped, rows = (flip_y, height) if new.side in "EW" else (flip_x, width)
            if not flipped:
                return new
            lane = -old.lane if len(self.family.walls) == 1 else 1
            return replace(new, wall=rows - 1 - old.wall - self.family.walls[-1], lane=lane)

        return replace(
            self,
            width=width,
            height=height,
            ports=tuple(sorted(map(port, self.ports), key=lambda new: list(SIDES).index(new.side))),
            states=tuple(
                TileState(state.name, frozenset(map(cell, state.cells)), frozenset(map(side, state.open)))
                for state in self.states
            ),
            agent=tuple(map(cell, self.agent)),
        )

    @cached_property
    def images(self) -> tuple["Tile", ...]:
        """The tile under each symmetry of its lattice's two axes, itself first: 8 for squares, else 4."""
        flips = [(False, False), (True, True)]
        if self.family.lattice == "square":
            flips += [(True, False), (False, True)]
        found = (self.image(swap=swap, flip_x=x, flip_y=y) for swap in (False, True) for x, y in flips)
        return tuple(dict.fromkeys(found))
