"""The census in independent shards. `cpp/algorithms/census.hpp` has the method."""

from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, as_completed
from functools import cache
from threading import Event
from typing import NamedTuple

from pivotplan.errors import GaveUp
from pivotplan.system.machine import cores
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.rules import RuleSet, dot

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

    rules: RuleSet
    modules: int

    @property
    def shards(self) -> int:
        return 1 << min(max(self.modules - 5, 0), 12)


@cache
def _hub(lattice: str, modules: int) -> list[Cell]:
    """The cells nearest to the origin, in integers alone, so that every machine picks the same."""
    tiling, skew = LATTICES[lattice], lattice == "hex"
    ball = tiling.ball(tiling.lifted((0, 0)), 4)
    return sorted(ball, key=lambda c: (dot(c, c) + skew * c[0] * c[1], c))[:modules]


Results = Generator[tuple[int, Tally], None, None]
"""Shards' numbers and tallies, as they finish. Closing it stops the work."""


def count_shard(job: Job, shard: int, poll: Callable[[], None] = lambda: None) -> Tally:
    rules = job.rules
    try:
        shapes, rigid, sizes = rules.kernel.count_shard(
            rules.core,
            rules.both_ways.core,
            rules.lattice == "hex",
            _hub(rules.lattice, job.modules),
            shard,
            job.shards,
            MOST_HELD,
            lambda _: poll(),
        )
    except MemoryError:
        raise GaveUp(f"shard {shard} of the census ran out of memory") from None
    return Tally(shapes, rigid, len(sizes), sum(sizes), max(sizes, default=0))


def on_threads(job: Job, shards: Sequence[int]) -> Results:
    """Counts the shards on every core of this machine."""
    ended = Event()

    def poll() -> None:
        if ended.is_set():
            raise CancelledError

    _ = job.rules.core, job.rules.both_ways.core  # made once, before the threads would race to
    pool = ThreadPoolExecutor(cores())
    try:
        numbers = {pool.submit(count_shard, job, shard, poll): shard for shard in shards}
        for future in as_completed(numbers):
            yield numbers[future], future.result()
    finally:
        ended.set()
        pool.shutdown(cancel_futures=True)
