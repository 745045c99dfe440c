"""Where to put a target that may lie anywhere."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import accumulate, islice

from pivotplan.planners.bound import axes, matching_bound, shifts
from pivotplan.world.lattice import HEX, Cell
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

_SHORTLIST = 24  # translations compared by their matchings
_SHORTLIST_MODULES = 20_000  # and the most modules in all of them
_MATCHING_WORK = 2_000_000


def placements(start: Shape, target: Shape, model: Model, count: int) -> list[Cell]:
    """Up to `count` translations of the target, the most promising first.

    Each covers the start's fixed modules and none of its blocked cells; the list is empty only if no
    translation does.

    >>> placements(Shape.hex([(0, 0), (0, 1)]), Shape.hex([(5, 5), (5, 6)]), Model.MONKEY, 1)
    [(-5, -5)]
    """
    forms = axes(start.lattice, model)
    cost = _cost_along_axes(start, target, forms)
    if start.fixed:
        x, y = min(start.fixed)
        candidates = iter(sorted(((x - tx, y - ty) for tx, ty in target.cells), key=lambda t: (cost(t), t)))
    else:
        candidates = _cheapest_first(cost, _between_centres(start, target))
    admissible = filter(_admission(start, target), candidates)
    affordable = min(_SHORTLIST, _SHORTLIST_MODULES // len(start))
    shortlist = list(islice(admissible, max(count, affordable)))

    def bound(by: Cell) -> int:
        placed = {(x + by[0], y + by[1]) for x, y in target.cells}
        return matching_bound(forms, start.cells - placed, placed - start.cells, _MATCHING_WORK)

    return (sorted(shortlist[:affordable], key=bound) + shortlist[affordable:])[:count]


def _between_centres(start: Shape, target: Shape) -> Cell:
    """The translation that best aligns the centres of mass; exact if the shapes are congruent."""
    n = len(start)
    dx, dy = (sum(c[i] for c in start.cells) - sum(c[i] for c in target.cells) for i in (0, 1))
    return (2 * dx + n) // (2 * n), (2 * dy + n) // (2 * n)


def _cost_along_axes(start: Shape, target: Shape, forms: tuple[Cell, ...]) -> Callable[[Cell], int]:
    """The cost of matching along each axis alone, as a convex function of the translation."""
    ordered = [sorted(shifts(axis, target.cells, start.cells)) for axis in forms]
    sums = [[0, *accumulate(lengths)] for lengths in ordered]

    def cost(by: Cell) -> int:
        total = 0
        for (a, b), lengths, before in zip(forms, ordered, sums, strict=True):
            shift = a * by[0] + b * by[1]
            fewer = bisect_left(lengths, shift)
            total += shift * (2 * fewer - len(lengths)) + before[-1] - 2 * before[fewer]
        return total

    return cost


def _cheapest_first(cost: Callable[[Cell], int], first: Cell) -> Iterator[Cell]:
    """Every translation, roughly by rising cost: a flood from the bottom of the slope that `first` is on."""

    def around(by: Cell) -> list[Cell]:
        return [*HEX.neighbours(by), (by[0] + 1, by[1] + 1), (by[0] - 1, by[1] - 1)]

    while cost(lower := min(around(first), key=cost)) < cost(first):
        first = lower
    heap, seen = [(cost(first), first)], {first}
    while True:
        _, by = heappop(heap)
        yield by
        for near in around(by):
            if near not in seen:
                seen.add(near)
                heappush(heap, (cost(near), near))


def _admission(start: Shape, target: Shape) -> Callable[[Cell], bool]:
    """A test of whether the translated target covers the fixed cells and avoids the blocked ones."""
    # In the order of a set, which is scattered, a cell that refutes a translation comes up early.
    demands = [(cell, True) for cell in start.fixed] + [(cell, False) for cell in start.blocked]
    cells = target.cells

    def admits(by: Cell) -> bool:
        dx, dy = by
        for i, ((x, y), covered) in enumerate(demands):
            if ((x - dx, y - dy) in cells) != covered:
                demands.insert(0, demands.pop(i))  # it is likely to refute the next one too
                return False
        return True

    return admits
