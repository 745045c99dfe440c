"""The grid of a VisibleSim world: which modules it holds, and where its positions lie on our lattices.

The file does not name its modules. Unless the user does, they are told from the marks that the
simulator's own worlds bear.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import ceil, floor, sqrt
from typing import NamedTuple

from pivotplan.errors import InputError
from pivotplan.io.notes import note
from pivotplan.io.parts import MODULE_TYPES, Hints
from pivotplan.io.xml_tree import Element
from pivotplan.world.lattice import PLANAR, Cell

Position = tuple[int, int, int]

_Y, _Z = 1, 2
_OUTSIDE = "cells outside gridSize are read, though VisibleSim has no room for them"
_ROW_HEIGHT = sqrt(3) / 2
_SLACK = 1e-9  # A box is closed, so rounding must not push out a centre that lies on its side.
_UNITS = {"catoms2d": (1, 5, 1), "hexanodes": (50, 50, 12.5), "smartblocks": (25, 25, 11)}
"""The size of a module, in world units."""
_BLINKY_BLOCK = (40, 40, 41)
_OTHER_SQUARES = {(25, 25, 12.5), _BLINKY_BLOCK, (10, 10, 10)}
"""The sizes of Nodes2D, of Blinky Blocks, and of the 3D modules whose level layers are square grids."""


class Row(NamedTuple):
    """The positions of a box that differ only in x."""

    xs: range
    y: int
    z: int


class Grid:
    """Catoms2D stand in the plane y = 0, odd rows shifted right. Hexanodes and SmartBlocks lie in z = 0."""

    def __init__(self, world: Element, blocks: Element, hints: Hints, *, boxes_count_cells: bool) -> None:
        axes = 2 if world.attributes.get("gridsize", "").count(",") == 1 else 3
        self.size = [*world.integers("gridSize", axes), 1][:3]
        self.origin = world.integers("pivotplanOrigin", 2, [0, 0])
        self.boxes_count_cells = boxes_count_cells
        self.block_size: tuple[float, ...] = ()
        with suppress(InputError):  # The simulator ignores it.
            self.block_size = tuple(blocks.numbers("blockSize", 3))
        if min(self.size) < 1:
            raise world.wrong(f"gridSize is {_spelled(self.size)}; a grid has at least one cell")
        flat = 1 in self.size[1:] if hints.lattice is None else hints.lattice in PLANAR
        if hints.module_type:
            self.type = hints.module_type
        elif flat:
            self.type = self._told(hints.lattice, axes == 2 or bool(world.all("targetgrid")))
        else:
            self.type = self._told_in_space(hints.lattice, blocks)
        self.lattice = MODULE_TYPES[self.type]
        upright = self.type == "catoms2d" or (self.lattice == "square" and self.size[_Y] == 1 < self.size[_Z])
        self.flat, self.up = (_Y, _Z) if upright else (_Z, _Y)

    def _told(self, lattice: str | None, for_smartblocks: bool) -> str:
        """The type of the modules. Only SmartBlocks have a grid of two numbers, or a <targetGrid>."""
        squares = for_smartblocks or self.block_size in (_UNITS["smartblocks"], *_OTHER_SQUARES)
        if lattice == "square" or (squares and lattice is None):
            if lattice is None and not for_smartblocks and self.block_size != _UNITS["smartblocks"]:
                note("read as squares, by its blockSize (NAME.xml:lattice=square confirms it)")
            return "smartblocks"
        lying = self.block_size == _UNITS["hexanodes"] and self.size[_Z] == 1
        if self.size[_Y] == 1 and not lying:
            return "catoms2d"
        if lattice is None and not lying:
            note("read as Hexanodes, though squares look the same (say NAME.xml:lattice=hex or square)")
        return "hexanodes"

    def _told_in_space(self, lattice: str | None, blocks: Element) -> str:
        """Sliding Cubes and 3D Catoms have one blockSize, but mostly only the catoms have an orientation."""
        if lattice is not None:
            return "catoms3d" if lattice == "fcc" else "slidingcubes"
        if self.block_size == _BLINKY_BLOCK:
            return "blinkyblocks"
        oriented = any("orientation" in block.attributes for block in blocks.children)
        guess = "catoms3d" if oriented else "slidingcubes"
        others = ", ".join(name for name in MODULE_TYPES if name != guess)
        note(f"read as {guess}; NAME.xml:type={guess} confirms it, and the other types are {others}")
        return guess

    def position(self, element: Element) -> Position:
        """Two numbers will do for a module that lies in z = 0."""
        if self.flat == _Z and element.attributes.get("position", "").count(",") == 1:
            x, y = element.integers("position", 2)
            return x, y, 0
        x, y, z = element.integers("position", 3)
        return x, y, z

    def cell(self, element: Element, position: Position) -> Cell:
        if self.lattice not in PLANAR:
            return self._in_space(position)
        if position[self.flat]:
            plane = f"{'xyz'[self.flat]} = 0 in which this world's {self.lattice} modules lie"
            raise element.wrong(f"the position {_spelled(position)} is off the plane {plane}")
        x, row = position[0], position[self.up]
        if not (0 <= x < self.size[0] and 0 <= row < self.size[self.up]):
            note(_OUTSIDE)
        return x - (row // 2 if self.type == "catoms2d" else 0) + self.origin[0], row + self.origin[1]

    def _in_space(self, position: Position) -> Cell:
        """A layer of the fcc lattice is a square grid, turned by 45° against ours.

        That of 3D Catoms is shifted by half a cell where z is odd, and that of Datoms by z halves.
        """
        x, y, z = position
        if not (0 <= x < self.size[0] and 0 <= y < self.size[_Y] and 0 <= z < self.size[_Z]):
            note(_OUTSIDE)
        if self.lattice == "cube":
            return position
        return x + y + (z if self.type == "datoms" else z % 2), y - x, z

    def box(self, box: Element) -> Iterator[Row]:
        return self._counted_box(box) if self.boxes_count_cells else self._measured_box(box)

    def _counted_box(self, box: Element) -> Iterator[Row]:
        """A half-open box of cells. The simulator stops it short of the grid's last cell on each axis.

        That would leave nothing of a flat grid, so there the one layer counts.
        """
        ends = [max(size - 1, 1) for size in self.size]
        low = [max(number, 0) for number in box.integers("boxOrigin", 3, [0, 0, 0])]
        extent = box.integers("boxSize", 3, [*ends])
        xs, ys, zs = (range(a, min(a + n, end)) for a, n, end in zip(low, extent, ends, strict=True))
        if "boxsize" not in box.attributes or any(
            a + n > end for a, n, end in zip(low, extent, ends, strict=True)
        ):
            note("as in VisibleSim, a <blockBox> ends before the grid's last row and column")
        if xs and ys:
            yield from (Row(xs, y, z) for z in zs for y in ys)

    def _measured_box(self, box: Element) -> Iterator[Row]:
        """The cells whose centres lie in a closed box, which is given in world units."""
        other_squares = self.lattice == "square" and (self.flat == _Y or self.block_size in _OTHER_SQUARES)
        if other_squares or self.lattice not in PLANAR:
            raise box.wrong(
                "the world units of these modules are not known; under a <vs> root, a box counts cells"
            )
        note("without a <vs> root, <blockBox> is in world units, as in the VisibleSim of 2021")
        units = _UNITS[self.type]
        low = box.numbers("boxOrigin", 3, [0, 0, 0])
        extent = box.numbers("boxSize", 3, [n * unit for n, unit in zip(self.size, units, strict=True)])
        level = units[_Y] / 2 if self.type == "catoms2d" else 0
        if not low[self.flat] <= level <= low[self.flat] + extent[self.flat]:
            return

        def between(axis: int, spacing: float, shift: float) -> range:
            first, last = ((low[axis] + length) / units[0] / spacing - shift for length in (0, extent[axis]))
            return range(max(ceil(first - _SLACK), 0), min(floor(last + _SLACK) + 1, self.size[axis]))

        for row in between(self.up, _ROW_HEIGHT if self.lattice == "hex" else 1, 0):
            shift = {"catoms2d": row % 2 / 2, "hexanodes": row / 2, "smartblocks": 0}[self.type]
            xs = between(0, 1, shift)
            yield Row(xs, row, 0) if self.up == _Y else Row(xs, 0, row)


def _spelled(numbers: list[int] | Position) -> str:
    return ",".join(map(str, numbers))
