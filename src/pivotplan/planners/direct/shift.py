"""Shift, for any model: carries a vacancy along the surface, one pivot a cell, instead of digging."""

from collections.abc import Iterable, Iterator
from itertools import islice

from pivotplan._core import Supply
from pivotplan.planners.direct.side import Side
from pivotplan.world.lattice import Cell

Row = list[tuple[Cell, Cell, int]]

TRIES = 6
"""The most corners that one vacancy is carried to."""


def deliver(side: Side, vacancy: Cell, supply: Supply, spare: set[Cell]) -> bool:
    """Fills the vacancy at the cost of one of the `spare` modules, with a Shift at either end of the trip."""
    if _comes_out(side, vacancy, supply, spare):
        return True
    side.grid.update([], [vacancy])
    corners = list(islice(_corners(side, [vacancy], supply), TRIES))
    side.grid.update([vacancy], [])
    mark = side.mark
    for gap, row in corners:
        if any(cell in supply for cell, _, _ in row[:-1]) or not _play(side, row):
            continue
        if gap in supply:
            supply.withdraw([gap])
            return True
        if row and (supply.fetch(side, gap) or _comes_out(side, gap, supply, spare)):
            return True
        side.undo(mark)
    return False


def _comes_out(side: Side, vacancy: Cell, supply: Supply, spare: set[Cell]) -> bool:
    """A corner module goes to the vacancy, and its row closes up as far as a spare module in a flat face."""
    if not side.grid.degree(vacancy) or not side.has_room(vacancy):
        return False
    most = len(side.lattice.ring) // 2 + 1
    faces = [cell for cell in spare if side.grid.degree(cell) <= most and cell in supply]
    faces.sort(key=lambda cell: (side.lattice.distance(cell, vacancy), cell))
    mark = side.mark
    for corner, row in list(islice(_corners(side, faces, Supply()), 4 * TRIES)):
        if row and side.travel(corner, [vacancy]):
            if _play(side, [(to, cell, not ccw) for cell, to, ccw in reversed(row)]):
                supply.withdraw([row[0][1]])
                return True
            side.undo(mark)
    return False


def _play(side: Side, row: Row) -> bool:
    with side.doing("Shift"):
        return side.play(row)


def _corners(side: Side, sources: Iterable[Cell], supply: Supply) -> Iterator[tuple[Cell, Row]]:
    """Imagines a vacancy in place of one of `sources`, and finds where it can be carried, nearest first.

    Yields each place from which a module could leave, or which is spare, and the moves that take it there.
    """
    grid, most = side.grid, len(side.lattice.ring) // 2 + 1
    came_by: dict[Cell, tuple[Cell, Cell, int] | None] = dict.fromkeys(sources)
    queue = list(came_by)
    for gap in queue:
        if came_by[gap] and (gap in supply or side.options(gap)):
            row, at = [], gap
            while move := came_by[at]:
                row.append(move)
                at = move[1]
            yield gap, row[::-1]
            continue
        grid.update([gap], [])
        near = (c for c in side.around(gap) if c in grid and c not in came_by and grid.degree(c) < most)
        moves = [move for cell in near for move in side.options(cell) if move[1] == gap]
        grid.update([], [gap])
        if moves and not grid.is_cut(gap):  # asked last, as on a thin shape the answer takes a long walk
            for move in moves:
                if move[0] not in came_by:
                    came_by[move[0]] = move
                    queue.append(move[0])
