"""Clusters that fail. Each runs on loopback, in a process of its own."""

import json
import logging
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from pivotplan import GaveUp, InputError, census
from pivotplan.space.cluster import _ctrl_c_held, local_cluster

distributed = pytest.importorskip("distributed")

HIDE = """
import sys
for name in ["pivotplan", *sys.modules]:
    if name.partition(".")[0] == "pivotplan":
        sys.modules[name] = None
"""
SERVE = """
from distributed import LocalCluster
with LocalCluster(
    n_workers=1, threads_per_worker=1, processes=False, protocol="tcp://", host="127.0.0.1",
    dashboard_address=None, scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
) as cluster:
    print(cluster.scheduler_address, flush=True)
    input()
"""


@contextmanager
def served(script):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            server.kill()


@pytest.fixture
def log(caplog):
    """Dask's loggers do not pass their records on to the root."""
    logging.getLogger("distributed").addHandler(caplog.handler)
    yield caplog
    logging.getLogger("distributed").removeHandler(caplog.handler)


def test_a_scheduler_that_lacks_pivotplan_is_named(log):
    with served(HIDE + SERVE) as (_, address), pytest.raises(InputError) as refusal:
        census(8, cluster=address)
    assert str(refusal.value).startswith(f"the Dask scheduler at {address} cannot load pivotplan")
    assert not log.records


def test_a_worker_with_another_pivotplan_or_none_is_named():
    newer = "import pivotplan.space.checkpoint as checkpoint; checkpoint.VERSION += 1"
    with local_cluster(1) as cluster, distributed.Client(cluster, set_as_default=False) as client:
        for change, words in (newer, "counts other shards"), (HIDE, "cannot load pivotplan"):
            client.run(exec, change, {})
            with pytest.raises(InputError, match=f"^a worker of the Dask scheduler .* {words}"):
                census(8, cluster=cluster.scheduler_address)


@pytest.mark.parametrize("ending", ["closed", "killed"])
def test_a_scheduler_that_ends_in_mid_run_leaves_one_line_and_the_checkpoint(ending, tmp_path, log):
    path = tmp_path / "census.json"
    with served(SERVE) as (server, address):

        def end(stage, done, total):
            if done == 1 and ending == "killed":
                server.kill()
            elif done == 1:
                print(file=server.stdin, flush=True)

        with pytest.raises(GaveUp, match=r"^the connection to .* closed before the census ended$"):
            census(14, cluster=address, checkpoint=path, progress=end)
    assert json.loads(path.read_text())["done"]
    assert not log.records


@pytest.mark.skipif(sys.platform == "win32", reason="has no signal masks")
def test_a_local_clusters_processes_are_deaf_to_ctrl_c_and_its_owner_hears_it_late():
    said = []

    def start():
        with _ctrl_c_held():
            signal.raise_signal(signal.SIGINT)
            child = "import signal; signal.raise_signal(signal.SIGINT); print('alive')"
            said.append(subprocess.check_output([sys.executable, "-c", child], text=True))

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            start()
    finally:
        signal.signal(signal.SIGINT, before)
    assert said == ["alive\n"]
