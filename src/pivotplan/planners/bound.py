"""A lower bound on the length of any plan: the cheapest matching of surplus modules to vacant cells."""

from collections.abc import Collection, Iterable
from operator import sub

from pivotplan import _shorten
from pivotplan.world.lattice import Cell
from pivotplan.world.rules import Model, rules
from pivotplan.world.shape import Shape

_WORK = 600_000_000  # distances computed in the search for a matching
_WIDEST = 1 << 22  # cells further apart than twice this could overflow the core's arithmetic


def axes(lattice: str, model: Model) -> tuple[Cell, ...]:
    """Linear forms that one move changes by at most 2 all told.

    Half their total change, rounded up, is the fewest moves that could carry a module so far: the
    lattice distance for hexagons, and for squares half the taxicab distance if a move can go two cells
    straight, or else the king's distance.
    """
    if lattice == "hex":
        return (1, 0), (0, 1), (1, 1)
    if any(rule.to == (2, 0) for rule in rules(lattice, model)):
        return (1, 0), (0, 1)
    return (1, 1), (1, -1)


def shifts(axis: Cell, cells: Iterable[Cell], goals: Iterable[Cell]) -> list[int]:
    """How far each cell goes along the axis in the cheapest matching there, which keeps their order."""
    a, b = axis
    before, after = (sorted([a * x + b * y for x, y in side]) for side in (cells, goals))
    return list(map(sub, after, before))


def matching_bound(
    forms: tuple[Cell, ...], surplus: Collection[Cell], vacant: Collection[Cell], work: int = _WORK
) -> int:
    """The cost of the cheapest matching if `work` suffices to find it, and else a lower bound on that."""
    along = [shifts(axis, surplus, vacant) for axis in forms]
    by_axes = (sum(sum(map(abs, lengths)) for lengths in along) + 1) // 2
    if not surplus or any(abs(lengths[0]) > _WIDEST for lengths in along):
        return by_axes
    return max(by_axes, _shorten.matching_bound(forms, list(surplus), list(vacant), work))


def lower_bound(start: Shape, target: Shape, model: Model) -> int:
    """No plan from `start` to `target` has fewer moves.

    >>> lower_bound(Shape.hex([(0, 0), (0, 1)]), Shape.hex([(0, 1), (0, 2)]), Model.MONKEY)
    2
    """
    return matching_bound(axes(start.lattice, model), start.cells - target.cells, target.cells - start.cells)
