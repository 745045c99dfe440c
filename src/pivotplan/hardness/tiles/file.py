"""Tiles and their families as TOML files. A built-in family is a folder of them in `tiles/`."""

import os
import tomllib
from collections.abc import Collection
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Any, TypeVar

from pivotplan.errors import InputError, within
from pivotplan.hardness.abstract.gadgets import BUILT_IN, L2TS
from pivotplan.hardness.tiles.tile import SIDES, Family, Port, Tile, TileRole, TileState
from pivotplan.io.text import chunks
from pivotplan.world.lattice import Cell, lattice_named, name_cell
from pivotplan.world.rules import model_named

FOLDER = Path(__file__).with_name("families")
FAMILY_FILE = "family.toml"
MAX_BYTES, MAX_SIDE, MAX_STATES = 1 << 20, 200, 8

_PORTS = {TileRole.END: 1, TileRole.WIN: 1, TileRole.HALLWAY: 3, TileRole.L2T: 4}
_ALWAYS_SEALED = (TileRole.TOGGLE, TileRole.SWITCH, TileRole.L2T)
_MAY_BE_SEALED = (TileRole.TURN, TileRole.CUT, TileRole.HALLWAY)
_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}
_Table = dict[str, Any]
_Value = TypeVar("_Value")


@cache
def families() -> dict[str, Family]:
    """The built-in families, by name."""
    return {path.parent.name: _family(path) for path in sorted(FOLDER.glob(f"*/{FAMILY_FILE}"))}


@cache
def tiles_of(family: str) -> tuple[Tile, ...]:
    """A built-in family's tiles, in the order of their roles."""
    return read_folder(FOLDER / family)


def family_for(lattice: str, model: str) -> Family | None:
    """The built-in family whose tiles work in that model."""
    return next((f for f in families().values() if f.lattice == lattice and model in f.models), None)


def names_tiles(name: str) -> bool:
    """Whether the name is for `tiles_named`. A file of the same name comes before a built-in tile."""
    if os.path.isfile(name) or name.lower().endswith(".toml"):
        return name.lower().endswith(".toml")
    return name.partition("/")[0] in families() or _is_folder_of_tiles(name)


def _is_folder_of_tiles(name: str) -> bool:
    return os.path.isdir(name) and any(Path(name).glob("*.toml"))


def tiles_named(name: str) -> tuple[Tile, ...]:
    """The tiles of a file, a folder or a built-in family, or a built-in tile such as leapfrog/l2t."""
    family, _, wanted = name.partition("/")
    if name.lower().endswith(".toml"):
        return (read_tile(Path(name)),)
    if family not in families() or _is_folder_of_tiles(name):
        return read_folder(Path(name))
    if found := tuple(tile for tile in tiles_of(family) if wanted in ("", tile.name)):
        return found
    raise InputError(f"{name}: the tiles of {family} are {', '.join(tile.name for tile in tiles_of(family))}")


def read_folder(folder: Path) -> tuple[Tile, ...]:
    tiles = [read_tile(path) for path in sorted(folder.glob("*.toml")) if path.name != FAMILY_FILE]
    if not tiles:
        raise InputError(f"{folder}: the folder holds no tile (a .toml file)")
    return tuple(sorted(tiles, key=lambda tile: list(TileRole).index(tile.role)))


def read_tile(path: Path) -> Tile:
    """The tile in a file. Its family is the one that a family.toml beside it describes, or a built-in one."""
    beside = path.parent / FAMILY_FILE
    known = families() | ({own.name: own} if beside.is_file() and (own := _family(beside)) else {})
    with within(str(path)):
        if path.name == FAMILY_FILE:
            raise InputError("this describes a family; name its folder, or one of its tiles")
        table = _load(path, "family role type about drawing ports states")
        return _tile(path.stem, known[_choice(table, "family", known)], table)


def _load(path: Path, keys: str) -> _Table:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"the file is larger than the limit of {MAX_BYTES >> 20} MB for a tile")
        with path.open("rb") as file:
            return _only(tomllib.loads(b"".join(chunks(file)).decode(errors="replace")), keys)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not TOML: {error}") from None


def _only(table: Any, keys: str) -> _Table:
    if not isinstance(table, dict):
        raise InputError(f"expected a table, not {table!r:.40}")
    if stray := [key for key in table if key not in keys.split()]:
        raise InputError(f"{stray[0]!r:.40} is none of the keys {', '.join(keys.split())}")
    return table


