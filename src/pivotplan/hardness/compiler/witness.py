"""The plan for a solvable input: the agent goes there, flips the win gadget, and takes every move back."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from pivotplan.errors import PlannerFault
from pivotplan.hardness.abstract.protect import route
from pivotplan.hardness.compiler.circuit import Link
from pivotplan.hardness.compiler.reduce import Machine
from pivotplan.hardness.tiles.tile import SIDES, TileRole
from pivotplan.hardness.tiles.traversal import parking, stroll, traversal
from pivotplan.world.plan import Move, Plan, Run
from pivotplan.world.verifier import verify

_Leg = tuple[str, list[Move]]
"""What the agent passes through, and its moves there."""


def witness(machine: Machine, model: str) -> Plan | None:
    """The verified plan from the robot's start to its target, or None if the input is not solvable.

    Raises GaveUp if the input is too hard to solve.
    """
    if (crossings := route(machine.network)) is None:
        return None
    links: list[Link] = []
    for connection, source, _ in crossings:
        chain = machine.circuit.chains[connection]
        forward = source == machine.network.connections[connection].tail
        links += chain if forward else [link.turned() for link in reversed(chain)]
    *there, flip = _legs(machine, model, links)
    back = [(name, [_undone(move) for move in reversed(moves)]) for name, moves in reversed(there)]
    phases = {"There": there, "Flip": [flip], "Back": back}
    plan = Plan(
        machine.start,
        (move for legs in phases.values() for _, moves in legs for move in moves),
        model=model,
        target=machine.target,
        runs=(run for phase, legs in phases.items() for run in _runs(phase, legs)),
        method="reduce",
    )
    if fault := verify(plan).fault:
        raise PlannerFault(f"the plan that follows the route is illegal: {fault}")
    return plan


def _legs(machine: Machine, model: str, links: list[Link]) -> Iterator[_Leg]:
    """Out of the start, along the links and through the parts between them, and round the win gadget."""
    parts = machine.circuit.parts
    states = [state for _, state in parts]

    def through(part: int, entry: str | None, exit: str) -> _Leg:
        tile = parts[part].tile
        moves, states[part] = traversal(tile, model, states[part], entry, exit)
        name = "wire" if tile.role is TileRole.TURN else machine.name(part)
        return name, _placed(machine, part, moves)

    entry = None
    for link in links:
        yield through(link.tail, entry, link.exit)
        yield "wire", _placed(machine, link.tail, along(machine, link))
        entry = link.entry
    yield through(links[-1].head, entry, links[-1].entry)


def along(machine: Machine, link: Link) -> list[Move]:
    """From the parking at one end of a wire to that at the other, in the cells of the part behind."""
    tile, across = machine.circuit.parts[link.tail].tile, 1 - link.heading % 2
    tokens = parking(tile, link.exit, leaving=True)
    rise = min((row - tokens[0][across] for row in tile.wall_rows(link.exit)), key=abs)
    wall = (0, rise) if across else (rise, 0)
    return stroll(tile.family, tokens, SIDES[link.exit], wall, machine.length(link) - len(tokens))


def _placed(machine: Machine, part: int, moves: Iterable[Move]) -> list[Move]:
    x, y = machine.origins[part]
    return [Move((x + a, y + b), (x + c, y + d), turn) for (a, b), (c, d), turn in moves]


def _undone(move: Move) -> Move:
    return Move(move.to, move.cell, "cw" if move.turn == "ccw" else "ccw")


def _runs(phase: str, legs: list[_Leg]) -> Iterator[Run]:
    for name, alike in groupby((leg for leg in legs if leg[1]), key=lambda leg: leg[0]):
        yield Run(phase, name, sum(len(moves) for _, moves in alike))
