"""Pathfinder's configuration files. A task is a pair of them, NAME_initial.json and NAME_final.json.

A final file need not be a shape: it may list only the modules that move, and may lie in another frame.
"""

import os
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import count
from typing import Any, Literal, NamedTuple

from pivotplan.errors import InputError
from pivotplan.formats.own_json import Fields, cell_of, cells_of, compact, integer, list_of, shown
from pivotplan.formats.parts import within
from pivotplan.world.lattice import Cell, name_cells
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.shape import Shape, Task

KEYS = frozenset({"modules", "order", "boundaries", "adjacencymode", "adjacencyoffsets"})
_PAIRED = re.compile(r"(.*)_(initial|final)((?:\.pathfinder)?\.json)", re.DOTALL)
_SOLID = "this is a 3D configuration, and pivotplan plans only in the plane"
_NAMED = {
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


class Configuration(NamedTuple):
    """What one file lists."""

    movable: list[Cell]
    static: list[Cell]
    colours: dict[Cell, str]
    boundaries: list[Cell]

    def alone(self) -> Shape:
        cells = self.movable + self.static
        return Shape.square(cells, fixed=self.static, blocked=self.boundaries, colours=self.colours)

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
        placed = {(x + dx, y + dy): self.colours.get((x, y)) for x, y in self.movable}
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


def configuration(fields: Fields) -> Configuration:
    with within('"order"'):
        if (order := integer(fields.get("order", 2))) != 2:
            raise InputError(_SOLID if order == 3 else f"the dimension is {shown(order)}; it must be 2")
    if fields.get("adjacencymode", "Cube Face") != "Cube Face" or fields.get("adjacencyoffsets"):
        raise InputError(
            'modules join only through shared edges: "adjacencyMode" must be "Cube Face", '
            'with no "adjacencyOffsets"'
        )
    if len(modules := list_of(fields, "modules")) > MAX_MODULES:
        raise InputError(f"the file has {len(modules):,} modules; the limit is {MAX_MODULES:,}")
    found = Configuration([], [], {}, cells_of(fields, "boundaries"))
    for number, module in enumerate(modules):
        try:
            cell, static, colour = _module(module)
        except InputError as error:
            raise InputError(f'"modules", entry {number}: {error}') from None
        (found.static if static else found.movable).append(cell)
        if colour is not None:
            found.colours[cell] = f"#{colour:06x}"
    if repeated := [cell for cell, times in Counter(found.movable + found.static).items() if times > 1]:
        raise InputError(f"more than one module is on {name_cells(repeated)}")
    return found


def _module(module: Any) -> tuple[Cell, bool, int | None]:
    if not isinstance(module, dict) or "position" not in module:
        raise InputError(f'a module is {{"position": [x, y], "static": false}}, not {shown(module)}')
    if isinstance(position := module["position"], list) and len(position) == 3:
        raise InputError(_SOLID)
    if not isinstance(static := module.get("static", False), bool):
        raise InputError(f'"static" is {shown(static)}; it must be true or false')
    colour: Any = module
    for key in "properties", "colorProperty", "color":
        if not isinstance(colour, dict):
            raise InputError('a colour is given as "properties": {"colorProperty": {"color": ...}}')
        if (colour := colour.get(key)) is None:
            break
    return cell_of(position), static, None if colour is None else _rgb(colour)


def _rgb(colour: Any) -> int:
    """The number 0xRRGGBB. To Pathfinder, a name that it does not know is black."""
    if isinstance(colour, str) and not colour.startswith("#"):
        return _NAMED.get(colour, 0)
    if isinstance(colour, str) and re.fullmatch("#[0-9a-fA-F]{6}", colour):
        return int(colour[1:], 16)
    if type(colour) is int and 0 <= colour <= 0xFFFFFF:
        return colour
    if isinstance(colour, list) and len(colour) == 3:
        levels = list(map(integer, colour))
        if all(0 <= level <= 255 for level in levels):
            return int.from_bytes(bytes(levels))
    raise InputError(
        f'the colour is {shown(colour)}; it must be [r, g, b] from 0 to 255, "#rrggbb", '
        "the integer 0xRRGGBB or a name"
    )


def write(shape: Shape) -> Iterator[bytes]:
    """One file, with the shape where it lies."""
    return _text(shape, _paints(shape.colours.values()))


def write_pair(task: Task) -> tuple[Iterator[bytes], Iterator[bytes]]:
    """The initial and the final file."""
    start, target = task
    fixed, blocked = start.fixed | target.fixed, start.blocked | target.blocked
    with within("the start"):
        start = start._with(fixed=fixed, blocked=blocked)
    with within("the target"):
        target = target._with(fixed=fixed, blocked=blocked)
    if not fixed:  # Only then does Pathfinder not move the start to the origin itself.
        x, y = _corner(start.cells)
        start, target = start.translated(-x, -y), target.translated(-x, -y)
    have, want = (Counter(map(shape.colours.get, shape.cells - fixed)) for shape in (start, target))
    if not any(want):
        paints = {}  # Pathfinder would take the start's colours for a demand.
    elif have == want:
        paints = _paints([*start.colours.values(), *target.colours.values()])
    else:
        raise InputError(
            "in Pathfinder's files, a coloured target must have as many movable modules of each colour "
            "as the start"
        )
    return _text(start, paints), _text(target, paints)


def _paints(names: Iterable[str]) -> dict[str | None, int]:
    """A different 0xRRGGBB for each colour, and for none: Pathfinder colours all modules or no module."""
    if not (ordered := sorted(set(names))):
        return {}
    meant = {_rgb(name): name for name in ordered if name in _NAMED or re.fullmatch("#[0-9a-fA-F]{6}", name)}
    paints: dict[str | None, int] = {name: rgb for rgb, name in meant.items()}
    # White comes first, and an odd stride visits every colour.
    spare = (rgb for i in count() if (rgb := (0xFFFFFF + i * 0x9E3779) % (1 << 24)) not in meant)
    return paints | {name: next(spare) for name in (None, *ordered) if name not in paints}


def _text(shape: Shape, paints: dict[str | None, int]) -> Iterator[bytes]:
    if shape.lattice != "square":
        raise InputError("Pathfinder's files hold squares, not hexagons")
    size = max(max(axis) - min(0, *axis) for axis in zip(*shape.cells, *shape.blocked, strict=True)) + 1
    head = {"order": 2, "axisSize": size} | ({"boundaries": sorted(shape.blocked)} if shape.blocked else {})
    yield compact(head)[:-1] + b',"modules":['
    for number, cell in enumerate(shape):
        module: Fields = {"position": cell, "static": cell in shape.fixed}
        if paints:
            rgb = list(paints[shape.colours.get(cell)].to_bytes(3))
            module["properties"] = {"colorProperty": {"color": rgb}}
        yield (b",\n" if number else b"\n") + compact(module)
    yield b"\n]}\n"
