"""Exhaustive search from one shape, at a cost that follows what moves and not the robot's size.

`cpp/algorithms/explorer.hpp` has the method. `explore` is the public face of this module.
"""

from collections.abc import Iterable, Iterator
from enum import Enum
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pivotplan.errors import GaveUp, InputError
from pivotplan.system.reporting import Report
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Move, MoveList, Plan, unpack
from pivotplan.world.rules import AnyModel, rules
from pivotplan.world.shape import Shape, check_pair

if TYPE_CHECKING:
    from pivotplan._core import Explorer

LIMIT = 10_000_000
"""The default limit on configurations."""
MAX_LIMIT = 2_000_000_000
MEMORY = 4 << 30
"""The bytes that a search may take."""

_EMPTY, _PLAIN = 0, 1


class Outcome(Enum):
    """Why a search ended, in the order of the core's own list."""

    COMPLETE = 0
    GOAL = 1
    LIMIT = 2
    MEMORY = 3


class Difference(NamedTuple):
    """The start's cells that a configuration has vacated, and those that it has entered, each sorted."""

    gone: tuple[Cell, ...]
    come: tuple[Cell, ...]


class Reach:
    """The configurations that `start` reaches, numbered breadth first from 0. Making one runs the search.

    The search ends early on the very cells of `goal`, with its colours where it has any. A configuration in
    which a cell of `stop` is entered or vacated is listed, but nothing moves on from it. Translates differ
    unless `up_to_translation`, which is for a start that nothing anchors; the first found stands for all.

    >>> pair = Shape.hex([(0, 0), (0, 1)], fixed=[(0, 0)])
    >>> reach = Reach(pair, "monkey", stop=[(1, 0), (-1, 1)])
    >>> sorted(reach.difference(number) for number in reach.stops())[0]
    Difference(gone=((0, 1),), come=((-1, 1),))
    """

    def __init__(
        self,
        start: Shape,
        model: AnyModel,
        *,
        goal: Shape | None = None,
        stop: Iterable[Cell] = (),
        up_to_translation: bool = False,
        limit: int = LIMIT,
        memory: int = MEMORY,
        progress: Report | None = None,
    ) -> None:
        self.start, self.rules = start, rules(start.lattice, model)
        self.up_to_translation = up_to_translation
        if isinstance(limit, bool) or not hasattr(limit, "__index__") or not 1 <= limit <= MAX_LIMIT:
            raise InputError(f"the limit must be a whole number of configurations, from 1 to {MAX_LIMIT:,}")
        stop = list(stop)
        if up_to_translation and (start.fixed or start.blocked or stop or goal is not None):
            raise ValueError("fixed, blocked, stop and goal all tell translates apart")

        held, wanted = respelled(start.colours), respelled(goal.colours if goal else {})
        used = dict.fromkeys([*held.values(), *wanted.values()])
        contents: dict[str | None, int] = {colour: i for i, colour in enumerate(used, _PLAIN + 1)}
        self._colours = {contents[held[cell]]: name for cell, name in start.colours.items()}
        self._contents = {cell: contents.get(held.get(cell), _PLAIN) for cell in sorted(start.cells)}
        self._stop, self._limit, self._memory = stop, int(limit), memory
        self._aim = None
        if goal is not None:
            check_pair(start, goal)
            self._aim = [(cell, contents.get(wanted.get(cell), _PLAIN)) for cell in goal.cells]
        self._core, self.outcome = self._search(progress)

    def _search(self, progress: Report | None) -> tuple["Explorer", Outcome]:
        core = self.rules.kernel.Explorer(
            self.rules.robot(self.start),
            list(self._contents),
            list(self._contents.values()),
            self._stop,
            self.up_to_translation,
        )
        if self._aim is not None:
            core.aim(self._aim)
        tell = progress or (lambda *_: None)
        return core, Outcome(core.run(self._limit, self._memory, lambda found: tell("Exploring", found, 0)))

    @cached_property
    def _core(self) -> "Explorer":
        """A pickle leaves the core out. The same search gives the same numbers again."""
        return self._search(None)[0]

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_core"}

    def __len__(self) -> int:
        return len(self._core)

    @property
    def complete(self) -> bool:
        """Whether every configuration is listed that can be reached without passing a stop."""
        return self.outcome is Outcome.COMPLETE

    @property
    def expanded(self) -> int:
        """The configurations numbered below this are stops, or have all of their successors listed."""
        return self._core.expanded()

    @property
    def goal(self) -> int | None:
        """The goal's number, if the search met it."""
        return self.expanded if self.outcome is Outcome.GOAL else None

    def movers(self) -> frozenset[Cell]:
        """The start's cells whose modules were seen to move."""
        return frozenset(self.rules.own_cells(self._core.movers()))

    def stops(self) -> list[int]:
        """The configurations in which a cell of `stop` is entered or vacated."""
        return list(filter(self._core.stopped, range(len(self))))

    def _changes(self, number: int) -> list[tuple[Cell, int]]:
        return [(cell[: self.rules.dimension], content) for cell, content in self._core.difference(number)]

    def difference(self, number: int) -> Difference:
        changes, cells = self._changes(number), self.start.cells
        return Difference(
            tuple(cell for cell, content in changes if content == _EMPTY),
            tuple(cell for cell, _ in changes if cell not in cells),
        )

    def differences(self) -> Iterator[Difference]:
        return map(self.difference, range(len(self)))

    def recoloured(self, number: int) -> dict[Cell, str | None]:
        """The modules whose colour is not the start's on that cell; None is a module without one."""
        return {
            cell: self._colours.get(content)
            for cell, content in self._changes(number)
            if content != _EMPTY and content != self._contents.get(cell, _PLAIN)
        }

    def shape(self, number: int) -> Shape:
        return Plan(self.start, self.path(number), model=self.rules)._end

    def path(self, number: int) -> MoveList:
        """The fewest moves from the start to a configuration, without passing a stop."""
        return MoveList(self._core.path(number), self.rules)

    def moves_from(self, number: int) -> list[tuple[int, Move]]:
        """Each move to a listed configuration, with that one's number. Edges are found anew, not stored."""
        return [(other, unpack(move, self.rules)) for other, move in self._core.edges(number)]

    def edges(self) -> Iterator[tuple[int, int, Move]]:
        """Every move as (from, to, move). An edge comes once from each end that is no stop."""
        for number in range(len(self)):
            for other, move in self.moves_from(number):
                yield number, other, move


def route(
    start: Shape, goal: Shape, model: AnyModel, *, limit: int = LIMIT, progress: Report | None = None
) -> MoveList | None:
    """The fewest moves from `start` to the very cells of `goal`, or None if there provably are none.

    Raises GaveUp at the limit. The moves are not yet verified.
    """
    reach = Reach(start, model, goal=goal, limit=limit, progress=progress)
    if reach.goal is not None:
        return reach.path(reach.goal)
    if not reach.complete:
        raise GaveUp(f"the search found {len(reach):,} configurations without meeting the goal, and has more")
    return None
