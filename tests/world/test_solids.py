from itertools import product

import networkx as nx
import pytest
import twins

from pivotplan import InputError, generate
from pivotplan.cli.inputs import load
from pivotplan.shapes.generators import all_shapes
from pivotplan.shapes.solids import SOLIDS

in_space = pytest.mark.parametrize("lattice", ["cube", "fcc"])


@in_space
@pytest.mark.parametrize("name", SOLIDS)
def test_every_family_has_every_size_and_surrounds_the_origin(lattice, name):
    for n in [*range(1, 40, 3), 200]:
        shape = generate(name, n, lattice=lattice, seed=n)
        assert (len(shape), shape.lattice) == (n, lattice)
        assert lattice == "cube" or not any(sum(cell) % 2 for cell in shape)
    assert shape == generate(name, n, lattice=lattice, seed=n)
    for values in zip(*shape, strict=True):
        assert abs(min(values) + max(values)) <= (max(values) - min(values)) / 2


@in_space
def test_seeds_give_different_shapes_and_a_tree_has_no_cycle(lattice):
    for name in "random", "porous", "tree":
        shapes = {generate(name, 60, lattice=lattice, seed=seed) for seed in range(3)}
        assert len(shapes) == 3
    assert all(nx.is_tree(twins.graph(lattice, shape.cells)) for shape in shapes)


@in_space
@pytest.mark.parametrize("n", [34, 35, 50, 111, 400])
def test_a_shell_seals_its_middle_off(lattice, n):
    air = set(product(range(-8, 9), repeat=3)) - generate("shell", n, lattice=lattice).cells
    assert 0 < len(twins.component(lattice, air, (0, 0, 0))) < n


def test_a_cubic_number_of_cubes_fills_a_box():
    assert generate("box", 64).cells == set(product(range(-1, 3), repeat=3))


def test_a_name_means_hexagons_unless_it_is_only_in_space():
    names = ["line:5", "ball:5", "box:5", "line:5,lattice=cube", "ball:5,lattice=fcc"]
    assert [load(name).lattice for name in names] == ["hex", "cube", "cube", "cube", "fcc"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("spiral:9,lattice=cube", "only planar; the cube lattice has line"),
        ("rigid:40,lattice=fcc", "only planar"),
        ("word:40,text=A,lattice=cube", "only planar"),
        ("ball:9,lattice=hex", "only in 3D; the hex lattice has line"),
    ],
)
def test_a_family_on_the_wrong_kind_of_lattice_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        load(name)


def test_all_shapes_in_space_number_as_published():
    """OEIS A001931 and A039742."""
    assert [sum(1 for _ in all_shapes(lattice, 4)) for lattice in ("cube", "fcc")] == [86, 475]
