"""A shape's component of the reconfiguration graph."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pivotplan.errors import check_type
from pivotplan.space.reach import LIMIT, Reach
from pivotplan.system.reporting import Report
from pivotplan.world.lattice import Cell
from pivotplan.world.rules import AnyModel, Model
from pivotplan.world.shape import Shape

if TYPE_CHECKING:
    import networkx as nx

_FIRST_LOOK = 1000  # configurations; most robots that can walk have moved every module by then


@dataclass(frozen=True, eq=False)
class Component:
    """The configurations that a shape can reach. They are numbered breadth first; the shape is 0.

    A pickled one holds only the counts, and searches again when it is asked for a shape or the graph.

    >>> component = explore(pair := Shape.hex([(0, 0), (0, 1)]))
    >>> component.configurations, component.shape(0) == pair
    (3, True)
    """

    configurations: int
    complete: bool
    """False if the search met a limit. Then there are more configurations, and perhaps more movers."""
    up_to_translation: bool
    """Whether translates count as one: they do unless a module is fixed or a cell is blocked."""
    movers: frozenset[Cell] = field(repr=False)
    """The shape's cells whose modules can ever move."""
    _reach: Reach = field(repr=False)

    def shape(self, number: int) -> Shape:
        """The configuration with that number.

        >>> list(explore(Shape.hex([(0, 0), (0, 1)])).shape(0))
        [(0, 0), (0, 1)]
        """
        return self._reach.shape(range(self.configurations)[number])

    def to_networkx(self) -> "nx.Graph[int]":
        """The graph on the configurations' numbers, with an edge where a move turns one into another.

        It is directed if some move is one-way.
        A node's `gone` and `come` are the cells that it has vacated and entered. If the shape has colours,
        `colours` has those that differ from the shape's.

        >>> explore(Shape.hex([(0, 0), (0, 1)])).to_networkx().number_of_edges()
        3
        """
        import networkx as nx

        graph: nx.Graph[int] = nx.Graph() if self._reach.rules.reversible else nx.DiGraph()
        graph.graph.update(self._facts())
        graph.add_nodes_from(enumerate(self._nodes()))
        graph.add_edges_from(self._edges())
        return graph

    def _facts(self) -> dict[str, object]:
        return {
            "lattice": self._reach.start.lattice,
            "model": str(self._reach.rules),
            "cells": tuple(self._reach.start),
            "complete": self.complete,
            "up_to_translation": self.up_to_translation,
        }

    def _nodes(self) -> Iterator[dict[str, object]]:
        reach = self._reach
        for number, (gone, come) in enumerate(reach.differences()):
            colours = {"colours": tuple(reach.recoloured(number).items())} if reach.start.colours else {}
            yield {"gone": gone, "come": come, **colours}

    def _edges(self) -> Iterator[tuple[int, int]]:
        for number in range(self.configurations):
            for other in dict.fromkeys(other for other, _ in self._reach.moves_from(number)):
                if other > number or (other < number and not self._reach.rules.reversible):
                    yield number, other


def explore(
    shape: Shape, *, model: AnyModel = Model.MONKEY, limit: int = LIMIT, progress: Report | None = None
) -> Component:
    """Finds the configurations that `shape` can reach, up to `limit` of them.

    Modules of one colour are interchangeable. With nothing fixed or blocked, translates count as one.

    >>> explore(Shape.hex([(0, 0), (0, 1), (0, 2)]))
    Component(configurations=11, complete=True, up_to_translation=True)
    >>> explore(Shape.hex([(0, 0), (0, 1)], fixed=[(0, 0)]))
    Component(configurations=6, complete=True, up_to_translation=False)
    """
    check_type(shape, Shape, "the shape")
    adrift = not (shape.fixed or shape.blocked)
    reach = Reach(shape, model, up_to_translation=adrift, limit=limit, progress=progress)
    movers = reach.movers()
    if adrift and movers == shape.cells and not reach.rules.reversible:
        movers = _movers_in_place(shape, model, limit, progress)
    return Component(len(reach), reach.complete, adrift, movers, reach)


def _movers_in_place(shape: Shape, model: AnyModel, limit: int, progress: Report | None) -> frozenset[Cell]:
    """One-way moves may lead to two translates of a shape, and from neither to the other.

    So meeting both is no proof that the robot can walk away, and translates must be told apart.
    """
    most, enough = _FIRST_LOOK, max(limit, LIMIT)
    while True:
        reach = Reach(shape, model, limit=min(most, enough), progress=progress)
        if len(reach) < most or reach.movers() == shape.cells:
            return reach.movers()
        most *= 8
