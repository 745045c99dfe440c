"""The faces of a contact graph, which is drawn in the plane without crossings."""

from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from itertools import combinations

from pivotplan.world.lattice import Cell, Lattice

Dart = tuple[Cell, int]
"""An edge with a direction: the module that it leaves, and by which side."""


def walk(tiling: Lattice, cells: Set[Cell], first: Dart) -> list[Dart]:
    """The darts round the face on the left of `first`: counterclockwise, unless it is the outer face."""
    ring, sides = tiling.ring, len(tiling.ring)
    darts = [first]
    while True:
        (x, y), side = darts[-1]
        x, y = x + ring[side][0], y + ring[side][1]
        side = (side + sides // 2 - 1) % sides
        while (x + ring[side][0], y + ring[side][1]) not in cells:
            side = (side - 1) % sides
        if ((x, y), side) == first:
            return darts
        darts.append(((x, y), side))


def boundary(tiling: Lattice, cells: Set[Cell]) -> list[Cell]:
    """The modules on the outer face, clockwise from the topmost rightmost; a cut vertex may come again."""
    root = max(cells)
    sides = [side for side, near in enumerate(tiling.neighbours(root)) if near in cells]
    return [cell for cell, _ in walk(tiling, cells, (root, sides[-1]))] if sides else [root]


@dataclass(frozen=True)
class Pocket:
    """A bounded face with empty cells in it. It keeps only its rim, as its area may be quadratic in that."""

    rim: tuple[Cell, ...] = field(repr=False)
    """The modules round it, counterclockwise; those of a branch that juts in come more than once."""
    area: int
    """The number of its empty cells."""
    cell: Cell
    """One of them."""
    tiling: Lattice = field(repr=False)

    def cells(self) -> set[Cell]:
        """Its empty cells. Squares that meet only at a vertex do not close a pocket off."""
        rim, found, queue = set(self.rim), {self.cell}, [self.cell]
        for x, y in queue:
            new = {(x + dx, y + dy) for dx, dy in self.tiling.halo} - rim - found
            found |= new
            queue += new
        return found


def pockets(tiling: Lattice, cells: Set[Cell]) -> Iterator[Pocket]:
    """The pockets of a connected set of modules."""
    halo, stride = tiling.halo, len(tiling.halo) // len(tiling.ring)
    # For each side, the cells that make a smallest face on its left if they are all full.
    lefts = [
        [halo[(stride * side + i + 1) % len(halo)] for i in range(stride)] for side in range(len(tiling.ring))
    ]
    walked: set[Dart] = set()
    for x, y in sorted(cells):
        for side, (ahead_x, ahead_y) in enumerate(tiling.ring):
            if (x + ahead_x, y + ahead_y) not in cells or ((x, y), side) in walked:
                continue
            if empty := [(x + dx, y + dy) for dx, dy in lefts[side] if (x + dx, y + dy) not in cells]:
                darts = walk(tiling, cells, ((x, y), side))
                walked.update(darts)
                # The shoelace formula gives the signed area, and Pick's theorem the cells inside.
                twice = sum(cx * tiling.ring[s][1] - cy * tiling.ring[s][0] for (cx, cy), s in darts)
                if twice > 0:
                    yield Pocket(
                        tuple(cell for cell, _ in darts), (twice - len(darts)) // 2 + 1, empty[0], tiling
                    )


class BlockFaces:
    """The faces of one block, each walked when first needed. They show its 2-cuts without any search."""

    def __init__(self, tiling: Lattice, block: Set[Cell]) -> None:
        self._tiling, self._block = tiling, block
        self._number: dict[Dart, int] = {}
        self._faces: list[frozenset[Cell]] = []
        self._common: dict[frozenset[int], frozenset[Cell]] = {}

    def _left_of(self, dart: Dart) -> int:
        if dart not in self._number:
            darts = walk(self._tiling, self._block, dart)
            self._number.update(dict.fromkeys(darts, len(self._faces)))
            self._faces.append(frozenset(cell for cell, _ in darts))
        return self._number[dart]

    def partners(self, cell: Cell) -> Iterator[Cell]:
        """The modules that form a 2-cut with `cell`, some more than once.

        Two modules cut a 2-connected plane graph exactly when they have two faces in common that are not
        just the two sides of an edge between them.
        """
        around = enumerate(self._tiling.neighbours(cell))
        edges = [(near, self._left_of((cell, side))) for side, near in around if near in self._block]
        sides = {near: frozenset((left, edges[i - 1][1])) for i, (near, left) in enumerate(edges)}
        for (_, one), (_, other) in combinations(edges, 2):
            pair = frozenset((one, other))
            if pair not in self._common:
                self._common[pair] = self._faces[one] & self._faces[other]
            yield from (far for far in self._common[pair] if far != cell and sides.get(far) != pair)
