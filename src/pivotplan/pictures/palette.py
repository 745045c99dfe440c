"""The colours of all pictures: Okabe and Ito's, which colour-blind readers can tell apart."""

import re
from collections.abc import Iterable
from functools import cache

from pivotplan.world.colours import spelling

ORANGE, SKY, GREEN, YELLOW = "#e69f00", "#56b4e9", "#009e73", "#f0e442"
BLUE, VERMILION, PURPLE, WINE = "#0072b2", "#d55e00", "#cc79a7", "#882255"
INK, SLATE, GREY, MIST, PAPER = "#1c2430", "#5b6675", "#98a2b0", "#dde2e8", "#ffffff"

_NAMED = {
    "red": VERMILION,
    "orange": ORANGE,
    "yellow": YELLOW,
    "green": GREEN,
    "blue": BLUE,
    "cyan": SKY,
    "purple": PURPLE,
    "gray": GREY,
    "black": INK,
    "white": PAPER,
}
_SPARE = (GREEN, PURPLE, BLUE, YELLOW, VERMILION, ORANGE, WINE, "#999933", "#332288", "#44aa99")


def paints(names: Iterable[str]) -> dict[str, str]:
    """A '#rrggbb' for each of a user's colours, so that no back end puts a user's string in a style.

    Hex codes and common names mean what they say. Other names get unused colours while those last.

    >>> paints(["#F00", "green", "wheel"])
    {'#F00': '#ff0000', 'green': '#009e73', 'wheel': '#cc79a7'}
    """
    spelled = {name: spelling(name) for name in sorted(set(names))}
    ordered = sorted(set(spelled.values()))
    known = {name: paint for name in ordered if (paint := _meaning(name))}
    taken = set(known.values())
    spare = [paint for paint in _SPARE if paint not in taken] or list(_SPARE)
    unknown = (name for name in ordered if name not in known)
    chosen = known | {name: spare[i % len(spare)] for i, name in enumerate(unknown)}
    return {name: chosen[plain] for name, plain in spelled.items()}


def _meaning(name: str) -> str | None:
    return name if re.fullmatch("#[0-9a-f]{6}", name) else _NAMED.get(name)


def mixed(paint: str, other: str, share: float) -> str:
    """`paint`, with that share of it replaced by the other."""
    pairs = zip(bytes.fromhex(paint[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in pairs).hex()


@cache
def shaded(paint: str, shade: float) -> str:
    return mixed(paint, INK, shade)


def ink_on(paint: str) -> str:
    """A colour for text and marks that reads on `paint`."""
    red, green, blue = bytes.fromhex(paint[1:])
    return INK if 0.3 * red + 0.59 * green + 0.11 * blue > 115 else PAPER
