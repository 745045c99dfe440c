"""Shift (Lemma lem:shift): carries a vacancy along a row, so that a buried cell can be reached."""

from collections.abc import Sequence

from pivotplan import _core
from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.deflate import can_deflate, deflate
from pivotplan.planners.guaranteed.universal.frame import Frame, frames
from pivotplan.world.lattice import Cell


def shift(robot: Builder, frame: Frame, path: Sequence[Cell], turn: str) -> _core.Moves | None:
    """Moves each module of `path` in turn, which empties the last cell; returns the moves of Shift(M⁻¹).

    Under condition (S), `path` descends for 'cw' and ascends for 'ccw'. Returns None if a module is stuck.
    """
    if turn == "ccw":
        frame = next(f for f in frames(not frame.mirrored) if f.at((0, 0), "↑") == frame.at((0, 0), "↗"))
    mark = robot.mark
    with robot.doing("Shift"):
        if not all(_vacate(robot, frame, module) for module in path):
            robot.undo(mark)
            return None
    robot.reached["Shift"] += bool(path)
    back = _core.Moves()
    back.extend_reversed(robot.moves.slice(mark, robot.mark))
    return back


def shift_back(robot: Builder, back: _core.Moves) -> bool:
    with robot.doing("Shift"):
        return robot.play(back)


def _vacate(robot: Builder, frame: Frame, m: Cell) -> bool:
    above, behind, below = (frame.at(m, arrow) for arrow in "↑↗↘")
    grid = robot.grid
    # In a wall one module thick there is nothing to roll along, so the wall steps inward instead.
    if above in grid and below in grid and behind not in grid and can_deflate(robot, frame, m):
        return deflate(robot, frame, m)
    if grid.is_cut(m) and above in grid and grid.degree(above) == 1:
        robot.turn(above, frame, "ccw")
    return robot.turn(m, frame, "cw") is not None


def squeeze(robot: Builder, frame: Frame, m: Cell, path: Sequence[Cell], turn: str, gap: Cell) -> bool:
    """Shifts `path` aside, rolls m into the `gap` that its last module narrowed, and shifts it back."""
    back = shift(robot, frame, path, turn)
    return (
        back is not None
        and m in robot.grid
        and robot.maneuver(gap, [m], lambda gone, come: come == [gap])
        and shift_back(robot, back)
    )