def _get(table: _Table, key: str, kind: type[_Value], default: _Value | None = None) -> _Value:
    value = table.get(key, default)
    if value is None:
        raise InputError(f"'{key}' is missing")
    if type(value) is not kind:
        raise InputError(f"'{key}' is {value!r:.40}; it must be {_KINDS[kind]}")
    return value


def _choice(table: _Table, key: str, choices: Collection[str]) -> str:
    if (value := _get(table, key, str)) not in choices:
        raise InputError(f"'{key}' is {value!r:.40}; it must be one of {', '.join(choices)}")
    return value


def _family(path: Path) -> Family:
    with within(str(path)):
        table = _load(path, "name lattice models agent walls")
        lattice = lattice_named(_get(table, "lattice", str)).name
        models = tuple(model_named(model, lattice) for model in _get(table, "models", list))
        agent, walls = _get(table, "agent", int), _get(table, "walls", list)
        if not models:
            raise InputError("'models' is empty")
        if agent not in (1, 2):
            raise InputError("'agent' must be 1 or 2")
        corridors = [[0, row] for row in range(agent + 2, MAX_SIDE)]
        if walls not in [[0], *corridors] or any(type(row) is not int for row in walls):
            raise InputError(f"'walls' must be [0], or [0, n] for a corridor, with n at least {agent + 2}")
        return Family(_get(table, "name", str), lattice, models, agent, tuple(walls))


def _tile(name: str, family: Family, table: _Table) -> Tile:
    role = TileRole(_choice(table, "role", list(TileRole)))
    with within("the drawing"):
        width, height, marks = _drawing(_get(table, "drawing", str))
    given = _get(table, "ports", dict)
    with within("the ports"):
        _only(given, " ".join(SIDES))
    ports = tuple(_port(side, given[side], family, role) for side in SIDES if side in given)
    listed = _get(table, "states", dict, {"rest": {}})
    if not 1 <= len(listed) <= MAX_STATES:
        raise InputError(f"a tile has from 1 to {MAX_STATES} states")
    states = tuple(_state(key, entry, marks, ports) for key, entry in listed.items())
    if unused := [mark for mark in marks if mark.isalpha() and all(marks[mark] - s.cells for s in states)]:
        raise InputError(f"no state fills the letter {unused[0]} of the drawing")
    agent = tuple(sorted(marks.get("@", ())))
    if len(agent) != (wanted := family.agent if role is TileRole.END else 0):
        raise InputError(f"the drawing has {len(agent)} of @, where the agent starts; it needs {wanted}")
    if role is not TileRole.L2T and "type" in table:
        raise InputError("only an l2t has a 'type'")
    kind = _choice(table, "type", [gadget.name for gadget in L2TS]) if role is TileRole.L2T else ""
    tile = Tile(name, family, role, width, height, ports, states, agent, kind)
    _check_ports(tile)
    _check_states(tile)
    return tile


def _drawing(text: str) -> tuple[int, int, dict[str, set[Cell]]]:
    """The box, and the cells of each mark. Spaces mean nothing, so rows of hexagons may slant."""
    rows = ["".join(line.split()) for line in text.strip().split("\n")]
    if not rows[0] or max(len(rows), len(rows[0])) > MAX_SIDE:
        raise InputError(f"it must have from 1 to {MAX_SIDE} rows and columns")
    marks: dict[str, set[Cell]] = {}
    for down, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {down} has {len(row)} marks, and row 1 has {len(rows[0])}")
        for x, mark in enumerate(row):
            if not (mark in "#@." or mark.isalpha()):
                raise InputError(f"row {down}: {mark!r} is no mark; use # . @ and letters")
            marks.setdefault(mark, set()).add((x, len(rows) - down))
    return len(rows[0]), len(rows), marks


def _port(side: str, table: Any, family: Family, role: TileRole) -> Port:
    with within(f"port {side}"):
        keys = "wall" + " lane" * (len(family.walls) == 1)
        _only(table, keys + " sealed" * (role in _MAY_BE_SEALED) + " location" * (role is TileRole.L2T))
        lane = _get(table, "lane", int) if len(family.walls) == 1 else 1
        if lane not in (1, -1):
            raise InputError("'lane' must be 1 (above or right of the wall) or -1")
        parts = role is TileRole.HALLWAY and family.agent > 1
        sealed = _get(table, "sealed", bool, parts or role in _ALWAYS_SEALED)
        if parts and not sealed:
            raise InputError("it must be sealed, or the agent's two modules could part")
        location = _choice(table, "location", L2TS[0].locations) if role is TileRole.L2T else ""
        return Port(side, _get(table, "wall", int), lane, sealed, location)


