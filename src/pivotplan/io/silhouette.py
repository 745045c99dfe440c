"""The ink of a PNG picture or of a word, as a mask for `fitting`."""

import io
import struct
import warnings
import zlib
from typing import BinaryIO

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps

from pivotplan.errors import InputError
from pivotplan.shapes.fitting import check_size, fit
from pivotplan.world.limits import MAX_PIXELS, MAX_TEXT
from pivotplan.world.shape import Shape

_SIDE = 2048
"""Larger pictures are reduced to about this many pixels a side."""
_FONT_SIZE = 160
_MAX_LETTERS = 100


def read(file: BinaryIO, head: bytes, modules: int | None, lattice: str) -> Shape:
    """The shape for a PNG file whose `head` is read already."""
    head += file.read(24 - len(head))
    width, height = struct.unpack(">II", head[16:].ljust(8, b"\0"))
    if head[12:16] != b"IHDR":
        raise InputError("the PNG is damaged: it does not begin with its size")
    if width * height > MAX_PIXELS:
        raise InputError(f"the picture has {width:,} by {height:,} pixels; the limit is {MAX_PIXELS:,}")
    if modules is None:
        raise InputError(
            "a picture needs a number of modules, as in NAME.png:200 or NAME.png:200,lattice=square"
        )
    check_size(modules)
    source = file if file.seekable() else io.BytesIO(head + file.read(MAX_TEXT))
    if source.seek(0, io.SEEK_END) > MAX_TEXT:
        raise InputError(f"the file is larger than the limit of {MAX_TEXT >> 20} MB")
    source.seek(0)
    return fit(_ink(_decoded(source, (width, height))), modules, lattice)


def fitted(picture: Image.Image, modules: int, lattice: str, *, mask: bool) -> Shape:
    """The shape for a picture in memory. A `mask` is the ink itself."""
    check_size(modules)
    if not 0 < picture.width * picture.height <= MAX_PIXELS:
        raise InputError(
            f"the picture has {picture.width:,} by {picture.height:,} pixels; it may have 1 to {MAX_PIXELS:,}"
        )
    return fit(picture.convert("L") if mask else _ink(_as_rgba(picture)), modules, lattice)


def _as_rgba(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I"):  # 16 bits of grey, which `convert` would clip
        picture = Image.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
    return picture.convert("RGBA").reduce(max(1, min(max(picture.size) // _SIDE, *picture.size)))


def _decoded(source: BinaryIO, size: tuple[int, int]) -> Image.Image:
    from PIL.PngImagePlugin import PngImageFile

    try:
        picture: Image.Image = PngImageFile(source)
        if picture.size != size:
            raise ValueError("it gives two sizes")
        with warnings.catch_warnings(action="ignore"):  # of damaged EXIF data
            ImageOps.exif_transpose(picture, in_place=True)
        return _as_rgba(picture)
    except (OSError, SyntaxError, ValueError, EOFError, IndexError, struct.error, zlib.error) as error:
        raise InputError(f"the PNG is damaged or truncated: {error}") from None


def _ink(picture: Image.Image) -> Image.Image:
    """What stands out from the background, which is the lightest colour on the picture's edge."""
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture)
    levels = np.asarray(flat)[..., :3].astype(np.int16)
    edge = np.concatenate([levels[0], levels[-1], levels[:, 0], levels[:, -1]])
    contrast = np.abs(levels - edge[edge.sum(axis=1).argmax()]).max(axis=2)
    if contrast.max() < 16:  # Perhaps white on nothing.
        alpha = np.asarray(picture)[..., 3].astype(np.int16)
        contrast = alpha - alpha.min()
    if contrast.max() < 16:
        raise InputError("the picture is all of one colour, so it shows no shape")
    return Image.fromarray((contrast > contrast.max() / 3).astype(np.uint8) * 255)


def word(text: str, modules: int, lattice: str = "hex", font: str | None = None) -> Shape:
    """The shape of a word, in a font given by its file, or else in the one that comes with Pillow."""
    if not text.strip() or len(text) > _MAX_LETTERS or not text.isprintable():
        raise InputError(f"a word is one line of 1 to {_MAX_LETTERS} letters")
    check_size(modules)
    try:
        face = ImageFont.truetype(font, _FONT_SIZE) if font else ImageFont.load_default(_FONT_SIZE)
        # The built-in font is thin, and strokes one module wide would make a tree of every letter.
        stroke = 0 if font else _FONT_SIZE // 32
        missing = _set("\U0010ffff", face, 0).tobytes()
        for letter in text.replace(" ", ""):
            if _set(letter, face, 0).tobytes() == missing:
                raise InputError(f"the font has no {letter!r}; name one that has, with font=FILE")
        return fit(_set(text, face, stroke), modules, lattice)
    except OSError:
        raise InputError(f"cannot read {font!r} as a TrueType or OpenType font") from None


def _set(text: str, face: ImageFont.FreeTypeFont | ImageFont.ImageFont, stroke: int) -> Image.Image:
    left, top, right, bottom = map(int, face.getbbox(text, stroke_width=stroke))
    size = right - left + 2, bottom - top + 2
    if size[0] * size[1] > MAX_PIXELS:
        raise InputError(f"in this font the word is larger than the limit of {MAX_PIXELS:,} pixels")
    mask = Image.new("L", size)
    ImageDraw.Draw(mask).text((1 - left, 1 - top), text, 255, face, stroke_width=stroke)
    return mask
