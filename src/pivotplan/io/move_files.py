"""A user's own moves: Pathfinder's move files, in which a move may also be given by lists of cells."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pivotplan.errors import InputError, within
from pivotplan.io import rgb, text
from pivotplan.io.json_moves import rule_of
from pivotplan.io.json_stream import Stream
from pivotplan.io.notes import note_unread, noting
from pivotplan.io.own_json import compact
from pivotplan.io.parts import opened
from pivotplan.io.values import Fields, cell_of, integer, list_of, lowered, name_of, shown
from pivotplan.world.lattice import Cell, Lattice, lattice_named, minus, name_cell
from pivotplan.world.rules import MAX_RULES, Conditions, Rule, RuleSet, own_rules
from pivotplan.world.tables import KINDS

MAX_BYTES = 1 << 22
"""A kilobyte for each rule that there may be."""
_KEYS = {"name", "order", "def", "permgen", "animseq", "propertychecks", "propertyupdates"}
_LISTED_KEYS = {"to", "full", "empty", "colours", "colors"}
_CHECK_KEYS = {"module", "property", "function", "args"}
_ORIENTATIONS = "uses the orientations of modules, which pivotplan does not model"


def read_moves(source: str | os.PathLike[str] | Mapping[str, Any], lattice: str) -> RuleSet:
    """The moves in a file, or in all .json files below a folder, to pass as `model`.

    `source` may also be what such a file holds. docs/own-moves.md describes it.

    >>> read_moves({"moves": [{"to": (1, -1), "full": [(0, -1)], "empty": [(1, 0)]}]}, "hex")
    <RuleSet: 12 own moves on the hex lattice>

    Raises `InputError`, with the move's name, if one makes no sense or reaches too far.
    """
    tiling = lattice_named(lattice)
    found: dict[Conditions, Rule] = {}
    if isinstance(source, Mapping):
        with noting("the moves"):
            _add(found, iter([compact(dict(source))]), tiling)
        return own_rules(lattice, "own", found.values())
    path = os.fspath(source)
    for name in _files(path):
        with noting(name), within(name or "''"), opened(name) as file:
            _add(found, text.at_most(text.chunks(file), MAX_BYTES), tiling)
    with noting(path), within(path):
        title = text.name(Path(path).resolve().stem, "name").strip() or "own"
        # A plan's "model" is read in any letter case, so Monkey.json must not give the name Monkey.
        return own_rules(
            lattice, f"own {title}" if title.lower() in KINDS[lattice] else title, found.values()
        )


def _files(path: str) -> list[str]:
    if not os.path.isdir(path):
        return [path]
    below = (file for file in Path(path).rglob("*") if file.suffix.lower() == ".json" and file.is_file())
    # Hidden files are an editor's or a file system's, such as the ._NAME.json of macOS.
    visible = (file for file in below if not any(part[0] == "." for part in file.relative_to(path).parts))
    if not (names := sorted(map(str, visible))):
        raise InputError(f"{path}: the folder holds no .json file")
    return names


def _add(found: dict[Conditions, Rule], chunks: Iterator[bytes], lattice: Lattice) -> None:
    fields = lowered(Stream(chunks).whole_object())
    if "moves" not in fields or "start" in fields:
        raise InputError('this is no move file, which is {"moves": [...]} with an object for each move')
    if len(entries := list_of(fields, "moves")) > MAX_RULES:
        raise InputError(f"there are more than {MAX_RULES:,} moves")
    for number, entry in enumerate(entries):
        for rule in _rules(entry, f"move {number}", lattice):
            found.setdefault(rule.conditions, rule)
        if len(found) > MAX_RULES:
            raise InputError(f"there are more than {MAX_RULES:,} rules, counting their images")


def _rules(entry: Any, usual_name: str, lattice: Lattice) -> list[Rule]:
    """The rules that one move stands for. As in Pathfinder, a 3D move has none in the plane."""
    with within(usual_name):
        if not isinstance(entry, dict):
            raise InputError(f'a move is an object with "def" or with "to", not {shown(entry)}')
        move = {key: value for key, value in lowered(entry).items() if value is not None}
        name = name_of(move.get("name", usual_name), "name")
    if move.get("propertyupdates"):
        raise InputError(f"the move {name!r:.60} {_ORIENTATIONS}")
    note_unread("keys of moves", sorted(move.keys() - _KEYS - _LISTED_KEYS))
    with within(f"the move {name!r:.60}"):
        if not isinstance(symmetric := move.get("permgen", True), bool):
            raise InputError(f'"permGen" is {shown(symmetric)}; it must be true or false')
        if ("def" in move) == bool(move.keys() & _LISTED_KEYS):
            raise InputError('give either a drawing under "def", or the cells "to", "full" and "empty"')
        if "def" not in move:
            rule = rule_of({key: move[key] for key in move.keys() & _LISTED_KEYS}, name, lattice.dimension)
        elif (drawn := _drawn(move, name, lattice)) is not None:
            rule = drawn
        else:
            return []
        rule = rule._replace(colours=_colours(move, dict(rule.colours), lattice))
    (rule,) = own_rules(lattice.name, name, [rule])
    return rule.images(lattice.name) if symmetric else [rule]


def _drawn(move: Fields, name: str, lattice: Lattice) -> Rule | None:
    if lattice.name == "hex":
        raise InputError('a drawing is of squares or cubes; for hexagons, give "to", "full" and "empty"')
    layers = list_of(move, "def")
    if not all(isinstance(rows, list) and all(isinstance(row, str) for row in rows) for rows in layers):
        raise InputError(f'"def" is a list of layers, each a list of rows in quotes, not {shown(layers)}')
    if (order := integer(move.get("order", 2 if len(layers) == 1 else 3))) not in (2, 3):
        raise InputError(f'"order" is {shown(order)}; it must be 2 or 3')
    if order > lattice.dimension:
        return None
    if order == 2 and len(layers) > 1:
        raise InputError(f'"order" is 2, but "def" has {len(layers)} layers')
    marked: dict[str, list[Cell]] = {mark: [] for mark in "?!#x"}
    for z, rows in enumerate(layers):
        for y, row in enumerate(rows):
            for x, mark in enumerate(row):
                if mark in marked:
                    marked[mark].append((x, y, z)[: lattice.dimension])
    strays = {mark for rows in layers for row in rows for mark in row} - {*marked, " ", "."}
    note_unread("marks of moves", sorted(strays))
    for mark, what in ("?", "mover"), ("!", "landing"):
        if len(marked[mark]) != 1:
            raise InputError(f"the drawing must have one {mark}, for the {what}, and has {len(marked[mark])}")
    (to,), full, empty = (tuple(minus(cell, marked["?"][0]) for cell in marked[mark]) for mark in "!#x")
    return Rule(name, None, to, full, empty)


def _colours(move: Fields, colours: dict[Cell, str], lattice: Lattice) -> tuple[tuple[Cell, str], ...]:
    """The `colours`, and those that the move's property checks ask for."""
    for entry in list_of(move, "propertychecks"):
        check = lowered(entry) if isinstance(entry, dict) else {}
        if check.get("property") == "orientationProperty":
            raise InputError(f"it {_ORIENTATIONS}")
        asks = check.get("property"), check.get("function")
        if (
            check.keys() != _CHECK_KEYS
            or asks != ("colorProperty", "IsColor")
            or len(list_of(check, "args")) != 1
        ):
            raise InputError(
                'the one check that is read is {"module": cell, "property": "colorProperty", '
                f'"function": "IsColor", "args": [colour]}}, not {shown(entry)}'
            )
        offset = list_of(check, "module")
        cell = lattice.lifted(cell_of(offset, 2 if len(offset) == 2 else lattice.dimension))
        colour = rgb.name_of(rgb.of_pathfinder(check["args"][0]))
        if colours.setdefault(cell, colour) != colour:
            raise InputError(f"it needs two colours on {name_cell(cell)}")
    return tuple(colours.items())
