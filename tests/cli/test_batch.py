"""Batches, and what happens to them. A named pipe that nobody writes to is a task that hangs."""

import csv
import io
import json
import os
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from operator import call
from pathlib import Path

import pytest

from pivotplan import generate, read, verify, write
from pivotplan.cli import main
from pivotplan.cli.batching import jobs
from pivotplan.cli.batching.rows import COLUMNS, line, parsed
from pivotplan.cli.batching.tasks import digest
from pivotplan.system.machine import cores
from pivotplan.system.worker import Died, Worker

psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs named pipes")

ROLL = {"lattice": "hex", "start": [[0, 0], [0, 1]], "target": [[0, 0], [1, 0]]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("roll.json").write_text(json.dumps(ROLL))


def batch(words):
    return main(["batch", *words.split(), "-o", "out.csv"])


def rows():
    return (
        list(csv.DictReader(Path("out.csv").read_text("utf-8").splitlines()))
        if os.path.exists("out.csv")
        else []
    )


def until(condition):
    due = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < due
        time.sleep(0.02)
    return found


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@contextmanager
def started(words):
    command = [sys.executable, "-m", "pivotplan", "batch", *words.split(), "-o", "out.csv"]
    with psutil.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                process.kill()


def test_every_kind_of_task_gets_its_row_and_no_failure_spoils_another():
    Path("tasks/pair").mkdir(parents=True)
    write(generate("line", 4), "tasks/pair/start.json")
    write(generate("disc", 4), "tasks/pair/target.json")
    lines = [
        ROLL | {"name": "own", "move_file": {"moves": [{"to": [1, -1], "full": [[0, -1]], "empty": []}]}},
        ROLL | {"name": "held", "fixed": [[0, 1]], "model": "restricted"},
        ROLL | {"name": "paint", "colours": [[0, 0, "red"]], "target_colours": [[1, 0, "red"]]},
        {"name": "two\nlines", "start": "pair/start.json", "target": "line:4"},
    ]
    Path("tasks/some.jsonl").write_text("\n".join([*map(json.dumps, lines), "{"]))

    assert batch("roll.json --plans plans tasks absent.json --pair line:3 disc:3 --workers 1") == 0

    assert [(row["task"], row["model"], row["answer"]) for row in rows()] == [
        ("roll.json", "monkey", "planned"),
        ("tasks/some.jsonl:own", "own", "planned"),
        ("tasks/some.jsonl:held", "restricted", "impossible"),
        ("tasks/some.jsonl:paint", "monkey", "planned"),
        ("tasks/some.jsonl:two\\nlines", "monkey", "planned"),
        ("tasks/some.jsonl:5", "monkey", "bad input"),
        ("tasks/pair/start.json -> tasks/pair/target.json", "monkey", "planned"),
        ("absent.json", "monkey", "bad input"),
        ("line:3 -> disc:3", "monkey", "planned"),
    ]
    for row in rows():
        assert bool(row["plan"]) == (row["answer"] == "planned") != bool(row["message"])
        if row["plan"]:
            assert verify(plan := read(row["plan"]))
            assert len(plan.moves) == int(row["moves"]) >= int(row["bound"])
    assert read(rows()[3]["plan"]).end.colours == {(1, 0): "red"}


def test_a_batch_survives_a_killed_worker_leaves_none_behind_and_resumes(capsys):
    os.mkfifo("hangs.json")
    words = "roll.json hangs.json line:3 --workers 1"
    with started(words) as process:
        until(rows)
        (first,) = process.children()
        first.kill()
        (second,) = until(lambda: [child for child in process.children() if child != first])
        assert batch(words) == 2
        assert "another batch" in capsys.readouterr().err
        process.kill()
    until(lambda: not alive(second))
    before = rows()
    with open("out.csv", "a") as table:
        table.write("line:3,monkey,au")
    os.remove("hangs.json")
    Path("hangs.json").write_text(json.dumps(ROLL))

    assert batch(f"{words} --json") == 0

    assert json.loads(capsys.readouterr().out)["resumed"] == 1
    assert rows()[:1] == before
    assert [row["answer"] for row in rows()] == ["planned"] * 3


def test_a_task_that_hangs_is_stopped():
    os.mkfifo("hangs.json")
    assert batch("hangs.json --timeout 0.5 --model restricted,monkey --workers 1") == 0
    assert [(row["model"], row["answer"]) for row in rows()] == [
        ("restricted", "timeout"),
        ("monkey", "timeout"),
    ]
    assert not any("pivotplan.system.worker" in c.cmdline() for c in psutil.Process().children() if alive(c))
    os.remove("hangs.json")
    Path("hangs.json").write_text(json.dumps(ROLL))

    assert batch("hangs.json --model monkey") == 0

    assert [row["answer"] for row in rows()] == ["timeout", "planned"]


def test_a_call_that_kills_its_worker_is_named_and_the_next_gets_its_share_of_the_cores():
    with closing(Worker(cores(), lambda: True)) as worker:
        with pytest.raises(Died, match="exit code 7"):
            worker.call(os._exit, 7, None)
        assert worker.call(call, cores, None) == 1
        job = jobs.Job(None, "monkey", None, "auto", jobs.Settings(*[None] * 8))
        assert jobs._supervised(worker, sys.exit, job).answer == "died"


def test_only_the_same_batch_resumes_a_table(capsys):
    assert batch("roll.json --seed 1") == 0
    before = Path("out.csv").read_bytes()
    assert batch("roll.json --parallel") == 2
    assert "other options (seed=1) than these (parallel)" in capsys.readouterr().err
    Path("roll.json").write_text(json.dumps(ROLL | {"target": ROLL["start"]}))
    assert batch("roll.json --seed 1") == 2
    assert "roll.json has changed" in capsys.readouterr().err
    assert Path("out.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("roll.json", "no table of a batch"),
        ("out.csv", "an input too"),
        ("", "no task"),
        ("absent.jsonl", "absent.jsonl: cannot read"),
        ("roll.json --model monkey,ape", "'ape'"),
        ("roll.json --method quick", "'quick'"),
        ("roll.json --workers 0", "positive"),
        ("roll.json --moves absent", "no such move file"),
        ("roll.json --plan plans", "no option"),
    ],
)
def test_misuse_is_refused_before_any_work(words, cause, capsys):
    Path("out.csv").write_text("x,y\n0,0")
    assert batch(words) == 2
    assert cause in capsys.readouterr().err
    assert Path("out.csv").read_text() == "x,y\n0,0"


