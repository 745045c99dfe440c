"""The built-in program, and the test of whether it takes a task."""

from itertools import count
from typing import Any

from pivotplan.errors import GaveUp
from pivotplan.planners.local.module import Module
from pivotplan.planners.local.relay import Roll
from pivotplan.planners.local.rim import RADIUS, Stuck, Token, View
from pivotplan.planners.local.scheduler import Scheduler, Simulation
from pivotplan.planners.local.streams import Hello, Sketch, Streamer, Wake
from pivotplan.planners.local.survey import Dealt, Election, Go, is_least_nearby
from pivotplan.planners.problem import Problem
from pivotplan.planners.progress import Progress
from pivotplan.planners.refusals import framed, pointing
from pivotplan.world.faces import pockets
from pivotplan.world.lattice import HEX, Cell

_STEPS_A_REPORT = 4096


class Local(Module):
    """Passes the token on, rolls when the token says so, or takes its place in a stream."""

    radius = RADIUS

    def __init__(self) -> None:
        self._awake = False
        self._trip: Token | None = None
        self._streamer: Streamer | None = None

    def act(self) -> None:
        if not self._awake:
            self._awake = True
            if is_least_nearby(self.cell, self._view()):
                self._hold(Election.begun(self.cell))
        elif trip := self._trip:
            self._trip = None
            self._hold(trip)
        elif self._streamer:
            self._streamer.act(self)

    def receive(self, sender: Cell, message: Any) -> None:
        if self._streamer and isinstance(message, Hello | Sketch | Wake):
            self._streamer.receive(self, sender, message)
        else:
            self._hold(message)

    def _view(self) -> View:
        return View(lambda cell: self.sense(cell) == "full", self.target, self.rules)

    def _hold(self, token: Token) -> None:
        view, cell = self._view(), self.cell
        while True:
            if isinstance(token, Dealt):
                self._streamer = Streamer(self, token.ticket)
            elif isinstance(token, Go) and token.firsts[0] == cell and self._streamer:
                self._streamer.released = True
            following = token.step(view)
            if following is None:
                return
            if following.cell != cell:
                break
            token = following
        if isinstance(following, Roll):
            self._trip = following
            self.move(following.cell)
        else:
            self.send(following.cell, following)


def rehearse(problem: Problem, progress: Progress) -> str:
    """'streams' or 'relay': how the modules will do the task. Raises GaveUp, with the reason, if they cannot.

    This follows the token on a set of cells. There is only one token, so every schedule does the same.
    """
    start, target, rules = problem[:3]
    if start.lattice != "hex" or not rules.planar:
        raise GaveUp(
            f"the local method is for hexagons in the paper's models, not for {start.lattice} {rules}"
        )
    if target.colours:
        raise GaveUp("the local method cannot sort colours")
    if len(start) == 1:
        raise GaveUp("the local method needs two modules or more")
    for name, shape in ("start", start), ("target", target):
        if pocket := next(pockets(HEX, shape.cells), None):
            words = f"the local method needs shapes without holes, and the {name} has one on {{}}"
            raise pointing(GaveUp, words, name, list(pocket.cells()))
    cells = set(start.cells)
    view = View(cells.__contains__, target, rules)
    token: Token = Election.begun(min(cells))
    for steps in count():
        if steps % _STEPS_A_REPORT == 0:
            progress("Testing the task", steps, 0)
        try:
            following = token.step(view)
        except Stuck as stuck:
            raise framed(GaveUp, "the local method does not take this task: ", stuck) from None
        if following is None:
            break
        if isinstance(following, Roll):
            cells.remove(token.cell)
            cells.add(following.cell)
        token = following
    return "streams" if isinstance(token, Go) else "relay"


def local(problem: Problem, progress: Progress, limit: int | None = None) -> Simulation:
    how = rehearse(problem, progress)
    run = Scheduler(Local, problem, limit).run(progress)
    return run._replace(plan=run.plan._with(method=f"local+{how}"))
