"""What the page asks after every stroke: connectivity, the overlays, and the moves of one module."""

from collections.abc import Callable, Iterable
from types import NoneType
from typing import Any

from pivotplan.errors import InputError
from pivotplan.pictures.palette import paints
from pivotplan.planners.analysis import Analysis
from pivotplan.studio.messages import Message, check_size, field, model_in, shape_in
from pivotplan.world.lattice import LATTICES, Cell, Lattice, lattice_named, minus, name_cell, plus
from pivotplan.world.motion import Pivot, motion
from pivotplan.world.plan import Plan
from pivotplan.world.robot import Robot
from pivotplan.world.rules import Rule, RuleSet, models
from pivotplan.world.shape import Shape, as_cell
from pivotplan.world.verifier import verify

OVERLAYS: dict[str, Callable[[Analysis], Iterable[Any]]] = {
    "movable": lambda known: sorted(known.movable),
    "cuts": lambda known: sorted(known.cut_vertices),
    "blocks": lambda known: sorted(map(sorted, known.blocks)),
    "pockets": lambda known: (pocket.rim for pocket in known.pockets),
    "patterns": lambda known: (pattern._asdict() for pattern in known.patterns),
}
_SEGMENTS = 24  # of an arrow; with so many, half a turn looks round


def survey(request: Message) -> Message:
    """The pieces of both drawings and, if the one that is shown is a shape, what was asked about it."""
    drawings = {name: field(request, name, dict) for name in ("start", "target")}
    pieces = {name: pieces_of(drawing) for name, drawing in drawings.items()}
    answer: Message = {
        name: {"pieces": len(parts), "strays": [cell for part in parts[1:] for cell in part]}
        for name, parts in pieces.items()
    }
    answer["paints"] = list(paints(map(str, field(request, "colours", list))).items())
    shown = field(request, "shown", str)
    if len(pieces.get(shown, ())) != 1:
        return answer
    shape = shape_in(drawings[shown])
    model = model_in(request, shape.lattice)
    known = Analysis(shape, model=model)
    wanted = field(request, "overlays", list)
    answer["overlays"] = {name: list(find(known)) for name, find in OVERLAYS.items() if name in wanted}
    if shown == "start" and len(pieces["target"]) == 1:
        answer["arrived"] = bool(verify(Plan(shape), shape_in(drawings["target"])))
    if picked := field(request, "picked", list, NoneType):
        answer["picked"] = choices(shape, model, as_cell(picked, model.dimension))
    return answer


def pieces_of(drawing: Message) -> list[list[Cell]]:
    """The connected parts of a drawing, largest first."""
    cells = field(drawing, "cells", list)
    check_size(len(cells))
    tiling = lattice_named(field(drawing, "lattice", str))
    return _components(tiling, {as_cell(cell, tiling.dimension) for cell in cells})


def _components(tiling: Lattice, cells: set[Cell]) -> list[list[Cell]]:
    grid, seen, parts = tiling.grid(cells), set[Cell](), []
    for cell in sorted(cells):
        if cell not in seen:
            parts.append(grid.component(cell, []))
            seen.update(parts[-1])
    return sorted(parts, key=len, reverse=True)


def choices(shape: Shape, model: RuleSet, cell: Cell) -> Message:
    """The module's legal moves or, if it has none, the reason and the cells to blame."""
    if cell not in shape:
        raise InputError(f"no module is on {name_cell(cell)}")
    moves = {}
    for _, to, turn in Robot(shape, model).legal_moves(cell):
        if isinstance(turn, int):
            rule = model[turn]
        else:  # of two rules for one move, the weaker model's comes first
            named = (rule for rule in model if (rule.to, rule.turn) == (minus(to, cell), turn))
            rule = next(
                rule for rule in named if _supported(shape, cell, rule) and not _hit(shape, cell, rule)
            )
        way = motion(shape.lattice, rule)
        moves[to, turn] = {
            "to": to,
            "turn": turn,
            "kind": rule.kind,
            "empty": [plus(cell, offset) for offset in rule.empty],
            # These are points in space, measured from the mover's centre.
            "way": [way.pose(step / _SEGMENTS).centre for step in range(_SEGMENTS + 1)],
            "pivots": [leg.point for leg in way.legs if isinstance(leg, Pivot)],
        }
    why, culprits = ("", []) if moves else _held(shape, model, cell)
    return {"cell": cell, "moves": [moves[key] for key in sorted(moves)], "why": why, "culprits": culprits}


def _supported(shape: Shape, cell: Cell, rule: Rule) -> bool:
    return all(plus(cell, offset) in shape for offset in rule.full)


def _hit(shape: Shape, cell: Cell, rule: Rule) -> frozenset[Cell]:
    return shape.cells.intersection(plus(cell, offset) for offset in rule.empty)


def _held(shape: Shape, model: RuleSet, cell: Cell) -> tuple[str, list[Cell]]:
    """Why the module cannot move, and the cells that the page marks."""
    if cell in shape.fixed:
        return "This module is fixed.", []
    if len(shape) == 1:
        return "This module is alone, and has nothing to pivot on.", []
    if parts := _components(LATTICES[shape.lattice], set(shape.cells) - {cell})[1:]:
        lost = [module for part in parts for module in part]
        return "This module is a cut vertex: moving it would cut off the marked modules.", lost
    cause, culprits = _hindrance(shape, model, cell)
    ladder = models(shape.lattice)
    stronger = [other for index, other in enumerate(ladder) if model.name in ladder[:index]]
    freeing = next((other for other in stronger if Robot(shape, other).legal_moves(cell)), None)
    hint = f" It could make a {freeing} move." if freeing else ""
    return f"This module cannot move: {cause}.{hint}", culprits


def _hindrance(shape: Shape, model: RuleSet, cell: Cell) -> tuple[str, list[Cell]]:
    hits = {rule: _hit(shape, cell, rule) for rule in model if _supported(shape, cell, rule)}
    if not hits:
        return "no move of this model has the modules that it rests on", []
    landings = {plus(cell, rule.to) for rule, hit in hits.items() if not hit}
    if landings & shape.blocked:
        return "it may not land on the marked cells", sorted(landings & shape.blocked)
    if landings and model.coloured:
        return "on its way to the marked cells it lacks a colour, or a module to land beside", sorted(
            landings
        )
    if landings:
        return "on the marked cells it would touch no other module", sorted(landings)
    fewest = min(map(len, hits.values()))
    obstacles = {module for hit in hits.values() if len(hit) == fewest for module in hit}
    return "its least hindered moves would hit the marked modules", sorted(obstacles)
