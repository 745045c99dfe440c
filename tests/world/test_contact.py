from itertools import combinations
from random import Random

import networkx as nx
import pytest
import twins

from pivotplan.errors import InputError
from pivotplan.shapes.generators import all_shapes, generate
from pivotplan.world.contact import ContactGraph
from pivotplan.world.lattice import HEX, LATTICES, PLANAR
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.shape import Shape


@pytest.fixture(scope="module", params=PLANAR)
def cases(request):
    """Contact graphs, each beside the same graph in NetworkX."""
    shapes = [*all_shapes(request.param, 4), *twins.samples(request.param, 90, most=60)]
    return [(ContactGraph(shape), twins.graph(shape.lattice, shape.cells)) for shape in shapes]


def two_cuts(lattice, graph):
    return {
        pair
        for block in nx.biconnected_components(graph)
        for pair in combinations(sorted(block), 2)
        if not twins.connected(lattice, block - set(pair))
    }


def empty_regions(shape):
    """The regions of empty cells in a box round the shape, the outside first."""
    xs, ys = zip(*shape.cells, strict=True)
    box = {(x, y) for x in range(min(xs) - 1, max(xs) + 2) for y in range(min(ys) - 1, max(ys) + 2)}
    empty, halo = box - shape.cells, LATTICES[shape.lattice].halo
    graph = nx.Graph({cell: twins.placed(halo, cell) & empty for cell in empty})
    return sorted(nx.connected_components(graph), key=min)


def test_cut_vertices_and_blocks_are_those_of_networkx(cases):
    for contact, graph in cases:
        assert contact.cut_vertices == set(nx.articulation_points(graph))
        assert sorted(map(sorted, contact.blocks)) == sorted(map(sorted, nx.biconnected_components(graph)))


def test_the_block_tree_joins_cut_vertices_to_their_blocks_and_hangs_from_the_root(cases):
    for contact, _ in cases:
        tree, cuts = contact.block_tree, contact.cut_vertices
        joined = nx.Graph([(cut, block) for block in contact.blocks for cut in block & cuts])
        joined.add_nodes_from(contact.blocks)
        assert tree.root == contact.root if contact.root in cuts else contact.root in tree.root
        assert tree.parent == dict(nx.bfs_predecessors(joined, tree.root))
        assert {(near, node) for node in joined for near in tree.children[node]} == tree.parent.items()
        assert set(tree.leaves) == set(joined) - set(tree.parent.values())


def test_the_root_is_the_topmost_of_the_rightmost_modules():
    assert ContactGraph(Shape.square([(0, 0), (0, 1), (0, 2), (1, 0), (1, 1)])).root == (1, 1)


def test_two_cuts_are_the_pairs_that_cut_a_block(cases):
    for contact, graph in cases:
        assert sorted(contact.two_cuts()) == sorted(two_cuts(contact.shape.lattice, graph))


def test_split_components_are_the_parts_with_the_cut_put_back_and_the_parent_first(cases):
    for contact, graph in cases:
        for cut in [*zip(contact.cut_vertices), *list(contact.two_cuts())[::9]]:
            parts = contact.split_components(*cut)
            expected = nx.connected_components(graph.subgraph(set(graph) - set(cut)))
            assert sorted(map(sorted, parts)) == sorted(sorted([*part, *cut]) for part in expected)
            assert contact.root in parts[0]


def test_a_two_cut_is_trivial_when_it_cuts_off_one_or_two_modules():
    strip = ContactGraph(Shape.hex([(q, r) for q in range(5) for r in range(2)]))
    assert strip.is_adjacent((1, 0), (1, 1))
    assert strip.is_trivial((1, 0), (1, 1))
    assert not strip.is_trivial((1, 1), (2, 0))
    assert not strip.is_trivial((3, 0), (3, 1))  # the small side holds the root, so it is the parent


def test_an_adjacent_nontrivial_two_cut_halves_its_block_and_is_the_only_one_of_a_movable_module():
    checked = 0
    for contact in map(ContactGraph, twins.samples("hex", 90, most=60)):
        cuts, movable = list(contact.two_cuts()), contact.movable()
        for cut in cuts:
            if contact.is_adjacent(*cut) and not contact.is_trivial(*cut):
                [block] = (block for block in contact.blocks if block.issuperset(cut))
                assert nx.number_connected_components(twins.graph("hex", block.difference(cut))) == 2
                for v1 in movable.intersection(cut):
                    assert [other for other in cuts if v1 in other] == [cut]
                    checked += 1
    assert checked > 10


