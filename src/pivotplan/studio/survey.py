"""What the page asks after every stroke: connectivity, the overlays, and the moves of one module."""

from collections.abc import Callable, Iterable
from types import NoneType
from typing import Any

from pivotplan.errors import InputError
from pivotplan.pictures.palette import paints
from pivotplan.planners.analysis import Analysis
from pivotplan.space.rigid import clauses
from pivotplan.studio.messages import Message, check_size, field, shape_in
from pivotplan.world.lattice import LATTICES, Cell, Lattice, lattice_named, name_cell, name_cells
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model, Rule, model_named, models, rules
from pivotplan.world.shape import Shape, as_cell
from pivotplan.world.verifier import verify

OVERLAYS: dict[str, Callable[[Analysis], Iterable[Any]]] = {
    "movable": lambda known: sorted(known.movable),
    "cuts": lambda known: sorted(known.cut_vertices),
    "blocks": lambda known: sorted(map(sorted, known.blocks)),
    "pockets": lambda known: (pocket.rim for pocket in known.pockets),
    "patterns": lambda known: (pattern._asdict() for pattern in known.patterns),
}


def survey(request: Message) -> Message:
    """The pieces of both drawings and, if the one that is shown is a shape, what was asked about it."""
    drawings = {name: field(request, name, dict) for name in ("start", "target")}
    pieces = {name: _pieces(drawing) for name, drawing in drawings.items()}
    answer: Message = {
        name: {"pieces": len(parts), "strays": [cell for part in parts[1:] for cell in part]}
        for name, parts in pieces.items()
    }
    answer["paints"] = list(paints(map(str, field(request, "colours", list))).items())
    shown = field(request, "shown", str)
    if len(pieces.get(shown, ())) != 1:
        return answer
    shape = shape_in(drawings[shown])
    model = model_named(field(request, "model", str), shape.lattice)
    known = Analysis(shape, model=model)
    wanted = field(request, "overlays", list)
    answer["overlays"] = {name: list(find(known)) for name, find in OVERLAYS.items() if name in wanted}
    if shown == "start" and len(pieces["target"]) == 1:
        answer["arrived"] = bool(verify(Plan(shape), shape_in(drawings["target"])))
    if picked := field(request, "picked", list, NoneType):
        answer["picked"] = choices(shape, model, as_cell(picked))
    return answer


def _pieces(drawing: Message) -> list[list[Cell]]:
    cells = field(drawing, "cells", list)
    check_size(len(cells))
    tiling = lattice_named(field(drawing, "lattice", str))
    return _components(tiling, {as_cell(cell, tiling.dimension) for cell in cells})


def _components(tiling: Lattice, cells: set[Cell]) -> list[list[Cell]]:
    """Largest first."""
    grid, seen, parts = tiling.grid(cells), set[Cell](), []
    for cell in sorted(cells):
        if cell not in seen:
            parts.append(grid.component(cell, []))
            seen.update(parts[-1])
    return sorted(parts, key=len, reverse=True)


def choices(shape: Shape, model: Model, cell: Cell) -> Message:
    """The module's legal moves or, if it has none, the reason and the cells to blame."""
    if cell not in shape:
        raise InputError(f"no module is on {name_cell(cell)}")
    legal = {(to, "ccw" if ccw else "cw") for _, to, ccw in PlanarRobot(shape, model).options(cell)}
    supported = _supported(shape, model, cell)
    moves = {
        (rule.to, rule.turn): rule._asdict()
        for rule in reversed(supported)  # of two rules for one move, the weaker model's stays
        if (rule.to, rule.turn) in legal and shape.cells.isdisjoint(rule.empty)
    }
    why, culprits = ("", []) if moves else _held(shape, model, cell, supported)
    return {"cell": cell, "moves": [moves[key] for key in sorted(moves)], "why": why, "culprits": culprits}


def _supported(shape: Shape, model: Model, cell: Cell) -> list[Rule]:
    """The rules that have their supports, with their cells placed at `cell`. Pivots stay relative to it."""

    def placed(*offsets: Cell) -> tuple[Cell, ...]:
        return tuple((cell[0] + dx, cell[1] + dy) for dx, dy in offsets)

    return [
        rule._replace(to=placed(rule.to)[0], full=placed(*rule.full), empty=placed(*rule.empty))
        for rule in rules(shape.lattice, model)
        if shape.cells.issuperset(placed(*rule.full))
    ]


def _held(shape: Shape, model: Model, cell: Cell, supported: list[Rule]) -> tuple[str, list[Cell]]:
    if cell in shape.fixed:
        return f"{clauses({'fixed': [cell]})[0]}.", []
    if len(shape) == 1:
        return f"{name_cell(cell)} is alone, and has nothing to pivot on.", []
    if parts := _components(LATTICES[shape.lattice], set(shape.cells) - {cell})[1:]:
        lost = [module for part in parts for module in part]
        return f"{clauses({'cut_vertex': [cell]})[0]}: moving it would cut off {name_cells(lost)}.", lost
    lead = clauses({"no_room": [cell]})[0]
    stronger = models(shape.lattice)[models(shape.lattice).index(model) + 1 :]
    freeing = next((other for other in stronger if PlanarRobot(shape, other).options(cell)), None)
    hint = f" It could make a {freeing} move." if freeing else ""
    hits = [shape.cells.intersection(rule.empty) for rule in supported]
    if landings := sorted({rule.to for rule, hit in zip(supported, hits, strict=True) if not hit}):
        return f"{lead}: it may not land on {name_cells(landings)}.{hint}", landings
    fewest = min(map(len, hits))
    obstacles = sorted({module for hit in hits if len(hit) == fewest for module in hit})
    return f"{lead}: its least hindered moves would hit {name_cells(obstacles, 8)}.{hint}", obstacles
