"""File formats, one module each. Private: use `pivotplan.read` and `pivotplan.write`.

A text format's module has `read(chunks, part)`, which takes UTF-8 text in pieces, and, if the format can be
written, `write(thing)`, which gives such pieces. A reader may use `part` to skip what is not wanted.
The two JSON formats share one parse, and are told apart by their keys.
"""

import os
from collections.abc import Iterator
from importlib import import_module
from itertools import chain
from typing import BinaryIO, overload

from pivotplan.errors import InputError
from pivotplan.formats import own_json, pathfinder, text
from pivotplan.formats.json_stream import Stream
from pivotplan.formats.parts import SIGNATURE, Part, Thing, paired, part_of, within
from pivotplan.formats.pathfinder import Configuration
from pivotplan.world.shape import Shape

_BY_FIRST_BYTE = {b"{": "json", b"[": "json", b"<": "visiblesim"}
_BY_EXTENSION = {".json": "json", ".xml": "visiblesim"}


@overload
def read(path: str | os.PathLike[str], *, part: Part) -> Shape: ...
@overload
def read(path: str | os.PathLike[str], *, part: None = None) -> Thing: ...
def read(path: str | os.PathLike[str], *, part: Part | None = None) -> Thing:
    """The Shape, Task or Plan in a file: JSON, a binary plan, a text drawing or a VisibleSim world.

    A Pathfinder file is a Shape; NAME_final.json is completed from a NAME_initial.json beside it.

    With `part` 'start' or 'target' the result is always a Shape. A lone shape serves as either, and a plan
    that names no target gives its end. Raises `InputError`, which names the file, the place and the cause.
    """
    if part not in (None, "start", "target"):
        raise InputError(f"the part is {part!r}; it must be 'start' or 'target'")
    return _resolved(os.fspath(path), part, None)


def read_target(name: str, start: Shape) -> Shape:
    """The target in a file, for a known start. That start completes a Pathfinder file of any name."""
    return part_of(_resolved(name, "target", start), "target")


def read_with_final(name: str, part: Part | None) -> Thing:
    """As `read`, but Pathfinder's initial file and the final one beside it are one task."""
    if part == "start" or not (final := pathfinder.beside(name, "final")):
        return read(name, part=part)
    with within(name):
        found = _contents(name, part)
        if not isinstance(found, Configuration):
            return found if part is None else part_of(found, part)
        start = found.alone()
    target = read_target(final, start)
    with within(f"{name} and {final}"):
        return target if part else paired(start, target)


def _resolved(name: str, part: Part | None, start: Shape | None) -> Thing:
    with within(name or "''"):
        found = _contents(name, part)
        if isinstance(found, Configuration):
            return _completed(found, name, start)
        return found if part is None else part_of(found, part)


def _completed(found: Configuration, name: str, start: Shape | None) -> Shape:
    """Completes the file from `start` if that tells which modules are static, or else from its sibling."""
    if start and start.lattice == "square" and (start.fixed or len(start) == len(found.movable)):
        return found.completed(start)
    if initial := pathfinder.beside(name, "initial"):
        with within(f"its initial file {initial}"):
            other = _contents(initial, "start")
            start = other.alone() if isinstance(other, Configuration) else None
        if start:
            return found.completed(start)
    return found.alone()


def _contents(name: str, part: Part | None) -> Thing | Configuration:
    if "\0" in name:
        raise InputError("cannot read: the name holds a zero byte")
    try:
        with open(name, "rb") as file:
            return _read(file, name, part)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None


def _read(file: BinaryIO, name: str, part: Part | None) -> Thing | Configuration:
    head = file.read(16)
    # The first chunk's label tells a binary plan even if its signature is damaged.
    if head and (SIGNATURE.startswith(head[:4]) or (head[8:12] == b"HEAD" and head.endswith(b"\0\0"))):
        from pivotplan.formats import binary

        return binary.read(file, head)
    return _parse(text.chunks(file, head), name, part)


def _parse(chunks: Iterator[bytes], name: str, part: Part | None) -> Thing | Configuration:
    head = b""
    while not head.strip() and len(head) < 1 << 22 and (chunk := next(chunks, b"")):
        head += chunk
    if not (solid := head.lstrip()):
        raise InputError("the file is empty")
    drawn = solid[:8].lower().startswith((b"lattice", b"start:", b"##", b"# #", b"#\n", b".", b"@"))
    named = "drawing" if drawn else _BY_EXTENSION.get(os.path.splitext(name)[1].lower(), "drawing")
    kind, chunks = _BY_FIRST_BYTE.get(solid[:1], named), chain([head], chunks)
    if kind == "json":
        fields = own_json.read_fields(Stream(chunks), also=pathfinder.KEYS)
        if fields.keys() & {"modules", "order"} and not fields.keys() & {"cells", "start", "lattice"}:
            return pathfinder.configuration(fields)
        return own_json.thing_of(fields, part)
    thing: Thing = import_module(f"{__name__}.{kind}").read(chunks, part)
    return thing
