"""Phase 3: building the canonical path P above the root (Lemma lem:phase3)."""

from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.frame import height
from pivotplan.planners.guaranteed.universal.leaf import Leaf, is_trivial
from pivotplan.planners.guaranteed.universal.merge import Merge
from pivotplan.world.lattice import Cell


def phase3(robot: Builder, stage: str = "Phase 3") -> None:
    """Turns a 2-connected robot into a column. The measure of progress is the length of P."""
    cells = robot.grid.cells()
    root = max(cells, key=height)

    def beside_path(cell: Cell) -> bool:
        return abs(cell[0] - root[0]) <= 2 and height(cell)[0] > height(root)[0]

    # What remains of G is a leaf that hangs from P by the root. It must never bridge to P.
    rest = Leaf(robot, cells, [root], beside_path)
    for length in range(1, len(cells)):
        robot.report(stage, length, len(cells))
        tip = root[0], root[1] + length
        rest.orient()
        merging = Merge(rest)
        while True:
            m = rest.ascending()
            robot.ensure(m, "Phase 3 has an ascending module")
            if m is None or _send(rest, m, tip):
                break
            merging.step(m)
        if robot.checking and len(rest.cells) > 2:
            robot.ensure(rest.is_2_connected_without([]), "G is still 2-connected")


def _send(rest: Leaf, m: Cell, tip: Cell) -> bool:
    """Sends m to the tip of P if it is 2-free, or else a module of the trivial child that m holds."""
    robot, behind = rest.robot, rest.frame.at(m, "↗")
    if len(rest.cells) <= 3:
        free = [m]
    elif behind not in rest.cells:
        free = []
    elif (child := rest.child(m, behind)) is None:
        free = [m] if not rest.waiting or rest.is_2_connected_without([m]) else []
    else:
        free = [
            cell for cell in sorted(child - {m, behind}) if is_trivial(child) and rest.grid.degree(cell) == 2
        ]
    with robot.doing("Extend P"):
        for module in free:
            if robot.travel(module, [tip]):
                rest.release(module)
                return True
    return False
