"""Shapes: connected configurations of modules."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from math import isfinite
from numbers import Real
from operator import index
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Self, cast

from pivotplan.errors import InputError, check_type
from pivotplan.world import display
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import LATTICES, Cell, lattice_named, name_cell, name_cells
from pivotplan.world.limits import MAX_COORDINATE, MAX_MODULES

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray
    from PIL.Image import Image


def as_cell(value: Any, dimension: int = 2) -> Cell:
    """`value` as a tuple of so many Python integers within the limits."""
    try:
        cell = tuple(map(index, islice(value, dimension + 1)))
    except TypeError:
        cell = ()
    if len(cell) != dimension:
        raise InputError(
            f"a cell is a {'pair' if dimension == 2 else 'triple'} of integers, not {value!r:.60}"
        )
    if max(map(abs, cell)) > MAX_COORDINATE:
        # Python refuses to print an integer of thousands of digits.
        which = f"the cell {name_cell(cell)}" if max(map(abs, cell)) < 10**30 else "a cell"
        raise InputError(f"{which} is past the limit of ±{MAX_COORDINATE:,}")
    return cell


def plain_cells(values: list[Any], dimension: int = 2) -> list[Cell] | None:
    """The cells, if all are of plain integers within the limits. Far quicker than `as_cell` on each."""
    if not (set(map(type, values)) <= {tuple, list} and set(map(len, values)) <= {dimension}):
        return None
    numbers = list(chain.from_iterable(values))
    if set(map(type, numbers)) <= {int} and max(map(abs, set(numbers)), default=0) <= MAX_COORDINATE:
        return list(map(tuple, values))
    return None


def _as_cells(values: Any, dimension: int) -> list[Cell]:
    if not isinstance(values, Iterable):
        raise InputError(f"expected a list of cells, not {values!r:.60}")
    listed = list(values)
    return plain_cells(listed, dimension) or [as_cell(value, dimension) for value in listed]


class Label(NamedTuple):
    """A name for the box of cells that has these two opposite corners."""

    first: Cell
    last: Cell
    text: str


def _as_label(value: Any, dimension: int) -> Label:
    if not (isinstance(value, Sequence) and len(value) == 3 and isinstance(value[2], str)):
        raise InputError(f"a label is (cell, cell, text), not {value!r:.60}")
    return Label(as_cell(value[0], dimension), as_cell(value[1], dimension), value[2])


@dataclass(frozen=True, init=False, repr=False)
class Shape:
    """A connected set of modules on a lattice.

    >>> triangle = Shape.hex([(0, 0), (0, 1), (1, 0)])
    >>> len(triangle), (0, 1) in triangle
    (3, True)
    """

    lattice: str
    """'hex', 'square', 'cube' or 'fcc'."""
    cells: frozenset[Cell]
    fixed: frozenset[Cell]
    """Modules that never move."""
    blocked: frozenset[Cell]
    """Empty cells on which no module may land."""
    colours: Mapping[Cell, str] = field(hash=False)
    """Where a target has colours, each of its coloured cells must receive a module of that colour.

    Names that differ only in case, spacing or the form of a hex code are one colour.
    """
    rotation: float = field(compare=False)
    """The degrees counterclockwise by which pictures turn the lattice, to match the shape's source."""
    upright: bool = field(compare=False)
    """Whether it keeps its rotation beside a shape that has another, as a word or a picture does."""
    labels: tuple[Label, ...] = field(compare=False)
    """Named parts of the plane, which the animation shows."""

    def __init__(
        self,
        lattice: str,
        cells: Iterable[Sequence[int]],
        *,
        fixed: Iterable[Sequence[int]] = (),
        blocked: Iterable[Sequence[int]] = (),
        colours: Mapping[Cell, str] | None = None,
        rotation: float = 0,
        upright: bool = False,
        labels: Iterable[tuple[Cell, Cell, str]] = (),
    ) -> None:
        dimension = lattice_named(lattice).dimension
        if not (isinstance(rotation, Real) and isfinite(rotation)):
            raise InputError(f"the rotation is {rotation!r:.60}; it must be a number of degrees")
        listed = _as_cells(cells, dimension)
        if len(listed) > MAX_MODULES:
            raise InputError(f"the shape has {len(listed):,} modules; the limit is {MAX_MODULES:,}")
        named = dict(colours or {})
        vars(self).update(
            lattice=lattice,
            cells=frozenset(listed),
            fixed=frozenset(_as_cells(fixed, dimension)),
            blocked=frozenset(_as_cells(blocked, dimension)),
            colours=MappingProxyType(dict(zip(_as_cells(named, dimension), named.values(), strict=True))),
            rotation=rotation if type(rotation) is int else float(rotation),
            upright=bool(upright),
            labels=tuple(_as_label(label, dimension) for label in labels),
        )
        if len(self.cells) < len(listed):
            repeated = (cell for cell, count in Counter(listed).items() if count > 1)
            raise InputError(f"more than one module is on {name_cells(repeated)}")
        self._check()

    def _check(self) -> None:
        if not self.cells:
            raise InputError("the shape has no modules")
        if stray := self.fixed - self.cells:
            raise InputError(f"no module is on the fixed cell {name_cells(stray)}")
        if stray := self.blocked & self.cells:
            raise InputError(f"a module is on the blocked cell {name_cells(stray)}")
        if unheld := self.colours.keys() - self.cells:
            raise InputError(f"no module is on the coloured cell {name_cells(unheld)}")
        if odd := [colour for colour in self.colours.values() if not isinstance(colour, str)]:
            raise InputError(f"a colour is text, such as 'red' or '#ff0000', not {odd[0]!r:.60}")
        grid = LATTICES[self.lattice].grid(self.cells)
        first = min(self.cells)
        joined = grid.component(first, [])
        if len(joined) < len(self.cells):
            fewer, more = sorted((set(joined), self.cells.difference(joined)), key=len)
            sides = "edges" if len(first) == 2 else "faces"
            raise InputError(
                f"the shape is not connected: no chain of shared {sides} leads from {name_cells(fewer)} "
                f"to {name_cell(min(more))}"
            )

    @classmethod
    def hex(cls, cells: Iterable[Sequence[int]], **details: Any) -> Self:
        """A shape of hexagons, from axial coordinates (q, r).

        >>> list(Shape.hex([(0, 0), (1, -1)]))
        [(0, 0), (1, -1)]
        """
        return cls("hex", cells, **details)

    @classmethod
    def square(cls, cells: Iterable[Sequence[int]], **details: Any) -> Self:
        """A shape of squares, from coordinates (x, y).

        >>> sorted(Shape.square([(0, 0), (1, 0)], fixed=[(0, 0)]).fixed)
        [(0, 0)]
        """
        return cls("square", cells, **details)

    @classmethod
    def cube(cls, cells: Iterable[Sequence[int]], **details: Any) -> Self:
        """A shape of cubes, from coordinates (x, y, z).

        >>> list(Shape.cube([(0, 0, 0), (0, 0, 1)]))
        [(0, 0, 0), (0, 0, 1)]
        """
        return cls("cube", cells, **details)

    @classmethod
    def fcc(cls, cells: Iterable[Sequence[int]], **details: Any) -> Self:
        """A shape of rhombic dodecahedra or catoms, from coordinates (x, y, z) whose sums have one parity.

        >>> list(Shape.fcc([(0, 0, 0), (1, 1, 0)]))
        [(0, 0, 0), (1, 1, 0)]
        """
        return cls("fcc", cells, **details)

    @staticmethod
    def from_text(text: str, *, lattice: str | None = None) -> "Shape":
        """The shape in a text drawing: # is a module, @ a fixed one, ! a blocked cell and . an empty one.

        The bottom row is y = 0. Hexagons stand a space apart in shifted rows, so the layout mostly tells the
        lattice. docs/files.md has the rest.

        >>> list(Shape.from_text('''
        ...     #.
        ...     ##
        ... ''', lattice="square"))
        [(0, 0), (0, 1), (1, 0)]
        """
        return cast(Shape, display.making().from_text(text, lattice))

    def to_text(self) -> str:
        """The drawing that `from_text` reads. It has no colours or labels.

        >>> print(Shape.square([(0, 0), (0, 1), (1, 0)], fixed=[(0, 0)]).to_text(), end="")
        lattice: square
        # .
        @ #
        """
        return cast(str, display.making().to_text(self))

    @classmethod
    def from_mask(cls, mask: "ArrayLike", *, lattice: str, origin: Sequence[int] | None = None) -> Self:
        """A module on `origin` + (x, y) wherever mask[x, y] is true; in space, mask[x, y, z].

        For rows that run from the top down, as in a picture, pass `rows[::-1].T`.

        >>> list(Shape.from_mask([[1, 1], [0, 1]], lattice="square", origin=(5, 0)))
        [(5, 0), (5, 1), (6, 1)]
        """
        from pivotplan.world.masks import cells_in

        dimension = lattice_named(lattice).dimension
        corner = (0,) * dimension if origin is None else as_cell(origin, dimension)
        return cls(lattice, cells_in(mask, corner))

    def to_mask(self) -> "NDArray[np.bool_]":
        """The modules as `from_mask` takes them, with `bounds[0]` as the origin.

        >>> Shape.square([(5, 0), (5, 1), (6, 1)]).to_mask().tolist()
        [[True, True], [False, True]]
        """
        from pivotplan.world.masks import mask_of

        return mask_of(self.cells)

    @staticmethod
    def from_word(
        text: str, modules: int, *, lattice: str = "hex", font: str | os.PathLike[str] | None = None
    ) -> "Shape":
        """So many modules that spell the text, with bridges between its letters. `font` is a font's file.

        >>> len(Shape.from_word("Hi", 60))
        60
        """
        path = None if font is None else os.fspath(font)
        return cast(Shape, display.making().from_word(text, modules, lattice, path))

    @staticmethod
    def from_picture(picture: "Image | NDArray[Any]", modules: int, *, lattice: str = "hex") -> "Shape":
        """So many modules fitted to the ink of a Pillow image, or of an array whose first row is the top.

        Ink is what stands out from the background, or in an array of booleans what is true.

        >>> import numpy as np
        >>> Shape.from_picture(np.ones((20, 30), bool), 6, lattice="square").to_mask().shape
        (3, 2)
        """
        return cast(Shape, display.making().from_picture(picture, modules, lattice))

    @property
    def bounds(self) -> tuple[Cell, Cell]:
        """The least and the greatest of each coordinate, over the modules.

        >>> Shape.hex([(0, 1), (1, 0)]).bounds
        ((0, 0), (1, 1))
        """
        axes = list(zip(*self.cells, strict=True))
        return tuple(map(min, axes)), tuple(map(max, axes))

    def rotated(self, turns: int = 1, *, axis: str = "z") -> Self:
        """The shape turned counterclockwise about the origin, by 60° a turn for hexagons and else by 90°.

        >>> list(Shape.square([(0, 0), (1, 0)]).rotated())
        [(0, 0), (0, 1)]
        """
        if not hasattr(turns, "__index__"):
            raise InputError(f"the number of turns is {turns!r:.60}; it must be an integer")
        return self._mapped(LATTICES[self.lattice].rotation(index(turns), axis))

    def mirrored(self, axis: str = "x") -> Self:
        """The mirror image in which that coordinate of each centre changes sign. Its picture is mirrored too.

        >>> list(Shape.hex([(0, 0), (1, 0)]).mirrored())
        [(-1, 1), (0, 0)]
        """
        image = self._mapped(LATTICES[self.lattice].reflection(axis))
        return image if axis == "z" else image._with(rotation=-self.rotation)

    def translated(self, dx: int, dy: int, dz: int = 0) -> Self:
        """The same shape elsewhere, with its fixed modules, blocked cells, colours and labels.

        >>> list(Shape.hex([(0, 0), (0, 1)]).translated(3, 0))
        [(3, 0), (3, 1)]
        """
        if LATTICES[self.lattice].dimension == 3:
            return self._mapped(lambda cell: (cell[0] + dx, cell[1] + dy, cell[2] + dz))
        if dz:
            raise InputError(f"a shape on the {self.lattice} lattice cannot be moved along z")
        return self._mapped(lambda cell: (cell[0] + dx, cell[1] + dy))

    def _mapped(self, image: Callable[[Cell], Cell]) -> Self:
        return type(self)(
            self.lattice,
            map(image, self.cells),
            fixed=map(image, self.fixed),
            blocked=map(image, self.blocked),
            colours={image(cell): colour for cell, colour in self.colours.items()},
            rotation=self.rotation,
            upright=self.upright,
            labels=[(image(first), image(last), text) for first, last, text in self.labels],
        )

    def _respelled(self) -> Self:
        """With one spelling for each colour, so that names can be compared as they are."""
        return self._with(colours=respelled(self.colours))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Shape):
            return NotImplemented
        same_cells = all(
            vars(self)[key] == vars(other)[key] for key in ("lattice", "cells", "fixed", "blocked")
        )
        return same_cells and respelled(self.colours) == respelled(other.colours)

    def _with(self, **changes: Any) -> Self:
        return self if changes.items() <= vars(self).items() else type(self)(**(vars(self) | changes))

    def __reduce__(self) -> tuple[Any, ...]:
        """The read-only view of the colours cannot be pickled as it is."""
        fields: dict[str, Any] = vars(self) | {"colours": dict(self.colours)}
        return partial(type(self), **fields), ()

    def __len__(self) -> int:
        return len(self.cells)

    def __iter__(self) -> Iterator[Cell]:
        return iter(sorted(self.cells))

    def __contains__(self, cell: object) -> bool:
        return cell in self.cells

    def __repr__(self) -> str:
        return f"<Shape: {len(self)} {self.lattice} modules, {name_cells(self.cells, 3)}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return display.bundle(self)


