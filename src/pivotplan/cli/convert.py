"""pivotplan convert"""

from typing import cast

from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import load
from pivotplan.cli.options import THING_HELP
from pivotplan.cli.output import report_written
from pivotplan.errors import InputError
from pivotplan.files import check_output, write
from pivotplan.formats.parts import Part


def declare(parser: Parser) -> None:
    parser.positional("source", "IN", THING_HELP)
    parser.positional("output", "OUT", "The new file: .json, .pvp, .txt, .pathfinder.json, .svg or .html.")
    parser.add_argument("--part", metavar="start|target", help="Take one shape of a task or plan.")


def run(source: str, output: str, part: str | None, as_json: bool) -> None:
    """Write a file again in another format.

    pivotplan convert world.xml task.json
    pivotplan convert plan.json plan.pvp
    pivotplan convert plan.json start.txt --part start
    """
    if part not in (None, "start", "target"):
        raise InputError(f"the part is {part!r}; it must be 'start' or 'target'")
    check_output(output)
    write(thing := load(source, cast(Part | None, part)), output)
    report_written(thing, output, as_json)
