"""Plans: a start, and the moves made from it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import index
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, cast, overload

from pivotplan import _core
from pivotplan.errors import InputError, check_type
from pivotplan.world import display
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_COORDINATE, MAX_MOVES
from pivotplan.world.rules import AnyModel, Model, RuleSet, Turn, rules
from pivotplan.world.shape import Shape, as_cell, check_pair
from pivotplan.world.shifts import fewest_steps

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Move(NamedTuple):
    """One move: from where, to where, and how."""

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
        return MoveList, (list(self), self._rules)

    def __repr__(self) -> str:
        return f"<{len(self)} moves>"

    def to_array(self) -> "NDArray[np.int32]":
        """A row for each move: its start, its landing, and 0 for cw, 1 for ccw, or the rule's index."""
        import numpy as np

        dimension = self._rules.dimension
        rows = np.empty((len(self), 2 * dimension + 1), np.int32)
        batch = 1 << 16
        for first in range(0, len(self), batch):
            table = np.frombuffer(self._packed.table(first, first + batch, dimension), np.int32)
            rows[first : first + batch] = table.reshape(-1, rows.shape[1])
        return rows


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

    >>> roll = Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")])
    >>> list(roll.end)
    [(0, 0), (1, 0)]
    """

    start: Shape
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
        if method is not None:
            check_type(method, str, "the method")
        if lower_bound is not None and index(lower_bound) < 0:
            raise InputError(f"the lower bound is {lower_bound}; it cannot be negative")
        table = rules(start.lattice, model)
        vars(self).update(
            start=start,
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
        fields: dict[str, Any] = vars(self) | {"model": self.rules} | changes
        del fields["rules"]
        return Plan(**fields)

    def after(self, moves: int) -> Shape:
        """The shape after the first `moves` moves, which must be legal."""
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
            labels=start.labels,
        )

    @property
    def end(self) -> Shape:
        """The shape after the last move."""
        return self.after(len(self.moves))

    def __repr__(self) -> str:
        return f"<Plan: {len(self.start)} {self.start.lattice} modules, {len(self.moves)} {self.model} moves>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return display.bundle(self)
