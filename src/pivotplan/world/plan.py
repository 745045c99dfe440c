"""Plans: a start, and the moves made from it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, cast, overload

from pivotplan import _core
from pivotplan.errors import InputError, check_type
from pivotplan.world import display, splicing
from pivotplan.world.lattice import Cell, name_cell
from pivotplan.world.limits import MAX_COORDINATE, MAX_MOVES
from pivotplan.world.rules import AnyModel, Model, RuleSet, Turn, rules
from pivotplan.world.shape import Shape, as_cell, check_pair, turned_for
from pivotplan.world.shifts import fewest_steps

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_BATCH = 1 << 16  # moves that pass to or from the core at a time


class Move(NamedTuple):
    """One move: from where, to where, and how.

    >>> Move((0, 1), (1, 0), "cw").to
    (1, 0)
    """

    cell: Cell
    to: Cell
    turn: Turn | int
    """'cw' or 'ccw' in the paper's five models; in any other, the index of its rule in `plan.rules`."""


class Run(NamedTuple):
    """Consecutive moves that one procedure made."""

    phase: str
    procedure: str
    moves: int


class MoveList(Sequence[Move]):
    """A plan's moves: a read-only sequence over one packed array, 16 bytes a move in the paper's models."""

    def __init__(self, moves: "Iterable[Any] | _core.Moves" = (), model: RuleSet | None = None) -> None:
        """Without a `model`, the moves are of one of the paper's."""
        self._rules = model = model or rules("hex", Model.MONKEY)
        if isinstance(moves, MoveList) and moves._kind == self._kind:
            moves = moves._packed
        if not isinstance(moves, model.kernel.Moves):
            listed, moves = cast("Iterable[Any]", moves), model.kernel.Moves()
            for number, move in enumerate(listed):
                moves.append(pack(move, model, f"move {number}"))
        self._packed: _core.Moves = moves

    @property
    def _kind(self) -> tuple[bool, int]:
        return self._rules.planar, self._rules.dimension

    def __len__(self) -> int:
        return len(self._packed)

    @overload
    def __getitem__(self, index: int) -> Move: ...
    @overload
    def __getitem__(self, index: slice) -> "MoveList": ...
    def __getitem__(self, index: int | slice) -> "Move | MoveList":
        chosen = range(len(self))[index]
        if isinstance(chosen, int):
            return unpack(self._packed[chosen], self._rules)
        if chosen.step == 1:
            return MoveList(self._packed.slice(chosen.start, chosen.stop), self._rules)
        return MoveList((self[i] for i in chosen), self._rules)

    def __iter__(self) -> Iterator[Move]:
        return map(self.__getitem__, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, MoveList):
            return self._packed == other._packed
        return isinstance(other, list | tuple) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        codes = [self._packed.encode(first, first + _BATCH) for first in range(0, len(self), _BATCH)]
        return _decoded, (codes, len(self), self._rules)

    def __repr__(self) -> str:
        return f"<{len(self)} moves>"

    def to_array(self) -> "NDArray[np.int32]":
        """A row for each move: its start, its landing, and 0 for cw, 1 for ccw, or the rule's index."""
        import numpy as np

        dimension = self._rules.dimension
        rows = np.empty((len(self), 2 * dimension + 1), np.int32)
        for first in range(0, len(self), _BATCH):
            table = np.frombuffer(self._packed.table(first, first + _BATCH, dimension), np.int32)
            rows[first : first + _BATCH] = table.reshape(-1, rows.shape[1])
        return rows


def _decoded(codes: list[bytes], count: int, model: RuleSet) -> MoveList:
    moves = model.kernel.Moves()
    for code in codes:
        moves.decode(code, count)
    return MoveList(moves, model)


