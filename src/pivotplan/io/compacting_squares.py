"""The JSON of compacting-squares: one shape of squares, whose colours are paint."""

from collections.abc import Iterator
from typing import Any

from pivotplan.errors import InputError, within
from pivotplan.io import rgb
from pivotplan.io.notes import note_unheld
from pivotplan.io.own_json import compact
from pivotplan.io.parts import SOLID, Thing
from pivotplan.io.values import Fields, cell_of, integer, list_of, lowered, shown
from pivotplan.world.lattice import Cell
from pivotplan.world.shape import Shape

KEYS = frozenset({"_version", "cubes", "movepaths"})


def shape_of(fields: Fields) -> Shape:
    if "cubes" not in fields:
        raise InputError('"movepaths" are the moves of compacting-squares, which slide and do not pivot')
    with within('"_version"'):
        if (version := integer(fields.get("_version", 1))) > 1:
            raise InputError(f"it is {shown(version)}, and only version 1 of compacting-squares is read")
    cells, colours = [], {}
    for number, cube in enumerate(list_of(fields, "cubes")):
        try:
            cell, colour = _cube(cube)
        except InputError as error:
            raise InputError(f'"cubes", entry {number}: {error}') from None
        cells.append(cell)
        if colour:
            colours[cell] = colour
    return Shape.square(cells, colours=colours)


def _cube(cube: Any) -> tuple[Cell, str | None]:
    if not isinstance(cube, dict) or not (keys := lowered(cube)).keys() >= {"x", "y"}:
        raise InputError(f'a square is {{"x": 0, "y": 0}}, not {shown(cube)}')
    if keys.get("z"):
        raise InputError(SOLID)
    levels = keys.get("color")
    return cell_of((keys["x"], keys["y"])), None if levels is None else rgb.name_of(rgb.of_levels(levels))


def write(shape: Thing) -> Iterator[bytes]:
    if not isinstance(shape, Shape):
        raise InputError("a compacting-squares file holds one shape; choose it with --part start or target")
    note_unheld("a compacting-squares file", shape, holds=["colours"])
    numbers = rgb.numbered(shape.colours.values())
    yield b'{"_version":1,"cubes":['
    for index, cell in enumerate(shape):
        cube: Fields = {"x": cell[0], "y": cell[1]}
        if cell in shape.colours:
            cube["color"] = list(numbers[shape.colours[cell]].to_bytes(3))
        yield (b",\n" if index else b"\n") + compact(cube)
    yield b"\n]}\n"
