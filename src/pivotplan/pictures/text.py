"""Users' text in markup and in TeX."""

import re
from html import escape
from unicodedata import normalize

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_markup(text: str) -> str:
    """`text` for an element or attribute of XML or HTML. What XML cannot hold becomes U+FFFD."""
    return escape(_NOT_XML.sub("\ufffd", text))


_TEX = {char: rf"\{char}" for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"{\ttfamily\char34}",
    "-": "-{}",  # or two would join in a dash
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "ł": r"\l{}",
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def as_tex(text: str) -> str:
    r"""`text` as one line of ASCII for LaTeX. What its basic fonts lack is shown by its code point.

    >>> print(as_tex("50% é α"))
    50\% \'{e} [U+03B1]
    """
    return "".join(map(_tex_character, normalize("NFC", text)))


def _tex_character(char: str) -> str:
    if char in _TEX or " " <= char <= "~":
        return _TEX.get(char, char)
    parts = normalize("NFD", char)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return rf"\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    return f"[U+{ord(char):04X}]"


def printable(text: str) -> str:
    """`text` for a font to set in one line."""
    return "".join(char if char.isprintable() else "?" for char in normalize("NFC", text))


def brief(text: str, most: int = 40) -> str:
    """`text` as one short line, for a caption."""
    line = " ".join(text.split())
    return line if len(line) <= most else line[: most - 3] + "..."
