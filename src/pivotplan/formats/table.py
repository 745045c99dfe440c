"""CSV of coordinates: a row for each cell, under a header whose q,r or x,y tells the lattice."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from pivotplan.errors import InputError
from pivotplan.formats import text
from pivotplan.formats.notes import note, note_unheld
from pivotplan.formats.parts import Part, Thing, paired, within
from pivotplan.formats.text import whole_number
from pivotplan.world.lattice import Cell, name_cell
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, as_cell

_AXES = {"hex": ("q", "r"), "square": ("x", "y")}
_SYNONYMS = {"color": "colour", "colors": "colour", "colours": "colour", "static": "fixed"}
_COLUMNS = {"q", "r", "x", "y", "z", "part", "fixed", "blocked", "colour"}
_TRUTH = dict.fromkeys(("1", "true", "yes", "y", "x"), True) | dict.fromkeys(
    ("", "0", "false", "no", "n"), False
)
_TITLE_LINES = 100
_FORMULA = re.compile(r"['=+\-@\s]")
"""How text begins that a spreadsheet would run, or we would trim. An apostrophe before it keeps it text."""
_THOUSANDS = re.compile(r"\s*[-+]?[1-9][0-9]{0,2}[.,]000\s*")


class _Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]
    lattice: str


@dataclass
class _Listed:
    """The rows of one shape."""

    cells: dict[Cell, int] = field(default_factory=dict)
    """The line of each module."""
    fixed: list[Cell] = field(default_factory=list)
    blocked: list[Cell] = field(default_factory=list)
    colours: dict[Cell, str] = field(default_factory=dict)


def _name(word: str) -> str:
    word = word.strip().strip("\"'").strip().lower()
    return _SYNONYMS.get(word, word)


def _as_header(number: int, line: str) -> _Header | None:
    if len(line) > 10_000 or line.lstrip().startswith("//"):
        return None
    line = line.lstrip().removeprefix("#").lstrip() if line.lstrip().startswith("#") else line
    for delimiter in ",;\t| ":
        names = list(map(_name, next(_split(iter([line]), delimiter), [])))
        for lattice, axes in _AXES.items():
            if set(axes) <= set(names) and (delimiter != " " or set(names) <= _COLUMNS | {"id"}):
                return _Header(number, delimiter, names, lattice)
    return None


def _split(rows: Iterator[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        return map(str.split, rows)
    return csv.reader((row + "\n" for row in rows), delimiter=delimiter, skipinitialspace=True)


def _is_pair(line: str) -> bool:
    words = re.split(r"[,;|\s]+", line.strip().replace('"', ""), maxsplit=2)
    return len(words) == 2 and None not in map(whole_number, words)


def _find_header(first: list[str]) -> _Header | None:
    """The last line that could be the header, of those before the data: a title may mention x and y too."""
    found = None
    for number, line in enumerate(first, 1):
        if header := _as_header(number, line):
            found = header
        elif found and re.search("[0-9]", line):
            break
    return found


def looks_like(head: str) -> bool:
    first = head.split("\n", _TITLE_LINES)[:_TITLE_LINES]
    return _find_header(first) is not None or _is_pair(head.lstrip().partition("\n")[0])


def _headless(first: list[str], lattice: str | None) -> _Header:
    row = next((line for line in first if line.strip()), "")
    if lattice is None or not _is_pair(row):
        raise InputError(
            "no header tells the lattice; begin the table with the line q,r for hexagons or x,y for squares"
        )
    return _Header(0, next((mark for mark in ";\t|," if mark in row), " "), list(_AXES[lattice]), lattice)


def read(chunks: Iterator[bytes], part: Part | None, lattice: str | None) -> Thing:
    rest = text.lines(chunks)
    first = list(islice(rest, _TITLE_LINES))
    header = _find_header(first) or _headless(first, lattice)
    if early := next((n for n, line in enumerate(first[: header.line], 1) if _is_pair(line)), None):
        raise InputError(f"line {early}: this row comes before the header on line {header.line}")
    used = _COLUMNS - {*_AXES["square" if header.lattice == "hex" else "hex"]}
    if twice := sorted(name for name in used if header.names.count(name) > 1):
        raise InputError(f"line {header.line}: the column {twice[0]} comes twice")
    if others := [name[:20] for name in header.names if name and name not in used]:
        note(
            f"columns that are not read: {', '.join(map(repr, others[:5]))}{' and more' * (len(others) > 5)}"
        )
    listed = _rows(chain(first[header.line :], rest), header)

    def shape(name: str) -> Shape:
        rows = listed[name]
        return Shape(header.lattice, rows.cells, fixed=rows.fixed, blocked=rows.blocked, colours=rows.colours)

    def of_task(name: str) -> Shape:
        with within(f"the {name}"):
            return shape(name)

    if not listed:
        raise InputError("the table has no rows below its header")
    if len(listed) == 1:
        return shape(*listed)
    return of_task(part) if part else paired(of_task("start"), of_task("target"))


def _rows(rows: Iterator[str], header: _Header) -> dict[str, _Listed]:
    number = header.line

    def counted() -> Iterator[str]:
        nonlocal number
        for row in rows:
            number += 1
            yield row

    listed: dict[str, _Listed] = {}
    axes, levels = _AXES[header.lattice], set()
    grouped, plain = "", False  # 1.000 is one if all coordinates have such decimals, and else in doubt
    try:
        for words in _split(counted(), header.delimiter):
            if not "".join(words).strip() or (_is_comment(words[0]) and header.names[0] != "colour"):
                continue
            if "".join(words[len(header.names) :]).strip():
                raise InputError(f"the row has {len(words)} values, and the header {len(header.names)}")
            row = dict(zip(header.names, words, strict=False))
            cell = as_cell([_coordinate(row, axis) for axis in axes])
            for axis in axes:
                grouped = grouped or (row[axis] if _THOUSANDS.fullmatch(row[axis]) else "")
                plain = plain or not ("." in row[axis] or "," in row[axis])
            if grouped and plain:
                raise InputError(f"{grouped.strip()} may have decimals or thousands; write plain integers")
            if "z" in row and header.lattice == "square":
                levels.add(_coordinate(row, "z"))
                if len(levels) > 1:
                    raise InputError("this is a 3D configuration, and pivotplan plans only in the plane")
            _add(listed, row, cell, number)
    except (InputError, csv.Error) as error:
        raise InputError(f"line {number}: {error}") from None
    return listed


def _is_comment(word: str) -> bool:
    """A spreadsheet's errors, such as #N/A and #REF!, are no comments."""
    return word.lstrip().startswith(("# ", "//"))


