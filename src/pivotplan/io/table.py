"""CSV of coordinates: a row for each cell, under a header whose q,r or x,y or x,y,z tells the lattice."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.io import text
from pivotplan.io.notes import note, note_unheld, note_unread
from pivotplan.io.parts import Part, Thing, lattice_in_space, paired
from pivotplan.io.text import whole_number
from pivotplan.world.lattice import LATTICES, PLANAR
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, as_cell

_AXES = {"hex": ("q", "r"), "square": ("x", "y")}
_SYNONYMS = {"color": "colour", "colors": "colour", "colours": "colour", "static": "fixed"}
_COLUMNS = {"q", "r", "x", "y", "z", "part", "fixed", "blocked", "colour", "lattice"}
_TRUTH = dict.fromkeys(("1", "true", "yes", "y", "x"), True) | dict.fromkeys(
    ("", "0", "false", "no", "n"), False
)
_HEADLESS = {2: [], 3: ["z"], 7: ["z", "red", "green", "blue", "alpha"]}
"""The further columns of a table without a header, by its width. Seven are those of Sung and others."""
_SUM = 3
_NO_LATTICE = (
    "no header tells the lattice; begin the table with the line {} for hexagons or {} for squares, "
    "or name the file as FILE:lattice=square"
)
TITLE_LINES = 100
LONGEST_HEADER = 10_000
DELIMITERS = ",;\t| "
_FORMULA = re.compile(r"['=+\-@\s]")
"""How text begins that a spreadsheet would run, or we would trim. An apostrophe before it keeps it text."""
_THOUSANDS = re.compile(r"\s*[-+]?[1-9][0-9]{0,2}[.,]000\s*")


class _Header(NamedTuple):
    line: int
    delimiter: str
    names: list[str]
    lattice: str


_Place = tuple[int, ...]
"""The coordinates in a row: two, or three."""


@dataclass
class _Listed:
    """The rows of one shape."""

    cells: dict[_Place, int] = field(default_factory=dict)
    """The line of each module."""
    fixed: list[_Place] = field(default_factory=list)
    blocked: list[_Place] = field(default_factory=list)
    colours: dict[_Place, str] = field(default_factory=dict)

    def shape(self, lattice: str, axes: tuple[int, ...]) -> Shape:
        """Only these `axes` are kept."""
        flat = itemgetter(*axes)
        return Shape(
            lattice,
            map(flat, self.cells),
            fixed=map(flat, self.fixed),
            blocked=map(flat, self.blocked),
            colours={flat(place): colour for place, colour in self.colours.items()},
        )


def column_name(word: str) -> str:
    word = word.strip().strip("\"'").strip().lower()
    return _SYNONYMS.get(word, word)


def _as_header(number: int, line: str) -> _Header | None:
    if len(line) > LONGEST_HEADER or line.lstrip().startswith("//"):
        return None
    line = line.lstrip().removeprefix("#").lstrip() if line.lstrip().startswith("#") else line
    for delimiter in DELIMITERS:
        names = list(map(column_name, next(split(iter([line]), delimiter), [])))
        for lattice, axes in _AXES.items():
            if set(axes) <= set(names) and (delimiter != " " or set(names) <= _COLUMNS | {"id"}):
                return _Header(number, delimiter, names, lattice)
    return None


def split(rows: Iterator[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        return map(str.split, rows)
    return csv.reader((row + "\n" for row in rows), delimiter=delimiter, skipinitialspace=True)


def _width(line: str) -> int:
    """The columns of a line that could be a row of a table without a header, or else 0."""
    words = re.split(r"[,;|\s]+", line.replace('"', "").strip().rstrip(",;|"), maxsplit=max(_HEADLESS))
    return len(words) if len(words) in _HEADLESS and None not in map(whole_number, words[:3]) else 0


def _find_header(first: list[str]) -> _Header | None:
    """The last line that could be the header, of those before the data: a title may mention x and y too."""
    found = None
    for number, line in enumerate(first, 1):
        if header := _as_header(number, line):
            found = header
        elif found and re.search("[0-9]", line):
            break
    return found


def looks_like(head: str, named_so: bool) -> bool:
    """`named_so` is whether the extension is a table's. That tells a table of 0 and 1 from a drawn grid."""
    first = head.split("\n", TITLE_LINES)[:TITLE_LINES]
    width = _width(first[0])
    if _find_header(first) is not None or width == 2:
        return True
    return width > 0 and (named_so or bool(re.search("[-2-9]", "".join(first))))


