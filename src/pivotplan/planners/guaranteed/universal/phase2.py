"""Phase 2: merging leaves of the block tree until G is 2-connected (Corollary lem:phase2-works)."""

from collections import Counter

from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.frame import height
from pivotplan.planners.guaranteed.universal.leaf import Leaf
from pivotplan.planners.guaranteed.universal.merge import merge
from pivotplan.world.lattice import Cell


def phase2(robot: Builder, stage: str = "Phase 2") -> None:
    """The measure of progress is the number of blocks."""
    blocks = robot.grid.blocks()
    first = len(blocks)
    while len(blocks) > 1:
        robot.report(stage, first - len(blocks), first - 1)
        root = max(robot.grid.cells(), key=height)
        block, parent = min(leaf_blocks(blocks, root), key=lambda leaf: len(leaf[0]))
        merge(Leaf(robot, block, [parent]))
        before, blocks = len(blocks), robot.grid.blocks()
        robot.ensure(len(blocks) < before, "Merge left fewer blocks")


def leaf_blocks(blocks: list[list[Cell]], root: Cell) -> list[tuple[list[Cell], Cell]]:
    """The leaves of the block tree, rooted at a module on the outside, each with its parent."""
    memberships = Counter(cell for block in blocks for cell in block)
    leaves = []
    for block in blocks:
        cuts = [cell for cell in block if memberships[cell] > 1]
        if len(cuts) == 1 and (root not in block or root in cuts):
            leaves.append((block, cuts[0]))
    return leaves
