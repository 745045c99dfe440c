"""pivotplan census"""

from dataclasses import asdict

from pivotplan.cli.app import Parser
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import load_model
from pivotplan.cli.options import add_cluster, add_model
from pivotplan.cli.output import counted, modules_of, report
from pivotplan.space.counting import census
from pivotplan.world.lattice import LATTICES


def declare(parser: Parser) -> None:
    text = "hex (the default), square, cube or fcc."
    parser.add_argument("--lattice", default="hex", help=text, suggest=LATTICES)
    add_model(parser)
    parser.add_argument("--modules", type=int, required=True, metavar="N", help="The size of the shapes.")
    add_cluster(parser)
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
    lines = [
        f"Counted {counted(counts.shapes, 'shape')} of {modules_of(modules, lattice)}, up to translation.",
        f"The {counts.model} model joins them into {counted(counts.components, 'component')}, "
        f"the largest of {counted(counts.largest, 'shape')}.",
        f"{counted(counts.rigid, 'shape') if counts.rigid else 'No shape'} "
        f"{'are' if counts.rigid > 1 else 'is'} rigid.",
    ]
    report(asdict(counts), "\n".join(lines), as_json)
