"""`_core.Grid` against sets and NetworkX, placed where its 64 x 64 tiles meet and at the limits."""

from random import Random

import networkx as nx
import pytest
import twins

from pivotplan.world.lattice import HEX, LATTICES, PLANAR
from pivotplan.world.limits import MAX_COORDINATE

FAR = MAX_COORDINATE - 100
PLACES = [(30, 30), (0, 0), (64, -64), (-1024, 1024), (FAR // 64 * 64, -FAR), (-FAR, FAR // 64 * 64)]


@pytest.fixture(params=[(lattice, place) for lattice in PLANAR for place in PLACES], ids=str)
def cases(request):
    """A grid and the same cells as a graph."""
    lattice, place = request.param
    shapes = [shape.translated(*place) for shape in twins.samples(lattice, 15)]
    return [(lattice, LATTICES[lattice].grid(s.cells), twins.graph(lattice, s.cells)) for s in shapes]


def test_views_and_degrees_show_the_cells_nearby(cases):
    for _, grid, graph in cases:
        assert grid.cells() == sorted(graph)
        assert all(grid.degree(cell) == degree for cell, degree in graph.degree)
        for centre in HEX.ball(min(graph), 6):
            assert grid.view(centre) == twins.view(graph, centre)


def test_is_cut_finds_the_articulation_points_even_when_lifted(cases):
    for _, grid, graph in cases:
        cuts = set(nx.articulation_points(graph))
        for cell in graph:
            assert grid.is_cut(cell) == (cell in cuts)
            grid.update([cell], [])
            assert grid.is_cut(cell) == (cell in cuts)
            grid.update([], [cell])


def test_a_component_is_what_a_flood_reaches(cases):
    rng = Random(0)
    for lattice, grid, graph in cases:
        without = rng.sample(sorted(graph), len(graph) // 4)
        for seed in [*graph, (999, 999)]:
            expected = twins.component(lattice, set(graph) - set(without), seed)
            assert sorted(grid.component(seed, without)) == sorted(expected)


def test_blocks_are_the_biconnected_components_even_of_a_broken_graph(cases):
    rng = Random(0)
    for lattice, grid, graph in cases:
        while len(graph) > 1:
            blocks = list(nx.biconnected_components(graph))
            assert sorted(map(sorted, grid.blocks())) == sorted(map(sorted, blocks))
            part = rng.sample(sorted(graph), min(len(graph), rng.randint(2, 3)))
            assert grid.in_one_block(LATTICES[lattice].grid(part)) == any(b >= set(part) for b in blocks)
            gone = rng.sample(sorted(graph), len(graph) // 3 + 1)
            grid.update(gone, [])
            graph.remove_nodes_from(gone)


def test_a_grid_follows_a_set_as_tiles_come_and_go():
    """Tiles 1,024 cells apart take turns in one slot of the cache."""
    rng = Random(0)
    pool = [(x + dx, y + dy) for x in (-1024, 0, 1024) for y in (0, 1024) for dx, dy in HEX.ring]
    grid, cells = HEX.grid([]), set()
    for _ in range(1500):
        gone, come, asked = rng.sample(pool, 4), rng.sample(pool, 2), rng.choice(pool)
        grid.update(gone, come)
        cells = cells.difference(gone).union(come)
        assert (asked in grid, grid.view(asked)) == (asked in cells, twins.view(cells, asked))
        assert (len(grid), grid.cells()) == (len(cells), sorted(cells))


def test_a_long_diagonal_line_needs_no_deep_stack_and_no_bounding_box():
    line = HEX.grid((i, -i) for i in range(100_000))
    assert len(line.blocks()) == 99_999
    assert line.is_cut((50_000, -50_000))
