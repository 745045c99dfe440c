"""The helpers leave their own cells and start the strip."""

from heapq import heappop, heappush
from itertools import takewhile

from pivotplan.errors import GaveUp
from pivotplan.planners.musketeers.body import Body
from pivotplan.world.lattice import SQUARE, Cell, name_cells
from pivotplan.world.robot import Robot

_MOST_STATES = 500

_Trips = tuple[tuple[Cell, Cell], ...]


def muster(robot: Robot, helpers: list[Cell], turns: int = 0) -> Body:
    """Lines the helpers up west of the other modules, which stand still.

    A helper may be in another's way, or in the strip's. So a bounded search chooses the trips: each takes
    a helper to the strip's next cell, or aside, as far as it can go in one of eight directions.
    """
    body = Body(robot, set(robot.grid.cells()).difference(helpers), turns)
    strip = [body.strip_cell(place + 1) for place in range(len(helpers))]

    def unfilled(places: frozenset[Cell]) -> list[Cell]:
        return strip[len(list(takewhile(places.__contains__, strip))) :]

    mark, first = robot.mark, frozenset(helpers)
    queue: list[tuple[int, int, _Trips, frozenset[Cell]]] = [(0, 0, (), first)]
    seen = {first}
    for _ in range(_MOST_STATES):
        if not queue:
            break
        *_, trips, places = heappop(queue)
        robot.undo(mark)
        for cell, to in trips:
            robot.travel(cell, [to])
        if not (wanted := unfilled(places)):
            return body
        for cell in places:
            reach = robot.reach(cell)
            aside = {max(reach, key=lambda to: to[0] * dx + to[1] * dy) for dx, dy in SQUARE.halo}
            for to in sorted(aside.union(set(reach).intersection(wanted[:1]))):
                if (after := places - {cell} | {to}) not in seen:
                    seen.add(after)
                    heappush(queue, (len(unfilled(after)), len(trips), (*trips, (cell, to)), after))
    raise GaveUp(f"the helpers on {name_cells(helpers)} found no way to line up, which is a bug")
