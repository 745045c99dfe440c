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

    A module is movable if it has a legal move in the model.
    Of a task or a plan, the start is described.
    """
    from pivotplan.world.contact import ContactGraph

    shape = load(file, "start")
    graph = ContactGraph(shape)
    facts: Facts = {
        "lattice": shape.lattice,
        "model": model_named(model, shape.lattice),
        "modules": len(shape),
        "movable": len(graph.movable(model)),
        "fixed": len(shape.fixed),
        "blocked": len(shape.blocked),
        "cut_vertices": len(graph.cut_vertices),
        "blocks": len(graph.blocks),
        "pockets": len(graph.pockets),
        "corners": len(graph.corners),
        "two_free": len(graph.two_free),
    }
    lines = (f"{key.replace('two_', '2-').replace('_', ' '):<14}{value}" for key, value in facts.items())
    report(facts, "\n".join(lines), as_json)
