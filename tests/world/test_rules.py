"""The move table against the polygons that really turn."""

from math import dist

import pytest
import twins
from shapely import Polygon, STRtree
from shapely.affinity import rotate

from pivotplan.errors import InputError
from pivotplan.world.lattice import LATTICES, PLANAR
from pivotplan.world.rules import Model, model_named, rules

pytestmark = pytest.mark.parametrize("lattice", PLANAR)


def poses(lattice, rule, degrees=5):
    """The module on its way, every few degrees."""
    body = Polygon(LATTICES[lattice].polygon((0, 0)))
    for pivot, angle in rule.arcs:
        for _ in range(angle // degrees):
            body = rotate(body, degrees if rule.turn == "ccw" else -degrees, origin=pivot)
            yield body


def is_vertex(point, vertices):
    return any(dist(point, vertex) < 1e-9 for vertex in vertices)


def beside_halfway(lattice, rule):
    """Between its two pivots a square fills a cell. If it touched a side there, it would make two moves."""
    if lattice != "square" or len(rule.arcs) == 1:
        return set()
    halfway = next(poses(lattice, rule, degrees=90)).centroid
    return set(LATTICES[lattice].neighbours((round(halfway.x), round(halfway.y))))


def test_the_cells_that_must_be_empty_are_those_swept_or_beside_the_halfway_cell(lattice):
    cells = LATTICES[lattice].ball((0, 0), 5)
    # Shrunk a little, so that touching is not overlapping.
    tiles = STRtree([Polygon(LATTICES[lattice].polygon(cell)).buffer(-1e-6) for cell in cells])
    for rule in rules(lattice, Model.MONKEY):
        _, hit = tiles.query(list(poses(lattice, rule)), predicate="intersects")
        needed = {cells[i] for i in hit} | beside_halfway(lattice, rule)
        assert needed - {(0, 0)} == set(rule.empty), rule


def test_a_module_ends_on_its_landing_cell(lattice):
    for rule in rules(lattice, Model.MONKEY):
        *_, last = poses(lattice, rule)
        assert all(is_vertex(point, last.exterior.coords) for point in PLANAR[lattice].polygon(rule.to))
        assert rule.empty[0] == rule.to


def test_each_pivot_is_a_vertex_of_the_module_and_of_a_support(lattice):
    tiling = LATTICES[lattice]
    for rule in rules(lattice, Model.MONKEY):
        way, turned = list(poses(lattice, rule)), 0
        for pivot, angle in rule.arcs:
            assert is_vertex(pivot, way[turned // 5].exterior.coords)
            assert any(is_vertex(pivot, tiling.polygon(support)) for support in rule.full)
            turned += angle


def test_a_module_shares_a_side_with_a_support_before_and_after(lattice):
    for rule in rules(lattice, Model.MONKEY):
        for cell in (0, 0), rule.to:
            assert set(LATTICES[lattice].neighbours(cell)) & set(rule.full)


def test_every_move_is_undone_by_one_of_its_kind_with_the_same_supports_and_room(lattice):
    table = rules(lattice, Model.MONKEY)
    known = {(r.kind, r.turn, r.to, frozenset(r.full), frozenset(r.empty)) for r in table}
    for rule in table:
        back, turn = (-rule.to[0], -rule.to[1]), "cw" if rule.turn == "ccw" else "ccw"
        full, empty = twins.placed(rule.full, back), twins.placed([(0, 0), *rule.empty[1:]], back)
        assert (rule.kind, turn, back, frozenset(full), frozenset(empty)) in known


def test_each_model_has_the_referees_moves(lattice, referee):
    for model in (model for name, model in twins.MODELS if name == lattice):
        assert sorted(rule[:5] for rule in rules(lattice, model)) == sorted(referee.rules(lattice, model))


def test_an_unknown_model_is_refused_with_the_choices(lattice):
    with pytest.raises(InputError, match=r"'hopping'.*restricted.*monkey"):
        model_named("hopping", lattice)


def test_cells_share_a_side_with_their_ring_and_touch_only_their_halo(lattice):
    tiling = LATTICES[lattice]
    own = tiling.polygon((0, 0))
    for cell in set(tiling.ball((0, 0), 3)) - {(0, 0)}:
        common = sum(is_vertex(point, own) for point in tiling.polygon(cell))
        assert (common == 2, common > 0) == (cell in tiling.ring, cell in tiling.halo)
        assert (common == 2) == (tiling.distance((0, 0), cell) == 1)
