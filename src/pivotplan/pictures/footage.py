"""What each frame of a movie shows, before anything is painted: the movers' poses, and their trails."""

from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pivotplan.pictures.layout import panel_of
from pivotplan.pictures.moments import Timeline
from pivotplan.pictures.names import is_puzzle
from pivotplan.pictures.pace import Pace
from pivotplan.pictures.scene import Role
from pivotplan.pictures.trips import Trips
from pivotplan.world.lattice import Cell
from pivotplan.world.motion import Motion, Pose, motion_of

TRAIL = 6  # the frames for which a trail lasts
_SLOW = 4  # frames for a step, at which the eye follows a mover without a trail


class Trail(NamedTuple):
    """The way of one mover from one frame to the next, as rows of coordinates."""

    cells: NDArray[np.float64]
    age: int
    """In frames."""


class Frame(NamedTuple):
    time: float
    length: int
    """For how many of the movie's frames it stays."""
    movers: dict[Cell, Pose]
    """Each is given by the start of its move."""
    trails: list[Trail]
    changed: set[Cell]
    """The cells whose modules at rest have come, gone or changed since the frame before."""


class Footage:
    """The robot as time goes forward. `roles` and `colours` are those of the latest frame."""

    def __init__(self, timeline: Timeline, trips: Trips, pace: Pace) -> None:
        plan = timeline.plan
        self._timeline, self._trips, self._pace = timeline, trips, pace
        self._time = trips.first
        start = plan.after(timeline.made[trips.first])
        # A puzzle's robot ends much as it starts, so an outline would only trace its walls.
        self.panel = panel_of(start, None if is_puzzle(start.labels) else plan.target, model=plan.rules)
        self.roles, self.colours = dict(self.panel.cells), dict(self.panel.colours)
        """A mover has a colour, by the start of its move, but no role."""
        self._full = set(start.cells)
        self._motions: dict[Cell, Motion] = {}

    def __iter__(self) -> Iterator[Frame]:
        trips, pace = self._trips, self._pace
        if not len(trips):
            yield Frame(trips.first, pace.total, {}, [], set())
            return
        yield Frame(trips.first, pace.pause, {}, [], set())
        hurried = len(pace.times) < _SLOW * (trips.last - trips.first)
        fading = min(TRAIL, pace.pause) if hurried else 0  # frames of the last pause
        lengths = [*[1] * (len(pace.times) + fading), 2 * pace.pause - fading]
        times = [trips.first, *pace.times.tolist(), *[trips.last] * (fading + 1)]
        ways: deque[list[NDArray[np.float64]]] = deque(maxlen=TRAIL)
        seen: list[int] = []
        for (before, time), length in zip(pairwise(times), lengths, strict=True):
            moving = time < trips.last
            earlier, seen = seen, trips.under_way(time) if moving else []
            if hurried and length == 1:
                ways.appendleft([trips.way(trip, before, time) for trip in sorted({*earlier, *seen})])
            else:
                ways.clear()
            trails = [Trail(way, age) for age, alike in enumerate(ways) for way in alike if len(way)]
            changed = self._go_to(int(time), moving)
            movers = {cell: motion.pose(time % 1) for cell, motion in self._motions.items()}
            yield Frame(time, length, movers, trails, changed)

    def _go_to(self, time: int, moving: bool) -> set[Cell]:
        """Goes forward to the start of a step, and lifts its movers. Returns the cells that change."""
        if time == self._time and self._motions:
            return set()
        plan, made = self._timeline.plan, self._timeline.made
        moves, span = plan.moves._packed, (made[self._time], made[time])
        emptied, filled = map(plan.rules.own_cells, moves.change(*span))
        step = self._timeline.step(time) if moving else []
        lifted = {move.cell for move in step}
        gone = lifted.union(emptied)
        resting = {*self._motions, *filled} - gone
        changed = resting | (gone & self.roles.keys())
        for cell in gone:
            self.roles.pop(cell, None)
        self.roles.update(dict.fromkeys(resting, Role.PLAIN))
        self._full.difference_update(gone)
        self._full.update(resting)
        if self.colours:
            ends = plan.rules.own_cells(moves.slice(*span).carry(list(self.colours)))
            before, self.colours = self.colours, dict(zip(ends, self.colours.values(), strict=True))
            changed.update(cell for cell, _ in before.items() ^ self.colours.items() if cell in self.roles)
        self._motions = {move.cell: motion_of(move, plan.rules, self._full) for move in step}
        self._time = time
        return changed
