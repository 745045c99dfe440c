"""Fits a connected shape of exactly n modules to a mask.

The lattice is laid over the mask at the scale at which the ink has the area of m cells, and the m cells with
most ink are taken. Their pieces are joined by short bridges. If that makes more than n, m is lowered; the
few modules that are then left over go to the inkiest cells beside the shape.
"""

import heapq
from collections import deque
from math import ceil, sqrt
from numbers import Integral

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from pivotplan.errors import InputError
from pivotplan.world.lattice import ROWS_LEVEL, Cell, Lattice, lattice_named
from pivotplan.world.limits import MAX_FITTED
from pivotplan.world.shape import Shape

_MAX_CANVAS = 20 * MAX_FITTED


class _Canvas:
    """How much ink each cell has, at the scale for `count` cells. Rows are level on either lattice."""

    def __init__(self, mask: Image.Image, count: int, lattice: Lattice) -> None:
        self.slant = int(lattice.name == "hex")
        row_height = sqrt(3) / 2 if self.slant else 1
        pitch = sqrt(np.asarray(mask).sum() / 255 / count / row_height)
        self.columns = max(1, round(mask.width / pitch))
        self.rows = max(1, round(mask.height / pitch / row_height))
        if self.columns * self.rows > _MAX_CANVAS:
            raise InputError(
                f"the ink is too sparse: it would spread over more than the limit of {_MAX_CANVAS:,} cells"
            )
        # A cell is two half columns. Odd rows of hexagons begin one half later.
        halves = mask.convert("F").resize((2 * self.columns + self.slant, self.rows), Image.Resampling.BOX)
        upwards = np.asarray(halves)[::-1].copy()
        if self.slant:
            upwards[1::2, :-1] = upwards[1::2, 1:]
        self.ink: NDArray[np.float32] = upwards[:, 0 : 2 * self.columns : 2] + upwards[:, 1::2]

    def inkiest(self, count: int) -> list[Cell]:
        order = np.argsort(-self.ink, axis=None, kind="stable")[:count]
        places = (divmod(index, self.columns) for index in order[self.ink.flat[order] > 0].tolist())
        return [(column - self.slant * (row // 2), row) for row, column in places]

    def at(self, cell: Cell) -> float:
        """The cell's ink, or -1 off the canvas."""
        column, row = cell[0] + self.slant * (cell[1] // 2), cell[1]
        return self.ink.item(row, column) if 0 <= row < self.rows and 0 <= column < self.columns else -1


def check_size(modules: int) -> None:
    if not (isinstance(modules, Integral) and 1 <= modules <= MAX_FITTED):
        raise InputError(f"the number of modules for a picture or a word is from 1 to {MAX_FITTED:,}")


def fit(mask: Image.Image, modules: int, lattice: str) -> Shape:
    """The shape for a mask in which ink is 255. It is upright, and centred on the origin."""
    tiling = lattice_named(lattice)
    if tiling.dimension == 3:
        raise InputError(f"a picture or a word is only planar, and cannot be made of {tiling.modules}")
    if (box := mask.getbbox()) is None:
        raise InputError("there is no ink to fit a shape to")
    mask, count = mask.crop(box), modules
    while True:
        canvas = _Canvas(mask, count, tiling)
        cells = _joined(canvas.inkiest(count), canvas, tiling)
        if len(cells) <= modules:
            break
        count = max(1, count - ceil(count * (1 - modules / len(cells)) * 1.1))
    _grow(cells, modules, canvas, tiling)
    x, y = (round(sum(axis) / modules) for axis in zip(*cells, strict=True))
    centred = [(cell[0] - x, cell[1] - y) for cell in cells]
    return Shape(lattice, centred, rotation=ROWS_LEVEL * canvas.slant, upright=True)


def _joined(cells: list[Cell], canvas: _Canvas, lattice: Lattice) -> set[Cell]:
    """The cells with bridges: all pieces spread at one pace, and two are bridged where they first meet."""
    grid, piece = lattice.grid(cells), dict[Cell, int]()
    leaders: list[int] = []
    for cell in cells:
        if cell not in piece:
            piece |= dict.fromkeys(grid.component(cell, []), len(leaders))
            leaders.append(len(leaders))

    def leader(of: int) -> int:
        while leaders[of] != of:
            leaders[of] = leaders[leaders[of]]
            of = leaders[of]
        return of

    joined, apart, came_from = set(cells), len(leaders) - 1, dict[Cell, Cell]()
    queue = deque(sorted(cells, key=lambda cell: cell[::-1]))  # lowest first, so letters join at their feet
    while apart:
        cell = queue.popleft()
        for near in lattice.neighbours(cell):
            if near not in piece:
                if canvas.at(near) >= 0:
                    piece[near], came_from[near] = piece[cell], cell
                    queue.append(near)
            elif piece[near] != piece[cell] and (one := leader(piece[cell])) != (
                other := leader(piece[near])
            ):
                leaders[one], apart = other, apart - 1
                for end in cell, near:
                    while end not in joined:
                        joined.add(end)
                        end = came_from[end]
    return joined


def _grow(cells: set[Cell], modules: int, canvas: _Canvas, lattice: Lattice) -> None:
    """Adds neighbours until there are enough: the inkiest first, and of those the most enclosed."""

    def offers(cell: Cell) -> list[tuple[float, int, Cell]]:
        return [
            (-canvas.at(near), -sum(other in cells for other in lattice.neighbours(near)), near)
            for near in lattice.neighbours(cell)
            if near not in cells
        ]

    heapq.heapify(heap := [offer for cell in cells for offer in offers(cell)])
    while len(cells) < modules:
        if (cell := heapq.heappop(heap)[2]) not in cells:
            cells.add(cell)
            for offer in offers(cell):
                heapq.heappush(heap, offer)
