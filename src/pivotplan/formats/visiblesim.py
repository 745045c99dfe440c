"""VisibleSim's world files, for Catoms2D and Hexanodes. Their colours are paint."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from math import ceil, floor, sqrt

from pivotplan.errors import InputError
from pivotplan.formats import rgb, xml_tree
from pivotplan.formats.notes import note, note_unheld
from pivotplan.formats.parts import ROWS_LEVEL, Part, Thing, paired, within
from pivotplan.formats.text import whole, whole_number
from pivotplan.formats.xml_tree import Element
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

_ROW_HEIGHT = sqrt(3) / 2
_SLACK = 1e-9  # A box is closed, so rounding must not push out a centre that lies on its side.
_START_ALONE = "'pivotplan convert --part start' takes the start alone"
_MAX_BOX_ROWS = 100_000
_HEXANODE = "50,50,12.5"
_MARGIN = 2
_NEAR = 1000
"""The simulator stores its whole grid, so shapes that begin farther out than this are moved in."""


@lru_cache(1024)
def _colour(text: str) -> str | None:
    if (number := rgb.meant(text)) is not None:
        return rgb.name_of(number)
    levels = [whole_number(word) for word in text.strip().strip("()").split(",")]
    with suppress(InputError):
        return rgb.name_of(rgb.of_levels(levels))
    return None


def _paint(element: Element, default: str | None) -> str | None:
    if not (text := element.attributes.get("color", "").strip()):
        return default
    if (colour := _colour(text)) is None:
        note("colours that are neither r,g,b from 0 to 255, a hex code nor a known name are not read")
    return colour


class _World:
    """A flat grid: Catoms2D stand in the plane y = 0, odd rows shifted right; Hexanodes lie in z = 0."""

    def __init__(self, world: Element, blocks: Element, module_type: str | None) -> None:
        self.size = world.integers("gridSize", 3)
        self.origin = world.integers("pivotplanOrigin", 2, [0, 0])
        if min(self.size) < 1 or not (module_type or 1 in self.size[1:]):
            raise world.wrong(
                f"gridSize is {','.join(map(str, self.size))}; only flat worlds of hexagons are read, not 3D "
                "ones: W,1,H for Catoms2D and W,H,1 for Hexanodes. If it holds either, say so, as in "
                "NAME.xml:type=catoms2d"
            )
        self.catoms = module_type == "catoms2d" if module_type else self.size[1] == 1
        block_size = blocks.attributes.get("blocksize", "").replace(" ", "")
        if not (module_type or self.catoms or block_size == _HEXANODE):
            note("read as Hexanodes, though squares look the same (NAME.xml:type=hexanodes confirms it)")

    def cell(self, element: Element, x: int, y: int, z: int) -> Cell:
        if y if self.catoms else z:
            plane = "y = 0 of a Catoms2D" if self.catoms else "z = 0 of a Hexanodes"
            raise element.wrong(f"the position {x},{y},{z} is off the plane {plane} world")
        q, r = (x - z // 2, z) if self.catoms else (x, y)
        return q + self.origin[0], r + self.origin[1]

    def cells(
        self, parent: Element, single: str, line: str, box: str | None = None
    ) -> tuple[list[Cell], dict[Cell, str]]:
        """The cells and colours that the children of `parent` list, given the names that these go by."""
        self._check_room(parent, line, box)
        cells: list[Cell] = []
        colours: dict[Cell, str] = {}
        plane, usual = 0, _paint(parent, None)
        for element in parent.children:
            if element.name == single:
                more = [self.cell(element, *element.integers("position", 3))]
            elif element.name == line:
                [y], [plane] = element.integers("line", 1, [0]), element.integers("plane", 1, [plane])
                values = element.attributes.get("values", "").strip()
                if not re.fullmatch("[01]+", values):
                    raise element.wrong(f"values is {values[:40]!r}; it must be a row of 0 and 1")
                more = [self.cell(element, x, y, plane) for x, bit in enumerate(values) if bit == "1"]
            elif element.name == box:
                dq, dr = self.origin
                more = [(q + dq, r + dr) for r, row in self._box(element) for q in row]
            elif element.name == "csg":
                raise element.wrong("the modules are given as a CSG solid, which lists no cells")
            else:
                raise element.wrong(f"<{element.name[:40]}> is not known inside <{parent.name}>")
            if element.children:
                raise element.wrong(f"<{element.name}> has other elements inside it")
            cells += more
            if colour := _paint(element, usual):
                for cell in more:
                    colours.setdefault(cell, colour)
        return cells, colours

    def _check_room(self, parent: Element, line: str, box: str | None) -> None:
        """Counts before any cell is made, as a few lines and boxes can stand for very many."""
        modules = rows = 0
        for element in parent.children:
            if element.name == box:
                for _, row in self._box(element):
                    modules, rows = modules + max(row.stop - row.start, 0), rows + 1
                    if rows > _MAX_BOX_ROWS:
                        raise element.wrong(f"the boxes have more rows than the limit of {_MAX_BOX_ROWS:,}")
            else:
                modules += element.attributes.get("values", "").count("1") if element.name == line else 1
            if modules > MAX_MODULES:
                raise element.wrong(f"this makes more modules than the limit of {MAX_MODULES:,}")

    def _box(self, box: Element) -> Iterator[tuple[int, range]]:
        """For each row r, the q of the grid's cells whose centres lie in the box."""
        scale, up, flat, level = (1, 2, 1, 2.5) if self.catoms else (50, 1, 2, 0.0)
        units = (1, 5, 1) if self.catoms else (50, 50, 12.5)
        low = box.numbers("boxOrigin", 3, [0, 0, 0])
        extent = box.numbers("boxSize", 3, [n * unit for n, unit in zip(self.size, units, strict=True)])
        if not low[flat] <= level <= low[flat] + extent[flat]:
            return

        def between(axis: int, spacing: float, shift: float) -> range:
            first, last = ((low[axis] + length) / scale / spacing - shift for length in (0, extent[axis]))
            return range(max(ceil(first - _SLACK), 0), min(floor(last + _SLACK) + 1, self.size[axis]))

        for r in between(up, _ROW_HEIGHT, 0):
            back = r // 2 if self.catoms else 0
            row = between(0, 1, r / 2 - back)
            yield r, range(row.start - back, row.stop - back)


