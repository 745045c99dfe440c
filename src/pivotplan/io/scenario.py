"""Scenarios (.scen): the plans that Pathfinder writes and its web viewer plays. They hold squares.

After a header come blocks of rows: visual groups, modules, and then one block for each moment of motion.
A row of motion is one turn about one vertex, so a monkey move is two rows in two blocks.
The older form has no header, and there each row of motion is a moment of its own.
"""

import re
from collections.abc import Iterator
from itertools import chain, dropwhile, groupby, islice, repeat, takewhile
from typing import NamedTuple

from pivotplan import _core
from pivotplan.errors import InputError
from pivotplan.io import rgb
from pivotplan.io.notes import note, note_unheld
from pivotplan.io.parts import Thing
from pivotplan.io.text import MAX_SCENARIO, lines, whole_number
from pivotplan.world.lattice import SQUARE, Cell, name_cell
from pivotplan.world.limits import MAX_MODULES, MAX_MOVES
from pivotplan.world.plan import Move, Plan
from pivotplan.world.shape import Shape, as_cell

_ANCHORS = {1: (1, 0), 2: (0, 1), 4: (-1, 0), 5: (0, -1)}
"""From the mover to the side on which it rolls."""
_CODES: dict[Cell, int] = {anchor: code for code, anchor in _ANCHORS.items()}
_WHITE = 0xFFFFFF
_PLANAR = "and pivotplan plans only in the plane of x and y"
_PLAIN_ROW = re.compile(r"\*?" + ", ?".join(["(-?[0-9]{1,15})"] * 5))
_LIKE_A_ROW = re.compile(r"[\s*]*+[-+]?[0-9]++\s*+(?:[,;\s]\s*+[-+]?[0-9]|,.*,.*,.*,)")
_SOLID_TYPES = ("rhombic_dodecahedron", "catom")
_MAX_HEADER = 1000
_MODEL = re.compile(r"planned by pivotplan for (restricted|leapfrog|monkey) moves")

_Row = tuple[int, list[int]]
"""The line's number, and its five integers."""


class _Turn(NamedTuple):
    """One row of motion."""

    line: int
    anchor: Cell
    offset: Cell

    @property
    def ccw(self) -> bool:
        return self.offset[0] * self.anchor[1] > self.offset[1] * self.anchor[0]

    def continues(self, first: "_Turn") -> bool:
        """Whether this is the second half of a monkey move that began with `first`."""
        return self.ccw == first.ccw and self.offset in (first.offset, (-first.anchor[0], -first.anchor[1]))


def read(chunks: Iterator[bytes]) -> Plan:
    numbered = enumerate(lines(chunks, MAX_SCENARIO), 1)
    first = list(islice(dropwhile(lambda row: not row[1].strip(), numbered), _MAX_HEADER))
    header = _header(first)
    named = _MODEL.search(" ".join(header[1:]))
    blocks = _blocks(chain(first[len(header) :], numbered))
    groups, modules = next(blocks, None), next(blocks, None)
    if groups is None or modules is None:
        raise InputError("a scenario has visual groups and then modules, with an empty line between")
    places, colours = _modules(modules, _groups(groups))
    start = Shape.square(places.values(), colours=colours)
    moves, steps = _moves(blocks if header else ([row] for block in blocks for row in block), places)
    model = named[1] if named else "monkey"
    return Plan(start, moves, model=model, steps=steps if len(steps) < len(moves) else None)


def _header(first: list[tuple[int, str]]) -> list[str]:
    """The lines before the first empty one, in lower case. None of them, if the file has the older form."""
    paragraph = list(takewhile(lambda row: row[1].strip(), first))
    header = [line.strip().lower() for _, line in paragraph]
    module_type = header[2].partition("//")[0].strip() if len(header) > 2 else ""
    if module_type in _SOLID_TYPES:
        raise InputError(f"line {paragraph[2][0]}: {module_type.upper()} is a 3D module, {_PLANAR}")
    uncommented = next((line for line in header if not line.startswith("//")), "")
    if module_type != "cube" and _LIKE_A_ROW.match(uncommented):
        return []
    for number, line in paragraph[2:]:
        if _LIKE_A_ROW.match(line):
            raise InputError(f"line {number}: an empty line must come between the header and this row")
    if module_type not in ("cube", ""):
        note(f"as in Pathfinder's viewer, the unknown module type {module_type[:30]!r} is read as CUBE")
    return header


