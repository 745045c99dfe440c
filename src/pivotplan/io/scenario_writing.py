"""Writing a scenario (.scen), which scenario.py describes."""

from collections.abc import Iterator
from functools import cache
from itertools import islice, repeat

from pivotplan.errors import InputError
from pivotplan.io import rgb
from pivotplan.io.notes import note_unheld, of_plan
from pivotplan.io.parts import Thing
from pivotplan.io.scenario_rows import SIDES, Row, Way, way_of
from pivotplan.world.lattice import SQUARE, Cell, minus, name_cell
from pivotplan.world.plan import Move, Plan
from pivotplan.world.rules import RuleSet

_CODES = {side[:2]: code for code, side in SIDES.items() if not side[2]}


def write(plan: Thing, title: str) -> Iterator[bytes]:
    assert isinstance(plan, Plan)
    start = plan.start
    note_unheld("a scenario", start, holds=["colours"], also=of_plan(plan))
    name = "".join(char for char in title if char.isprintable()).strip() or "Plan"
    lattice = "" if start.lattice == "square" else f"{start.lattice} "
    model = plan.model if plan.rules.built_in else "own"
    yield f"{name}\nPlanned by pivotplan for {lattice}{model} moves\n{_module_type(plan.rules)}\n\n".encode()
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
        yield b"%d, %d, %d, %d, %d\n" % (module, group, *cell, 0)[:5]
    moves = enumerate(plan.moves)
    for size in plan.steps or repeat(1, len(plan.moves)):
        yield _step(list(islice(moves, size)), modules, plan.rules)


def _module_type(model: RuleSet) -> str:
    if model.lattice != "fcc":
        return "CUBE"
    from pivotplan.world.motion import solid_of
    from pivotplan.world.solids import catom

    return "CATOM" if solid_of(model) == catom() else "RHOMBIC_DODECAHEDRON"


def _step(moves: list[tuple[int, Move]], modules: dict[Cell, int], model: RuleSet) -> bytes:
    """One marked block, and an unmarked one for the second halves. Carries `modules` along."""
    ways = [
        _pivot(number, move, modules) if model.planar else _by_rule(number, move, model)
        for number, move in moves
    ]
    blocks: tuple[list[bytes], list[bytes]] = [], []
    landed: dict[Cell, int] = {}
    for (number, (cell, to, _)), way in zip(moves, ways, strict=True):
        if cell not in modules:
            raise InputError(f"move {number}: there is no module on {name_cell(cell)}")
        landed[to] = module = modules.pop(cell)
        for block, (code, offset) in zip(blocks, way, strict=False):
            block.append(b"%d, %d, %d, %d, %d\n" % (module, code, *offset))
    modules.update(landed)
    return b"\n*" + b"".join(blocks[0]) + (b"\n" + b"".join(blocks[1]) if blocks[1] else b"")


def _turned(way: Cell, turn: str | int) -> Cell:
    return (way[1], -way[0]) if turn == "cw" else (-way[1], way[0])


@cache
def _row(forward: Cell, offset: Cell, turn: str | int) -> Row:
    """Of a square that sets out in this direction."""
    return Row(_CODES[_turned(forward, turn)], (*offset, 0))


def _by_rule(number: int, move: Move, model: RuleSet) -> Way:
    cell, to, index = move
    if int(index) >= len(model) or model[int(index)].to != minus(to, cell):
        raise InputError(
            f"move {number}: rule {index} does not lead from {name_cell(cell)} to {name_cell(to)}"
        )
    return way_of(model.lattice, model[int(index)])


def _pivot(number: int, move: Move, modules: dict[Cell, int]) -> Way:
    """Such a move names no rule, so the modules around it tell a half turn from a monkey move."""
    (x, y), (to_x, to_y), turn = move
    offset = to_x - x, to_y - y

    for forward in SQUARE.ring:
        (fx, fy), (ax, ay) = forward, (anchor := _turned(forward, turn))
        if offset in (forward, (2 * fx, 2 * fy)):
            return (_row(forward, forward, turn),) * (1 if offset == forward else 2)
        if offset == (fx + ax, fy + ay):
            round_corner = (x + ax, y + ay) in modules
            return (
                (_row(forward, offset, turn),)
                if round_corner
                else (_row(anchor, anchor, turn), _row(forward, forward, turn))
            )
    raise InputError(f"move {number}: no pivot leads from {name_cell(move.cell)} to {name_cell(move.to)}")
