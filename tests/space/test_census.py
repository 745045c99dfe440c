import csv
import json
import os
import signal
import socket
import sys
from dataclasses import asdict
from functools import cache

import networkx as nx
import pytest
import twins

from pivotplan import GaveUp, InputError, RuleSet, census
from pivotplan.cli import main
from pivotplan.space import shards
from pivotplan.space.census import MOST_MODULES
from pivotplan.space.cluster import local_cluster
from pivotplan.world.lattice import LATTICES, PLANAR
from pivotplan.world.rules import rules


def normal(cells):
    x, y = min(cells)
    return frozenset((a - x, b - y) for a, b in cells)


@cache
def all_shapes(lattice, n):
    if n == 1:
        return {frozenset({(0, 0)})}
    around = LATTICES[lattice].neighbours
    smaller = all_shapes(lattice, n - 1)
    return {normal(s | {near}) for s in smaller for cell in s for near in around(cell) if near not in s}


def plain_census(lattice, table, n):
    """The twin of the census: shapes, components, largest and rigid, from the whole graph."""
    graph = nx.Graph()
    graph.add_nodes_from(all_shapes(lattice, n))
    for shape in all_shapes(lattice, n):
        for cell in shape:
            rest = shape - {cell}
            for rule in table if twins.connected(lattice, rest) else ():
                if twins.placed(rule.full, cell) <= rest and not twins.placed(rule.empty, cell) & rest:
                    graph.add_edge(shape, normal(rest | twins.placed([rule.to], cell)))
    sizes = list(map(len, nx.connected_components(graph)))
    return len(graph), len(sizes), max(sizes), nx.number_of_isolates(graph)


def counts(found):
    return found.shapes, found.components, found.largest, found.rigid


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
@pytest.mark.parametrize("n", [1, 2, 5])
def test_the_counts_are_those_of_the_whole_graph(lattice, model, n):
    assert counts(census(n, lattice=lattice, model=model)) == plain_census(lattice, rules(lattice, model), n)


@pytest.mark.parametrize(
    ("lattice", "n", "keep"),
    [
        ("hex", 6, lambda rule: rule.kind == "monkey"),
        ("square", 7, lambda rule: rule.kind == "restricted" and len(rule.full) == 2),
        ("square", 7, lambda rule: rule.kind == "restricted" and len(rule.full) == 1),
        ("square", 7, lambda rule: rule.kind != "restricted"),
    ],
)
def test_a_graph_in_many_pieces_is_counted_right(monkeypatch, lattice, n, keep):
    """Small shapes are all joined in the five models, so this takes some kinds of move away."""
    table = list(filter(keep, rules(lattice, "monkey")))
    fewer = RuleSet(lattice, "fewer", tuple(table))
    expected = plain_census(lattice, table, n)
    assert expected[1] > expected[3] + 1
    assert counts(census(n, model=fewer)) == expected
    monkeypatch.setattr(shards, "MOST_HELD", 1)
    with pytest.raises(GaveUp, match="out of memory"):
        census(n, model=fewer)


def test_the_reference_counts(shared):
    with open(shared / "cases" / "census.csv") as file:
        for row in csv.DictReader(file):
            found = census(int(row["modules"]), lattice=row["lattice"], model=row["model"])
            assert {key: str(value) for key, value in asdict(found).items()} == row


@pytest.mark.parametrize("lattice", PLANAR)
def test_the_hub_is_a_shape(lattice):
    for n in range(1, MOST_MODULES + 1):
        hub = set(shards._hub(lattice, n))
        assert len(hub) == n
        assert twins.connected(lattice, hub)


def test_an_interrupted_census_counts_only_what_is_left(tmp_path):
    def interrupt(stage, done, total):
        if done == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        census(9, checkpoint=tmp_path / "kept.json", progress=interrupt)
    seen = []
    found = census(9, checkpoint=tmp_path / "kept.json", progress=lambda _, done, total: seen.append(done))
    assert (found.shapes, seen) == (77359, list(range(6, 17)))
    assert census(9, checkpoint=tmp_path / "kept.json", progress=interrupt) == found


FIRST_VERSION = {
    "format": "pivotplan-census",
    "version": 1,
    "lattice": "hex",
    "model": "monkey",
    "modules": 9,
}
FIRST_VERSION |= {"shards": 16, "done": [[3, 4772, 0, 0, 0, 0]]}


def test_a_checkpoint_of_version_1_still_means_the_same_shards(tmp_path):
    (tmp_path / "kept.json").write_text(json.dumps(FIRST_VERSION))
    assert counts(census(9, checkpoint=tmp_path / "kept.json")) == (77359, 1, 77359, 0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": "pivotplan"}, "not a checkpoint"),
        ({"version": 2}, '"version": 2; this census needs 1'),
        ({"model": "restricted"}, "this census needs 'monkey'"),
        ({"done": None}, "damaged"),
        ({"done": [[16, 1, 0, 0, 0, 0]]}, "entry 0"),
        ({"done": [[0, 1, 0]]}, "entry 0"),
        ({"done": [[0, 1, 0, 0, 0, 0]] * 2}, "entry 1"),
    ],
)
def test_a_wrong_checkpoint_is_refused_and_left_alone(tmp_path, change, cause):
    (tmp_path / "kept.json").write_text(text := json.dumps(FIRST_VERSION | change))
    with pytest.raises(InputError, match=rf"kept\.json: .*{cause}"):
        census(9, checkpoint=tmp_path / "kept.json")
    assert (tmp_path / "kept.json").read_text() == text


@pytest.mark.parametrize(
    "options", ["", "--modules 0", "--modules 21", "--modules 3 --model leapfrog", "--modules 3 --cluster="]
)
def test_bad_options_are_refused(options):
    assert main(["census", *options.split()]) == 2


def test_without_dask_the_message_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="extra 'cluster'"):
        census(3, cluster="local")


def test_a_scheduler_that_does_not_answer_is_bad_input():
    pytest.importorskip("distributed")
    import dask

    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "200ms"}):
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            census(3, cluster=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


def test_the_command_runs_on_a_cluster_of_its_own(monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr("pivotplan.space.cluster.cores", lambda: 1)
    line = "census --lattice square --model leapfrog --modules 9 --cluster local --json"
    assert main(line.split()) == 0
    assert json.loads(capsys.readouterr().out) == asdict(census(9, lattice="square", model="leapfrog"))


def test_a_cluster_listens_on_loopback_and_survives_the_loss_of_a_worker():
    pytest.importorskip("distributed")
    import psutil

    with local_cluster(2) as cluster:
        pids = [nanny.pid for nanny in cluster.workers.values()]
        sockets = [each for pid in (os.getpid(), *pids) for each in psutil.Process(pid).net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
        assert not cluster.scheduler.http_application.applications

        def kill_one(stage, done, total):
            if done == 1:
                os.kill(pids[0], signal.SIGKILL)

        found = census(12, cluster=cluster.scheduler_address, progress=kill_one)
        assert not psutil.pid_exists(pids[0])
    assert counts(found) == (8182213, 1, 8182213, 0)
