"""One row's work: a task, a model and a method, planned in a worker. Every way to fail is an answer."""

import json
import warnings
from collections.abc import Callable
from contextlib import closing
from time import monotonic
from typing import Any, NamedTuple, TypeVar

from pivotplan.cli.batching.tasks import Source
from pivotplan.cli.inputs import load_task
from pivotplan.errors import FaultWarning, GaveUp, Impossible, InputError, within
from pivotplan.io import own_json
from pivotplan.io.move_files import read_moves
from pivotplan.io.notes import SetAside, note_unread, noting
from pivotplan.io.parts import part_of
from pivotplan.system.machine import cores
from pivotplan.system.worker import Died, Overdue, Worker
from pivotplan.world.rules import RuleSet, rules
from pivotplan.world.shape import Shape

_Result = TypeVar("_Result")

VERSION = 2
"""Of Job and Outcome, which travel between the machines of a cluster."""
_OF_A_LINE = ("name", "model", "move_file")
_TRIES = 2
"""A worker may be killed through no fault of its task. A task that kills two is the cause."""


class Settings(NamedTuple):
    """What all jobs of a batch share."""

    lattice: str | None
    anywhere: bool
    parallel: bool
    time_limit: float | None
    timeout: float | None
    memory_limit: float | None
    seed: int
    plans: str | None

    def __str__(self) -> str:
        """What a table that is resumed must share too. A spreadsheet would take a leading - for a formula."""
        given = {key.replace("_", "-"): value for key, value in self._asdict().items() if key != "timeout"}
        return " ".join(key if value is True else f"{key}={value}" for key, value in given.items() if value)


class Loaded(NamedTuple):
    start: Shape
    target: Shape | None
    model: RuleSet
    notes: str
    """What reading set aside."""


class Job(NamedTuple):
    source: Source
    model: str
    moves: str | None
    """The move file that stands for the model."""
    method: str
    settings: Settings
    loaded: Loaded | None = None
    """The task, if it was read already: a cluster's machines need not have the files."""


class Outcome(NamedTuple):
    """But for `plan`, the text of its file, these are columns of the table."""

    answer: str
    message: str = ""
    modules: int | None = None
    moves: int | None = None
    steps: int | None = None
    bound: int | None = None
    seconds: float | None = None
    planner: str | None = None
    plan: bytes | None = None


def plan_in(worker: Worker, job: Job) -> Outcome:
    return _supervised(worker, _attempt, job)


def load_in(worker: Worker, job: Job) -> Loaded | Outcome:
    return _supervised(worker, _load, job)


def plan_on_dask(job: Job) -> Outcome:
    """A thread of Dask cannot be stopped, so it too leaves the job to a process."""
    from pivotplan.space.cluster import still_wanted

    with closing(Worker(cores(), still_wanted())) as worker:
        return plan_in(worker, job)


def _supervised(worker: Worker, function: Callable[[Job], _Result], job: Job) -> _Result | Outcome:
    for _ in range(_TRIES):
        began = monotonic()
        try:
            return worker.call(function, job, job.settings.timeout)
        except Overdue:
            return Outcome("timeout", "stopped at --timeout", seconds=round(monotonic() - began, 3))
        except Died as death:
            cause = str(death)
    return Outcome("died", f"its worker died {_TRIES} times, last with {cause}")


def _load(job: Job) -> Loaded | Outcome:
    source = job.source
    with warnings.catch_warnings(record=True, action="always") as heard:
        try:
            if source.fault:
                raise InputError(source.fault)
            fields = json.loads(source.line) if source.line else {}
            start, target = _shapes(source, fields, job.settings.lattice)
            if job.moves:
                model = read_moves(job.moves, start.lattice)
            elif job.model == source.model and isinstance(fields.get("move_file"), dict):
                model = read_moves(fields["move_file"], start.lattice)
            else:
                model = rules(start.lattice, job.model)
        except Exception as error:
            return _refusal(error)
    return Loaded(start, target, model, _notes(heard))


def _shapes(source: Source, fields: dict[str, Any], lattice: str | None) -> tuple[Shape, Shape | None]:
    """A line names its shapes, or else it is a task's file, but for keys of its own."""
    task = {key: value for key, value in fields.items() if key not in _OF_A_LINE and value is not None}
    with noting(source.name):
        if source.start:
            note_unread("keys", sorted(task.keys() - {"start", "target", "lattice"}))
            return load_task(source.start, source.target, task.get("lattice", lattice))
        note_unread("keys", task.keys() & {"method"})
        if (colours := task.pop("target_colours", None)) and isinstance(task.get("target"), list):
            task["target"] = {"cells": task["target"], "colours": colours}
        with within(source.name):
            thing = own_json.thing_of(({"lattice": lattice} if lattice else {}) | task, None)
    if isinstance(thing, Shape):
        return thing, None
    return thing.start, thing.target or part_of(thing, "target")._with(colours={})


def _attempt(job: Job) -> Outcome:
    from pivotplan.planners.api import plan

    if isinstance(task := job.loaded or _load(job), Outcome):
        return task
    settings = job.settings
    began = monotonic()
    with warnings.catch_warnings(record=True, action="always") as heard:
        try:
            made = plan(
                task.start,
                task.target,
                model=task.model,
                method=job.method,
                anywhere=settings.anywhere,
                parallel=settings.parallel,
                time_limit=settings.time_limit,
                memory_limit=settings.memory_limit,
                seed=settings.seed,
            )
            seconds = monotonic() - began
            outcome = Outcome(
                "planned",
                moves=len(made.moves),
                steps=made.step_count,
                bound=made.lower_bound,
                planner=made.method,
                plan=b"".join(own_json.write(made)) if settings.plans else None,
            )
        except Exception as error:
            seconds = monotonic() - began
            outcome = _refusal(error)
    message = "; ".join(filter(None, (outcome.message, task.notes, _notes(heard))))
    return outcome._replace(modules=len(task.start), seconds=round(seconds, 3), message=message)


def _notes(heard: list[warnings.WarningMessage]) -> str:
    return "; ".join(str(note.message) for note in heard if note.category in (SetAside, FaultWarning))


def _refusal(error: Exception) -> Outcome:
    for kind, answer in (InputError, "bad input"), (Impossible, "impossible"), (GaveUp, "gave up"):
        if isinstance(error, kind):
            return Outcome(answer, str(error))
    if isinstance(error, MemoryError):
        return Outcome("gave up", "out of memory")
    return Outcome("gave up", f"a bug in pivotplan: {error!r}")
