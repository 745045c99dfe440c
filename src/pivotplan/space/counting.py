"""The public `census`: it joins the shards to the machines that count them and the file that keeps them."""

import os
from contextlib import closing
from time import monotonic

from pivotplan.errors import InputError, within
from pivotplan.space.census import Census, job_for, total
from pivotplan.space.checkpoint import MOST_BYTES, decode, encode
from pivotplan.space.cluster import on_cluster
from pivotplan.space.shards import Job, Tally, on_threads
from pivotplan.system.atomic import probe, save
from pivotplan.system.reporting import Report
from pivotplan.world.rules import AnyModel, Model, RuleSet

SAVE_EVERY = 1.0
"""The least seconds between two checkpoints."""


def census(
    modules: int,
    *,
    lattice: str | None = None,
    model: AnyModel = Model.MONKEY,
    cluster: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Report | None = None,
) -> Census:
    """Counts the shapes of that many modules, and the components of their reconfiguration graph.

    The lattice is that of the rule set, or else 'hex'.
    It runs on this machine's cores, or with `cluster` on Dask: 'local', or a scheduler's address.
    Finished shards are kept in the file `checkpoint`, and those already there are not counted again.

    >>> census(5, lattice="square", model="restricted")
    Census(lattice='square', model='restricted', modules=5, shapes=63, components=1, largest=63, rigid=0)
    """
    if lattice is None:
        lattice = model.lattice if isinstance(model, RuleSet) else "hex"
    job = job_for(lattice, model, modules)
    if cluster is not None and not (isinstance(cluster, str) and cluster.strip()):
        raise InputError("the cluster must be 'local' or the address of a Dask scheduler")
    path = None if checkpoint is None else os.fspath(checkpoint)
    done = {} if path is None else _resume(path, job)
    if left := [shard for shard in range(job.shards) if shard not in done]:
        results = on_threads(job, left) if cluster is None else on_cluster(job, left, cluster)
        saved = monotonic()
        with closing(results):
            try:
                for shard, tally in results:
                    done[shard] = tally
                    if monotonic() - saved >= SAVE_EVERY:
                        _keep(path, job, done)
                        saved = monotonic()
                    if progress is not None:
                        progress("Counting", len(done), job.shards)
            finally:
                _keep(path, job, done)
    return total(job, done.values())


def _resume(path: str, job: Job) -> dict[int, Tally]:
    with within(path):
        probe(path)
        try:
            with open(path, "rb") as file:
                return decode(file.read(MOST_BYTES), job)
        except FileNotFoundError:
            return {}
        except OSError as error:
            raise InputError(f"cannot read: {error.strerror}") from None


def _keep(path: str | None, job: Job, done: dict[int, Tally]) -> None:
    if path is not None and done:
        with within(path):
            save([encode(job, done)], path)
