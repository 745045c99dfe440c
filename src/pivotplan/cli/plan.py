"""pivotplan plan"""

from pivotplan.cli import options
from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, esa_problem, load, load_model, load_target
from pivotplan.cli.output import report
from pivotplan.cli.planning import make
from pivotplan.errors import within
from pivotplan.io.parts import part_of
from pivotplan.io.writing import check_output
from pivotplan.planners import api as planners
from pivotplan.planners.guaranteed.musketeers.helpers import added_helpers
from pivotplan.planners.methods import METHODS
from pivotplan.world.shape import Shape, check_pair


def declare(parser: Parser) -> None:
    parser.positional("start", "START", options.SHAPE_HELP)
    parser.positional("target", "TARGET", "The same; not needed if START holds both.", optional=True)
    options.add_plan_output(parser)
    options.add_model(parser)
    methods = ", ".join(METHODS)
    parser.add_argument("--method", default="auto", help=f"The planner: {methods}. The default is auto.")
    parser.flag("--anywhere", "Put the target wherever that makes the plan short.")
    parser.flag("--add-helpers", "Add five free modules to both shapes, and say where.")
    options.add_parallel(parser)
    options.add_time_limit(parser, "Keep improving for this long; give up if there is no plan by then.")
    options.add_seed(parser)
    parser.flag("--partial", "On giving up, write the legal plan that gets nearest. The exit code stays 4.")
    text = "The most that a search may store. The default is half of the free memory."
    parser.add_argument("--memory-limit", type=float, metavar="MB", help=text)


def run(
    start: str,
    target: str | None,
    output: str | None,
    model: str | None,
    moves: str | None,
    method: str,
    anywhere: bool,
    add_helpers: bool,
    parallel: bool,
    time_limit: float | None,
    seed: int,
    partial: bool,
    memory_limit: float | None,
    as_json: bool,
) -> None:
    """Plan the moves that turn one shape into another.

    With no target at all, plan hexagons to the canonical path, a straight line.
    Every plan is verified. Without -o, print only its size.

      pivotplan plan start.txt target.txt -o plan.json
      pivotplan plan random:80,seed=3 disc:80 --parallel -o plan.html
    """
    problem = esa_problem(start)
    if output is not None:
        check_output(output, is_plan=True, problem=problem)
        check_not_input(output, moves)
        check_not_input(output, start, target)
    first, last = _shapes(start, target)
    table = load_model(model, moves, first.lattice, problem)
    if output is not None:
        check_output(output, is_plan=True, lattice=first.lattice, model=table, problem=problem)
    facts, words = make(
        lambda progress: planners.plan(
            first,
            last,
            model=table,
            method=method,
            anywhere=anywhere,
            add_helpers=add_helpers,
            parallel=parallel,
            time_limit=time_limit,
            memory_limit=memory_limit,
            progress=progress,
            seed=seed,
            partial=partial,
        ),
        output,
        (lambda plan: added_helpers(plan, first, last)) if add_helpers else None,
        problem,
        more_time_may_help=time_limit is None and method in ("auto", "direct"),
    )
    report(facts, words, as_json)


def _shapes(start: str, target: str | None) -> tuple[Shape, Shape | None]:
    if target is not None:
        first = load(start, "start")
        last = load_target(target, first)
        with within(f"{start} and {target}"):
            check_pair(first, last)
        return first, last
    if isinstance(thing := load(start), Shape):
        return thing, None
    with within(start):
        # The colours that a plan carries to its end are no demand, unless it names them as its target.
        return thing.start, thing.target or part_of(thing, "target")._with(colours={})
