"""All that is known of one shape in one model. `info` prints it, and the studio draws it."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from pivotplan.errors import InputError, check_type
from pivotplan.space.rigid import immobile
from pivotplan.world.contact import Block, BlockTree, ContactGraph
from pivotplan.world.faces import Pocket
from pivotplan.world.lattice import PLANAR, Cell
from pivotplan.world.patterns import Pattern, forbidden_patterns
from pivotplan.world.rules import AnyModel, Model, rules
from pivotplan.world.shape import Shape, check_pair

if TYPE_CHECKING:
    import networkx as nx


class Analysis:
    """What holds a shape together, and what can move in a model. Each value is worked out on first use.

    2-cuts, pockets, corners, 2-free modules, patterns and guarantees are only defined in the plane. For a
    shape in space they raise `InputError`.

    >>> kite = Analysis(Shape.hex([(0, 0), (0, 1), (1, 0), (0, -1), (0, -2)]))
    >>> sorted(kite.cut_vertices), sorted(kite.movable), len(kite.blocks)
    ([(0, -1), (0, 0)], [(0, -2), (0, 1), (1, 0)], 3)
    """

    def __init__(self, shape: Shape, *, model: AnyModel = Model.MONKEY) -> None:
        check_type(shape, Shape, "the shape")
        self._rules = rules(shape.lattice, model)
        self._graph = ContactGraph(shape)

    @property
    def shape(self) -> Shape:
        """The shape that is described.

        >>> len(Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).shape)
        3
        """
        return self._graph.shape

    @cached_property
    def immobile(self) -> dict[str, list[Cell]]:
        """The modules with no legal move, by the first cause that applies: fixed, cut_vertex or no_room.

        >>> Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).immobile
        {'fixed': [], 'cut_vertex': [(0, 1)], 'no_room': []}
        """
        return immobile(self._graph, self._rules)

    @cached_property
    def movable(self) -> frozenset[Cell]:
        """The modules that have a legal move. If there are none, the shape is rigid.

        >>> sorted(Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).movable)
        [(0, 0), (0, 2)]
        """
        return self._graph.movable(self._rules)

    @property
    def cut_vertices(self) -> frozenset[Cell]:
        """The modules without which the others fall apart.

        >>> sorted(Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).cut_vertices)
        [(0, 1)]
        """
        return self._graph.cut_vertices

    @property
    def blocks(self) -> list[Block]:
        """The maximal 2-connected sets of modules. An edge on no cycle is a block, as is a lone module.

        >>> len(Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).blocks)
        2
        """
        return self._graph.blocks

    @property
    def block_tree(self) -> BlockTree:
        """The tree of blocks and cut vertices: its `root`, `leaves`, and each node's `parent` and `children`.

        It hangs from the node of the topmost of the rightmost modules.

        >>> len(Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).block_tree.leaves)
        1
        """
        return self._graph.block_tree

    @cached_property
    def two_cuts(self) -> list[tuple[Cell, Cell]]:
        """The pairs of modules that together cut a block apart. A thin ring has quadratically many.

        >>> Analysis(Shape.square([(0, 0), (0, 1), (1, 0), (1, 1)])).two_cuts
        [((0, 0), (1, 1)), ((0, 1), (1, 0))]
        """
        return sorted(self._flat("2-cuts").two_cuts())

    @property
    def pockets(self) -> list[Pocket]:
        """The holes, each with its `rim` of modules, its `area` and its empty `cells()`.

        >>> ring = Shape.square([(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)])
        >>> [list(pocket.cells()) for pocket in Analysis(ring).pockets]
        [[(1, 1)]]
        """
        return self._flat("pockets").pockets

    @property
    def corners(self) -> frozenset[Cell]:
        """The modules with half of their sides free in a row.

        >>> sorted(Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).corners)
        [(0, 0), (0, 2)]
        """
        return self._flat("corners").corners

    @property
    def two_free(self) -> frozenset[Cell]:
        """The modules that are in no 2-cut, and movable in the monkey model.

        >>> sorted(Analysis(Shape.hex([(0, 0), (0, 1), (1, 0)])).two_free)
        [(0, 0), (0, 1), (1, 0)]
        """
        return self._flat("2-free modules").two_free

    @cached_property
    def patterns(self) -> list[Pattern]:
        """The forbidden patterns, each with its `name`, its `modules` and its `empty` cells.

        >>> ring = Shape.square([(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)])
        >>> {pattern.name for pattern in Analysis(ring).patterns}
        {'gap'}
        """
        return forbidden_patterns(self._flat("patterns").shape)

    @cached_property
    def guarantees(self) -> dict[Model, list[str]]:
        """For each of the paper's models on the lattice, the methods whose guarantee covers the shape.

        >>> Analysis(Shape.hex([(0, 0), (0, 1), (0, 2)])).guarantees[Model.MONKEY]
        ['universal', 'patterns']
        """
        from pivotplan.planners.guaranteed.guarantees import guarantees

        return guarantees(self._flat("guarantees").shape)

    def lower_bound(self, target: Shape) -> int:
        """No plan from the shape to `target` has fewer moves. There may be no plan at all.

        >>> pair = Shape.hex([(0, 0), (0, 1)])
        >>> Analysis(pair).lower_bound(pair.translated(0, 1))
        2
        """
        from pivotplan.planners.bound import lower_bound

        check_pair(self.shape, target)
        return lower_bound(self.shape, target, self._rules)

    def to_networkx(self) -> "nx.Graph[Cell]":
        """The contact graph. Its nodes are cells, each with its `fixed` flag and its `colour` or None.

        >>> list(Analysis(Shape.square([(0, 0), (0, 1), (1, 1)])).to_networkx().edges)
        [((0, 0), (0, 1)), ((0, 1), (1, 1))]
        """
        import networkx as nx

        shape = self.shape
        graph: nx.Graph[Cell] = nx.Graph(lattice=shape.lattice)
        for cell in shape:
            graph.add_node(cell, fixed=cell in shape.fixed, colour=shape.colours.get(cell))
        graph.add_edges_from((cell, near) for cell in shape for near in self._graph.neighbours(cell))
        return graph

    def _flat(self, what: str) -> ContactGraph:
        if self.shape.lattice not in PLANAR:
            raise InputError(f"{what} are only defined in the plane, not on the {self.shape.lattice} lattice")
        return self._graph

    def __getstate__(self) -> tuple[Any, ...]:
        return self.shape, self._rules

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        shape, self._rules = state
        self._graph = ContactGraph(shape)

    def __repr__(self) -> str:
        return f"<Analysis: {len(self.shape)} {self.shape.lattice} modules, {self._rules} moves>"
