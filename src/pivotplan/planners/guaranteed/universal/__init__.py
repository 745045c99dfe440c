"""The paper's universal algorithm for hexagons with monkey moves (section sec:algo, Theorem thm:alg).

There is a file for each procedure. docs/universal.md explains them, and where they depart from the paper.
"""

from pivotplan.errors import GaveUp
from pivotplan.planners.colours import binding_colours
from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.carry import carry
from pivotplan.planners.guaranteed.universal.phase1 import phase1
from pivotplan.planners.guaranteed.universal.phase2 import phase2
from pivotplan.planners.guaranteed.universal.phase3 import phase3
from pivotplan.planners.guaranteed.universal.sort import Colour, sort
from pivotplan.planners.progress import Progress
from pivotplan.world.colours import spelling
from pivotplan.world.lattice import HEX
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import joined
from pivotplan.world.shape import Shape


def universal(start: Shape, target: Shape | None, progress: Progress, *, checking: bool = False) -> Plan:
    """Takes both shapes to the canonical path, sorts it by colour, and plays the target's half backwards."""
    for shape in filter(None, (start, target)):
        if shape.fixed or shape.blocked:
            raise GaveUp("the universal algorithm cannot honour fixed modules or blocked cells")
    there = Builder(start, progress, checking=checking)
    if target is None:
        canonical(there)
        return Plan(start, there.moves.slice(0, there.mark), runs=there.runs(), method="universal")

    coloured = bool(target.colours and binding_colours(start._respelled(), target._respelled()).colours)
    if len(start) * (HEX.distance(min(start.cells), min(target.cells)) - 2 * len(start)) > MAX_MOVES:
        raise GaveUp(f"the target is so far away that any plan passes the limit of {MAX_MOVES:,} moves")
    back = Builder(target, progress, checking=checking)
    canonical(there)
    canonical(back, ", backwards")
    with there.doing("Crawl", phase="Carry"):
        carry(there, back.grid.cells()[0])
    if coloured:
        with there.doing("", phase="Sort"):
            sort(there, _colours_of_path(there, start), _colours_of_path(back, target))
    if there.mark + back.mark > MAX_MOVES:
        raise GaveUp(f"the universal algorithm needs more than the limit of {MAX_MOVES:,} moves here")
    runs = joined(there.runs() + back.runs()[::-1])
    moves = there.take_moves()
    moves.extend_reversed(back.moves)
    return Plan(start, moves, target=target, runs=runs, method="universal")


def canonical(robot: Builder, suffix: str = "") -> None:
    """The three phases: any connected shape becomes a column."""
    cells = robot.grid.cells()
    n = len(cells)
    if cells[0][0] == cells[-1][0]:
        return
    if n * (n - 1) // 2 > MAX_MOVES:
        raise GaveUp(f"a path of {n:,} modules takes more than the limit of {MAX_MOVES:,} moves to build")
    if n > 2:
        with robot.doing("", phase="Phase 1" + suffix):
            phase1(robot, "Phase 1" + suffix)
        with robot.doing("", phase="Phase 2" + suffix):
            phase2(robot, "Phase 2" + suffix)
    with robot.doing("", phase="Phase 3" + suffix):
        phase3(robot, "Phase 3" + suffix)


def _colours_of_path(robot: Builder, shape: Shape) -> list[Colour]:
    """The colours that the robot's moves have brought from `shape` to the column, from its foot up."""
    ends = robot.moves.carry(list(shape.colours))
    colours = dict(zip(ends, map(spelling, shape.colours.values()), strict=True))
    return [colours.get(cell) for cell in robot.grid.cells()]
