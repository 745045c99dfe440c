"""`read`: the one door to every input. It tells the format from the content.

A text format's module has `read`, which takes UTF-8 text in pieces, and `write`, which gives such pieces.
A reader may use `part` to skip what is not wanted. The JSON formats share one parse, and are told apart by
their keys. What does not carry over goes to `notes`.
"""

import os
import re
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO, TypedDict, Unpack, overload

from pivotplan.errors import InputError, within
from pivotplan.io import compacting_squares, esa, own_json, pathfinder, text
from pivotplan.io.json_stream import Stream
from pivotplan.io.notes import note, noting
from pivotplan.io.parts import (
    MODULE_TYPES,
    SIGNATURE,
    Hints,
    Painted,
    Part,
    Thing,
    module_type_in,
    opened,
    paired,
    part_of,
)
from pivotplan.io.pathfinder import Configuration
from pivotplan.io.survey import survey_file
from pivotplan.io.values import Fields
from pivotplan.world.lattice import lattice_named
from pivotplan.world.plan import Plan
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape, Task

_Contents = Thing | Painted | Configuration
_NO_HINTS = Hints()
_BY_FIRST_BYTE = {b"{": "json", b"[": "json", b"<": "visiblesim"}
_BY_EXTENSION = {".json": "json", ".xml": "visiblesim", ".scen": "scenario", ".csv": "table", ".tsv": "table"}
_SCENARIO = re.compile(rb"(?:.+\n){2}[ \t]*+(?:cube|rhombic_dodecahedron|catom)[ \t]*+\n", re.IGNORECASE)
_FIVE = rb"[ \t]*+-?[0-9]++(?:[ \t]*+,[ \t]*+-?[0-9]++){4}[ \t]*+(?://.*+)?\n"
_OLDER_SCENARIO = re.compile(rb"(?:%s)++[ \t]*+\n%s" % (_FIVE, _FIVE))
_BITS = re.compile(rb"(?:[01@!](?:[,;]?[ \t]*+[01@!])*+\s*+)++[,;]?")
"""A grid of 0 and 1 with no entry missing. The text may be cut short."""
_NO_SHAPES = {"gadgets": "a network of gadgets", "edges": "a constraint graph"}
_FOREIGN = {
    b"\xff\xd8\xff": "a JPEG picture; save it as PNG",
    b"GIF8": "a GIF picture; save it as PNG",
    b"%PDF-": "a PDF document; save the picture in it as PNG",
    b"PK\3\4": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it",
}


class _Said(TypedDict, total=False):
    modules: int | None
    lattice: str | None
    module_type: str | None
    problem: str | os.PathLike[str] | None


@overload
def read(path: str | os.PathLike[str], *, part: Part, **said: Unpack[_Said]) -> Shape: ...
@overload
def read(path: str | os.PathLike[str], *, part: None = None, **said: Unpack[_Said]) -> Thing: ...
def read(
    path: str | os.PathLike[str],
    *,
    part: Part | None = None,
    modules: int | None = None,
    lattice: str | None = None,
    module_type: str | None = None,
    problem: str | os.PathLike[str] | None = None,
) -> Thing:
    """The Shape, Task or Plan in a file of any format in docs/files.md. Its content tells which.

    With `part` 'start' or 'target' the result is always a Shape. A lone shape serves as either, and a plan
    that names no target gives its end. Colours that are mere paint in their file stay only on a start.
    A Pathfinder file is a Shape; NAME_final.json is completed from a NAME_initial.json beside it.

    `modules` is how many are fitted to a PNG, and `lattice` is theirs, or that of a file that does not tell.
    `module_type` is that of a VisibleSim world, such as 'hexanodes'. `problem` is the file with the start,
    for a table of moves, a submission to ESA's benchmark or the moves of compacting-squares.

    Raises `InputError`, which names the file, the place and the cause. Warns of what it sets aside.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "pair.txt")).write_text("##")
    ...     read(path)
    <Shape: 2 square modules, (0,0) (1,0)>
    """
    if part not in (None, "start", "target"):
        raise InputError(f"the part is {part!r}; it must be 'start' or 'target'")
    with noting(name := os.fspath(path)):
        hints = Hints(modules, lattice, module_type, None if problem is None else os.fspath(problem))
        return _resolved(name, part, None, hints)


def read_target(name: str, start: Shape, hints: Hints = _NO_HINTS) -> Shape:
    """The target in a file, for a known start. That start completes a Pathfinder file of any name."""
    with noting(name):
        return part_of(_resolved(name, "target", start, hints), "target")


