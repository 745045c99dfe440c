"""Lanes of all tempers race, where transfers alone do not do. One that ends makes way for another.

Nothing proves that a lane ends. The weights here and in the core were fitted to seeded tasks of 80 to 650
modules.
"""

from collections import Counter
from typing import NamedTuple

from pivotplan import _core
from pivotplan.errors import GaveUp
from pivotplan.planners.direct.track import BUILDING, Temper, Track
from pivotplan.planners.improve.shorten import Annealer
from pivotplan.planners.progress import Progress
from pivotplan.planners.refusals import pointing
from pivotplan.world.limits import MAX_MOVES

_TEMPERS = (Temper.FRUGAL, Temper.DRASTIC, Temper.FRUGAL, Temper.BOLD)  # of the lanes that run side by side
_LARGE = 2000  # modules, from which only the first two run, as each needs more of the work
_SLICES = 256  # of the usual work; the lanes are compared after each
_LEAST_SLICE = 20_000  # or handing out the work would take longer than doing it

_MOST_LANES = (6, 4, 3)  # by temper; the best of more is hardly shorter
_JUNK = (7, 3, 3)  # by temper: roughening seldom shortens a plan by a larger factor
_HASTY_WORK = 100_000  # a module; a lane that is not frugal and needs more seldom beats a plan at hand
_LEAST_STALL = 10_000_000  # a few of melting's longest episodes on each level
_PROMISING = 4  # times the bound: a roughened plan within that may prove to be near it, and so end the race

_DESPAIR = 4  # times the usual work, after which lanes that have stalled are given up
_LEAST_DESPAIR = 20_000_000  # half a second
_PERSISTENCE = 3  # so many times more if they still gain, and again if there is a time limit


class Stuck(GaveUp):
    """The ends have not met."""

    gaining = False
    """Whether they were still getting nearer."""


class _Record(NamedTuple):
    strays: int
    work: int


class Race:
    def __init__(self, track: Track, patient: Progress) -> None:
        """It gives up if there is no plan when `patient` is late."""
        self._track = track
        self._patient = patient
        self._modules = len(track.problem.start)
        self._ended: Counter[Temper] = Counter()
        self._records: dict[_core.Builder, _Record] = {}
        self._best: Annealer | None = None

    def run(self) -> Annealer:
        """The most promising of the plans, after roughening."""
        track = self._track
        if not track.progress.late:
            track.lanes = [track.lane(temper) for temper in _TEMPERS[: 4 if self._modules < _LARGE else 2]]
        while self._best is None or not self._will_do(self._best):
            if self._best is None:
                self._give_up_if_hopeless()
            track.advance(max(track.usual // (_SLICES * len(track.lanes)), _LEAST_SLICE))
            for lane in sorted(track.lanes, key=lambda lane: lane.length):
                if self._best is None or not self._best.is_near_its_bound:
                    self._judge(lane)
        track.lanes = []
        return self._best

    def _judge(self, lane: "_core.Builder") -> None:
        """Ends a lane that has met or gone astray. With a plan at hand, the latter has no successor."""
        track, temper = self._track, Temper(lane.temper)
        hopeless = self._best is not None and lane.length > _JUNK[temper] * len(self._best)
        if self._best is None:
            overdue = self._has_stalled(lane)
        else:  # too little work is left for a new lane to catch up with a frugal one
            overdue = temper != Temper.FRUGAL and lane.work > _HASTY_WORK * self._modules
        fruitful = not lane.strays and not hopeless
        if not (fruitful or hopeless or overdue):
            return
        if fruitful:
            self._enter(lane)
        track.retire(lane)
        self._records.pop(lane, None)
        self._ended[temper] += fruitful or hopeless
        if self._best is None or (fruitful and self._ended[temper] < _MOST_LANES[temper]):
            track.lanes.append(track.lane(temper))
        elif len(track.lanes) < 2:
            track.lanes.append(track.lane(Temper.FRUGAL))

    def _has_stalled(self, lane: "_core.Builder") -> bool:
        """Whether it has spent more since its record than on reaching it. A new lane is then a better bet."""
        record = self._records.get(lane)
        if record is None or lane.strays < record.strays:
            record = self._records[lane] = _Record(lane.strays, lane.work)
        return lane.work - record.work > max(record.work, _HASTY_WORK * self._modules, _LEAST_STALL)

    def _enter(self, lane: "_core.Builder") -> None:
        track = self._track
        rival = Annealer(track.plan_of(lane), track.progress, track.problem.seed)
        if lane.temper != Temper.DRASTIC or self._modules < _LARGE:  # it would cost much and gain little
            track.roughen(rival)
        if len(rival) <= _PROMISING * track.problem.bound:
            rival.brush()
        track.spent += rival.spent
        if self._best is None or rival.outlook < self._best.outlook:
            self._best = rival

    def _will_do(self, best: Annealer) -> bool:
        """A frugal lane's plan is often several times shorter than the others', and so worth waiting for."""
        ended = self._ended[Temper.FRUGAL]
        if best.is_near_its_bound or ended >= _MOST_LANES[Temper.FRUGAL]:
            return True
        nearly_there = 8 * self._track.leader.strays < self._modules
        if ended or not nearly_there:
            return self._track.has_used(BUILDING if ended else 2 * BUILDING)
        # The usual work may be overdrawn to anneal the plan, but a time limit may not.
        return self._track.has_used(1 if self._track.progress.seconds_left is None else 3 * BUILDING)

    def _give_up_if_hopeless(self) -> None:
        track = self._track
        track.progress("Placing modules", self._modules - track.fewest, self._modules)
        if any(lane.too_long for lane in track.lanes):
            raise Stuck(f"the direct planner would need more than the limit of {MAX_MOVES:,} moves")
        gaining = 2 * track.gained_at > track.spent
        despair = max(_DESPAIR * track.usual, _LEAST_DESPAIR)
        despair *= _PERSISTENCE ** (gaining + (track.progress.seconds_left is not None))
        if track.spent < despair and not self._patient.late:
            return
        cells = [cell[: track.problem.rules.dimension] for cell in track.nearest_lane.stray_cells]
        words = (
            f"the direct planner {'ran out of effort' if gaining else 'stalled'} with {len(cells):,} of "
            f"{self._modules:,} modules out of place, at {{}}"
        )
        stuck = pointing(Stuck, words, "start", cells)
        stuck.gaining = gaining
        raise stuck
