"""The verifier. The core replays the plan; this module explains the first move that it refuses."""

from dataclasses import dataclass
from itertools import accumulate

from pivotplan import _core
from pivotplan.errors import InputError, check_type
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import LATTICES, Cell, minus, name_cell, name_cells, plus
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.plan import Move, Plan
from pivotplan.world.rules import Model, Rule, rules
from pivotplan.world.shape import Shape

_ABSENT, _FIXED, _BACKBONE, _MISFIT, _BLOCKED, _COLLISION = range(6)  # as in cpp/algorithms/replay.hpp


@dataclass(frozen=True)
class Fault:
    """The first thing wrong with a plan.

    >>> print(verify(Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (5, 5), "cw")])).fault)
    move 0, (0,1) to (5,5) cw: no such move: no pivot carries a module to (5,5) from there
    """

    move: int | None
    """The move's number, from 0; None if the moves are legal but miss the target."""
    cell: Cell
    """The cell at fault: the module in the way, the missing support, or else the mover."""
    rule: str
    """One of: no module, fixed module, single backbone, no such move, no support, module in the sweep,
    stronger model, no contact, colour, blocked cell, limit, collision, target."""
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if the plan is legal.

    >>> verdict = verify(Plan(Shape.hex([(0, 0), (0, 1)]), [((0, 1), (1, 0), "cw")]))
    >>> bool(verdict), verdict.fault
    (True, None)
    """

    fault: Fault | None

    def __bool__(self) -> bool:
        return self.fault is None


def verify(plan: Plan, target: Shape | None = None, *, anywhere: bool = False) -> Verdict:
    """Replays the plan, and checks that it ends in `target`, or else in the target that it names itself.

    With `anywhere`, any translation of the target will do.

    >>> elbow = Shape.hex([(0, -1), (0, 0), (-1, 1)])
    >>> verify(Plan(elbow, [((0, 0), (1, -1), "cw")])).fault.rule
    'single backbone'
    """
    check_type(plan, Plan, "the plan")
    if target is not None:
        check_type(target, Shape, "the target")
    target = plan.target if target is None else target
    if target is not None and target.lattice != plan.start.lattice:
        raise InputError(
            f"the plan is on the {plan.start.lattice} lattice and the target on the {target.lattice}"
        )
    robot = plan.rules.robot(plan.start)
    breach = robot.replay(plan.moves._packed, plan.steps or ())
    vars(plan)["_breach"] = breach[1] if breach else None
    if breach:
        kind, number = breach
        move = plan.moves[number]
        cell, rule, cause = _explain(kind, number, plan, robot.grid)
        how = move.turn if plan.rules.planar else f"by rule {move.turn}"
        where = f"move {number}, {name_cell(move.cell)} to {name_cell(move.to)} {how}"
        return Verdict(Fault(number, cell, rule, f"{where}: {rule}: {cause}"))
    if target is None:
        return Verdict(None)
    return Verdict(_miss(plan, plan.rules.own_cells(robot.grid.cells()), target, anywhere))


def _explain(kind: int, number: int, plan: Plan, backbone: _core.Grid) -> tuple[Cell, str, str]:
    move = plan.moves[number]
    mover = name_cell(move.cell)
    if kind == _ABSENT:
        return move.cell, "no module", f"{mover} is empty, or its module has already moved in this step"
    if kind == _FIXED:
        return move.cell, "fixed module", f"the module on {mover} never moves"
    if kind == _BACKBONE:
        return move.cell, "single backbone", f"the modules that stay are not connected without {mover}"
    if kind == _BLOCKED and move.to not in plan.start.blocked:
        return move.to, "limit", f"the cell is past the limit of ±{MAX_COORDINATE:,}"
    if kind == _BLOCKED:
        return move.to, "blocked cell", f"no module may land on {name_cell(move.to)}"
    if kind == _COLLISION:
        return _collision(number, plan, backbone)
    return _misfit(move, plan, backbone)


def _candidates(move: Move, plan: Plan) -> list[Rule]:
    """The rules that the move may mean, placed at its start. A turn may mean one of a stronger model."""
    if isinstance(move.turn, int):
        named = plan.rules.all[move.turn : move.turn + 1]
    else:
        named = tuple(rule for rule in rules(plan.start.lattice, Model.MONKEY) if rule.turn == move.turn)
    return [
        rule._replace(
            full=tuple(plus(move.cell, offset) for offset in rule.full),
            empty=tuple(plus(move.cell, offset) for offset in rule.empty),
        )
        for rule in named
        if rule.to == minus(move.to, move.cell)
    ]


def _flaws(rule: Rule, backbone: _core.Grid) -> tuple[list[Cell], list[Cell]]:
    """The supports that a placed rule lacks, and the modules in its way."""
    return [c for c in rule.full if c not in backbone], [c for c in rule.empty if c in backbone]


def _misfit(move: Move, plan: Plan, backbone: _core.Grid) -> tuple[Cell, str, str]:
    candidates = _candidates(move, plan)
    if not candidates:
        none = "no pivot carries" if plan.rules.planar else "the plan has no such rule that carries"
        return move.cell, "no such move", f"{none} a module to {name_cell(move.to)} from there"
    nearest = min(candidates, key=lambda rule: [len(cells) for cells in _flaws(rule, backbone)])
    missing, in_the_way = _flaws(nearest, backbone)
    if missing:
        return missing[0], "no support", f"it needs a module that stays on {name_cell(missing[0])}"
    if in_the_way:
        return in_the_way[0], "module in the sweep", f"it would hit the module on {name_cell(in_the_way[0])}"
    if not plan.rules.planar:
        around = LATTICES[plan.start.lattice].neighbours(move.to)
        if not any(cell in backbone for cell in around):
            return move.to, "no contact", f"on {name_cell(move.to)} it would touch no module that stays"
        wanted = (f"{name} on {name_cell(plus(move.cell, offset))}" for offset, name in nearest.colours)
        return move.cell, "colour", f"the move {nearest.kind!r} needs {' and '.join(wanted)}"
    return move.cell, "stronger model", f"this is a {nearest.kind} move, and the plan's model is {plan.model}"


def _collision(number: int, plan: Plan, backbone: _core.Grid) -> tuple[Cell, str, str]:
    def claims(index: int) -> set[Cell]:
        move = plan.moves[index]
        fitting = (rule for rule in _candidates(move, plan) if not any(_flaws(rule, backbone)))
        return {move.cell, *next((rule.empty for rule in fitting), ())}

    steps = plan.steps or ()
    last, size = next((end, n) for end, n in zip(accumulate(steps), steps, strict=True) if end > number)
    own = claims(number)
    other = next(i for i in range(last - size, last) if i != number and own & claims(i))
    cell = min(own & claims(other))
    return cell, "collision", f"move {other} of the same step uses {name_cell(cell)} too"


def _miss(plan: Plan, end: list[Cell], target: Shape, anywhere: bool) -> Fault | None:
    if anywhere:
        target = target.translated(*minus(min(end), min(target.cells)))
    spare, vacant = set(end) - target.cells, target.cells.difference(end)
    if spare or vacant:
        causes = [
            f"{name_cells(cells)} {how}" for cells, how in ((vacant, "empty"), (spare, "full")) if cells
        ]
        message = f"the plan does not end in the target: it leaves {', and '.join(causes)}"
        return Fault(None, min(vacant or spare), "target", message)
    colours = respelled(plan.end.colours) if target.colours else {}
    if wrong := [cell for cell, colour in respelled(target.colours).items() if colours.get(cell) != colour]:
        message = f"the plan does not end in the target: the colour is wrong on {name_cells(wrong)}"
        return Fault(None, min(wrong), "target", message)
    return None
