"""Sorting the canonical path by colour in O(n²) moves, which the paper leaves out.

In a column only the ends can move. In a zigzag any module can, once another stands in the corner behind it.
So the column crawls into a zigzag below its foot, and is built again in the right order. In every trip the
modules that stay are a *staircase*, a path of steps ↑ and ↗, round which a module can roll to any cell that
touches it. docs/universal.md has the proof.
"""

from collections import Counter
from collections.abc import Sequence

from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.world.lattice import Cell, minus, plus

Colour = str | None


def sort(robot: Builder, held: Sequence[Colour], wanted: Sequence[Colour]) -> None:
    """Permutes the column, whose modules have the colours `held` from the foot up, to show those `wanted`.

    A cell that wants None takes any module. The column must hold enough of each colour.
    """
    named = set(wanted)
    held = [colour if colour in named else None for colour in held]  # the others need not be told apart
    order = _filled_in(held, wanted)
    n = len(order)
    # The foot needs no turn of its own: it gets the module that is left over.
    first = next((row for row in range(1, n) if held[row] != order[row]), n)
    track = _Track(robot)
    with robot.doing("Zigzag"):
        for done in range(n - first):
            robot.report("Sort", done, 2 * (n - first))
            track.trip(track.cell(n - 1 - done), track.cell(-1 - done))
    loose = [*held[first:], held[0]]  # the zigzag's colours, from its tail to the foot
    for row in range(first, n):
        robot.report("Sort", n + row - 2 * first, 2 * (n - first))
        tail = row - n
        depth = loose.index(order[row])
        with robot.doing("Pick"):
            track.pick(tail + depth, tail, track.cell(row))
        if depth > 1:
            loose[depth] = loose[1]
        del loose[min(depth, 1)]


def _filled_in(held: Sequence[Colour], wanted: Sequence[Colour]) -> list[Colour]:
    """The colours held, in an order that is wanted. An open cell keeps its module if that can be spared.

    >>> _filled_in(["red", "blue", "green"], [None, None, "red"])
    ['green', 'blue', 'red']
    """
    spare = Counter(held) - Counter(colour for colour in wanted if colour is not None)
    order = list(wanted)
    robbed = []
    for row, colour in enumerate(held):
        if wanted[row] is not None:
            continue
        if spare[colour]:
            spare[colour] -= 1
            order[row] = colour
        else:
            robbed.append(row)
    for row, colour in zip(robbed, spare.elements(), strict=True):
        order[row] = colour
    return order


class _Track:
    """The staircase on which the robot lies: the column from cell 0 up, and the zigzag from cell 0 down."""

    def __init__(self, robot: Builder) -> None:
        self._robot = robot
        self._foot = robot.grid.cells()[0]

    def cell(self, i: int) -> Cell:
        """Below the foot the steps are ↙ and ↓ by turns, so every cell from 0 down is a corner."""
        return plus(self._foot, (0, i) if i >= 0 else (i // 2, (i + 1) // 2))

    def trip(self, cell: Cell, to: Cell) -> None:
        self._robot.ensure(self._robot.travel(cell, [to]), "a module can roll round a staircase")

    def pick(self, i: int, tail: int, head: Cell) -> None:
        """Takes the module on corner i to `head`. The robot then lies on the track from `tail` + 1 up.

        The tail stands in for that module, until the one after the tail has filled its place.
        """
        cell = self.cell
        if i == tail:
            self.trip(cell(i), head)
            return
        behind = minus(plus(cell(i - 1), cell(i + 1)), cell(i))
        self.trip(cell(tail), behind)
        self.trip(cell(i), head)
        if i > tail + 1:
            self.trip(cell(tail + 1), cell(i))
        self.trip(behind, cell(tail + 1))
