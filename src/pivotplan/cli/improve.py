"""pivotplan improve"""

from typing import Any

from pivotplan.cli import options
from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, load_plan
from pivotplan.cli.output import counted, describe, report
from pivotplan.cli.picture_options import add_picture_options, picture_keywords
from pivotplan.cli.planning import Output, make, summary
from pivotplan.errors import InputError
from pivotplan.planners import api as planners
from pivotplan.world.verifier import verify


def declare(parser: Parser) -> None:
    parser.positional("file", "PLAN", options.PLAN_HELP)
    options.add_plan_output(parser)
    options.add_parallel(parser)
    options.add_time_limit(parser, "Keep improving for this long.")
    options.add_seed(parser)
    options.add_problem(parser)
    add_picture_options(parser)


def run(
    file: str,
    output: str | None,
    parallel: bool,
    time_limit: float | None,
    seed: int,
    problem: str | None,
    as_json: bool,
    **picture: Any,
) -> None:
    """Shorten a plan, or schedule it in parallel steps.

    The plan may come from any planner and be in any model, but must be legal.
    The result is verified. Without -o, print only its size.

      pivotplan improve plan.json -o shorter.json
      pivotplan improve plan.pvp --parallel -o plan.html
    """
    result = Output(output, problem, picture_keywords(picture, output))
    result.check()
    if output is not None:
        check_not_input(output, file)
        check_not_input(output, problem)
    plan = load_plan(file, problem)
    result.check(plan.rules)
    if fault := verify(plan).fault:
        raise InputError(f"{file}: only a legal plan can be improved: {fault}")
    made = make(
        lambda progress: planners.improve(
            plan, parallel=parallel, time_limit=time_limit, progress=progress, seed=seed
        ),
        result,
    )
    before = len(plan.moves)
    facts = made.facts | {"moves_before": before, "steps_before": plan.step_count}
    saved = before - facts["moves"]
    outcome = f"Saved {saved:,} of {counted(before, 'move')}" if saved else "Found no shorter plan"
    first = f"{outcome} in {made.seconds:.2f} s.\nThe result is {describe(made.plan)[1]}."
    # A file's own bound is no proof, so the summary rests on a new one, which may be lower.
    claimed = not saved and plan.lower_bound == before and not facts["shortest"]
    notes = ["The file says that the plan is shortest, which was not checked again."] if claimed else []
    hint = time_limit is None and not claimed
    report(facts, summary(facts, first, notes, more_time_may_help=hint), as_json)
