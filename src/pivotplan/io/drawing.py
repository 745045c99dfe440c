"""Text drawings of a shape or a task. docs/files.md describes them.

Hexagons stand two columns apart, and each row is shifted one column against the next. So cell (q, r) is
in column 2q + r of row r, counted upwards. Squares stand one or two columns apart, in line.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.io.notes import note_unheld
from pivotplan.io.parts import Part, Thing, paired
from pivotplan.io.text import whole
from pivotplan.world.lattice import ROWS_LEVEL, Cell, lattice_named
from pivotplan.world.limits import MAX_MODULES, MAX_TEXT
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

MODULE, FIXED, BLOCKED, EMPTY, NOTED = "#@!.~"
_USUAL_ROTATION = {"hex": ROWS_LEVEL, "square": 0}
_SETTING = re.compile(r"\s*([A-Za-z]+)\s*[:=](.*)")
_PAIR = re.compile(r"\(?\s*([-+]?[0-9]{1,18})(?:\.0+)?(?:\s*+[,;]\s*+|\s++)([-+]?[0-9]{1,18})(?:\.0+)?\s*\)?")
_DEGREES = re.compile(r"[-+]?[0-9]{1,9}(\.[0-9]*)?(e-[0-9]+)?")
_BITS = re.compile(r"[01@!\s,;]*+")
_AS_MARKS = str.maketrans("10", MODULE + EMPTY)
_MAX_CELLS = MAX_TEXT // 16


class _Row(NamedTuple):
    line: int
    text: str


@dataclass
class _Sketch:
    """The lines of one shape."""

    settings: dict[str, _Row] = field(default_factory=dict)
    rows: list[_Row] = field(default_factory=list)


def read(chunks: Iterator[bytes], part: Part | None, hint: str | None = None) -> Thing:
    """`hint` is the lattice of a drawing that fits both."""
    sketches = _sketches(whole(chunks))
    common = sketches.pop("")
    if not sketches:
        return _shape(common, hint)
    if common.rows:
        raise InputError(f"line {common.rows[0].line}: this row comes before 'start:' and 'target:'")
    if len(sketches) < 2:
        raise InputError("a task needs both a 'start:' line and a 'target:' line")

    def shape(name: str) -> Shape:
        with within(f"the {name}"):
            return _shape(_Sketch(common.settings | sketches[name].settings, sketches[name].rows), hint)

    return shape(part) if part else paired(shape("start"), shape("target"))


def _sketches(text: str) -> dict[str, _Sketch]:
    sketches = {"": (sketch := _Sketch())}
    for number, line in enumerate(text.replace("\xa0", " ").split("\n"), 1):
        line, comment, _ = line.partition("//")
        line = line.rstrip()
        if not line and (comment or not sketch.rows):
            continue
        if not (setting := _SETTING.fullmatch(line)):
            line = _marks(line, number)
            sketch.rows.append(_Row(number, line))
            continue
        key, value = setting[1].lower(), setting[2].strip().lower()
        if key in sketches or key in sketch.settings:
            raise InputError(f"line {number}: '{key}:' comes twice")
        if key in ("start", "target") and not value:
            sketches[key] = sketch = _Sketch()
        elif key in ("lattice", "origin", "rotation"):
            sketch.settings[key] = _Row(number, value)
        else:
            raise InputError(
                f"line {number}: {line.strip()[:40]!r} is none of 'lattice: NAME', 'origin: X,Y', "
                "'rotation: DEGREES', 'start:' and 'target:'; a comment begins with //"
            )
    return sketches


def _marks(line: str, number: int) -> str:
    """The row in our marks. It may be one of a grid of 0 and 1, with or without separators."""
    if _BITS.fullmatch(line) and ("0" in line or "1" in line):
        if re.search(r"[,;\t]", line):
            line = " ".join(word.strip() or EMPTY for word in re.split(r"[,;\t]", line))
        line = line.translate(_AS_MARKS).rstrip()
    if stray := re.search("[^#@!.~ ]", line):
        where = f"line {number}, column {stray.start() + 1}"
        if stray[0] == "\t":
            raise InputError(f"{where}: a tab has no certain width; use spaces")
        raise InputError(
            f"{where}: {stray[0]!r} is no mark of a drawing; use # for a module, @ for a fixed one, "
            "! for a blocked cell, . for an empty one, and // before a comment; or only 1 and 0"
        )
    return line


def _shape(sketch: _Sketch, hint: str | None) -> Shape:
    rows = sketch.rows
    while rows and not rows[-1].text:
        rows.pop()
    if not rows:
        raise InputError("the drawing has no modules")
    if (count := sum(row.text.count(mark) for row in rows for mark in "#@!")) > MAX_MODULES:
        raise InputError(f"the drawing marks {count:,} cells; the limit is {MAX_MODULES:,}")
    left = min(len(row.text) - len(row.text.lstrip()) for row in rows if row.text)
    upwards = [row.text[left:] for row in reversed(rows)]
    spaced = not any(text[1::2].strip() for text in upwards)
    lattice = _lattice(sketch, spaced, hint)
    if lattice == "hex" and (stray := _out_of_step(rows)):
        raise InputError(
            f"{stray}: this mark lies between two hexagons; they stand two columns apart, "
            "and each row is shifted one column against the next"
        )
    dx, dy = _origin(sketch)
    marked: dict[str, list[Cell]] = {MODULE: [], FIXED: [], BLOCKED: []}
    for y, text in enumerate(upwards):
        for mark in re.finditer("[#@!]", text):
            column = mark.start()
            x = (column - y) // 2 if lattice == "hex" else column // 2 if spaced else column
            marked[mark[0]].append((x + dx, y + dy))
    return Shape(
        lattice,
        marked[MODULE] + marked[FIXED],
        fixed=marked[FIXED],
        blocked=marked[BLOCKED],
        rotation=_rotation(sketch, lattice),
    )


def _out_of_step(rows: list[_Row]) -> str | None:
    """The place of the first mark that is off the hexagon lattice of the very first."""
    first = len(rows[0].text) - len(rows[0].text.lstrip())
    for down, row in enumerate(rows):
        gaps = (first + down + 1) % 2
        if stray := re.search(r"\S", row.text[gaps::2]):
            return f"line {row.line}, column {gaps + 2 * stray.start() + 1}"
    return None


def _lattice(sketch: _Sketch, spaced: bool, hint: str | None) -> str:
    """The lattice that is named, or else the only one that the layout fits."""
    if named := sketch.settings.get("lattice"):
        with within(f"line {named.line}"):
            return lattice_named(named.text).name
    if not _out_of_step(sketch.rows):
        if spaced and hint:
            return hint
        if spaced:
            raise InputError(
                "the drawing fits both lattices; add the line 'lattice: hex' or 'lattice: square'"
            )
        return "hex"
    touching = any(re.search(r"\S\S", row.text) for row in sketch.rows)
    return "square" if spaced or touching else "hex"


def _origin(sketch: _Sketch) -> Cell:
    line, text = sketch.settings.get("origin", _Row(0, "0,0"))
    if not (pair := _PAIR.fullmatch(text)):
        raise InputError(f"line {line}: the origin is {text[:40]!r}; it must be two integers, as in 3,-2")
    return int(pair[1]), int(pair[2])


def _rotation(sketch: _Sketch, lattice: str) -> float:
    if (given := sketch.settings.get("rotation")) is None:
        return _USUAL_ROTATION[lattice]
    if not _DEGREES.fullmatch(given.text):
        raise InputError(f"line {given.line}: the rotation is {given.text[:40]!r}; it must be a number")
    return float(given.text)


def write(thing: Thing) -> Iterator[bytes]:
    assert not isinstance(thing, Plan)
    shapes = thing if isinstance(thing, Task) else [thing]
    note_unheld("a drawing", *shapes, holds=["fixed", "blocked", "rotation"])
    yield draw(thing).encode()


def draw(thing: Shape | Task, noted: Callable[[Shape], Iterable[Cell]] = lambda shape: ()) -> str:
    """The drawing, without colours. `noted` picks empty cells to stand out; they are read back as empty.

    >>> print(draw(Shape.hex([(0, 0), (1, 0), (0, 1)], fixed=[(0, 0)], rotation=-30)), end="")
    lattice: hex
     #
    @ #
    """
    if isinstance(thing, Shape):
        lines = [f"lattice: {thing.lattice}", *_lines(thing, noted(thing))]
    else:
        lines = [f"lattice: {thing.start.lattice}"]
        for name, shape in zip(thing._fields, thing, strict=True):
            lines += ["", f"{name}:", *_lines(shape, noted(shape))]
    return "\n".join(lines) + "\n"


def _lines(shape: Shape, noted: Iterable[Cell]) -> Iterator[str]:
    slant = shape.lattice == "hex"
    layers = (NOTED, noted), (MODULE, shape.cells), (FIXED, shape.fixed), (BLOCKED, shape.blocked)
    marks = {(2 * x + slant * y, y): mark for mark, cells in layers for x, y in cells}
    columns, rows = zip(*marks, strict=True)
    left, right, bottom, top = min(columns), max(columns), min(rows), max(rows)
    width, height = (right - left) // 2 + 1, top - bottom + 1
    if width * height > _MAX_CELLS:
        raise InputError(
            f"a drawing of {width:,} by {height:,} cells is past the limit of {_MAX_CELLS:,}; write .json"
        )
    # The reader rounds down where the bottom row is a shifted one, so round up here.
    if (origin := ((left - slant * bottom + 1) // 2, bottom)) != (0, 0):
        yield "origin: {},{}".format(*origin)
    if shape.rotation != _USUAL_ROTATION[shape.lattice]:
        yield f"rotation: {shape.rotation}"
    for y in range(top, bottom - 1, -1):
        shift = (left - slant * y) % 2
        cells = (marks.get((column, y), EMPTY) for column in range(left + shift, right + 1, 2))
        yield " " * shift + (" ".join(cells) or EMPTY)
