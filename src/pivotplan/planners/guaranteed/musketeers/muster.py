"""The helpers leave their own cells and start the strip. docs/musketeers.md says why this cannot fail.

A cell is *extreme* if a row, a column or a diagonal through it has all the other modules strictly on one
side. A module can travel from any extreme cell to any other. So the helpers that are out wait in a queue
that points away from the shape, and the queue changes sides whenever it is in the next helper's way.
"""

from pivotplan.errors import PlannerFault
from pivotplan.planners.guaranteed.musketeers.body import Body
from pivotplan.planners.guaranteed.musketeers.helpers import Tick
from pivotplan.world.lattice import SQUARE, Cell, name_cell
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape


def muster(robot: PlanarRobot, helpers: list[Cell], tick: Tick, turns: int = 0) -> Body:
    """Lines the helpers up west of the others. Each must be outer-free once those before it are gone."""
    body = Body(robot, set(robot.grid.cells()).difference(helpers), turns, tick)
    strip = [body.strip_cell(place + 1) for place in range(len(helpers))]
    if set(strip) == set(helpers):
        return body
    queue = _Queue(robot, body.east, tick)
    for helper in helpers:
        queue.admit(helper)
    queue.face(body.east)  # From there, the queue's end and the strip's next cell are both extreme.
    queue.move_to(strip)
    return body


class _Queue:
    """The helpers that are out. They stand in a line that points towards `side`, beyond all the rest."""

    def __init__(self, robot: PlanarRobot, side: Cell, tick: Tick) -> None:
        self._robot = robot
        self._tick = tick
        self._side = side
        self._cells: list[Cell] = []
        self._rest = set(robot.grid.cells())

    def admit(self, helper: Cell) -> None:
        """Brings the helper to the queue's end, by way of an extreme cell."""
        self._tick()
        self._rest.remove(helper)
        exits = {cell: side for side in SQUARE.ring for cell in self._beyond(side)}
        alone = PlanarRobot(Shape.square([*self._rest, helper]), Model.MONKEY)
        out = alone.travel(helper, list(exits))
        if out is None:
            raise PlannerFault(f"the helper on {name_cell(helper)} has no way out, which is a bug")
        # The helper is extreme at its exit only if the queue is on another side.
        sides = [side for side in SQUARE.ring if side != exits[out]]
        carries_queue = not set(self._cells[:1]).isdisjoint(SQUARE.neighbours(helper))
        if carries_queue or self._side not in sides:
            self.face(next(side for side in sides if side != self._side))
        for index in range(alone.mark):
            self._step(alone.moves[index], sides)
        end = self._line(self._side, len(self._cells) + 1)[-1]
        self._travel(out, end)
        self._cells.append(end)

    def _step(self, move: tuple[Cell, Cell, int], sides: list[Cell]) -> None:
        """Makes a move of the helper. It sweeps cells beyond two sides at most, so one of three is clear."""
        for side in [self._side, *sides]:
            self.face(side)
            if self._robot.play([move]):
                return
        raise PlannerFault(f"the helper on {name_cell(move[0])} is blocked on every side, which is a bug")

    def face(self, side: Cell) -> None:
        """Takes the queue to that side of the shape."""
        if side != self._side:
            self.move_to(self._line(side, len(self._cells)))
            self._side = side

    def move_to(self, line: list[Cell]) -> None:
        for cell, to in zip(reversed(self._cells), line, strict=True):
            self._travel(cell, to)
        self._cells = line

    def _line(self, side: Cell, length: int) -> list[Cell]:
        """The cells of a queue on that side. One that is there already keeps its place."""
        x, y = self._cells[0] if self._cells and side == self._side else max(self._beyond(side))
        return [(x + place * side[0], y + place * side[1]) for place in range(length)]

    def _beyond(self, side: Cell) -> list[Cell]:
        """The cells that touch the rest of the shape, and are further towards that side than all of it."""
        dx, dy = side
        furthest = max(x * dx + y * dy for x, y in self._rest)
        return [(x + dx, y + dy) for x, y in self._rest if x * dx + y * dy == furthest]

    def _travel(self, cell: Cell, to: Cell) -> None:
        self._tick()
        if self._robot.travel(cell, [to]) is None:
            raise PlannerFault(
                f"the helper on {name_cell(cell)} cannot reach {name_cell(to)}, which is a bug"
            )
