"""Local-Bridge (Lemma lem:lbridge): bridges to the module m* outside ℓ that has stopped m's ascent."""

from pivotplan.planners.guaranteed.universal.inflate import inflate
from pivotplan.planners.guaranteed.universal.leaf import Leaf, Outcome, is_trivial
from pivotplan.planners.guaranteed.universal.shift import squeeze
from pivotplan.world.lattice import Cell


def forbidden_2_cut(leaf: Leaf, m: Cell) -> tuple[set[Cell], list[Cell]] | None:
    """The child, and the cut, of the lowest nontrivial 2-cut that Inflate(m) does not allow."""
    for arrows in ("↑", "↑↗"), ("↑↑", "↑↑↖"):
        cut = [leaf.frame.at(m, a) for a in arrows]
        if (child := leaf.child(*cut)) and not is_trivial(child):
            return child, cut
    return None


def local_bridge(leaf: Leaf, m: Cell, landing: Cell) -> bool:
    """`landing` is where m's next pivot would put it, on m*. False, with nothing moved, if it fails."""
    robot, frame = leaf.robot, leaf.frame
    mark = robot.mark
    with robot.doing("Local-Bridge"):
        if frame.row(landing) < frame.row(m):
            case, done = "Inflate", bool(inflate(leaf, m))
        else:
            path = leaf.path(frame.at(m, "↗"), "↘")
            robot.turn(m, frame, "cw")
            case, done = "squeeze", squeeze(robot, frame, landing, path, "ccw", frame.at(m, "↑"))
        if not (done and leaf.outcome() is Outcome.BRIDGED):
            # A second module in ρ0, which is what hinders Shift, can follow m and close the gap.
            robot.undo(mark)
            return leaf.search("Local-Bridge is hindered", m, rise=False) is not None
    leaf.credit(f"Local-Bridge: {case}", Outcome.BRIDGED)
    return True
