"""CSV of a plan: a row for each move, with its motion. docs/files.md lists the columns.

The table has no start. On reading, the motion is passed over, as it follows from the start and the moves.
"""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, groupby, islice, pairwise
from typing import NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.io import table, text
from pivotplan.io.notes import note, note_unread, of_plan
from pivotplan.io.parts import Thing, part_of
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.plan import Plan, pack
from pivotplan.world.rules import Model, RuleSet, rules
from pivotplan.world.shape import Shape
from pivotplan.world.tables import KINDS
from pivotplan.world.trajectory import Leg, Trajectory, legs_of

_MAX_ROWS = MAX_MODULES - 1  # as in any table; the first pass over a large one counts the header too
_BATCH = 1 << 12  # rows that are written at a time
_DECIMALS = 6  # a millionth of a module
_OF_THE_MOTION = re.compile(r"module|angle[0-9]*|(support|pivot|axis|slide)[0-9]*_[qrxyz]")
_SEEN = re.compile(r"from[_ -][qx].*\bto[_ -][qx]|to[_ -][qx].*\bfrom[_ -][qx]", re.IGNORECASE)


class _Row(NamedTuple):
    number: int
    line: int
    step: int | None
    move: tuple[Cell, Cell, int]


def _axes(start: Shape) -> str:
    return {"hex": "qr", "square": "xy"}.get(start.lattice, "xyz")


def _ends(start: Shape) -> list[str]:
    return [f"{end}_{axis}" for end in ("from", "to") for axis in _axes(start)]


def write(plan: Plan) -> Iterator[bytes]:
    if len(plan.moves) > _MAX_ROWS:
        raise InputError(
            f"the plan has {len(plan.moves):,} moves, and a table holds {_MAX_ROWS:,}; write .pvp"
        )
    trajectory, axes = Trajectory(plan), _axes(plan.start)
    if lost := of_plan(plan):
        note(f"left out, as a table of moves cannot hold it: {', '.join(lost)}")
    # The columns follow from the model alone, so that a program can count on them.
    motions = [legs_of(plan.start.lattice, rule) for rule in plan.rules]
    most = max(map(len, motions))
    fields = {"support": axes}
    if any(leg.pivot for legs in motions for leg in legs):
        fields |= {"pivot": "xyz", "axis": "xyz", "angle": ""}
    if any(leg.slide for legs in motions for leg in legs):
        fields["slide"] = "xyz"
    of_legs = [
        f"{field}{leg if leg > 1 else ''}{'_' * bool(axis)}{axis}"
        for leg in range(1, most + 1)
        for field, parts in fields.items()
        for axis in parts or [""]
    ]
    how = "turn" if plan.rules.planar else "rule"
    yield ",".join(["move", "step", "module", *_ends(plan.start), how, *of_legs, "model"]).encode() + b"\n"
    model, moves = table.inert(str(plan.model)), enumerate(trajectory)
    while batch := list(islice(moves, _BATCH)):
        writer = csv.writer(written := io.StringIO(), lineterminator="\n")
        for number, move in batch:
            motion = [value for leg in move.legs for value in _values(leg, fields)]
            motion += [""] * (len(of_legs) - len(motion))
            writer.writerow([number, move.step, move.module, *move.cell, *move.to, move.turn, *motion, model])
        yield written.getvalue().encode(errors="replace")


def _values(leg: Leg, fields: dict[str, str]) -> Iterator[str]:
    for field, axes in fields.items():
        value = getattr(leg, field)
        if value is None:
            yield from [""] * len(axes)
        else:
            for number in value if axes else [value]:
                plain = f"{number:.{_DECIMALS}f}".rstrip("0").rstrip(".")
                yield "0" if plain == "-0" else plain


def _header(first: list[str]) -> tuple[int, str, list[str]] | None:
    """The header's line, its delimiter and its names."""
    for number, line in enumerate(first, 1):
        if len(line) < table.LONGEST_HEADER and _SEEN.search(line):
            for delimiter in table.DELIMITERS:
                words = next(table.split(iter([line.lstrip("# ")]), delimiter), [])
                names = [re.sub("[ -]+", "_", table.column_name(word)) for word in words]
                if {"from_q", "to_q"} <= set(names) or {"from_x", "to_x"} <= set(names):
                    return number, delimiter, names
    return None


