"""The order in which the relay builds a target."""

from functools import lru_cache
from heapq import heappop, heappush
from typing import NamedTuple

from pivotplan.planners.local.rim import Stuck, is_corner
from pivotplan.planners.refusals import pointing
from pivotplan.world.lattice import HEX, Cell
from pivotplan.world.shape import Shape


class Order(NamedTuple):
    cells: list[Cell]
    rank: dict[Cell, int]


@lru_cache(maxsize=4)
def order(target: Shape, root: Cell) -> Order:
    """The reverse of taking the target apart by its corners, those farthest from the root first.

    Among equals the latest to come free goes first, so that successive cells are mostly neighbours.
    """
    depth, reached = {root: 0}, [root]
    for cell in reached:
        for near in HEX.neighbours(cell):
            if near in target.cells and near not in depth:
                depth[near] = depth[cell] + 1
                reached.append(near)
    left, taken = set(target.cells), list[Cell]()
    heap = sorted((-depth[cell], 0, cell) for cell in left)
    while heap:
        cell = heappop(heap)[2]
        if cell != root and cell in left and is_corner(cell, left.__contains__):
            left.remove(cell)
            taken.append(cell)
            for near in left.intersection(HEX.neighbours(cell)):
                heappush(heap, (-depth[near], -len(taken), near))
    if len(left) > 1:
        raise pointing(Stuck, "the target cannot be built outwards from {}", "target", [root])
    cells = [root, *reversed(taken)]
    return Order(cells, {cell: rank for rank, cell in enumerate(cells)})
