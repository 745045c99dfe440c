"""pivotplan convert"""

from typing import Annotated, cast

import typer

from pivotplan.cli.inputs import load
from pivotplan.cli.options import AsJson
from pivotplan.cli.output import report_written
from pivotplan.errors import InputError
from pivotplan.files import check_output, write
from pivotplan.formats.parts import Part


def run(
    source: Annotated[
        str, typer.Argument(metavar="IN", help="A shape, task or plan, or a built-in shape such as disc:100.")
    ],
    output: Annotated[str, typer.Argument(metavar="OUT", help="The new file: .json, .txt, .svg or .html.")],
    part: Annotated[
        str | None, typer.Option("--part", metavar="start|target", help="Take one shape of a task or plan.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write a file again in another format.

    \b
      pivotplan convert world.xml task.json
      pivotplan convert plan.json start.txt --part start
    """
    if part not in (None, "start", "target"):
        raise InputError(f"the part is {part!r}; it must be 'start' or 'target'")
    check_output(output)
    write(thing := load(source, cast(Part | None, part)), output)
    report_written(thing, output, as_json)
