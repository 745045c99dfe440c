"""Inflate (Lemma lem:inflate): makes the concave corner in front of m convex."""

from pivotplan.planners.universal.leaf import Leaf, Outcome
from pivotplan.planners.universal.shift import shift, shift_back
from pivotplan.world.lattice import Cell


def can_inflate(leaf: Leaf, m: Cell) -> bool:
    return leaf.has(m, "↑") and leaf.has(m, "↗") and any(leaf.has(m, a) for a in ("↑↖", "↑↗", "↑↑↖"))


def inflate(leaf: Leaf, m: Cell) -> Outcome | None:
    """Brings the module m′ on m↑ out to m↖, where it touches the module that blocked m."""
    robot, at = leaf.robot, leaf.frame.at
    m_prime, goal = at(m, "↑"), at(m, "↖")
    with robot.doing("Inflate"):
        mark = robot.mark
        back = shift(robot, leaf.frame, leaf.path(at(m, "↑↖"), "↖"), "cw")
        if back is None:
            return None

        def frees_the_row(gone: list[Cell], come: list[Cell]) -> bool:
            here = robot.mark
            closes = m_prime in gone and goal not in come and robot.play(back)
            robot.undo(here)
            return closes

        if len(back) and not (robot.maneuver(m, [m, m_prime], frees_the_row) and shift_back(robot, back)):
            return None
        gone, come = robot.moves.change(mark, robot.mark)
        movers = {m, m_prime, *come}.difference(gone)
        robot.maneuver(m, movers, lambda gone, come: m in robot.grid and goal in robot.grid)
        if leaf.outcome() is Outcome.BRIDGED:
            return Outcome.BRIDGED
        return leaf.seek(m, rise=False)  # m′ was in a trivial 2-cut, or m↑↑ has to give way too
