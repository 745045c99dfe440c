"""A tile on the bench: a stub of wire at each port, and a fixed frame that stands for the rest of a robot."""

from collections.abc import Collection, Iterable

from pivotplan.hardness.tiles.tile import Tile
from pivotplan.space.reach import LIMIT, Reach
from pivotplan.world.lattice import Cell
from pivotplan.world.shape import Shape

Wall = tuple[str, int]
"""A port's side, and the row of one of its walls."""

_MARGIN = 4  # from the stubs' ends to the frame, so that no move reads the frame


def parked(tile: Tile, side: str, wall: int) -> tuple[Cell, ...]:
    """The agent's cells nearest to the box, along a port's first wall (0) or its last (-1)."""
    rows = tile.wall_rows(side)
    row = rows[-1] - 1 if wall and len(rows) > 1 else rows[0] + tile.port(side).lane
    return tuple(tile.outside(side, distance, row) for distance in range(1, tile.family.agent + 1))


class Rig:
    """The agent may go `length` cells out along each stub; by default, until no move of it reads the box.

    The frame holds one wall of each piece, and those of `joined`, which closes a cycle through the tile.
    """

    def __init__(self, tile: Tile, length: int = 0, joined: Collection[Wall] = ()) -> None:
        self.tile, family = tile, tile.family
        length = length or 2 * family.agent + 1
        walls = [(port.side, row) for port in tile.ports for row in tile.wall_rows(port.side)]
        self.pieces = dict(zip(walls, (n for p in tile.ports for n in tile.pieces[p.side]), strict=True))
        held = {*joined, *{self.pieces[wall]: wall for wall in [*walls, *joined]}.values()}

        end, far = length + 2, length + _MARGIN
        self.box = {(x, y) for x in range(tile.width) for y in range(tile.height)}
        self.walls = set(tile.wall_cells(range(1, end + 1)))
        self.joints = set(tile.wall_cells([0]))
        self.fixed = set(tile.wall_cells([end]))
        if len(held) > 1:
            xs, ys = range(-far, tile.width + far), range(-far, tile.height + far)
            self.fixed |= {(x, y) for x in xs for y in (ys[0], ys[-1])}
            self.fixed |= {(x, y) for x in (xs[0], xs[-1]) for y in ys}
            self.fixed |= {tile.outside(side, d, row) for side, row in held for d in range(end, far)}

        self.lanes: dict[Cell, str] = {}
        """Where a module may stand on a stub, with the stub's side."""
        self.room = self.box | self.walls
        """What a move may sweep."""
        self.blocked: set[Cell] = set()
        for port in tile.ports:
            rows = tile.wall_rows(port.side)
            for row in (port.wall + offset for offset in family.band(port.lane)):
                line = [tile.outside(port.side, d, row) for d in range(1, end + 1)]
                self.room.update(line)
                if row not in rows:
                    self.blocked.update(line[length:])
                    if min(abs(row - wall) for wall in rows) <= family.agent:
                        self.lanes |= dict.fromkeys(line[:length], port.side)

        near = range(-2, 3)
        inside = self.box | self.lanes.keys()
        rim = [(x, y) for x, y in inside if not (0 < x < tile.width - 1 and 0 < y < tile.height - 1)]
        self.stop = {(x + dx, y + dy) for x, y in rim for dx in near for dy in near} - inside - self.blocked
        """The cells whose filling or emptying is a fault, from which a search need not go on."""

    def inside(self, cell: Cell) -> bool:
        """Whether a module may land on the cell."""
        return cell in self.box or cell in self.lanes

    def shape(self, cells: Iterable[Cell]) -> Shape:
        """The rig with these modules in the box and on the stubs."""
        modules = self.walls.union(self.fixed, cells)
        return Shape(self.tile.family.lattice, modules, fixed=self.fixed, blocked=self.blocked)

    def reach(
        self, model: str, cells: Iterable[Cell], goal: Iterable[Cell] | None = None, limit: int = LIMIT
    ) -> Reach:
        target = None if goal is None else self.shape(goal)
        return Reach(self.shape(cells), model, goal=target, stop=self.stop, limit=limit)
