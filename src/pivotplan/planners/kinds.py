"""Which modules are interchangeable, as the direct planner and the annealer see them."""

from collections import Counter, defaultdict
from typing import NamedTuple

from pivotplan import _core
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.limits import MAX_MOVES
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

Modules = list[tuple[Cell, int]]
"""Cells in sorted order, each with the kind of its module."""


class Kind(NamedTuple):
    asked: str
    """The colour for which the target wants the module, or '' for any cell that asks for none."""
    paint: int
    """Of a colour on which a move depends."""


class Kinds:
    """Numbers the kinds from 1, as they are met."""

    def __init__(self, table: RuleSet) -> None:
        self._table = table
        self._numbers = {Kind("", 0): 1}

    def number(self, asked: str, colour: str | None) -> int:
        return self._numbers.setdefault(Kind(asked, self._table.paint(colour)), len(self._numbers) + 1)

    def for_the_core(self, shape: Shape, start: Modules, target: Modules) -> "_core.Ends":
        """`shape` gives the fixed modules and the blocked cells."""
        table = self._table
        paints = [0, *(kind.paint for kind in self._numbers)]
        anchors = sorted(shape.fixed), sorted(shape.blocked)
        return table.kernel.Ends(
            table.core, table.inverse.core, start, target, *anchors, table.metric, paints, MAX_MOVES
        )


def kinds_to_keep(start: Shape, target: Shape | None, kinds: Kinds) -> Modules:
    """The start's modules, of which any two of one kind may trade their goals in a plan.

    A colour is kept if the target asks for it, or if there is no target to say.
    """
    held = respelled(start.colours)
    asked = set(respelled((target or start).colours).values())
    numbers = {
        colour: kinds.number(colour * (colour in asked), colour) for colour in sorted({*held.values()})
    }
    return _modules(start, {cell: numbers[colour] for cell, colour in held.items()})


def kinds_to_match(start: Shape, target: Shape, kinds: Kinds) -> tuple[Modules, Modules]:
    """Both shapes, with as many modules of each kind. The start must have the colours that the target asks.

    Where it has more of a colour than are asked for, the nearest are taken and the others count as plain.
    """
    held = respelled(start.colours)
    goals = _by_colour(respelled(target.colours), start.fixed)
    first = {cell: kinds.number("", held[cell]) for cell in sorted(held)}
    last = {cell: first.get(cell, 1) for cell in start.fixed}
    for colour, cells in _by_colour(held, start.fixed).items():
        if colour in goals:
            number = kinds.number(colour, colour)
            first.update(dict.fromkeys(_nearest(start.lattice, cells, goals[colour]), number))
            last.update(dict.fromkeys(goals[colour], number))

    # What is left over of each paint needs cells too: its own if it can.
    spare = Counter(first.values()) - Counter(last.values())
    del spare[1]
    for cell in sorted(target.cells.intersection(first).difference(last)):
        if spare[first[cell]]:
            spare[first[cell]] -= 1
            last[cell] = first[cell]
    if spare.total():
        free = sorted(target.cells.difference(last), key=lambda cell: (cell in start.cells, cell))
        last.update(zip(free, spare.elements(), strict=False))
    return _modules(start, first), _modules(target, last)


def _modules(shape: Shape, numbers: dict[Cell, int]) -> Modules:
    return [(cell, numbers.get(cell, 1)) for cell in sorted(shape.cells)]


def _by_colour(colours: dict[Cell, str], fixed: frozenset[Cell]) -> dict[str, list[Cell]]:
    cells = defaultdict(list)
    for cell in sorted(colours.keys() - fixed):
        cells[colours[cell]].append(cell)
    return cells


def _nearest(lattice: str, cells: list[Cell], goals: list[Cell]) -> list[Cell]:
    """As many of the cells as there are goals: those on a goal, and then those nearest to an open one."""
    if len(cells) == len(goals):
        return cells
    placed = set(cells).intersection(goals)
    open_goals = [goal for goal in goals if goal not in placed]
    sample = open_goals[:: 1 + len(open_goals) // 16]  # so that the time stays linear
    distance = LATTICES[lattice].distance
    cells = sorted(cells, key=lambda c: (c not in placed, min((distance(c, g) for g in sample), default=0)))
    return cells[: len(goals)]
