"""What the commands that make a plan share: run the work under a progress bar, write it, sum it up."""

from collections.abc import Callable
from time import monotonic
from typing import Any, NamedTuple

from pivotplan.cli.bar import progress_bar
from pivotplan.cli.output import Facts, counted, describe
from pivotplan.errors import GaveUp, InputError
from pivotplan.io.writing import check_output, write
from pivotplan.system.reporting import Report
from pivotplan.world.plan import Plan
from pivotplan.world.rules import RuleSet

_HIGH_RATIO = 3  # of the moves to their lower bound; long annealing often gets below it


class Output(NamedTuple):
    """Where a plan goes, if anywhere. `problem` and the `picture`'s keywords are as for `write`."""

    path: str | None
    problem: str | None
    picture: dict[str, Any]

    def check(self, model: RuleSet | None = None) -> None:
        """Refuses now what `write` would refuse after the work, as far as that is known."""
        if self.path is not None:
            lattice = model.lattice if model else None
            check_output(
                self.path, is_plan=True, lattice=lattice, model=model, problem=self.problem, **self.picture
            )

    def write(self, plan: Plan, progress: Report) -> None:
        if self.path is not None:
            write(plan, self.path, problem=self.problem, progress=progress, **self.picture)


class Made(NamedTuple):
    plan: Plan
    seconds: float
    output: str | None

    @property
    def facts(self) -> Facts:
        plan = self.plan
        moves, bound = len(plan.moves), plan.lower_bound
        shortest = moves in (0, bound)
        ratio = 1.0 if shortest else moves / bound if bound else None
        facts = describe(plan)[0]
        facts |= {"method": plan.method, "lower_bound": bound, "ratio": ratio, "shortest": shortest}
        facts |= {"seconds": round(self.seconds, 3), "output": self.output}
        if plan.steps:
            steps = plan.step_bound
            facts |= {"step_bound": steps, "step_ratio": plan.step_count / steps if steps else None}
        return facts


def make(work: Callable[[Report], Plan], output: Output) -> Made:
    """The plan that `work` returns, once it is written.

    If the work is interrupted, the best plan so far is written; if it gives up, its partial plan, if any.
    """
    with progress_bar() as progress:
        began = monotonic()
        try:
            plan = work(progress)
        except GaveUp as refusal:
            if output.path is not None and (nearest := refusal.partial_plan) is not None:
                refusal.args = (f"{refusal}; {_rescue(nearest, output, progress, ', with')}",)
            raise
        except BaseException as interrupt:
            if output.path is not None and (best := getattr(interrupt, "best_plan", None)) is not None:
                interrupt.args = (_rescue(best, output, progress, ": the best plan so far, of"),)
            raise
        seconds = monotonic() - began
        progress("Writing", 0, 0)
        output.write(plan, progress)
    return Made(plan, seconds, output.path)


def _rescue(plan: Plan, output: Output, progress: Report, what: str) -> str:
    """Writes the plan of work that did not finish. A failure to write must not hide why it did not."""
    try:
        output.write(plan, progress)
    except InputError as error:
        return f"no plan was written: {error}"
    return f"wrote {output.path}{what} {counted(len(plan.moves), 'move')}"


def summary(facts: Facts, first: str, notes: list[str], *, more_time_may_help: bool) -> str:
    """The `first` sentence, how good the plan is, the `notes`, and where the plan is; a line for each."""
    lines = [first]
    if not facts["moves"]:
        lines.append("The modules stand where they should already.")
    elif facts["lower_bound"]:
        lines.append(_against_bound(facts["moves"], facts["lower_bound"], "move"))
    if facts.get("step_bound"):
        lines.append(_against_bound(facts["steps"], facts["step_bound"], "step"))
    if more_time_may_help and (facts["ratio"] or 0) >= _HIGH_RATIO:
        lines.append("With --time-limit SECONDS it may get shorter.")
    return "\n".join([*lines, *notes, *([f"Wrote {facts['output']}."] if facts["output"] else [])])


def _against_bound(count: int, bound: int, unit: str) -> str:
    if count == bound:
        return f"{'It is shortest: no' if unit == 'move' else 'No'} plan to these cells has fewer {unit}s."
    excess = f"{count / bound:,.1f} times as many" if count >= 2 * bound else f"{count - bound:,} more"
    return f"Any plan to these cells has at least {counted(bound, unit)}; this one has {excess}."
