"""The one place that turns a file's bytes into text."""

import codecs
import re
from collections.abc import Iterator
from typing import BinaryIO

from pivotplan.errors import InputError
from pivotplan.io.notes import note
from pivotplan.world.limits import MAX_MOVES, MAX_TEXT

CHUNK = 1 << 18
MAX_SCENARIO = MAX_TEXT + 64 * MAX_MOVES
"""A move is written in two rows at most, of under 32 bytes each."""
_DECIMAL = re.compile(r"[-+]?([0-9]{1,15}([.,][0-9]{0,30})?|\.[0-9]{1,30})([eE][-+]?[0-9]{1,2})?")
_STRAY = re.compile("[\ud800-\udfff]")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark begins this one
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Every format begins with ASCII, so without a mark the zero bytes give a wide encoding away.
_ZEROS = {"x0x0": "utf-16-le", "0x0x": "utf-16-be", "x000": "utf-32-le", "000x": "utf-32-be"}


def chunks(file: BinaryIO, head: bytes = b"") -> Iterator[bytes]:
    """The file as UTF-8 in pieces, none empty, with no byte-order mark and with \\n for every line end.

    `head` is what has been read from the file already.
    Bytes of an old code page pass through: they matter only in names, for which there is `name`.
    """
    begun = after_return = False
    for chunk in _as_utf8(file, head):
        while not begun and chunk.startswith(codecs.BOM_UTF8):
            chunk = chunk[3:]
        if not chunk:
            continue
        if b"\0" in chunk:
            raise InputError("this is not a text file: it holds zero bytes")
        if after_return:
            chunk = chunk.removeprefix(b"\n")
        begun, after_return = True, chunk.endswith(b"\r")
        if b"\r" in chunk:
            chunk = chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if chunk:
            yield chunk


def _as_utf8(file: BinaryIO, head: bytes) -> Iterator[bytes]:
    chunk = head + file.read(CHUNK)
    zeros = "".join("x" if byte else "0" for byte in chunk[:4])
    encoding = next((name for mark, name in _MARKS if chunk.startswith(mark)), _ZEROS.get(zeros))
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
    try:
        while chunk:
            yield decoder.decode(chunk).encode() if encoding else chunk
            chunk = file.read(CHUNK)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise InputError(f"the file begins as {encoding} text, but is damaged: {error.reason}") from None


def too_large(most: int = MAX_TEXT) -> InputError:
    return InputError(f"the file is larger than the limit of {most >> 20:,} MB for its format")


def at_most(pieces: Iterator[bytes], most: int) -> Iterator[bytes]:
    size = 0
    for piece in pieces:
        if (size := size + len(piece)) > most:
            raise too_large(most)
        yield piece


def whole(pieces: Iterator[bytes]) -> str:
    """All the text that is left. A byte that is not UTF-8 becomes U+FFFD."""
    text = bytearray()
    for piece in at_most(pieces, MAX_TEXT):
        text += piece
    return text.decode(errors="replace").removesuffix("\x1a")  # the end-of-file mark of DOS


def lines(pieces: Iterator[bytes], most: int | None = None) -> Iterator[str]:
    """The text a line at a time, without the line ends. A byte that is not UTF-8 becomes a surrogate.

    `most` is a limit on the size in place of the usual one, which then holds for each line.
    """
    begun = bytearray()
    for piece in at_most(pieces, most or MAX_TEXT):
        if len(begun) > MAX_TEXT:
            raise too_large()
        ended, newline, rest = piece.rpartition(b"\n")
        if newline:
            yield from (begun + ended).decode(errors="surrogateescape").split("\n")
            begun.clear()
        begun += rest
    yield begun.decode(errors="surrogateescape").removesuffix("\x1a")


def name(word: str, what: str) -> str:
    """The name, with any bytes that became surrogates read as Windows-1252, which is noted."""
    if word.isascii() or not _STRAY.search(word):
        return word
    try:
        guess = _STRAY.sub(lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252"), word)
    except UnicodeError:
        raise InputError(f"the {what} {word[:40]!a} is not UTF-8; save the file as UTF-8") from None
    note("names that are not UTF-8 are read as Western European (Windows-1252)")
    return guess


def whole_number(word: str) -> int | None:
    """The integer that a word spells, as people and spreadsheets write them.

    >>> [whole_number(word) for word in ("07", " 3.0", "3,0", "−2", "1e+02", "3.5", "1_0")]
    [7, 3, 3, -2, 100, None, None]
    """
    word = word.strip().replace("\u2212", "-")
    if not _DECIMAL.fullmatch(word):
        return None
    number = float(word.replace(",", "."))
    return int(number) if number.is_integer() else None
