"""The heart of the direct planner: surplus modules go straight to vacant cells."""

from collections import deque
from collections.abc import Iterable, Mapping

from pivotplan._core import Supply
from pivotplan.planners.direct.corridor import corridor
from pivotplan.planners.direct.order import fill_order
from pivotplan.planners.direct.shift import deliver
from pivotplan.planners.direct.side import Side
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell


def transfer(side: Side, goal: set[Cell], pull: float, rank: Mapping[Cell, float], progress: Progress) -> int:
    """Fills what it can of `goal` from the side's surplus, and returns how many cells that was.

    `pull` is as in `supply_of`, and `rank` as in `fill_order`. With no rank, deep vacancies come last.
    """
    surplus, vacancies = side.cells - goal, goal - side.cells
    if not vacancies:
        return 0
    before = len(vacancies)
    bridge = corridor(side.lattice, side.cells, goal, side.shape.blocked) if before == len(goal) else []
    vacancies.update(bridge)
    if not rank:
        heights = side.layers(_shore(side, vacancies, side.cells), vacancies)
        rank = {cell: -far for cell, (far, _) in heights.items()}
    supply = supply_of(side, surplus, pull, (side.cells & goal) or vacancies)
    with side.doing("Trip"):
        fill(side, supply, surplus, surplus, vacancies, rank, progress, bridge)
    return before - len(goal - side.cells)


def supply_of(side: Side, spare: set[Cell], pull: float, way_out: set[Cell] | None = None) -> Supply:
    """A module counts as nearer to a vacancy by `pull` times its distance from the `way_out`.

    So at 0 the nearest module goes first, and at 1 the one whose trip has the least detour.
    """
    depths = side.layers(_shore(side, spare, way_out), spare) if pull and way_out else {}
    supply, cells = Supply(), list(spare)
    supply.offer(cells, [pull * depths.get(cell, (0,))[0] for cell in cells])
    return supply


def fill(
    side: Side,
    supply: Supply,
    spare: set[Cell],
    surplus: set[Cell],
    vacancies: set[Cell],
    rank: Mapping[Cell, float],
    progress: Progress,
    bridge: Iterable[Cell],
) -> None:
    """Brings the `spare` modules to the vacancies. A `bridge` among those is taken up from its start."""
    order = fill_order(side, surplus, vacancies, rank)
    side.work += 20 * (len(side.cells) + len(vacancies))
    held = {near for cell in vacancies.difference(order) for near in side.around(cell)}
    tail, stock = deque(bridge), len(spare)
    for done, vacancy in enumerate(order):
        if not done % 64:
            progress("Moving modules", done, len(order))
            side.check_length()
        if not stock and not tail:
            break
        if vacancy not in held:
            left = supply.fetch(side, vacancy)
            while not left and tail and tail[0] in side.grid:
                supply.offer([tail.popleft()], [0])
                stock += 1
                left = supply.fetch(side, vacancy)
            if left:
                side.departures.setdefault(left, len(side.departures))
            if left or deliver(side, vacancy, supply, spare):
                stock -= 1
                continue
        held.update(side.around(vacancy))  # filling these would wall it in


def _shore(side: Side, region: set[Cell], land: set[Cell]) -> list[Cell]:
    return [cell for cell in region if not land.isdisjoint(side.lattice.neighbours(cell))]
