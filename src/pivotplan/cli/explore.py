"""pivotplan explore"""

from pivotplan.cli.app import Parser
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import check_not_input, load_robot
from pivotplan.cli.options import SHAPE_HELP, add_lattice, add_model, add_shape
from pivotplan.cli.output import Facts, counted, report
from pivotplan.errors import InputError, within
from pivotplan.space.explore import explore
from pivotplan.space.graphml import graphml
from pivotplan.space.reach import LIMIT, MEMORY
from pivotplan.system.atomic import probe, save
from pivotplan.world.lattice import name_cells


def declare(parser: Parser) -> None:
    add_shape(parser, "file", "SHAPE", SHAPE_HELP)
    add_lattice(parser)
    add_model(parser)
    text = f"Stop at this many configurations (default {LIMIT:,})."
    parser.add_argument("--limit", type=int, default=LIMIT, metavar="N", help=text)
    parser.add_argument("-o", "--output", metavar="FILE", help="Write the graph as .graphml.")


def run(
    file: str,
    lattice: str | None,
    model: str | None,
    moves: str | None,
    limit: int,
    output: str | None,
    as_json: bool,
) -> int:
    """Count the configurations that a shape can reach, and the modules that can ever move.

    Translates count as one, unless a module is fixed or a cell is blocked.
    At the limit it reports what it has found, and exits with 4.
    """
    if output is not None:
        check_not_input(output, file)
        with within(output):
            if not output.lower().endswith(".graphml"):
                raise InputError("the graph is written as GraphML; the name must end in .graphml")
            probe(output)
    shape, table = load_robot(file, lattice, model, moves)
    with progress_bar() as progress:
        found = explore(shape, model=table, limit=limit, progress=progress)
        if output is not None:
            progress("Writing", 0, 0)
            with within(output):
                save(graphml(found), output)
    facts: Facts = {
        "lattice": shape.lattice,
        "model": table.name,
        "modules": len(shape),
        "configurations": found.configurations,
        "complete": found.complete,
        "up_to_translation": found.up_to_translation,
        "movers": sorted(found.movers),
        "output": output,
    }
    size = counted(found.configurations, "configuration")
    size += " up to translation" if found.up_to_translation else ", with translates counted apart"
    movers = f"{len(found.movers):,} of its {counted(len(shape), 'module')} can ever move"
    movers += f": {name_cells(found.movers)}" if 0 < len(found.movers) < len(shape) else ""
    lines = [f"In the {table.name} model the shape can reach {'more than ' * (not found.complete)}{size}."]
    if found.complete:
        lines.append(f"Exactly {movers}.")
    else:
        met = "--limit" if found.configurations == limit else f"the memory limit of {MEMORY >> 30} GiB"
        lines += [f"The search stopped at {met}, so the count is incomplete.", f"At least {movers}."]
    report(facts, "\n".join([*lines, *([f"Wrote {output}."] if output else [])]), as_json)
    return 0 if found.complete else 4
