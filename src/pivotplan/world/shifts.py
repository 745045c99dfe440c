"""How far modules must go along an axis, whichever of them goes where."""

from collections.abc import Collection, Iterable
from operator import mul, sub

from pivotplan.world.lattice import Cell
from pivotplan.world.rules import RuleSet


def shifts(axis: Cell, cells: Iterable[Cell], goals: Iterable[Cell]) -> list[int]:
    """How far each cell goes along the axis in the cheapest matching there, which keeps their order."""
    if len(axis) == 2:
        a, b = axis
        before, after = (sorted([a * x + b * y for x, y in side]) for side in (cells, goals))
    else:
        a, b, c = axis
        before, after = (sorted([a * x + b * y + c * z for x, y, z in side]) for side in (cells, goals))
    return list(map(sub, after, before))


def fewest_steps(cells: Collection[Cell], goals: Collection[Cell], rules: RuleSet) -> int:
    """A lower bound on parallel steps. Keeping the order along an axis also makes the longest shift least."""
    bound = 0
    for axis in rules.metric.axes:
        stride = max(abs(sum(map(mul, axis, rule.to))) for rule in rules)
        farthest = max(map(abs, shifts(axis, cells, goals)))
        if stride:
            bound = max(bound, -(-farthest // stride))
    return bound
