"""The agent's moves through a tile and along a wire, from which a robot's plan is put together.

Between tiles the agent *parks* on the wire's cells nearest to a box. In a corridor it keeps the wall on its
right hand, so it leaves one tile on the wall by which it enters the next.
"""

from collections.abc import Iterable
from functools import cache

from pivotplan.errors import GaveUp
from pivotplan.hardness.tiles.rig import Rig, parked
from pivotplan.hardness.tiles.tile import Family, Tile, TileRole
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Move
from pivotplan.world.rules import Model, rules


def parking(tile: Tile, side: str, *, leaving: bool) -> tuple[Cell, ...]:
    """The agent's cells just outside a port, as it is about to enter or has just left."""
    return parked(tile, side, 0 if (side in "ES") == leaving else -1)


@cache
def traversal(
    tile: Tile, model: str, state: str, entry: str | None, exit: str
) -> tuple[tuple[Move, ...], str]:
    """The moves from the parking at side `entry` to that at side `exit`, and the state that they leave.

    Cells are the tile's own, so pass the image that is placed. With no `entry` the agent starts on
    `tile.agent`. A win tile changes its state and puts the agent back on the very cells it came from.
    """
    if entry is None:
        tokens, after = tile.agent, state
    else:
        ways = [way for way in tile.gadget.leaving(state, entry) if way.exit == exit]
        if not ways:
            raise ValueError(f"{tile.name} has no way from {entry} to {exit} in state {state}")
        tokens, after = parking(tile, entry, leaving=False), str(ways[0].after)
    last = parking(tile, exit, leaving=tile.role is not TileRole.WIN)
    rig = Rig(tile, tile.family.agent)
    reach = rig.reach(model, tile.state(state).cells.union(tokens), tile.state(after).cells.union(last))
    if reach.goal is None:
        raise GaveUp(f"found no way through the tile {tile.name}; `pivotplan gadget check` tells why")
    return tuple(reach.path(reach.goal)), after


def stroll(family: Family, tokens: Iterable[Cell], step: Cell, wall: Cell, count: int) -> list[Move]:
    """The moves that take a parked agent `count` times by `step` along a wire, the front module first.

    `wall` is the offset from a module of the agent to the wall beside it, along the other axis.

    >>> corridor = Family("corridor", "square", (Model.LEAPFROG,), 1, (0, 5))
    >>> stroll(corridor, [(0, 1)], (1, 0), (0, -1), 1)
    [Move(cell=(0, 1), to=(1, 1), turn='cw')]
    """
    (dx, dy), (wx, wy) = step, wall
    line = {(wx + i * dx, wy + i * dy) for i in range(-2, 3)}
    table = rules(family.lattice, Model.RESTRICTED)
    turn = next(r.turn for r in table if r.to == step and line >= set(r.full) and line.isdisjoint(r.empty))
    assert turn is not None
    order = sorted(tokens, key=lambda cell: -(cell[0] * dx + cell[1] * dy))
    return [
        Move((x + i * dx, y + i * dy), (x + (i + 1) * dx, y + (i + 1) * dy), turn)
        for x, y in order
        for i in range(count)
    ]
