"""Pathfinder's configuration files. A task is a pair of them, NAME_initial.json and NAME_final.json.

A final file need not be a shape: it may list only the modules that move, and may lie in another frame.
"""

import os
import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import Any, Literal, NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.io import rgb
from pivotplan.io.notes import note, note_unheld, note_unread
from pivotplan.io.own_json import compact
from pivotplan.io.parts import SOLID
from pivotplan.io.values import Fields, cell_of, cells_of, integer, list_of, lowered, shown
from pivotplan.world.colours import NAMED
from pivotplan.world.lattice import Cell, name_cells
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.shape import Shape, Task

KEYS = frozenset({"modules", "order", "boundaries", "adjacencymode", "adjacencyoffsets"})
_PAIRED = re.compile(r"(.*)_(initial|final)((?i:(?:\.pathfinder)?\.json))", re.DOTALL)


class Configuration(NamedTuple):
    """What one file lists."""

    movable: list[Cell]
    static: list[Cell]
    colours: dict[Cell, str]
    settings: Fields
    """Its other keys. Pathfinder does not read those of a final file."""

    def alone(self) -> Shape:
        _check_planar(self.settings)
        cells, blocked = self.movable + self.static, cells_of(self.settings, "boundaries", 2)
        return Shape.square(cells, fixed=self.static, blocked=blocked, colours=self.colours)

    def completed(self, start: Shape) -> Shape:
        """The target that this means as a final file: its movable modules, among the start's fixed ones."""
        if len(self.movable) != (movers := len(start) - len(start.fixed)):
            raise InputError(
                f"the start has {movers} movable and {len(start.fixed)} static modules, but this file has "
                f"{len(self.movable)} movable and {len(self.static)} static; the movable ones must be as many"
            )
        dx = dy = 0
        if self.static and start.fixed:
            (x, y), (own_x, own_y) = _corner(start.fixed), _corner(self.static)
            dx, dy = x - own_x, y - own_y
        placed: dict[Cell, str | None] = {(x + dx, y + dy): self.colours.get((x, y)) for x, y in self.movable}
        colours = {cell: colour for cell, colour in placed.items() if colour}
        if self.colours:
            colours |= {cell: start.colours[cell] for cell in start.fixed & start.colours.keys()}
        with within("with the start's static modules and boundaries"):
            return Shape.square(
                [*placed, *start.fixed], fixed=start.fixed, blocked=start.blocked, colours=colours
            )


def _corner(cells: Collection[Cell]) -> Cell:
    return min(x for x, _ in cells), min(y for _, y in cells)


def sibling(path: str, wanted: Literal["initial", "final"]) -> str | None:
    """The name of the `wanted` file of a pair, if `path` is named like the other one."""
    named = _PAIRED.fullmatch(path)
    return f"{named[1]}_{wanted}{named[3]}" if named and named[2] != wanted else None


def beside(path: str, wanted: Literal["initial", "final"]) -> str | None:
    """The same, if there is such a file."""
    name = sibling(path, wanted)
    return name if name and os.path.isfile(name) else None


def _check_planar(fields: Fields) -> None:
    with within('"order"'):
        if (order := integer(fields.get("order", 2))) != 2:
            raise InputError(SOLID if order == 3 else f"the dimension is {shown(order)}; it must be 2")
    if fields.get("adjacencymode", "Cube Face") != "Cube Face" or fields.get("adjacencyoffsets"):
        raise InputError(
            'modules join only through shared edges: "adjacencyMode" must be "Cube Face", '
            'with no "adjacencyOffsets"'
        )


def configuration(fields: Fields) -> Configuration:
    if len(modules := list_of(fields, "modules")) > MAX_MODULES:
        raise InputError(f"the file has {len(modules):,} modules; the limit is {MAX_MODULES:,}")
    found = Configuration([], [], {}, fields | {"modules": None})
    properties: dict[str, None] = {}
    for number, module in enumerate(modules):
        try:
            cell, static, colour = _module(module, properties)
        except InputError as error:
            raise InputError(f'"modules", entry {number}: {error}') from None
        (found.static if static else found.movable).append(cell)
        if colour is not None:
            found.colours[cell] = rgb.name_of(colour)
    note_unread("properties of modules", properties)
    if repeated := [cell for cell, times in Counter(found.movable + found.static).items() if times > 1]:
        raise InputError(f"more than one module is on {name_cells(repeated)}")
    return found


