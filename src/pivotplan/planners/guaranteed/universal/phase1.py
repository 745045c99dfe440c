"""Phase 1: removing trivial leaves (Lemma lem:phase1).

The measure of progress is edges minus trivial leaves. It rises in each round and is at most 3n.
"""

from collections import deque

from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.frame import Frame, frames, height
from pivotplan.world.lattice import Cell

ALPHA, BETA, GAMMA, DELTA, EPSILON, ZETA = "↑↑", "↑↗", "↗↗", "↘↗", "↘↘", "↘↓"
"""The cells at distance 2 from m, whose one neighbour p is above it. The mirror frame has β′ to ζ′."""

_MOVES = {
    "a": "m:ccw p:cw m:cw p:ccw",
    "b, one pivot": "m:ccw",
    "b, restricted": "m:ccw m:ccw",
    "b, monkey": "m:ccw m:ccw p:cw m:cw p:ccw",
    "c": "m:ccw",
    "d": "m:ccw p:cw m:cw",
    "e": "m:ccw",
    "f": "m:ccw",
    "g": "m:ccw",
    "h": "q:ccw m:ccw m:ccw",
}


def phase1(robot: Builder, stage: str = "Phase 1") -> None:
    """Leaves no module of degree 1 in a robot of three or more."""
    degree = robot.grid.degree
    leaves = [cell for cell in robot.grid.cells() if degree(cell) == 1]
    total = len(leaves)
    while leaves:
        m = leaves.pop()
        if m not in robot.grid or degree(m) > 1:
            continue
        robot.report(stage, max(0, total - len(leaves) - 1), total)
        mark, before = robot.mark, robot.checking and _measure(robot)
        remove_trivial_leaf(robot, m)
        if robot.checking:
            robot.ensure(_measure(robot) > before, "edges minus trivial leaves rose")
        gone, come = robot.moves.change(mark, robot.mark)
        leaves += come + [near for cell in gone for near in robot.neighbours(cell)]


def _measure(robot: Builder) -> int:
    degrees = [robot.grid.degree(cell) for cell in robot.grid.cells()]
    return sum(degrees) // 2 - degrees.count(1)


def remove_trivial_leaf(robot: Builder, m: Cell) -> None:
    """Applies one of the cases (a) to (h): where m stands if it can, and else where the lemma puts m."""
    if _apply_case(robot, m):
        return
    with robot.doing("Orbit"):
        orbit = robot.reach(m)
        robot.grid.update([m], [])
        supports = {cell: robot.neighbours(cell) for cell in orbit}
        far = _distances_from_root(robot)
        robot.grid.update([], [m])
        if better := [cell for cell in orbit if len(supports[cell]) > 1]:
            robot.reached["Phase 1: two neighbours on the orbit"] += 1
            robot.travel(m, better)
            return
        robot.reached["Phase 1: farthest from the root"] += 1
        farthest = max(orbit, key=lambda cell: far[supports[cell][0]])
        robot.travel(m, [farthest])
    robot.ensure(_apply_case(robot, farthest), "a case applies at the place farthest from the root")


def _distances_from_root(robot: Builder) -> dict[Cell, int]:
    root = max(robot.grid.cells(), key=height)
    far, queue = {root: 0}, deque([root])
    while queue:
        cell = queue.popleft()
        for near in robot.neighbours(cell):
            if near not in far:
                far[near] = far[cell] + 1
                queue.append(near)
    return far


def _apply_case(robot: Builder, m: Cell) -> bool:
    """False, with nothing moved, if the case would move a cut vertex. Only (d) can."""
    (p,) = robot.neighbours(m)
    case, frame = _case(robot, m, p)
    modules = {"m": m, "p": p, "q": frame.at(m, DELTA)}
    mark = robot.mark
    with robot.doing(f"Case ({case[0]})"):
        for name, turn in (move.split(":") for move in _MOVES[case].split()):
            landing = robot.turn(modules[name], frame, turn)
            if landing is None:
                robot.ensure(case == "d", f"the moves of case ({case}) are legal")
                robot.undo(mark)
                return False
            modules[name] = landing
    robot.reached[f"Phase 1: case {case}"] += 1
    return True


def _case(robot: Builder, m: Cell, p: Cell) -> tuple[str, Frame]:
    """The case, and the frame in which it holds."""
    sides = [f for mirrored in (False, True) for f in frames(mirrored) if f.at(m, "↑") == p]

    def full(frame: Frame, arrows: str) -> bool:
        return frame.at(m, arrows) in robot.grid

    for frame, mirror in sides, sides[::-1]:
        if full(mirror, BETA):
            continue
        if full(frame, DELTA):
            return "a", frame
        if full(frame, BETA) or full(frame, GAMMA):
            return "b, one pivot", frame
        return ("b, monkey" if full(frame, BETA + "↗") else "b, restricted"), frame
    for frame in sides:
        if not full(frame, DELTA):
            return "c", frame
    if full(sides[0], ALPHA) or all(full(frame, GAMMA) for frame in sides):
        return "d", sides[0]
    frame = next(frame for frame in sides if not full(frame, GAMMA))
    if full(frame, EPSILON):
        return "e", frame
    if robot.grid.degree(frame.at(m, DELTA)) == 1:
        return "f", frame
    return ("g" if full(frame, ZETA) else "h"), frame
