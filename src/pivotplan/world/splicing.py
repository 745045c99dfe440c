"""New plans from old: a slice, a join and the reverse. `Plan` offers these as its own operations."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from pivotplan import _core
from pivotplan.errors import InputError, within
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import name_cell, name_cells
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

if TYPE_CHECKING:
    from pivotplan.world.plan import Plan


def sliced(plan: "Plan", first: int, last: int) -> "Plan":
    """The target is kept by a slice that reaches the end, and the lower bound only by the whole."""
    count = len(plan.moves)
    skipped, sizes = _clipped([run.moves for run in plan.runs], first, last)
    return plan._with(
        start=plan.after(first),
        moves=plan.moves[first:last],
        steps=_clipped(plan.steps or (), first, last)[1],
        runs=[run._replace(moves=size) for run, size in zip(plan.runs[skipped:], sizes, strict=False)],
        target=plan.target if last == count else None,
        lower_bound=plan.lower_bound if last - first == count else None,
    )


def _clipped(sizes: Sequence[int], first: int, last: int) -> tuple[int, list[int]]:
    """Of consecutive groups of moves: how many lie before `first`, and the sizes from there to `last`."""
    if not sizes or first == last:
        return 0, []
    ends = list(accumulate(sizes))
    skipped = bisect_right(ends, first)
    cuts = [first, *ends[skipped : bisect_left(ends, last)], last]
    return skipped, [after - before for before, after in pairwise(cuts)]


def joined(first: "Plan", second: "Plan") -> "Plan":
    with within("the plans cannot be joined"):
        _check_seam(first.end, second.start)
        model = _wider(first.rules, second.rules)
    moves = _in_model(first, model)
    moves.extend(_in_model(second, model))
    parts = [plan for plan in (first, second) if plan.moves]
    steps = None
    if first.steps or second.steps:
        steps = [size for plan in parts for size in plan.steps or [1] * len(plan.moves)]
    methods = dict.fromkeys(name for plan in parts for name in (plan.method or "").split("+"))
    return first._with(
        moves=moves,
        model=model,
        steps=steps,
        target=second.target,
        runs=first.runs + second.runs if all(plan.runs for plan in parts) else (),
        method="+".join(methods) if methods and "" not in methods else None,
        lower_bound=None,
    )


def _check_seam(end: Shape, start: Shape) -> None:
    """What is legal from `start` must be legal from `end`, so `start` may know less but allow no more."""
    if end.lattice != start.lattice:
        raise InputError(f"the first is on the {end.lattice} lattice and the second on the {start.lattice}")
    if end.cells != start.cells:
        cells = name_cells(end.cells ^ start.cells)
        raise InputError(f"the end of the first and the start of the second differ on {cells}")
    if freed := (end.fixed - start.fixed) | (end.blocked - start.blocked):
        raise InputError(
            f"only the first has {name_cells(freed)} fixed or blocked; start the second from the first's end"
        )
    if wrong := respelled(start.colours).items() - respelled(end.colours).items():
        raise InputError(f"the first does not bring the second's colours to {name_cells(dict(wrong))}")


def _wider(one: RuleSet, other: RuleSet) -> RuleSet:
    """The model that has all the moves of both."""
    if one == other:
        return one
    ones, others = ({rule.conditions for rule in model} for model in (one, other))
    if one.planar != other.planar or not (ones >= others or ones <= others):
        raise InputError(f"neither of the models {one} and {other} has all the moves of the other")
    return one if ones >= others else other


def _in_model(plan: "Plan", model: RuleSet) -> _core.Moves:
    """A copy of the plan's moves, with the indices that their rules have in a wider model."""
    moves = plan.moves[:]._packed
    if not model.planar and model != plan.rules:
        plan._check_legal(len(moves))  # An illegal move may name no rule at all.
        indices = {rule.conditions: index for index, rule in enumerate(model)}
        moves.retag([indices[rule.conditions] for rule in plan.rules])
    return moves


def reverse(plan: "Plan") -> "Plan":
    end, model = plan.end, plan.rules
    back = plan._with(
        start=end,
        moves=_taken_back(plan, end),
        steps=(plan.steps or ())[::-1],
        runs=plan.runs[::-1],
        target=plan.start,
        # With one-way moves the way back may be the shorter.
        lower_bound=plan.lower_bound if model.reversible else None,
    )
    # A user's rule may need more room on the way back, which another move of its step then claims.
    if back.steps and back._legal < len(back.moves):
        back = back._with(steps=None)
    if back._legal < len(back.moves):
        raise _one_way(plan, len(plan.moves) - 1 - back._legal)
    return back


def _taken_back(plan: "Plan", end: Shape) -> _core.Moves:
    model, moves = plan.rules, plan.moves[:]._packed
    moves.reverse()
    if model.planar:
        return moves
    if model.reversible or all(model.undoing[rule] is not None for rule in set(plan.moves.to_array()[:, -1])):
        moves.retag([index or 0 for index in model.undoing])
        return moves
    # No rule takes such a move back wherever it is made, but one may where it was made.
    robot = model.robot(end)
    for number in range(len(moves)):
        cell, to, _ = moves[number]
        if not (options := [move for move in robot.options(cell) if move[1] == to]):
            raise _one_way(plan, len(moves) - 1 - number)
        robot.play(options[:1])
    return robot.take_moves()


def _one_way(plan: "Plan", number: int) -> InputError:
    move = plan.moves[number]
    return InputError(
        f"the plan cannot be reversed: no move of the {plan.model} model takes back move {number}, "
        f"{name_cell(move.cell)} to {name_cell(move.to)}"
    )
