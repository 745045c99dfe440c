"""Why modules cannot move, and why a shape is rigid."""

from pivotplan.world.contact import ContactGraph
from pivotplan.world.lattice import Cell, name_cells
from pivotplan.world.rules import AnyModel, rules
from pivotplan.world.shape import Shape

# Each cause, and how it is said of one module and of several.
_WORDS = {
    "fixed": ("is fixed", "are fixed"),
    "cut_vertex": ("is a cut vertex", "are cut vertices"),
    "no_room": ("has no room to pivot", "have no room to pivot"),
}
_MOST_NAMED = 30
"""The most cells that a one-line reason names for each cause."""


def immobile(graph: ContactGraph, model: AnyModel) -> dict[str, list[Cell]]:
    """The modules without a legal move, each under the first cause that applies to it.

    The causes are 'fixed', 'cut_vertex' and 'no_room'. A module has no room if each move of the model
    lacks a support, would hit a module or would land on a blocked cell.
    """
    shape = graph.shape
    return {
        "fixed": sorted(shape.fixed),
        "cut_vertex": sorted(graph.cut_vertices - shape.fixed),
        "no_room": sorted(shape.cells - shape.fixed - graph.cut_vertices - graph.movable(model)),
    }


def clauses(causes: dict[str, list[Cell]], most: int | None = None) -> list[str]:
    """A clause for each cause that has modules. It names `most` of them, or else all."""
    return [
        f"{name_cells(cells, most or len(cells))} {_WORDS[cause][len(cells) > 1]}"
        for cause, cells in causes.items()
        if cells
    ]


def captions(causes: dict[str, list[Cell]]) -> list[tuple[str, list[Cell]]]:
    """As `clauses`, for a key: each counts its modules, and comes with them.

    >>> captions({"fixed": [], "cut_vertex": [(0, 0), (0, 1)]})
    [('2 are cut vertices', [(0, 0), (0, 1)])]
    """
    return [
        (f"{len(cells):,} {_WORDS[cause][len(cells) > 1]}", cells) for cause, cells in causes.items() if cells
    ]


def why_rigid(shape: Shape, model: AnyModel) -> str | None:
    """None if some module can move; otherwise one line that says what holds each module.

    >>> why_rigid(Shape.square([(0, 0), (1, 0), (2, 0)], fixed=[(0, 0)], blocked=[(1, 1), (1, -1)]), "monkey")
    '(0,0) is fixed; (1,0) is a cut vertex; (2,0) has no room to pivot'
    """
    causes = immobile(ContactGraph(shape), model)
    sizes = [len(cells) for cells in causes.values()]
    if sum(sizes) < len(shape):
        return None
    if len(shape) == 1 and not shape.fixed:
        return f"{name_cells(shape.cells)} is alone, and has nothing to pivot on"
    reason = "; ".join(clauses(causes, _MOST_NAMED))
    if max(sizes) > _MOST_NAMED:
        option = f"--model {model}" if rules(shape.lattice, model).built_in else "--moves ..."
        reason += f" ('pivotplan info {option}' lists them all)"
    return reason
