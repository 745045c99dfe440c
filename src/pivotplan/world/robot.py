"""The public robot: a shape that moves under any rule set. The core checks; the verifier explains."""

from collections.abc import Iterable, Iterator, Sequence
from operator import index
from typing import Any, Self

from pivotplan import _core
from pivotplan.errors import InputError, check_type
from pivotplan.world import display
from pivotplan.world.lattice import Cell, name_cell, plus
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.plan import Move, MoveList, Plan, pack, unpack
from pivotplan.world.rules import AnyModel, Model, Rule, RuleSet, rules
from pivotplan.world.shape import Shape, as_cell
from pivotplan.world.verifier import Fault, verify


class Robot:
    """A shape in motion. It makes only legal moves, remembers them, and can take them back.

    `model` is a model's name or a `RuleSet`. Colours travel with their modules.
    As with a `Shape`, `len`, `in` and iteration tell of its cells.

    >>> robot = Robot(Shape.hex([(0, 0), (0, 1)], fixed=[(0, 0)]))
    >>> robot.move(robot.legal_moves()[0])
    >>> robot
    <Robot: 2 hex modules, after 1 monkey moves>
    >>> len(robot), (0, 1) in robot
    (2, False)
    """

    def __init__(self, shape: Shape, model: AnyModel = Model.MONKEY) -> None:
        check_type(shape, Shape, "the shape")
        self._start = shape
        self._rules = rules(shape.lattice, model)
        self._colours = dict(shape.colours)
        self._steps: list[int] = []  # the number of moves in each
        self._shape: Shape | None = shape  # None until it is asked for
        self._core = self._rules.robot(shape)
        self._lister = _lister(self._rules)

    def legal_moves(self, cell: Sequence[int] | None = None) -> list[Move]:
        """The moves that can be made now: those of all modules, by cell, or of the one on `cell`.

        >>> Robot(Shape.hex([(0, 0), (0, 1)])).legal_moves((0, 1))
        [Move(cell=(0, 1), to=(1, 0), turn='cw'), Move(cell=(0, 1), to=(-1, 1), turn='ccw')]
        """
        if cell is None:
            return self._lister.legal_moves(self._core)
        return [unpack(move, self._rules) for move in self._core.options(self._module(cell))]

    def move(self, move: tuple[Cell, Cell, str | int]) -> None:
        """Makes one move. If it is illegal, raises InputError with the cause, and changes nothing.

        >>> robot = Robot(Shape.hex([(0, 0), (0, 1), (0, 2)]))
        >>> robot.move(((0, 2), (1, 1), "cw"))
        >>> list(robot.shape)
        [(0, 0), (0, 1), (1, 1)]
        """
        packed = pack(move, self._rules, "the move")
        if not self._core.play([packed]):
            raise self._refusal([move])
        self._steps.append(1)
        self._carry(packed[0], packed[1])

    def step(self, moves: Iterable[tuple[Cell, Cell, str | int]]) -> None:
        """Makes the moves at once, as one parallel step, or raises InputError and changes nothing.

        >>> robot = Robot(Shape.hex([(0, 0), (0, 1), (0, 2)]))
        >>> robot.step([((0, 2), (1, 1), "cw"), ((0, 0), (-1, 1), "cw")])
        >>> robot.plan().steps
        (2,)
        """
        if not isinstance(moves, Iterable) or isinstance(moves, Move):
            raise InputError(f"a step is a list of moves, not {moves!r:.60}")
        step = MoveList(moves, self._rules)
        if not step:
            raise InputError("a step needs at least one move")
        legal = False
        try:
            legal = self._core.replay(step._packed, [len(step)]) is None
        finally:
            if not legal:  # a replay that stops leaves the movers lifted
                self._rebuild(self._core.moves)
        if not legal:
            raise self._refusal(step)
        self._core.moves.extend(step._packed)
        self._steps.append(len(step))
        for move in step:
            self._carry(move.cell, move.to)

    def undo(self, steps: int = 1) -> None:
        """Takes back the last move or parallel step, or so many of them, even if the rules are one-way.

        >>> robot = Robot(Shape.hex([(0, 0), (0, 1)]))
        >>> robot.move(((0, 1), (1, 0), "cw"))
        >>> robot.undo()
        >>> list(robot.shape)
        [(0, 0), (0, 1)]
        """
        if not 0 <= index(steps) <= len(self._steps):
            raise InputError(f"cannot undo {steps} of the robot's {len(self._steps)} steps")
        made = self._core.moves
        kept = len(made) - sum(self._steps.pop() for _ in range(steps))
        for number in reversed(range(kept, len(made))):
            move = unpack(made[number], self._rules)
            self._carry(move.to, move.cell)
        self._core.undo(kept)

    def reach(self, cell: Sequence[int]) -> list[Cell]:
        """Where the module on `cell` can travel while the others stand still: nearest first, from `cell` on.

        >>> len(Robot(Shape.hex([(0, 0), (0, 1)])).reach((0, 1)))
        6
        """
        cell = self._module(cell)
        return self._rules.own_cells(self._core.reach(cell)) or [cell]

    def travel(self, cell: Sequence[int], to: Sequence[int]) -> list[Move]:
        """Takes the module on `cell` to `to` by a shortest trip, and returns the moves. Each is one step.

        Raises InputError, and changes nothing, unless `to` is within its `reach`.

        >>> len(Robot(Shape.hex([(0, 0), (0, 1)])).travel((0, 1), (0, -1)))
        3
        """
        cell = self._module(cell)
        to = as_cell(to, self._rules.dimension)
        if to == cell:
            return []
        made = self._core.moves
        before = len(made)
        if self._core.travel(cell, [to]) is None:
            cause = self.why_stuck(cell) or f"the module on {name_cell(cell)} cannot reach {name_cell(to)}"
            raise InputError(str(cause))
        trip = list(MoveList(made.slice(before, len(made)), self._rules))
        self._steps += [1] * len(trip)
        self._carry(cell, to)
        return trip

    def why_stuck(self, cell: Sequence[int]) -> Fault | None:
        """Why the module on `cell` has no legal move, or None if it has one.

        If it is neither fixed nor a cut vertex, the fault is that of the move which comes nearest to fitting.

        >>> Robot(Shape.hex([(0, 0), (0, 1), (0, 2)])).why_stuck((0, 1)).rule
        'single backbone'
        """
        cell = self._module(cell)
        if self._core.options(cell):
            return None
        grid = self._core.grid

        def flaws(rule: Rule) -> tuple[bool, int, int]:
            past_the_limit = max(map(abs, plus(cell, rule.to))) > MAX_COORDINATE
            missing = sum(plus(cell, offset) not in grid for offset in rule.full)
            in_the_way = sum(plus(cell, offset) in grid for offset in rule.empty)
            return past_the_limit, missing, in_the_way

        number, nearest = min(enumerate(self._rules), key=lambda numbered: flaws(numbered[1]))
        stuck = f"the module on {name_cell(cell)} cannot move"
        if flaws(nearest)[0]:
            return Fault(None, cell, "limit", f"{stuck}: limit: it would pass ±{MAX_COORDINATE:,}")
        move = Move(cell, plus(cell, nearest.to), nearest.turn or number)
        fault = self._fault([move])
        cause = fault.message.partition(": ")[2]
        if fault.rule not in ("fixed module", "single backbone"):
            stuck += f", not even to {name_cell(move.to)}"
        return Fault(None, fault.cell, fault.rule, f"{stuck}: {cause}")

    @property
    def shape(self) -> Shape:
        """Where the robot stands.

        >>> pair = Shape.hex([(0, 0), (0, 1)])
        >>> Robot(pair).shape == pair
        True
        """
        if self._shape is None:
            start = self._start
            self._shape = Shape(
                start.lattice,
                self._rules.own_cells(self._core.grid.cells()),
                fixed=start.fixed,
                blocked=start.blocked,
                colours=self._colours,
                rotation=start.rotation,
                upright=start.upright,
                labels=start.labels,
            )
        return self._shape

    def plan(self) -> Plan:
        """The moves so far, without those undone. Later moves do not change it.

        >>> robot = Robot(Shape.hex([(0, 0), (0, 1)]))
        >>> robot.move(((0, 1), (1, 0), "cw"))
        >>> robot.plan()
        <Plan: 2 hex modules, 1 monkey moves>
        """
        made = self._core.moves
        steps = self._steps if len(self._steps) < len(made) else None
        return Plan(self._start, made.slice(0, len(made)), model=self._rules, steps=steps)

    def copy(self) -> Self:
        """A robot with the same past, which moves on its own.

        >>> robot = Robot(Shape.hex([(0, 0), (0, 1)]))
        >>> robot.copy().move(((0, 1), (1, 0), "cw"))
        >>> (0, 1) in robot
        True
        """
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _colours=dict(self._colours), _steps=list(self._steps))
        twin._rebuild(self._core.moves)
        return twin

    __copy__ = copy

    def __getstate__(self) -> dict[str, Any]:
        """The core cannot be pickled, so its moves stand in for it."""
        return vars(self) | {"_core": MoveList(self._core.moves, self._rules), "_lister": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lister=_lister(state["_rules"]))
        self._rebuild(state["_core"]._packed)

    def __len__(self) -> int:
        return len(self._start)

    def __iter__(self) -> Iterator[Cell]:
        return iter(self.shape)

    def __contains__(self, cell: Sequence[int]) -> bool:
        return as_cell(cell, self._rules.dimension) in self._core.grid

    def __repr__(self) -> str:
        moves = f"{len(self._core.moves)} {self._rules} moves"
        return f"<Robot: {len(self)} {self._start.lattice} modules, after {moves}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return display.bundle(self.shape)

    def _module(self, cell: Sequence[int]) -> Cell:
        checked = as_cell(cell, self._rules.dimension)
        if checked not in self._core.grid:
            raise InputError(f"no module is on {name_cell(checked)}")
        return checked

    def _carry(self, cell: Cell, to: Cell) -> None:
        """Follows a move that the core has made."""
        self._shape = None
        if cell in self._colours:
            self._colours[to] = self._colours.pop(cell)

    def _rebuild(self, made: _core.Moves) -> None:
        """Takes a new core, which has made these moves."""
        start, table = self._start, self._rules
        cells = made.carry(list(start.cells))
        painting = [(cell, table.paint(name)) for cell, name in self._colours.items() if table.coloured]
        core = table.kernel.Robot(table.core, cells, list(start.fixed), list(start.blocked), painting)
        core.moves.extend(made)
        self._core = core

    def _fault(self, step: Sequence[tuple[Cell, Cell, str | int]]) -> Fault:
        """What is wrong with a step that the core refuses."""
        fault = verify(Plan(self.shape, step, model=self._rules, steps=[len(step)])).fault
        assert fault is not None
        return fault

    def _refusal(self, step: Sequence[tuple[Cell, Cell, str | int]]) -> InputError:
        message = self._fault(step).message
        return InputError(message.replace("move 0,", "cannot move", 1) if len(step) == 1 else message)


def _lister(model: RuleSet) -> "_core.Lister":
    turns = ("cw", "ccw") if model.planar else tuple(range(len(model)))  # by the core's tag
    return model.kernel.Lister(Move, model.dimension, turns)