def test_nothing_in_a_task_is_dropped_in_silence():
    Path("slip.json").write_text(json.dumps(ROLL | {"fixd": [[0, 0]]}))
    lines = [
        {"start": "line:2", "target": "line:2", "lattice": "cube", "method": "direct"},
        {"start": "line:2", "target": ROLL["target"]},
    ]
    Path("some.jsonl").write_text("\n".join(map(json.dumps, lines)))

    assert batch("slip.json some.jsonl --plans plans --workers 1") == 0

    slip, named, mixed = rows()
    assert "not read: 'fixd'" in slip["message"]
    assert "not read: 'method'" in named["message"]
    assert read(named["plan"]).start.lattice == "cube"
    assert "must name both shapes" in mixed["message"]


@pytest.mark.parametrize(
    ("delimiter", "ending", "encoding"),
    [(",", "\r\n", "utf-8-sig"), (";", "\r\n", "cp1252"), ("\t", "\r", "utf-16"), (",", "\n", "utf-8")],
)
def test_a_table_that_a_spreadsheet_saved_again_is_resumed(delimiter, ending, encoding, capsys):
    """It has a column of notes first, an empty row, a decimal comma, and no line break at its end."""
    Path("roll.json").rename("café.json")
    row = dict.fromkeys(COLUMNS, "") | {"task": "café.json", "model": "monkey", "method": "auto"}
    row |= {"answer": "planned", "options": "seed=1", "input": "#" + digest([None], ["café.json"])}
    row = {"note": "seen; good"} | row | {"seconds": "0,5"}
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=ending).writerows(
        [[*row, "", ""], [""] * len(row), row.values()]
    )
    Path("out.csv").write_bytes(out.getvalue().removesuffix(ending).encode(encoding))

    assert batch("café.json --seed 1 --json") == 0

    assert json.loads(capsys.readouterr().out)["resumed"] == 1
    assert rows() == [row | {"seconds": "0.5"}]


def test_a_table_that_is_cut_anywhere_keeps_just_its_whole_rows():
    cells = ["é, ü", *"abcdefghijkl", "#0123456789ab"]
    content = line(COLUMNS) + line(cells)
    for end in range(len(content) + 1):
        whole = [dict(zip(COLUMNS, cells, strict=True))] if end >= len(content) - 1 else []
        assert parsed(content[:end])[1] == whole


def test_a_cluster_gives_the_same_rows():
    pytest.importorskip("distributed")
    assert batch("roll.json absent.json --cluster local --workers 1 --plans plans") == 0
    assert [(row["answer"], row["moves"]) for row in rows()] == [("planned", "1"), ("bad input", "")]
    assert verify(read(rows()[0]["plan"]))
