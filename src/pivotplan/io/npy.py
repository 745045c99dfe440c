"""NumPy's .npy, with a row for each cell. Only arrays of plain numbers are read: nothing is unpickled."""

import io
import warnings
from collections.abc import Iterator
from math import prod
from typing import Any, BinaryIO

import numpy as np
from numpy.lib import format as npy_format

from pivotplan.errors import InputError
from pivotplan.io.notes import note_unheld
from pivotplan.io.parts import Thing, lattice_in_space, lone_shape
from pivotplan.world.lattice import PLANAR
from pivotplan.world.limits import MAX_COORDINATE, MAX_MODULES
from pivotplan.world.shape import Shape

_MAX_HEADER = 1 << 12
"""That of a list of cells has 128 bytes."""


def integers(file: BinaryIO, head: bytes = b"") -> "np.ndarray[Any, np.dtype[np.int64]]":
    """The list, or the rows of up to three numbers, in a file whose `head` is read already."""
    beginning = io.BytesIO(head + file.read(_MAX_HEADER))
    try:
        with warnings.catch_warnings(action="ignore"):
            major, _ = npy_format.read_magic(beginning)
            read_header = npy_format.read_array_header_1_0 if major == 1 else npy_format.read_array_header_2_0
            shape, by_columns, dtype = read_header(beginning)
    except Exception:  # NumPy passes on whatever Python's tokenizer and parser raise.
        raise InputError("this is no .npy file, or its header is damaged") from None
    if dtype.kind not in "iuf":
        what = "pickled objects, which are never read" if dtype.hasobject else f"{dtype!s:.40}, not numbers"
        raise InputError(f"the array holds {what}; save an array of integers")
    plain = all(type(size) is int and size >= 0 for size in shape)
    if not plain or not shape or shape[1:] not in ((), (1,), (2,), (3,)):
        raise _misshapen(shape)
    if shape[0] > MAX_MODULES:
        raise InputError(f"the array has more rows than the limit of {MAX_MODULES:,}")
    size = prod(shape) * dtype.itemsize
    data = beginning.read()
    data += file.read(max(size + 1 - len(data), 0))
    if len(data) != size:
        raise InputError("the file is truncated" if len(data) < size else "bytes follow the end of the array")
    with np.errstate(all="ignore"):
        array = np.frombuffer(data, dtype).reshape(shape, order="F" if by_columns else "C").astype(float)
        wrong = ~(np.abs(array) <= MAX_COORDINATE) | (array != np.round(array))
    if wrong.any():
        raise InputError(
            f"row {np.argwhere(wrong)[0][0]}: {array[wrong][0]:g} is no integer within ±{MAX_COORDINATE:,}"
        )
    return array.astype(np.int64)


def _misshapen(shape: tuple[int, ...]) -> InputError:
    return InputError(f"the array's shape is {shape!s:.60}; a list of cells has the shape (n, 2) or (n, 3)")


def read(file: BinaryIO, head: bytes, lattice: str | None) -> Shape:
    array = integers(file, head)
    if array.shape[1:] not in ((2,), (3,)):
        raise _misshapen(array.shape)
    cells = array.tolist()
    if array.shape[1] == 3:
        return Shape(lattice_in_space(cells, lattice), cells)
    if lattice not in PLANAR:
        raise InputError("pairs may be hexagons or squares; name the file as FILE:lattice=hex or square")
    return Shape(lattice, cells)


def write(thing: Thing) -> Iterator[bytes]:
    shape = lone_shape(thing, "a .npy file")
    note_unheld("a .npy file", shape, also=["the lattice"] * (shape.lattice in PLANAR))
    np.save(written := io.BytesIO(), np.array(list(shape), np.int64))
    yield written.getvalue()
