"""Shapes turned, mirrored, and made from drawings, masks, words and pictures; and what is known of them."""

import json
from math import cos, radians, sin

import networkx as nx
import numpy as np
import pytest
from PIL import Image

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.world.solids import centre

LATTICES = ["hex", "square", "cube", "fcc"]
PAIR = pp.Shape.hex([(0, 0), (0, 1)])
CUBES = pp.Shape.cube([(0, 0, 0), (0, 0, 1)])
RING = pp.Shape.from_text("###.\n#.#.\n####")


def decorated(lattice):
    *cells, spare = pp.generate("line", 4, lattice=lattice)
    return pp.Shape(lattice, cells, fixed=cells[:1], blocked=[spare], colours={cells[1]: "red"})


def centres(shape):
    return np.array([centre(shape.lattice, cell) for cell in shape])


def same_points(some, others):
    return {*map(tuple, some.round(6))} == {*map(tuple, others.round(6))}


@pytest.mark.parametrize("lattice", LATTICES)
def test_turns_and_mirrors_move_the_centres_as_their_matrices_do(lattice):
    shape, flat = pp.generate("tree", 15, lattice=lattice), lattice in ("hex", "square")
    angle = radians(60 if lattice == "hex" else 90)
    about_z = np.array([[cos(angle), -sin(angle), 0], [sin(angle), cos(angle), 0], [0, 0, 1]])
    for shift, axis in enumerate("z" if flat else "zxy"):
        matrix = np.roll(about_z, shift, (0, 1))
        assert same_points(centres(shape.rotated(axis=axis)), centres(shape) @ matrix.T)
        assert same_points(centres(shape.rotated(-1, axis=axis)), centres(shape) @ matrix)
    for axis in "xy" if flat else "xyz":
        signs = [-1 if name == axis else 1 for name in "xyz"]
        assert same_points(centres(shape.mirrored(axis)), centres(shape) * signs)


@pytest.mark.parametrize("lattice", LATTICES)
def test_fixed_blocked_and_coloured_cells_go_along(lattice):
    shape = decorated(lattice)

    assert shape.rotated(2).rotated(10) == shape.mirrored().mirrored() == shape != shape.rotated()


def test_the_picture_of_a_mirror_image_is_turned_the_other_way():
    assert pp.Shape.from_text(" #\n# #").mirrored().rotation == 30


@pytest.mark.parametrize("lattice", LATTICES)
def test_drawings_and_masks_read_back(lattice):
    shape = pp.generate("tree", 25, lattice=lattice)
    marked = decorated(lattice)._with(colours={})

    assert pp.Shape.from_mask(shape.to_mask(), lattice=lattice, origin=shape.bounds[0]) == shape
    assert pp.Shape.from_text(shape.to_text().replace("\n", "\r\n")) == shape
    assert pp.Shape.from_text(marked.to_text(), lattice=lattice) == marked


def test_the_lattice_settles_a_drawing_that_fits_both():
    assert pp.Shape.from_text("# # #", lattice="hex") == pp.Shape.hex([(0, 0), (1, 0), (2, 0)])


def test_pictures_in_memory_give_the_shape_that_their_file_does(tmp_path):
    grey = np.full((40, 40), 255, np.uint8)
    grey[5:35, 5:15] = grey[25:35, 5:35] = 0
    Image.fromarray(grey).save(tmp_path / "ell.png")
    ell = pp.read(tmp_path / "ell.png", modules=20, lattice="square")

    for picture in grey, grey == 0, Image.fromarray(grey), Image.fromarray(grey).convert("1"):
        assert pp.Shape.from_picture(picture, 20, lattice="square") == ell


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PAIR.rotated(0.5), "must be an integer"),
        (lambda: PAIR.rotated(axis="x"), "hexagons are turned about 'z'"),
        (lambda: PAIR.mirrored("xy"), "mirrored along 'x' or 'y'"),
        (lambda: pp.Shape.from_text("#x#"), "line 1, column 2"),
        (lambda: pp.Shape.from_text(""), "no modules"),
        (lambda: pp.Shape.from_text("lattice: hex\n# #", lattice="square"), "on the hex lattice"),
        (lambda: pp.Shape.from_text("start:\n##\ntarget:\n##"), "of a task"),
        (lambda: pp.Shape.from_mask([[1, 1]], lattice="cube"), "3 axes"),
        (lambda: pp.Shape.from_mask([[1, 1], [1]], lattice="hex"), "differ in length"),
        (lambda: pp.Shape.from_mask([[0, 0], [3, 1]], lattice="hex"), "only 0 and 1"),
        (lambda: pp.Shape.from_mask([[1, 0, 1]], lattice="hex"), "not connected"),
        (lambda: pp.Shape.from_picture(np.zeros((4, 4)), 5), "float64"),
        (lambda: pp.Shape.from_word("", 5), "one line"),
        (lambda: pp.Analysis(CUBES).pockets, "only defined in the plane"),
        (lambda: pp.Analysis(PAIR).lower_bound(CUBES), "lattice"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(pp.InputError, match=message):
        call()


@pytest.mark.parametrize("lattice", LATTICES)
def test_networkx_finds_the_same_cuts_and_blocks_in_the_contact_graph(lattice):
    known = pp.Analysis(pp.generate("tree", 40, lattice=lattice))
    graph = known.to_networkx()

    assert set(nx.articulation_points(graph)) == known.cut_vertices != set()
    assert set(map(frozenset, nx.biconnected_components(graph))) == set(known.blocks)


def test_a_ring_with_a_tail_is_described_as_info_describes_it(tmp_path, capsys):
    known = pp.Analysis(RING, model="restricted")
    pp.write(RING, tmp_path / "ring.json")
    main(["info", str(tmp_path / "ring.json"), "--model", "restricted", "--json"])
    info = json.loads(capsys.readouterr().out)

    assert known.cut_vertices == {(2, 0)}
    assert [pocket.cells() for pocket in known.pockets] == [{(1, 1)}]
    assert len(known.two_cuts) == 8 * 5 // 2
    assert known.block_tree.leaves == [RING.cells - {(3, 0)}]
    assert (info["movable"], len(info["patterns"])) == (len(known.movable), len(known.patterns))
    assert info["guarantees"] == known.guarantees
