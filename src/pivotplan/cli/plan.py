"""pivotplan plan"""

from time import monotonic
from typing import Annotated

import typer

from pivotplan import planners
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import check_not_input, load
from pivotplan.cli.options import SHAPE_HELP, AsJson, ModelOption
from pivotplan.cli.output import describe, report
from pivotplan.files import check_output, write
from pivotplan.formats.parts import part_of, within
from pivotplan.world.shape import Shape, check_pair


def run(
    start: Annotated[str, typer.Argument(metavar="START", help=SHAPE_HELP)],
    target: Annotated[
        str | None, typer.Argument(metavar="TARGET", help="The same; not needed if START holds both.")
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write the plan: .json, .html (animation), .svg."
        ),
    ] = None,
    model: ModelOption = "monkey",
    method: Annotated[
        str, typer.Option("--method", metavar="METHOD", help=f"The planner: {', '.join(planners.METHODS)}.")
    ] = "auto",
    time_limit: Annotated[
        float | None, typer.Option("--time-limit", metavar="SECONDS", help="Give up after this long.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Plan the moves that turn one shape into another.

    With no target at all, plan to the canonical path, a straight line. Every plan is verified.
    Without -o, print only its size.

    \b
      pivotplan plan start.txt target.txt -o plan.json
      pivotplan plan random:80,seed=3 disc:80 -o plan.html
    """
    if output is not None:
        check_output(output, is_plan=True)
        check_not_input(output, start, target)
    first, last = _shapes(start, target)
    with progress_bar() as progress:
        began = monotonic()
        result = planners.plan(
            first, last, model=model, method=method, time_limit=time_limit, progress=progress
        )
        seconds = monotonic() - began
        if output is not None:
            progress("Writing", 0, 0)
            write(result, output)
    facts, words = describe(result)
    facts |= {"method": result.method, "seconds": round(seconds, 3), "output": output}
    words += f", by {result.method} in {seconds:.2f} s" + (f"; wrote {output}" if output else "")
    report(facts, words, as_json)


def _shapes(start: str, target: str | None) -> tuple[Shape, Shape | None]:
    if target is not None:
        first, last = load(start, "start"), load(target, "target")
        with within(f"{start} and {target}"):
            check_pair(first, last)
        return first, last
    thing = load(start)
    with within(start):
        return (thing, None) if isinstance(thing, Shape) else (thing.start, part_of(thing, "target"))
