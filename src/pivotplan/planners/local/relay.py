"""The relay: one module rolls at a time, and between trips a token looks for the next.

The *goal* is the first empty cell in the target's order. A *spare* module is off the target, and a *loose*
one is spare or comes after the goal. The token traces the way by which a module could reach the goal, back to
the first spare corner, or else the first loose one. If there is none, a module in the way is parked further
off. Only corners leave and only cells beside one run of modules are filled, so no hole ever forms.
"""

from functools import cache
from typing import NamedTuple

from pivotplan.planners.local.order import order
from pivotplan.planners.local.rim import (
    Edge,
    Full,
    Lap,
    Stuck,
    Token,
    View,
    Way,
    arcs,
    beside,
    edge_of,
    is_corner,
    onward,
)
from pivotplan.planners.refusals import pointing
from pivotplan.world.lattice import HEX, Cell
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.rules import Rule, RuleSet

_REMEMBERED = 32  # empty cells that a token keeps in mind; it needs a lap to learn of more
_PARKING = 4  # cells from the place being cleared: the least that leaves room for a module to roll between
_PATIENCE = 40  # parkings for one goal, beyond one for each module: all of a long arm may have to go


@cache
def _turning(rules: RuleSet, turn: int) -> list[Rule]:
    return [rule for rule in rules if (rule.turn == "ccw") == (turn == 1)]


def _rolled(cell: Cell, turn: int, view: View, without: Cell | None = None) -> Cell | None:
    """Where one move takes a module from the cell, if the module on `without` is away."""
    x, y = cell

    def full(offset: Cell) -> bool:
        near = x + offset[0], y + offset[1]
        return near != without and view.full(near)

    for rule in _turning(view.rules, turn):
        if all(map(full, rule.full)) and not any(map(full, rule.empty)):
            to = x + rule.to[0], y + rule.to[1]
            return None if to in view.target.blocked or max(map(abs, to)) > MAX_COORDINATE else to
    return None


def _without(cell: Cell, full: Full) -> Full:
    return lambda near: near != cell and full(near)


class Job(NamedTuple):
    """What the token carries from trip to trip."""

    root: Cell
    gaps: tuple[int, ...] = ()
    """The ranks of all empty cells of the target that touch the robot and come before `horizon`, in order."""
    horizon: int = 0
    trips: tuple[int, int] = (0, 0)
    """How long the last search was, clockwise and counterclockwise."""
    record: int = 0
    """The highest rank that a goal has had."""
    parked: int = 0
    """Modules parked since then."""
    buried: Cell | None = None
    """A spare module that is being dug out."""

    def noting(self, cells: list[Cell], view: View) -> "Job":
        """The job after a look at these cells."""
        rank = order(view.target, self.root).rank
        seen = {rank[cell]: view.full(cell) for cell in cells if rank.get(cell, self.horizon) < self.horizon}
        gaps = sorted(gap for gap in {*self.gaps, *seen} if not seen.get(gap))
        horizon = gaps[_REMEMBERED] if len(gaps) > _REMEMBERED else self.horizon
        return self._replace(gaps=tuple(gaps[:_REMEMBERED]), horizon=horizon)

    def goal(self, view: View) -> Cell:
        return order(view.target, self.root).cells[self.gaps[0]]

    def anchors(self, cell: Cell, view: View) -> bool:
        """Whether the robot would lose touch with the root without this module."""
        if HEX.distance(cell, self.root) != 1:
            return cell == self.root
        return not view.full(self.root) and sum(map(view.full, HEX.neighbours(self.root))) == 1

    def can_spare(self, cell: Cell, view: View) -> bool:
        """Whether the module has a move, and leaves the others whole and in touch with the root."""
        if cell in view.target.fixed or self.anchors(cell, view) or not is_corner(cell, view.full):
            return False
        return any(_rolled(cell, turn, view) for turn in (1, -1))

    def may_take(self, cell: Cell, view: View, *, loose: bool) -> bool:
        rank = order(view.target, self.root).rank.get(cell)
        return (rank is None or (loose and rank > self.gaps[0])) and cell not in view.target.fixed


class Contact(NamedTuple):
    """Where the start meets the target, as far as a lap has seen. With it the relay needs no lap to begin."""

    root: Cell | None = None
    gaps: tuple[Cell, ...] = ()
    """The empty cells of the target that touch the robot. One more than are remembered stands for many."""

    def noting(self, cell: Cell, middle: Cell, view: View) -> "Contact":
        """After a look round this module. The root is the target's cell that is nearest to `middle`."""
        seen = [near for near in (cell, *HEX.neighbours(cell)) if near in view.target.cells]
        roots = seen if self.root is None else [self.root, *seen]
        root = min(roots, key=lambda near: (HEX.distance(near, middle), near), default=None)
        gaps = dict.fromkeys([*self.gaps, *(near for near in seen if not view.full(near))])
        return Contact(root, tuple(gaps)[: _REMEMBERED + 1])

    def begin(self, edge: Edge, view: View) -> Token | None:
        if self.root is None:
            words = "the start, round {}, neither touches nor overlaps the target"
            raise pointing(Stuck, words, "start", [edge.cell])
        if len(self.gaps) > _REMEMBERED:
            return resume(Job(self.root), edge, view)
        rank = order(view.target, self.root).rank
        return resume(Job(self.root, tuple(sorted(rank[gap] for gap in self.gaps)), len(rank)), edge, view)


