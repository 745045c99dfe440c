"""pivotplan show"""

from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, load
from pivotplan.cli.options import THING_HELP
from pivotplan.cli.output import describe, report, report_written
from pivotplan.files import check_output, write
from pivotplan.formats.parts import part_of, within
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Task


def declare(parser: Parser) -> None:
    parser.positional("file", "FILE", THING_HELP)
    parser.add_argument("-o", "--output", metavar="FILE", help="The picture: .html or .svg.")


def run(file: str, output: str | None, as_json: bool) -> None:
    """Draw a shape, or animate a plan.

    Without -o, print a text drawing; of a plan, that shows the start and the target.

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
