"""Flows: many modules at once go from the start's cells to the target's, by the routes that arrive first.

Each returns legal moves that end on the target's cells, or None if it gets stuck.
"""

from collections import deque
from collections.abc import Collection, Iterable
from math import dist

from pivotplan import _core
from pivotplan.planners.parallel.order import Order, emptying, filling, of_trips
from pivotplan.planners.parallel.scaffold import Scaffold
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import LATTICES, PLANAR, Cell
from pivotplan.world.plan import Plan
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

_WINDOW = 12  # steps by which the trips of one round may arrive apart: a few turns of each stream
_URGENCY = 100  # steps by which a trip that builds the scaffold is preferred, or nearer cells would starve it


def round_the_overlap(
    start: Shape, target: Shape, rules: RuleSet, progress: Progress
) -> "_core.Moves | None":
    """The modules that are in place stay. The start shrinks towards them, and the target grows from them."""
    overlap = start.cells & target.cells
    sources = emptying(start, _depths(start.lattice, start.cells, overlap), rules, progress)
    sinks = filling(target, _depths(start.lattice, target.cells, overlap), rules, progress)
    if not len(sources.pending) == len(sinks.pending) == len(start) - len(overlap):
        return None
    return _flow(start, target, rules, [sinks, sources], (), progress)


def recast(plan: Plan, end: Shape, progress: Progress) -> "_core.Moves | None":
    """Cells are emptied and filled as in the plan, but any module that leaves may serve any cell."""
    return _flow(plan.start, end, plan.rules, [of_trips(plan)], (), progress)


def over_a_scaffold(
    start: Shape, target: Shape, scaffold: Scaffold, rules: RuleSet, progress: Progress
) -> "_core.Moves | None":
    """The scaffold grows from the start's frame, carries the rest, and is taken down to the target's."""
    lattice, cells = start.lattice, scaffold.cells
    first, last = scaffold.first, scaffold.last
    loaded = Shape(lattice, start.cells | cells)
    bulk = emptying(loaded, _radii(lattice, start.cells - cells, first.hub), rules, progress)
    bare = Shape(lattice, loaded.cells.difference(event.cell for event in bulk.pending))
    remains = emptying(bare, _depths(lattice, bare.cells, last.cells), rules, progress)
    height: dict[Cell, float] = dict(_depths(lattice, cells, first.cells))
    for cell, radius in _radii(lattice, target.cells - cells, last.hub).items():
        height[cell] = len(cells) + radius  # above all of the scaffold
    sinks = filling(Shape(lattice, target.cells | cells), height, rules, progress)
    if len(sinks.pending) < len(height):
        return None
    return _flow(start, target, rules, [sinks, bulk], cells, progress, remains)


def _flow(
    start: Shape,
    target: Shape,
    rules: RuleSet,
    orders: list[Order],
    urgent: Collection[Cell],
    progress: Progress,
    reserve: Order | None = None,
) -> "_core.Moves | None":
    """Rounds of trips between the events that are ready. The reserve is drawn on when nothing else moves."""
    robot = rules.robot(start)
    traffic = rules.kernel.Traffic(robot)
    total, size = len(orders[0].pending), rules.dimension
    while orders[0].pending:
        progress("Routing the modules", total - len(orders[0].pending), total)
        ready = {event[:2]: (order, event) for order in orders for event in order.ready}
        sources = [(cell, 0) for cell, arrives in ready if not arrives]
        sinks = [(cell, _URGENCY * (cell in urgent)) for cell, arrives in ready if arrives]
        trips = traffic.serve(sources, sinks, _WINDOW)
        for cell, to in trips:
            for order, event in ready[cell[:size], False], ready[to[:size], True]:
                order.finish(event)
        if not trips:
            if reserve is None or reserve in orders:
                break
            orders = [*orders, reserve]
    return robot.take_moves() if all(cell in robot.grid for cell in target.cells) else None


def _radii(lattice: str, cells: Iterable[Cell], hub: Cell) -> dict[Cell, float]:
    centre = PLANAR[lattice].centre
    return {cell: dist(centre(cell), centre(hub)) for cell in cells}


def _depths(lattice: str, cells: Collection[Cell], roots: Iterable[Cell]) -> dict[Cell, int]:
    """How far each of the other cells is from the roots, through the cells."""
    neighbours = LATTICES[lattice].neighbours
    found = dict.fromkeys(roots, 0)
    queue = deque(found)
    while queue:
        cell = queue.popleft()
        for near in neighbours(cell):
            if near in cells and near not in found:
                found[near] = found[cell] + 1
                queue.append(near)
    return {cell: depth for cell, depth in found.items() if depth}
