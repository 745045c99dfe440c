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
from pivotplan.io.parts import lattice_in_space
from pivotplan.io.values import Fields, cell_of, cells_of, integer, list_of, lowered, shown
from pivotplan.world.lattice import LATTICES, Cell, minus, name_cell, name_cells, plus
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

    def alone(self, said: str | None = None) -> Shape:
        """`said` is the lattice that the user names."""
        cells = self.movable + self.static
        lattice = _lattice(self.settings, cells, said)
        blocked = cells_of(self.settings, "boundaries", LATTICES[lattice].dimension)
        return Shape(lattice, cells, fixed=self.static, blocked=blocked, colours=self.colours)

    def could_follow(self, start: Shape) -> bool:
        dimension = LATTICES[start.lattice].dimension
        return start.lattice != "hex" and all(
            len(cell) == dimension for cell in self.movable[:1] + self.static[:1]
        )

    def completed(self, start: Shape) -> Shape:
        """The target that this means as a final file: its movable modules, among the start's fixed ones."""
        if not self.could_follow(start):
            raise InputError(f"the start is on the {start.lattice} lattice, and this file is not")
        if len(self.movable) != (movers := len(start) - len(start.fixed)):
            raise InputError(
                f"the start has {movers} movable and {len(start.fixed)} static modules, but this file has "
                f"{len(self.movable)} movable and {len(self.static)} static; the movable ones must be as many"
            )
        shift = (
            minus(_corner(start.fixed), _corner(self.static)) if self.static and start.fixed else (0, 0, 0)
        )
        placed = {plus(cell, shift): self.colours.get(cell) for cell in self.movable}
        colours = {cell: colour for cell, colour in placed.items() if colour}
        if self.colours:
            colours |= {cell: start.colours[cell] for cell in start.fixed & start.colours.keys()}
        with within("with the start's static modules and boundaries"):
            return Shape(
                start.lattice,
                [*placed, *start.fixed],
                fixed=start.fixed,
                blocked=start.blocked,
                colours=colours,
            )


def _corner(cells: Collection[Cell]) -> Cell:
    return tuple(map(min, zip(*cells, strict=True)))


def sibling(path: str, wanted: Literal["initial", "final"]) -> str | None:
    """The name of the `wanted` file of a pair, if `path` is named like the other one."""
    named = _PAIRED.fullmatch(path)
    return f"{named[1]}_{wanted}{named[3]}" if named and named[2] != wanted else None


def beside(path: str, wanted: Literal["initial", "final"]) -> str | None:
    """The same, if there is such a file."""
    name = sibling(path, wanted)
    return name if name and os.path.isfile(name) else None


def _lattice(fields: Fields, cells: list[Cell], said: str | None) -> str:
    """Most files for dodecahedra do not say so, and then only their cells tell."""
    with within('"order"'):
        if (order := integer(fields.get("order", len(cells[0]) if cells else 2))) not in (2, 3):
            raise InputError(f"the dimension is {shown(order)}; it must be 2 or 3")
        if cells and len(cells[0]) != order:
            raise InputError(f"the dimension is {order}, but a position has {len(cells[0])} numbers")
    modes = {"Cube Face": "square"} if order == 2 else {"Cube Face": "cube", "Cube Edge": "fcc"}
    if offsets := set(cells_of(fields, "adjacencyoffsets", order)):
        offsets |= {minus((0, 0, 0), offset) for offset in offsets}
        for name in modes.values():
            if offsets == set(LATTICES[name].ring):
                return name
        raise InputError(
            f'"adjacencyOffsets" must be the neighbours on the {" or ".join(modes.values())} lattice'
        )
    if (mode := fields.get("adjacencymode", "Cube Face")) not in list(modes):
        raise InputError(
            f'"adjacencyMode" is {shown(mode)}; in {order}D it must be {" or ".join(map(shown, modes))}'
        )
    return lattice_in_space(cells, said) if modes[mode] == "cube" else modes[mode]


def configuration(fields: Fields) -> Configuration:
    if len(modules := list_of(fields, "modules")) > MAX_MODULES:
        raise InputError(f"the file has {len(modules):,} modules; the limit is {MAX_MODULES:,}")
    found = Configuration([], [], {}, fields | {"modules": None})
    properties: dict[str, None] = {}
    dimension = None
    for number, module in enumerate(modules):
        try:
            cell, static, colour = _module(module, dimension, properties)
            dimension = len(cell)
        except InputError as error:
            raise InputError(f'"modules", entry {number}: {error}') from None
        (found.static if static else found.movable).append(cell)
        if colour is not None:
            found.colours[cell] = rgb.name_of(colour)
    note_unread("properties of modules", properties)
    if repeated := [cell for cell, times in Counter(found.movable + found.static).items() if times > 1]:
        raise InputError(f"more than one module is on {name_cells(repeated)}")
    return found


def _module(module: Any, dimension: int | None, unread: dict[str, None]) -> tuple[Cell, bool, int | None]:
    """Its cell, whether it is static, and its colour. The names of other properties go to `unread`."""
    if not isinstance(module, dict) or "position" not in (module := lowered(module)):
        raise InputError(f'a module is {{"position": [x, y], "static": false}}, not {shown(module)}')
    position = module["position"]
    dimension = dimension or (3 if isinstance(position, list) and len(position) == 3 else 2)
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
    return cell_of(position, dimension), static, None if colour is None else rgb.of_pathfinder(colour)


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
        shift = minus((0, 0, 0), _corner(start.cells | target.cells))
        start, target = start.translated(*shift), target.translated(*shift)
        if any(shift):
            note(f"the task is moved by {name_cell(shift)}, to the origin, where Pathfinder needs it")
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
    head: Fields = {"order": LATTICES[shape.lattice].dimension, "axisSize": size}
    if shape.lattice == "fcc":
        head |= {"adjacencyMode": "Cube Edge", "moduleType": "RHOMBIC_DODECAHEDRON"}
    if shape.blocked:
        head["boundaries"] = sorted(shape.blocked)
    yield compact(head)[:-1] + b',"modules":['
    for number, cell in enumerate(shape):
        module: Fields = {"position": cell, "static": cell in shape.fixed}
        if paints:
            levels = list(paints[shape.colours.get(cell)].to_bytes(3))
            module["properties"] = {"colorProperty": {"color": levels}}
        yield (b",\n" if number else b"\n") + compact(module)
    yield b"\n]}\n"