def _module(module: Any, unread: dict[str, None]) -> tuple[Cell, bool, int | None]:
    """Its cell, whether it is static, and its colour. The names of other properties go to `unread`."""
    if not isinstance(module, dict) or "position" not in (module := lowered(module)):
        raise InputError(f'a module is {{"position": [x, y], "static": false}}, not {shown(module)}')
    if isinstance(position := module["position"], list) and len(position) == 3:
        raise InputError(SOLID)
    if not isinstance(static := module.get("static", False), bool):
        raise InputError(f'"static" is {shown(static)}; it must be true or false')
    if isinstance(properties := module.get("properties"), dict):
        unread |= {name: None for name in properties if name.strip().lower() != "colorproperty"}
    colour: Any = module
    for key in "properties", "colorproperty", "color":
        if not isinstance(colour, dict):
            raise InputError('a colour is given as "properties": {"colorProperty": {"color": ...}}')
        if (colour := lowered(colour).get(key)) is None:
            break
    if colour is None and "color" in module:
        note('as in Pathfinder, a "color" outside "properties" is not read')
    return cell_of(position), static, None if colour is None else _rgb(colour)


def _rgb(colour: Any) -> int:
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
        return rgb.of_levels(colour)
    raise InputError(
        f'the colour is {shown(colour)}; it must be [r, g, b] from 0 to 255, "#rrggbb", '
        "the integer 0xRRGGBB or a name"
    )


def write(shape: Shape) -> Iterator[bytes]:
    """One file, with the shape where it lies."""
    return _text(shape, rgb.numbered(shape.colours.values()))


def write_pair(task: Task) -> tuple[Iterator[bytes], Iterator[bytes]]:
    """The initial and the final file."""
    start, target = task
    fixed, blocked = start.fixed | target.fixed, start.blocked | target.blocked
    with within("the start"):
        start = start._with(fixed=fixed, blocked=blocked)
    with within("the target"):
        target = target._with(fixed=fixed, blocked=blocked)
    if not fixed:  # Only then does Pathfinder not move the start to the origin itself.
        x, y = _corner(start.cells | target.cells)
        start, target = start.translated(-x, -y), target.translated(-x, -y)
        if x or y:
            note(f"the task is moved by ({-x},{-y}), to the origin, where Pathfinder needs it")
    have, want = (Counter(map(shape.colours.get, shape.cells - fixed)) for shape in (start, target))
    if not any(want):
        paints = {}  # Pathfinder would take the start's colours for a demand.
        if start.colours or target.colours:
            note("the colours are left out, as Pathfinder would take them for a demand on the target")
    elif have == want:
        paints = rgb.numbered([*start.colours.values(), *target.colours.values()])
    else:
        raise InputError(
            "in Pathfinder's files, a coloured target must have as many movable modules of each colour "
            "as the start"
        )
    return _text(start, paints), _text(target, paints)


def _text(shape: Shape, paints: dict[str | None, int]) -> Iterator[bytes]:
    note_unheld("a Pathfinder file", shape, holds=["fixed", "blocked", "colours"])
    if paints and len(shape.colours) < len(shape):
        note(f"Pathfinder colours all modules or none, so those without get {rgb.name_of(paints[None])}")
    size = max(max(axis) - min(0, *axis) for axis in zip(*shape.cells, *shape.blocked, strict=True)) + 1
    head = {"order": 2, "axisSize": size} | ({"boundaries": sorted(shape.blocked)} if shape.blocked else {})
    yield compact(head)[:-1] + b',"modules":['
    for number, cell in enumerate(shape):
        module: Fields = {"position": cell, "static": cell in shape.fixed}
        if paints:
            levels = list(paints[shape.colours.get(cell)].to_bytes(3))
            module["properties"] = {"colorProperty": {"color": levels}}
        yield (b",\n" if number else b"\n") + compact(module)
    yield b"\n]}\n"
