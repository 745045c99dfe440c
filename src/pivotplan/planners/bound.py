"""A lower bound on the length of any plan: the cheapest matching of surplus modules to vacant cells."""

from collections import Counter, defaultdict
from collections.abc import Collection

from pivotplan.planners.progress import Progress
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import Cell
from pivotplan.world.rules import AnyModel, RuleSet, rules
from pivotplan.world.shape import Shape
from pivotplan.world.shifts import shifts

_WORK = 600_000_000  # distances computed in the search for a matching
_WIDEST = 1 << 22  # cells further apart than twice this could overflow the core's arithmetic


def matching_bound(
    table: RuleSet,
    surplus: Collection[Cell],
    vacant: Collection[Cell],
    work: int = _WORK,
    progress: Progress | None = None,
) -> int:
    """The cost of the cheapest matching if `work` suffices to find it, and else a lower bound on that."""
    metric = table.metric
    along = [shifts(axis, surplus, vacant) for axis in metric.axes]
    by_axes = -(-sum(sum(map(abs, lengths)) for lengths in along) // metric.stride)
    if not surplus or any(abs(lengths[0]) > _WIDEST for lengths in along):
        return by_axes
    tell = (progress or Progress()).watch("Finding a lower bound")
    return max(by_axes, table.kernel.matching_bound(metric, list(surplus), list(vacant), work, tell))


def lower_bound(start: Shape, target: Shape, model: AnyModel, progress: Progress | None = None) -> int:
    """No plan from `start` to `target` has fewer moves.

    Where the target asks for every module of a colour, those are matched among themselves.

    >>> lower_bound(Shape.hex([(0, 0), (0, 1)]), Shape.hex([(0, 1), (0, 2)]), "monkey")
    2
    """
    table = rules(start.lattice, model)
    held, wanted = respelled(start.colours), respelled(target.colours)
    supply = Counter(held.values())
    apart = {colour for colour, count in Counter(wanted.values()).items() if count == supply[colour]}
    classes: dict[str | None, tuple[set[Cell], set[Cell]]] = defaultdict(lambda: (set(), set()))
    for side, (shape, colours) in enumerate([(start, held), (target, wanted)]):
        own = {cell: colour for cell, colour in colours.items() if colour in apart}
        classes[None][side].update(shape.cells.difference(own))
        for cell, colour in own.items():
            classes[colour][side].add(cell)
    return sum(
        matching_bound(table, cells - goals, goals - cells, _WORK * len(cells) // len(start), progress)
        for cells, goals in classes.values()
    )
