"""One attempt: start and target move towards each other, and the target's moves are played backwards."""

from collections.abc import Mapping
from typing import NamedTuple

from pivotplan._core import Moves
from pivotplan.planners.direct.corridor import nearest
from pivotplan.planners.direct.depot import Depot
from pivotplan.planners.direct.erode import erode, is_tangled
from pivotplan.planners.direct.side import Side, Stuck
from pivotplan.planners.direct.sweep import Axis, sweep
from pivotplan.planners.direct.transfer import transfer
from pivotplan.planners.direct.unlock import Unlock
from pivotplan.planners.direct.wedges import open_notches
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Plan
from pivotplan.world.robot import joined


class Tactic(NamedTuple):
    """The choices that one attempt makes."""

    backwards: bool = False
    """Whether the target's end moves first."""
    pull: float = 0.5
    """See `transfer.supply_of`."""
    wedges: bool = True
    """Whether to open notches from one end before anything else."""
    sweep: int | None = None
    """The direction from which both ends are swept into strips first, if they are."""
    dig: float = 1.0
    """The share of the modules that the depot may take."""
    site: int = 0
    """Which way the depot lies."""
    stalk: int = 3
    erode: bool = False
    """Whether each tangled end is eroded first."""


def attempt(
    there: Side, back: Side, tactic: Tactic, rank: Mapping[Cell, float], unlock: Unlock, progress: Progress
) -> Plan:
    """A plan from one side's shape to the other's, or Stuck. `rank` guides the first transfer."""
    sides = (back, there) if tactic.backwards else (there, back)
    depot = None
    with there.doing("", phase="Direct"), back.doing("", phase="Direct"):
        for side in sides:
            if tactic.erode and is_tangled(side.shape):
                erode(side, progress)
        if tactic.sweep is not None:
            for side in sides:
                sweep(side, Axis(side.lattice, _middle(side), tactic.sweep), unlock, progress)
        marks = there.mark, back.mark
        _begin(sides, tactic, rank, progress)
        if tactic.erode and 2 * len(there.cells - back.cells) > len(there.cells):
            # The corridor has met a shape at an angle too sharp to fill. From the other end it may not.
            there.rewind(marks[0])
            back.rewind(marks[1])
            _begin(sides := (sides[1], sides[0]), tactic, {}, progress)
        while there.cells != back.cells:
            depot = depot or Depot(sides, tactic.site, tactic.stalk)
            if depot.used >= tactic.dig * len(depot.cells):
                raise Stuck("the depot is full")
            depot.dig(sides, max(4, len(depot.cells) // 200, depot.used // 3), unlock, progress)
            _transfers(sides, tactic.pull, {}, progress)
    runs = joined(there.runs() + back.runs()[::-1])
    moves = _there_and_back(there, back)
    method = "direct+unlock" if any(run.phase == "Unlock" for run in runs) else "direct"
    return Plan(there.shape, moves, model=there.model, target=back.shape, runs=runs, method=method)


def _begin(sides: tuple[Side, Side], tactic: Tactic, rank: Mapping[Cell, float], progress: Progress) -> None:
    """Does all that can be done without digging."""
    first, second = sides
    if tactic.wedges and not first.cells.isdisjoint(second.cells):
        open_notches(first, second.cells, tactic.stalk, progress)
    _transfers(sides, tactic.pull, rank, progress)


def _transfers(sides: tuple[Side, Side], pull: float, rank: Mapping[Cell, float], progress: Progress) -> None:
    """The ends take turns until they are equal, or neither can fill a vacancy."""
    first, second = sides
    while first.cells != second.cells:
        filled = transfer(first, second.cells, pull, rank, progress)
        rank = {}
        if not filled + transfer(second, first.cells, pull, rank, progress):
            return


def _there_and_back(there: Side, back: Side) -> Moves:
    """The longer list of moves is not copied, as it may fill most of the memory."""
    longer, shorter = (there, back) if there.mark >= back.mark else (back, there)
    moves = longer.take_moves()
    moves.extend_reversed(shorter.moves)
    if longer is back:
        moves.reverse()
    return moves


def _middle(side: Side) -> Cell:
    """The module nearest to the centre of mass."""
    xs, ys = zip(*side.cells, strict=True)
    return nearest(side.lattice, side.cells, (sum(xs) // len(xs), sum(ys) // len(ys)))
