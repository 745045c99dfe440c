"""ESA's benchmark "Programmable Cubes": its problem files, and the submissions that answer them.

A submission names a cube by its row in the problem's initial file, so it is read and written beside
its problem. Its command is the axis about which the cube turns.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.io import text
from pivotplan.io.json_stream import Stream
from pivotplan.io.notes import note
from pivotplan.io.own_json import BARE_LIST, compact
from pivotplan.io.parts import Thing, opened, paired
from pivotplan.io.scenario_rows import axis_of
from pivotplan.io.values import Fields, integer, list_of, lowered, name_of, shown
from pivotplan.world.lattice import Cell, name_cell
from pivotplan.world.limits import MAX_TEXT
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, rules
from pivotplan.world.shape import Shape, Task
from pivotplan.world.verifier import verify

KEYS = frozenset({"path", "max_cmds", "decisionvector", "problem"})
MODEL = Model.RESTRICTED
_CHALLENGE = "spoc-3-programmable-cubes"
_AXES: list[Cell] = [(0, 0, 1), (0, 0, -1), (1, 0, 0), (-1, 0, 0), (0, -1, 0), (0, 1, 0)]
"""For each command, the displacement × the direction of the neighbour on which the cube rolls."""
_END = -1
_MAX_COMMANDS = MAX_TEXT // 16
"""So that a submission, of up to 10 bytes a command, can be read again."""
_MAX_PROBLEM = 1 << 20
"""Bytes. A problem file has a few settings, and a colour for each type."""


class Problem(NamedTuple):
    name: str
    task: Task
    cubes: list[Cell]
    """The start, in the order of its file."""
    max_commands: int


def _fields(path: str) -> Fields:
    with opened(path) as file:
        fields = lowered(Stream(text.at_most(text.chunks(file), _MAX_PROBLEM)).whole_object())
    if "max_cmds" not in fields or fields.keys() & {"cells", "lattice", "start"}:
        raise InputError('this is no problem file of ESA\'s, which has a "path" and "max_cmds"')
    return fields


def is_problem(path: str) -> bool:
    """A pipe is not looked at, as it can be read only once."""
    with suppress(InputError):
        return os.path.isfile(path) and os.path.getsize(path) <= _MAX_PROBLEM and bool(_fields(path))
    return False


def problem_in(path: str | None) -> Problem:
    if path is None:
        raise InputError(
            "a submission numbers the cubes as its problem does; give ESA's problem file as the START of "
            "'plan', or else with --problem"
        )
    with within(path):
        return problem_of(_fields(path), path)


def task_of(fields: Fields, path: str) -> Task:
    """A file is read again, so that only one that `is_problem` can lead to others. A pipe cannot be."""
    return problem_of(_fields(path) if os.path.isfile(path) else fields, path).task


def problem_of(fields: Fields, path: str) -> Problem:
    """The arrays lie at "path", from the folder above the file's, or failing that from the file's own."""
    here, relative = os.path.dirname(path), name_of(fields.get("path"), 'key "path"')
    above, beside = os.path.join(here, os.pardir, relative), os.path.join(here, relative)
    folder = beside if os.path.isdir(beside) and not os.path.isdir(above) else above
    with within('"max_cmds"'):
        if not 1 <= (most := integer(fields["max_cmds"])) <= _MAX_COMMANDS:
            raise InputError(f"it is {shown(most)}, and must be from 1 to {_MAX_COMMANDS:,}")
    cubes, start = _shape(os.path.join(folder, "Initial"))
    _, target = _shape(os.path.join(folder, "Target"))
    return Problem(Path(path).stem.lower(), paired(start, target), cubes, most)


def _shape(stem: str) -> tuple[list[Cell], Shape]:
    from pivotplan.io import npy

    with within(places := f"{stem}_Config.npy"), opened(places) as file:
        if (rows := npy.integers(file)).shape[1:] != (3,):
            raise InputError(f"the array's shape is {rows.shape}; it must be (n, 3)")
    with within(name := f"{stem}_Cube_Types.npy"), opened(name) as file:
        if (types := npy.integers(file)).shape != (len(rows),):
            raise InputError(
                f"the array's shape is {types.shape}; it must give the types of {len(rows):,} cubes"
            )
    cells = list(map(tuple, rows.tolist()))
    colours = (f"type {kind}" for kind in types.tolist())
    with within(places):
        return cells, Shape.cube(cells, colours=dict(zip(cells, colours, strict=True)))


@cache
def _commands() -> list[int]:
    """The command for each rule of the model."""
    beside = (min(rule.full, key=lambda cell: sum(map(abs, cell))) for rule in rules("cube", MODEL))
    return [
        _AXES.index(axis_of(rule.to, side)) for rule, side in zip(rules("cube", MODEL), beside, strict=True)
    ]


def submission_in(stream: Stream) -> Fields:
    """The one object in a file that is a list."""
    listed = stream.value()
    if not (isinstance(listed[0], dict) and "decisionvector" in (fields := lowered(listed[0]))):
        raise InputError(BARE_LIST)
    if len(listed) > 1 or stream.peek() not in (b"", b"\x1a"):
        raise InputError("more follows the first submission; save each in a file of its own")
    return fields


def plan_of(fields: Fields, problem: Problem) -> Plan:
    """The moves that a submission makes. As in ESA's evaluator, an illegal command does nothing."""
    if (named := name_of(fields.get("problem", problem.name), "problem")).strip().lower() != problem.name:
        note(f"it is for the problem {named!r:.40}, and is read for {problem.name!r}")
    model, places, idle = rules("cube", MODEL), list(problem.cubes), []
    robot = model.robot(problem.task.start)
    for number, (cube, command) in enumerate(_pairs(list_of(fields, "decisionvector"), problem)):
        move = next((move for move in robot.options(places[cube]) if _commands()[move[2]] == command), None)
        if move is not None and robot.play([move]):
            places[cube] = move[1]
        else:
            idle.append(number)
    if idle:
        note(f"as in ESA's evaluator, illegal commands do nothing: {len(idle):,}, from command {idle[0]} on")
    return Plan(problem.task.start, robot.take_moves(), model=model, target=problem.task.target)


