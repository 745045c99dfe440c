"""pivotplan batch"""

import os
import re
from collections import Counter
from collections.abc import Collection, Generator, Iterator, Sequence
from contextlib import closing
from itertools import product

from pivotplan.cli import options, suggestions
from pivotplan.cli.app import Parser
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.batching.jobs import Job, Outcome, Settings, load_in, plan_in
from pivotplan.cli.batching.rows import printable
from pivotplan.cli.batching.table import Key, Table, opened
from pivotplan.cli.batching.tasks import Source, digest, listed
from pivotplan.cli.inputs import check_not_input, esa_problem
from pivotplan.cli.output import counted, report
from pivotplan.errors import InputError, within
from pivotplan.io import esa
from pivotplan.planners.methods import METHODS
from pivotplan.system.atomic import probe, save
from pivotplan.system.machine import cores
from pivotplan.system.worker import on_workers
from pivotplan.world.rules import Model
from pivotplan.world.tables import MODEL_NAMES

_GRACE_SECONDS = 10
"""Beyond twice the time limit, which covers neither a worker's start nor reading the task."""
_LONGEST_STEM = 100
"""Of a plan's name; file systems allow 255 bytes."""


def declare(parser: Parser) -> None:
    text = "A file, a folder, a .jsonl file of tasks, or a built-in shape."
    parser.several("names", "TASK", text, suggest=suggestions.shapes)
    options.explain_shapes(parser)
    text = "The table, a .csv file. If it exists, the batch goes on where it stopped."
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help=text)
    text = "A task of two shapes. May be repeated."
    parser.add_argument(
        "--pair",
        nargs=2,
        action="append",
        default=[],
        metavar=("START", "TARGET"),
        help=text,
        suggest=suggestions.shapes,
    )
    text = "The target of every TASK outside .jsonl files."
    parser.add_argument("--target", metavar="SHAPE", help=text, suggest=suggestions.shapes)
    options.add_lattice(parser)
    _add_list(parser, "--model", MODEL_NAMES, "Models, with commas. The default is a line's own, or monkey.")
    text = "Your own moves, as one more model. May be repeated."
    parser.add_argument("--moves", action="append", default=[], metavar="PATH", help=text)
    text = f"Planners, with commas: {', '.join(METHODS)}. The default is auto."
    _add_list(parser, "--method", METHODS, text)
    parser.flag("--anywhere", "Put each target wherever that makes the plan short.")
    options.add_parallel(parser)
    options.add_time_limit(
        parser, "Keep improving each plan for this long; give up if there is none by then."
    )
    text = f"Kill a task after this long. The default is twice the time limit and {_GRACE_SECONDS} s."
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help=text)
    text = "The most that one search may store. By default the workers share half of the free memory."
    parser.add_argument("--memory-limit", type=float, metavar="MB", help=text)
    options.add_seed(parser)
    parser.add_argument("--plans", metavar="DIR", help="Write the plans to this folder.")
    parser.add_argument("--workers", type=int, metavar="N", help="Tasks at once. The default is one a core.")
    options.add_cluster(parser)


def _add_list(parser: Parser, option: str, names: Collection[str], help: str) -> None:
    suggest = suggestions.with_commas(names)
    parser.add_argument(option, action="append", default=[], metavar="M,...", help=help, suggest=suggest)


