"""pivotplan's binary plan, .pvp. docs/files.md defines it.

Cells, steps and moves have chunks of their own. All else is kept as the keys of a JSON plan, so that a
key has one meaning, and one reader, in both formats.
"""

import struct
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from operator import sub
from typing import BinaryIO

from pivotplan import _core
from pivotplan.errors import InputError, within
from pivotplan.io import chunked, own_json
from pivotplan.io.chunked import Chunk, damaged
from pivotplan.io.json_moves import Form, Listed
from pivotplan.io.json_stream import Stream
from pivotplan.io.parts import Thing
from pivotplan.world.lattice import Cell, minus
from pivotplan.world.limits import MAX_MODULES, MAX_MOVES, MAX_TEXT
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

_BATCH = 1 << 16
"""The bytes, numbers or moves that are written in one chunk."""
_HEAD = struct.Struct("<6I")
# What HEAD counts after the version, in its order: the kind of chunk, what it holds, and the limit.
_COUNTED = {
    b"KEYS": ("bytes of keys", MAX_TEXT),
    b"FROM": ("modules", MAX_MODULES),
    b"GOAL": ("target cells", MAX_MODULES),
    b"STEP": ("steps", MAX_MOVES),
    b"MOVE": ("moves", MAX_MOVES),
}


def write(plan: Thing) -> Iterator[bytes]:
    assert isinstance(plan, Plan)
    return chunked.write(_chunks(plan))


def _chunks(plan: Plan) -> Iterator[tuple[bytes, bytes]]:
    fields = own_json.fields_of(plan)
    if isinstance(target := fields.pop("target", None), dict):
        fields["target"] = {key: value for key, value in target.items() if key != "cells"}
    keys = own_json.compact({k: v for k, v in fields.items() if k not in ("start", "steps")})
    if len(keys) > MAX_TEXT:
        raise InputError(f"the plan's runs and colours are larger than the limit of {MAX_TEXT >> 20} MB")
    steps = plan.steps or ()
    counts = len(keys), len(plan.start), len(plan.target or ()), len(steps), len(plan.moves)
    dimension = b"" if plan.rules.planar else plan.rules.dimension.to_bytes(4, "little")
    yield b"HEAD", _HEAD.pack(fields["version"], *counts) + dimension
    for first in range(0, len(keys), _BATCH):
        yield b"KEYS", keys[first : first + _BATCH]
    for kind, numbers in (b"FROM", _gaps(plan.start)), (b"GOAL", _gaps(plan.target)), (b"STEP", steps):
        for first in range(0, len(numbers), _BATCH):
            batch = numbers[first : first + _BATCH]
            yield kind, struct.pack(f"<{len(batch)}i", *batch)
    for first in range(0, len(plan.moves), _BATCH):
        yield b"MOVE", plan.moves._packed.encode(first, first + _BATCH)


def _gaps(shape: Shape | None) -> list[int]:
    """The offset of each cell from the one before: mostly (0, 1), which compresses well."""
    if shape is None:
        return []
    cells = list(shape)
    origin = minus(cells[0], cells[0])
    return list(map(sub, chain.from_iterable(cells), chain(origin, chain.from_iterable(cells))))


def read(file: BinaryIO, head: bytes) -> Plan:
    """The plan in a file whose `head` is read already."""
    chunks = chunked.read(file, head)
    counts, form = _announced(next(chunks, None))
    widths = {b"KEYS": 1, b"FROM": 4 * form.dimension, b"GOAL": 4 * form.dimension, b"STEP": 4}
    moves, held = form.no_moves(), {kind: bytearray() for kind in widths}
    for kind, data, offset in chunks:
        if kind == b"MOVE":
            try:
                moves.decode(data, counts[kind])
            except ValueError as error:
                raise damaged(offset, f"move {len(moves)}: {error}") from None
        elif kind in held:
            if len(held[kind]) + len(data) > counts[kind] * widths[kind]:
                raise damaged(offset, f"there are more {_COUNTED[kind][0]} than were announced")
            held[kind] += data
        elif not kind[:1].islower():
            name = kind.decode("latin-1")
            raise InputError(f"byte {offset}: this pivotplan knows no {name!a} chunk here; upgrade pivotplan")
    found = {kind: len(data) // widths[kind] for kind, data in held.items()} | {b"MOVE": len(moves)}
    for kind, count in counts.items():
        if found[kind] < count:
            raise InputError(f"the file is damaged: it has {found[kind]:,} of {count:,} {_COUNTED[kind][0]}")
    with within("its keys"):
        fields = own_json.read_fields(Stream(iter([bytes(held.pop(b"KEYS"))])))
    if goal := _cells(held[b"GOAL"], form.dimension):
        details = fields.get("target")
        fields["target"] = (details if isinstance(details, dict) else {}) | {"cells": goal}
    steps = list(_numbers(held[b"STEP"]))
    start = _cells(held[b"FROM"], form.dimension)
    if not form.planar and form.dimension == 2:
        _check_level(moves)
    return own_json.plan_of(fields | {"start": start, "steps": steps, "moves": Listed(moves, form)})


def _check_level(moves: _core.Moves) -> None:
    """The code of version 2 has a z, which on a flat lattice must be 0."""
    for first in range(0, len(moves), _BATCH):
        rows = memoryview(moves.table(first, first + _BATCH, 3)).cast("i")
        if any(rows[2::7]) or any(rows[5::7]):
            raise InputError("the file is damaged: a move leaves the plane")


def _announced(head: Chunk | None) -> tuple[dict[bytes, int], Form]:
    """How much of each kind the file announces, all within the limits, and the form of its moves."""
    if head is None or head.kind != b"HEAD":
        raise damaged(8, "the first chunk is not HEAD")
    version = int.from_bytes(head.data[:4], "little")
    own_json.check_version(version, own_json.VERSION)
    if len(head.data) < _HEAD.size:
        raise damaged(head.offset, "HEAD is too short")
    counts = dict(zip(_COUNTED, _HEAD.unpack_from(head.data)[1:], strict=True))
    for kind, (what, limit) in _COUNTED.items():
        if counts[kind] > limit:
            raise InputError(f"the plan has {counts[kind]:,} {what}; the limit is {limit:,}")
    if counts[b"STEP"] > counts[b"MOVE"]:
        raise damaged(head.offset, "it announces more steps than moves")
    dimension = 2 if version == 1 else int.from_bytes(head.data[_HEAD.size : _HEAD.size + 4], "little")
    if dimension not in (2, 3):
        raise damaged(head.offset, "HEAD gives no dimension of 2 or 3")
    return counts, Form(dimension, planar=version == 1)


def _numbers(data: bytearray) -> Sequence[int]:
    return struct.unpack(f"<{len(data) // 4}i", data)


def _cells(data: bytearray, dimension: int) -> list[Cell]:
    gaps = _numbers(data)
    return list(zip(*(accumulate(gaps[axis::dimension]) for axis in range(dimension)), strict=True))
