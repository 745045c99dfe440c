"""Colours in other tools' files, which are numbers 0xRRGGBB where ours are names."""

import re
from collections.abc import Iterable
from itertools import count
from typing import Any

from pivotplan.errors import InputError
from pivotplan.io.notes import note
from pivotplan.io.values import integer, shown
from pivotplan.world.colours import NAMED, meant, spelling


def of_levels(levels: Any) -> int:
    """The number for [r, g, b]."""
    if isinstance(levels, list) and len(levels) == 3:
        numbers = list(map(integer, levels))
        if min(numbers) >= 0 and max(numbers) <= 255:
            return int.from_bytes(bytes(numbers))
    raise InputError(f"the colour is {shown(levels)}; it must be [r, g, b] from 0 to 255")


def of_pathfinder(colour: Any) -> int:
    """The number 0xRRGGBB. To Pathfinder, a name that it does not know is black."""
    if isinstance(colour, str) and not colour.startswith("#"):
        if colour not in NAMED:
            note("as in Pathfinder, colour names that it does not know are read as black")
        return NAMED.get(colour, 0)
    if isinstance(colour, str) and re.fullmatch("#[0-9a-fA-F]{6}", colour):
        return int(colour[1:], 16)
    if type(colour) is int and 0 <= colour <= 0xFFFFFF:
        return colour
    if isinstance(colour, list):
        return of_levels(colour)
    raise InputError(
        f'the colour is {shown(colour)}; it must be [r, g, b] from 0 to 255, "#rrggbb", '
        "the integer 0xRRGGBB or a name"
    )


def name_of(number: int) -> str:
    return f"#{number:06x}"


def numbered(names: Iterable[str]) -> dict[str | None, int]:
    """A different number for each colour, and one for no colour. Empty if there are no colours."""
    given = set(names)
    if not (ordered := sorted(set(map(spelling, given)))):
        return {}
    taken = {number: name for name in ordered if (number := meant(name)) is not None}
    numbers: dict[str | None, int] = {name: number for number, name in taken.items()}
    # White comes first, and an odd stride visits every colour.
    spare = (rgb for i in count() if (rgb := (0xFFFFFF + i * 0x9E3779) % (1 << 24)) not in taken)
    numbers |= {name: next(spare) for name in (None, *ordered) if name not in numbers}
    if renamed := [name for name in ordered if name != name_of(numbers[name])]:
        listed = ", ".join(f"{name[:20]!r} as {name_of(numbers[name])}" for name in renamed[:3])
        note(f"colour names are written as numbers: {listed}{' and more' * (len(renamed) > 3)}")
    return {None: numbers[None]} | {name: numbers[spelling(name)] for name in given}
