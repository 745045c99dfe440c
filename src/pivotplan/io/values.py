"""The values in a JSON file, as people write them: integers, names, cells and lists of cells."""

import json
import re
from collections.abc import Iterable
from typing import Any

from pivotplan.errors import InputError, within
from pivotplan.io import text
from pivotplan.world.lattice import Cell, name_cell
from pivotplan.world.limits import MAX_COORDINATE, MAX_MODULES
from pivotplan.world.shape import as_cell, plain_cells

Fields = dict[str, Any]

AXES = {2: "x, y", 3: "x, y, z"}
"""How a message spells a cell of each dimension."""


def shown(value: Any) -> str:
    try:
        spelled = json.dumps(value)
    except RecursionError:
        spelled = "a deeply nested value"
    return spelled if len(spelled) <= 60 else spelled[:57] + "..."


def lowered(entry: Fields) -> Fields:
    """An object of another tool, with its keys in lower case."""
    return {key.strip().lower(): value for key, value in entry.items()}


def our_key(key: str) -> str:
    return key.strip().lower().replace("colors", "colours")


def integer(value: Any) -> int:
    """An integer, also if it is written 3.0 or "3"."""
    if type(value) is int:
        return value
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, str) and re.fullmatch(r" *[-+]?[0-9]{1,18} *", value):
        return int(value)
    raise InputError(f"{shown(value)} is not an integer")


def name_of(value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"the {what} must be text in quotes, not {shown(value)}")
    return text.name(value, what)


def word_of(value: Any, what: str) -> str:
    return name_of(value, what).strip().lower()


def cell_of(value: Any, dimension: int = 2) -> Cell:
    if not (isinstance(value, list | tuple) and len(value) == dimension):
        raise InputError(
            f"a cell is a {'pair' if dimension == 2 else 'triple'} of integers, not {shown(value)}"
        )
    for number in value:  # Most are plain, and this look is far quicker than converting them.
        if type(number) is not int or abs(number) > MAX_COORDINATE:
            return as_cell(tuple(map(integer, value)), dimension)
    return tuple(value)


def list_of(fields: Fields, key: str) -> list[Any]:
    value = fields.get(key, [])
    if not isinstance(value, list):
        raise InputError(f'"{key}" must be a list, not {shown(value)}')
    return value


def cells_of(fields: Fields, key: str, dimension: int) -> list[Cell]:
    listed = list_of(fields, key)
    if len(listed) > MAX_MODULES:
        raise InputError(f'"{key}" has {len(listed):,} cells; the limit is {MAX_MODULES:,}')
    if (cells := plain_cells(listed, dimension)) is not None:
        return cells
    cells = []
    try:
        for value in listed:
            cells.append(cell_of(value, dimension))
    except InputError as error:
        raise InputError(f'"{key}", entry {len(cells)}: {error}') from None
    return cells


def colours_of(fields: Fields, dimension: int) -> dict[Cell, str]:
    colours: dict[Cell, str] = {}
    listed = list_of(fields, "colours")
    with within('"colours"'):
        for entry in listed:
            if not (isinstance(entry, list) and len(entry) == dimension + 1):
                raise InputError(f'an entry is [{AXES[dimension]}, "colour"], not {shown(entry)}')
            cell, colour = cell_of(entry[:-1], dimension), name_of(entry[-1], "colour")
            if colours.setdefault(cell, colour) != colour:
                raise InputError(f"{name_cell(cell)} has two colours")
    return colours


def colour_entries(colours: Iterable[tuple[Cell, str]]) -> list[tuple[int | str, ...]]:
    return [(*cell, colour) for cell, colour in colours]
