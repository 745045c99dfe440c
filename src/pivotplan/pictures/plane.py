"""A panel of hexagons or squares as paths and texts, before its rotation."""

from collections.abc import Collection, Iterator, Mapping

from pivotplan.pictures import palette
from pivotplan.pictures.arrows import arrows
from pivotplan.pictures.palette import INK, ink_on, shaded
from pivotplan.pictures.scene import HOLLOW, LETTER, RIM, Panel, Path, Role, Text, dot
from pivotplan.world.lattice import LATTICES, Cell, Point

TILE = 0.94  # the size of a module, which leaves a gap to its neighbours
_GAPLESS = 1.4  # past this weight a gap is thinner than a pixel, and would make moiré


def items_of(panel: Panel, paints: Mapping[str, str]) -> Iterator[Path | Text]:
    tiling = LATTICES[panel.lattice]
    corners = tiling.polygon((0, 0))

    def tile(cell: Cell, scale: float) -> tuple[Point, ...]:
        x, y = tiling.centre(cell)
        return tuple((x + scale * dx, y + scale * dy) for dx, dy in corners)

    for cell in sorted(panel.shown(panel.cells)):
        role, fill = panel.cells[cell], panel.fill(cell, paints)
        edge = {Role.EMPTY: palette.MIST, Role.BLOCKED: palette.GREY}.get(role, palette.SLATE)
        note = str(panel.colours.get(cell, ""))
        if panel.weight > _GAPLESS and role not in HOLLOW:
            yield Path(tile(cell, 1), True, fill, shaded(fill, 0.3), 0.06, note=note)
        else:
            yield Path(tile(cell, TILE), True, fill, edge, 0.03, role == Role.VACATED, note)
        if role == Role.BLOCKED:
            x, y = tiling.centre(cell)
            for dy in -0.2, 0.2:
                yield Path(((x - 0.2, y - dy), (x + 0.2, y + dy)), False, None, palette.SLATE, 0.06)
        elif role in (Role.FIXED, Role.CUT):  # told apart by more than colour
            yield Path(tile(cell, 0.72), True, None, ink_on(fill), 0.04, role == Role.CUT)
        elif panel.is_rimmed(cell):
            yield Path(tile(cell, TILE - RIM), True, None, palette.ORANGE, RIM)
        elif role == Role.MOVABLE:
            yield Path(dot(tiling.centre(cell), 0.23), True, palette.PAPER, INK, 0.04)
    for pattern in panel.patterns:
        if not all(map(panel.shows, pattern.modules)):
            continue
        (x, y), (u, v) = map(tiling.centre, pattern.modules)
        ends = tuple((x + part * (u - x), y + part * (v - y)) for part in (0.2, 0.8))
        yield Path(ends, False, None, palette.WINE, 0.12, note=f"forbidden {pattern}")
    for region in panel.outlines:
        lines = _sides(panel, region) if panel.crop else boundary(panel.lattice, region)
        width = 0.09 * min(panel.weight, 4)  # a wider line would fill the cells
        yield from (Path(line, not panel.crop, None, palette.VERMILION, width) for line in lines)
    for cell in sorted(panel.shown(panel.wanted)):
        name = panel.wanted[cell]
        yield Path(tile(cell, 0.34), True, paints[name], INK, 0.02, note=f"target: {name}")
    for cell in sorted(panel.shown(panel.marks)):
        yield Path(dot(tiling.centre(cell), 0.12), True, ink_on(panel.fill(cell, paints)), None)
    yield from arrows(panel, lambda point: point[:2])
    for cell, label in sorted(panel.labels.items()):
        size = min(0.48, 0.85 / (LETTER * max(len(label), 1)))
        yield Text(tiling.centre(cell), label, size, ink_on(panel.fill(cell, paints)))


def _sides(panel: Panel, region: Collection[Cell]) -> Iterator[tuple[Point, ...]]:
    """The region's boundary within the crop, side by side. The crop's own edge is no part of it."""
    tiling = LATTICES[panel.lattice]
    for cell in sorted(panel.shown(region)):
        corners = tiling.polygon(cell)
        for i, near in enumerate(tiling.neighbours(cell)):
            if near not in region:
                yield corners[i], corners[(i + 1) % len(corners)]


def boundary(lattice: str, region: Collection[Cell]) -> Iterator[tuple[Point, ...]]:
    """The closed curves that bound the cells, each with the cells on its left."""
    tiling, cells = LATTICES[lattice], set(region)
    sides = len(tiling.ring)
    edges = {(c, i) for c in cells for i, near in enumerate(tiling.neighbours(c)) if near not in cells}
    for cell, side in sorted(edges):
        loop = []
        while (cell, side) in edges:
            edges.remove((cell, side))
            loop.append(tiling.polygon(cell)[side])
            side = (side + 1) % sides
            while (near := tiling.neighbours(cell)[side]) in cells:  # cross it, and go on round the vertex
                cell, side = near, (side + sides // 2 + 1) % sides
        if loop:
            yield tuple(loop)
