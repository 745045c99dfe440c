"""Plans: a start, and the moves made from it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from pivotplan import _core
from pivotplan.errors import InputError, check_type
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.rules import Model, Turn, model_named
from pivotplan.world.shape import Shape, as_cell, check_pair, displays

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Move(NamedTuple):
    """One pivot: from where, to where, and 'cw' or 'ccw'."""

    cell: Cell
    to: Cell
    turn: Turn


class Run(NamedTuple):
    """Consecutive moves that one procedure made."""

    phase: str
    procedure: str
    moves: int


class MoveList(Sequence[Move]):
    """A plan's moves: a read-only sequence over one packed array, 16 bytes a move."""

    def __init__(self, moves: "Iterable[Any] | _core.Moves" = ()) -> None:
        if isinstance(moves, MoveList):
            moves = moves._packed
        if not isinstance(moves, _core.Moves):
            listed, moves = moves, _core.Moves()
            for number, move in enumerate(listed):
                moves.append(_pack(move, number))
        self._packed: _core.Moves = moves

    def __len__(self) -> int:
        return len(self._packed)

    @overload
    def __getitem__(self, index: int) -> Move: ...
    @overload
    def __getitem__(self, index: slice) -> "MoveList": ...
    def __getitem__(self, index: int | slice) -> "Move | MoveList":
        chosen = range(len(self))[index]
        if isinstance(chosen, int):
            cell, to, ccw = self._packed[chosen]
            return Move(cell, to, "ccw" if ccw else "cw")
        if chosen.step == 1:
            return MoveList(self._packed.slice(chosen.start, chosen.stop))
        return MoveList(self[i] for i in chosen)

    def __iter__(self) -> Iterator[Move]:
        return map(self.__getitem__, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, MoveList):
            return self._packed == other._packed
        return isinstance(other, list | tuple) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return MoveList, (list(self),)

    def __repr__(self) -> str:
        return f"<{len(self)} moves>"

    def to_array(self) -> "NDArray[np.int32]":
        """A row for each move: x, y, the landing's x and y, and 0 for cw or 1 for ccw."""
        import numpy as np

        rows = np.empty((len(self), 5), np.int32)
        batch = 1 << 16
        for first in range(0, len(self), batch):
            table = np.frombuffer(self._packed.table(first, first + batch), np.int32)
            rows[first : first + batch] = table.reshape(-1, 5)
        return rows


def _pack(move: Any, number: int) -> tuple[Cell, Cell, bool]:
    if not (isinstance(move, Sequence) and len(move) == 3 and move[2] in ("cw", "ccw")):
        raise InputError(f"move {number} is {move!r:.60}; a move is (from, to, 'cw' or 'ccw')")
    try:
        return as_cell(move[0]), as_cell(move[1]), move[2] == "ccw"
    except InputError as error:
        raise InputError(f"move {number}: {error}") from None


@dataclass(frozen=True, init=False, repr=False)
class Plan:
    """Moves from a start. A Plan may be illegal: `verify` says whether it is.

    >>> roll = Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")])
    >>> list(roll.end)
    [(0, 0), (1, 0)]
    """

    start: Shape
    moves: MoveList = field(hash=False)
    model: Model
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
        moves: "Iterable[tuple[Cell, Cell, str]] | _core.Moves" = (),
        *,
        model: str = Model.MONKEY,
        steps: Iterable[int] | None = None,
        target: Shape | None = None,
        runs: Iterable[tuple[str, str, int]] = (),
        method: str | None = None,
        lower_bound: int | None = None,
    ) -> None:
        check_type(start, Shape, "the start")
        if method is not None:
            check_type(method, str, "the method")
        if lower_bound is not None and index(lower_bound) < 0:
            raise InputError(f"the lower bound is {lower_bound}; it cannot be negative")
        vars(self).update(
            start=start,
            moves=MoveList(moves),
            model=model_named(model, start.lattice),
            steps=None if steps is None else tuple(steps) or None,
            target=target,
            runs=tuple(Run(*run) for run in runs),
            method=method,
            lower_bound=lower_bound,
        )
        if len(self.moves) > MAX_MOVES:
            raise InputError(f"the plan has {len(self.moves):,} moves; the limit is {MAX_MOVES:,}")
        if target is not None:
            check_pair(start, target)
        for name, sizes in ("steps", self.steps), ("runs", [run.moves for run in self.runs]):
            if odd := [size for size in sizes or () if not hasattr(size, "__index__") or size < 1]:
                raise InputError(f"one of the plan's {name} has {odd[0]!r:.60} moves")
            if sizes and sum(sizes) != len(self.moves):
                raise InputError(
                    f"the plan has {len(self.moves)} moves, but its {name} add up to {sum(sizes)}"
                )

    @property
    def step_count(self) -> int:
        """How long the plan takes, if every step takes one unit of time."""
        return len(self.steps or self.moves)

    def _with(self, **changes: Any) -> "Plan":
        return Plan(**(vars(self) | changes))

    def after(self, moves: int) -> Shape:
        """The shape after the first `moves` moves, which must be legal."""
        start, cells = self.start, list(self.start.cells)
        made = self.moves if moves == len(self.moves) else self.moves[:moves]
        ends = dict(zip(cells, made._packed.carry(cells), strict=True))
        colours = {ends[cell]: colour for cell, colour in start.colours.items()}
        return Shape(
            start.lattice,
            ends.values(),
            fixed=start.fixed,
            blocked=start.blocked,
            colours=colours,
            rotation=start.rotation,
            labels=start.labels,
        )

    @property
    def end(self) -> Shape:
        """The shape after the last move."""
        return self.after(len(self.moves))

    def __repr__(self) -> str:
        return f"<Plan: {len(self.start)} {self.start.lattice} modules, {len(self.moves)} {self.model} moves>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return displays(self)