def run(
    names: list[str],
    output: str,
    pair: list[list[str]],
    target: str | None,
    lattice: str | None,
    model: list[str],
    moves: list[str],
    method: list[str],
    anywhere: bool,
    parallel: bool,
    time_limit: float | None,
    timeout: float | None,
    memory_limit: float | None,
    seed: int,
    plans: str | None,
    workers: int | None,
    cluster: str | None,
    as_json: bool,
) -> None:
    """Plan many tasks, with each model and each method, and write a row of CSV for each.

    A task that fails, hangs or dies gets a row that says so. The same command resumes an interrupted batch.

      pivotplan batch tasks/ more.jsonl --model restricted,monkey --time-limit 5 -o results.csv
      pivotplan batch tree:40 spiral:40 --target disc:40 --plans plans -o results.csv
    """
    limits = {"time-limit": time_limit, "timeout": timeout, "memory-limit": memory_limit, "workers": workers}
    for name, value in limits.items():
        if value is not None and not value > 0:
            raise InputError(f"--{name} is {value}; it must be a positive number")
    if not output.lower().endswith(".csv"):
        raise InputError(f"{output}: the table is CSV; name it NAME.csv")
    if missing := [path for path in moves if not os.path.exists(path)]:
        raise InputError(f"{missing[0]}: there is no such move file or folder")
    models = _chosen("model", model, MODEL_NAMES)
    methods = _chosen("method", method, METHODS) or ["auto"]
    plans = os.path.normpath(plans) if plans else None
    if not (sources := listed(names, pair, target, [output, *moves, *filter(None, [plans])])):
        raise InputError("there is no task; name files, folders or --pair START TARGET")
    check_not_input(output, target, *(file for source in sources for file in source.files))
    if timeout is None and time_limit is not None:
        timeout = 2 * time_limit + _GRACE_SECONDS
    settings = Settings(lattice, anywhere, parallel, time_limit, timeout, memory_limit, seed, plans)

    jobs: dict[Key, Job] = {}
    inputs: dict[Key, str] = {}
    for source in sources:
        for (name, path), planner in product(_models(source, models, moves), methods):
            key = Key(printable(source.name), printable(name), planner)
            jobs[key] = Job(source, name, path, planner, settings)
            # Without the mark, a spreadsheet would round a fingerprint that reads as a number.
            inputs[key] = "#" + digest([source.line], [*source.files, *filter(None, [path])])
    with opened(output, settings, inputs) as table:
        waiting = {key: job for key, job in jobs.items() if not table.has(key)}
        _fill(table, waiting, plans, workers or cores(), cluster)

    answers = Counter(table.rows[key]["answer"] for key in jobs)
    resumed = len(jobs) - len(waiting)
    tally = ", ".join(f"{answer} ({count:,})" for answer, count in answers.most_common())
    lines = [f"Wrote {counted(len(jobs), 'row')} to {output}. The answers are: {tally}."]
    if resumed:
        lines.append(f"The table had {resumed:,} of these rows already.")
    if answers.keys() - {"planned"}:
        lines.append("The column 'message' says why a task has no plan.")
    facts = {"rows": len(jobs), "resumed": resumed, "answers": answers, "output": output}
    report(facts, "\n".join(lines), as_json)


def _chosen(what: str, given: list[str], known: Collection[str]) -> list[str]:
    chosen = [name.strip() for names in given for name in names.split(",")]
    if unknown := [name for name in chosen if name not in known]:
        raise InputError(f"the {what} is {unknown[0]!r}; it must be one of {', '.join(known)}")
    return chosen


def _models(source: Source, models: list[str], moves: list[str]) -> Iterator[tuple[str, str | None]]:
    """The name of each model for this task, and its move file if it has one."""
    yield from ((name, None) for name in models)
    yield from ((path, path) for path in moves)
    if not models and not moves:
        usual = esa.MODEL if source.start and esa_problem(source.start) else Model.MONKEY
        yield source.model or str(usual), None


def _fill(table: Table, jobs: dict[Key, Job], plans: str | None, workers: int, cluster: str | None) -> None:
    if plans:
        _make_folder(plans)
    keys, work = list(jobs), list(jobs.values())
    outcomes = on_workers(plan_in, work, workers) if cluster is None else _on_cluster(work, workers, cluster)
    try:
        # Nothing reports while the first task runs, so the bar cannot wait to see whether it is long.
        with progress_bar(at_once=bool(keys)) as progress, closing(outcomes):
            progress("Planning", 0, len(keys))
            for done, (index, outcome) in enumerate(outcomes, 1):
                path = _saved(outcome.plan, plans, keys[index]) if plans and outcome.plan else None
                table.add(keys[index], outcome._asdict() | {"plan": path})
                progress("Planning", done, len(keys))
    except Exception:
        raise
    except BaseException as interrupt:
        interrupt.args = (f"the table has {counted(len(table.rows), 'row')}; the same command goes on",)
        raise


def _on_cluster(
    jobs: Sequence[Job], workers: int, address: str
) -> Generator[tuple[int, Outcome], None, None]:
    """The tasks are read on this machine, and planned on the cluster's."""
    from pivotplan.space.cluster import Work, mapped

    ready: dict[int, tuple[Job]] = {}
    with closing(on_workers(load_in, jobs, workers)) as tasks:
        for index, task in tasks:
            if isinstance(task, Outcome):
                yield index, task
            else:
                ready[index] = (jobs[index]._replace(loaded=task),)
    work = Work(
        name="batch",
        function="pivotplan.cli.batching.jobs:plan_on_dask",
        version="pivotplan.cli.batching.jobs:VERSION",
        mismatch="runs other batches",
        if_lost=Outcome("died", "each worker of the cluster that took it died"),
    )
    if ready:
        yield from mapped(work, dict(sorted(ready.items())), address, workers)


def _make_folder(folder: str) -> None:
    with within(folder):
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder: {error.strerror}") from None
        probe(os.path.join(folder, ".plan.json"))


def _saved(plan: bytes, folder: str, key: Key) -> str:
    """The fingerprint in the file's name tells apart rows whose words differ only in what is dropped."""
    stem = re.sub(r"[^A-Za-z0-9]+", "-", " ".join(key))[-_LONGEST_STEM:].strip("-")
    with within(path := os.path.join(folder, f"{stem}-{digest(key, [])}.json")):
        save([plan], path)
    return path
