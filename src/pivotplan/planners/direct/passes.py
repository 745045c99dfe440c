"""Plans of long trips alone. A *pass* is a lane that only transfers; all lies in the order of filling."""

from collections.abc import Iterator, Sequence
from operator import mul
from typing import NamedTuple

from pivotplan.planners.direct.track import BUILDING, Temper, Track
from pivotplan.planners.problem import Problem
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Plan

HUGE = 1_000_000  # moves in the bound, from which memory counts for more than the last per cent of length
_PULLS = (4, 4, 0, 12)  # of each round of passes; later rounds gain nothing
_GOOD_ENOUGH = 1.02  # times the bound: no further round is made


class _Pass(NamedTuple):
    first: int
    peeling: Sequence[Cell] = ()


def by_transfers(track: Track) -> Plan | None:
    """The best of a few passes, or None if transfers alone do not do the task.

    A pass that follows another fills an end in the reverse of the order in which the other emptied it.
    That gains about a tenth.
    """
    if track.problem.bound > HUGE:
        return _one_at_a_time(track)
    passes, best = [_Pass(0), _Pass(1)], None
    for number, pull in enumerate(_PULLS):
        followers = []
        for pair in (passes[i : i + 2] for i in range(0, len(passes), 2)):  # more would take more memory
            track.lanes = [track.lane(Temper.FRUGAL, first, pull, peeling) for first, peeling in pair]
            track.advance(1)
            for made, lane in zip(pair, track.lanes, strict=True):
                if not lane.strays:
                    followers.append((lane.length, _Pass(1 - made.first, lane.departures)))
                    best = track.plan_of(lane) if best is None or lane.length < len(best.moves) else best
        if best is None or _will_do(len(best.moves), track):
            break
        passes = [follower for _, follower in sorted(followers)[:2]]
        if number == 0:
            passes += _in_rows(track.problem)
    return best


def _will_do(length: int, track: Track) -> bool:
    return length <= _GOOD_ENOUGH * track.problem.bound or track.has_used(BUILDING)


def _in_rows(problem: Problem) -> Iterator[_Pass]:
    """Passes that fill the target row by row, or layer by layer, from each side."""
    vacancies = sorted(problem.target.cells - problem.start.cells)
    dimension = problem.rules.dimension
    axes = [tuple(int(i == axis) for i in range(dimension)) for axis in range(dimension)]
    for axis in [*axes, (1, 1)] if problem.start.lattice == "hex" else axes:
        rows = sorted(vacancies, key=lambda cell: sum(map(mul, cell, axis)))
        yield _Pass(0, rows)
        yield _Pass(0, rows[::-1])


def _one_at_a_time(track: Track) -> Plan | None:
    """Earlier passes are rehearsals, so that only one plan is ever held, unless time may run out."""
    pulls = _PULLS[: 2 if track.problem.bound > 10 * HUGE else 3]
    peeling: Sequence[Cell] = ()
    best = None
    for number, pull in enumerate(pulls):
        track.lanes = [track.lane(Temper.FRUGAL, number % 2, pull, peeling)]
        track.advance(1)
        length, peeling = track.leader.length, track.leader.departures
        if track.leader.strays:
            return best
        last = number + 1 == len(pulls) or _will_do(length, track)
        if (last or track.progress.seconds_left is not None) and (best is None or length < len(best.moves)):
            best = track.plan_of(track.leader)
        if last:
            break
    track.lanes = []
    return best
