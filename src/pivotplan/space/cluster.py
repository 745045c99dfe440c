"""Censuses and batches on Dask distributed. The scheduler hands a lost worker's calls to the others."""

import asyncio
import logging
import pickle
import pkgutil
import signal
import sys
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import resource_tracker
from queue import Empty, SimpleQueue
from threading import Event, current_thread, main_thread
from typing import Any, NamedTuple

from pivotplan.errors import GaveUp, InputError, PivotplanError
from pivotplan.space.shards import Job, Results
from pivotplan.system.machine import cores

_POLL_SECONDS = 0.1
"""How soon a lost connection is noticed."""
_CLOSING_SECONDS = 2
"""A scheduler that is gone never answers the client's goodbye, for which Dask would wait a minute."""


class Work(NamedTuple):
    """What a cluster is to call. `function` and `version` are names, in the form 'module:attribute'."""

    name: str
    function: str
    version: str
    """A number on which all machines must agree."""
    mismatch: str
    """What a pivotplan with another number does."""
    if_lost: object = None
    """The result of a call that Dask gives up, as its workers keep dying. With None, all the work fails."""


_CENSUS = Work(
    "census",
    "pivotplan.space.shards:count_shard",
    "pivotplan.space.checkpoint:VERSION",
    "counts other shards",
)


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
    return mapped(_CENSUS, {shard: (job, shard) for shard in shards}, address, cores())


def still_wanted() -> Callable[[], bool]:
    """For a call that runs on Dask: tells, in any thread, whether a client still waits for it."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: task.state != "cancelled" and worker.status.name not in ("closing", "closed")


def mapped(
    work: Work, calls: Mapping[int, tuple[object, ...]], address: str, workers: int
) -> Generator[tuple[int, Any], None, None]:
    """The number and the result of each call, as they come. A 'local' cluster has so many `workers`."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a cluster needs Dask: pip install distributed (pivotplan's extra 'cluster')"
        ) from None

    with _quiet(), ExitStack() as cleanup:
        scheduler = address
        if address == "local":
            with _ctrl_c_held():
                scheduler = cleanup.enter_context(local_cluster(workers))
        try:
            client: Any = Client(scheduler, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {_line(error)}") from None
        cleanup.callback(_close, client)
        # Dask's blocking calls can wait for ever on a scheduler that has closed. So the work runs in the
        # client's own event loop, and this thread watches the connection.
        link = client.scheduler_comm
        results: SimpleQueue[tuple[int, Any]] = SimpleQueue()
        collecting = _collect(client, address, work, calls, results.put)
        running = asyncio.run_coroutine_threadsafe(collecting, client.loop.asyncio_loop)
        cleanup.callback(running.cancel)
        for _ in calls:
            yield _next(results, running, link, address, work.name)


def _next(
    results: SimpleQueue[tuple[int, Any]], running: Any, link: Any, address: str, name: str
) -> tuple[int, Any]:
    """Waits for a result. Those that arrived before a failure are handed over before it is raised."""
    while True:
        ended = running.done()
        with suppress(Empty):
            return results.get(timeout=_POLL_SECONDS)
        if link.closed():
            raise GaveUp(f"the connection to the Dask scheduler at {address} closed before the {name} ended")
        if ended:
            error = "its tasks were cancelled" if running.cancelled() else running.exception()
            if isinstance(error, PivotplanError):
                raise error from None
            raise GaveUp(f"the cluster at {address} failed: {_line(error)}")


async def _collect(
    client: Any,
    address: str,
    work: Work,
    calls: Mapping[int, tuple[object, ...]],
    deliver: Callable[[tuple[int, Any]], None],
) -> None:
    from distributed import KilledWorker, as_completed

    version_name, function_name = work.version, work.function
    wanted = pkgutil.resolve_name(version_name)

    def check(found: object, who: str) -> None:
        """`found` is another machine's version, or the reason why it has none."""
        advice = "install the same version there"
        if isinstance(found, str):
            raise InputError(f"{who} cannot load pivotplan ({_line(found)}); {advice}")
        if found != wanted:
            raise InputError(f"{who} has a pivotplan that {work.mismatch}; {advice}")

    try:
        version = await client.run_on_scheduler(pkgutil.resolve_name, version_name)
    except (ImportError, AttributeError) as error:
        version = _line(error)
    check(version, f"the Dask scheduler at {address}")

    def call(sealed: bytes) -> tuple[object, object]:
        """A local function travels whole, so a worker that lacks pivotplan can still run it and say so."""
        try:
            if (version := pkgutil.resolve_name(version_name)) != wanted:
                return version, None
            function = pkgutil.resolve_name(function_name)
            arguments = pickle.loads(sealed)
        except (ImportError, AttributeError, TypeError) as error:
            return str(error), None
        return version, function(*arguments)

    # Arguments hold classes of pivotplan. If Dask unpacked them, a worker without those would never answer.
    sealed_calls = list(map(pickle.dumps, calls.values()))
    numbers = dict(zip(client.map(call, sealed_calls, pure=False), calls, strict=True))
    async for future in as_completed(list(numbers), loop=client.loop):
        try:
            version, result = await future
        except KilledWorker:
            if work.if_lost is None:
                raise
            version, result = wanted, work.if_lost
        check(version, f"a worker of the Dask scheduler at {address}")
        deliver((numbers.pop(future), result))
        future.release()


def _line(error: object) -> str:
    """Dask's messages may run to many lines."""
    return str(error).strip().partition("\n")[0] or repr(error)


def _close(client: Any) -> None:
    with suppress(OSError, asyncio.TimeoutError):
        client.close(timeout=_CLOSING_SECONDS)


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """Processes that are started inside never hear Ctrl+C, on which each would print a traceback.

    This one hears it at the block's end, and then closes them.
    """
    if sys.platform == "win32" or current_thread() is not main_thread():
        yield
        return
    resource_tracker.ensure_running()  # as it starts, it lifts the mask
    heard = Event()
    # They inherit the mask. It does not hold back a signal that reaches another of our threads.
    handler = signal.signal(signal.SIGINT, lambda *_: heard.set())
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.signal(signal.SIGINT, handler)
    if heard.is_set():
        signal.raise_signal(signal.SIGINT)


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