def _no_lattice(further: list[str]) -> InputError:
    return InputError(_NO_LATTICE.format(*(",".join([*axes, *further]) for axes in _AXES.values())))


def _headless(first: list[str], lattice: str | None) -> _Header:
    row = next((line for line in first if line.strip()), "")
    if not (width := _width(row)):
        raise InputError(
            "no header names the columns; begin the table with a line that does, "
            "with q,r for hexagons or x,y for squares"
        )
    if lattice is None and width == 2:
        raise _no_lattice([])
    lattice = "hex" if lattice == "hex" else "square"
    delimiter = next((mark for mark in ";\t|," if mark in row), " ")
    return _Header(0, delimiter, [*_AXES[lattice], *_HEADLESS[width]], lattice)


def read(chunks: Iterator[bytes], part: Part | None, lattice: str | None) -> Thing:
    rest = text.lines(chunks)
    first = list(islice(rest, TITLE_LINES))
    header = _find_header(first) or _headless(first, lattice)
    if early := next((n for n, line in enumerate(first[: header.line], 1) if _width(line)), None):
        raise InputError(f"line {early}: this row comes before the header on line {header.line}")
    used = _COLUMNS - {*_AXES["square" if header.lattice == "hex" else "hex"]}
    if "z" not in header.names:
        used.remove("lattice")
    if twice := sorted(name for name in used if header.names.count(name) > 1):
        raise InputError(f"line {header.line}: the column {twice[0]} comes twice")
    note_unread("columns", (name for name in header.names if name and name not in used))
    listed, level, named = _rows(chain(first[header.line :], rest), header)
    if not listed:
        raise InputError("the table has no rows below its header")
    lattice, axes = _frame(header, next(iter(listed.values())).cells, level, named or lattice)

    def shape(name: str) -> Shape:
        return listed[name].shape(lattice, axes)

    def of_task(name: str) -> Shape:
        with within(f"the {name}"):
            return shape(name)

    if len(listed) == 1:
        return shape(*listed)
    return of_task(part) if part else paired(of_task("start"), of_task("target"))


def _frame(
    header: _Header, cells: Collection[_Place], level: list[int], said: str | None
) -> tuple[str, tuple[int, ...]]:
    """The lattice, and the axes that its cells keep. Cubes in one plane are squares, unless `said`."""
    if "z" not in header.names:
        return header.lattice, (0, 1)
    if not header.line and said is None and level:
        raise _no_lattice(header.names[2:])
    if header.lattice == "square":
        solid = lattice_in_space(cells, said)
        if said == "cube" or (solid == "fcc" and said != "square") or level in ([], [_SUM]):
            return solid, (0, 1, 2)
    across, up = (axis for axis in range(3) if axis != min(level[0], 2))
    if up == 2:
        note(f"{'xy'[level[0]]} is the same in every row, so a cell is ({'xy'[across]}, z)")
    return header.lattice, (across, up)


def _rows(rows: Iterator[str], header: _Header) -> tuple[dict[str, _Listed], list[int], str | None]:
    """The rows of each part, what is the same in all of them, and the lattice that a column names."""
    number = header.line

    def counted() -> Iterator[str]:
        nonlocal number
        for row in rows:
            number += 1
            yield row

    listed: dict[str, _Listed] = {}
    axes = [*_AXES[header.lattice], *(["z"] if "z" in header.names else [])]
    first: _Place = ()
    named = None
    # What has not varied yet, the likeliest first: an axis, or the sum of a hexagon's cube coordinates.
    level = [2, 1, 0, _SUM] if header.lattice == "square" else [2, _SUM]
    numbers = Numbers()
    try:
        for words in split(counted(), header.delimiter):
            if not "".join(words).strip() or (is_comment(words[0]) and header.names[0] != "colour"):
                continue
            if "".join(words[len(header.names) :]).strip():
                raise InputError(f"the row has {len(words)} values, and the header {len(header.names)}")
            row = dict(zip(header.names, words, strict=False))
            cell = tuple([numbers.read(row, axis) for axis in axes])
            if abs(cell[0]) > MAX_COORDINATE or abs(cell[1]) > MAX_COORDINATE:
                as_cell(cell[:2])  # which refuses it
            if len(cell) == 3:
                measures = (*cell, sum(cell))
                first = first or measures
                level = [axis for axis in level if measures[axis] == first[axis]]
                if not level and header.lattice == "hex":
                    raise InputError("for hexagons z is constant, or is -q-r; a 3D table has x,y,z")
                if (word := row.get("lattice", "").strip().lower()) in LATTICES:
                    named = word
            _add(listed, row, cell, number)
    except (InputError, csv.Error) as error:
        raise InputError(f"line {number}: {error}") from None
    return listed, level, named


