"""The forbidden patterns, against a plain statement of each."""

from itertools import combinations

import pytest

from pivotplan import Shape, generate
from pivotplan.shapes.generators import all_shapes
from pivotplan.world.lattice import LATTICES, PLANAR
from pivotplan.world.patterns import forbidden_patterns, pattern_at


def plain_patterns(shape):
    """Squares: two modules alone in their bounding box. Hexagons: two on either side of an empty cell."""
    for (x, y), (u, v) in combinations(shape, 2):
        if shape.lattice == "hex":
            name = "gap" if (u - x, v - y) in [(2, 0), (0, 2), (2, -2)] else None
            between = {((x + u) // 2, (y + v) // 2)}
        else:
            size = tuple(sorted((u - x, abs(v - y))))
            name = {(1, 1): "diagonal", (0, 2): "gap", (1, 2): "knight"}.get(size)
            box = {(a, b) for a in range(x, u + 1) for b in range(min(y, v), max(y, v) + 1)}
            between = box - {(x, y), (u, v)}
        if name and between.isdisjoint(shape.cells):
            yield name, ((x, y), (u, v)), tuple(sorted(between))


@pytest.mark.parametrize(("lattice", "names"), [("hex", {"gap"}), ("square", {"diagonal", "gap", "knight"})])
def test_every_pattern_is_found_once(lattice, names):
    seen = set()
    for family in "tree", "porous", "spiral", "disc":
        shape = generate(family, 90, lattice=lattice, seed=2).translated(-1000, 61)
        found = forbidden_patterns(shape)
        assert sorted(found) == sorted(plain_patterns(shape))
        seen |= {pattern.name for pattern in found}
    assert seen == names


@pytest.mark.parametrize("lattice", PLANAR)
def test_the_local_test_knows_the_cells_of_the_patterns(lattice):
    shape, tiling = generate("tree", 60, lattice=lattice), LATTICES[lattice]
    grid = tiling.grid(shape.cells)
    involved = {cell for _, modules, empty in plain_patterns(shape) for cell in modules + empty}
    assert {cell for cell in tiling.ball((0, 0), 62) if pattern_at(lattice, grid, [cell])} == involved


def test_of_the_pentominoes_only_the_u_has_a_pattern():
    assert sum(bool(forbidden_patterns(shape)) for shape in all_shapes("square", 5)) == 4


def test_a_neck_between_hexagons_is_allowed():
    neck = [(0, 0), (0, -1), (1, -2), (2, -3), (3, -3), (4, -3), (4, -2), (4, -1), (3, 0), (2, 1), (1, 1)]
    assert not forbidden_patterns(Shape.hex(neck))
