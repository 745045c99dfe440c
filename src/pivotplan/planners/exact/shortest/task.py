"""A problem as the core takes it: the movers with their kinds, and every state that counts as the target."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain, combinations, islice

from pivotplan import _core
from pivotplan.errors import Impossible
from pivotplan.planners.colours import loose_colours
from pivotplan.planners.placement import placements
from pivotplan.planners.problem import Problem
from pivotplan.world.lattice import Cell, plus

_TARGET_MODULES = 200_000  # in all colourings of the target; with more, the search runs from the start alone

_State = dict[Cell, int]


def task_of(problem: Problem) -> "_core.Task":
    start, table = problem.start, problem.rules
    held = loose_colours(start)
    wishes = list(_wishes(problem, held))
    if not wishes:
        raise Impossible("no translation of the target suits the fixed modules and the blocked cells")
    # Kind 0 is for the modules whose colour no cell and no move asks for, or else for the first colour.
    asked = sorted({colour for wish in wishes for colour in wish.values() if colour is not None})
    asked += sorted(colour for colour in held if table.paint(colour) and colour not in asked)
    if not table.coloured and not any(None in wish.values() for wish in wishes):
        del asked[0]
    kinds: dict[str | None, int] = {colour: kind for kind, colour in enumerate(asked, 1)}
    first = {cell: kinds.get(start.colours.get(cell), 0) for cell in start.cells - start.fixed}
    patterns = [{cell: kinds.get(colour, 0) for cell, colour in wish.items()} for wish in wishes]

    supply = Counter(filter(None, first.values()))
    spares = [supply - Counter(pattern.values()) for pattern in patterns]
    most = _TARGET_MODULES // len(first) + len(patterns)
    targets = list(islice(chain.from_iterable(map(_colourings, patterns, spares)), most + 1))
    sliding = problem.anywhere and not start.fixed
    one_sided = len(targets) > most or (sliding and bool(start.blocked))
    # A kind is steered to its own cells only if there is no doubt which those are.
    doubtful = set(supply) if len(patterns) > 1 else set(spares[0])
    return table.kernel.Task(
        rules=table.core,
        inverse=table.inverse.core,
        fixed=sorted(start.fixed),
        blocked=sorted(start.blocked),
        fixed_paints=[(cell, paint) for cell, paint in table.painting(start) if cell in start.fixed],
        start=list(first.items()),
        targets=[list(state.items()) for state in (patterns if one_sided else targets)],
        metric=table.metric,
        paints=[0, *map(table.paint, asked)],
        groups=[0 if kind in doubtful else kind for kind in range(len(kinds) + 1)],
        sliding=sliding,
        one_sided=one_sided,
    )


def _wishes(problem: Problem, held: Counter[str]) -> Iterator[Mapping[Cell, str | None]]:
    """For each place where the target can be, the cells for the movers, and the colour that each asks for."""
    start, target = problem.start, problem.target
    pinned = problem.anywhere and start.fixed
    for shift in placements(start, target, problem.rules, len(target)) if pinned else [(0, 0, 0)]:
        wish = {plus(cell, shift): target.colours.get(cell) for cell in target}
        if all(wish.pop(cell) in (None, start.colours.get(cell)) for cell in start.fixed) and held >= Counter(
            colour for colour in wish.values() if colour is not None
        ):
            yield wish


def _colourings(pattern: _State, spare: Mapping[int, int]) -> Iterator[_State]:
    """Every way to put the spare modules of each kind on the cells that ask for no colour."""
    if not spare:
        yield pattern
        return
    (kind, count), *others = spare.items()
    for cells in combinations([cell for cell, asked in pattern.items() if not asked], count):
        yield from _colourings(pattern | dict.fromkeys(cells, kind), dict(others))
