"""The contact graph of a shape, and what the paper defines on it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from pivotplan.world import faces
from pivotplan.world.faces import BlockFaces, Pocket
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.rules import AnyModel, Model, rules
from pivotplan.world.shape import Shape

Block = frozenset[Cell]
Node = Block | Cell
"""A node of the block tree: a block or a cut vertex."""


@dataclass(frozen=True)
class BlockTree:
    """The tree that joins each cut vertex to the blocks that hold it, hung from the root module's node."""

    root: Node
    parent: dict[Node, Node]
    """Of every node but the root."""
    children: dict[Node, list[Node]]

    @property
    def leaves(self) -> list[Block]:
        """The blocks with no child; the only block of a 2-connected shape is one."""
        return [node for node, below in self.children.items() if not below and isinstance(node, frozenset)]


class ContactGraph:
    """The graph G with a vertex for each module and an edge where two modules share a side.

    What rests on faces is for the plane alone: 2-cuts, pockets, the cactus, corners and 2-free modules.

    >>> kite = ContactGraph(Shape.hex([(0, 0), (0, 1), (1, 0), (0, -1), (0, -2)]))
    >>> sorted(kite.cut_vertices), len(kite.blocks), sorted(kite.two_free)
    ([(0, -1), (0, 0)], 3, [(0, -2), (0, 1), (1, 0)])
    """

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.root = max(shape.cells)
        """The topmost of the rightmost modules."""
        self._tiling = LATTICES[shape.lattice]
        self._grid = self._tiling.grid(shape.cells)

    def neighbours(self, cell: Cell) -> list[Cell]:
        """The modules that share a side with `cell`, counterclockwise."""
        return [near for near in self._tiling.neighbours(cell) if near in self.shape.cells]

    @cached_property
    def blocks(self) -> list[Block]:
        """The maximal 2-connected subgraphs. A single edge is a trivial block; a lone module counts too."""
        return [frozenset(block) for block in self._grid.blocks()] or [self.shape.cells]

    @cached_property
    def cut_vertices(self) -> frozenset[Cell]:
        """The modules without which the others fall apart."""
        counts = Counter(cell for block in self.blocks for cell in block)
        return frozenset(cell for cell, count in counts.items() if count > 1)

    @cached_property
    def block_tree(self) -> BlockTree:
        joined: dict[Node, list[Node]] = {block: [] for block in self.blocks}
        for block in self.blocks:
            for cut in sorted(block & self.cut_vertices):
                joined[block].append(cut)
                joined.setdefault(cut, []).append(block)
        root: Node = self.root if self.root in joined else next(b for b in self.blocks if self.root in b)
        tree, queue = BlockTree(root, {}, {}), [root]
        for node in queue:
            below = tree.children[node] = [near for near in joined[node] if near != tree.parent.get(node)]
            tree.parent.update(dict.fromkeys(below, node))
            queue += below
        return tree

    def split_components(self, *cut: Cell) -> list[frozenset[Cell]]:
        """The parts that deleting `cut` leaves, each with `cut` put back.

        For a cut vertex these are its split components, and for a 2-cut its 2-split components. The parent
        component, which holds the root, comes first, unless the root is in `cut` and so in all of them.
        """
        parts: list[frozenset[Cell]] = []
        for seed in [self.root, *(near for cell in cut for near in self.neighbours(cell))]:
            if seed not in cut and not any(seed in part for part in parts):
                parts.append(frozenset([*self._grid.component(seed, cut), *cut]))
        return parts

    def two_cuts(self) -> Iterator[tuple[Cell, Cell]]:
        """The pairs of modules that together cut a block apart. A thin ring has quadratically many."""
        for block in self.blocks:
            block_faces = BlockFaces(self._tiling, block)
            for cell in sorted(block):
                yield from ((cell, far) for far in sorted(set(block_faces.partners(cell))) if cell < far)

    def is_adjacent(self, v1: Cell, v2: Cell) -> bool:
        """Whether the two modules of a 2-cut touch."""
        return self._tiling.distance(v1, v2) == 1

    def is_trivial(self, v1: Cell, v2: Cell) -> bool:
        """Whether the 2-cut is the parent of a trivial 2-split component: one of 3 or 4 modules."""
        parts = self.split_components(v1, v2)
        return any(len(part) <= 4 for part in (parts if self.root in (v1, v2) else parts[1:]))

    @cached_property
    def pockets(self) -> list[Pocket]:
        """The bounded faces that enclose empty cells."""
        return list(faces.pockets(self._tiling, self.shape.cells))

    @cached_property
    def cactus(self) -> dict[Cell, set[Cell]]:
        """The cactus graph T(G), as each module's neighbours in it.

        It has the maximal cycles and the paths that join them to each other and to leaves: the edges of the
        outer face. What a maximal cycle encloses is left out, leaves included.
        """
        boundary = faces.boundary(self._tiling, self.shape.cells)
        graph: dict[Cell, set[Cell]] = {cell: set() for cell in boundary}
        for i, cell in enumerate(boundary if len(boundary) > 1 else ()):
            graph[cell].add(boundary[i - 1])
            graph[boundary[i - 1]].add(cell)
        return graph

    @cached_property
    def corners(self) -> frozenset[Cell]:
        """The modules with half of their sides free in a row: three for a hexagon, two for a square."""
        cells, free = self.shape.cells, "." * (len(self._tiling.ring) // 2)

        def sides(cell: Cell) -> str:
            return "".join("#" if near in cells else "." for near in self._tiling.neighbours(cell))

        return frozenset(cell for cell in cells if free in sides(cell) * 2)

    def movable(self, model: AnyModel = Model.MONKEY) -> frozenset[Cell]:
        """The modules that have a legal move in the model, given the fixed modules and blocked cells."""
        table = rules(self.shape.lattice, model)
        moves = table.robot(self.shape).legal_moves()
        return frozenset(table.own_cells([moves[i][0] for i in range(len(moves))]))

    @cached_property
    def two_free(self) -> frozenset[Cell]:
        """The modules that are movable in the monkey model and in no 2-cut: their block can spare them."""
        movable, free = self.movable(), set[Cell]()
        for block in self.blocks:
            block_faces = BlockFaces(self._tiling, block)
            free.update(cell for cell in block & movable if not any(block_faces.partners(cell)))
        return frozenset(free)