def test_the_two_cuts_of_a_ring_are_not_adjacent():
    ring = ContactGraph(Shape.hex(HEX.ring))
    assert [ring.is_adjacent(*cut) for cut in ring.two_cuts()] == [False] * 9
    assert ring.movable() == set(HEX.ring)
    assert not ring.two_free


def test_two_free_modules_are_movable_and_in_no_two_cut(cases):
    for contact, graph in cases:
        in_a_cut = {cell for pair in two_cuts(contact.shape.lattice, graph) for cell in pair}
        assert contact.two_free == contact.movable() - in_a_cut


def test_pockets_are_the_enclosed_regions_of_empty_cells(cases):
    assert sum(len(contact.pockets) for contact, _ in cases) > 30
    for contact, _ in cases:
        shape = contact.shape
        assert sorted((pocket.cells() for pocket in contact.pockets), key=min) == empty_regions(shape)[1:]
        for pocket in contact.pockets:
            touching = set().union(*(twins.placed(pocket.tiling.halo, cell) for cell in pocket.cells()))
            assert pocket.area == len(pocket.cells())
            assert set(pocket.rim) == touching & shape.cells


def test_a_huge_pocket_is_measured_without_listing_it():
    (pocket,) = ContactGraph(generate("ring", 20_000, lattice="square")).pockets
    assert (pocket.area, len(pocket.rim)) == (4999**2, 20_000)


def test_the_cactus_has_the_modules_that_face_outwards_and_no_edge_on_two_cycles(cases):
    for contact, graph in cases:
        shape, cactus = contact.shape, nx.Graph(contact.cactus)
        outside, halo = empty_regions(shape)[0], LATTICES[shape.lattice].halo
        assert set(cactus) == {cell for cell in shape if twins.placed(halo, cell) & outside}
        assert nx.is_connected(cactus)
        assert all(graph.has_edge(*edge) for edge in cactus.edges)
        for block in nx.biconnected_components(cactus):
            assert cactus.subgraph(block).number_of_edges() == (len(block) if len(block) > 2 else 1)


def test_the_cactus_of_a_flower_on_a_stalk_drops_the_centre():
    cactus = ContactGraph(Shape.hex([*HEX.ring, (0, 0), (0, -2)])).cactus
    assert (0, 0) not in cactus
    assert cactus[0, -1] == {(-1, 0), (1, -1), (0, -2)}


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
def test_movable_modules_are_those_with_a_legal_move(lattice, model):
    rng = Random(1)
    for shape in (twins.constrained(shape, rng) for shape in twins.samples(lattice, 30)):
        twin = twins.Robot(shape, model)
        assert ContactGraph(shape).movable(model) == {c for c in shape if twin.options(shape.cells, c)}


def test_a_hexagon_can_move_exactly_when_it_is_a_corner_and_no_cut_vertex_and_one_always_can():
    for shape in twins.samples("hex", 50):
        contact, twin = ContactGraph(shape), twins.Robot(shape, "monkey")
        movable = {cell for cell in shape if twin.options(shape.cells, cell)}
        assert movable
        assert contact.corners - contact.cut_vertices == movable


def test_the_corners_of_a_rectangle_are_its_four_corners():
    rectangle = Shape.square([(x, y) for x in range(4) for y in range(3)])
    assert ContactGraph(rectangle).corners == {(0, 0), (3, 0), (0, 2), (3, 2)}


def test_no_module_is_movable_past_the_limit_of_coordinates():
    far = MAX_COORDINATE
    assert (far, far) not in ContactGraph(Shape.hex([(far, far), (far - 1, far), (far, far - 1)])).movable()


def test_a_lone_module_is_its_own_block_and_cannot_move():
    lone = ContactGraph(Shape.hex([(2, 3)]))
    assert lone.blocks == lone.block_tree.leaves == [{(2, 3)}]
    assert lone.cactus == {(2, 3): set()}
    assert not any([lone.cut_vertices, lone.pockets, lone.movable(), lone.two_free, list(lone.two_cuts())])


def test_hexagons_are_not_asked_about_leapfrog():
    with pytest.raises(InputError, match="no leapfrog"):
        ContactGraph(generate("disc", 7)).movable("leapfrog")
