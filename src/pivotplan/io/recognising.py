"""Other tools' files say where a module goes, but not by which rule. This finds the rule."""

from collections.abc import Sequence
from functools import partial
from itertools import islice, repeat

from pivotplan import _core
from pivotplan.world.lattice import Cell, plus
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape


def recognised(
    start: Shape,
    moves: _core.Moves,
    steps: Sequence[int],
    model: RuleSet,
    candidates: Sequence[Sequence[int]],
) -> _core.Moves:
    """The moves with their rules' indices. Each comes with the number of its list of `candidates`.

    A move gets the candidate that fits best, so that the verifier names what an illegal one lacks.
    Without any, it gets an index that no rule has.
    """
    full, found = set(start.cells), model.kernel.Moves()

    def misfit(cell: Cell, index: int) -> tuple[int, int]:
        absent = sum(plus(cell, offset) not in full for offset in model[index].full)
        return absent, sum(plus(cell, offset) in full for offset in model[index].empty)

    each = map(moves.__getitem__, range(len(moves)))
    for size in steps or repeat(1, len(moves)):
        step = list(islice(each, size))
        full.difference_update(cell[: model.dimension] for cell, _, _ in step)
        for cell, to, way in step:
            index = min(candidates[way], key=partial(misfit, cell), default=len(model))
            found.append((cell[: model.dimension], to[: model.dimension], index))
        full.update(to[: model.dimension] for _, to, _ in step)
    return found
