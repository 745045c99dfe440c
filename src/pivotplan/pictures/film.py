"""A plan as the data that the player reads (`web/film.js`).

Modules are numbered by their starting cells. A move is the index of its motion: in the paper's models that
of its landing and turn, in any other that of its rule. A trip, the consecutive moves of one module, takes
that module's number and its length. Long arrays are little-endian, deflated and in base 64. Points are
before the shape's rotation.
"""

import zlib
from base64 import b64encode
from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from pivotplan.pictures import view
from pivotplan.pictures.moments import Timeline
from pivotplan.pictures.names import names_of
from pivotplan.pictures.palette import paints
from pivotplan.pictures.plane import boundary
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.motion import motion, solid_of
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Rule, RuleSet
from pivotplan.world.shape import Shape, Task
from pivotplan.world.verifier import verify

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

_BATCH = 1 << 16  # rows that become Python objects at one time


def film(thing: Shape | Task | Plan, steps: tuple[int, int] | None = None) -> dict[str, Any]:
    """The player's data, ready for JSON. An illegal plan is cut short before its fault, which is named.

    `steps` are the times between which a plan is wanted, if not whole.
    """
    if isinstance(thing, Plan):
        plan, start, target, fault = thing, thing.start, thing.target, verify(thing).fault
    else:
        start, target = thing if isinstance(thing, Task) else (thing, None)
        plan, fault = Plan(start), None
    part = steps and {"first": steps[0], "total": plan.step_count}
    if steps:
        timeline = Timeline(plan)
        plan = plan[timeline.made[steps[0]] : timeline.made[steps[1]]]
        start, fault = plan.start, fault if steps[1] == timeline.end else None
    cells, dimension = list(start), plan.rules.dimension
    moves = plan.moves.to_array()[: plan._legal]
    motions = _motions(plan.rules)
    aim = target.cells if target else frozenset()
    wanted = target.colours if target else {}
    paint = paints([*start.colours.values(), *wanted.values()])
    runs = plan.runs if len(plan.runs) > 1 else ()  # a lone run marks nothing on the timeline
    names = {name: i for i, name in enumerate(dict.fromkeys(run[:2] for run in runs))}
    geometry = _plane(start.lattice, aim) if dimension == 2 else _space(plan, moves, aim)
    return geometry | {
        "lattice": start.lattice,
        "model": plan.model if isinstance(thing, Plan) else None,
        "part": part,
        "dimension": dimension,
        "solid": solid_of(plan.rules).name,
        "rotation": start.rotation,
        "cells": _packed(cells),
        "fixed": [i for i, cell in enumerate(cells) if cell in start.fixed],
        "colours": [(i, paint[start.colours[cell]]) for i, cell in enumerate(cells) if cell in start.colours],
        "blocked": sorted(start.blocked),
        "wanted": [(cell, paint[name]) for cell, name in sorted(wanted.items())],
        "labels": names_of(start.labels),
        "motions": [
            {"to": alike[0].to, "rules": [_rule(start.lattice, rule) for rule in alike]} for alike in motions
        ],
        "moves": _packed(_codes(moves, motions), "u1" if len(motions) <= 256 else "<u2"),
        "trips": _packed(_trips(moves, cells, dimension)),
        "steps": _packed(plan.steps) if plan.steps else None,
        "names": list(names),
        "runs": _packed([(names[run[:2]], run.moves) for run in runs]),
        "fault": fault and {"cell": fault.cell, "rule": fault.rule, "message": fault.message},
    }


def _packed(numbers: "ArrayLike", kind: str = "<i4") -> str:
    import numpy as np

    return b64encode(zlib.compress(np.asarray(numbers, kind).tobytes())).decode()


def _plane(lattice: str, target: Collection[Cell]) -> dict[str, Any]:
    tiling = LATTICES[lattice]
    return {
        "axis": tiling.x_axis,
        "polygon": tiling.polygon((0, 0)),
        "outline": [
            [round(value, 3) for point in loop for value in point] for loop in boundary(lattice, target)
        ],
    }


def _space(plan: Plan, moves: "NDArray[np.int32]", target: Collection[Cell]) -> dict[str, Any]:
    solid = solid_of(plan.rules)
    ground = {*plan.start.cells, *plan.start.blocked, *target}
    for first in range(0, len(moves), _BATCH):
        ground.update(map(tuple, moves[first : first + _BATCH, 3:6].tolist()))
    return {
        "faces": [face._asdict() for face in solid.faces],
        "view": {"yaw": view.YAW, "pitch": view.PITCH, "light": view.LIGHT, "shadow": view.SHADOW},
        "target": _packed(sorted(target)),
        "ground": _packed(sorted(ground)),
    }


def _motions(model: RuleSet) -> list[list[Rule]]:
    """The rules, in groups that a move does not tell apart."""
    groups: dict[object, list[Rule]] = {}
    for index, rule in enumerate(model):
        groups.setdefault((rule.to, rule.turn) if model.planar else index, []).append(rule)
    return list(groups.values())


def _rule(lattice: str, rule: Rule) -> dict[str, Any]:
    """Its legs; and in the paper's models its cells, by which the player picks it from its group."""
    way = motion(lattice, rule)
    legs = [leg._asdict() | {"share": share} for leg, share in zip(way.legs, way.shares, strict=True)]
    return {"legs": legs} | ({"full": rule.full, "empty": rule.empty} if rule.turn else {})


def _codes(moves: "NDArray[np.int32]", motions: list[list[Rule]]) -> "NDArray[np.integer]":
    import numpy as np

    if motions[0][0].turn is None:
        return moves[:, -1]
    codes = np.zeros(len(moves), np.uint8)
    dx, dy, ccw = moves[:, 2] - moves[:, 0], moves[:, 3] - moves[:, 1], moves[:, 4] == 1
    for code, (rule, *_) in enumerate(motions):
        codes[(dx == rule.to[0]) & (dy == rule.to[1]) & (ccw == (rule.turn == "ccw"))] = code
    return codes


def _trips(moves: "NDArray[np.int32]", cells: list[Cell], dimension: int) -> "NDArray[np.int64]":
    """A row for each trip: the module, and how many moves it makes."""
    import numpy as np

    starts, landings = moves[:, :dimension], moves[:, dimension:-1]
    begins = np.ones(len(moves) + 1, bool)
    begins[1:-1] = (starts[1:] != landings[:-1]).any(axis=1)
    bounds = np.flatnonzero(begins)
    holder = {cell: i for i, cell in enumerate(cells)}
    movers = []
    for first in range(0, len(bounds), _BATCH):
        part = bounds[first : first + _BATCH + 1]
        for cell, to in zip(starts[part[:-1]].tolist(), landings[part[1:] - 1].tolist(), strict=True):
            holder[tuple(to)] = module = holder.pop(tuple(cell))
            movers.append(module)
    return np.column_stack([np.array(movers, np.int64), np.diff(bounds)])
