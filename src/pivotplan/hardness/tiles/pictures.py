"""Tiles and their faults, as figures and as text."""

from collections.abc import Mapping

from pivotplan.hardness.tiles.rig import Rig
from pivotplan.hardness.tiles.tile import Tile, TileState
from pivotplan.pictures.scene import Panel, Role
from pivotplan.world.lattice import ROWS_LEVEL, Cell
from pivotplan.world.plan import Plan

LEGEND = "# has not moved, o has arrived, x has left, @ is an agent's module still on its start"
_STUB = 2


def caption(tile: Tile, state: TileState) -> str:
    """The tile's name, and the state's if there are more."""
    return f"{tile.name}: {state.name}" if len(tile.states) > 1 else tile.name


def _stubs(tile: Tile) -> list[Cell]:
    return tile.wall_cells(range(1, _STUB + 1))


def panel(tile: Tile, state: TileState) -> Panel:
    """One state, with a green stub at each port and a dot on the lane of each sealed port that is open.

    The cells that only some states fill are orange, and pale where this one leaves them empty.
    """
    varying = {cell for other in tile.states for cell in other.cells ^ state.cells}
    cells = dict.fromkeys(varying, Role.VACATED) | dict.fromkeys(_stubs(tile), Role.OTHER)
    cells |= {cell: Role.MOVER if cell in varying else Role.PLAIN for cell in state.cells}
    cells |= dict.fromkeys(tile.agent, Role.MOVER)
    return Panel(
        tile.family.lattice,
        cells,
        caption(tile, state),
        marks=[tile.outside(p.side, _STUB, p.wall + p.lane) for p in tile.ports if p.side in state.open],
        labels={tile.outside(p.side, _STUB, p.wall): p.location or p.side for p in tile.ports},
        rotation=ROWS_LEVEL if tile.family.lattice == "hex" else 0,
    )


def state_text(tile: Tile, state: TileState) -> str:
    """One state with its stubs."""
    marks = dict.fromkeys([*state.cells, *_stubs(tile)], "#") | dict.fromkeys(tile.agent, "@")
    return _text(tile, marks)


def counterexample_text(tile: Tile, plan: Plan) -> str:
    """Where a counterexample ends, without the rig's frame. `LEGEND` explains the marks."""
    rig = Rig(tile)
    start, end = plan.start.cells - plan.start.fixed, plan.end.cells - plan.start.fixed
    agent = start & {*rig.lanes, *tile.agent}
    marks = dict.fromkeys(start, "#") | dict.fromkeys(agent, "@")
    return _text(tile, marks | dict.fromkeys(start - end, "x") | dict.fromkeys(end - start, "o"))


def _text(tile: Tile, marks: Mapping[Cell, str]) -> str:
    """Each row after its number. Only the box has dots for its empty cells."""
    shown = {(x, y): "." for x in range(tile.width) for y in range(tile.height)} | dict(marks)
    slant = tile.family.lattice == "hex"
    at = {(2 * x + slant * y, y): mark for (x, y), mark in shown.items()}
    columns, rows = zip(*at, strict=True)
    across = range(min(columns), max(columns) + 1)
    return "\n".join(
        f"{y:3}  {''.join(at.get((column, y), ' ') for column in across)}".rstrip()
        for y in range(max(rows), min(rows) - 1, -1)
    )
