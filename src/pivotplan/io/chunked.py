"""The frame of a binary plan: a signature, then compressed chunks under one running checksum.

As the checksum runs on, it also shows chunks that are lost, repeated or out of order.
"""

import struct
import zlib
from collections.abc import Iterable, Iterator
from typing import BinaryIO, NamedTuple

from pivotplan.errors import InputError
from pivotplan.io.parts import SIGNATURE

MAX_CHUNK = 1 << 22
"""The most bytes in a chunk, whether as stored or inflated."""
_LABEL = struct.Struct("<4sI")
_LAST = b"DONE"


class Chunk(NamedTuple):
    kind: bytes
    data: bytes
    offset: int


def write(chunks: Iterable[tuple[bytes, bytes]]) -> Iterator[bytes]:
    """The file that holds these kinds and data."""
    checksum = 0

    def framed(kind: bytes, data: bytes) -> bytes:
        nonlocal checksum
        stored = zlib.compress(data)
        body = _LABEL.pack(kind, len(stored)) + stored
        checksum = zlib.crc32(body, checksum)
        return body + checksum.to_bytes(4, "little")

    yield SIGNATURE
    for kind, data in chunks:
        yield framed(kind, data)
    yield framed(_LAST, b"")


def read(file: BinaryIO, head: bytes) -> Iterator[Chunk]:
    """The chunks of a file whose `head` is read already. It ends without an error only if all is whole."""
    offset = checksum = 0

    def take(size: int) -> bytes:
        nonlocal head, offset
        data, head = head[:size], head[size:]
        data += file.read(size - len(data))
        offset += len(data)
        if len(data) < size:
            raise InputError(f"byte {offset}: the file ends before its plan does; it is truncated or damaged")
        return data

    if take(len(SIGNATURE)) != SIGNATURE:
        raise damaged(0, "its signature is wrong; was it copied as text?")
    while True:
        begins, label = offset, take(_LABEL.size)
        kind, size = _LABEL.unpack(label)
        if size > MAX_CHUNK:
            raise damaged(begins, f"a chunk is larger than the limit of {MAX_CHUNK >> 20} MB")
        stored = take(size)
        checksum = zlib.crc32(stored, zlib.crc32(label, checksum))
        if take(4) != checksum.to_bytes(4, "little"):
            raise damaged(begins, "this chunk's checksum is wrong")
        if kind == _LAST:
            break
        yield Chunk(kind, _inflated(stored, begins), begins)
    if head or file.read(1):
        raise damaged(offset, "bytes follow the end of the plan")


def _inflated(stored: bytes, offset: int) -> bytes:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(stored, MAX_CHUNK + 1)
    except zlib.error:
        data = b""
    if len(data) > MAX_CHUNK:
        raise damaged(offset, f"a chunk inflates past the limit of {MAX_CHUNK >> 20} MB")
    if not inflater.eof or inflater.unused_data:
        raise damaged(offset, "this chunk is not one zlib stream")
    return data


def damaged(offset: int, cause: str) -> InputError:
    return InputError(f"byte {offset}: the file is damaged: {cause}")
