"""Cells from and to NumPy masks, which are indexed as cells are: mask[x, y] or mask[x, y, z]."""

from collections.abc import Collection
from math import prod

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pivotplan.errors import InputError
from pivotplan.world.lattice import Cell
from pivotplan.world.limits import MAX_MODULES

_MAX_ENTRIES = 1 << 30  # a gigabyte; the box round a thin shape can be far larger than any memory


def cells_in(mask: ArrayLike, origin: Cell) -> list[list[int]]:
    try:
        array = np.asarray(mask)
    except ValueError:
        raise InputError("the mask's rows differ in length") from None
    if array.dtype.kind not in "biuf" or array.ndim != len(origin):
        raise InputError(
            f"the mask is a {array.shape} array of {array.dtype}; "
            f"on this lattice it has {len(origin)} axes, and holds booleans"
        )
    if array.dtype != bool and (odd := array[(array != 0) & (array != 1)]).size:
        raise InputError(f"the mask holds {odd[0]}; it may hold only 0 and 1, as `array > 0` does")
    if (count := np.count_nonzero(array)) > MAX_MODULES:
        raise InputError(f"the mask has {count:,} modules; the limit is {MAX_MODULES:,}")
    cells: list[list[int]] = (np.argwhere(array) + origin).tolist()
    return cells


def mask_of(cells: Collection[Cell]) -> NDArray[np.bool_]:
    places = np.array(list(cells))
    places -= places.min(axis=0)
    sides = (places.max(axis=0) + 1).tolist()
    if prod(sides) > _MAX_ENTRIES:
        raise InputError(f"the mask would have {prod(sides):,} entries; the limit is {_MAX_ENTRIES:,}")
    mask = np.zeros(sides, bool)
    mask[tuple(places.T)] = True
    return mask