def _state(name: str, table: Any, marks: dict[str, set[Cell]], ports: tuple[Port, ...]) -> TileState:
    with within(f"state {name:.40}"):
        _only(table, "fill open")
        letters, sides = ("".join(_get(table, key, str, "").split()) for key in ("fill", "open"))
        if stray := [mark for mark in letters if not (mark.isalpha() and mark in marks)]:
            raise InputError(f"it fills {stray[0]!r}, which is no letter of the drawing")
        if stray := sorted(set(sides) - {port.side for port in ports if port.sealed}):
            raise InputError(f"'open' has {stray[0]!r}, which is not the side of a sealed port")
        cells = frozenset(cell for mark in {"#", *letters} for cell in marks.get(mark, ()))
        return TileState(name, cells, frozenset(sides))


def _check_ports(tile: Tile) -> None:
    role, count = tile.role, _PORTS.get(tile.role, 2)
    if len(tile.ports) != count:
        raise InputError(f"the role {role} needs {count} port{'s' * (count > 1)}, not {len(tile.ports)}")
    for port in tile.ports:
        band, rows = tile.family.band(port.lane), tile.height if port.side in "EW" else tile.width
        if port.wall + band[0] < 0 or port.wall + band[-1] >= rows:
            raise InputError(
                f"port {port.side}: its wire takes rows {port.wall + band[0]} to {port.wall + band[-1]}, "
                f"but that side of the drawing has rows 0 to {rows - 1}"
            )
        for cell in (tile.outside(port.side, 0, row) for row in tile.wall_rows(port.side)):
            if any(cell not in state.cells for state in tile.states):
                raise InputError(f"port {port.side}: its wall meets {name_cell(cell)}, which must be a #")
    if count == 2:
        one, other = tile.ports
        if (one.side + other.side in ("EW", "NS")) == (role is TileRole.TURN):
            where = "neighbouring" if role is TileRole.TURN else "opposite"
            raise InputError(f"the ports of a {role} must be on {where} sides")
        if one.sealed != other.sealed:
            raise InputError(f"the ports of a {role} must both be sealed, or neither")
        if role is TileRole.SWITCH and one.lane == other.lane:
            raise InputError("the ports of a switch must differ in their lanes")
        if role not in (TileRole.TURN, TileRole.SWITCH) and (one.wall, one.lane) != (other.wall, other.lane):
            raise InputError(f"the ports of a {role} must be in line: the same wall and lane")
    if role is TileRole.L2T:
        order, wanted = tuple(port.location for port in tile.ports), BUILT_IN[tile.type].locations
        if not any(wanted == way[i:] + way[:i] for way in (order, order[::-1]) for i in range(4)):
            raise InputError(
                f"the locations go round as {' '.join(order)}; those of {tile.type} go {' '.join(wanted)}"
            )


def _check_states(tile: Tile) -> None:
    sealed = [port.side for port in tile.ports if port.sealed]
    if tile.role is TileRole.L2T:
        ways = tile.gadget.transitions
        wanted = {(t.state, frozenset(u.entry for u in ways if u.state == t.state)) for t in ways}
        if {(state.name, state.open) for state in tile.states} != wanted:
            listed = "; ".join(f"{name}, open {' '.join(sorted(sides))}" for name, sides in sorted(wanted))
            raise InputError(f"with these ports the states must be: {listed}")
    else:
        sizes = [0, 0] if tile.role is TileRole.WIN else range(len(sealed) + 1)
        sizes = [1] if len(sealed) == len(tile.ports) == 2 else sizes
        opens = sorted(sorted(sides) for size in sizes for sides in combinations(sealed, size))
        if sorted(sorted(state.open) for state in tile.states) != opens:
            which = f", with open = {', '.join(repr(' '.join(s)) for s in opens)}" if sealed else ""
            raise InputError(f"this {tile.role} needs {len(opens)} state{'s' * (len(opens) > 1)}{which}")
    for one, other in combinations(tile.states, 2):
        if one.cells == other.cells:
            raise InputError(f"states {one.name} and {other.name} fill the same cells")
        if len(one.cells) != len(other.cells):
            raise InputError(f"states {one.name} and {other.name} differ in their numbers of modules")
