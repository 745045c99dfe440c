"""pivotplan info"""

from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import load
from pivotplan.cli.options import SHAPE_HELP, add_model
from pivotplan.cli.output import Facts, report
from pivotplan.world.rules import model_named


def declare(parser: Parser) -> None:
    parser.positional("file", "SHAPE", SHAPE_HELP)
    add_model(parser)


def run(file: str, model: str, as_json: bool) -> None:
    """Count a shape's movable modules, cut vertices and more.

    A module is movable if it has a legal move in the model. If none is, the shape
    is rigid, and every module is listed with what holds it.
    Of a task or a plan, the start is described.
    """
    from pivotplan.space.rigid import clauses, immobile
    from pivotplan.world.contact import ContactGraph

    shape = load(file, "start")
    graph = ContactGraph(shape)
    causes = immobile(graph, model)
    movable = len(shape) - sum(map(len, causes.values()))
    facts: Facts = {
        "lattice": shape.lattice,
        "model": model_named(model, shape.lattice),
        "modules": len(shape),
        "movable": movable,
        "fixed": len(shape.fixed),
        "blocked": len(shape.blocked),
        "cut_vertices": len(graph.cut_vertices),
        "blocks": len(graph.blocks),
        "pockets": len(graph.pockets),
        "corners": len(graph.corners),
        "two_free": len(graph.two_free),
    }
    lines = [f"{key.replace('two_', '2-').replace('_', ' '):<14}{value}" for key, value in facts.items()]
    if not movable:
        lines += ["", "The shape is rigid:", *(f"  {clause}" for clause in clauses(causes))]
    report(facts | {"rigid": not movable, "immobile": causes}, "\n".join(lines), as_json)
