"""What the commands that make a plan share: run the work under a progress bar, write it, sum it up."""

from collections.abc import Callable
from time import monotonic

from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import print_warnings_plainly
from pivotplan.cli.output import Facts, counted, describe, describe_steps
from pivotplan.errors import GaveUp
from pivotplan.io.writing import write
from pivotplan.system.reporting import Report
from pivotplan.world.lattice import Cell, name_cells
from pivotplan.world.plan import Plan

_HIGH_RATIO = 3  # of the moves to their lower bound; long annealing often gets below it


def make(
    work: Callable[[Report], Plan],
    output: str | None,
    helpers: Callable[[Plan], dict[str, list[Cell]]] | None = None,
    problem: str | None = None,
    *,
    more_time_may_help: bool = False,
) -> tuple[Facts, str]:
    """The facts and the summary of the plan that `work` returns, once it is written to `output`.

    If the work is interrupted, the best plan so far is written; if it gives up, its partial plan, if any.
    `helpers` says where modules were added to its shapes. `problem` is as for `write`.
    """
    print_warnings_plainly()
    with progress_bar() as progress:
        began = monotonic()
        try:
            plan = work(progress)
        except GaveUp as refusal:
            if output is not None and (nearest := refusal.partial_plan) is not None:
                write(nearest, output, problem=problem)
                refusal.args = (f"{refusal}; wrote {output}, with {counted(len(nearest.moves), 'move')}",)
            raise
        except BaseException as interrupt:
            if output is not None and (best := getattr(interrupt, "best_plan", None)) is not None:
                write(best, output, problem=problem)
                interrupt.args = (
                    f"wrote {output}: the best plan so far, of {counted(len(best.moves), 'move')}",
                )
            raise
        seconds = monotonic() - began
        if output is not None:
            progress("Writing", 0, 0)
            write(plan, output, problem=problem)
    facts, words = describe(plan)
    moves, bound = len(plan.moves), plan.lower_bound
    shortest = moves in (0, bound)
    ratio = 1.0 if shortest else moves / bound if bound else None
    facts |= {"method": plan.method, "lower_bound": bound, "ratio": ratio, "shortest": shortest}
    facts |= {"seconds": round(seconds, 3), "output": output}
    words += (f", by {plan.method}" if plan.method else "") + f" in {seconds:.2f} s"
    if shortest:
        words += "; shortest to these cells: it meets the lower bound"
    elif bound is not None:
        words += f"; lower bound {bound:,}" + (f", ratio {ratio:.3f}" if ratio else "")
        if more_time_may_help and ratio and ratio >= _HIGH_RATIO:
            words += "; --time-limit SECONDS may shorten it"
    step_facts, step_words = describe_steps(plan)
    facts |= step_facts
    words += step_words
    if helpers is not None:
        facts["helpers"] = added = helpers(plan)
        places = (f"to the {name} on {name_cells(cells)}" for name, cells in added.items())
        words += f"; added helpers {' and '.join(places)}"
    return facts, words + (f"; wrote {output}" if output else "")
