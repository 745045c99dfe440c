"""pivotplan improve"""

from pivotplan.cli import options
from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, load_plan
from pivotplan.cli.output import counted, report
from pivotplan.cli.planning import make
from pivotplan.errors import InputError
from pivotplan.io.writing import check_output
from pivotplan.planners import api as planners
from pivotplan.world.verifier import verify


def declare(parser: Parser) -> None:
    parser.positional("file", "PLAN", options.PLAN_HELP)
    options.add_plan_output(parser)
    options.add_parallel(parser)
    options.add_time_limit(parser, "Keep improving for this long.")
    options.add_seed(parser)


def run(
    file: str, output: str | None, parallel: bool, time_limit: float | None, seed: int, as_json: bool
) -> None:
    """Shorten a plan, or schedule it in parallel steps.

    The plan may come from any planner and be in any model, but must be legal.
    The result is verified. Without -o, print only its size.

      pivotplan improve plan.json -o shorter.json
      pivotplan improve plan.pvp --parallel -o plan.html
    """
    if output is not None:
        check_output(output, is_plan=True)
        check_not_input(output, file)
    plan = load_plan(file)
    if output is not None:
        check_output(output, is_plan=True, lattice=plan.start.lattice, model=plan.rules)
    if fault := verify(plan).fault:
        raise InputError(f"{file}: only a legal plan can be improved: {fault}")
    facts, words = make(
        lambda progress: planners.improve(
            plan, parallel=parallel, time_limit=time_limit, progress=progress, seed=seed
        ),
        output,
        more_time_may_help=time_limit is None,
    )
    facts |= {"moves_before": len(plan.moves), "steps_before": plan.step_count}
    report(facts, f"from {counted(len(plan.moves), 'move')} to: {words}", as_json)