def _blocks(numbered: Iterator[tuple[int, str]]) -> Iterator[list[_Row]]:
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
    words = re.split("[,;\t]" if "," in line or ";" in line else r"\s+", line.lstrip("* \t"), maxsplit=5)
    integers = [n for n in map(whole_number, words) if n is not None]
    if len(words) != 5 or len(integers) != 5:
        raise InputError(f"line {number}: a row is five integers with commas between, not {line[:40]!r}")
    return integers


def _groups(rows: list[_Row]) -> dict[int, str | None]:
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


def _modules(rows: list[_Row], groups: dict[int, str | None]) -> tuple[dict[int, Cell], dict[Cell, str]]:
    places: dict[int, Cell] = {}
    colours: dict[Cell, str] = {}
    level = rows[0][1][4]
    for number, (module, group, x, y, z) in rows:
        if module in places:
            raise InputError(f"line {number}: module {module} comes twice")
        if group not in groups:
            raise InputError(f"line {number}: there is no visual group {group}")
        if z != level:
            raise InputError(f"line {number}: this is a 3D configuration, {_PLANAR}")
        places[module] = x, y
        if colour := groups[group]:
            colours[x, y] = colour
    return places, colours


def _turn(row: _Row, places: dict[int, Cell]) -> _Turn:
    number, (module, code, dx, dy, dz) = row
    if module not in places:
        raise InputError(f"line {number}: there is no module {module}")
    if code <= 0:
        raise InputError(f"line {number}: the anchor code {code} is a slide, and modules here only pivot")
    if code not in _ANCHORS or dz:
        raise InputError(f"line {number}: this is a 3D move, {_PLANAR}")
    ax, ay = _ANCHORS[code]
    if abs(dx * ay - dy * ax) != 1 or dx * ax + dy * ay not in (0, 1):
        raise InputError(f"line {number}: no pivot with the anchor code {code} moves by {dx},{dy}")
    return _Turn(number, (ax, ay), (dx, dy))


def _moves(blocks: Iterator[list[_Row]], places: dict[int, Cell]) -> tuple[_core.Moves, list[int]]:
    """The moves and the steps' sizes. Whether they are legal is left to the verifier."""
    moves, steps, full = _core.Moves(), [], set(places.values())

    def next_turns() -> dict[int, _Turn] | None:
        if (block := next(blocks, None)) is None:
            return None
        turns = {row[1][0]: _turn(row, places) for row in block}
        if len(turns) < len(block):
            raise InputError(f"line {block[0][0]}: a module moves twice in this block")
        return turns

    following = next_turns()
    while (turns := following) is not None:
        following = next_turns()
        full.difference_update(places[module] for module in turns)
        for module, turn in turns.items():
            (x, y), (dx, dy) = places[module], turn.offset
            to = x + dx, y + dy
            if dx and dy:
                _check_half_turn(turn, (x, y), full)
            # A quarter turn that ends with no neighbour is half of a monkey move.
            rest = following and following.get(module)
            halfway = rest and not (dx and dy) and full.isdisjoint([to, *SQUARE.neighbours(to)])
            if following and rest and halfway and rest.continues(turn):
                to = to[0] + rest.offset[0], to[1] + rest.offset[1]
                del following[module]
            places[module] = as_cell(to)
            moves.append(((x, y), to, turn.ccw))
        full.update(places[module] for module in turns)
        if turns:
            steps.append(len(turns))
        if len(moves) > MAX_MOVES:
            raise InputError(f"the plan has more moves than the limit of {MAX_MOVES:,}")
    return moves, steps