def read_start(name: str, hints: Hints = _NO_HINTS) -> tuple[Shape, RuleSet | None]:
    """The start in a file and, if the file holds a plan, the rules of its moves."""
    with noting(name), within(name or "''"):
        found = _complete_contents(name, "start", None, hints)
        thing = found.thing if isinstance(found, Painted) else found
        start = part_of(_taken(thing, None, hints, paint=True), "start")
        return start, thing.rules if isinstance(thing, Plan) else None


def read_with_final(name: str, part: Part | None, hints: Hints = _NO_HINTS, *, paint: bool = False) -> Thing:
    """As `read`, but Pathfinder's initial file and the final one beside it are one task.

    With `paint` every shape keeps its paint, which suits a picture and not a planner.
    """
    with noting(name):
        if part == "start" or not (final := pathfinder.beside(name, "final")):
            return _resolved(name, part, None, hints, paint)
        with within(name):
            found = _contents(name, part, hints)
            if not isinstance(found, Configuration):
                return _taken(found, part, hints, paint)
            start = found.alone(hints.lattice)
        target = read_target(final, start, hints)
        with within(f"{name} and {final}"):
            return target if part else paired(start, target)


def _resolved(name: str, part: Part | None, start: Shape | None, hints: Hints, paint: bool = False) -> Thing:
    with within(name or "''"):
        return _taken(_complete_contents(name, part, start, hints), part, hints, paint)


def _complete_contents(name: str, part: Part | None, start: Shape | None, hints: Hints) -> Thing | Painted:
    found = _contents(name, part, hints)
    return _completed(found, name, start, hints.lattice) if isinstance(found, Configuration) else found


def _taken(found: Thing | Painted, part: Part | None, hints: Hints, paint: bool) -> Thing:
    """The part that is wanted, if it agrees with the hints."""
    thing = found.thing if isinstance(found, Painted) else found
    start = part_of(thing, "start")
    if hints.lattice not in (None, start.lattice):
        raise InputError(f"the file is on the {start.lattice} lattice, not the {hints.lattice}")
    if hints.modules not in (None, len(start)):
        raise InputError(f"the file has {len(start):,} modules; only a picture is fitted to another number")
    if part is not None:
        thing = part_of(thing, part)
    if paint or part == "start" or not isinstance(found, Painted):
        return thing
    if isinstance(thing, Task):
        return Task(thing.start, _unpainted(thing.target))
    if isinstance(thing, Shape):  # which may serve as a target
        return _unpainted(thing, "the target's" if part else "the shape's")
    return thing


def _unpainted(target: Shape, whose: str = "the target's") -> Shape:
    if target.colours:
        note(f"{whose} colours are set aside: in this format they are paint, which only a start keeps")
    return target._with(colours={})


def _completed(found: Configuration, name: str, start: Shape | None, lattice: str | None) -> Shape:
    """Completes the file from `start` if that tells which modules are static, or else from its sibling."""
    if start and found.could_follow(start) and (start.fixed or len(start) == len(found.movable)):
        return found.completed(start)
    if initial := pathfinder.beside(name, "initial"):
        with within(f"its initial file {initial}"):
            other = _contents(initial, "start")
            start = other.alone(lattice) if isinstance(other, Configuration) else None
        if start:
            return found.completed(start)
    return found.alone(lattice)


def _contents(name: str, part: Part | None, hints: Hints = _NO_HINTS) -> _Contents:
    if hints.lattice is not None:
        lattice_named(hints.lattice)
    if hints.module_type not in (None, *MODULE_TYPES):
        raise InputError(
            f"the module type is {hints.module_type!r}; it must be one of {', '.join(MODULE_TYPES)}"
        )
    with opened(name) as file:
        return _read(file, name, part, hints)


def _read(file: BinaryIO, name: str, part: Part | None, hints: Hints) -> _Contents:
    head = file.read(16)
    if head.startswith(b"\x89PNG"):
        from pivotplan.io import silhouette

        return silhouette.read(file, head, hints.modules, hints.lattice or "hex")
    if head.startswith(b"\x93NUMPY"):
        from pivotplan.io import npy

        return npy.read(file, head, hints.lattice)
    if head.startswith(b"VOX ") and b"\0" in head:  # A scenario's name may begin so too.
        from pivotplan.io import vox

        return Painted(vox.read(file, head))
    # The first chunk's label tells a binary plan even if its signature is damaged.
    if head and (SIGNATURE.startswith(head[:4]) or (head[8:12] == b"HEAD" and head.endswith(b"\0\0"))):
        from pivotplan.io import binary

        return binary.read(file, head)
    for signature, what in _FOREIGN.items():
        if head.startswith(signature):
            raise InputError(f"the file is {what}")
    kind, chunks = _told(text.chunks(file, head), name)
    if survey_file(kind, file):
        file.seek(0)
        chunks = text.chunks(file)
    return _parse(
        kind, chunks, name, part, hints._replace(module_type=hints.module_type or module_type_in(name))
    )


