"""The five helpers: finding them in a shape, and adding them to one."""

from collections import Counter
from collections.abc import Callable, Iterator, Set

from pivotplan.errors import InputError
from pivotplan.world.lattice import LATTICES, Cell
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape, check_pair

HELPERS = 5

Tick = Callable[[], None]
"""Called before each trip that is tried, which takes O(n) time. It raises when the time is up."""


def potential(cell: Cell) -> tuple[int, int]:
    """Least in the south-west, and greatest in the north-east. No two cells have the same."""
    return cell[0] + cell[1], cell[0]


def helpers_needed(shape: Shape) -> int:
    """Five or, in a shape too small for that, all modules but one."""
    return min(HELPERS, len(shape) - 1)


def outer_free(robot: PlanarRobot, tick: Tick = lambda: None) -> Iterator[Cell]:
    """The modules that can get past all the others, which stand still. Greatest potential first."""
    cells = robot.grid.cells()
    west, east = cells[0][0], cells[-1][0]
    blocks = Counter(cell for block in robot.grid.blocks() for cell in block)
    for cell in sorted((cell for cell in cells if blocks[cell] == 1), key=potential, reverse=True):
        tick()
        if any(not west <= x <= east for x, _ in robot.reach(cell)):
            yield cell


def free_on_the_outside(shape: Shape, tick: Tick = lambda: None) -> list[Cell]:
    """As many modules as can leave for the outside by monkey moves, one after another, but at most five.

    Each is judged with those before it taken away. All orders are tried, as one module's going can make
    a cut vertex of another.

    >>> free_on_the_outside(Shape.square([(0, 0), (1, 0), (2, 0)]))
    [(2, 0), (1, 0)]
    """
    robot, needed = PlanarRobot(shape, Model.MONKEY), helpers_needed(shape)
    tried: set[frozenset[Cell]] = set()

    def longest(gone: list[Cell]) -> list[Cell]:
        best = gone
        for cell in outer_free(robot, tick) if len(gone) < needed else ():
            if (chosen := frozenset([*gone, cell])) not in tried:
                tried.add(chosen)
                robot.grid.update([cell], [])
                best = max(best, longest([*gone, cell]), key=len)
                robot.grid.update([], [cell])
                if len(best) == needed:
                    break
        return best

    return longest([])


def helper_cells(shape: Shape, blocked: Set[Cell] = frozenset()) -> list[Cell]:
    """Five empty cells in a line that points away from the shape, westwards unless `blocked` forbids it.

    >>> helper_cells(Shape.square([(0, 0), (0, 1)]))
    [(-1, 0), (-2, 0), (-3, 0), (-4, 0), (-5, 0)]
    """
    tiling = LATTICES[shape.lattice]
    for turns in range(len(tiling.ring)):
        x, y = min((tiling.image(cell, -turns) for cell in shape.cells), key=potential)
        line = [tiling.image((x - step, y), turns) for step in range(1, HELPERS + 1)]
        if blocked.isdisjoint(line):
            return line
    raise InputError("the helpers cannot be added: on every side, blocked cells lie where their line would")


def with_helpers(start: Shape, target: Shape | None) -> tuple[Shape, Shape | None]:
    """Both shapes, each with modules on `helper_cells` that neither shape blocks."""
    blocked = start.blocked
    if target is not None:
        check_pair(start, target)
        blocked |= target.blocked
        target = target._with(cells=target.cells.union(helper_cells(target, blocked)))
    return start._with(cells=start.cells.union(helper_cells(start, blocked))), target


def added_helpers(plan: Plan, start: Shape, target: Shape | None) -> dict[str, list[Cell]]:
    """Where a plan from `with_helpers(start, target)` has the helpers, even if it has moved the target."""
    places = {"start": sorted(plan.start.cells - start.cells)}
    helped = with_helpers(start, target)[1]
    if target and helped and plan.target:
        (x, y), (hx, hy) = min(plan.target.cells), min(helped.cells)
        places["target"] = sorted((cx + x - hx, cy + y - hy) for cx, cy in helped.cells - target.cells)
    return places
