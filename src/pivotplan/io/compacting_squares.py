"""The JSON of compacting-squares: a shape, whose colours are paint, or the slides made from it."""

from collections.abc import Iterator
from typing import Any

from pivotplan.errors import InputError, within
from pivotplan.io import rgb
from pivotplan.io.notes import note_unheld, of_plan
from pivotplan.io.own_json import compact
from pivotplan.io.parts import Thing, lone_shape
from pivotplan.io.recognising import recognised
from pivotplan.io.values import Fields, cell_of, integer, list_of, lowered, shown
from pivotplan.world.lattice import Cell, minus
from pivotplan.world.plan import Plan
from pivotplan.world.rules import rules
from pivotplan.world.shape import Shape

KEYS = frozenset({"_version", "cubes", "movepaths"})
MODEL = "sliding"


def shape_of(fields: Fields) -> Shape:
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
        raise InputError("it has a z, and the files of compacting-squares hold no 3D shapes")
    levels = keys.get("color")
    return cell_of((keys["x"], keys["y"])), None if levels is None else rgb.name_of(rgb.of_levels(levels))


def plan_of(fields: Fields, start: Shape) -> Plan:
    if start.lattice != "square":
        raise InputError(f'"movepaths" are moves of squares, and the start is on the {start.lattice} lattice')
    model = rules("square", MODEL)
    moves = model.kernel.Moves()
    ways: dict[Cell, int] = {}
    for number, path in enumerate(list_of(fields, "movepaths")):
        with within(f'"movepaths", entry {number}'):
            if not (isinstance(path, list) and len(path) == 2):
                raise InputError(f"a move is [[x, y], [x, y]], not {shown(path)}")
            cell, to = map(cell_of, path)
        moves.append((cell, to, ways.setdefault(minus(to, cell), len(ways))))
    candidates = [[index for index, rule in enumerate(model) if rule.to == offset] for offset in ways]
    return Plan(start, recognised(start, moves, (), model, candidates), model=model)


def write(thing: Thing) -> Iterator[bytes]:
    """A plan's file has its start too, which the tool reads as it does any shape."""
    holder = "a compacting-squares file"
    shape = thing.start if isinstance(thing, Plan) else lone_shape(thing, holder)
    lost = [*of_plan(thing), *["the parallel steps"] * bool(thing.steps)] if isinstance(thing, Plan) else []
    note_unheld(holder, shape, holds=["colours"], also=lost)
    numbers = rgb.numbered(shape.colours.values())
    yield b'{"_version":1,"cubes":['
    for index, cell in enumerate(shape):
        cube: Fields = {"x": cell[0], "y": cell[1]}
        if cell in shape.colours:
            cube["color"] = list(numbers[shape.colours[cell]].to_bytes(3))
        yield (b",\n" if index else b"\n") + compact(cube)
    if isinstance(thing, Plan):
        yield b'\n],"movepaths":['
        for index, move in enumerate(thing.moves):
            yield (b",\n" if index else b"\n") + compact(move[:2])
    yield b"\n]}\n"
