import csv

import networkx as nx
import pytest
import twins

from pivotplan.errors import InputError
from pivotplan.shapes.generators import GENERATORS, all_shapes, generate, mutated
from pivotplan.world.contact import ContactGraph
from pivotplan.world.lattice import PLANAR
from pivotplan.world.limits import MAX_MODULES
from pivotplan.world.shape import Shape

pytestmark = pytest.mark.parametrize("lattice", PLANAR)


@pytest.mark.parametrize("name", GENERATORS)
def test_every_family_has_every_size_and_surrounds_the_origin(lattice, name):
    for n in [*range(1, 50), 400]:
        shape = generate(name, n, lattice=lattice, seed=n)
        assert len(shape) == n
        assert shape == generate(name, n, lattice=lattice, seed=n)
    for values in zip(*shape, strict=True):
        assert abs(min(values) + max(values)) <= (max(values) - min(values)) / 2


@pytest.mark.parametrize("name", ["random", "porous", "tree", "spiral", "rings"])
def test_seeds_give_different_shapes(lattice, name):
    assert len({generate(name, 100, lattice=lattice, seed=seed) for seed in range(3)}) == 3


def contact_graphs(name, lattice):
    return [ContactGraph(generate(name, n, lattice=lattice, seed=n)) for n in range(120, 420, 25)]


@pytest.mark.parametrize("name", ["line", "bar", "disc", "star", "random"])
def test_solid_families_have_no_pocket(lattice, name):
    assert not any(contact.pockets for contact in contact_graphs(name, lattice))


@pytest.mark.parametrize("name", ["porous", "rings", "honeycomb"])
def test_hollow_families_have_pockets(lattice, name):
    assert all(contact.pockets for contact in contact_graphs(name, lattice))


@pytest.mark.parametrize(("name", "branches"), [("tree", True), ("spiral", False), ("line", False)])
def test_thin_families_have_no_cycle(lattice, name, branches):
    for contact in contact_graphs(name, lattice):
        graph = twins.graph(lattice, contact.shape.cells)
        assert nx.is_tree(graph)
        assert (max(degree for _, degree in graph.degree) > 2) == branches


@pytest.mark.parametrize(("seed", "gap"), [(0, 1), (1, 2), (2, 3)])
def test_the_seed_sets_a_spirals_gap(lattice, seed, gap):
    heights = [y for x, y in generate("spiral", 400, lattice=lattice, seed=seed) if x == 0]
    assert heights[-1] - heights[-2] == heights[1] - heights[0] == gap + 1


def test_a_ring_is_one_pocket_with_every_module_on_its_rim_but_an_odd_one(lattice):
    for n in range(8, 60):
        (pocket,) = ContactGraph(generate("ring", n, lattice=lattice)).pockets
        assert len(pocket.rim) == n - n % 2


@pytest.mark.parametrize(
    ("name", "n", "cause"),
    [("cube", 5, "'cube'; there are line"), ("disc", 0, "is 0"), ("disc", MAX_MODULES + 1, "from 1 to")],
)
def test_a_bad_request_is_refused(lattice, name, n, cause):
    with pytest.raises(InputError, match=cause):
        generate(name, n, lattice=lattice)


def test_all_shapes_are_distinct_up_to_translation(lattice):
    shapes = list(all_shapes(lattice, 5))
    assert len(set(shapes)) == len(shapes) == {"hex": 186, "square": 63}[lattice]
    assert all(min(shape) == (0, 0) and len(shape) == 5 for shape in shapes)


def test_all_shapes_number_as_many_as_in_the_census(lattice, shared):
    rows = csv.DictReader((shared / "cases" / "census.csv").read_text().splitlines())
    counts = {int(row["modules"]): int(row["shapes"]) for row in rows if row["lattice"] == lattice}
    for n in range(2, 9):
        assert sum(1 for _ in all_shapes(lattice, n)) == counts[n]


def test_a_mutation_relocates_a_few_modules_and_keeps_the_details(lattice):
    line = generate("line", 9)
    shape = Shape(lattice, line, fixed=[(0, 4)], blocked=[(1, 0)], colours={(0, -4): "red"})
    for seed in range(30):
        after = mutated(shape, 3, seed)
        assert after == mutated(shape, 3, seed)
        assert (len(after), after.fixed, after.blocked) == (9, shape.fixed, shape.blocked)
        assert list(after.colours.values()) == ["red"]
        assert len(after.cells - shape.cells) <= 3
    assert len(mutated(shape, 1).cells - shape.cells) == 1


def test_a_lone_module_has_nowhere_to_mutate_to(lattice):
    assert mutated(Shape(lattice, [(0, 0)]), 2) == Shape(lattice, [(0, 0)])
