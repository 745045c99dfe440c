"""What a target's colours ask of a plan."""

from collections import Counter

from pivotplan.errors import Impossible
from pivotplan.planners.refusals import pointing
from pivotplan.world.colours import respelled
from pivotplan.world.lattice import Cell
from pivotplan.world.shape import Shape


def loose_colours(shape: Shape) -> Counter[str]:
    """How many modules of each colour are not fixed."""
    return Counter(colour for cell, colour in shape.colours.items() if cell not in shape.fixed)


def wrong_cells(shape: Shape, target: Shape) -> set[Cell]:
    """The shape's modules that are off the target, or on a cell that asks for another colour."""
    held, asked = respelled(shape.colours), respelled(target.colours)
    miscoloured = {cell for cell, colour in asked.items() if cell in shape.cells and held.get(cell) != colour}
    return miscoloured | (shape.cells - target.cells)


def binding_colours(start: Shape, target: Shape) -> Shape:
    """The target, without its colours if every plan honours them. Raises Impossible if none can."""
    if wrong := [c for c in target.fixed if target.colours.get(c) not in (None, start.colours.get(c))]:
        words = "the module on {} is fixed, but the target gives it another colour"
        raise pointing(Impossible, words, "target", wrong)
    held = loose_colours(start if target.fixed else start._with(fixed=frozenset()))
    wanted = loose_colours(target)
    for colour, count in sorted(wanted.items()):
        if held[colour] < count:
            raise Impossible(
                f"the target needs {count:,} of the modules{' that can move' * bool(target.fixed)} "
                f"to have the colour {colour}, but the start has {held[colour]:,} "
                f"(the start has {_listed(held)}; the target {_listed(wanted)})"
            )
    if all(held[colour] == len(target) - len(target.fixed) for colour in wanted):
        return target._with(colours={})
    return target


def _listed(counts: Counter[str], most: int = 6) -> str:
    named = ", ".join(f"{count:,} {colour!r:.30}" for colour, count in sorted(counts.items())[:most])
    return (named or "no colours") + (
        f" and {len(counts) - most:,} other colours" if len(counts) > most else ""
    )