def resume(job: Job, edge: Edge, view: View) -> Token | None:
    """The token that begins the next trip. None if the target is complete."""
    size = len(view.target)
    if not job.gaps:
        return None if job.horizon == size else Gather(job._replace(horizon=size), Lap(edge))
    if job.gaps[0] > job.record:
        job = job._replace(record=job.gaps[0], parked=0)
    if job.parked > _PATIENCE + size:
        raise pointing(Stuck, "no way could be cleared for a module to reach {}", "target", [job.goal(view)])
    if job.buried is not None:
        return Scout(job, Lap(edge))
    return Approach(job, Way(edge.cell))


class Gather(NamedTuple):
    """A lap that collects the first empty cells of the target."""

    job: Job
    lap: Lap

    @property
    def cell(self) -> Cell:
        return self.lap.edge.cell

    def step(self, view: View) -> Token | None:
        job = self.job.noting(HEX.neighbours(self.cell), view)
        lap = self.lap.onward(view.full)
        return Gather(job, lap) if lap else resume(job, self.lap.edge, view)


class Approach(NamedTuple):
    """Walks to the goal, to trace the way to it."""

    job: Job
    way: Way
    tried: int = 0
    """Searches that failed: both ways for a spare module, then both ways for a loose one."""
    hindrance: Cell | None = None
    """The module to park if all fail."""

    @property
    def cell(self) -> Cell:
        return self.way.cell

    def step(self, view: View) -> Token:
        goal = self.job.goal(view)
        if HEX.distance(self.cell, goal) > 1:
            return self._replace(way=self.way.onward(goal, view.full))
        edge = Edge(self.cell, HEX.neighbours(self.cell).index(goal))
        clockwise, counter = self.job.trips
        turn = 1 if (counter < clockwise) != (self.tried % 2 == 1) else -1
        return Trace(self.job, edge, turn, goal, 0, self.tried, self.hindrance)


class Trace(NamedTuple):
    """Rolls an imagined module away from the goal, until a real one could take its place."""

    job: Job
    edge: Edge
    turn: int
    ghost: Cell
    length: int
    tried: int
    hindrance: Cell | None

    @property
    def cell(self) -> Cell:
        return self.edge.cell

    def step(self, view: View) -> Token:
        job, ghost, turn = self.job, self.ghost, self.turn
        if HEX.distance(self.cell, ghost) > 1:
            return self._replace(edge=onward(self.edge, view.full, turn))
        goal = job.goal(view)
        for near in HEX.neighbours(ghost):
            if self._can_come(near, goal, view):
                trips = (job.trips[0], self.length) if turn == 1 else (self.length, job.trips[1])
                trip = Roll(job._replace(trips=trips), near, -turn, near, None)
                return Call(Way(self.cell), trip)
        encloses = ghost == goal and arcs(goal, view.full) != 1
        to = None if encloses else _rolled(ghost, turn, view)
        if to is not None and to != goal:
            return self._replace(ghost=to, length=self.length + 1)
        if self.tried == 1:
            peel = _peel(job, view) if ghost == goal and not is_corner(goal, view.full) else None
            return Call(Way(self.cell), peel) if peel else Scout(job, Lap(self.edge))
        if self.tried == 3:
            return _evict(job, self.edge, self.hindrance, goal, view)
        return Approach(job, Way(self.cell), self.tried + 1, self.hindrance)

    def _can_come(self, cell: Cell, goal: Cell, view: View) -> bool:
        # Beside the goal a loose module is as good as a spare one, if it is what shuts the goal in.
        shut_in = self.ghost == goal and not is_corner(goal, view.full)
        return (
            view.full(cell)
            and self.job.may_take(cell, view, loose=self.tried > 1 or shut_in)
            and is_corner(cell, view.full)
            and _rolled(self.ghost, self.turn, view, cell) == cell
            and (self.ghost != goal or arcs(goal, _without(cell, view.full)) == 1)
        )


