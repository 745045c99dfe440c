"""VisibleSim's world files, for Catoms2D and Hexanodes. Their colours are decoration, and not read."""

import re
from collections.abc import Iterator
from math import ceil, floor, sqrt
from typing import NamedTuple
from xml.parsers import expat

from pivotplan.errors import InputError
from pivotplan.formats.parts import ROWS_LEVEL, Part, Thing, paired, within
from pivotplan.formats.text import whole
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.shape import Shape

_MARKUP = re.compile(r"""<!--.*?(?:-->|\Z)|<[A-Za-z](?:"[^"<]*+"|'[^'<]*+'|[^<>"'])*+>""", re.DOTALL)
_VALUE = re.compile(r"""("[^"]*"|'[^']*')|=\s*+([^\s"'/>]+)""")
_NUMBER = re.compile(r"[-+]?([0-9]{1,12}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")
_ROW_HEIGHT = sqrt(3) / 2
_SLACK = 1e-9  # A box is closed, so rounding must not push out a centre that lies on its side.
_START_ALONE = "'pivotplan convert --part start' takes the start alone"


class _Element(NamedTuple):
    """An XML element, with its own and its attributes' names in lower case."""

    name: str
    attributes: dict[str, str]
    line: int
    children: list["_Element"]

    def all(self, name: str) -> list["_Element"]:
        return [child for child in self.children if child.name == name]

    def wrong(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")

    def numbers(self, name: str, count: int, default: list[float] | None = None) -> list[float]:
        if (text := self.attributes.get(name.lower())) is None:
            if default is None:
                raise self.wrong(f"the attribute {name} is missing")
            return default
        words = [word.strip() for word in text.strip().removeprefix("(").removesuffix(")").split(",")]
        if len(words) != count or not all(map(_NUMBER.fullmatch, words)):
            wanted = "a number" if count == 1 else f"{count} numbers with commas between"
            raise self.wrong(f"{name} is {text[:40]!r}; it must be {wanted}")
        return list(map(float, words))

    def integers(self, name: str, count: int, default: list[float] | None = None) -> list[int]:
        numbers = self.numbers(name, count, default)
        if any(number % 1 for number in numbers):
            raise self.wrong(f"{name} is {self.attributes[name.lower()][:40]!r}; it takes only integers")
        return list(map(int, numbers))


def _parse(text: str) -> _Element:
    """The root element. Like VisibleSim, this takes attribute values without quotes."""

    def quote(markup: re.Match[str]) -> str:
        if markup[0].startswith("<!"):
            return "\n" * markup[0].count("\n") if markup[0].endswith("-->") else markup[0]
        return _VALUE.sub(lambda value: value[1] or f'="{value[2]}"', markup[0])

    def begin(name: str, attributes: dict[str, str]) -> None:
        lowered = {key.lower(): value for key, value in attributes.items()}
        element = _Element(name.rpartition(":")[2].lower(), lowered, parser.CurrentLineNumber, [])
        if len(path) > 100:
            raise element.wrong("the elements are nested too deeply")
        path[-1].children.append(element)
        path.append(element)

    def refuse_entity(*_: object) -> None:
        raise InputError(f"line {parser.CurrentLineNumber}: the file declares an XML entity; write it out")

    path = [_Element("", {}, 0, [])]
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = begin, lambda _: path.pop()
    parser.EntityDeclHandler = refuse_entity
    # The text is decoded already, and the declaration would be an error after a blank line.
    text = re.sub(r"<\?xml\s[^<>]*\?>", lambda found: "\n" * found[0].count("\n"), text, count=1)
    try:
        parser.Parse(_MARKUP.sub(quote, text), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            raise InputError(
                f"line {error.lineno}: the file ends before its XML does; it may be truncated"
            ) from None
        raise InputError(f"line {error.lineno}: not valid XML: {cause}") from None
    return path[0].children[0]


class _World:
    """A flat grid: Catoms2D stand in the plane y = 0, odd rows shifted right; Hexanodes lie in z = 0."""

    def __init__(self, world: _Element) -> None:
        self.size = world.integers("gridSize", 3)
        if 1 not in self.size[1:] or min(self.size) < 1:
            raise world.wrong(
                f"gridSize is {','.join(map(str, self.size))}; only flat worlds of hexagons are read: "
                "W,1,H for Catoms2D and W,H,1 for Hexanodes"
            )
        self.catoms = self.size[1] == 1

    def cell(self, element: _Element, x: int, y: int, z: int) -> Cell:
        if y if self.catoms else z:
            plane = "y = 0 of a Catoms2D" if self.catoms else "z = 0 of a Hexanodes"
            raise element.wrong(f"the position {x},{y},{z} is off the plane {plane} world")
        return (x - z // 2, z) if self.catoms else (x, y)

    def cells(self, parent: _Element, single: str, line: str, box: str | None = None) -> list[Cell]:
        """The cells that the children of `parent` list, given the names that these go by there."""
        cells: list[Cell] = []
        plane = 0
        for element in parent.children:
            if element.name == single:
                cells.append(self.cell(element, *element.integers("position", 3)))
            elif element.name == line:
                [y], [plane] = element.integers("line", 1, [0]), element.integers("plane", 1, [plane])
                values = element.attributes.get("values", "").strip()
                if not re.fullmatch("[01]+", values):
                    raise element.wrong(f"values is {values[:40]!r}; it must be a row of 0 and 1")
                _check_room(element, len(cells) + values.count("1"))
                cells += (self.cell(element, x, y, plane) for x, bit in enumerate(values) if bit == "1")
            elif element.name == box:
                for r, row in self._box(element):
                    _check_room(element, len(cells) + max(row.stop - row.start, 0))
                    cells += ((q, r) for q in row)
            elif element.name == "csg":
                raise element.wrong("the modules are given as a CSG solid, which lists no cells")
            else:
                raise element.wrong(f"<{element.name[:40]}> is not known inside <{parent.name}>")
        return cells

    def _box(self, box: _Element) -> Iterator[tuple[int, range]]:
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

        rows = between(up, _ROW_HEIGHT, 0)
        _check_room(box, rows.stop - rows.start)
        for r in rows:
            back = r // 2 if self.catoms else 0
            row = between(0, 1, r / 2 - back)
            yield r, range(row.start - back, row.stop - back)


def _check_room(element: _Element, cells: int) -> None:
    if cells > MAX_MODULES:
        raise element.wrong(f"this makes more modules than the limit of {MAX_MODULES:,}")


def read(chunks: Iterator[bytes], part: Part | None) -> Thing:
    root = _parse(whole(chunks))
    world = next(iter(root.all("world")), root) if root.name == "vs" else root
    if world.name != "world":
        raise root.wrong(f"the root is <{root.name[:40]}>, not the <world> of a VisibleSim file")
    if len(lists := world.all("blocklist")) != 1:
        raise world.wrong(f"a world has one <blockList>, and this one has {len(lists)}")
    grid = _World(world)
    targets = [target for listed in world.all("targetlist") for target in listed.all("target")]

    def start() -> Shape:
        cells = grid.cells(lists[0], "block", "blocksline", "blockbox")
        obstacles = [
            grid.cell(obstacle, *obstacle.integers("position", 3))
            for listed in world.all("obstaclelist")
            for obstacle in listed.all("obstacle")
        ]
        with within("the start, in axial coordinates"):
            return Shape.hex(cells, blocked=obstacles, rotation=ROWS_LEVEL)

    def target() -> Shape:
        first = targets[0]
        if (kind := first.attributes.get("format", "grid").strip().lower()) != "grid":
            what = "a CSG solid, which lists no cells" if kind == "csg" else f"in the format {kind[:40]!r}"
            raise first.wrong(f"the target is {what}; only grid targets are read ({_START_ALONE})")
        cells = grid.cells(first, "cell", "targetline")
        with within("the target, in axial coordinates"):
            return Shape.hex(set(cells), rotation=ROWS_LEVEL)  # VisibleSim drops a repeated target cell

    if part == "start" or not targets:
        return start()
    return target() if part == "target" else paired(start(), target())
