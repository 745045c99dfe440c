"""Opening notches from one end.

A module can leave only when a wedge above it is empty: 120° for hexagons, a quadrant for squares. So a
difference between two walls is *buried*: it cannot be peeled unless modules that both shapes share make way.
Here each buried patch has its cheapest wedge cleared, and what comes out refills the wedges cleared before.
"""

from collections.abc import Set

from pivotplan.planners.direct.depot import lot
from pivotplan.planners.direct.side import Side
from pivotplan.planners.direct.transfer import fill, supply_of
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell

MOST_PATCHES = 24
"""With more buried patches than this the shapes are tangled, and digging from both ends does better."""


def open_notches(side: Side, goal: set[Cell], stalk: int, progress: Progress) -> None:
    tried: set[Cell] = set()
    last = None
    for _ in range(MOST_PATCHES):
        union, surplus = side.cells | goal, side.cells - goal
        side.work += 10 * len(union)
        patches = [p for p in _pieces(side, _buried(side, union, side.cells ^ goal)) if tried.isdisjoint(p)]
        if not patches or len(patches) > MOST_PATCHES:
            return
        zones = [_wedge(side, patch, union, side.cells & goal) for patch in patches]
        loads = [zone & side.cells for zone in zones]
        chosen = min(range(len(zones)), key=lambda i: _cost(side, zones[i], loads[i], last))
        tried |= patches[chosen]
        last = min(patches[chosen])
        ready = goal.difference(side.cells, *zones)
        supply = supply_of(side, loads[chosen], 0)
        with side.doing("Clear a wedge"):
            if ready:
                rank = {cell: -side.lattice.distance(cell, last) for cell in ready}
                fill(side, supply, loads[chosen], surplus | loads[chosen], ready, rank, progress, ())
            left = {cell for cell in loads[chosen] if cell in supply}
            here = side.cells
            for cell in lot(side, here, here, last, zones[chosen], 0, stalk, len(left)) if left else ():
                if not supply.fetch(side, cell):
                    break


def _cost(side: Side, zone: set[Cell], load: set[Cell], last: Cell | None) -> tuple[int, int, Cell]:
    """Wedges that would cut nothing off go first, and of those the nearest to the last."""
    rest = side.lattice.grid(side.cells - load)
    cut_off = len(rest) - len(rest.component(min(side.cells - load), [])) if len(rest) else 1
    return bool(cut_off), side.lattice.distance(min(zone), last) if last else len(load), min(zone)


def _buried(side: Side, union: set[Cell], differences: set[Cell]) -> set[Cell]:
    """The differences that stay when all those with room to pivot are peeled off the union, over and over."""
    full, left = set(union), set(differences)
    wedges = _wedges(side)
    queue = [cell for cell in left if not full.issuperset(side.lattice.neighbours(cell))]
    while queue:
        cell = x, y = queue.pop()
        if cell in left and any(all((x + dx, y + dy) not in full for dx, dy in wedge) for wedge in wedges):
            left.remove(cell)
            full.remove(cell)
            queue += (near for dx, dy in side.lattice.halo if (near := (x + dx, y + dy)) in left)
    return left


def _wedges(side: Side) -> list[tuple[Cell, Cell, Cell]]:
    """For each direction, the three cells next to a module that span its wedge."""
    ring = side.lattice.ring
    turn = len(ring) // 2 - 1
    pairs = ((ring[i - turn], ring[i]) for i in range(len(ring)))
    return [(a, (a[0] + b[0], a[1] + b[1]), b) for a, b in pairs]


def _wedge(side: Side, patch: set[Cell], union: Set[Cell], common: Set[Cell]) -> set[Cell]:
    """The patch and all that lies above it, in the direction with the fewest shared modules."""
    zones = []
    for wedge in _wedges(side):
        zone, queue = set(patch), list(patch)
        for x, y in queue:
            for dx, dy in wedge:
                if (near := (x + dx, y + dy)) in union and near not in zone:
                    zone.add(near)
                    queue.append(near)
        zones.append(zone)
    return min(zones, key=lambda zone: len(zone & common))


def _pieces(side: Side, cells: set[Cell]) -> list[set[Cell]]:
    grid, pieces = side.lattice.grid(cells), []
    for cell in sorted(cells):
        if cell in grid:
            pieces.append(set(piece := grid.component(cell, [])))
            grid.update(piece, [])
    return pieces
