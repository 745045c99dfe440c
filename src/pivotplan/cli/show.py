"""pivotplan show"""

from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, load
from pivotplan.cli.options import THING_HELP
from pivotplan.cli.output import describe, report, report_written
from pivotplan.files import check_output, write
from pivotplan.formats.parts import part_of, within
from pivotplan.world.lattice import Cell
from pivotplan.world.patterns import each_pattern
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task


def declare(parser: Parser) -> None:
    parser.positional("file", "FILE", THING_HELP)
    parser.add_argument("-o", "--output", metavar="FILE", help="The picture: .html or .svg.")


def run(file: str, output: str | None, as_json: bool) -> None:
    """Draw a shape, or animate a plan.

    Without -o, print a text drawing; of a plan, that shows the start and the target.
    Forbidden patterns are marked: by ~ in a drawing, by a bar in a shape's .svg.

      pivotplan show plan.json -o plan.html
      pivotplan show spiral:60
    """
    if output is not None:
        check_output(output)
        check_not_input(output, file)
        write(thing := load(file), output)
        report_written(thing, output, as_json)
        return
    from pivotplan.formats.drawing import NOTED, draw

    thing = load(file)
    with within(file):
        shapes = Task(thing.start, part_of(thing, "target")) if isinstance(thing, Plan) else thing
        drawing = draw(shapes, _inside_patterns)
    if NOTED in drawing:
        drawing += f"// {NOTED} is an empty cell of a forbidden pattern\n"
    report(describe(thing)[0] | {"drawing": drawing}, drawing.removesuffix("\n"), as_json)


def _inside_patterns(shape: Shape) -> set[Cell]:
    return {cell for pattern in each_pattern(shape) for cell in pattern.empty}
