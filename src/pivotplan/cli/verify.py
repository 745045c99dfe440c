"""pivotplan verify"""

from pivotplan.cli import suggestions
from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import load_plan, load_target
from pivotplan.cli.options import PLAN_HELP, add_problem
from pivotplan.cli.output import describe, report
from pivotplan.errors import within
from pivotplan.world.verifier import verify


def declare(parser: Parser) -> None:
    parser.positional("file", "PLAN", PLAN_HELP)
    text = "Where it must end; by default the plan's own target."
    parser.add_argument("--target", metavar="SHAPE", help=text, suggest=suggestions.shapes)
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
    if fault:
        words = (
            f"Every move is legal, but {fault}." if fault.move is None else f"The plan is illegal: {fault}."
        )
    else:
        ending = "It ends in the target" if checked else "It names no target to check"
        words = f"This is {words}.\nEvery move is legal. {ending}."
    report(facts, words, as_json)
    return 1 if fault else 0
