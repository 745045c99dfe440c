"""Shapes from and to text and pictures in memory. `Shape` offers these as its own methods."""

from typing import Any

from pivotplan.errors import InputError, check_type
from pivotplan.io import drawing
from pivotplan.world.lattice import lattice_named
from pivotplan.world.shape import Shape


def from_text(text: str, lattice: str | None) -> Shape:
    check_type(text, str, "the drawing")
    if lattice is not None:
        lattice_named(lattice)
    plain = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    return drawing.lone(plain, lattice)


def to_text(shape: Shape) -> str:
    return drawing.draw(shape)


def from_word(text: str, modules: int, lattice: str, font: str | None) -> Shape:
    from pivotplan.io import silhouette

    check_type(text, str, "the word")
    return silhouette.word(text, modules, lattice, font)


def from_picture(picture: Any, modules: int, lattice: str) -> Shape:
    import numpy as np
    from PIL import Image

    from pivotplan.io import silhouette

    if not isinstance(picture, Image.Image | np.ndarray):
        raise TypeError(
            f"the picture must be a Pillow image or a NumPy array, not {type(picture).__name__}; "
            "read(path, modules=...) takes a file"
        )
    if isinstance(picture, np.ndarray):
        channels = picture.shape[2:] in ((3,), (4,))
        allowed = ["bool", "uint8"] if picture.ndim == 2 else ["uint8"] if channels else []
        if picture.dtype.name not in allowed:
            raise InputError(
                f"the picture is a {picture.shape} array of {picture.dtype}; it must have rows and columns "
                "of booleans, or of grey, RGB or RGBA values as uint8"
            )
        return silhouette.fitted(Image.fromarray(picture), modules, lattice, mask=picture.dtype == bool)
    return silhouette.fitted(picture, modules, lattice, mask=False)
