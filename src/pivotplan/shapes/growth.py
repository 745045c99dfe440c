"""Growing a connected shape of exactly n modules, on any lattice."""

from collections.abc import Callable
from heapq import heappop, heappush

from pivotplan.world.lattice import Cell, Lattice

Generator = Callable[[Lattice, int, int], list[Cell]]
"""From a lattice, a number of modules and a seed to the cells."""


def grown(
    tiling: Lattice,
    n: int,
    cost: Callable[[Cell], float],
    fits: Callable[[Cell, set[Cell]], bool] = lambda cell, cells: True,
    first: Cell | None = None,
) -> list[Cell]:
    """Grows from `first`, or else the origin, always by the cheapest adjacent cell that fits."""
    first = first or tiling.lifted((0, 0))
    cells: set[Cell] = set()
    waiting = {first}
    heap = [(0.0, first)]
    while len(cells) < n:
        _, cell = heappop(heap)
        waiting.remove(cell)  # if it does not fit now, its next new neighbour brings it back
        if cells and not fits(cell, cells):
            continue
        cells.add(cell)
        for near in tiling.neighbours(cell):
            if near not in cells and near not in waiting:
                waiting.add(near)
                heappush(heap, (cost(near), near))
    return sorted(cells)


def branches(tiling: Lattice, n: int, cost: Callable[[Cell], float]) -> list[Cell]:
    """Grows only by cells that touch one module, and so never closes a cycle."""
    return grown(
        tiling, n, cost, lambda cell, cells: sum(near in cells for near in tiling.neighbours(cell)) == 1
    )
