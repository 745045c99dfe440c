"""A plan as hardware needs it: who moves when, about which edge of which module, and the poses in time."""

from collections.abc import Iterator, Set
from functools import cache
from itertools import repeat
from math import dist
from typing import TYPE_CHECKING, NamedTuple

from pivotplan.errors import InputError, check_type
from pivotplan.world.lattice import Cell, minus, plus
from pivotplan.world.motion import Pivot, Pose, motion
from pivotplan.world.plan import Move, Plan
from pivotplan.world.rules import Rule, RuleSet, Turn
from pivotplan.world.solids import Vector, along, centre
from pivotplan.world.verifier import verify

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

_DIGITS = 6  # distances that agree so far are equal but for rounding


class Leg(NamedTuple):
    """Part of a move: a turn about one edge, or a straight slide."""

    support: Cell | None
    """The module that the mover turns on or slides along. None if a user's rule asks for no module."""
    pivot: Vector | None
    """The middle of the edge. None for a slide."""
    axis: Vector | None
    """Of length 1, along the edge. The turn is counterclockwise, seen from its tip."""
    angle: float
    """In degrees. 0 for a slide."""
    slide: Vector | None
    """How far the centre slides. None for a turn."""


class TimedMove(NamedTuple):
    """A move, with when it is made, by whom, and how."""

    step: int
    module: int
    cell: Cell
    to: Cell
    turn: Turn | int
    legs: tuple[Leg, ...]


class Poses(NamedTuple):
    """Indexed by time and then by module."""

    positions: "NDArray[np.float64]"
    """The x, y and z of each centre."""
    rotations: "NDArray[np.float64]"
    """The 3 × 3 matrices by which the modules have turned since the start."""


class Trajectory:
    """The motion of a legal plan. Iterate over it for the moves, or ask for `poses`.

    Modules are numbered from 0 in the order of `list(plan.start)`. A move has its `step`, `module`, `cell`,
    `to`, `turn` and `legs`. A leg has a `support`, and a `pivot`, `axis` and `angle`, or else a `slide`.
    Points are (x, y, z). Hexagons have their centres 1 apart, and any other centre is its cell.

    >>> from pivotplan import Shape
    >>> (move,) = Trajectory(Plan(Shape.square([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")]))
    >>> (leg,) = move.legs
    >>> move.step, move.module, leg.support, leg.pivot, leg.axis, leg.angle
    (0, 1, (0, 0), (0.5, 0.5, 0.0), (0.0, 0.0, -1.0), 180)
    """

    def __init__(self, plan: Plan) -> None:
        check_type(plan, Plan, "the plan")
        if plan._legal < len(plan.moves):
            raise InputError(f"only a legal plan has a trajectory: {verify(plan).fault}")
        self._plan = plan

    def __iter__(self) -> Iterator[TimedMove]:
        lattice = self._plan.start.lattice
        legs = cache(lambda index: legs_of(lattice, self._plan.rules[index]))
        for step, moves in enumerate(self._steps()):
            for module, move, rule in moves:
                origin = centre(lattice, move.cell)
                placed = (
                    Leg(support and plus(move.cell, support), pivot and along(origin, pivot), axis, angle, by)
                    for support, pivot, axis, angle, by in legs(rule)
                )
                yield TimedMove(step, module, *move, tuple(placed))

    def poses(self, times: "ArrayLike") -> Poses:
        """Every module's pose at each of the times, from 0 to `plan.step_count`. A step takes 1.

        The result has `positions`, of shape (times, modules, 3), and `rotations`, (times, modules, 3, 3).

        >>> from pivotplan import Shape
        >>> roll = Trajectory(Plan(Shape.square([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")]))
        >>> roll.poses([0, 0.5, 1]).positions[:, 1].round(6).tolist()
        [[0.0, 1.0, 0.0], [1.0, 1.0, 0.0], [1.0, 0.0, 0.0]]
        """
        import numpy as np

        plan, lattice = self._plan, self._plan.start.lattice
        moments = _moments(times, plan.step_count)
        motions = cache(lambda index: motion(lattice, plan.rules[index]))
        whole_turn = cache(lambda index: np.array(motions(index).pose(1).axes).T)
        places = np.array([centre(lattice, cell) for cell in plan.start], float)
        turns = np.tile(np.eye(3), (len(places), 1, 1))
        poses = Poses(np.empty((len(moments), *places.shape)), np.empty((len(moments), *turns.shape)))
        steps = self._steps()
        done, under_way = 0, next(steps, [])
        for row in np.argsort(moments):
            time = float(moments[row])
            while done + 1 <= time:
                for module, move, rule in under_way:
                    places[module] = centre(lattice, move.to)
                    turns[module] = whole_turn(rule) @ turns[module]
                done, under_way = done + 1, next(steps, [])
            poses.positions[row], poses.rotations[row] = places, turns
            for module, _, rule in under_way if time > done else ():
                pose = motions(rule).pose(time - done)
                poses.positions[row, module] += pose.centre
                poses.rotations[row, module] = np.array(pose.axes).T @ turns[module]
        return poses

    def _steps(self) -> Iterator[list[tuple[int, Move, int]]]:
        """The moves of each step, each between its module and the index of its rule."""
        plan = self._plan
        modules = {cell: number for number, cell in enumerate(plan.start)}
        finder = _RuleFinder(plan.rules)
        moves = iter(plan.moves)
        for size in plan.steps or repeat(1, len(plan.moves)):
            step = [next(moves) for _ in range(size)]
            movers = [modules.pop(move.cell) for move in step]
            yield [
                (who, move, finder.index(move, modules.keys()))
                for who, move in zip(movers, step, strict=True)
            ]
            modules.update((move.to, who) for who, move in zip(movers, step, strict=True))

    def __repr__(self) -> str:
        plan = self._plan
        return f"<Trajectory: {len(plan.start)} modules, {len(plan.moves)} moves, {plan.step_count} steps>"


