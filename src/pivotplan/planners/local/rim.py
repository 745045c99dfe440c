"""Tokens, and how one finds its way round the robot: from module to module, with a hand on the outside."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from pivotplan.world.lattice import HEX, Cell
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

Full = Callable[[Cell], bool]

RADIUS = 3
"""A token looks at the moves of a cell beside its holder, and a move depends on cells two further away."""


class View(NamedTuple):
    """What the holder of a token knows. Nothing moves while there is a token, but for its holder."""

    full: Full
    target: Shape
    rules: RuleSet


class Token(Protocol):
    """A message of which there is one in the robot, so that no delay changes what it does."""

    @property
    def cell(self) -> Cell:
        """The cell of its holder."""

    def step(self, view: View) -> "Token | None":
        """The next token, for the same module or one that it touches. None ends the chain."""


class Stuck(Exception):
    """A token can get no further. The message says why."""


class Edge(NamedTuple):
    """A module, and a side of it that faces an empty cell."""

    cell: Cell
    side: int


def beside(cell: Cell, side: int) -> Cell:
    dx, dy = HEX.ring[side % 6]
    return cell[0] + dx, cell[1] + dy


def edge_of(cell: Cell, full: Full) -> Edge:
    return Edge(cell, next(side for side in range(6) if not full(beside(cell, side))))


def onward(edge: Edge, full: Full, turn: int = 1) -> Edge:
    """The first edge of the next module, counterclockwise for a `turn` of 1 and clockwise for -1."""
    cell, side = edge
    while not full(beside(cell, side + turn)):
        side += turn
    return Edge(beside(cell, side + turn), (side - turn) % 6)


class Lap(NamedTuple):
    """A place on a walk once round the robot."""

    edge: Edge
    first: Edge | None = None

    def onward(self, full: Full, turn: int = 1) -> "Lap | None":
        """None when the walk is back where it began."""
        edge = onward(self.edge, full, turn)
        return None if edge == self.first else Lap(edge, self.first or edge)


def towards(edge: Edge, goal: Cell, full: Full) -> int:
    """The turn whose first step gets nearer to the goal."""
    return min((1, -1), key=lambda turn: HEX.distance(onward(edge, full, turn).cell, goal))


class Way(NamedTuple):
    """A place on a walk to a cell by the rim: straight through the robot, and along the rim where it must."""

    cell: Cell
    side: int = 0
    turn: int = 0
    barred: int = 0
    """How far the goal was when the straight way was last barred. The walk keeps to the rim until nearer."""

    def onward(self, goal: Cell, full: Full) -> "Way":
        cell, side, turn, barred = self
        distance = HEX.distance(cell, goal)
        if not barred or distance < barred:
            nearer = [side for side in range(6) if HEX.distance(beside(cell, side), goal) < distance]
            for side in nearer:
                if full(beside(cell, side)):
                    return Way(beside(cell, side))
            side, barred = nearer[0], distance
            turn = towards(Edge(cell, side), goal, full)
        return Way(*onward(Edge(cell, side), full, turn), turn, barred)


def arcs(cell: Cell, full: Full) -> int:
    """The number of runs of modules round the cell. With one, the cell neither joins nor encloses parts."""
    ring = [full(near) for near in HEX.neighbours(cell)]
    return sum(ring[side] and not ring[side - 1] for side in range(6))


def is_corner(cell: Cell, full: Full) -> bool:
    """Whether the cell touches one run of at most three modules: a module there can come or go."""
    return sum(map(full, HEX.neighbours(cell))) <= 3 and arcs(cell, full) == 1
