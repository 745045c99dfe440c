"""The work of `pivotplan verify`, apart from its options, so that it can run without loading Typer."""

from pivotplan.cli.inputs import load
from pivotplan.cli.output import describe, report
from pivotplan.errors import InputError
from pivotplan.formats.parts import within
from pivotplan.world.plan import Plan
from pivotplan.world.verifier import verify


def judge(file: str, target: str | None = None, *, anywhere: bool = False, as_json: bool = False) -> int:
    """Prints the verdict on a plan file, and returns the exit code."""
    end = None if target is None else load(target, "target")
    plan = load(file)
    with within(file):
        if not isinstance(plan, Plan):
            raise InputError(f'this is a {type(plan).__name__.lower()}, not a plan: it has no "moves"')
        fault = verify(plan, end, anywhere=anywhere).fault
    facts, words = describe(plan)
    checked = end is not None or plan.target is not None
    facts |= {"legal": fault is None, "target_checked": checked, "fault": fault and vars(fault)}
    ending = "ends in the target" if checked else "no target to check"
    report(facts, f"illegal: {fault}" if fault else f"legal: {words}; {ending}", as_json)
    return 1 if fault else 0
