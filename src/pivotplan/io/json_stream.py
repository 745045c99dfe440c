"""A JSON object read piece by piece, so that a plan's text is never all in memory."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pivotplan import _core
from pivotplan.errors import InputError
from pivotplan.world.limits import MAX_TEXT

_SOLID = re.compile(rb"[^ \t\n]")
_DECODER = json.JSONDecoder()
_MARGIN = 12  # A token that the window's end cuts (-Infinity, 1e+5, \u00e9) breaks within this many bytes.
_HINTS = {
    b"/": "JSON has no comments",
    b"#": "JSON has no comments",
    b"'": "JSON takes only straight double quotes",
    b"\xe2": "JSON takes only straight double quotes",
    b"(": "JSON takes square brackets",
}


class Stream:
    """A place in JSON text. The standard decoder parses values; this class walks what lies between."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._text = b""
        self._at = 0
        self._line, self._column = 1, 1  # of the first byte of _text

    def _position(self, at: int) -> tuple[int, int]:
        last = self._text.rfind(b"\n", 0, at)
        if last < 0:
            return self._line, self._column + at
        return self._line + self._text.count(b"\n", 0, last + 1), at - last

    def _fill(self, wanted: int) -> bool:
        """Whether `wanted` bytes lie ahead, after reading more if need be."""
        ahead = len(self._text) - self._at
        if ahead < wanted:
            pieces = [self._text[self._at :]]
            while ahead < wanted and (chunk := next(self._chunks, b"")):
                pieces.append(chunk)
                ahead += len(chunk)
            if len(pieces) > 1:
                self._line, self._column = self._position(self._at)
                self._text, self._at = b"".join(pieces), 0
        return ahead >= wanted

    def place(self, offset: int = 0) -> str:
        """The line and column, for a message."""
        return "line {}, column {}".format(*self._position(self._at + offset))

    def _wrong(self, cause: str, offset: int = 0) -> InputError:
        rest = self._text[self._at + offset :]
        if not rest.strip():
            return self._cut_short()
        hint = _HINTS.get(rest[:1])
        if cause == "expecting value" and rest[:1] in b"]}":
            hint = "is there a comma too many?"
        return InputError(f"{self.place(offset)}: not valid JSON: {cause}" + (f" ({hint})" if hint else ""))

    def _cut_short(self) -> InputError:
        end = self.place(len(self._text) - self._at)
        return InputError(f"{end}: the file ends before its JSON does; it may be truncated")

    def peek(self) -> bytes:
        """The next byte that is not white space, or none at the end."""
        while not (found := _SOLID.search(self._text, self._at)):
            self._at = len(self._text)
            if not self._fill(1):
                return b""
        self._at = found.start()
        return found[0]

    def _take(self, marks: bytes) -> bytes:
        mark = self.peek()
        if not mark or mark not in marks:
            raise self._wrong("expecting " + " or ".join(f"'{chr(byte)}'" for byte in marks))
        self._at += 1
        return mark

    def value(self) -> Any:
        """The next value, parsed in a window that grows until the value fits."""
        self.peek()
        size = 64
        while size <= MAX_TEXT:
            more = self._fill(size)
            window = self._text[self._at : self._at + size].decode(errors="surrogateescape")
            sure = len(window) - _MARGIN if more else len(window)
            try:
                value, end = _DECODER.raw_decode(window)
            except json.JSONDecodeError as error:
                unclosed = error.msg.startswith("Unterminated")
                if not more and (unclosed or re.fullmatch(r"[-+.\w\\]*", window[error.pos :])):
                    raise self._cut_short() from None
                if not unclosed and error.pos <= sure:
                    cause = error.msg.lower().removesuffix(" at")
                    raise self._wrong(cause, _length(window[: error.pos])) from None
            except RecursionError:
                raise self._wrong("its brackets are nested too deeply") from None
            except ValueError:
                raise self._wrong("a number has too many digits") from None
            else:
                if end <= sure:
                    self._at += _length(window[:end])
                    return value
            size *= 4
        raise InputError(f"{self.place()}: this value is larger than the limit of {MAX_TEXT >> 20} MB")

    def _entries(self, opening: bytes, closing: bytes) -> Iterator[None]:
        self._take(opening)
        if self.peek() == closing:
            self._take(closing)
            return
        yield
        while self._take(b"," + closing) == b",":
            yield

    def members(self) -> Iterator[str]:
        """The keys of the object that is the whole text. The caller reads each value before it goes on."""
        for _ in self._entries(b"{", b"}"):
            if (mark := self.peek()) != b'"':
                raise self._wrong("a comma too many" if mark == b"}" else "expecting a key in double quotes")
            key = self.value()
            self._take(b":")
            self.peek()
            yield key
        if self.peek() == b"{":
            raise InputError(f"{self.place()}: a second JSON object follows; save each in a file of its own")
        if self.peek() not in (b"", b"\x1a"):
            raise InputError(f"{self.place()}: text follows the JSON object; a file holds just one")

    def whole_object(self) -> dict[str, Any]:
        """The object that is the whole text, or an empty one if the text is something else."""
        return {key: self.value() for key in self.members()} if self.peek() == b"{" else {}

    def entries(self) -> Iterator[None]:
        """Walks an array. The caller reads each entry before it goes on."""
        return self._entries(b"[", b"]")

    def plain_moves(self, moves: _core.Moves, dimension: int) -> None:
        """Lets the core append the plainly written moves that come next, short of the array's last."""
        self._at = moves.read_json(self._text, self._at, dimension)

    @property
    def offset(self) -> tuple[bytes, int, int, int]:
        """This place, cheaply, for `place_of` to spell out should it be needed."""
        return self._text, self._at, self._line, self._column

    @classmethod
    def place_of(cls, offset: tuple[bytes, int, int, int]) -> str:
        then = cls(iter(()))
        then._text, then._at, then._line, then._column = offset
        return then.place()


def _length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode(errors="surrogateescape"))
