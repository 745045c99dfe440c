"""The census in independent shards. `cpp/census/shard.hpp` has the method."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from threading import Event
from typing import NamedTuple

from pivotplan import _census
from pivotplan.errors import GaveUp
from pivotplan.machine import cores
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.rules import Model, core_rules

MOST_HELD = 5_000_000
"""The shapes that one search may hold, at about 100 bytes each."""


class Tally(NamedTuple):
    """What one shard found. Its components are those whose least shape it has, the hub's aside."""

    shapes: int
    rigid: int
    components: int
    members: int
    """The shapes in those components, in whichever shards they lie."""
    largest: int


class Job(NamedTuple):
    """One census."""

    lattice: str
    model: str
    modules: int

    @property
    def shards(self) -> int:
        return 1 << min(max(self.modules - 5, 0), 12)

    def hub(self) -> list[Cell]:
        """The cells nearest to the origin, in integers alone, so that every machine picks the same."""
        ball, skew = LATTICES[self.lattice].ball((0, 0), 4), self.lattice == "hex"
        return sorted(ball, key=lambda c: (c[0] ** 2 + c[1] ** 2 + skew * c[0] * c[1], c))[: self.modules]


Results = Generator[tuple[int, Tally], None, None]
"""Shards' numbers and tallies, as they finish. Closing it stops the work."""


def count_shard(job: Job, shard: int, poll: Callable[[], None] = lambda: None) -> Tally:
    rules = core_rules(job.lattice, Model(job.model))
    try:
        shapes, rigid, sizes = _census.count_shard(rules, job.hub(), shard, job.shards, MOST_HELD, poll)
    except MemoryError:
        raise GaveUp(f"shard {shard} of the census ran out of memory") from None
    return Tally(shapes, rigid, len(sizes), sum(sizes), max(sizes, default=0))


def on_threads(job: Job, shards: Sequence[int]) -> Results:
    """Counts the shards on every core of this machine."""
    ended = Event()

    def poll() -> None:
        if ended.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(cores())
    try:
        numbers = {pool.submit(count_shard, job, shard, poll): shard for shard in shards}
        for future in as_completed(numbers):
            yield numbers[future], future.result()
    finally:
        ended.set()
        pool.shutdown(cancel_futures=True)
