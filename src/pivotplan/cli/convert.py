"""pivotplan convert"""

from typing import cast

from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, load
from pivotplan.cli.options import THING_HELP, add_lattice, add_problem, add_shape
from pivotplan.cli.output import report_written
from pivotplan.errors import InputError
from pivotplan.io.parts import Part
from pivotplan.io.writing import check_output, shows_paint, write

_EXTENSIONS = (
    ".json, .pvp, .txt, .csv, .npy, .xml, .hexanodes.xml, .scen, .pathfinder.json, .squares.json, .esa.json"
)


def declare(parser: Parser) -> None:
    add_shape(parser, "source", "IN", THING_HELP)
    parser.positional("output", "OUT", f"The new file: {_EXTENSIONS}, or a picture.")
    text = "Take one shape of a task or plan."
    parser.add_argument("--part", metavar="start|target", help=text, suggest=("start", "target"))
    add_lattice(parser)
    add_problem(parser)


def run(
    source: str, output: str, part: str | None, lattice: str | None, problem: str | None, as_json: bool
) -> None:
    """Write a file again in another format.

    A warning tells what the new format cannot hold.

      pivotplan convert world.xml task.json
      pivotplan convert plan.json plan.pvp
      pivotplan convert plan.json moves.csv
      pivotplan convert moves.csv plan.json --problem start.txt
      pivotplan convert plan.json start.txt --part start
      pivotplan convert logo.png:200,lattice=square shape.csv
      pivotplan convert word:300,text=Hello shape.txt
      pivotplan convert world.xml:type=hexanodes task.json
      pivotplan convert plan.json iss.esa.json --problem problems/ISS.json
    """
    if part not in (None, "start", "target"):
        raise InputError(f"the part is {part!r}; it must be 'start' or 'target'")
    check_output(output, problem=problem)
    check_not_input(output, source, None)
    check_not_input(output, problem)
    thing = load(source, cast(Part | None, part), paint=shows_paint(output), problem=problem, lattice=lattice)
    write(thing, output, problem=problem)
    report_written(thing, output, as_json)
