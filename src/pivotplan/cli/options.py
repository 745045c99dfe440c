"""The options that commands share. Every command has --json."""

from pivotplan.cli.app import Parser
from pivotplan.world.rules import Model

SHAPE_HELP = "A file (.json, .txt, VisibleSim .xml) or a built-in shape such as disc:100."
THING_HELP = "A shape, task or plan, or a built-in shape such as disc:100."
PLAN_HELP = "A plan's .json or .pvp file."


def add_model(parser: Parser) -> None:
    text = f"Which moves there are: {', '.join(Model)} (the default)."
    parser.add_argument("--model", default="monkey", help=text)


def add_plan_output(parser: Parser) -> None:
    text = "Write the plan: .json, .pvp (binary), .html (animation), .svg."
    parser.add_argument("-o", "--output", metavar="FILE", help=text)


def add_parallel(parser: Parser) -> None:
    parser.flag("--parallel", "Schedule the moves in parallel steps.")


def add_time_limit(parser: Parser, help: str) -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=help)
