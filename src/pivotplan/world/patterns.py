"""The forbidden patterns: the narrow places that stop a module with restricted moves.

Those of squares are from Sung, Bern, Romanishin and Rus, that of hexagons from Nguyen, Guibas and Yim.
"""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from pivotplan import _core
from pivotplan.world.lattice import LATTICES, Cell, name_cells
from pivotplan.world.shape import Shape


class Pattern(NamedTuple):
    """Two modules that face each other across empty cells."""

    name: str
    modules: tuple[Cell, ...]
    empty: tuple[Cell, ...]

    def seen_from(self, origin: Cell) -> "Pattern":
        """The same pattern in coordinates whose (0, 0) is `origin`, with its cells in order."""
        dx, dy = origin
        modules, empty = (tuple(sorted((x - dx, y - dy) for x, y in part)) for part in self[1:])
        return Pattern(self.name, modules, empty)

    def __str__(self) -> str:
        return f"{self.name}: modules on {name_cells(self.modules)}, with {name_cells(self.empty)} empty"


# Every rotation and mirror image is forbidden too.
_GAP = Pattern("gap", ((0, 0), (2, 0)), ((1, 0),))
_TABLE = {
    "hex": [_GAP],
    "square": [
        Pattern("diagonal", ((0, 0), (1, 1)), ((1, 0), (0, 1))),
        _GAP,
        Pattern("knight", ((0, 0), (2, 1)), ((1, 0), (2, 0), (0, 1), (1, 1))),
    ],
}


def forbidden_patterns(shape: Shape) -> list[Pattern]:
    """Each pattern in the shape once, in the order of their first modules. Blocked cells count as empty.

    >>> print(*forbidden_patterns(Shape.square([(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)])))
    gap: modules on (0,1) (2,1), with (1,1) empty
    """
    return list(each_pattern(shape))


def each_pattern(shape: Shape) -> Iterator[Pattern]:
    """The same one by one, for a caller that needs only the first few."""
    grid = LATTICES[shape.lattice].grid(shape.cells)
    for x, y in grid.cells():
        for pattern in _in_view(shape.lattice, grid.view((x, y))):
            yield pattern.seen_from((-x, -y))


def pattern_at(lattice: str, grid: _core.Grid, cells: Iterable[Cell]) -> bool:
    """Whether one of `cells`, full or empty, is part of a pattern. After a change, no other can be new."""
    return any(_through_centre(lattice, grid.view(cell)) for cell in cells)


@lru_cache(1 << 16)
def _through_centre(lattice: str, view: int) -> tuple[Pattern, ...]:
    return tuple(pattern for pattern, full, both in _placements(lattice) if view & both == full)


@lru_cache(1 << 16)
def _in_view(lattice: str, view: int) -> tuple[Pattern, ...]:
    """The patterns whose first module is the centre of the view."""
    return tuple(pattern for pattern in _through_centre(lattice, view) if pattern.modules[0] == (0, 0))


@cache
def _placements(lattice: str) -> list[tuple[Pattern, int, int]]:
    """Every pattern that has (0, 0) among its cells, with its modules and all its cells as bits of a view."""
    tiling = LATTICES[lattice]
    images = (
        Pattern(name, *(tuple(tiling.image(cell, turns, mirrored) for cell in part) for part in parts))
        for name, *parts in _TABLE[lattice]
        for turns in range(len(tiling.ring))
        for mirrored in (False, True)
    )
    placed = {image.seen_from(cell) for image in images for cell in image.modules + image.empty}
    return [
        (p, tiling.grid(p.modules).view((0, 0)), tiling.grid(p.modules + p.empty).view((0, 0)))
        for p in sorted(placed)
    ]
