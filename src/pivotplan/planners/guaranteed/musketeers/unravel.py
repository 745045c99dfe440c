"""Any shape with its helpers becomes a row."""

from collections import Counter

from pivotplan.errors import PlannerFault
from pivotplan.planners.guaranteed.musketeers.bridge import bridge_a_neck, bridge_the_top
from pivotplan.planners.guaranteed.musketeers.helpers import HELPERS
from pivotplan.planners.guaranteed.musketeers.muster import muster
from pivotplan.planners.guaranteed.strip import check_length
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell
from pivotplan.world.planar_robot import PlanarRobot

_TOPS = 4
"""The rounds that leave the strip no longer, for each module. The cap keeps the moves quadratic."""
_TURNS = 7
"""How often the strip may be begun anew on the next side, as it may itself be in every bridge's way."""


def unravel(robot: PlanarRobot, helpers: list[Cell], progress: Progress, phase: str) -> Counter[str]:
    """Moves every module into the strip, and returns how many rounds of each kind that took.

    Necks come before the top, whose bridge may only move a long bend inwards, a corner a round. So necks get
    nearly all the bridges. No other planner is a fallback.
    """
    n = len(robot.grid)
    rounds: Counter[str] = Counter()
    done = 0

    def tick() -> None:
        progress(phase, done, n - 1)

    with robot.doing("Muster", phase=phase):
        body = muster(robot, helpers, tick)
    with robot.doing("Send", phase=phase):
        while len(body.cells) > 1:
            done = body.spare
            tick()
            check_length(robot.mark)
            if body.send_any():
                rounds["free"] += 1
            elif bridge_a_neck(body):
                rounds["neck"] += 1
            elif rounds["top"] < _TOPS * n and bridge_the_top(body):
                rounds["top"] += 1
            elif rounds["turn"] < _TURNS:
                rounds["turn"] += 1
                with robot.doing("Muster"):
                    tips = [body.strip_cell(body.spare - i) for i in range(HELPERS)]
                    body = muster(robot, tips, tick, rounds["turn"])
            else:
                raise PlannerFault(
                    f"the musketeers found no bridge that frees one of the last {len(body.cells):,} modules, "
                    "which is a bug"
                )
    return rounds
