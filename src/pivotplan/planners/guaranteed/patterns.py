"""The planner for shapes without forbidden patterns: O(n²) restricted moves, on either lattice.

It follows Sung, Bern, Romanishin and Rus (squares) and Nguyen, Guibas and Yim (hexagons): a tail grows from
an extreme module, and the rest, the body, stays pattern-free while its modules roll to the tail's tip.
A bounded search picks them, in place of the case analyses. docs/guarantees.md says what that proves.
"""

from functools import partial

from pivotplan.errors import GaveUp, PlannerFault
from pivotplan.planners.guaranteed.strip import check_length, through_strips
from pivotplan.planners.progress import Progress
from pivotplan.planners.refusals import Mark, retold
from pivotplan.world.lattice import Cell, name_cells
from pivotplan.world.patterns import each_pattern, pattern_at
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

LARGEST_BATCH = 5
"""The most modules that leave in a row before the body must be pattern-free again."""


def patterns(start: Shape, target: Shape, model: Model, progress: Progress) -> Plan:
    """A plan between two pattern-free shapes. Stronger models only shorten the modules' trips."""
    check = partial(_check, start, target)
    return through_strips(
        start, target, model, progress, "patterns", check, partial(straighten, progress=progress)
    )


def _check(start: Shape, target: Shape) -> None:
    for name, shape in ("start", start), ("target", target):
        if pattern := next(each_pattern(shape), None):
            lead = f"the patterns method needs shapes without forbidden patterns, and the {name} has a"
            marks = Mark(name, pattern.modules, "its modules"), Mark(name, pattern.empty, "its empty cells")
            raise retold(GaveUp(f"{lead} {pattern}"), f"{lead} {pattern.name}", *marks)


def straighten(robot: PlanarRobot, stage: str, progress: Progress) -> None:
    """Rolls all of a pattern-free shape but its root onto the tail."""
    peeling = _Peeling(robot, stage, progress)
    while len(peeling.body) > 1:
        # Single modules go while any can. One batch, which may open a hole, then frees more of them.
        with robot.doing("Roll"):
            if peeling.send_singles():
                continue
        with robot.doing("Batch"):
            if not peeling.send_batch():
                raise PlannerFault(
                    f"no batch of up to {LARGEST_BATCH} modules can leave {name_cells(peeling.body.cells())} "
                    "and keep it pattern-free, which is a bug"
                )


class _Peeling:
    """A robot that is part body and part tail. The root is the body's last module in its top row."""

    def __init__(self, robot: PlanarRobot, stage: str, progress: Progress) -> None:
        self._robot, self._stage, self._progress = robot, stage, progress
        self._tiling = robot.lattice
        self.body = self._tiling.grid(robot.grid.cells())
        self._root = max(self.body.cells(), key=lambda cell: cell[::-1])
        self._window: list[Cell] = [(dx, dy) for dx in range(-2, 3) for dy in range(-2, 3) if dx or dy]
        self._within_two = [cell for cell in self._tiling.ball((0, 0), 2) if cell != (0, 0)]

    def send_singles(self) -> bool:
        """Tries each module, and again whenever one near it leaves. Returns whether any left."""
        size = len(self.body)
        waiting = dict.fromkeys(self._farthest_first())
        while waiting:
            cell, _ = waiting.popitem()
            if self._send([cell], 1):
                waiting |= dict.fromkeys(self._near(cell, self._window))
        return len(self.body) < size

    def send_batch(self) -> bool:
        """Sends a smallest batch of several modules, each within two cells of an earlier one."""
        firsts = self._farthest_first()[::-1]
        return any(self._send([cell], size) for size in range(2, LARGEST_BATCH + 1) for cell in firsts)

    def _send(self, batch: list[Cell], size: int) -> bool:
        """Sends the batch's last module, then more up to `size` in all; or changes nothing."""
        robot, body, cell = self._robot, self.body, batch[-1]
        done = len(robot.grid) - len(body)
        self._progress(self._stage, done, len(robot.grid) - 1)
        if not robot.options(cell):
            return False
        mark, tip = robot.mark, (self._root[0], self._root[1] + done + 1)
        body.update([cell], [])
        if len(batch) == size:
            sent = not pattern_at(self._tiling.name, body, batch) and robot.travel(cell, [tip]) is not None
        else:
            others = sorted({near for gone in batch for near in self._near(gone, self._within_two)})
            sent = robot.travel(cell, [tip]) is not None and any(
                self._send([*batch, other], size) for other in others
            )
        if not sent:
            robot.undo(mark)
            body.update([], [cell])
        check_length(robot.mark)
        return sent

    def _near(self, cell: Cell, offsets: list[Cell]) -> list[Cell]:
        around = ((cell[0] + dx, cell[1] + dy) for dx, dy in offsets)
        return [near for near in around if near in self.body and near != self._root]

    def _farthest_first(self) -> list[Cell]:
        """The body without the root, by falling distance from the root through the body."""
        return self.body.component(self._root, [])[:0:-1]
