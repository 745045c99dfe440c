"""A line of cells across empty space, to join shapes that lie apart."""

from collections.abc import Collection
from heapq import heappop, heappush

from pivotplan.planners.direct.side import Stuck
from pivotplan.world.lattice import Cell, Lattice


def nearest(lattice: Lattice, cells: Collection[Cell], to: Cell) -> Cell:
    x, y = lattice.centre(to)

    def apart(cell: Cell) -> tuple[float, Cell]:
        cx, cy = lattice.centre(cell)
        return round((cx - x) ** 2 + (cy - y) ** 2, 3), cell

    return min(cells, key=apart)


def corridor(
    lattice: Lattice, here: Collection[Cell], there: Collection[Cell], avoid: Collection[Cell]
) -> list[Cell]:
    """The cells of a short, straight path from beside `here` to beside `there`."""
    last = min(there)
    for _ in range(3):
        first = nearest(lattice, here, last)
        last = nearest(lattice, there, first)
    (x, y), (dx, dy) = first, (last[0] - first[0], last[1] - first[1])
    previous = {first: first}
    queue = [(0, 0, first)]
    while queue:
        _, _, cell = heappop(queue)
        if cell in there:
            path = []
            while (cell := previous[cell]) not in here:
                path.append(cell)
            return path[::-1]
        for near in lattice.neighbours(cell):
            if near not in previous and near not in avoid:
                previous[near] = cell
                aside = abs((near[0] - x) * dy - (near[1] - y) * dx)
                heappush(queue, (lattice.distance(near, last), aside, near))
        if len(previous) > 10 * (abs(dx) + abs(dy) + 1) + len(avoid) ** 2:
            break
    raise Stuck("blocked cells close every way to the target")