def turned_for(start: Shape, target: Shape | None) -> Shape:
    """The start with the rotation that suits both shapes. They share one lattice, and pictures turn it once.

    An upright shape decides, the target first. Otherwise the start does, unless its rotation is 0.

    >>> turned_for(Shape.hex([(0, 0)], rotation=90), Shape.hex([(0, 0)], rotation=-30, upright=True)).rotation
    -30
    """
    if target is None or (not target.upright and (start.upright or start.rotation)):
        return start
    return start._with(rotation=target.rotation, upright=target.upright)


class _Pair(NamedTuple):
    start: Shape
    target: Shape


class Task(_Pair):
    """A start and a target, as some files hold them together. Pictures turn both by the start's `rotation`.

    The start takes the target's rotation if the target is `upright`, or if it has none of its own.

    >>> task = Task(Shape.hex([(0, 0), (0, 1)]), Shape.hex([(0, 0), (1, 0)]))
    >>> len(task.start) == len(task.target)
    True
    """

    __slots__ = ()

    def __new__(cls, start: Shape, target: Shape) -> Self:
        check_type(start, Shape, "the start")
        check_type(target, Shape, "the target")
        return super().__new__(cls, turned_for(start, target), target)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return display.bundle(self)


def check_pair(start: Shape, target: Shape) -> None:
    """Raises InputError unless the two shapes could be the same robot."""
    check_type(start, Shape, "the start")
    check_type(target, Shape, "the target")
    if start.lattice != target.lattice:
        raise InputError(
            f"the start is on the {start.lattice} lattice and the target on the {target.lattice}"
        )
    if len(start) != len(target):
        raise InputError(f"the start has {len(start)} modules and the target has {len(target)}")
