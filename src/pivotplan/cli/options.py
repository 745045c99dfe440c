"""The options that subcommands share."""

from typing import Annotated

import typer

from pivotplan.world.rules import Model

SHAPE_HELP = "A file (.json, .txt, VisibleSim .xml) or a built-in shape such as disc:100."

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, even for an error.")]
ModelOption = Annotated[
    str, typer.Option("--model", metavar="MODEL", help=f"Which moves there are: {', '.join(Model)}.")
]
