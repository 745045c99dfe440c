"""pivotplan census"""

from dataclasses import asdict

from pivotplan.cli.app import Parser
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import load_model
from pivotplan.cli.options import add_model
from pivotplan.cli.output import report
from pivotplan.space.counting import census


def declare(parser: Parser) -> None:
    parser.add_argument("--lattice", default="hex", help="hex (the default), square, cube or fcc.")
    add_model(parser)
    parser.add_argument("--modules", type=int, required=True, metavar="N", help="The size of the shapes.")
    text = "Run on Dask: 'local', or a scheduler's address."
    parser.add_argument("--cluster", metavar="ADDRESS", help=text)
    text = "Keep finished shards in this file, and resume from it."
    parser.add_argument("--checkpoint", metavar="FILE", help=text)


def run(
    lattice: str,
    model: str | None,
    moves: str | None,
    modules: int,
    cluster: str | None,
    checkpoint: str | None,
    as_json: bool,
) -> None:
    """Count all shapes of one size, and the components of their reconfiguration graph.

    Translates count as one shape. A shape is rigid if it has no legal move.
    """
    table = load_model(model, moves, lattice)
    with progress_bar() as progress:
        counts = census(
            modules, lattice=lattice, model=table, cluster=cluster, checkpoint=checkpoint, progress=progress
        )
    facts = asdict(counts)
    lines = (f"{key:<12}{value:{',' if isinstance(value, int) else ''}}" for key, value in facts.items())
    report(facts, "\n".join(lines), as_json)
