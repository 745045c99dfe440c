"""Where to put a target that may lie anywhere."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import accumulate, islice, product

from pivotplan.planners.bound import matching_bound
from pivotplan.world.lattice import Cell, minus, plus
from pivotplan.world.rules import AnyModel, dot, rules
from pivotplan.world.shape import Shape
from pivotplan.world.shifts import shifts

_SHORTLIST = 24  # translations compared by their matchings
_SHORTLIST_MODULES = 20_000  # and the most modules in all of them
_MATCHING_WORK = 2_000_000


def placements(start: Shape, target: Shape, model: AnyModel, count: int) -> list[Cell]:
    """Up to `count` translations of the target, the most promising first.

    Each covers the start's fixed modules and none of its blocked cells; the list is empty only if no
    translation does.

    >>> placements(Shape.hex([(0, 0), (0, 1)]), Shape.hex([(5, 5), (5, 6)]), "monkey", 1)
    [(-5, -5)]
    """
    table = rules(start.lattice, model)
    cost = _cost_along_axes(start, target, table.metric.axes)
    if start.fixed:
        anchor = min(start.fixed)
        candidates = iter(sorted((minus(anchor, cell) for cell in target.cells), key=lambda t: (cost(t), t)))
    else:
        candidates = _cheapest_first(cost, _between_centres(start, target))
    admissible = filter(_admission(start, target), candidates)
    affordable = min(_SHORTLIST, _SHORTLIST_MODULES // len(start))
    shortlist = list(islice(admissible, max(count, affordable)))

    def bound(by: Cell) -> int:
        placed = {plus(cell, by) for cell in target.cells}
        return matching_bound(table, start.cells - placed, placed - start.cells, _MATCHING_WORK)

    return (sorted(shortlist[:affordable], key=bound) + shortlist[affordable:])[:count]


def _between_centres(start: Shape, target: Shape) -> Cell:
    """The translation that best aligns the centres of mass; exact if the shapes are congruent."""
    n = len(start)
    ends = (map(sum, zip(*shape.cells, strict=True)) for shape in (start, target))
    return tuple((2 * (here - there) + n) // (2 * n) for here, there in zip(*ends, strict=True))


def _cost_along_axes(start: Shape, target: Shape, forms: tuple[Cell, ...]) -> Callable[[Cell], int]:
    """The cost of matching along each axis alone, as a convex function of the translation."""
    ordered = [sorted(shifts(axis, target.cells, start.cells)) for axis in forms]
    sums = [[0, *accumulate(lengths)] for lengths in ordered]

    def cost(by: Cell) -> int:
        total = 0
        for axis, lengths, before in zip(forms, ordered, sums, strict=True):
            shift = dot(axis, by)
            fewer = bisect_left(lengths, shift)
            total += shift * (2 * fewer - len(lengths)) + before[-1] - 2 * before[fewer]
        return total

    return cost


def _cheapest_first(cost: Callable[[Cell], int], first: Cell) -> Iterator[Cell]:
    """Every translation, roughly by rising cost: a flood from the bottom of the slope that `first` is on."""

    steps = [step for step in product((1, 0, -1), repeat=len(first)) if any(step)]

    def around(by: Cell) -> list[Cell]:
        return [plus(by, step) for step in steps]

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
    apart = sum(min(start.cells)) - sum(min(cells))

    def admits(by: Cell) -> bool:
        if start.lattice == "fcc" and (sum(by) + apart) % 2:  # moves keep the parity of a cell
            return False
        for i, (cell, covered) in enumerate(demands):
            if (minus(cell, by) in cells) != covered:
                demands.insert(0, demands.pop(i))  # it is likely to refute the next one too
                return False
        return True

    return admits
