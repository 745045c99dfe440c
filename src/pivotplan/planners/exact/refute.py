"""Quick proofs that a task has no plan: one of its ends is rigid, or reaches only a few configurations."""

from collections.abc import Iterable

from pivotplan.errors import Impossible
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.space.reach import MEMORY, Reach
from pivotplan.space.rigid import why_rigid
from pivotplan.world.lattice import Cell, minus, plus
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

QUICK, THOROUGH = 5_000, 200_000  # configurations from each end


def refute(problem: Problem, progress: Progress, limit: int = QUICK) -> None:
    """Raises Impossible if either end reaches at most `limit` configurations, and the other is not one.

    The cost follows the modules that can move. Colours are left to the search for a shortest plan.
    """
    start, model = problem.start, problem.rules
    if problem.cannot_be_trapped:
        return
    first, last = (shape._with(colours={}) for shape in (start, problem.target))
    ends = [("start", first, model, last), ("target", last, model.inverse, first)]
    if model.coloured:  # which module stands where in the target is not known, so its moves are not
        ends = [("start", start, model, last)]
    for name, shape, away, other in ends:
        reach = Reach(
            shape,
            away,
            goal=None if problem.anywhere else other,
            limit=limit,
            memory=min(problem.memory or MEMORY, MEMORY),
            progress=progress,
        )
        if reach.complete and not (problem.anywhere and _holds_a_translate(reach, other)):
            raise trapped(name, shape, model, len(reach), problem.anywhere)


def trapped(name: str, shape: Shape, model: RuleSet, configurations: int, anywhere: bool) -> Impossible:
    """The reason why nothing leads from the start or target, whose whole component has been seen."""
    if name == "target" and not model.reversible:
        start = "a translation of the start" if anywhere else "the start"
        return Impossible(
            f"only {configurations:,} configurations, itself included, lead to the target "
            f"under {model} moves, and none is {start}"
        )
    if not (name == "target" and model.coloured) and (causes := why_rigid(shape, model)):
        return Impossible(f"the {name} is rigid under {model} moves: {causes}")
    other = ("a translation of " if anywhere else "") + ("the target" if name == "start" else "the start")
    return Impossible(
        f"the {name} reaches only {configurations:,} configurations under {model} moves, and none is {other}"
    )


def _holds_a_translate(reach: Reach, other: Shape) -> bool:
    """Only the translation that matches the centres of mass can fit."""
    cells, n = reach.start.cells, len(other)
    zero = minus(min(cells), min(cells))

    def total(some: Iterable[Cell]) -> Cell:
        return tuple(map(sum, zip(zero, *some, strict=True)))

    offset = minus(total(cells), total(other.cells))
    for gone, come in reach.differences():
        apart = plus(offset, minus(total(come), total(gone)))
        if not any(along % n for along in apart):
            shift = tuple(along // n for along in apart)
            placed = (plus(cell, shift) for cell in other.cells)
            if all(cell in come or (cell in cells and cell not in gone) for cell in placed):
                return True
    return False
