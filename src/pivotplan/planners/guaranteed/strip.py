"""What the planners share that take both shapes to a strip, which is a straight line of modules.

A strip crawls by sending its last module to its head. That needs only restricted moves, on either lattice.
"""

from collections import deque
from collections.abc import Callable, Sequence, Set

from pivotplan.errors import GaveUp, PlannerFault
from pivotplan.planners.progress import Progress
from pivotplan.world.lattice import LATTICES, Cell, Lattice, name_cell
from pivotplan.world.limits import MAX_COORDINATE, MAX_MOVES
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import PlanarRobot, joined
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

Straighten = Callable[[PlanarRobot, str], None]
"""Turns the robot into a strip, anywhere and in any direction. It is given a name for its stage."""


def through_strips(
    start: Shape,
    target: Shape,
    model: Model,
    progress: Progress,
    method: str,
    check: Callable[[], None],
    straighten: Straighten,
) -> Plan:
    """Straightens both shapes, carries one strip onto the other, and plays the target's half backwards.

    `check` raises GaveUp if the shapes fail the method's own condition, which two strips never do.
    It comes after the refusals here, as those are quick whatever the size.
    """
    if start.fixed or start.blocked or target.fixed or target.blocked:
        raise GaveUp(f"the {method} method cannot honour fixed modules or blocked cells")
    if target.colours:
        raise GaveUp(f"the {method} method cannot honour the target's colours")
    n, tiling = len(start), LATTICES[start.lattice]
    if n * (tiling.distance(min(start.cells), min(target.cells)) - 2 * n) > 2 * MAX_MOVES:
        raise GaveUp(f"the target is so far away that any plan passes the limit of {MAX_MOVES:,} moves")
    if not (is_strip(tiling, start.cells) and is_strip(tiling, target.cells)):
        if n * (n - 1) // 2 > MAX_MOVES:
            raise GaveUp(f"a strip of {n:,} modules is too long for the limit of {MAX_MOVES:,} moves")
        check()

    def straightened(shape: Shape, phase: str) -> PlanarRobot:
        progress(phase, 0, n - 1)
        robot = PlanarRobot(shape, model)
        if not is_strip(tiling, shape.cells):
            with robot.doing("", phase=phase):
                straighten(robot, phase)
        return robot

    try:
        there = straightened(start, "To a strip")
        back = straightened(target, "From a strip")
        with there.doing("Crawl", phase="Carry"):
            carry(there, back.grid.cells(), progress)
    except PlannerFault:
        if has_room(start) and has_room(target):
            raise
        raise GaveUp(
            f"the {method} method has no room for its strip, as coordinates end at ±{MAX_COORDINATE:,}"
        ) from None
    check_length(there.mark + back.mark)
    runs = joined(there.runs() + back.runs()[::-1])
    moves = there.take_moves()
    moves.extend_reversed(back.moves)
    return Plan(start, moves, model=model, target=target, runs=runs, method=method)


def has_room(shape: Shape) -> bool:
    """Whether the limit on coordinates is out of a strip's reach."""
    # A strip grows, turns, and overshoots as it straightens, by its own length each; a fourth is for trips.
    reach = 4 * len(shape)
    return max(max(abs(x), abs(y)) for x, y in shape.cells) + reach <= MAX_COORDINATE


def check_length(moves: int) -> None:
    if moves > MAX_MOVES:
        raise GaveUp(f"the way through a strip takes more than the limit of {MAX_MOVES:,} moves here")


def is_strip(tiling: Lattice, cells: Set[Cell]) -> bool:
    """Whether the cells make a straight line."""
    x, y = min(cells)
    return any(all((x + i * dx, y + i * dy) in cells for i in range(len(cells))) for dx, dy in tiling.ring)


def carry(robot: PlanarRobot, goal: Sequence[Cell], progress: Progress) -> None:
    """Crawls a strip of two or more modules onto the strip `goal`. At distance d that is O(n (n + d)) moves.

    It turns parallel to the goal, bends aside until its head is in line, straightens, and slides.
    Every bend is by one side of the polygon, so the strip never comes near itself.
    """
    ring, goal = robot.lattice.ring, sorted(goal)
    snake = deque(robot.grid.cells())
    if list(snake) == goal:
        return
    n, along = len(snake), _step(goal[0], goal[1])

    def beside(heading: Cell) -> tuple[Cell, Cell]:
        return ring[ring.index(heading) - 1], ring[(ring.index(heading) + 1) % len(ring)]

    def crawl(heading: Cell, count: int) -> None:
        for done in range(count):
            progress("Carry", done, count)
            head = snake[-1][0] + heading[0], snake[-1][1] + heading[1]
            if robot.travel(snake.popleft(), [head]) is None:
                raise PlannerFault(f"the strip's last module cannot reach {name_cell(head)}, which is a bug")
            snake.append(head)
            check_length(robot.mark)

    def face(headings: Sequence[Cell]) -> None:
        if _step(snake[-2], snake[-1]) not in headings:
            snake.reverse()

    backwards = -along[0], -along[1]
    if _step(snake[0], snake[1]) != along:
        face(beside(along))
        crawl(along, n - 1)
    # The goal is `aside` steps towards `side` and `ahead` steps towards `heading` from the strip.
    offset = _step(min(snake), goal[0])
    routes = [
        (_cross(heading, offset) * sign, _cross(offset, side) * sign, heading, side)
        for heading in (along, backwards)
        for side in beside(heading)
        if (sign := _cross(heading, side)) * _cross(heading, offset) >= 0
    ]
    aside, ahead, heading, side = max(routes)
    straightening = n - 1 if aside else 0
    face([heading])
    crawl(side, aside)
    crawl(heading, max(ahead, straightening))
    snake.reverse()
    crawl((-heading[0], -heading[1]), straightening - ahead)


def _step(cell: Cell, to: Cell) -> Cell:
    return to[0] - cell[0], to[1] - cell[1]


def _cross(a: Cell, b: Cell) -> int:
    return a[0] * b[1] - a[1] * b[0]
