"""Eroding a tangled shape from the outside, until all of it lies in a depot.

`cpp/erode/erosion.hpp` defines the road and the trials. Here they are put together into rounds: pave the
road, harvest what it passes, and take the paving up again. A round that loses modules is taken back.
"""

from math import sqrt
from random import Random

from pivotplan._core import Erosion
from pivotplan.planners.direct.depot import lot
from pivotplan.planners.direct.side import Side, Stuck
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.shape import Shape

TRIALS = ((40, 5, 20, 1), (30, 6, 1000, 1))
"""The arguments of `Erosion.loosen`, cheapest first."""
HORIZON = 10
"""The road's usual length, in units of √n. Beyond it, a bridge is likely to be cheaper than the trips."""
DEAREST = 5
"""The most that a round may usually cost for each module that it gains, in such roads."""
BATCH = 200
"""The most modules peeled between two looks at the road."""
STALK = 3
PROBE = 200
"""The modules that a site must yield to be chosen at once."""
PATIENCE = 60
"""The rounds in a row without a gain, before the depot moves to another site."""
SITES = 4
_CELLS_A_MOVE = 10  # searched in the time that counts as one move of effort


def span(shape: Shape) -> int:
    return int(max(max(axis) - min(axis) for axis in zip(*shape.cells, strict=True)))


def is_tangled(shape: Shape) -> bool:
    """Whether the shape has far more surface than a solid one, and is not merely long."""
    lattice, n = LATTICES[shape.lattice], len(shape)
    grid = lattice.grid(shape.cells)
    surface = sum(grid.degree(cell) < len(lattice.ring) for cell in shape.cells)
    return 8 * span(shape) < n and surface > min(16 * sqrt(n), 0.8 * n)


def erode(side: Side, progress: Progress) -> None:
    """Leaves the side a disc on a stalk, or raises Stuck."""
    random = Random(0)
    with side.doing("Erode"):
        for _ in range(SITES):
            near, choice = _best_site(side, random, progress)
            if _Quarry(side, near, choice, len(side.grid) - 1, random, progress).run(PATIENCE):
                return
    raise Stuck("no module can reach the outside")


def _best_site(side: Side, random: Random, progress: Progress) -> tuple[Cell, int]:
    """Begins at one extreme cell after another, to see which yields the most. Nothing is moved for good."""
    cells, mark, best = side.cells, side.mark, (0, (0, 0), 0)
    xs, ys = zip(*cells, strict=True)
    corners = [(x, y) for x in (min(xs), max(xs)) for y in (min(ys), max(ys))]
    sites = [(near, choice) for near in corners for choice in range(len(side.lattice.ring))]
    random.shuffle(sites)
    for near, choice in sites:
        quarry = _Quarry(side, near, choice, min(PROBE, len(cells) - 1), random, progress)
        full = quarry.run(PATIENCE // 6)
        best = max(best, (quarry.erosion.stock, near, choice))
        side.undo(mark)
        if full:
            break
    if not best[0]:
        raise Stuck("no module can reach the outside")
    return best[1:]


class _Quarry:
    def __init__(
        self, side: Side, near: Cell, choice: int, size: int, random: Random, progress: Progress
    ) -> None:
        self.side, self.size, self.random, self.progress = side, size, random, progress
        depot = lot(side, side.cells, side.cells, near, set(), choice, STALK, size)
        if len(depot) < size:
            raise Stuck("blocked cells leave no room to set modules aside")
        self.erosion = Erosion(side, depot)
        self.erosion.horizon = self.horizon = int(HORIZON * sqrt(len(side.grid)))
        self.charged = 0

    def run(self, patience: int) -> bool:
        """Whether the depot has been filled. The longer nothing is gained, the more a round may lose."""
        erosion, idle = self.erosion, 0
        self.harvest()
        best = erosion.stock
        while best < self.size and idle < patience:
            mark, stock = self.side.mark, erosion.stock
            erosion.horizon = self.horizon << min(idle // 6, 10)
            self.round(shake=idle > 3)
            dear = self.side.mark - mark > DEAREST * self.horizon * max(erosion.stock - stock, 10)
            if erosion.stock < stock - idle // 10 or (dear and idle < patience // 3):
                self.side.work += self.side.mark - mark
                self.side.undo(mark)
                erosion.recount()
            best, idle = (erosion.stock, 0) if erosion.stock > best else (best, idle + 1)
        return best == self.size

    def round(self, *, shake: bool) -> None:
        erosion, random = self.erosion, self.random
        for _ in range(random.choice((1, 2, 4))):
            erosion.pave(2 << random.randrange(9))
            self.harvest()
        erosion.pave(12)  # or the last harvest may have cut the paving off
        erosion.release()
        if shake and (erosion.stock < 8 or random.random() < 0.5):
            erosion.stir()
            erosion.loosen(100, 8, 12, 0)
        self.harvest()

    def harvest(self) -> None:
        """Takes modules for as long as trials free any."""
        erosion, idle = self.erosion, 0
        while idle < 6 and erosion.stock < self.size:
            self.report()
            stock = erosion.stock
            if not (erosion.peel(BATCH) or any(erosion.loosen(*trial) for trial in TRIALS)):
                return
            idle = 0 if erosion.stock > stock else idle + 1
            if erosion.stock >= stock + BATCH:
                erosion.horizon = self.horizon

    def report(self) -> None:
        searched = self.erosion.work // _CELLS_A_MOVE
        self.side.work += searched - self.charged
        self.charged = searched
        self.side.check_length()
        self.progress("Eroding", self.erosion.stock, self.size)