def _pairs(vector: list[Any], problem: Problem) -> Iterator[tuple[int, int]]:
    for number in range(problem.max_commands + 1):
        with within(f"command {number}"):
            pair = list(map(integer, vector[2 * number : 2 * number + 2]))
            if _END in pair:
                return
            if len(pair) < 2:
                raise InputError(f'"decisionVector" stops here, without the {_END} that ends it')
            if not (0 <= pair[0] < len(problem.cubes) and 0 <= pair[1] < len(_AXES)):
                last = len(problem.cubes) - 1
                raise InputError(f"{shown(pair)} is not a cube from 0 to {last} and a command from 0 to 5")
        yield pair[0], pair[1]
    raise InputError(f"there are more commands than the problem's limit of {problem.max_commands:,}")


def write(plan: Thing, title: str, problem: str | None) -> Iterator[bytes]:
    assert isinstance(plan, Plan)
    known = problem_in(problem)
    if stray := plan.start.cells ^ known.task.start.cells:
        raise InputError(f"the plan does not start as {problem} does: they differ on {name_cell(min(stray))}")
    if len(plan.moves) > known.max_commands:
        raise InputError(
            f"the plan has {len(plan.moves):,} moves, and the problem allows {known.max_commands:,}"
        )
    if fault := verify(plan._with(target=None)).fault:
        raise InputError(f"the plan is illegal, so its moves are no commands: {fault}")
    if plan.steps:
        note("left out, as a submission cannot hold it: the parallel steps")
    rows = {cell: row for row, cell in enumerate(known.cubes)}
    vector = []
    for cell, to, rule in plan.moves:
        rows[to] = rows.pop(cell)
        vector += [rows[to], _commands()[int(rule)]]
    # The padding keeps within ESA's bounds, by which a command is never -1.
    vector += [_END, 0] * (known.max_commands - len(plan.moves)) + [_END]
    about = {"name": title.removesuffix(".esa"), "description": f"{len(plan.moves)} moves, by pivotplan"}
    yield compact([{"problem": known.name, "challenge": _CHALLENGE} | about | {"decisionVector": vector}])
    yield b"\n"
