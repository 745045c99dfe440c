"""pivotplan plan"""

from pivotplan.cli import options
from pivotplan.cli.app import Parser
from pivotplan.cli.inputs import check_not_input, esa_problem, load_model, load_task
from pivotplan.cli.output import counted, report
from pivotplan.cli.planning import make
from pivotplan.errors import InputError
from pivotplan.io.program import read_program
from pivotplan.io.writing import check_output
from pivotplan.planners import api as planners
from pivotplan.planners.guaranteed.musketeers.helpers import added_helpers
from pivotplan.planners.local.scheduler import Simulation
from pivotplan.planners.local.simulation import simulate
from pivotplan.planners.methods import METHODS
from pivotplan.system.reporting import Report
from pivotplan.world.plan import Plan


def declare(parser: Parser) -> None:
    parser.positional("start", "START", options.SHAPE_HELP)
    parser.positional("target", "TARGET", "The same; not needed if START holds both.", optional=True)
    options.add_plan_output(parser)
    options.add_model(parser)
    methods = ", ".join(METHODS)
    parser.add_argument("--method", default="auto", help=f"The planner: {methods}. The default is auto.")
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


def run(
    start: str,
    target: str | None,
    output: str | None,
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
) -> None:
    """Plan the moves that turn one shape into another.

    With no target at all, plan hexagons to the canonical path, a straight line.
    Every plan is verified. Without -o, print only its size.

      pivotplan plan start.txt target.txt -o plan.json
      pivotplan plan random:80,seed=3 disc:80 --parallel -o plan.html
    """
    if program is not None and (method not in ("auto", "local") or anywhere or add_helpers or partial):
        raise InputError(
            "--program takes no other --method, and none of --anywhere, --add-helpers, --partial"
        )
    problem = esa_problem(start)
    if output is not None:
        check_output(output, is_plan=True, problem=problem)
        check_not_input(output, moves)
        check_not_input(output, program)
        check_not_input(output, start, target)
    first, last = load_task(start, target)
    table = load_model(model, moves, first.lattice, problem)
    if output is not None:
        check_output(output, is_plan=True, lattice=first.lattice, model=table, problem=problem)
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

    facts, words = make(
        simulated if own or method == "local" else planned,
        output,
        (lambda plan: added_helpers(plan, first, last)) if add_helpers else None,
        problem,
        more_time_may_help=time_limit is None and not own and method in ("auto", "direct"),
    )
    for _, time, messages in runs:
        facts |= {"time": round(time, 3), "messages": messages}
        words += f"\nthe modules took the time of {time:,.1f} moves, and sent {counted(messages, 'message')}"
    report(facts, words, as_json)