def is_comment(word: str) -> bool:
    """A spreadsheet's errors, such as #N/A and #REF!, are no comments."""
    return word.lstrip().startswith(("# ", "//"))


class Numbers:
    """Reads the integers of one table. 1.000 is one if all of them have such decimals, and else in doubt."""

    def __init__(self) -> None:
        self._grouped, self._plain = "", False

    def read(self, row: dict[str, str], column: str) -> int:
        word = row.get(column, "")
        if (number := whole_number(word)) is None:
            raise InputError(f"{column} is {word[:40]!r}; it must be an integer")
        if "." not in word and "," not in word:
            self._plain = True
        elif not self._grouped and _THOUSANDS.fullmatch(word):
            self._grouped = word.strip()
        if self._grouped and self._plain:
            raise InputError(f"{self._grouped} may have decimals or thousands; write plain integers")
        return number


def inert(name: str) -> str:
    """The name as a spreadsheet keeps it."""
    return "'" + name if _FORMULA.match(name) else name


def _flag(row: dict[str, str], name: str) -> bool:
    word = row.get(name, "").strip().lower()
    if (truth := _TRUTH.get(word)) is None and (truth := _TRUTH.get(str(whole_number(word)))) is None:
        raise InputError(f"{name} is {word[:40]!r}; it must be 1 or 0, true or false, yes or no")
    return truth


def _add(listed: dict[str, _Listed], row: dict[str, str], cell: _Place, number: int) -> None:
    if (part := row.get("part", "start").strip().lower()) not in listed:
        if part not in ("start", "target"):
            raise InputError(f"the part is {part[:40]!r}; it must be start or target")
        listed[part] = _Listed()
    rows = listed[part]
    if _flag(row, "blocked"):
        rows.blocked.append(cell)
    elif (before := rows.cells.setdefault(cell, number)) != number:
        raise InputError(f"more than one module is on ({','.join(map(str, cell))}); see line {before}")
    if _flag(row, "fixed"):
        rows.fixed.append(cell)
    if colour := row.get("colour", "").strip():
        rows.colours[cell] = text.name(colour.removeprefix("'"), "colour")


def _passes_for_squares(shape: Shape) -> bool:
    level = any(len(set(axis)) == 1 for axis in zip(*shape.cells, strict=True))
    return level and lattice_in_space(shape.cells) == "cube"


def write(thing: Thing) -> Iterator[bytes]:
    assert not isinstance(thing, Plan)
    shapes = {"start": thing} if isinstance(thing, Shape) else thing._asdict()
    note_unheld("a table", *shapes.values(), holds=["fixed", "blocked", "colours"])
    lattice = shapes["start"].lattice
    wanted = {
        "lattice": lattice not in PLANAR and _passes_for_squares(shapes["start"]),
        "part": len(shapes) > 1,
        "fixed": any(shape.fixed for shape in shapes.values()),
        "blocked": any(shape.blocked for shape in shapes.values()),
        "colour": any(shape.colours for shape in shapes.values()),
    }
    extras = [name for name, needed in wanted.items() if needed]
    # Spreadsheets in much of Europe split at semicolons, so all text is quoted, not just that with commas.
    writer = csv.writer(written := io.StringIO(), lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    written.write(",".join([*_AXES.get(lattice, "xyz"), *extras]) + "\n")
    for part, shape in shapes.items():
        for cell in chain(shape, sorted(shape.blocked)):
            colour = shape.colours.get(cell, "")
            row = {
                "lattice": lattice,
                "part": part,
                "fixed": int(cell in shape.fixed),
                "blocked": int(cell in shape.blocked),
                "colour": inert(colour),
            }
            writer.writerow([*cell, *(row[name] for name in extras)])
    yield written.getvalue().encode(errors="replace")
