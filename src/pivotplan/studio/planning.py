"""The jobs that end in the player: planning, and replaying the moves made by hand."""

import json
from collections.abc import Callable
from pathlib import Path
from time import monotonic, thread_time
from types import NoneType

import pivotplan
from pivotplan.errors import InputError, within
from pivotplan.io import own_json
from pivotplan.io.parts import Thing, paired
from pivotplan.pictures.film import film
from pivotplan.planners.parallel import schedule
from pivotplan.planners.progress import Best, Onlooker, Progress
from pivotplan.planners.refusals import Mark, retold
from pivotplan.studio.jobs import BEST
from pivotplan.studio.menus import formats
from pivotplan.studio.messages import Message, field, model_in, packed, shape_in, unpack
from pivotplan.studio.survey import pieces_of
from pivotplan.system import atomic
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

_REPORT_SECONDS = 0.1
_LOOK_SECONDS = 1.0  # the least time between looks at the best plan; a quick job ends before the first
_WORK_TO_LOOKING = 10  # so looking takes about a tenth of one core


class Reporter(Onlooker):
    """Prints progress, and leaves the best plan in the folder.

    If the server has gone, printing fails, which ends the job.
    """

    def __init__(self, parallel: bool = False) -> None:
        self._parallel = parallel
        self._best = Best()
        self._verified: Callable[[], Plan | None] = lambda: None
        self._shown: int | None = None  # the moves of the plan in the folder
        self._report_at = 0.0
        self._look_at = monotonic() + _LOOK_SECONDS

    def follow(self, best: Best, verified: Callable[[], Plan | None]) -> None:
        self._best = best
        self._verified = verified

    def __call__(self, stage: str, done: int, total: int) -> None:
        if monotonic() < self._report_at:
            return
        if self._best.plan is not None:
            stage = "Improving"  # the planner's own words count the moves of a plan that is not verified
            if self._best.length != self._shown and monotonic() > self._look_at:
                self._look()
        self._report_at = monotonic() + _REPORT_SECONDS
        print(json.dumps({"stage": stage, "done": done, "total": total, "best": self._shown}), flush=True)

    def _look(self) -> None:
        began = thread_time()
        plan = self._verified()
        if plan is not None and self._parallel:
            scheduled = schedule(plan, Progress())
            plan = scheduled if pivotplan.verify(scheduled) else None
        if plan is not None:
            atomic.save([own_json.compact({"plan": playable(plan)})], BEST)
            self._shown = len(plan.moves)
        self._look_at = monotonic() + max(_LOOK_SECONDS, _WORK_TO_LOOKING * (thread_time() - began))


def _drawn(request: Message, name: str) -> Shape:
    with within(f"the {name}"):
        drawing = field(request, name, dict)
        if not (strays := [cell for piece in pieces_of(drawing)[1:] for cell in piece]):
            return shape_in(drawing)
    gist = f"the {name} is not connected: join the marked modules to the others"
    raise retold(InputError(gist), gist, Mark(name, strays))


def thing_in(request: Message) -> Thing:
    """A stored plan, the moves made by hand, both shapes or one, by the keys that the request has."""
    if "plan" in request:
        return pivotplan.read(unpack(request, "plan", "plan.pvp"))
    shapes = [_drawn(request, name) for name in ("start", "target") if name in request]
    if not shapes:
        raise InputError("the request has no shape")
    if "moves" not in request:
        return paired(*shapes) if shapes[1:] else shapes[0]
    model = model_in(request, shapes[0].lattice)
    rows, size = field(request, "moves", list), model.dimension
    if not all(isinstance(row, list) and len(row) == 2 * size + 1 for row in rows):
        raise InputError('the request has no proper "moves"')
    moves = [(row[:size], row[size:-1], row[-1]) for row in rows]
    plan = Plan(shapes[0], moves, model=model, target=shapes[1] if shapes[1:] else None)
    if fault := pivotplan.verify(plan).fault:
        raise InputError(str(fault))
    return plan


def playable(plan: Plan) -> Message:
    """A plan as the page keeps it. Its file is a .pvp."""
    pivotplan.write(plan, "plan.pvp")
    return {
        "film": film(plan),
        "start": own_json.fields_of(plan.start),
        "target": plan.target and own_json.fields_of(plan.target),
        "file": packed(Path("plan.pvp")),
        "formats": formats(plan.start.lattice, plan.rules),
        "moves": len(plan.moves),
        "steps": plan.steps and plan.step_count,
        "bound": plan.lower_bound,
    }


def planned(request: Message) -> Message:
    start = _drawn(request, "start")
    parallel = field(request, "parallel", bool)
    plan = pivotplan.plan(
        start,
        _drawn(request, "target") if "target" in request else None,
        model=model_in(request, start.lattice),
        method=field(request, "method", str),
        anywhere=field(request, "anywhere", bool),
        add_helpers=field(request, "helpers", bool),
        parallel=parallel,
        time_limit=field(request, "seconds", int, float, NoneType),
        progress=Reporter(parallel),
    )
    return {"plan": playable(plan)}


def replayed(request: Message) -> Message:
    if not isinstance(plan := thing_in(request), Plan):
        raise InputError("the request has no plan")
    return {"plan": playable(plan)}
