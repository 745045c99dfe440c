"""The options that commands share. Every command has --json."""

from textwrap import fill

from pivotplan.cli import suggestions
from pivotplan.cli.app import Parser
from pivotplan.world.lattice import LATTICES

SHAPE_HELP = "A file, a built-in shape, a word or a picture; see below."
THING_HELP = "A shape, task or plan; see below."
PLAN_HELP = "A plan's .json, .pvp or .scen file."

_SHAPES = """naming a shape:
  start.txt             A file: .txt, .json, .csv, .xml, .npy or .vox.
  word:300,text=Hello   A word, of 300 modules. It also takes font=FILE.
  logo.png:300          A picture, fitted to 300 modules.
  spiral:60             A built-in shape, of 60 modules. It also takes seed=N.
  Each also takes lattice=L, as in random:80,seed=3,lattice=square.

built-in shapes:
{names}"""


def add_shape(parser: Parser, name: str, metavar: str, help: str, *, optional: bool = False) -> None:
    """Adds an argument that `inputs` loads."""
    parser.positional(name, metavar, help, optional=optional, suggest=suggestions.shapes)
    explain_shapes(parser)


def explain_shapes(parser: Parser) -> None:
    from pivotplan.shapes.families import NAMES

    names = fill(", ".join(NAMES), 78, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)
    parser.epilog = _SHAPES.format(names=names)


def add_lattice(parser: Parser) -> None:
    text = "hex (the default), square, cube or fcc, for each shape that does not tell its own."
    parser.add_argument("--lattice", metavar="L", choices=list(LATTICES), help=text)


def add_model(parser: Parser) -> None:
    """`inputs.load_model` makes a rule set of the two."""
    text = (
        "Which moves there are: restricted or monkey (the default); for squares and cubes also leapfrog "
        "or sliding; on the fcc lattice also catom."
    )
    parser.add_argument("--model", help=text, suggest=suggestions.models)
    text = "Your own moves, in place of a model: a move file, or a folder of them."
    parser.add_argument("--moves", metavar="PATH", help=text)


def add_cluster(parser: Parser) -> None:
    text = "Run on Dask: 'local', or a scheduler's address."
    parser.add_argument("--cluster", metavar="ADDRESS", help=text, suggest=["local"])


def add_problem(parser: Parser) -> None:
    text = "ESA's problem file, for a submission; or the start, for a file that lists only moves."
    parser.add_argument("--problem", metavar="FILE", help=text)


def add_plan_output(parser: Parser) -> None:
    text = "Write the plan: .json, .pvp (binary), .csv (its moves), or any picture that 'show' makes."
    parser.add_argument("-o", "--output", metavar="FILE", help=text)


def add_parallel(parser: Parser) -> None:
    parser.flag("--parallel", "Make many moves at once, in few steps.")


def add_time_limit(parser: Parser, help: str) -> None:
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help=help)


def add_seed(parser: Parser) -> None:
    text = "For the random choices; each seed always gives the same plan. The default is 0."
    parser.add_argument("--seed", type=int, default=0, metavar="N", help=text)