def _told(chunks: Iterator[bytes], name: str) -> tuple[str, Iterator[bytes]]:
    """The text's format, and the text again."""
    head = b""
    while not head.strip() and len(head) < 1 << 22 and (chunk := next(chunks, b"")):
        head += chunk
    if not (solid := head.lstrip()[: 1 << 14]):
        raise InputError("the file is empty")
    return _kind(solid, os.path.splitext(name)[1].lower()), chain([head], chunks)


def _kind(solid: bytes, extension: str) -> str:
    if _SCENARIO.match(solid) or _OLDER_SCENARIO.match(
        solid + b"\n"
    ):  # first, as a scenario's name may begin with anything
        return "scenario"
    if extension == ".scen" and solid[:1].isdigit():
        return "scenario"
    if re.match(rb"\[\s*+\{", solid):
        return "submission"
    if solid[:1] in _BY_FIRST_BYTE and not re.match(rb"\[[A-Za-z]", solid):
        return _BY_FIRST_BYTE[solid[:1]]
    from pivotplan.io import table

    named = _BY_EXTENSION.get(extension, "drawing")
    if b"from" in solid.lower():  # which spares other tables the import
        from pivotplan.io import move_table

        if move_table.looks_like(solid.decode(errors="replace")):
            return "moves"
    if table.looks_like(solid.decode(errors="replace"), named == "table"):
        return "table"
    drawn = re.match(rb"(//.*\s+)*+(lattice|start:|origin:|[#@!. ]+$)", solid, re.IGNORECASE | re.MULTILINE)
    if named == "table" and _BITS.fullmatch(solid):
        note("read as a grid of 0 and 1; a table of coordinates needs a header")
        return "drawing"
    return "drawing" if drawn else named


def _parse(kind: str, chunks: Iterator[bytes], name: str, part: Part | None, hints: Hints) -> _Contents:
    if kind == "json":
        return _from_json(chunks, name, part, hints)
    if kind == "submission":
        return esa.plan_of(esa.submission_in(Stream(chunks)), esa.problem_in(hints.problem))
    if kind == "visiblesim":
        from pivotplan.io import visiblesim

        return Painted(visiblesim.read(chunks, part, hints))
    if kind == "scenario":
        from pivotplan.io import scenario

        return Painted(scenario.read(chunks, hints.lattice))
    if kind == "moves":
        from pivotplan.io import move_table

        return move_table.read(chunks, _source_of_table(hints.problem))
    from pivotplan.io import drawing, table

    return (
        table.read(chunks, part, hints.lattice)
        if kind == "table"
        else drawing.read(chunks, part, hints.lattice)
    )


def _from_json(chunks: Iterator[bytes], name: str, part: Part | None, hints: Hints) -> _Contents:
    keys = pathfinder.KEYS | compacting_squares.KEYS | esa.KEYS | _NO_SHAPES.keys()
    fields = own_json.read_fields(Stream(chunks), also=keys)
    if not fields.keys() & {"cells", "lattice"}:
        for key in sorted(fields.keys() & _NO_SHAPES.keys()):
            raise InputError(f"the file holds {_NO_SHAPES[key]}, not a shape, a task or a plan")
    if not fields.keys() & {"cells", "lattice", "start"}:
        if "movepaths" in fields:
            return Painted(compacting_squares.plan_of(fields, _start_of_slides(fields, hints.problem)))
        if "cubes" in fields:
            return Painted(compacting_squares.shape_of(fields))
        if fields.keys() & {"modules", "order"}:
            return pathfinder.configuration(fields)
        if "decisionvector" in fields:
            return esa.plan_of(fields, esa.problem_in(hints.problem))
        if "max_cmds" in fields:
            return esa.task_of(fields, name)
    return own_json.thing_of(fields, part)


def _source_of_table(problem: str | None) -> Thing:
    if problem is None:
        raise InputError(
            "the table lists moves, but not their start; give its file with --problem, "
            "or in Python as problem="
        )
    with within(problem):
        found = _contents(problem, "start")
        if isinstance(found, Configuration):
            return _completed(found, problem, None, None)
    return found.thing if isinstance(found, Painted) else found


def _start_of_slides(fields: Fields, problem: str | None) -> Shape:
    if "cubes" in fields:
        return compacting_squares.shape_of(fields)
    if problem is None:
        raise InputError('"movepaths" lists slides, but not their start; give its file with --problem')
    return part_of(_resolved(problem, "start", None, _NO_HINTS), "start")
