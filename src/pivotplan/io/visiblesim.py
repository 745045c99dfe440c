"""VisibleSim's world files, if they list their modules. Their colours are paint.

As in the simulator, values need no quotes, and a list's colour is the default of its children. Hexagons get
the rotation at which it draws them.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from pivotplan.errors import InputError, within
from pivotplan.io import rgb, xml_tree
from pivotplan.io.notes import note, note_unheld, note_unread
from pivotplan.io.parts import Hints, Part, Thing, paired
from pivotplan.io.text import whole, whole_number
from pivotplan.io.visiblesim_grid import Grid, Position
from pivotplan.io.xml_tree import Element
from pivotplan.world.colours import meant
from pivotplan.world.lattice import ROWS_LEVEL, Cell
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

_START_ALONE = "'pivotplan convert IN OUT --part start' takes the start alone"
_READ = {"vs", "world", "blocklist", "obstaclelist", "targetlist", "targetgrid"}
_HARMLESS = {"camera", "spotlight", "visuals", "customizations"}
"""They set the view, and how long a move takes."""
_MAX_BOX_ROWS = 100_000
_HEXANODE = "50,50,12.5"
_MARGIN = 2
_NEAR = 1000
"""The simulator stores its whole grid, so shapes that begin farther out than this are moved in."""


@lru_cache(1024)
def _colour(text: str) -> str | None:
    if (number := meant(text)) is not None:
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


def _positions(grid: Grid, parent: Element, kinds: set[str]) -> Iterator[tuple[Element, list[Position]]]:
    """Each child of `parent`, which must be of one of the `kinds`, with the positions that it lists."""
    line = plane = 0
    for element in parent.children:
        if element.name in ("csg", "mesh"):
            raise element.wrong("the modules are given as a CSG solid or a mesh, which lists no cells")
        if element.name not in kinds:
            raise element.wrong(f"<{element.name[:40]}> is not known inside <{parent.name}>")
        if element.children:
            raise element.wrong(f"<{element.name}> has other elements inside it")
        if element.name == "blockbox":
            yield element, [(x, row.y, row.z) for row in grid.box(element) for x in row.xs]
        elif element.name in ("blocksline", "targetline"):
            # What is left out is as in the element before, but only a <targetGrid> remembers the line.
            [line] = element.integers("line", 1, [line if parent.name == "targetgrid" else 0])
            [plane] = element.integers("plane", 1, [plane])
            values = element.attributes.get("values", "").strip()
            if not re.fullmatch("[01]+", values):
                raise element.wrong(f"values is {values[:40]!r}; it must be a row of 0 and 1")
            yield element, [(x, line, plane) for x, bit in enumerate(values) if bit == "1"]
        else:
            yield element, [grid.position(element)]


def _check_room(grid: Grid, parent: Element) -> None:
    """Counts before any cell is made, as a few lines and boxes can stand for very many."""
    modules = rows = 0
    for element in parent.children:
        if element.name == "blockbox":
            for row in grid.box(element):
                modules += max(row.xs.stop - row.xs.start, 0)
                if (rows := rows + 1) > _MAX_BOX_ROWS:
                    raise element.wrong(f"the boxes have more rows than the limit of {_MAX_BOX_ROWS:,}")
        else:
            modules += element.attributes.get("values", "1").count("1")
        if modules > MAX_MODULES:
            raise element.wrong(f"this makes more modules than the limit of {MAX_MODULES:,}")


def _cells(grid: Grid, parent: Element, *kinds: str) -> tuple[list[Cell], dict[Cell, str]]:
    """The cells and colours that the children of `parent` list."""
    _check_room(grid, parent)
    cells: list[Cell] = []
    colours: dict[Cell, str] = {}
    usual = _paint(parent, None)
    for element, positions in _positions(grid, parent, set(kinds)):
        colour = _paint(element, usual) if "color" in element.attributes else usual
        for position in positions:
            cells.append(cell := grid.cell(element, position))
            if colour:
                colours.setdefault(cell, colour)
    return cells, colours


def _world_in(document: Element) -> Element:
    """The first world, as the simulator finds it. What else the file holds is noted."""
    holder = next(iter(document.all("vs")), document)
    if not (worlds := holder.all("world")):
        root = holder if holder is not document else document.children[0]
        raise root.wrong(f"the root is <{root.name[:40]}>, not the <world> of a VisibleSim file")
    if len(worlds) > 1:
        note(f"only the first of the {len(worlds)} worlds is read")
    others = [element.name for element in worlds[0].children if element.name not in _READ]
    others += [
        element.name
        for element in (*document.children, *holder.children)
        if element.name not in ("vs", "world")
    ]
    others += [
        each.name
        for listed in worlds[0].all("targetlist")
        for each in listed.children
        if each.name != "target"
    ]
    note_unread("elements", (name for name in others if name not in _HARMLESS))
    return worlds[0]


def read(chunks: Iterator[bytes], part: Part | None, hints: Hints) -> Thing:
    document = xml_tree.parse(whole(chunks))
    world = _world_in(document)
    if len(lists := world.all("blocklist")) != 1:
        raise world.wrong(f"a world has one <blockList>, and this one has {len(lists)}")
    grid = Grid(world, lists[0], hints, boxes_count_cells=bool(document.all("vs")))
    targets = [target for listed in world.all("targetlist") for target in listed.all("target")]
    targets += world.all("targetgrid")
    rotation, frame = (
        (ROWS_LEVEL, ", in axial coordinates")
        if grid.lattice == "hex"
        else (0, "" if grid.lattice == "square" else f", read as type={grid.type}")
    )

    def start() -> Shape:
        cells, colours = _cells(grid, lists[0], "block", "blocksline", "blockbox")
        obstacles = [cell for each in world.all("obstaclelist") for cell in _cells(grid, each, "obstacle")[0]]
        with within(f"the start{frame}"):
            return Shape(grid.lattice, cells, blocked=obstacles, colours=colours, rotation=rotation)

    def target() -> Shape:
        first = targets[0]
        if (kind := first.attributes.get("format", "grid").strip().lower()) != "grid":
            what = "a CSG solid, which lists no cells" if kind == "csg" else f"in the format {kind[:40]!r}"
            raise first.wrong(f"the target is {what}; only grid targets are read")
        if len(targets) > 1:
            note(f"only the first of the {len(targets)} targets is read")
        cells, colours = _cells(grid, first, "cell" if first.name == "target" else "block", "targetline")
        with within(f"the target{frame}"):
            # VisibleSim drops a repeated target cell.
            return Shape(grid.lattice, set(cells), colours=colours, rotation=rotation)

    if part == "start" or not targets:
        return start()
    if part == "target":
        return target()
    shape = start()
    try:
        return paired(shape, target())
    except InputError as error:
        raise InputError(f"{error} ({_START_ALONE})") from None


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
