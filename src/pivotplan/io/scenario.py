"""Scenarios (.scen): the plans that Pathfinder writes and its web viewer plays.

After a header come blocks of rows: visual groups, modules, and then one block for each moment of motion.
A row of motion is one turn or one slide, so a cube's monkey move is two rows in two blocks.
The older form has no header, and there each row of motion is a moment of its own.
"""

import re
from collections.abc import Iterator
from itertools import chain, dropwhile, groupby, islice, takewhile

from pivotplan.errors import InputError
from pivotplan.io import rgb
from pivotplan.io.notes import note
from pivotplan.io.parts import lattice_in_space
from pivotplan.io.scenario_moves import Line, Motions
from pivotplan.io.text import MAX_SCENARIO, lines, whole_number
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_COORDINATE, MAX_MODULES
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, as_cell

_WHITE = 0xFFFFFF
_PLAIN_ROW = re.compile(r"\*?" + ", ?".join(["(-?[0-9]{1,15})"] * 5))
_LIKE_A_ROW = re.compile(r"[\s*]*+[-+]?[0-9]++\s*+(?:[,;\s]\s*+[-+]?[0-9]|,.*,.*,.*,)")
_FCC_TYPES = ("rhombic_dodecahedron", "catom")
_MAX_HEADER = 1000
_NAMED = re.compile(r"planned by pivotplan for (?:(cube|fcc) )?([a-z]+) moves")


def read(chunks: Iterator[bytes], said: str | None = None) -> Plan:
    """Cubes that stay at one z are squares, unless the header or the user has `said` otherwise."""
    numbered = enumerate(lines(chunks, MAX_SCENARIO), 1)
    first = list(islice(dropwhile(lambda row: not row[1].strip(), numbered), _MAX_HEADER))
    header = _header(first)
    named = _NAMED.search(" ".join(header[1:]))
    lattice, model = named.groups() if named else (None, None)
    if (module_type := _module_type(header)) in _FCC_TYPES:
        lattice = "fcc"
    if module_type == "catom":
        model = "catom"
    said = lattice or said
    blocks = _blocks(chain(first[len(header) :], numbered))
    groups, modules = next(blocks, None), next(blocks, None)
    if groups is None or modules is None:
        raise InputError("a scenario has visual groups and then modules, with an empty line between")
    places, colours = _modules(modules, _groups(groups))
    lattice = lattice_in_space(places.values(), said)
    _check_range(places)
    moments = blocks if header else ([row] for block in blocks for row in block)
    motions = Motions(moments, places, cubic=lattice == "cube")
    level = len({z for _, _, z in places.values()}) == 1 and motions.level
    if lattice == "cube" and said != "cube" and level:
        flat_colours = {cell[:2]: colour for cell, colour in colours.items()}
        start = Shape.square([cell[:2] for cell in places.values()], colours=flat_colours)
    else:
        start = Shape(lattice, places.values(), colours=colours)
    return motions.plan(start, model, older=not header)


def _check_range(places: dict[int, Cell]) -> None:
    """The core takes the moves before there is a shape to check their cells."""
    if max(map(abs, chain.from_iterable(places.values()))) > MAX_COORDINATE:
        for cell in places.values():
            as_cell(cell, 3)


def _module_type(header: list[str]) -> str:
    return header[2].partition("//")[0].strip() if len(header) > 2 else ""


def _header(first: list[tuple[int, str]]) -> list[str]:
    """The lines before the first empty one, in lower case. None of them, if the file has the older form."""
    paragraph = list(takewhile(lambda row: row[1].strip(), first))
    header = [line.strip().lower() for _, line in paragraph]
    module_type = _module_type(header)
    uncommented = next((line for line in header if not line.startswith("//")), "")
    if module_type not in ("cube", *_FCC_TYPES) and _LIKE_A_ROW.match(uncommented):
        return []
    for number, line in paragraph[2:]:
        if _LIKE_A_ROW.match(line):
            raise InputError(f"line {number}: an empty line must come between the header and this row")
    if module_type not in ("cube", "", *_FCC_TYPES):
        note(f"as in Pathfinder's viewer, the unknown module type {module_type[:30]!r} is read as CUBE")
    return header


def _blocks(numbered: Iterator[tuple[int, str]]) -> Iterator[list[Line]]:
    """As in the viewer, a line with only a comment ends a block too."""
    bare = ((number, line.partition("//")[0].strip()) for number, line in numbered)
    for solid, block in groupby(bare, key=lambda row: bool(row[1])):
        if solid:
            rows = [(number, _integers(number, line)) for number, line in islice(block, MAX_MODULES + 1)]
            if len(rows) > MAX_MODULES:
                raise InputError(
                    f"line {rows[0][0]}: the block has more rows than the limit of {MAX_MODULES:,}"
                )
            yield rows


def _integers(number: int, line: str) -> list[int]:
    if plain := _PLAIN_ROW.fullmatch(line):  # far quicker than what follows
        return list(map(int, plain.groups()))
    words = re.split(
        "[,;\t]" if "," in line or ";" in line else r"\s+", line.lstrip("* \t").removesuffix(","), maxsplit=5
    )
    integers = [n for n in map(whole_number, words) if n is not None]
    if len(words) != 5 or len(integers) != 5:
        raise InputError(f"line {number}: a row is five integers with commas between, not {line[:40]!r}")
    return integers


def _groups(rows: list[Line]) -> dict[int, str | None]:
    """Each group's colour. Pathfinder puts modules without colours in the white groups 0 and 1."""
    colours: dict[int, str | None] = {}
    for number, (group, *levels, _) in rows:
        if group in colours:
            raise InputError(f"line {number}: the visual group {group} comes twice")
        if (clamped := [min(max(level, 0), 255) for level in levels]) != levels:
            note("as in Pathfinder's viewers, colour levels outside 0 to 255 are read as the nearer of these")
        colour = rgb.of_levels(clamped)
        colours[group] = None if group in (0, 1) and colour == _WHITE else rgb.name_of(colour)
    return colours


def _modules(rows: list[Line], groups: dict[int, str | None]) -> tuple[dict[int, Cell], dict[Cell, str]]:
    places: dict[int, Cell] = {}
    colours: dict[Cell, str] = {}
    for number, (module, group, x, y, z) in rows:
        if module in places:
            raise InputError(f"line {number}: module {module} comes twice")
        if group not in groups:
            raise InputError(f"line {number}: there is no visual group {group}")
        places[module] = x, y, z
        if colour := groups[group]:
            colours[x, y, z] = colour
    return places, colours
