"""A quick first pass over a large text file, which refuses it if it is plainly past the limits.

Parsing two million modules takes seconds and hundreds of megabytes, so the parsers' own checks would come
too late. This pass only counts marks, a chunk at a time.
"""

import os
import stat
from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from pivotplan.errors import InputError
from pivotplan.io.text import MAX_SCENARIO, too_large
from pivotplan.io.text import chunks as text_of
from pivotplan.world.limits import MAX_MODULES, MAX_MOVES, MAX_TEXT

_DIGITS = bytes.maketrans(b"123456789", b"0" * 9)
_NOT_DIGITS = bytes(set(range(256)) - set(b"0123456789\n"))
_MARKS = bytes.maketrans(b"@!", b"##")
_SHORTEST_MOVE = len("[0,0,0,0,0],")
_SPACES = bytes.maketrans(b"\t\n", b"  ")


class _Tally:
    """How often a mark comes in a row, with no `breaker` between. Either may straddle two chunks."""

    def __init__(self, what: str, mark: bytes, breaker: bytes = b"", most: int = MAX_MODULES) -> None:
        self.what, self.mark, self.breaker, self.most = what, mark, breaker, most
        self.count, self.tail = 0, b""

    def add(self, chunk: bytes) -> None:
        text = self.tail + chunk
        begin = max(len(self.tail) - len(self.mark) + 1, 0)
        end = text.find(self.breaker) if self.breaker else -1
        self.count += text.count(self.mark, begin, len(text) if end < 0 else end)
        if self.count > self.most:
            raise InputError(f"the file has more {self.what}")
        if end >= 0:  # No chunk is so long that a row within it could pass the limit.
            self.count = text.count(self.mark, text.rfind(self.breaker) + len(self.breaker))
        self.tail = text[-16:]


def survey_file(kind: str, file: BinaryIO) -> bool:
    """Surveys the file from its beginning, unless it is small or a pipe. Returns whether it did."""
    status = os.fstat(file.fileno())
    if not stat.S_ISREG(status.st_mode) or status.st_size <= MAX_MODULES:  # A module takes a byte at least.
        return False
    file.seek(0)
    survey(kind, text_of(file), status.st_size)
    return True


def survey(kind: str, chunks: Iterator[bytes], size: int) -> None:
    """Raises InputError if a file of this kind and size is too large, or lists too much."""
    modules = f"modules than the limit of {MAX_MODULES:,}"
    if kind in ("json", "submission"):
        _json(chunks, modules, size)
    elif size > (most := MAX_SCENARIO if kind == "scenario" else MAX_TEXT):
        raise too_large(most)
    elif kind == "visiblesim":
        most = 3 * MAX_MODULES
        tallies = (
            _Tally(modules, b"<block "),
            _Tally(modules, b"<cell ", b"<target "),
            _Tally(f"XML tags than the limit of {most:,}", b"<", most=most),
        )
        for chunk in chunks:
            plain = chunk.lower().translate(_SPACES)
            for tally in tallies:
                tally.add(plain)
    elif kind == "drawing":
        marks = _Tally(modules, b"#", b":")
        for chunk in chunks:
            marks.add(chunk.translate(_MARKS))
    else:
        # Of a row of numbers this leaves zeros. A scenario's blocks end at a line without any.
        rows = _Tally(f"rows of {modules}", b"0\n", b"\n\n" if kind == "scenario" else b"")
        for chunk in chain(chunks, [b"\n"]):
            rows.add(chunk.translate(_DIGITS, _NOT_DIGITS))


def _json(chunks: Iterator[bytes], modules: str, file_size: int) -> None:
    # A list of cells is a row of brackets with no text between; the other formats have a key a module.
    cells = _Tally(f"{modules}, or its brackets are nested too deeply", b"[", b'"', MAX_MODULES + 1)
    tallies = cells, _Tally(modules, b'"position"'), _Tally(modules, b'"x"')
    moves = _Tally(f"moves than the limit of {MAX_MOVES:,}", b'cw"', most=MAX_MOVES)
    # A move of version 2 has no mark but its brackets, and the lists of a start and a target may follow.
    brackets = _Tally(moves.what, b"]", most=MAX_MOVES + 10 * MAX_MODULES)
    size, tail, started, moving = 0, b"", False, False
    for chunk in map(bytes.lower, chunks):
        if (paths := (tail + chunk).find(b'"movepaths"')) >= 0:  # These brackets are no modules.
            chunk = chunk[: max(paths - len(tail), 0)]
        for tally in tallies[: 1 if moving else None]:
            tally.add(chunk)
        if paths >= 0 and file_size > MAX_TEXT:
            raise too_large()
        if paths >= 0:
            return
        started = started or b'"start"' in tail + chunk
        moving = moving or b'"moves"' in tail + chunk
        if moving:
            moves.add(chunk)
        if started and moving:
            break
        size, tail = size + len(chunk), (tail + chunk[-12:])[-12:]
        if size > MAX_TEXT and not moving:
            raise too_large()
    if file_size > _SHORTEST_MOVE * MAX_MOVES:  # Else a second pass would slow every long plan for nothing.
        for chunk in chunks:
            moves.add(chunk)
            brackets.add(chunk)