def read(chunks: Iterator[bytes], part: Part | None, module_type: str | None) -> Thing:
    root = xml_tree.parse(whole(chunks))
    world = next(iter(root.all("world")), root) if root.name == "vs" else root
    if world.name != "world":
        raise root.wrong(f"the root is <{root.name[:40]}>, not the <world> of a VisibleSim file")
    if len(lists := world.all("blocklist")) != 1:
        raise world.wrong(f"a world has one <blockList>, and this one has {len(lists)}")
    grid = _World(world, lists[0], module_type)
    targets = [target for listed in world.all("targetlist") for target in listed.all("target")]

    def start() -> Shape:
        cells, colours = grid.cells(lists[0], "block", "blocksline", "blockbox")
        listed = (grid.cells(each, "obstacle", "")[0] for each in world.all("obstaclelist"))
        obstacles = [cell for each in listed for cell in each]
        with within("the start, in axial coordinates"):
            return Shape.hex(cells, blocked=obstacles, colours=colours, rotation=ROWS_LEVEL)

    def target() -> Shape:
        first = targets[0]
        if (kind := first.attributes.get("format", "grid").strip().lower()) != "grid":
            what = "a CSG solid, which lists no cells" if kind == "csg" else f"in the format {kind[:40]!r}"
            raise first.wrong(f"the target is {what}; only grid targets are read ({_START_ALONE})")
        if len(targets) > 1:
            note(f"only the first of the {len(targets)} targets is read")
        cells, colours = grid.cells(first, "cell", "targetline")
        with within("the target, in axial coordinates"):
            # VisibleSim drops a repeated target cell.
            return Shape.hex(set(cells), colours=colours, rotation=ROWS_LEVEL)

    if part == "start" or not targets:
        return start()
    return target() if part == "target" else paired(start(), target())


def write(thing: Thing, catoms: bool) -> Iterator[bytes]:
    assert not isinstance(thing, Plan)
    start, target = (thing, None) if isinstance(thing, Shape) else thing
    shapes = [start, target] if target else [start]
    note_unheld("a VisibleSim world", *shapes, holds=["blocked", "colours"], rotation=ROWS_LEVEL)
    if target and target.colours:
        note("the target's colours are paint here, and ask nothing of a plan")
    numbers = rgb.numbered(colour for shape in shapes for colour in shape.colours.values())
    obstacles = sorted(frozenset().union(*(shape.blocked for shape in shapes)))
    if not start.cells.isdisjoint(obstacles):
        raise InputError("a module of the start is on a cell that the target blocks")
    cells = [*obstacles, *(cell for shape in shapes for cell in shape.cells)]

    # The grid begins at 0. The shift is made in (q, r), as one by an odd number of rows changes x.
    dr = _shift(min(r for _, r in cells))
    dq = _shift(min(q + catoms * ((r + dr) // 2) for q, r in cells))

    def place(cell: Cell) -> Cell:
        return cell[0] + dq + catoms * ((cell[1] + dr) // 2), cell[1] + dr

    def elements(indented_tag: str, listed: Iterable[Cell], colours: Mapping[Cell, str]) -> Iterator[bytes]:
        for cell in listed:
            position = ("{},0,{}" if catoms else "{},{},0").format(*place(cell))
            paint = ' color="{},{},{}"'.format(*numbers[colours[cell]].to_bytes(3)) if cell in colours else ""
            yield f'{indented_tag} position="{position}"{paint}/>\n'.encode()

    width, height = (max(axis) + 1 + _MARGIN for axis in zip(*map(place, cells), strict=True))
    size = f"{width},1,{height}" if catoms else f"{width},{height},1"
    origin = f' pivotplanOrigin="{-dq},{-dr}"' if dq or dr else ""
    yield f'<?xml version="1.0" standalone="no" ?>\n<world gridSize="{size}"{origin}>\n'.encode()
    yield f'  <blockList blockSize="{"1,5,1" if catoms else _HEXANODE}">\n'.encode()
    yield from elements("    <block", start, start.colours)
    yield b"  </blockList>\n"
    if target:
        yield b'  <targetList>\n    <target format="grid">\n'
        yield from elements("      <cell", target, target.colours)
        yield b"    </target>\n  </targetList>\n"
    if obstacles:
        yield b"  <obstacleList>\n"
        yield from elements("    <obstacle", obstacles, {})
        yield b"  </obstacleList>\n"
    yield b"</world>\n"


def _shift(least: int) -> int:
    return 0 if 0 <= least <= _NEAR else _MARGIN - least
