"""When two names are one colour."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeVar

_Key = TypeVar("_Key")

NAMED = {
    "red": 0xFF0000,
    "green": 0x00FF00,
    "blue": 0x0000FF,
    "cyan": 0x00FFFF,
    "magenta": 0xFF00FF,
    "yellow": 0xFFFF00,
    "black": 0x000000,
    "white": 0xFFFFFF,
    "pink": 0xFFC0CB,
    "orange": 0xFFA500,
    "purple": 0x800080,
    "brown": 0xA52A2A,
    "gray": 0x808080,
    "lightgray": 0xD3D3D3,
    "darkgray": 0xA9A9A9,
}
"""Pathfinder's names."""


@lru_cache(maxsize=1 << 12)
def spelling(name: str) -> str:
    """The one spelling of a colour's name: without regard to case, spacing or the form of a hex code.

    >>> spelling(" Dark  Grey"), spelling("#F80"), spelling("0xFF8800")
    ('dark gray', '#ff8800', '#ff8800')
    """
    name = " ".join(unicodedata.normalize("NFC", name.casefold()).split()).replace("grey", "gray")
    if re.fullmatch("#[0-9a-f]{3}", name):
        return "#" + "".join(2 * digit for digit in name[1:])
    return "#" + name[2:] if re.fullmatch("0x[0-9a-f]{6}", name) else name


def respelled(colours: Mapping[_Key, str]) -> dict[_Key, str]:
    return {key: spelling(name) for key, name in colours.items()}


def meant(name: str) -> int | None:
    """The number 0xRRGGBB that a name or a hex code stands for, if any."""
    name = spelling(name)
    return int(name[1:], 16) if re.fullmatch("#[0-9a-f]{6}", name) else NAMED.get(name)
