"""Digging. Where both ends are stuck, both move modules into one depot until their differences lie open.

The depot is a disc on a stalk, beyond a line that has both robots behind it, so it never obstructs them. Both
ends fill it in the same order, and it only grows. At worst it takes every module, and the ends are equal.
"""

from heapq import heappop, heappush
from itertools import takewhile

from pivotplan._core import Supply
from pivotplan.planners.direct.corridor import corridor
from pivotplan.planners.direct.shift import deliver
from pivotplan.planners.direct.side import Side, Stuck
from pivotplan.planners.direct.unlock import Unlock
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell, Lattice

RELUCTANCE = 1000.0
"""How many moves it is worth to dig one cell nearer to a difference."""


class Depot:
    def __init__(self, sides: tuple[Side, Side], choice: int, stalk: int) -> None:
        a, b = (side.cells for side in sides)
        qs, rs = zip(*a ^ b, strict=True)
        middle = sum(qs) // len(qs), sum(rs) // len(rs)
        self.cells = lot(sides[0], a, b, middle, a ^ b, choice, stalk, len(a))
        if not self.cells:
            raise Stuck("blocked cells leave no room to set modules aside")
        self.used = 0

    def dig(self, sides: tuple[Side, Side], count: int, unlock: Unlock, progress: Progress) -> None:
        """Each end parks up to `count` more modules; fewer if the first has freed all that it dug for."""
        for side, other in sides, sides[::-1]:
            with side.doing("Dig"):
                count = self._park(side, other, count, side is sides[0], unlock, progress)
        self.used += count

    def _park(
        self, side: Side, other: Side, count: int, leads: bool, unlock: Unlock, progress: Progress
    ) -> int:
        parked = set(self.cells[: self.used + count])
        wanted = self.cells[self.used : self.used + count]
        link = []
        if not self.used and not side.grid.degree(wanted[0]):
            link = corridor(side.lattice, side.cells, wanted[:1], side.shape.blocked)
        supply, dug_for = _quarry(side, other, parked)
        for done, cell in enumerate(link + wanted, -len(link)):
            progress("Digging", self.used + done, len(self.cells))
            tries = 0
            while cell not in side.grid:
                if left := supply.fetch(side, cell):
                    supply.withdraw(dug_for.pop(left, []))
                    continue
                if leads and done > 0 and not dug_for:
                    return done
                if tries > 4 * len(side.cells):
                    raise Stuck("no module can reach the outside")
                keep = parked.union(link) if done <= 0 else parked
                if tries and not (
                    deliver(side, cell, supply, set()) or unlock(side, cell, keep & side.cells)
                ):
                    raise Stuck("no module can reach the outside")
                tries += 1
                supply, dug_for = _quarry(side, other, keep)
        return len(wanted)


def _quarry(side: Side, other: Side, keep: set[Cell]) -> tuple[Supply, dict[Cell, list[Cell]]]:
    """Every module but those to keep, the nearest to a difference first; and the modules dug for each."""
    free = side.cells - keep
    side.work += 10 * len(free)
    layers = side.layers((free - other.cells) or (other.cells - side.cells - keep), side.cells)
    dug_for: dict[Cell, list[Cell]] = {}
    for cell, (_, source) in layers.items():
        dug_for.setdefault(source, []).append(cell)
    supply = Supply()
    cells = sorted(free)
    supply.offer(cells, [-RELUCTANCE * layers.get(cell, (len(cells),))[0] for cell in cells])
    return supply, dug_for


def lot(
    side: Side, a: set[Cell], b: set[Cell], near: Cell, shun: set[Cell], choice: int, stalk: int, size: int
) -> list[Cell]:
    """The cells of a depot clear of `a` and `b`, in the order of filling, up to the first blocked cell.

    It stands on an extreme cell: if possible one of `a` that is not shunned, and then one that is `near`.
    `choice` passes over that many of the best directions.
    """
    lattice, sites = side.lattice, []
    rim = [
        (cell, lattice.centre(cell))
        for cell in a | b
        if cell not in a or side.grid.degree(cell) < len(lattice.ring)
    ]
    for step in lattice.ring:
        ux, uy = lattice.centre(step)
        heights = {cell: round(x * ux + y * uy, 3) for cell, (x, y) in rim}
        top = max(heights.values())
        feet = (cell for cell, height in heights.items() if height == top)
        sites.append(min((c in shun or c not in a, lattice.distance(c, near), c, step) for c in feet))
    sites.sort()
    best: list[Cell] = []
    for *_, foot, step in sites[choice:] + sites[:choice]:
        cells = list(
            takewhile(lambda c: c not in side.shape.blocked, _disc(lattice, foot, step, stalk, size))
        )
        if len(cells) == size:
            return cells
        best = max(best, cells, key=len)
    return best


def _disc(lattice: Lattice, foot: Cell, step: Cell, stalk: int, size: int) -> list[Cell]:
    """The stalk from `foot`, then the cells in the order in which a growing disc on its tip covers them.

    A cell waits while it would leave a gap in a row, and none comes within an acute angle of the stalk:
    restricted moves could neither fill nor pass such places.
    """
    cells: list[Cell] = [(foot[0] + i * step[0], foot[1] + i * step[1]) for i in range(1, stalk + 1)]
    (x, y), (ux, uy) = (cells or [foot])[-1], lattice.centre(step)
    axes = lattice.ring[: len(lattice.ring) // 2]
    slope = 0.5 if lattice.name == "hex" else 0
    disc: set[Cell] = set()
    rows: set[tuple[Cell, int]] = set()
    queue = [(0.0, step)]
    while len(cells) < size:
        dx, dy = cell = heappop(queue)[1]
        own_rows = [((a, b), a * dy - b * dx) for a, b in axes]
        apart = (
            ((a, b), i) for (a, b), i in own_rows if disc.isdisjoint([(dx + a, dy + b), (dx - a, dy - b)])
        )
        if cell in disc or not rows.isdisjoint(apart):
            continue
        disc.add(cell)
        rows.update(own_rows)
        cells.append((x + dx, y + dy))
        for near in lattice.neighbours(cell):
            cx, cy = lattice.centre(near)
            ahead, columns = cx * ux + cy * uy, abs(near[0] * step[1] - near[1] * step[0])
            if near not in disc and ahead > 0.75 + slope * columns:
                heappush(queue, (round((cx * cx + cy * cy) / ahead, 6), near))
    return cells[:size]
