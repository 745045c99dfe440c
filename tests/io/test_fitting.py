"""Shapes that are fitted to pictures and words. A Shape is connected by construction."""

import pytest
from PIL import Image, ImageDraw

from pivotplan import InputError, read
from pivotplan.io.silhouette import word


@pytest.fixture
def fitted(tmp_path):
    def fitted(boxes, modules, lattice="square", mode="L", paper="white", ink="black"):
        picture = Image.new(mode, (100, 100), paper)
        for box in boxes:
            ImageDraw.Draw(picture).rectangle(box, ink)
        picture.save(tmp_path / "in.png")
        return read(tmp_path / "in.png", modules=modules, lattice=lattice)

    return fitted


@pytest.mark.parametrize(
    ("mode", "paper", "ink"),
    [
        ("L", "white", "black"),
        ("1", 0, 1),
        ("P", "white", "red"),
        ("RGB", "navy", "yellow"),
        ("RGBA", (0, 0, 0, 0), "black"),
        ("RGBA", (0, 0, 0, 0), "white"),
        ("I;16", 60000, 9000),
    ],
)
def test_a_letter_l_stands_upright_in_any_colours(fitted, mode, paper, ink):
    shape = fitted([(10, 10, 29, 69), (10, 50, 49, 69)], 4, mode=mode, paper=paper, ink=ink)
    x, y = min(shape)
    assert shape.translated(-x, -y).cells == {(0, 0), (0, 1), (0, 2), (1, 0)}


@pytest.mark.parametrize("lattice", ["hex", "square"])
@pytest.mark.parametrize("modules", [1, 2, 3, 17, 100, 1001])
def test_separate_pieces_make_one_shape_of_the_size_asked(fitted, lattice, modules):
    specks = [(5, 5, 20, 20), (80, 5, 81, 6), (40, 70, 95, 90)]
    for shape in fitted(specks, modules, lattice), word("Hi j!", modules, lattice):
        assert (len(shape), shape.lattice) == (modules, lattice)


def test_a_level_bar_of_hexagons_is_drawn_level(fitted):
    shape = fitted([(5, 50, 94, 54)], 15, "hex")
    assert (len({r for _, r in shape}), shape.rotation) == (1, -30)


@pytest.mark.parametrize(
    ("boxes", "modules", "message"),
    [([], 9, "all of one colour"), ([(1, 1, 9, 9)], None, "needs a number"), ([], 10**6, "1 to 100,000")],
)
def test_a_picture_that_gives_no_shape_is_refused(fitted, boxes, modules, message):
    with pytest.raises(InputError, match=message):
        fitted(boxes, modules)


@pytest.mark.parametrize(
    ("text", "font", "message"),
    [(" ", None, "one line"), ("漢", None, "has no"), ("a", "no.ttf", "cannot read")],
)
def test_a_word_that_cannot_be_set_is_refused(text, font, message):
    with pytest.raises(InputError, match=message):
        word(text, 50, font=font)
