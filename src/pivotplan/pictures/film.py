"""A plan as the data that the player reads (`web/film.js`).

Modules are numbered by their starting cells. A move takes one byte, which names its landing and turn; a
trip, the consecutive moves of one module, takes that module's number and its length. Long arrays are
little-endian, deflated and in base 64. Points are in the plane, before the shape's rotation.
"""

import zlib
from base64 import b64encode
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from pivotplan.pictures.palette import paints
from pivotplan.pictures.scene import boundary, legal_moves
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Rule, rules
from pivotplan.world.shape import Shape, Task
from pivotplan.world.verifier import verify

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


def film(thing: Shape | Task | Plan) -> dict[str, Any]:
    """The player's data, ready for JSON. An illegal plan is cut short before its fault, which is named."""
    if isinstance(thing, Plan):
        plan, start, target, fault = thing, thing.start, thing.target, verify(thing).fault
    else:
        start, target = thing if isinstance(thing, Task) else (thing, None)
        plan, fault = Plan(start), None
    tiling, cells = LATTICES[start.lattice], list(start)
    moves = plan.moves.to_array()[: legal_moves(plan, fault)]
    motions: dict[tuple[Cell, str | None], list[Rule]] = {}
    for rule in rules(start.lattice, plan.model):
        motions.setdefault((rule.to, rule.turn), []).append(rule)
    wanted = target.colours if target else {}
    paint = paints([*start.colours.values(), *wanted.values()])
    names = {name: i for i, name in enumerate(dict.fromkeys(run[:2] for run in plan.runs))}
    return {
        "lattice": start.lattice,
        "model": plan.model if plan is thing else None,
        "method": plan.method,
        "axis": tiling.x_axis,
        "polygon": tiling.polygon((0, 0)),
        "rotation": start.rotation,
        "cells": _packed(cells),
        "fixed": [i for i, cell in enumerate(cells) if cell in start.fixed],
        "colours": [(i, paint[start.colours[cell]]) for i, cell in enumerate(cells) if cell in start.colours],
        "blocked": sorted(start.blocked),
        "outline": [
            [round(value, 3) for point in loop for value in point]
            for loop in boundary(start.lattice, target.cells if target else ())
        ],
        "wanted": [(cell, paint[name]) for cell, name in sorted(wanted.items())],
        "labels": start.labels,
        "motions": [
            {"to": to, "turn": turn, "rules": [rule._asdict() for rule in alike]}
            for (to, turn), alike in motions.items()
        ],
        "moves": _packed(_codes(moves, motions), "u1"),
        "trips": _packed(_trips(moves, cells)),
        "steps": _packed(plan.steps) if plan.steps else None,
        "names": list(names),
        "runs": _packed([(names[run[:2]], run.moves) for run in plan.runs]),
        "fault": fault and {"cell": fault.cell, "rule": fault.rule, "message": fault.message},
    }


def _packed(numbers: "ArrayLike", kind: str = "<i4") -> str:
    import numpy as np

    return b64encode(zlib.compress(np.asarray(numbers, kind).tobytes())).decode()


def _codes(moves: "NDArray[np.int32]", motions: Iterable[tuple[Cell, str | None]]) -> "NDArray[np.uint8]":
    import numpy as np

    codes = np.zeros(len(moves), np.uint8)
    dx, dy, ccw = moves[:, 2] - moves[:, 0], moves[:, 3] - moves[:, 1], moves[:, 4] == 1
    for code, ((x, y), turn) in enumerate(motions):
        codes[(dx == x) & (dy == y) & (ccw == (turn == "ccw"))] = code
    return codes


def _trips(moves: "NDArray[np.int32]", cells: list[Cell]) -> "NDArray[np.int64]":
    """A row for each trip: the module, and how many moves it makes."""
    import numpy as np

    begins = np.ones(len(moves) + 1, bool)
    begins[1:-1] = (moves[1:, :2] != moves[:-1, 2:4]).any(axis=1)
    bounds = np.flatnonzero(begins)
    holder = {cell: i for i, cell in enumerate(cells)}
    movers = []
    batch = 1 << 16
    for first in range(0, len(bounds), batch):
        part = bounds[first : first + batch + 1]
        for x, y, to_x, to_y in np.hstack([moves[part[:-1], :2], moves[part[1:] - 1, 2:4]]).tolist():
            holder[to_x, to_y] = module = holder.pop((x, y))
            movers.append(module)
    return np.column_stack([np.array(movers, np.int64), np.diff(bounds)])
