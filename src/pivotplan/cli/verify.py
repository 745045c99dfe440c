"""pivotplan verify"""

from typing import Annotated

import typer

from pivotplan.cli.options import AsJson
from pivotplan.cli.verdict import judge


def run(
    file: Annotated[str, typer.Argument(metavar="PLAN", help="A plan's .json file.")],
    target: Annotated[
        str | None,
        typer.Option(
            "--target", metavar="SHAPE", help="Where it must end; by default the plan's own target."
        ),
    ] = None,
    anywhere: Annotated[bool, typer.Option("--anywhere", help="Accept the target translated.")] = False,
    as_json: AsJson = False,
) -> None:
    """Replay a plan and check every move.

    If the plan is illegal, name the move (counted from 0), the cell and the rule, and exit with 1.
    """
    raise typer.Exit(judge(file, target, anywhere=anywhere, as_json=as_json))
