"""pivotplan's binary plan, .pvp. docs/files.md defines it.

Cells, steps and moves have chunks of their own. All else is kept as the keys of a JSON plan, so that a
key has one meaning, and one reader, in both formats.
"""

import struct
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import BinaryIO

from pivotplan import _core
from pivotplan.errors import InputError, within
from pivotplan.io import chunked, own_json
from pivotplan.io.chunked import Chunk, damaged
from pivotplan.io.json_stream import Stream
from pivotplan.io.parts import Thing
from pivotplan.world.limits import MAX_MODULES, MAX_MOVES, MAX_TEXT
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

VERSION = 1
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
_WIDTH = {b"KEYS": 1, b"FROM": 8, b"GOAL": 8, b"STEP": 4}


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
    yield b"HEAD", _HEAD.pack(VERSION, *counts)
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
    pairs = pairwise(chain([(0, 0)], shape or ()))
    return [gap for (x, y), (next_x, next_y) in pairs for gap in (next_x - x, next_y - y)]


def read(file: BinaryIO, head: bytes) -> Plan:
    """The plan in a file whose `head` is read already."""
    chunks = chunked.read(file, head)
    counts = _counts(next(chunks, None))
    moves, held = _core.Moves(), {kind: bytearray() for kind in _WIDTH}
    for kind, data, offset in chunks:
        if kind == b"MOVE":
            try:
                moves.decode(data, counts[kind])
            except ValueError as error:
                raise damaged(offset, f"move {len(moves)}: {error}") from None
        elif kind in held:
            if len(held[kind]) + len(data) > counts[kind] * _WIDTH[kind]:
                raise damaged(offset, f"there are more {_COUNTED[kind][0]} than were announced")
            held[kind] += data
        elif not kind[:1].islower():
            name = kind.decode("latin-1")
            raise InputError(f"byte {offset}: this pivotplan knows no {name!a} chunk here; upgrade pivotplan")
    found = {kind: len(data) // _WIDTH[kind] for kind, data in held.items()} | {b"MOVE": len(moves)}
    for kind, count in counts.items():
        if found[kind] < count:
            raise InputError(f"the file is damaged: it has {found[kind]:,} of {count:,} {_COUNTED[kind][0]}")
    with within("its keys"):
        fields = own_json.read_fields(Stream(iter([bytes(held.pop(b"KEYS"))])))
    if goal := _cells(held[b"GOAL"]):
        details = fields.get("target")
        fields["target"] = (details if isinstance(details, dict) else {}) | {"cells": goal}
    steps = list(_numbers(held[b"STEP"]))
    return own_json.plan_of(fields | {"start": _cells(held[b"FROM"]), "steps": steps, "moves": moves})


def _counts(head: Chunk | None) -> dict[bytes, int]:
    """How much of each kind the file announces. All is within the limits."""
    if head is None or head.kind != b"HEAD":
        raise damaged(8, "the first chunk is not HEAD")
    own_json.check_version(int.from_bytes(head.data[:4], "little"), VERSION)
    if len(head.data) < _HEAD.size:
        raise damaged(head.offset, "HEAD is too short")
    counts = dict(zip(_COUNTED, _HEAD.unpack_from(head.data)[1:], strict=True))
    for kind, (what, limit) in _COUNTED.items():
        if counts[kind] > limit:
            raise InputError(f"the plan has {counts[kind]:,} {what}; the limit is {limit:,}")
    if counts[b"STEP"] > counts[b"MOVE"]:
        raise damaged(head.offset, "it announces more steps than moves")
    return counts


def _numbers(data: bytearray) -> Sequence[int]:
    return struct.unpack(f"<{len(data) // 4}i", data)


def _cells(data: bytearray) -> list[tuple[int, int]]:
    gaps = _numbers(data)
    return list(zip(accumulate(gaps[::2]), accumulate(gaps[1::2]), strict=True))
