"""pivotplan plan"""

from typing import Any

from pivotplan.cli import options
from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, esa_problem, load_model, load_task
from pivotplan.cli.output import counted, describe, report
from pivotplan.cli.picture_options import add_picture_options, picture_keywords
from pivotplan.cli.planning import Output, make, summary
from pivotplan.errors import InputError
from pivotplan.io.program import read_program
from pivotplan.planners import api as planners
from pivotplan.planners.guaranteed.musketeers.helpers import added_helpers
from pivotplan.planners.local.scheduler import Simulation
from pivotplan.planners.local.simulation import simulate
from pivotplan.planners.methods import METHODS
from pivotplan.system.reporting import Report
from pivotplan.world.lattice import name_cells
from pivotplan.world.plan import Plan


def declare(parser: Parser) -> None:
    options.add_shape(parser, "start", "START", options.SHAPE_HELP)
    options.add_shape(parser, "target", "TARGET", "The same; not needed if START holds both.", optional=True)
    options.add_plan_output(parser)
    options.add_lattice(parser)
    options.add_model(parser)
    text = f"The planner: {', '.join(METHODS)}. The default is auto."
    parser.add_argument("--method", default="auto", help=text, suggest=METHODS)
    text = "Run this Python file's program on every module, in place of a planner."
    parser.add_argument("--program", metavar="FILE.py", help=text)
    parser.flag("--anywhere", "Put the target wherever that makes the plan short.")
    parser.flag("--add-helpers", "Add five free modules to both shapes, and say where.")
    options.add_parallel(parser)
    options.add_time_limit(parser, "Keep improving for this long; give up if there is no plan by then.")
    options.add_seed(parser)
    parser.flag("--partial", "On giving up, write the legal plan that gets nearest. The exit code stays 4.")
    text = "The most that a search may store. The default is half of the free memory."
    parser.add_argument("--memory-limit", type=float, metavar="MB", help=text)
    add_picture_options(parser)


def run(
    start: str,
    target: str | None,
    output: str | None,
    lattice: str | None,
    model: str | None,
    moves: str | None,
    method: str,
    program: str | None,
    anywhere: bool,
    add_helpers: bool,
    parallel: bool,
    time_limit: float | None,
    seed: int,
    partial: bool,
    memory_limit: float | None,
    as_json: bool,
    **picture: Any,
) -> None:
    """Plan the moves that turn one shape into another.

    With no target at all, plan hexagons to the canonical path, a straight line.
    Every plan is verified. Without -o, print only its size.

      pivotplan plan start.txt target.txt -o plan.json
      pivotplan plan random:80,seed=3 disc:80 --parallel -o plan.html
      pivotplan plan disc:120 word:120,text=Hi --lattice square -o strip.svg --frames 6
    """
    if program is not None and (method not in ("auto", "local") or anywhere or add_helpers or partial):
        raise InputError(
            "--program takes no other --method, and none of --anywhere, --add-helpers, --partial"
        )
    problem = esa_problem(start)
    result = Output(output, problem, picture_keywords(picture, output))
    result.check()
    if output is not None:
        check_not_input(output, moves)
        check_not_input(output, program)
        check_not_input(output, start, target)
    first, last = load_task(start, target, lattice)
    table = load_model(model, moves, first.lattice, problem)
    result.check(table)
    if program is not None and last is None:
        raise InputError("--program needs a target")
    own = None if program is None else read_program(program)
    runs: list[Simulation] = []

    def planned(progress: Report) -> Plan:
        return planners.plan(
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
        )

    def simulated(progress: Report) -> Plan:
        origin, goal = first, last
        if goal is None or anywhere or add_helpers or partial:  # `plan` settles what the task is
            settled = planned(progress)
            origin, goal = settled.start, settled.target or settled.end
        runs.append(
            simulate(origin, goal, own, model=table, seed=seed, time_limit=time_limit, progress=progress)
        )
        return runs[0].plan

    made = make(simulated if own or method == "local" else planned, result)
    facts, notes = made.facts, []
    if add_helpers:
        facts["helpers"] = added = added_helpers(made.plan, first, last)
        places = (f"to the {name} on {name_cells(cells)}" for name, cells in added.items())
        notes.append(f"Added helpers {', and '.join(places)}.")
    for _, time, messages in runs:
        facts |= {"time": round(time, 3), "messages": messages}
        notes.append(
            f"The modules took the time of {time:,.1f} moves, and sent {counted(messages, 'message')}."
        )
    found = f"Found {describe(made.plan)[1]}, in {made.seconds:.2f} s."
    hint = time_limit is None and not own and method in ("auto", "direct")
    report(facts, summary(facts, found, notes, more_time_may_help=hint), as_json)
