"""A shape in space as text: a drawing of each layer, from the lowest, side by side."""

from collections.abc import Iterator

from pivotplan.errors import InputError
from pivotplan.pictures.layout import panel_of
from pivotplan.pictures.scene import Panel, Role
from pivotplan.world.shape import Shape, Task

_MARKS = {Role.PLAIN: "#", Role.FIXED: "@", Role.BLOCKED: "!"}
_COLUMNS = 100  # layers stand side by side while they fit in so many
_GAP = "    "
_MOST_CELLS = 4_000_000


def draw(thing: Shape | Task) -> str:
    """In each layer x runs to the right and y up. On the fcc lattice, what is no cell is left blank.

    >>> print(draw(Shape.cube([(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)], fixed=[(0, 0, 0)])), end="")
    lattice: cube
    x = 0 to 1, y = 0 to 1
    z = 0    z = 1
    . #      . #
    @ #      . .
    """
    if isinstance(thing, Shape):
        lines = [f"lattice: {thing.lattice}", *_lines(panel_of(thing))]
    else:
        lines = [f"lattice: {thing.start.lattice}"]
        for name, shape in zip(thing._fields, thing, strict=True):
            lines += ["", f"{name}:", *_lines(panel_of(shape))]
    return "\n".join(lines) + "\n"


def _lines(panel: Panel) -> Iterator[str]:
    xs, ys, zs = (range(min(values), max(values) + 1) for values in zip(*panel.cells, strict=True))
    if len(xs) * len(ys) * len(zs) > _MOST_CELLS:
        raise InputError(
            f"a drawing of {len(xs):,} by {len(ys):,} by {len(zs):,} cells is past the limit of "
            f"{_MOST_CELLS:,}; write .html"
        )
    parity = sum(min(panel.modules)) % 2

    def mark(*cell: int) -> str:
        if cell in panel.cells:
            return _MARKS[panel.cells[cell]]
        return " " if panel.lattice == "fcc" and sum(cell) % 2 != parity else "."

    layers = [[f"z = {z}", *(" ".join(mark(x, y, z) for x in xs) for y in reversed(ys))] for z in zs]
    width = max(len(line) for layer in layers for line in layer)
    abreast = max((_COLUMNS + len(_GAP)) // (width + len(_GAP)), 1)
    yield f"x = {xs[0]} to {xs[-1]}, y = {ys[0]} to {ys[-1]}"
    for first in range(0, len(layers), abreast):
        if first:
            yield ""
        for row in zip(*layers[first : first + abreast], strict=True):
            yield _GAP.join(line.ljust(width) for line in row).rstrip()