class _RuleFinder:
    """A move of the paper's models gives only its turn. Its rule is the first that fits."""

    def __init__(self, model: RuleSet) -> None:
        self._candidates: dict[tuple[Cell, Turn | None], list[tuple[int, Rule]]] = {}
        for index, rule in enumerate(model):
            self._candidates.setdefault((rule.to, rule.turn), []).append((index, rule))

    def index(self, move: Move, stayers: Set[Cell]) -> int:
        if isinstance(move.turn, int):
            return move.turn
        x, y = move.cell
        return next(
            index
            for index, rule in self._candidates[minus(move.to, move.cell), move.turn]
            if all((x + dx, y + dy) in stayers for dx, dy in rule.full)
            and not any((x + dx, y + dy) in stayers for dx, dy in rule.empty)
        )


def legs_of(lattice: str, rule: Rule) -> list[Leg]:
    """The legs of a move from the origin."""
    pose, legs = Pose(), []
    for leg in motion(lattice, rule).legs:
        if isinstance(leg, Pivot):
            support = _nearest(lattice, rule, leg.point, pose.centre)
            legs.append(Leg(support, _tidy(leg.point), _tidy(leg.axis), leg.degrees, None))
        else:
            support = _nearest(lattice, rule, pose.after(leg, 1 / 2).centre, pose.centre)
            legs.append(Leg(support, None, None, 0, _tidy(leg.by)))
        pose = pose.after(leg)
    return legs


def _nearest(lattice: str, rule: Rule, point: Vector, mover: Vector) -> Cell | None:
    """The rule's full cell that is nearest to the point; of two such, the one that the mover leaves."""

    def distances(cell: Cell) -> list[float]:
        return [round(dist(centre(lattice, cell), other), _DIGITS) for other in (point, mover)]

    return min(rule.full, key=distances, default=None)


def _tidy(vector: Vector) -> Vector:
    """Without the errors of rounding in its last digits, or a negative zero."""
    x, y, z = (round(value, 12) + 0.0 for value in vector)
    return x, y, z


def _moments(times: "ArrayLike", last: int) -> "NDArray[np.float64]":
    import numpy as np

    try:
        moments = np.asarray(times, float)
    except (TypeError, ValueError):
        moments = np.empty(())
    if moments.ndim != 1:
        raise InputError(f"the times are {times!r:.60}; they must be a list of numbers")
    if (outside := moments[~((moments >= 0) & (moments <= last))]).size:
        raise InputError(f"the time {outside[0]:g} is outside the plan, which lasts from 0 to {last:,}")
    return moments
