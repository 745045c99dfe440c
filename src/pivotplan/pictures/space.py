"""A panel of solids as paths.

Each cell is drawn whole, from the farthest to the nearest. That order is exact for solids at rest: the plane
half way between two centres parts them. Faces that point away, or lie against a neighbour, are left out.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from pivotplan.pictures import palette
from pivotplan.pictures.arrows import arrows
from pivotplan.pictures.palette import INK, ink_on
from pivotplan.pictures.scene import HOLLOW, Panel, Path, Role, Text, dot
from pivotplan.pictures.view import Facet, View
from pivotplan.pictures.wires import wires
from pivotplan.world.lattice import LATTICES, Cell, Point, plus
from pivotplan.world.motion import solid_of
from pivotplan.world.solids import catom, cell_solid

_SMALL = 0.34  # the size of a solid that shows a wanted colour
_BLOCKED = 0.6  # that of a blocked cell, which must not pass for a module
_HALO = 0.04


class Piece(NamedTuple):
    """What is drawn in one cell."""

    cell: Cell
    paths: list[Path]


def view_of(panel: Panel) -> View:
    return View(solid_of(panel.rules), panel.rotation)


def _buried(lattice: str, view: View, modules: Collection[Cell]) -> set[Cell]:
    """Catoms leave gaps, but two layers of them leave none through which more than a speck would show."""
    if view.solid == cell_solid(lattice):
        return set()
    front = [step for step in LATTICES[lattice].ring if view.depth(step) > 0]
    covered = {cell for cell in modules if all(plus(cell, step) in modules for step in front)}
    return {cell for cell in covered if all(plus(cell, step) in covered for step in front)}


def outlines(panel: Panel, view: View) -> dict[Cell, list[Path]]:
    """The lines of the panel's outlines, by their cells."""
    lines: dict[Cell, list[Path]] = {}
    for region in (set(panel.shown(cells)) for cells in panel.outlines):
        for cell, segments in wires(view, region - _buried(panel.lattice, view, region)).items():
            lines.setdefault(cell, []).extend(
                Path(s, False, None, palette.VERMILION, 0.035) for s in segments
            )
    return lines


def pieces(
    panel: Panel, paints: Mapping[str, str], view: View, lines: Mapping[Cell, list[Path]]
) -> Iterator[Piece]:
    """The cells in which something is seen, from the farthest. `lines` are the panel's `outlines`."""
    modules = panel.shown(panel.modules)
    ground = {*panel.shown(panel.cells), *panel.shown(panel.wanted), *lines} - _buried(
        panel.lattice, view, modules
    )
    for cell in sorted(ground, key=lambda cell: (view.depth(cell), cell)):
        if paths := _contents(panel, paints, view, cell, view.exposed(cell, modules)) + lines.get(cell, []):
            yield Piece(cell, paths)


def _contents(
    panel: Panel, paints: Mapping[str, str], view: View, cell: Cell, facets: list[Facet]
) -> list[Path]:
    role, fill = panel.cells.get(cell, Role.EMPTY), panel.fill(cell, paints)
    paths: list[Path] = []
    if role == Role.VACATED:
        paths += (Path(view.outline(facet, cell), True, None, INK, 0.025, True) for facet in facets)
    elif role == Role.BLOCKED:
        for path in view.body(view.at_rest, cell, fill, _BLOCKED):
            diagonals = [path.points[0::2], path.points[1::2]] if len(path.points) == 4 else []
            paths += [path, *(Path(ends, False, None, palette.SLATE, 0.025) for ends in diagonals)]
    elif role not in HOLLOW:
        note = panel.colours.get(cell, "")
        paths += (path._replace(note=note) for path in view.body(facets, cell, fill))
        if role in (Role.FIXED, Role.CUT):  # told apart by more than colour
            borders = (view.outline(facet, cell, inset=0.7) for facet in facets)
            paths += (Path(border, True, None, ink_on(fill), 0.03, role == Role.CUT) for border in borders)
        elif panel.is_rimmed(cell):
            paths += view.rim(facets, cell)
        elif role == Role.MOVABLE:
            paths += (Path(spot, True, palette.PAPER, None) for spot in _spots(view, cell, facets))
    if (name := panel.wanted.get(cell)) is not None:
        if role in HOLLOW:
            tiles = view.body(view.at_rest, cell, paints[name], _SMALL)
        else:
            tiles = [Path(view.outline(f, cell, inset=_SMALL), True, paints[name], INK, 0.02) for f in facets]
        paths += (tile._replace(note=f"target: {name}") for tile in tiles)
    return paths


def _spots(view: View, cell: Cell, facets: list[Facet]) -> list[tuple[Point, ...]]:
    """One on each face, but only one on a catom, whose faces are many and small."""
    if view.solid == catom():
        return [dot(view.seen(cell), 0.17)]
    return [view.outline(facet, cell, inset=0.3) for facet in facets]


def items_of(panel: Panel, paints: Mapping[str, str]) -> Iterator[Path | Text]:
    """Marks and arrows come last, so that nothing hides them."""
    view = view_of(panel)
    for piece in pieces(panel, paints, view, outlines(panel, view)):
        yield from piece.paths
    for cell in sorted(panel.shown(panel.marks)):
        yield Path(dot(view.seen(cell), 0.12), True, INK, palette.PAPER, 0.03)
    lines = list(arrows(panel, view.seen))
    # A white halo lifts an arrow off the shaded faces that it crosses.
    yield from (line._replace(fill=None, stroke=palette.PAPER, width=line.width + _HALO) for line in lines)
    yield from lines
    for cell, label in sorted(panel.labels.items()):
        yield Text(view.seen(cell), label, 0.4)
