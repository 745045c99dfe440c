"""Shards of the census on Dask distributed. The scheduler hands a lost worker's shards to the others."""

import asyncio
import logging
import pickle
import pkgutil
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from pivotplan.errors import GaveUp, InputError, PivotplanError
from pivotplan.space import checkpoint
from pivotplan.space.shards import Job, Results, Tally
from pivotplan.system.machine import cores

_POLL_SECONDS = 0.1
"""How soon a lost connection is noticed."""
_CLOSING_SECONDS = 2
"""A scheduler that is gone never answers the client's goodbye, for which Dask would wait a minute."""
_VERSION = "pivotplan.space.checkpoint:VERSION"
"""The name of the number that fixes what a shard is."""


def local_cluster(workers: int) -> Any:
    """Worker processes on this machine. All listen on loopback alone, and there is no dashboard."""
    from distributed import LocalCluster

    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # With no address for a dashboard, the scheduler would still serve its health page on a fixed port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
    )


def on_cluster(job: Job, shards: Sequence[int], address: str) -> Results:
    """Counts the shards on the scheduler at `address`, or for 'local' on a cluster of its own."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a cluster needs Dask: pip install distributed (pivotplan's extra 'cluster')"
        ) from None

    with _quiet(), ExitStack() as cleanup:
        scheduler = cleanup.enter_context(local_cluster(cores())) if address == "local" else address
        try:
            client: Any = Client(scheduler, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {_line(error)}") from None
        cleanup.callback(_close, client)
        # Dask's blocking calls can wait for ever on a scheduler that has closed. So the work runs in the
        # client's own event loop, and this thread watches the connection.
        link = client.scheduler_comm
        results: SimpleQueue[tuple[int, Tally]] = SimpleQueue()
        collecting = _collect(client, address, job, shards, results.put)
        work = asyncio.run_coroutine_threadsafe(collecting, client.loop.asyncio_loop)
        cleanup.callback(work.cancel)
        for _ in shards:
            yield _next(results, work, link, address)


def _next(results: SimpleQueue[tuple[int, Tally]], work: Any, link: Any, address: str) -> tuple[int, Tally]:
    """Waits for a shard. Those that arrived before a failure are handed over before it is raised."""
    while True:
        ended = work.done()
        with suppress(Empty):
            return results.get(timeout=_POLL_SECONDS)
        if link.closed():
            raise GaveUp(f"the connection to the Dask scheduler at {address} closed before the census ended")
        if ended:
            error = "its tasks were cancelled" if work.cancelled() else work.exception()
            if isinstance(error, PivotplanError):
                raise error from None
            raise GaveUp(f"the cluster at {address} failed: {_line(error)}")


async def _collect(
    client: Any, address: str, job: Job, shards: Sequence[int], deliver: Callable[[tuple[int, Tally]], None]
) -> None:
    from distributed import as_completed

    try:
        version = await client.run_on_scheduler(pkgutil.resolve_name, _VERSION)
    except (ImportError, AttributeError) as error:
        version = _line(error)
    _check_version(version, f"the Dask scheduler at {address}")

    def count(shard: int) -> tuple[object, ...]:
        """A local function travels whole, so a worker that lacks pivotplan can still run it and say so."""
        try:
            version = pkgutil.resolve_name(name)
            module = pkgutil.resolve_name("pivotplan.space.shards")
            own_job = pickle.loads(sealed) if version == wanted else None
        except (ImportError, AttributeError, TypeError) as error:
            return str(error), shard, None
        return version, shard, own_job and module.count_shard(own_job, shard)

    # The job holds classes of pivotplan. If Dask unpacked it, a worker without those would never answer.
    name, wanted, sealed = _VERSION, checkpoint.VERSION, pickle.dumps(job)
    futures = client.map(count, list(shards), pure=False)
    async for future in as_completed(futures, loop=client.loop):
        version, shard, tally = await future
        _check_version(version, f"a worker of the Dask scheduler at {address}")
        deliver((shard, tally))


def _check_version(found: object, who: str) -> None:
    """`found` is another machine's version of the shards, or the reason why it has none."""
    if isinstance(found, str):
        raise InputError(f"{who} cannot load pivotplan ({_line(found)}); install the same version there")
    if found != checkpoint.VERSION:
        raise InputError(f"{who} has a pivotplan that counts other shards; install the same version there")


def _line(error: object) -> str:
    """Dask's messages may run to many lines."""
    return str(error).strip().partition("\n")[0] or repr(error)


def _close(client: Any) -> None:
    with suppress(OSError, asyncio.TimeoutError):
        client.close(timeout=_CLOSING_SECONDS)


@contextmanager
def _quiet() -> Iterator[None]:
    """Holds back Dask's own account of a failure, which is logged with tracebacks."""
    from distributed.versions import VersionMismatchWarning

    names = [name for name in logging.root.manager.loggerDict if name.partition(".")[0] == "distributed"]
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", VersionMismatchWarning)
            yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
