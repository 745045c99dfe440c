"""Quick proofs that a task has no plan: one of its ends is rigid, or reaches only a few configurations."""

from collections.abc import Iterable

from pivotplan.errors import Impossible
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.planners.refusals import Mark, retold
from pivotplan.space.reach import MEMORY, Reach
from pivotplan.space.rigid import captions, immobile, why_rigid
from pivotplan.world.contact import ContactGraph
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
        gist = f"the {name} is rigid under {model} moves"
        held = captions(immobile(ContactGraph(shape), model))
        return retold(
            Impossible(f"{gist}: {causes}"),
            f"{gist}: none of its modules can move",
            *(Mark(name, cells, caption) for caption, cells in reversed(held)),
        )
    other = ("a translation of " if anywhere else "") + ("the target" if name == "start" else "the start")
    gist = (
        f"the {name} reaches only {configurations:,} configurations under {model} moves, and none is {other}"
    )
    if name == "target" and model.coloured:
        return Impossible(gist)
    return retold(Impossible(gist), gist, Mark(name, ContactGraph(shape).movable(model), "can move at first"))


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