def _check_half_turn(turn: _Turn, cell: Cell, full: set[Cell]) -> None:
    """Refuses a half turn round an empty cell that the verifier would take for a monkey move.

    The two have the same ends and sense, and a plan keeps no more of a move.
    """
    (x, y), (ax, ay), (dx, dy) = cell, turn.anchor, turn.offset
    monkey_supports = {(x + ax - dx, y + ay - dy), (x + ax + dx, y + ay + dy)}
    if (x + ax, y + ay) not in full and monkey_supports <= full:
        raise InputError(
            f"line {turn.line}: this half turn is round the empty cell {name_cell((x + ax, y + ay))}; "
            "a monkey move is two quarter turns"
        )


def write(plan: Thing, title: str) -> Iterator[bytes]:
    assert isinstance(plan, Plan)
    start = plan.start
    extras = {
        "the target": plan.target is not None,
        "how the plan was made": plan.method or plan.runs,
        "the lower bound": plan.lower_bound is not None,
    }
    note_unheld("a scenario", start, holds=["colours"], also=[what for what, has in extras.items() if has])
    name = "".join(char for char in title if char.isprintable()).strip() or "Plan"
    yield f"{name}\nPlanned by pivotplan for {plan.model} moves\nCUBE\n\n".encode()
    yield b"0, 255, 255, 255, 90\n1, 255, 255, 255, 100\n"
    numbers = rgb.numbered(start.colours.values())
    groups: dict[str | None, int] = {c: n for n, c in enumerate(sorted(set(start.colours.values())), 2)}
    for colour, group in groups.items():
        yield b"%d, %d, %d, %d, 90\n" % (group, *numbers[colour].to_bytes(3))
    yield b"\n"
    modules: dict[Cell, int] = {
        cell: module for module, cell in enumerate(sorted(start, key=start.fixed.__contains__))
    }
    for cell, module in modules.items():
        group = groups.get(start.colours.get(cell), int(cell in start.fixed))
        yield b"%d, %d, %d, %d, 0\n" % (module, group, *cell)
    moves = enumerate(plan.moves)
    for size in plan.steps or repeat(1, len(plan.moves)):
        yield _step(list(islice(moves, size)), modules)


def _step(moves: list[tuple[int, Move]], modules: dict[Cell, int]) -> bytes:
    """One marked block, and an unmarked one for the second halves. Carries `modules` along."""
    offsets = [_offsets(number, move, modules) for number, move in moves]
    blocks: tuple[list[bytes], list[bytes]] = [], []
    landed: dict[Cell, int] = {}
    for (number, (cell, to, turn)), halves in zip(moves, offsets, strict=True):
        if cell not in modules:
            raise InputError(f"move {number}: there is no module on {name_cell(cell)}")
        landed[to] = module = modules.pop(cell)
        for block, (forward, offset) in zip(blocks, halves, strict=False):
            block.append(b"%d, %d, %d, %d, 0\n" % (module, _CODES[_turned(forward, turn)], *offset))
    modules.update(landed)
    return b"\n*" + b"".join(blocks[0]) + (b"\n" + b"".join(blocks[1]) if blocks[1] else b"")


def _turned(way: Cell, turn: str | int) -> Cell:
    return (way[1], -way[0]) if turn == "cw" else (-way[1], way[0])


def _offsets(number: int, move: Move, modules: dict[Cell, int]) -> list[tuple[Cell, Cell]]:
    """For each row of a move, the direction in which it sets out, and its offset."""
    (x, y), (to_x, to_y), turn = move
    offset = to_x - x, to_y - y
    for forward in SQUARE.ring:
        (fx, fy), (ax, ay) = forward, (anchor := _turned(forward, turn))
        if offset in (forward, (2 * fx, 2 * fy)):
            return [(forward, forward)] * (1 if offset == forward else 2)
        if offset == (fx + ax, fy + ay):
            round_corner = (x + ax, y + ay) in modules
            return [(forward, offset)] if round_corner else [(anchor, anchor), (forward, forward)]
    raise InputError(f"move {number}: no pivot leads from {name_cell(move.cell)} to {name_cell(move.to)}")