def _peel(job: Job, view: View) -> "Peel | None":
    """The walk from an end of the modules round the goal: from a spare one, or else a loose one."""
    goal = job.goal(view)
    walks = [
        Peel(job, Lap(Edge(near, (side + 3) % 6)), turn)
        for side, near in enumerate(HEX.neighbours(goal))
        if view.full(near) and job.may_take(near, view, loose=True)
        for turn in (1, -1)
        if not view.full(beside(goal, side - turn))
    ]
    return min(walks, key=lambda walk: (walk.cell in view.target.cells, walk.cell, walk.turn), default=None)


class Peel(NamedTuple):
    """Walks from the goal along the wall or arm that shuts it in, and parks the first module that can leave.

    The free module nearest to the goal would soon be one that was just parked.
    """

    job: Job
    lap: Lap
    turn: int

    @property
    def cell(self) -> Cell:
        return self.lap.edge.cell

    def step(self, view: View) -> Token:
        job, cell = self.job, self.cell
        if job.may_take(cell, view, loose=True):
            if job.can_spare(cell, view):
                return Roll(job, cell, self.turn, cell, job.goal(view))
            if lap := self.lap.onward(view.full, self.turn):
                return self._replace(lap=lap)
        return Scout(job, Lap(self.lap.edge))


class Scout(NamedTuple):
    """A lap that finds out what is in the way. It keeps the modules nearest to the goal, or to `buried`."""

    job: Job
    lap: Lap
    corner: Cell | None = None
    spare: Cell | None = None
    some_spare_can_move: bool = False

    @property
    def cell(self) -> Cell:
        return self.lap.edge.cell

    def step(self, view: View) -> Token:
        job, cell, found = self.job, self.cell, self
        focus = job.buried or job.goal(view)

        def nearer(other: Cell | None) -> Cell:
            return cell if other is None or HEX.distance(cell, focus) < HEX.distance(other, focus) else other

        if (job.buried or job.may_take(cell, view, loose=True)) and job.can_spare(cell, view):
            can_move = found.some_spare_can_move or cell not in view.target.cells
            found = found._replace(corner=nearer(found.corner), some_spare_can_move=can_move)
        if cell not in view.target.cells:
            found = found._replace(spare=nearer(found.spare))
        if lap := self.lap.onward(view.full):
            return found._replace(lap=lap)
        edge = self.lap.edge
        if job.buried:
            return _evict(job, edge, found.corner, focus, view)
        if not found.some_spare_can_move:
            return Scout(job._replace(buried=found.spare), Lap(edge))
        return Approach(job, Way(edge.cell), 2, found.corner)


def _evict(job: Job, edge: Edge, cell: Cell | None, focus: Cell, view: View) -> Token:
    if cell is None:
        raise pointing(Stuck, "no module near {} is free to leave", "start", [focus])
    trip = Roll(job, cell, 1 if job.parked % 2 == 0 else -1, cell, focus)
    return Call(Way(edge.cell), trip)


class Call(NamedTuple):
    """Walks to the module that is to roll, or from which the search for one sets out."""

    way: Way
    trip: "Roll | Peel"

    @property
    def cell(self) -> Cell:
        return self.way.cell

    def step(self, view: View) -> Token:
        if self.cell == self.trip.cell:
            return self.trip
        return self._replace(way=self.way.onward(self.trip.cell, view.full))


class Roll(NamedTuple):
    """Its holder rolls: to the goal or, if there is a `focus`, to a place to park well away from that."""

    job: Job
    cell: Cell
    turn: int
    home: Cell
    focus: Cell | None
    turned_back: bool = False

    def step(self, view: View) -> Token | None:
        cell, job = self.cell, self.job
        if cell == job.goal(view) if self.focus is None else self._may_park(self.focus, view):
            return self._stop(view)
        to = _rolled(cell, self.turn, view)
        if to is None and not self.turned_back:
            return self._replace(turn=-self.turn, turned_back=True)
        if to is not None and (to != self.home or self.turned_back):
            return self._replace(cell=to)
        if self.focus is None or arcs(cell, view.full) != 1:
            raise pointing(Stuck, "the module on {} has no way out", "start", [self.home])
        return self._stop(view)

    def _may_park(self, focus: Cell, view: View) -> bool:
        """Whether it is far enough, and would leave every cell round it open to a rolling module."""
        far = HEX.distance(self.cell, focus) >= max(_PARKING, HEX.distance(self.home, focus) + 1)
        empty = (near for near in HEX.neighbours(self.cell) if not view.full(near))
        return far and all(is_corner(near, view.full) for near in (self.cell, *empty))

    def _stop(self, view: View) -> Token | None:
        job = self.job.noting([self.cell, *HEX.neighbours(self.cell)], view)
        if self.focus is not None:
            job = job._replace(parked=job.parked + 1, buried=None if self.home == job.buried else job.buried)
        if self.home != self.cell:
            job = job.noting([self.home], view._replace(full=lambda _: False))
        return resume(job, edge_of(self.cell, view.full), view)
