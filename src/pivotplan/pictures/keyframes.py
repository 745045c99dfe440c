"""A plan as each module's key frames, between which a 3D program moves it straight and turns it evenly."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import ceil, cos, radians, sin
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pivotplan.world.lattice import Cell
from pivotplan.world.motion import Motion, Pivot, Pose, motion
from pivotplan.world.plan import Plan
from pivotplan.world.solids import centre
from pivotplan.world.trajectory import Trajectory

Array = NDArray[np.float64]
NO_TURN = np.array([0.0, 0.0, 0.0, 1.0])
_DEGREES = 15  # between keys, so that the chord stays within 1% of the arc's radius


class Keys(NamedTuple):
    times: Array
    """In steps, rising."""
    places: Array
    turns: Array
    """Unit quaternions, (x, y, z, w)."""


def quaternion(axis: tuple[float, ...], degrees: float) -> Array:
    half = radians(degrees) / 2
    return np.array([*(sin(half) * part for part in axis), cos(half)])


def then(first: Array, second: Array) -> Array:
    """One turn and then another, about fixed axes. `second` may have a row for each of several.

    >>> then(quaternion((0, 0, 1), 60), quaternion((0, 0, 1), 120)).round(9).tolist()
    [0.0, 0.0, 1.0, 0.0]
    """
    x, y, z, w = first
    product: Array = np.array([[w, -z, y, -x], [z, w, -x, -y], [-y, x, w, -z], [x, y, z, w]])
    return second @ product


def tracks(plan: Plan) -> Iterator[tuple[int, Keys]]:
    """The keys of each module of a legal plan that moves, with its place in `list(plan.start)`."""
    lattice = plan.start.lattice
    keys_of = cache(lambda rule: _keys(motion(lattice, plan.rules[rule])))
    moves: dict[int, list[tuple[int, Cell, int]]] = defaultdict(list)
    for time, step in enumerate(Trajectory(plan)._steps()):
        for module, move, rule in step:
            moves[module].append((time, move.cell, rule))
    for module, own in sorted(moves.items()):
        turn, parts = NO_TURN, []
        for time, cell, rule in own:
            keys = keys_of(rule)
            parts.append(Keys(keys.times + time, keys.places + centre(lattice, cell), then(turn, keys.turns)))
            turn = parts[-1].turns[-1]
        yield module, Keys(*map(np.concatenate, zip(*parts, strict=True)))


def _keys(move: Motion) -> Keys:
    """Of one move from the origin, made from time 0 to 1."""
    time, pose, turn = 0.0, Pose(), NO_TURN
    times, places, turns = [time], [pose.centre], [turn]
    for leg, share in zip(move.legs, move.shares, strict=True):
        count = ceil(leg.degrees / _DEGREES) if isinstance(leg, Pivot) else 1
        for part in (i / count for i in range(1, count + 1)):
            times.append(time + part * share)
            places.append(pose.after(leg, part).centre)
            turned = quaternion(leg.axis, part * leg.degrees) if isinstance(leg, Pivot) else NO_TURN
            turns.append(then(turn, turned))
        time, pose, turn = times[-1], pose.after(leg), turns[-1]
    times[-1] = 1.0  # exactly, as the next move may begin there
    return Keys(np.array(times), np.array(places), np.array(turns))
