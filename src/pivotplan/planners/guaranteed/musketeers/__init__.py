"""The five musketeers of Akitaya et al. (ESA 2019): squares with monkey moves. See docs/musketeers.md."""

from functools import partial

from pivotplan.errors import GaveUp
from pivotplan.planners.guaranteed.musketeers.helpers import HELPERS, free_on_the_outside, helpers_needed
from pivotplan.planners.guaranteed.musketeers.unravel import unravel
from pivotplan.planners.guaranteed.strip import through_strips
from pivotplan.planners.progress import Progress
from pivotplan.planners.refusals import retold
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

__all__ = ["HELPERS", "free_on_the_outside", "helpers_needed", "musketeers"]


def musketeers(start: Shape, target: Shape, model: Model, progress: Progress) -> Plan:
    """Takes both shapes to a strip, and plays the target's half backwards. Each needs its five helpers."""
    if (start.lattice, model) != ("square", Model.MONKEY):
        raise GaveUp(
            f"the musketeers method is for squares with monkey moves, not for {start.lattice} {model}"
        )
    helpers: dict[frozenset[Cell], list[Cell]] = {}

    def check() -> None:
        helpers.update(_helpers_of(start, target, progress))

    def straighten(robot: PlanarRobot, phase: str) -> None:
        unravel(robot, helpers[frozenset(robot.grid.cells())], progress, phase)

    return through_strips(start, target, model, progress, "musketeers", check, straighten)


def _helpers_of(start: Shape, target: Shape, progress: Progress) -> dict[frozenset[Cell], list[Cell]]:
    """The helpers of both shapes, by the shape's cells. Raises GaveUp if there are too few."""
    helpers = {
        shape.cells: free_on_the_outside(shape, partial(progress, "Finding helpers", done, 2))
        for done, shape in enumerate((start, target))
    }
    needed = helpers_needed(start)
    lacks = [
        f"the {name} lacks {missing}"
        for name, shape in (("start", start), ("target", target))
        if (missing := needed - len(helpers[shape.cells]))
    ]
    if lacks:
        cause = (
            f"the musketeers method needs {needed} helpers in each shape, modules that can leave for the "
            f"outside one after another, but {' and '.join(lacks)}"
        )
        refusal = GaveUp(f"{cause}; --add-helpers adds {HELPERS} to both")
        raise retold(refusal, cause, remedies=["add_helpers"])
    return helpers
