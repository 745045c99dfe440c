"""Shards of the census on Dask distributed. The scheduler hands a lost worker's shards to the others."""

import logging
from collections.abc import Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack
from functools import partial
from typing import Any

from pivotplan.errors import GaveUp, InputError
from pivotplan.machine import cores
from pivotplan.space.shards import Job, Results, count_shard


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
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError(
            "a cluster needs Dask: pip install distributed (pivotplan's extra 'cluster')"
        ) from None

    with ExitStack() as cleanup:
        scheduler = cleanup.enter_context(local_cluster(cores())) if address == "local" else address
        try:
            client = cleanup.enter_context(Client(scheduler, set_as_default=False))
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            futures = client.map(partial(count_shard, job), list(shards), pure=False)
            numbers = {future.key: shard for future, shard in zip(futures, shards, strict=True)}
            for future in as_completed(futures, loop=client.loop):
                yield numbers[future.key], future.result()
        except (CancelledError, KilledWorker, OSError, ImportError) as error:
            raise GaveUp(f"the cluster at {address} failed: {error}") from None