def pack(move: Any, model: RuleSet, name: str) -> tuple[Cell, Cell, int]:
    """A user's move as the core takes it. An error calls it `name`."""
    how = move[2] if isinstance(move, Sequence) and len(move) == 3 else None
    if model.planar and how not in ("cw", "ccw"):
        raise InputError(f"{name} is {move!r:.60}; a move is (from, to, 'cw' or 'ccw')")
    if not model.planar and not (isinstance(how, SupportsIndex) and 0 <= index(how) <= MAX_COORDINATE):
        raise InputError(
            f"{name} is {move!r:.60}; in the {model} model a move is (from, to, its rule's index)"
        )
    try:
        cell, to = as_cell(move[0], model.dimension), as_cell(move[1], model.dimension)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return cell, to, how == "ccw" if model.planar else index(move[2])


def unpack(move: tuple[Cell, Cell, int], model: RuleSet) -> Move:
    cell, to, tag = move
    if model.planar:
        return Move(cell, to, "ccw" if tag else "cw")
    return Move(cell[: model.dimension], to[: model.dimension], tag)


@dataclass(frozen=True, init=False, repr=False)
class Plan:
    """Moves from a start. A Plan may be illegal: `verify` says whether it is.

    `plan[i:j]` is the plan of those moves, and `first + second` makes one plan after the other.

    >>> roll = Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")])
    >>> list(roll.end)
    [(0, 0), (1, 0)]
    >>> there_and_back = roll + roll.reversed()
    >>> there_and_back[1:].start == roll.end, there_and_back.end == roll.start
    (True, True)
    """

    start: Shape
    """Pictures turn the whole plan by its `rotation`, which it may take from the target, as in a `Task`."""
    moves: MoveList = field(hash=False)
    model: str
    """The name of `rules`: a `Model`, 'sliding', 'catom', or that of a user's own moves."""
    rules: RuleSet
    steps: tuple[int, ...] | None
    """The number of moves in each parallel step, or None for one move at a time."""
    target: Shape | None
    """The shape that the plan claims to end in."""
    runs: tuple[Run, ...]
    """Which phase and procedure made the moves, in order; empty if that is not known."""
    method: str | None
    """The planners that made it, joined by '+'."""
    lower_bound: int | None
    """No plan from this start to this end has fewer moves. If the plan has just so many, it is shortest."""

    def __init__(
        self,
        start: Shape,
        moves: "Iterable[tuple[Cell, Cell, str | int]] | _core.Moves" = (),
        *,
        model: AnyModel = Model.MONKEY,
        steps: Iterable[int] | None = None,
        target: Shape | None = None,
        runs: Iterable[tuple[str, str, int]] = (),
        method: str | None = None,
        lower_bound: int | None = None,
    ) -> None:
        check_type(start, Shape, "the start")
        if target is not None:
            check_pair(start, target)
        if method is not None:
            check_type(method, str, "the method")
        if lower_bound is not None and index(lower_bound) < 0:
            raise InputError(f"the lower bound is {lower_bound}; it cannot be negative")
        table = rules(start.lattice, model)
        vars(self).update(
            start=turned_for(start, target),
            moves=MoveList(moves, table),
            model=table.name,
            rules=table,
            steps=None if steps is None else tuple(steps) or None,
            target=target,
            runs=tuple(Run(*run) for run in runs),
            method=method,
            lower_bound=lower_bound,
        )
        if len(self.moves) > MAX_MOVES:
            raise InputError(f"the plan has {len(self.moves):,} moves; the limit is {MAX_MOVES:,}")
        for name, sizes in ("steps", self.steps), ("runs", [run.moves for run in self.runs]):
            if odd := [size for size in sizes or () if not hasattr(size, "__index__") or size < 1]:
                raise InputError(f"one of the plan's {name} has {odd[0]!r:.60} moves")
            if sizes and sum(sizes) != len(self.moves):
                raise InputError(
                    f"the plan has {len(self.moves)} moves, but its {name} add up to {sum(sizes)}"
                )

    @property
    def step_count(self) -> int:
        """How long the plan takes, if every step takes one unit of time.

        >>> Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")]).step_count
        1
        """
        return len(self.steps or self.moves)

    @property
    def step_bound(self) -> int:
        """No plan from this start to this end has fewer parallel steps.

        >>> Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")]).step_bound
        1
        """
        movers = max(1, len(self.start) - max(1, len(self.start.fixed)))  # one module stays in every step
        by_work = -(-(self.lower_bound or 0) // movers)
        return max(by_work, fewest_steps(self.start.cells, self.end.cells, self.rules))

    def _with(self, **changes: Any) -> "Plan":
        given: dict[str, Any] = vars(self) | {"model": self.rules} | changes
        return Plan(**{key: value for key, value in given.items() if key not in ("rules", "_breach")})

    @cached_property
    def _breach(self) -> int | None:
        """The number of the first illegal move. `verify` leaves it here, which spares a second replay."""
        breach = self.rules.robot(self.start).replay(self.moves._packed, self.steps or ())
        return breach[1] if breach else None

    @property
    def _legal(self) -> int:
        """How many moves are made before the first fault. A parallel step is made whole or not at all."""
        if self._breach is None:
            return len(self.moves)
        if self.steps is None:
            return self._breach
        return max(made for made in accumulate(self.steps, initial=0) if made <= self._breach)

    def _check_legal(self, moves: int) -> None:
        if moves and self._breach is not None and moves > self._legal:
            move = self.moves[self._breach]
            raise InputError(
                f"move {self._breach}, {name_cell(move.cell)} to {name_cell(move.to)}, is illegal, so the "
                f"plan stops at after({self._legal}); verify(plan).fault says why"
            )

    def after(self, moves: int) -> Shape:
        """The shape after the first `moves` moves, counted as in a slice. `InputError` if one is illegal.

        >>> roll = Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw"), ((1, 0), (9, 9), "cw")])
        >>> list(roll.after(1))
        [(0, 0), (1, 0)]
        """
        count = len(range(len(self.moves))[:moves])
        self._check_legal(count)
        return self._after(count)

    def _after(self, moves: int) -> Shape:
        """Without a replay, for a planner's own moves: they are verified once, when it is done."""
        start, cells = self.start, list(self.start.cells)
        made = self.moves if moves == len(self.moves) else self.moves[:moves]
        ends = dict(zip(cells, self.rules.own_cells(made._packed.carry(cells)), strict=True))
        colours = {ends[cell]: colour for cell, colour in start.colours.items()}
        return Shape(
            start.lattice,
            ends.values(),
            fixed=start.fixed,
            blocked=start.blocked,
            colours=colours,
            rotation=start.rotation,
            upright=start.upright,
            labels=start.labels,
        )

    @property
    def end(self) -> Shape:
        """The shape after the last move. An illegal plan has none, and raises `InputError`.

        >>> list(Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")]).end)
        [(0, 0), (1, 0)]
        """
        return self.after(len(self.moves))

    @property
    def _end(self) -> Shape:
        return self._after(len(self.moves))

    def reversed(self) -> "Plan":
        """The plan from the end back to the start, which is its target. Steps and runs are reversed too.

        Raises `InputError` if the plan is illegal, or no move of its model can take one of its moves back.

        >>> list(Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")]).reversed().moves)
        [Move(cell=(1, 0), to=(0, 1), turn='ccw')]
        """
        return splicing.reverse(self)

    def __getitem__(self, moves: slice) -> "Plan":
        if not isinstance(moves, slice):
            raise TypeError("a plan takes a slice, as in plan[2:5]; a single move is plan.moves[2]")
        first, last, stride = moves.indices(len(self.moves))
        if stride != 1:
            raise InputError("a slice of a plan has consecutive moves; plan.reversed() goes backwards")
        return splicing.sliced(self, first, max(first, last))

    # A plan is no sequence. With a length an empty one would be false, and NumPy would take plans apart.
    __iter__ = None

    def __add__(self, other: "Plan") -> "Plan":
        return splicing.joined(self, other) if isinstance(other, Plan) else NotImplemented

    def __repr__(self) -> str:
        return f"<Plan: {len(self.start)} {self.start.lattice} modules, {len(self.moves)} {self.model} moves>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return display.bundle(self)
