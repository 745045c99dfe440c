"""Quick proofs that a task has no plan: one of its ends is rigid, or reaches only a few configurations."""

from pivotplan.errors import Impossible
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.space.reach import MEMORY, Reach
from pivotplan.space.rigid import why_rigid
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

QUICK, THOROUGH = 5_000, 200_000  # configurations from each end


def refute(problem: Problem, progress: Progress, limit: int = QUICK) -> None:
    """Raises Impossible if either end reaches at most `limit` configurations, and the other is not one.

    The cost follows the modules that can move. Colours are left to the search for a shortest plan.
    """
    start, model = problem.start, problem.model
    if problem.cannot_be_trapped:
        return
    first, last = (shape._with(colours={}) for shape in (start, problem.target))
    for name, shape, other in ("start", first, last), ("target", last, first):
        reach = Reach(
            shape,
            model,
            goal=None if problem.anywhere else other,
            limit=limit,
            memory=min(problem.memory or MEMORY, MEMORY),
            progress=progress,
        )
        if reach.complete and not (problem.anywhere and _holds_a_translate(reach, other)):
            raise trapped(name, shape, model, len(reach), problem.anywhere)


def trapped(name: str, shape: Shape, model: Model, configurations: int, anywhere: bool) -> Impossible:
    """The reason why nothing leads from the start or target, whose whole component has been seen."""
    if causes := why_rigid(shape, model):
        return Impossible(f"the {name} is rigid under {model} moves: {causes}")
    other = ("a translation of " if anywhere else "") + ("the target" if name == "start" else "the start")
    return Impossible(
        f"the {name} reaches only {configurations:,} configurations under {model} moves, and none is {other}"
    )


def _holds_a_translate(reach: Reach, other: Shape) -> bool:
    """Only the translation that matches the centres of mass can fit."""
    cells, n = reach.start.cells, len(other)
    offset = [sum(cell[i] for cell in cells) - sum(cell[i] for cell in other.cells) for i in (0, 1)]
    for gone, come in reach.differences():
        x, y = (offset[i] + sum(cell[i] for cell in come) - sum(cell[i] for cell in gone) for i in (0, 1))
        if x % n == y % n == 0:
            placed = ((a + x // n, b + y // n) for a, b in other.cells)
            if all(cell in come or (cell in cells and cell not in gone) for cell in placed):
                return True
    return False
