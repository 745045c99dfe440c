"""pivotplan show"""

from typing import Annotated

import typer

from pivotplan.cli.inputs import check_not_input, load
from pivotplan.cli.options import AsJson
from pivotplan.cli.output import describe, report, report_written
from pivotplan.files import check_output, write
from pivotplan.formats.parts import part_of, within
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Task


def run(
    file: Annotated[
        str,
        typer.Argument(metavar="FILE", help="A shape, task or plan, or a built-in shape such as disc:100."),
    ],
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE", help="The picture: .html or .svg.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Draw a shape, or animate a plan.

    Without -o, print a text drawing; of a plan, that shows the start and the target.

    \b
      pivotplan show plan.json -o plan.html
      pivotplan show spiral:60
    """
    if output is not None:
        check_output(output)
        check_not_input(output, file)
        write(thing := load(file), output)
        report_written(thing, output, as_json)
        return
    from pivotplan.formats.drawing import draw

    thing = load(file)
    with within(file):
        drawing = draw(Task(thing.start, part_of(thing, "target")) if isinstance(thing, Plan) else thing)
    report(describe(thing)[0] | {"drawing": drawing}, drawing.removesuffix("\n"), as_json)
