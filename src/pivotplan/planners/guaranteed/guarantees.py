"""Which published guarantees cover a shape. docs/guarantees.md states them."""

from pivotplan.planners.guaranteed.musketeers import free_on_the_outside, helpers_needed
from pivotplan.planners.guaranteed.strip import has_room
from pivotplan.planners.problem import is_universal
from pivotplan.world.patterns import each_pattern
from pivotplan.world.rules import Model, models
from pivotplan.world.shape import Shape

PROMISES = {
    "universal": "O(n³) moves to any shape",
    "patterns": "O(n²) moves to any pattern-free shape",
    "musketeers": "O(n²) moves to any shape with five free modules outside",
}


def guarantees(shape: Shape) -> dict[Model, list[str]]:
    """For each model of the lattice, the methods whose condition the shape meets.

    None allows for fixed modules, blocked cells or the limit on coordinates. A lone module cannot move.

    >>> guarantees(Shape.hex([(0, 0), (0, 1)]))[Model.MONKEY]
    ['universal', 'patterns']
    """
    covering: dict[Model, list[str]] = {model: [] for model in models(shape.lattice)}
    if shape.fixed or shape.blocked or len(shape) == 1 or not has_room(shape):
        return covering
    pattern_free = not any(each_pattern(shape))
    for model, methods in covering.items():
        if is_universal(shape.lattice, model):
            methods.append("universal")
        if pattern_free:
            methods.append("patterns")
    if shape.lattice == "square" and len(free_on_the_outside(shape)) >= helpers_needed(shape):
        covering[Model.MONKEY].append("musketeers")
    return covering
