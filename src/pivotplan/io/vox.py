"""MagicaVoxel's .vox: a signature, a version, and chunks inside one MAIN chunk. Its colours are paint."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

from pivotplan.errors import InputError
from pivotplan.io import rgb
from pivotplan.io.notes import note
from pivotplan.io.text import too_large
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_MODULES, MAX_TEXT
from pivotplan.world.shape import Shape

_LABEL = struct.Struct("<4sII")
"""A chunk's kind, and the bytes of its own content and of its children."""
_MAIN = 8
"""Where the first chunk begins."""
_MAX_CHUNKS = 1_000_000


def read(file: BinaryIO, head: bytes) -> Shape:
    """The first model, in its own coordinates."""
    if len(data := head + file.read(MAX_TEXT)) > MAX_TEXT:
        raise too_large()
    models, palette = [], b""
    for kind, content in _chunks(data):
        if kind == b"XYZI":
            models.append(content)
        elif kind == b"RGBA":
            palette = content
    if not models:
        raise InputError("the file holds no model")
    if len(models) > 1:
        note(f"only the first of the {len(models):,} models is read")
    count, voxels = int.from_bytes(models[0][:4], "little"), models[0][4:]
    if count > MAX_MODULES:
        raise InputError(f"the model has {count:,} voxels; the limit is {MAX_MODULES:,}")
    if len(voxels) != 4 * count:
        raise InputError(
            f"the file is damaged: its model announces {count:,} voxels, and has {len(voxels) // 4:,}"
        )
    # The palette's first entry is colour number 1.
    names = {
        n: rgb.name_of(int.from_bytes(palette[4 * n - 4 : 4 * n - 1]))
        for n in range(1, min(len(palette) // 4, 255) + 1)
    }
    numbers: dict[Cell, int] = {(x, y, z): number for x, y, z, number in struct.iter_unpack("4B", voxels)}
    if not names and len(set(numbers.values())) > 1:
        note("the colours are not read, as the file has no palette")
    return Shape.cube(numbers, colours={cell: names[n] for cell, n in numbers.items() if n in names})


def _chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Each chunk's kind and content. Children follow their parent's content, so one pass meets them all."""
    if data[_MAIN : _MAIN + 4] != b"MAIN":
        raise InputError(f"byte {_MAIN}: the file is damaged: its first chunk is not MAIN")
    at = _MAIN
    for _ in range(_MAX_CHUNKS):
        begins = at + _LABEL.size
        kind, size, children = _LABEL.unpack(data[at:begins].ljust(_LABEL.size, b"\0"))
        if begins + size + children > len(data):
            raise InputError(f"byte {at}: the file ends before this chunk does; it is truncated or damaged")
        yield kind, data[begins : begins + size]
        if (at := begins + size) == len(data):
            return
    raise InputError(f"the file has more chunks than the limit of {_MAX_CHUNKS:,}")
