"""Incorporate (Lemma lem:inc): puts m into the row ρ1 when it has come to the top of ρ0 and cannot bridge."""

from pivotplan.planners.guaranteed.universal.leaf import Leaf, Outcome
from pivotplan.planners.guaranteed.universal.shift import squeeze
from pivotplan.world.lattice import HEX, Cell


def incorporate(leaf: Leaf, m: Cell, landing: Cell) -> Outcome | None:
    """`landing` is where m's next pivot would put it. None, with nothing moved, if m has to wait."""
    robot, frame = leaf.robot, leaf.frame
    mark = robot.mark
    rises = frame.row(landing) - frame.row(m)
    with robot.doing("Incorporate"):
        if rises < 0 and leaf.has(m, "↗"):
            case, done = 1, _deflate_behind(leaf, m)
        elif rises < 0:
            case, done = 2, _squeeze_into_the_gap(leaf, m)
        elif rises > 0 and sum(near != m and near in robot.grid for near in HEX.neighbours(landing)) == 1:
            case, done = 3, _lift_the_top_of_the_row(leaf, m)
        else:
            case, done = 4, rises > 0 and robot.turn(m, frame, "cw") is not None
        outcome = leaf.progress() if done else None
        if outcome is None:
            robot.undo(mark)
            return leaf.search(f"Incorporate's case {case} fails", m, rise=True)
    return leaf.credit(f"Incorporate: case {case}", outcome)


def _deflate_behind(leaf: Leaf, m: Cell) -> bool:
    """m steps aside, m↑ is deflated into m↑↗, and m takes its place."""
    at = leaf.frame.at
    p, movers = at(m, "↑↗"), [m, at(m, "↑"), at(m, "↗"), at(m, "↑↑")]
    return p not in leaf.robot.grid and leaf.robot.rearrange(m, movers, [m], [p])


def _squeeze_into_the_gap(leaf: Leaf, m: Cell) -> bool:
    """m has jumped over the empty cell m↗. It goes back, and rolls into it while the row above is shifted."""
    robot, frame = leaf.robot, leaf.frame
    before = robot.turn(m, frame, "ccw")
    path = leaf.path(frame.at(m, "↑"), "↖")
    return before is not None and squeeze(robot, frame, before, path, "cw", frame.at(m, "↗"))


def _lift_the_top_of_the_row(leaf: Leaf, m: Cell) -> bool:
    """m would dangle from m′ = m↗ in ρ1. It steps back, m′ pivots on, and m takes the place of m′."""
    robot, frame = leaf.robot, leaf.frame
    m_prime, below, p = (frame.at(m, arrows) for arrows in ("↗", "↘", "↘↗"))
    if below in robot.grid and (p in robot.grid or not _deflate_below(leaf, m)):
        return False
    back = robot.turn(m, frame, "ccw")
    return bool(back and robot.turn(m_prime, frame, "cw") and robot.turn(back, frame, "cw"))


def _deflate_below(leaf: Leaf, m: Cell) -> bool:
    """m moves out of the way, m↘ is deflated into m↘↗, and m comes back."""
    at = leaf.frame.at
    corner = at(m, "↘")
    movers = [m, corner, at(corner, "↘"), at(corner, "↑")]
    return leaf.robot.rearrange(corner, movers, [corner], [at(corner, "↗")])
