"""The robot as the universal algorithm sees it, and the searches that stand in for the paper's figures."""

from collections import Counter
from collections.abc import Callable, Collection
from time import monotonic

from pivotplan.errors import GaveUp, PlannerFault
from pivotplan.planners.guaranteed.universal.frame import Frame
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import HEX, Cell
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

WINDOW = HEX.ball((0, 0), 3)
"""Every search stays within these 37 cells round some centre, so it makes O(1) moves."""
WIDE_WINDOW = HEX.ball((0, 0), 4)
"""Only the base case of Merge needs these 61."""
POLL_SECONDS = 0.02
"""Often enough to keep a time limit, and seldom enough that a slow reporter costs little."""

Accept = Callable[[list[Cell], list[Cell]], bool]
"""Judges a state by the cells that have emptied and those that have filled."""


def around(centre: Cell, window: list[Cell] = WINDOW) -> list[Cell]:
    x, y = centre
    return [(x + dx, y + dy) for dx, dy in window]


class Builder(PlanarRobot):
    """A robot of hexagons with monkey moves.

    With `checking`, the procedures also test those invariants of their lemmas that cost O(n) to test.
    `reached` counts how often each case gave its outcome. `rounds` counts the rounds of Merge by stage, and
    by what the general search was needed for in them: "" if it was not.
    """

    def __init__(self, shape: Shape, progress: Progress | None = None, *, checking: bool = False) -> None:
        super().__init__(shape, Model.MONKEY)
        self.progress = progress or Progress()
        self.checking = checking
        self.reached: Counter[str] = Counter()
        self.rounds: Counter[tuple[str, str]] = Counter()
        self.stage = "Merge"
        self._done_of_total = 0, 1
        self._next_poll = 0.0
        self._maneuvers: dict[object, list[tuple[Cell, Cell, int]]] = {}

    def ensure(self, holds: object, claim: str) -> None:
        if not holds:
            raise PlannerFault(
                f"the universal algorithm has a bug: after move {self.mark}, not so that {claim}"
            )

    def report(self, stage: str, done: int, total: int) -> None:
        if self.mark > MAX_MOVES:
            raise GaveUp(f"the universal algorithm needs more than the limit of {MAX_MOVES:,} moves here")
        self.stage = stage
        self._done_of_total = done, total
        self.progress(stage, done, total)
        self._next_poll = monotonic() + POLL_SECONDS

    def poll(self) -> None:
        """Repeats the last report if one is due, so that a long procedure keeps the time limit."""
        if monotonic() >= self._next_poll:
            self.report(self.stage, *self._done_of_total)

    def turn(self, cell: Cell, frame: Frame, turn: str) -> Cell | None:
        """Pivots the module once, 'cw' or 'ccw' as `frame` sees it."""
        self.poll()
        return self.pivot(cell, ccw=frame.is_ccw(turn))

    def maneuver(self, centre: Cell, movers: Collection[Cell], accept: Accept) -> bool:
        """Moves only `movers`, inside the window, by the fewest moves to a state that is accepted."""
        self.poll()
        window = [cell for cell in around(centre) if cell in movers or cell not in self.grid]
        return self.search(window, len(movers), accept)

    def rearrange(self, centre: Cell, movers: Collection[Cell], gone: list[Cell], come: list[Cell]) -> bool:
        """A maneuver with a stated outcome. It is remembered, and tried first in like surroundings."""
        self.poll()
        x, y = centre
        key = self.grid.view(centre), *((cx - x, cy - y) for cx, cy in gone + come)
        known = self._maneuvers.get(key)
        if known and self.play([((a + x, b + y), (c + x, d + y), ccw) for (a, b), (c, d), ccw in known]):
            return True
        mark, outcome = self.mark, (set(gone), set(come))
        if not self.maneuver(centre, movers, lambda gone, come: (set(gone), set(come)) == outcome):
            return False
        made = (self.moves[i] for i in range(mark, self.mark))
        self._maneuvers[key] = [((a - x, b - y), (c - x, d - y), ccw) for (a, b), (c, d), ccw in made]
        return True
