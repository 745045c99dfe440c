"""The order in which to fill vacancies: the reverse of one in which they could be peeled off again."""

from collections.abc import Mapping, Set
from heapq import heappop, heappush

from pivotplan.planners.direct.side import Side
from pivotplan.world.lattice import Cell
from pivotplan.world.robot import Robot

# What comes off the union next: the first of these that there is.
_VACANCY, _SURPLUS, _BY_SHIFT, _INSIDE_A_POCKET = range(4)


def fill_order(
    side: Side, surplus: Set[Cell], vacancies: Set[Cell], rank: Mapping[Cell, float]
) -> list[Cell]:
    """The vacancies that can be filled without walling in another. Those of low `rank` come last if they can.

    It peels an imagined robot that has all of them filled and its surplus still in place.
    """
    union = Robot(side.shape, side.model)
    union.grid.update(list(side.shape.cells - side.cells), [*(side.cells - side.shape.cells), *vacancies])
    grid, neighbours = union.grid, side.lattice.neighbours
    left, spare = set(vacancies), set(surplus)
    outside: set[Cell] = set()
    queue: list[tuple[int, float, Cell]] = []
    queued: dict[Cell, int] = {}

    def tier(cell: Cell) -> int | None:
        if grid.degree(cell) > len(side.lattice.ring) // 2 + 1:
            return None
        exposed = not outside.isdisjoint(neighbours(cell))
        if union.options(cell):
            return _SURPLUS if cell in spare else _VACANCY if exposed else _INSIDE_A_POCKET
        return _BY_SHIFT if exposed and cell in left and not grid.is_cut(cell) else None

    def consider(cell: Cell) -> None:
        if (cell in left or cell in spare) and (now := tier(cell)) is not None and queued.get(cell) != now:
            queued[cell] = now
            heappush(queue, (now, rank.get(cell, 0), cell))

    def open_up(first: Cell) -> list[Cell]:
        """Extends the outside along the boundary from an empty cell."""
        opened = [first]
        outside.add(first)
        for cell in opened:
            for near in neighbours(cell):
                if near not in outside and near not in grid and grid.view(near) & _BLOCK:
                    outside.add(near)
                    opened.append(near)
        return opened

    x, y = max(max(side.cells), max(vacancies))
    open_up((x + 1, y))
    for cell in sorted(left | spare):
        consider(cell)
    order = []
    while queue and left:
        was, _, cell = heappop(queue)
        if queued.get(cell) != was:
            continue
        del queued[cell]
        if tier(cell) != was:
            consider(cell)
            continue
        if cell in left:
            order.append(cell)
        left.discard(cell)
        spare.discard(cell)
        grid.update([cell], [])
        opened = open_up(cell)[1:] if not outside.isdisjoint(neighbours(cell)) else []
        for near in side.around(cell) + [near for cell in opened for near in neighbours(cell)]:
            if queued.get(near) != _VACANCY:
                consider(near)
    return order[::-1]


_BLOCK = 0b01110_01110_01110_00000  # the middle 3 x 3 cells of a view
