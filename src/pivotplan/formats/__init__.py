"""File formats, one module each. Private: use `pivotplan.read` and `pivotplan.write`.

A text format's module has `read(chunks, part)`, which takes UTF-8 text in pieces, and, if the format can be
written, `write(thing)`, which gives such pieces. A reader may use `part` to skip what is not wanted.
"""

import os
from collections.abc import Iterator
from importlib import import_module
from itertools import chain
from typing import BinaryIO, overload

from pivotplan.errors import InputError
from pivotplan.formats import text
from pivotplan.formats.parts import SIGNATURE, Part, Thing, part_of, within
from pivotplan.world.shape import Shape

_BY_FIRST_BYTE = {b"{": "own_json", b"[": "own_json", b"<": "visiblesim"}
_BY_EXTENSION = {".json": "own_json", ".xml": "visiblesim"}


@overload
def read(path: str | os.PathLike[str], *, part: Part) -> Shape: ...
@overload
def read(path: str | os.PathLike[str], *, part: None = None) -> Thing: ...
def read(path: str | os.PathLike[str], *, part: Part | None = None) -> Thing:
    """The Shape, Task or Plan in a file: JSON, a binary plan, a text drawing or a VisibleSim world.

    With `part` 'start' or 'target' the result is always a Shape. A lone shape serves as either, and a plan
    that names no target gives its end. Raises `InputError`, which names the file, the place and the cause.
    """
    if part not in (None, "start", "target"):
        raise InputError(f"the part is {part!r}; it must be 'start' or 'target'")
    name = os.fspath(path)
    with within(name or "''"):
        if "\0" in name:
            raise InputError("cannot read: the name holds a zero byte")
        try:
            with open(name, "rb") as file:
                thing = _read(file, name, part)
        except OSError as error:
            raise InputError(f"cannot read: {error.strerror}") from None
        return thing if part is None else part_of(thing, part)


def _read(file: BinaryIO, name: str, part: Part | None) -> Thing:
    head = file.read(16)
    # The first chunk's label tells a binary plan even if its signature is damaged.
    if head and (SIGNATURE.startswith(head[:4]) or (head[8:12] == b"HEAD" and head.endswith(b"\0\0"))):
        from pivotplan.formats import binary

        return binary.read(file, head)
    return _parse(text.chunks(file, head), name, part)


def _parse(chunks: Iterator[bytes], name: str, part: Part | None) -> Thing:
    head = b""
    while not head.strip() and len(head) < 1 << 22 and (chunk := next(chunks, b"")):
        head += chunk
    if not (solid := head.lstrip()):
        raise InputError("the file is empty")
    drawn = solid[:8].lower().startswith((b"lattice", b"start:", b"##", b"# #", b"#\n", b".", b"@"))
    named = "drawing" if drawn else _BY_EXTENSION.get(os.path.splitext(name)[1].lower(), "drawing")
    module = import_module(f"{__name__}.{_BY_FIRST_BYTE.get(solid[:1], named)}")
    thing: Thing = module.read(chain([head], chunks), part)
    return thing
