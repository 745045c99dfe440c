"""Shapes: connected configurations of modules."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from math import isfinite
from numbers import Real
from operator import index
from types import MappingProxyType
from typing import Any, NamedTuple, Self

from pivotplan.errors import InputError, check_type
from pivotplan.world.lattice import LATTICES, Cell, lattice_named, name_cell, name_cells
from pivotplan.world.limits import MAX_COORDINATE, MAX_MODULES


def as_cell(value: Any) -> Cell:
    """`value` as a pair of Python integers within the limits."""
    try:
        x, y = value
        cell = index(x), index(y)
    except (TypeError, ValueError):
        raise InputError(f"a cell is a pair of integers, not {value!r:.60}") from None
    if abs(cell[0]) > MAX_COORDINATE or abs(cell[1]) > MAX_COORDINATE:
        # Python refuses to print an integer of thousands of digits.
        which = f"the cell {name_cell(cell)}" if max(map(abs, cell)) < 10**30 else "a cell"
        raise InputError(f"{which} is past the limit of ±{MAX_COORDINATE:,}")
    return cell


def plain_cells(values: list[Any]) -> list[Cell] | None:
    """The cells, if all are pairs of plain integers within the limits. Far quicker than `as_cell` on each."""
    if not (set(map(type, values)) <= {tuple, list} and set(map(len, values)) <= {2}):
        return None
    numbers = list(chain.from_iterable(values))
    if set(map(type, numbers)) <= {int} and max(map(abs, set(numbers)), default=0) <= MAX_COORDINATE:
        return list(map(tuple, values))
    return None


def _as_cells(values: Any) -> list[Cell]:
    if not isinstance(values, Iterable):
        raise InputError(f"expected a list of cells, not {values!r:.60}")
    listed = list(values)
    return plain_cells(listed) or [as_cell(value) for value in listed]


class Label(NamedTuple):
    """A name for the box of cells that has these two opposite corners."""

    first: Cell
    last: Cell
    text: str


def _as_label(value: Any) -> Label:
    if not (isinstance(value, Sequence) and len(value) == 3 and isinstance(value[2], str)):
        raise InputError(f"a label is (cell, cell, text), not {value!r:.60}")
    return Label(as_cell(value[0]), as_cell(value[1]), value[2])


@dataclass(frozen=True, init=False, repr=False)
class Shape:
    """A connected set of modules on a lattice.

    >>> triangle = Shape.hex([(0, 0), (0, 1), (1, 0)])
    >>> len(triangle), (0, 1) in triangle
    (3, True)
    """

    lattice: str
    """'hex' or 'square'."""
    cells: frozenset[Cell]
    fixed: frozenset[Cell]
    """Modules that never move."""
    blocked: frozenset[Cell]
    """Empty cells on which no module may land."""
    colours: Mapping[Cell, str] = field(hash=False)
    """Where a target has colours, each of its coloured cells must receive a module of that colour."""
    rotation: float = field(compare=False)
    """The degrees counterclockwise by which pictures turn the lattice, to match the shape's source."""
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
        labels: Iterable[tuple[Cell, Cell, str]] = (),
    ) -> None:
        lattice_named(lattice)
        if not (isinstance(rotation, Real) and isfinite(rotation)):
            raise InputError(f"the rotation is {rotation!r:.60}; it must be a number of degrees")
        listed = _as_cells(cells)
        if len(listed) > MAX_MODULES:
            raise InputError(f"the shape has {len(listed):,} modules; the limit is {MAX_MODULES:,}")
        vars(self).update(
            lattice=lattice,
            cells=frozenset(listed),
            fixed=frozenset(_as_cells(fixed)),
            blocked=frozenset(_as_cells(blocked)),
            colours=MappingProxyType({as_cell(cell): name for cell, name in dict(colours or {}).items()}),
            rotation=rotation if type(rotation) is int else float(rotation),
            labels=tuple(map(_as_label, labels)),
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
            raise InputError(
                f"the shape is not connected: no chain of shared edges leads from {name_cells(fewer)} "
                f"to {name_cell(min(more))}"
            )

    @classmethod
    def hex(cls, cells: Iterable[Sequence[int]], **details: Any) -> Self:
        """A shape of hexagons, from axial coordinates (q, r)."""
        return cls("hex", cells, **details)

    @classmethod
    def square(cls, cells: Iterable[Sequence[int]], **details: Any) -> Self:
        """A shape of squares, from coordinates (x, y)."""
        return cls("square", cells, **details)

    def translated(self, dx: int, dy: int) -> Self:
        """The same shape elsewhere, with its fixed modules, blocked cells, colours and labels."""
        return type(self)(
            self.lattice,
            [(x + dx, y + dy) for x, y in self.cells],
            fixed=[(x + dx, y + dy) for x, y in self.fixed],
            blocked=[(x + dx, y + dy) for x, y in self.blocked],
            colours={(x + dx, y + dy): colour for (x, y), colour in self.colours.items()},
            rotation=self.rotation,
            labels=[((x + dx, y + dy), (u + dx, v + dy), text) for (x, y), (u, v), text in self.labels],
        )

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
        return displays(self)


class Task(NamedTuple):
    """A start and a target, as some files hold them together."""

    start: Shape
    target: Shape

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return displays(self)


def displays(thing: Any) -> dict[str, str]:
    """What Jupyter shows. It asks the object itself, so here alone `world` calls on `pictures`."""
    from pivotplan.pictures.notebook import bundle

    return bundle(thing)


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
