"""The options that commands share. Every command has --json."""

from pivotplan.cli.app import Parser

SHAPE_HELP = "A file (.json, .txt, .csv, .xml, .npy, .vox) or a built-in shape such as disc:100."
THING_HELP = "A shape, task or plan, or a built-in shape such as disc:100."
PLAN_HELP = "A plan's .json, .pvp or .scen file."


def add_model(parser: Parser) -> None:
    """`inputs.load_model` makes a rule set of the two."""
    text = (
        "Which moves there are: restricted or monkey (the default); for squares and cubes also leapfrog "
        "or sliding; on the fcc lattice also catom."
    )
    parser.add_argument("--model", help=text)
    text = "Your own moves, in place of a model: a move file, or a folder of them."
    parser.add_argument("--moves", metavar="PATH", help=text)


def add_problem(parser: Parser) -> None:
    text = "ESA's problem file, for a submission; or the start, for a .csv of moves or compacting-squares'."
    parser.add_argument("--problem", metavar="FILE", help=text)


def add_plan_output(parser: Parser) -> None:
    text = "Write the plan: .json, .pvp (binary), .html (animation), .svg."
    parser.add_argument("-o", "--output", metavar="FILE", help=text)


def add_parallel(parser: Parser) -> None:
    parser.flag("--parallel", "Make many moves at once, in few steps.")


def add_time_limit(parser: Parser, help: str) -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=help)


def add_seed(parser: Parser) -> None:
    text = "For the random choices; each seed always gives the same plan. The default is 0."
    parser.add_argument("--seed", type=int, default=0, metavar="N", help=text)
