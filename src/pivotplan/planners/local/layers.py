"""The geometry of the two streams.

In a frame, a row is the cells of one y, and the target lies ahead of the start along the rows. The *neck* is
the cells that they share. One stream rolls over the robot and the other under it. Each takes the start apart
by its own outermost row, from the front; on reaching the neck's rows, it goes on with slanting columns from
the back. The target is built in the reverse of the same order, mirrored. So no module climbs without need.
"""

from functools import lru_cache
from typing import NamedTuple

from pivotplan.planners.local.rim import Full, is_corner
from pivotplan.world.lattice import HEX, Cell
from pivotplan.world.shape import Shape

UP, DOWN = 1, -1
Key = tuple[int, int, int]

_ROUND = 12  # tickets in which each stream has one run; longer runs spare the token walks, but make queues
# Going round the neck's far side costs two moves a trip. That stream's share keeps this to 5% of the moves.
_SHARE_PER_MOVE = 0.05 / 2


def turned(cell: Cell, turns: int) -> Cell:
    return HEX.image(cell, turns) if turns else cell


def ahead(cell: Cell, turns: int) -> int:
    """How far along the frame's rows the cell is, in half cells."""
    x, y = turned(cell, turns)
    return 2 * x + y


def reach(cell: Cell) -> tuple[int, ...]:
    """The cell's row in each frame. The greatest over some cells give the hexagon that bounds them."""
    x, y = cell
    return y, x + y, x, -y, -x - y, -x


class Terms(NamedTuple):
    """The few numbers from which every module works out the same order for the target."""

    turns: int
    neck: tuple[int, ...]
    """The neck is the target's cells within this `reach`."""
    streams: tuple[int, ...]

    def in_neck(self, cell: Cell) -> bool:
        return all(row <= most for row, most in zip(reach(cell), self.neck, strict=True))

    def row(self, cell: Cell, stream: int) -> int:
        return stream * reach(cell)[self.turns]

    def past_neck(self, cell: Cell, stream: int) -> int:
        """By how many rows the cell is beyond the neck, on the stream's side."""
        return self.row(cell, stream) - self.neck[self.turns if stream == UP else self.turns - 3]

    def key(self, cell: Cell, stream: int, facing: int = 1) -> Key:
        """A stream takes cells by rising key. `facing` is -1 for the target."""
        row, along = self.row(cell, stream), facing * ahead(cell, self.turns)
        if self.past_neck(cell, stream) > 0:
            return 0, -row, -along
        return 1, along - row, -row


def is_roomy(cell: Cell, full: Full) -> bool:
    """Whether a module can roll through this empty cell, and meet only those before and behind it."""
    empty = [near for near in HEX.neighbours(cell) if not full(near)]
    return is_corner(cell, full) and sum(any(map(full, HEX.neighbours(near))) for near in empty) == 2


class Intake(NamedTuple):
    """For each ticket, its stream and its cell of the target."""

    streams: list[int]
    cells: list[Cell]
    tickets: dict[Cell, int]
    begins: int
    """How far `ahead` the first of those cells is."""


@lru_cache(maxsize=4)
def rim_of(target: Shape) -> list[Cell]:
    return sorted({near for cell in target.cells for near in HEX.neighbours(cell)} - target.cells)


@lru_cache(maxsize=8)
def intake(target: Shape, terms: Terms) -> Intake | None:
    """None if the target has a narrow place, or if the streams' order does not take it apart by corners.

    None too for a lone spare module, which the relay brings as fast, and without the laps of dealing.
    """
    left = set(target.cells)
    vacant = [cell for cell in left if not terms.in_neck(cell)]
    if len(vacant) < 2 or not all(is_roomy(cell, left.__contains__) for cell in rim_of(target)):
        return None
    streams = _pattern(vacant, terms)
    queues = {s: sorted(vacant, key=lambda cell: terms.key(cell, s, -1), reverse=True) for s in (UP, DOWN)}
    taken = []
    for stream in reversed(streams):
        for queue in queues.values():
            while queue[-1] not in left:
                queue.pop()
        choices = (queues[owner][-1] for owner in (stream, -stream) if owner in terms.streams)
        cell = next((cell for cell in choices if is_corner(cell, left.__contains__)), None)
        if cell is None:
            return None
        left.remove(cell)
        taken.append(cell)
    taken.reverse()
    begins = min(ahead(cell, terms.turns) for cell in vacant)
    return Intake(streams, taken, {cell: ticket for ticket, cell in enumerate(taken)}, begins)


def _pattern(vacant: list[Cell], terms: Terms) -> list[int]:
    """The stream of each ticket. If there are two, they have the first two tickets."""
    if len(terms.streams) == 1:
        return [terms.streams[0]] * len(vacant)
    own = {s: sum(terms.past_neck(cell, s) > 0 for cell in vacant) for s in (UP, DOWN)}
    minor = DOWN if own[DOWN] <= own[UP] else UP
    lengths = [ahead(cell, terms.turns) for cell in vacant]
    trip = sum(lengths) / len(vacant) - min(lengths)  # in half cells to the neck, and so in moves from afar
    share = max((len(vacant) - own[-minor]) / len(vacant), _SHARE_PER_MOVE * trip)
    run = max(1, round(_ROUND * min(share, 1 / 2)))
    return [minor if 1 <= ticket % _ROUND <= run else -minor for ticket in range(len(vacant))]


class Peeled(NamedTuple):
    """The last key that each stream has taken from the start."""

    up: Key | None = None
    down: Key | None = None

    def has(self, cell: Cell, terms: Terms) -> bool:
        """Whether a spare module on this cell has been taken."""
        if self.up is not None and terms.key(cell, UP) <= self.up:
            return True
        return self.down is not None and terms.key(cell, DOWN) <= self.down

    def with_key(self, stream: int, key: Key) -> "Peeled":
        return self._replace(up=key) if stream == UP else self._replace(down=key)
