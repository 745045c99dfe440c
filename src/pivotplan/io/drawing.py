"""Text drawings of a shape or a task. docs/files.md describes them.

Hexagons stand two columns apart, and each row is shifted one column against the next. So cell (q, r) is
in column 2q + r of row r, counted upwards. Squares stand one or two columns apart, in line.
A shape in space is drawn as layers of squares.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import dropwhile, pairwise
from typing import NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.io.notes import note_unheld
from pivotplan.io.parts import Part, Thing, lattice_in_space, paired
from pivotplan.io.text import whole, whole_number
from pivotplan.world.lattice import PLANAR, ROWS_LEVEL, Cell, lattice_named
from pivotplan.world.limits import MAX_MODULES, MAX_TEXT
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

MODULE, FIXED, BLOCKED, EMPTY, NOTED = "#@!.~"
_USUAL_ROTATION = {"hex": ROWS_LEVEL, "square": 0, "cube": 0, "fcc": 0}
_SETTING = re.compile(r"\s*([A-Za-z]+)\s*[:=](.*)")
_BETWEEN = re.compile(r"\s*+[,;]\s*+|\s++")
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
    layers: dict[int, int] = field(default_factory=dict)
    """For each z, where its rows begin."""


def read(chunks: Iterator[bytes], part: Part | None, hint: str | None = None) -> Thing:
    """`hint` is the lattice of a drawing that fits both."""
    sketches = _sketches(whole(chunks))
    common = sketches.pop("")
    if not sketches:
        return _shape(common, hint)
    if common.layers:
        raise InputError("a 'z:' line comes before 'start:' and 'target:'")
    if common.rows:
        raise InputError(f"line {common.rows[0].line}: this row comes before 'start:' and 'target:'")
    if len(sketches) < 2:
        raise InputError("a task needs both a 'start:' line and a 'target:' line")

    def shape(name: str) -> Shape:
        with within(f"the {name}"):
            return _shape(replace(sketches[name], settings=common.settings | sketches[name].settings), hint)

    return shape(part) if part else paired(shape("start"), shape("target"))


def lone(text: str, lattice: str | None) -> Shape:
    """The one shape in a drawing. `lattice` counts as a line that names it."""
    sketch, *parts = _sketches(text).values()
    if parts:
        raise InputError("the drawing is of a task, not of one shape; `read` takes it from a file")
    if lattice is not None:
        if (named := _named(sketch)) not in (None, lattice):
            raise InputError(f"the drawing is on the {named} lattice, not the {lattice}")
        sketch.settings["lattice"] = _Row(0, lattice)
    return _shape(sketch, None)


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
        elif key == "z":
            _begin_layer(sketch, _Row(number, value))
        elif key in ("lattice", "origin", "rotation"):
            sketch.settings[key] = _Row(number, value)
        else:
            raise InputError(
                f"line {number}: {line.strip()[:40]!r} is none of 'lattice: NAME', 'origin: X,Y', "
                "'rotation: DEGREES', 'z: LAYER', 'start:' and 'target:'; a comment begins with //"
            )
    return sketches


def _begin_layer(sketch: _Sketch, given: _Row) -> None:
    if (z := whole_number(given.text)) is None:
        raise InputError(f"line {given.line}: z is {given.text[:40]!r}; it must be an integer")
    if z in sketch.layers:
        raise InputError(f"line {given.line}: the layer {z} comes twice")
    if sketch.rows and not sketch.layers:
        raise InputError(f"line {sketch.rows[0].line}: this row comes before the first 'z:' line")
    sketch.layers[z] = len(sketch.rows)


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
    spaced = not any(row.text[left + 1 :: 2].strip() for row in rows)
    # Which lattice layers are on is told from their cells.
    lattice = "cube" if sketch.layers else _lattice(sketch, spaced, hint)
    if lattice == "hex" and (stray := _out_of_step(rows)):
        raise InputError(
            f"{stray}: this mark lies between two hexagons; they stand two columns apart, "
            "and each row is shifted one column against the next"
        )
    origin = _origin(sketch)
    marked: dict[str, list[Cell]] = {MODULE: [], FIXED: [], BLOCKED: []}
    for y, z, text in _placed_rows(sketch):
        for mark in re.finditer("[#@!]", text[left:]):
            column = mark.start()
            x = (column - y) // 2 if lattice == "hex" else column // 2 if spaced else column
            marked[mark[0]].append((x + origin[0], y + origin[1], *z))
    if sketch.layers:
        lattice = _named(sketch) or lattice_in_space(marked[MODULE] + marked[FIXED], hint)
    if bool(sketch.layers) == (lattice in PLANAR):
        has = "no 'z:' lines" if sketch.layers else "a line such as 'z: 0' before each layer"
        raise InputError(f"a drawing on the {lattice} lattice has {has}")
    return Shape(
        lattice,
        marked[MODULE] + marked[FIXED],
        fixed=marked[FIXED],
        blocked=marked[BLOCKED],
        rotation=_rotation(sketch, lattice),
    )


def _placed_rows(sketch: _Sketch) -> Iterator[tuple[int, tuple[int, ...], str]]:
    """Each row with its y, and its z if it has one. The bottom row of every layer is y = 0."""
    layers: list[tuple[int, ...]] = [(z,) for z in sketch.layers] or [()]
    bounds = [*(sketch.layers.values() or [0]), len(sketch.rows)]
    for z, (first, last) in zip(layers, pairwise(bounds), strict=True):
        upwards = dropwhile(lambda row: not row.text, reversed(sketch.rows[first:last]))
        yield from ((y, z, row.text) for y, row in enumerate(upwards))


def _named(sketch: _Sketch) -> str | None:
    if (named := sketch.settings.get("lattice")) is None:
        return None
    with within(f"line {named.line}"):
        return lattice_named(named.text).name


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
    if named := _named(sketch):
        return named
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
    words = _BETWEEN.split(text.removeprefix("(").removesuffix(")").strip(), maxsplit=2)
    pair = [number for number in map(whole_number, words) if number is not None]
    if not len(pair) == len(words) == 2:
        raise InputError(f"line {line}: the origin is {text[:40]!r}; it must be two integers, as in 3,-2")
    return tuple(pair)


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
        lines = [f"lattice: {thing.lattice}", *_lines(thing, noted)]
    else:
        lines = [f"lattice: {thing.start.lattice}"]
        for name, shape in zip(thing._fields, thing, strict=True):
            lines += ["", f"{name}:", *_lines(shape, noted)]
    return "\n".join(lines) + "\n"


def _lines(shape: Shape, noted: Callable[[Shape], Iterable[Cell]]) -> Iterator[str]:
    slant, flat = shape.lattice == "hex", shape.lattice in PLANAR
    kinds = (
        (NOTED, noted(shape) if flat else ()),
        (MODULE, shape.cells),
        (FIXED, shape.fixed),
        (BLOCKED, shape.blocked),
    )
    marks = {
        (2 * c[0] + slant * c[1], c[1], 0 if flat else c[2]): mark for mark, cells in kinds for c in cells
    }
    columns, rows, zs = zip(*marks, strict=True)
    left, right, bottom, top, layers = min(columns), max(columns), min(rows), max(rows), sorted(set(zs))
    width, height = (right - left) // 2 + 1, (top - bottom + 1) * len(layers)
    if width * height > _MAX_CELLS:
        raise InputError(
            f"a drawing of {width:,} by {height:,} cells is past the limit of {_MAX_CELLS:,}; write .json"
        )
    # The reader rounds down where the bottom row is a shifted one, so round up here.
    if (origin := ((left - slant * bottom + 1) // 2, bottom)) != (0, 0):
        yield "origin: {},{}".format(*origin)
    if shape.rotation != _USUAL_ROTATION[shape.lattice]:
        yield f"rotation: {shape.rotation}"
    for z in layers:
        if not flat:
            yield f"z: {z}"
        for y in range(top, bottom - 1, -1):
            shift = (left - slant * y) % 2
            cells = (marks.get((column, y, z), EMPTY) for column in range(left + shift, right + 1, 2))
            yield " " * shift + (" ".join(cells) or EMPTY)
