"""pivotplan info"""

from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import load_robot
from pivotplan.cli.options import SHAPE_HELP, add_lattice, add_model, add_shape
from pivotplan.cli.output import Facts, report
from pivotplan.world.lattice import PLANAR
from pivotplan.world.patterns import Pattern
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

_LISTED = 10  # patterns in the text


def declare(parser: Parser) -> None:
    add_shape(parser, "file", "SHAPE", SHAPE_HELP)
    add_lattice(parser)
    add_model(parser)


def run(file: str, lattice: str | None, model: str | None, moves: str | None, as_json: bool) -> None:
    """Count a shape's movable modules, cut vertices and more.

    A module is movable if it has a legal move in the model. If none is, the shape
    is rigid, and every module is listed with what holds it. The forbidden patterns are
    listed too, and for each model the methods whose guarantee covers the shape.
    Of a task or a plan, the start is described; a plan's own model is then the default.
    """
    from pivotplan.planners.analysis import Analysis
    from pivotplan.space.rigid import clauses

    shape, table = load_robot(file, lattice, model, moves)
    known = Analysis(shape, model=table)
    causes = known.immobile
    movable = len(shape) - sum(map(len, causes.values()))
    facts: Facts = {
        "lattice": shape.lattice,
        "model": table.name,
        "modules": len(shape),
        "movable": movable,
        "fixed": len(shape.fixed),
        "blocked": len(shape.blocked),
        "cut_vertices": len(known.cut_vertices),
        "blocks": len(known.blocks),
    }
    flat = shape.lattice in PLANAR
    if flat:
        facts |= {
            "pockets": len(known.pockets),
            "corners": len(known.corners),
            "two_free": len(known.two_free),
        }
    lines = [f"{key.replace('two_', '2-').replace('_', ' '):<14}{value}" for key, value in facts.items()]
    if not movable:
        lines += ["", "The shape is rigid:", *(f"  {clause}" for clause in clauses(causes))]
    facts |= {"rigid": not movable, "immobile": causes, "reversible": table.reversible}
    if not table.reversible:
        lines += [
            "",
            f"One-way moves: {table.undoing.count(None)} of the {len(table)} rules cannot be taken back",
        ]
    if flat:
        patterns, covering = known.patterns, known.guarantees
        lines += ["", *_pattern_lines(patterns), "", *_guarantee_lines(shape, covering)]
        facts |= {"patterns": [pattern._asdict() for pattern in patterns], "guarantees": covering}
    else:
        lines += [
            "",
            "Pockets, corners, 2-free modules, patterns and guarantees are only defined in the plane.",
        ]
    report(facts, "\n".join(lines), as_json)


def _pattern_lines(patterns: list[Pattern]) -> list[str]:
    lines = [f"Forbidden patterns: {f'{len(patterns):,}' if patterns else 'none'}"]
    lines += (f"  {pattern}" for pattern in patterns[:_LISTED])
    if len(patterns) > _LISTED:
        lines.append(f"  and {len(patterns) - _LISTED:,} more, which --json lists")
    return lines


def _guarantee_lines(shape: Shape, covering: dict[Model, list[str]]) -> list[str]:
    from pivotplan.planners.guaranteed.guarantees import PROMISES

    if shape.fixed or shape.blocked:
        return ["Guarantees: none allows for fixed modules or blocked cells"]
    lines = ["Guarantees:"]
    for model, methods in covering.items():
        promises = [f"--method {method}: {PROMISES[method]}" for method in methods] or ["none"]
        lines += (f"  {'' if i else model:<12}{promise}" for i, promise in enumerate(promises))
    return lines