def _coordinate(row: dict[str, str], axis: str) -> int:
    if (number := whole_number(row.get(axis, ""))) is None:
        raise InputError(f"{axis} is {row.get(axis, '')[:40]!r}; it must be an integer")
    return number


def _flag(row: dict[str, str], name: str) -> bool:
    word = row.get(name, "").strip().lower()
    if (truth := _TRUTH.get(word)) is None and (truth := _TRUTH.get(str(whole_number(word)))) is None:
        raise InputError(f"{name} is {word[:40]!r}; it must be 1 or 0, true or false, yes or no")
    return truth


def _add(listed: dict[str, _Listed], row: dict[str, str], cell: Cell, number: int) -> None:
    if (part := row.get("part", "start").strip().lower()) not in listed:
        if part not in ("start", "target"):
            raise InputError(f"the part is {part[:40]!r}; it must be start or target")
        listed[part] = _Listed()
    rows = listed[part]
    if _flag(row, "blocked"):
        rows.blocked.append(cell)
    elif (before := rows.cells.setdefault(cell, number)) != number:
        raise InputError(f"more than one module is on {name_cell(cell)}; see line {before}")
    if _flag(row, "fixed"):
        rows.fixed.append(cell)
    if colour := row.get("colour", "").strip():
        rows.colours[cell] = text.name(colour.removeprefix("'"), "colour")


def write(thing: Thing) -> Iterator[bytes]:
    assert not isinstance(thing, Plan)
    shapes = {"start": thing} if isinstance(thing, Shape) else thing._asdict()
    note_unheld("a table", *shapes.values(), holds=["fixed", "blocked", "colours"])
    wanted = {
        "part": len(shapes) > 1,
        "fixed": any(shape.fixed for shape in shapes.values()),
        "blocked": any(shape.blocked for shape in shapes.values()),
        "colour": any(shape.colours for shape in shapes.values()),
    }
    extras = [name for name, needed in wanted.items() if needed]
    # Spreadsheets in much of Europe split at semicolons, so all text is quoted, not just that with commas.
    writer = csv.writer(written := io.StringIO(), lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    written.write(",".join([*_AXES[shapes["start"].lattice], *extras]) + "\n")
    for part, shape in shapes.items():
        for cell in chain(shape, sorted(shape.blocked)):
            colour = shape.colours.get(cell, "")
            row = {
                "part": part,
                "fixed": int(cell in shape.fixed),
                "blocked": int(cell in shape.blocked),
                "colour": "'" + colour if _FORMULA.match(colour) else colour,
            }
            writer.writerow([*cell, *(row[name] for name in extras)])
    yield written.getvalue().encode(errors="replace")
