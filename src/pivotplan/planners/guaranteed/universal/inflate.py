"""Inflate (Lemma lem:inflate): makes the concave corner in front of m convex."""

from pivotplan.planners.guaranteed.universal.leaf import Leaf, Outcome
from pivotplan.planners.guaranteed.universal.shift import shift, shift_back
from pivotplan.world.lattice import HEX, Cell


def can_inflate(leaf: Leaf, m: Cell) -> bool:
    return leaf.has(m, "↑") and leaf.has(m, "↗") and any(leaf.has(m, a) for a in ("↑↖", "↑↗", "↑↑↖"))


def inflate(leaf: Leaf, m: Cell) -> Outcome | None:
    """Brings the module m′ on m↑ out to m↖, where it touches the module that blocked m."""
    robot, at = leaf.robot, leaf.frame.at
    m_prime, goal = at(m, "↑"), at(m, "↖")
    with robot.doing("Inflate"):
        if not leaf.has(m, "↑↖") and not leaf.has(m, "↑↗"):
            # The second case: m″ would lose its hold, so it pivots into the gap that m′ leaves.
            m_second = at(m, "↑↑")
            robot.rearrange(m, [m, m_prime, m_second], [m_prime, m_second], [goal, at(m, "↑↖")])
            return _close_up(leaf, m)
        mark = robot.mark
        back = shift(robot, leaf.frame, leaf.path(at(m, "↑↖"), "↖"), "cw")
        if back is None:
            return None

        def frees_the_row(gone: list[Cell], come: list[Cell]) -> bool:
            robot.poll()
            here = robot.mark
            closes = m_prime in gone and goal not in come and robot.play(back)
            robot.undo(here)
            return closes

        if len(back) and not (robot.maneuver(m, [m, m_prime], frees_the_row) and shift_back(robot, back)):
            return None
        gone, come = robot.moves.change(mark, robot.mark)
        movers = {m, m_prime, *come}.difference(gone)
        robot.maneuver(m, movers, lambda gone, come: m in robot.grid and goal in robot.grid)
        return _close_up(leaf, m)


def _close_up(leaf: Leaf, m: Cell) -> Outcome | None:
    """If m′ was in a trivial 2-cut, its child dangles: s pivots ccw, or the leaf of the path on s′ cw."""
    robot, at = leaf.robot, leaf.frame.at
    if leaf.outcome() is Outcome.BRIDGED:
        return Outcome.BRIDGED
    mark, s = robot.mark, at(m, "↑↗")
    for module in HEX.ball(at(m, "↑"), 2):
        if module in robot.grid and module in leaf.cells and robot.grid.degree(module) == 1:
            robot.turn(module, leaf.frame, "ccw" if module == s else "cw")
            if leaf.outcome() is Outcome.BRIDGED:
                return Outcome.BRIDGED
            robot.undo(mark)
    return leaf.search("the end of Inflate", m, rise=False)
