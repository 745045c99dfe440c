"""pivotplan verify"""

from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import load_plan, load_target
from pivotplan.cli.options import PLAN_HELP, add_problem
from pivotplan.cli.output import describe, report
from pivotplan.errors import within
from pivotplan.world.verifier import verify


def declare(parser: Parser) -> None:
    parser.positional("file", "PLAN", PLAN_HELP)
    parser.add_argument(
        "--target", metavar="SHAPE", help="Where it must end; by default the plan's own target."
    )
    parser.flag("--anywhere", "Accept the target translated.")
    add_problem(parser)


def run(file: str, target: str | None, anywhere: bool, problem: str | None, as_json: bool) -> int:
    """Replay a plan and check every move.

    If the plan is illegal, name the move (counted from 0), the cell and the rule,
    and exit with 1.
    """
    plan = load_plan(file, problem)
    end = None if target is None else load_target(target, plan.start)
    with within(file):
        fault = verify(plan, end, anywhere=anywhere).fault
    facts, words = describe(plan)
    checked = end is not None or plan.target is not None
    facts |= {"legal": fault is None, "target_checked": checked, "fault": fault and vars(fault)}
    ending = "ends in the target" if checked else "no target to check"
    report(facts, f"illegal: {fault}" if fault else f"legal: {words}; {ending}", as_json)
    return 1 if fault else 0