def looks_like(head: str) -> bool:
    return _header(head.split("\n", table.TITLE_LINES)[: table.TITLE_LINES]) is not None


def read(chunks: Iterator[bytes], source: Thing) -> Plan:
    """The plan from the start of `source`. If that is a plan itself, its rules may serve too."""
    start, rest = part_of(source, "start"), text.lines(chunks)
    first = list(islice(rest, table.TITLE_LINES))
    if (header := _header(first)) is None:
        raise InputError(f"the header is not within the first {table.TITLE_LINES} lines")
    line, delimiter, names = header
    with within(f"line {line}"):
        _check_columns(names, start)

    def counted() -> Iterator[str]:
        nonlocal line
        for row in chain(first[line:], rest):
            line += 1
            yield row

    rows: list[_Row] = []
    model, named, numbers = _model("", source), None, table.Numbers()
    try:
        for words in table.split(counted(), delimiter):
            if not "".join(words).strip() or table.is_comment(words[0]):
                continue
            if "".join(words[len(names) :]).strip():
                raise InputError(f"the row has {len(words)} values, and the header {len(names)}")
            row = dict.fromkeys(names, "") | dict(zip(names, words, strict=False))
            name = row.get("model", "").strip()
            if named is None:
                model, named = _model(name, source), name
            elif name and name.lower() != named.lower():
                raise InputError(f"the model is {name[:40]!r}, but in the first row {named[:40]!r}")
            ends = [numbers.read(row, column) for column in _ends(start)]
            how = _turn(row) if model.planar else numbers.read(row, "rule")
            move = pack((ends[: model.dimension], ends[model.dimension :], how), model, "the move")
            number = numbers.read(row, "move") if "move" in row else len(rows)
            rows.append(_Row(number, line, numbers.read(row, "step") if "step" in row else None, move))
    except (InputError, csv.Error) as error:
        raise InputError(f"line {line}: {error}") from None
    return _plan(sorted(rows), start, model)


def _turn(row: dict[str, str]) -> str:
    if (turn := row.get("turn", "").strip().lower()) not in ("cw", "ccw"):
        raise InputError(f"turn is {turn[:40]!r}; it must be 'cw' or 'ccw'")
    return turn


def _check_columns(names: list[str], start: Shape) -> None:
    ends = _ends(start)
    if sorted(name for name in names if re.fullmatch("(from|to)_[qrxyz]", name)) != sorted(ends):
        raise InputError(f"the start is on the {start.lattice} lattice, so the columns are {','.join(ends)}")
    if "turn" not in names and "rule" not in names:
        raise InputError("the column turn, or outside the paper's models rule, is missing")
    used = {"move", "step", "turn", "rule", "model", *ends}
    if twice := sorted(name for name in used if names.count(name) > 1):
        raise InputError(f"the column {twice[0]} comes twice")
    note_unread("columns", (n for n in names if n and n not in used and not _OF_THE_MOTION.fullmatch(n)))


def _model(word: str, source: Thing) -> RuleSet:
    name, lattice = text.name(word.removeprefix("'"), "model"), part_of(source, "start").lattice
    if isinstance(source, Plan) and name.lower() in ("", source.model.lower()):
        return source.rules
    if name and not any(name.lower() in names for names in KINDS.values()):
        raise InputError(f"the model {name[:40]!r} is not built in; give a plan with its rules as the start")
    return rules(lattice, name.lower() or Model.MONKEY)


def _plan(rows: list[_Row], start: Shape, model: RuleSet) -> Plan:
    """The rows are in the order of their numbers, whichever way a spreadsheet has sorted them."""
    for before, row in pairwise(rows):
        if row.number == before.number:
            raise InputError(f"line {row.line}: move {row.number} is on line {before.line} too")
        if row.number > before.number + 1:
            raise InputError(f"line {row.line}: move {row.number - 1}, the one before this, is missing")
        if (row.step or 0) < (before.step or 0):
            raise InputError(f"line {row.line}: step {row.step} comes after step {before.step}")
    moves = model.kernel.Moves()
    for row in rows:
        moves.append(row.move)
    steps = [len(list(group)) for step, group in groupby(row.step for row in rows) if step is not None]
    return Plan(start, moves, model=model, steps=steps if len(steps) < len(rows) else None)
