"""`simulate`: it checks the task, runs a program on every module, and verifies the record."""

from operator import index

from pivotplan.errors import InputError, check_type
from pivotplan.planners.api import _checked, _clock, _in_place
from pivotplan.planners.colours import binding_colours
from pivotplan.planners.local.module import Module
from pivotplan.planners.local.program import local
from pivotplan.planners.local.scheduler import Scheduler, Simulation
from pivotplan.system.reporting import Report
from pivotplan.world.plan import Plan
from pivotplan.world.rules import AnyModel, Model, rules
from pivotplan.world.shape import Shape, check_pair


def simulate(
    start: Shape,
    target: Shape,
    program: type[Module] | None = None,
    *,
    model: AnyModel = Model.MONKEY,
    seed: int = 0,
    limit: int | None = None,
    time_limit: float | None = None,
    progress: Report | None = None,
) -> Simulation:
    """Runs the program on every module until nothing is under way. The default is that of the local method.

    The `seed` picks the delays. A user's program gets `limit` calls in all, by default 100,000 + 20·n².
    Raises `GaveUp`, naming the module and the cause, for an illegal action, a deadlock or a limit passed,
    and for a task that the built-in program does not take. An exception in the program is an `InputError`.

    >>> line = Shape.hex([(0, 0), (0, 1), (0, 2)])
    >>> triangle = Shape.hex([(0, 0), (0, 1), (1, 0)])
    >>> simulate(line, triangle, seed=7).plan.end == triangle
    True
    """
    check_type(start, Shape, "the start")
    check_pair(start, target)
    if program is not None and not (isinstance(program, type) and issubclass(program, Module)):
        raise TypeError(f"the program must be a subclass of Module, not {program!r:.60}")
    if limit is not None and index(limit) < 1:
        raise InputError(f"the limit is {limit}; it must be a positive number of calls")
    table = rules(start.lattice, model)
    clock = _clock(progress, time_limit, True)
    given = _in_place(start, target, table, clock)
    demands = binding_colours(given.start._respelled(), given.target._respelled())
    # Labels may describe the start, of which a module knows nothing.
    problem = given._replace(target=demands._with(labels=()), seed=index(seed))
    if program is not None:
        if demands.colours or table.coloured:
            raise InputError("a module cannot tell its colour, so neither target nor moves may ask for one")
        run = Scheduler(program, problem, limit or 100_000 + 20 * len(start) ** 2).run(clock)
    elif start.cells == target.cells and not demands.colours:
        run = Simulation(Plan(start, model=table, method="local"), 0.0, 0)
    else:
        run = local(problem, clock, limit)
    plan = run.plan._with(start=given.start, target=given.target, lower_bound=given.bound)
    return run._replace(plan=_checked(plan))
