"""Unlocking hexagons with monkey moves, when no module can reach the outside."""

from collections.abc import Callable

from pivotplan.errors import PlannerFault
from pivotplan.planners.direct.side import Side
from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.leaf import Leaf
from pivotplan.planners.guaranteed.universal.merge import merge
from pivotplan.planners.guaranteed.universal.phase1 import remove_trivial_leaf
from pivotplan.planners.guaranteed.universal.phase2 import leaf_blocks
from pivotplan.world.lattice import Cell
from pivotplan.world.shape import Shape

Unlock = Callable[[Side, Cell, set[Cell]], bool]
"""Tries to free a module for a cell, and spares the given modules if it can; says if it moved any."""


def by_the_paper(side: Side, goal: Cell, keep: set[Cell]) -> bool:
    """One round of Phase 1 or Phase 2, on the leaf of the block tree that is nearest to the outside.

    Repeated, they make the robot 2-connected, and then every corner of its hull is free.
    """
    root = min(side.cells, key=lambda cell: (side.lattice.distance(cell, goal), cell))
    leaves = leaf_blocks(side.grid.blocks(), root)
    leaves = [leaf for leaf in leaves if not keep.issuperset(leaf[0])] or leaves
    if not leaves:
        return False
    side.grid.update([], [goal])
    orbit = side.reach(goal)
    side.grid.update([goal], [])
    shore = {near for cell in orbit for near in side.neighbours(cell)}
    depth = side.layers(shore or [root], side.cells)
    block, parent = min(leaves, key=lambda leaf: (min(depth[cell][0] for cell in leaf[0]), len(leaf[0])))
    robot = Builder(Shape.hex(side.cells, fixed=side.shape.fixed, blocked=side.shape.blocked))
    try:
        if len(block) == 2:
            remove_trivial_leaf(robot, next(cell for cell in block if cell != parent))
        else:
            merge(Leaf(robot, block, [parent]))
    except PlannerFault:
        if side.shape.fixed or side.shape.blocked:  # the lemmas promise nothing then
            return False
        raise
    done = 0
    for run in robot.runs():
        with side.doing(run.procedure, phase="Unlock"):
            side.play(robot.moves.slice(done, done := done + run.moves))
    return True
