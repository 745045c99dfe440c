"""A plan's moves as trips. A trip is what one module does in consecutive steps."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from pivotplan.pictures.moments import Timeline

Whole = NDArray[np.int64]


class Trips:
    """The trips from time `first` to time `last`, numbered in the order in which they begin."""

    def __init__(self, timeline: Timeline, first: int, last: int) -> None:
        plan = timeline.plan
        self.first, self.last = first, last
        self._made = timeline.made[first : last + 1]
        rows = plan.moves[self._made[0] : self._made[-1]].to_array()
        self._starts, self.landings = np.split(rows[:, :-1], 2, axis=1)
        self._trip_of = self._number_in_steps() if plan.steps else self._number_in_sequence()
        lengths = np.bincount(self._trip_of)
        self._moves = np.argsort(self._trip_of, kind="stable").astype(np.int32)  # trip by trip
        self._offsets = np.cumsum(lengths) - lengths
        leaders = self._moves[self._offsets].astype(np.int64)
        before = np.searchsorted(self._made, self._made[0] + leaders, "right") - 1 if plan.steps else leaders
        self.begins: Whole = first + before
        self.ends: Whole = self.begins + lengths

    def __len__(self) -> int:
        return len(self.begins)

    def _number_in_sequence(self) -> NDArray[np.int32]:
        fresh = np.zeros(len(self._starts), bool)
        fresh[1:] = (self._starts[1:] != self.landings[:-1]).any(axis=1)
        return np.cumsum(fresh, dtype=np.int32)

    def _number_in_steps(self) -> NDArray[np.int32]:
        numbers = np.empty(len(self._starts), np.int32)
        arrived: dict[bytes, int] = {}
        count = 0
        for begin, end in pairwise(made - self._made[0] for made in self._made):
            before, arrived = arrived, {}
            for move in range(begin, end):
                trip = before.get(self._starts[move].tobytes(), count)
                count += trip == count
                numbers[move] = arrived[self.landings[move].tobytes()] = trip
        return numbers

    def _step(self, time: float) -> slice:
        """The moves that are under way at that time, or begin then."""
        step = int(time) - self.first
        return slice(self._made[step] - self._made[0], self._made[step + 1] - self._made[0])

    def under_way(self, time: float) -> list[int]:
        trips: list[int] = self._trip_of[self._step(time)].tolist()
        return trips

    def cells_at(self, time: float) -> NDArray[np.int32]:
        """The starts and landings of the moves under way."""
        return np.concatenate([self._starts[self._step(time)], self.landings[self._step(time)]])

    def place_at(self, time: float) -> NDArray[np.float64]:
        """About where the first mover is: on the line from its start to its landing."""
        step = min(int(time), self.last - 1)
        move = self._step(step).start
        return np.asarray(self._starts[move] + (time - step) * (self.landings[move] - self._starts[move]))

    def way(self, trip: int, since: float, until: float) -> NDArray[np.float64]:
        """The cells that the trip passes between those times. The first and last may be between two cells."""
        begin, end = self.begins[trip], self.ends[trip]
        since, until = max(since, begin), min(until, end)
        if since >= until:
            return np.empty((0, self.landings.shape[1]))
        steps = np.arange(int(since), np.ceil(until).astype(int))
        moves = self._moves[self._offsets[trip] + steps - begin]
        starts, landings = self._starts[moves].astype(float), self.landings[moves]
        head = starts[-1] + (until - steps[-1]) * (landings[-1] - starts[-1])
        starts[0] += (since - steps[0]) * (landings[0] - starts[0])
        return np.vstack([starts, head])
