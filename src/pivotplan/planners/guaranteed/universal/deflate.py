"""Deflate and Bubble-Up (Lemma lem:deflate): what Merge does when a pocket lies behind m.

In both, m is a corner with neighbours m↑ and m↘ alone, and p = m↗ is empty.
"""

from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.frame import Frame
from pivotplan.planners.guaranteed.universal.leaf import Leaf, Outcome
from pivotplan.world.lattice import Cell


def can_deflate(robot: Builder, frame: Frame, m: Cell) -> bool:
    return frame.at(m, "↘↗") not in robot.grid or frame.at(m, "↑↖") not in robot.grid


def deflate(robot: Builder, frame: Frame, m: Cell) -> bool:
    """Empties m's cell and fills p. As p touches both of m's neighbours, what was 2-connected still is."""
    movers = [m, frame.at(m, "↘"), frame.at(m, "↑")]
    with robot.doing("Deflate"):
        return robot.rearrange(m, movers, [m], [frame.at(m, "↗")])


def bubble_up(leaf: Leaf, m: Cell) -> Outcome | None:
    """Moves the empty position p, and the corner in front of it, one cell up their rows."""
    robot, at = leaf.robot, leaf.frame.at
    m_g, m_b = at(m, "↘"), at(m, "↑")
    with robot.doing("Bubble-Up"):
        if not robot.rearrange(m, [m, m_g, m_b], [m_g, m_b], [at(m, "↗"), at(m, "↖")]):
            return None
        # If m_g or m_b was in a trivial 2-cut, the child of that cut now dangles and has to close up.
        m_prime = at(m, "↘↗")
        suspects = [m_prime, at(m, "↑↖")]
        if outcome := leaf.outcome(suspects=suspects):
            return outcome
        mark = robot.mark
        for arrow in "↓↘":
            if leaf.has(m_prime, arrow):
                robot.turn(at(m_prime, arrow), leaf.frame, "cw")
            if outcome := leaf.progress():
                return leaf.credit("Bubble-Up: trivial child", outcome)
        robot.undo(mark)
        return leaf.search("Bubble-Up leaves a cut vertex", m, rise=True)
