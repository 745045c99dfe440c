"""Bridge (Lemma lem:bridge): a crew of three walks round ℓ in its flower, and bridges where it is stopped."""

from itertools import permutations

from pivotplan.planners.guaranteed.universal.builder import around
from pivotplan.planners.guaranteed.universal.leaf import Leaf, Outcome
from pivotplan.world.lattice import HEX, Cell

_FLOWER = [(0, 0), *HEX.ring]


def flower(centre: Cell) -> list[Cell]:
    return around(centre, _FLOWER)


def valid_flower(leaf: Leaf, m: Cell) -> tuple[Cell, list[Cell]] | None:
    """The centre of a flower that holds a crew of three with m in it and no other module, and that crew."""
    grid = leaf.robot.grid
    for centre in flower(m):
        if grid.degree(centre) + (centre in grid) != 3:
            continue
        crew = [cell for cell in flower(centre) if cell in grid]
        if _is_connected(crew) and _is_crew(leaf, crew):
            return centre, crew
    return None


def _is_connected(trio: list[Cell]) -> bool:
    a, b, c = trio
    return [HEX.distance(a, b), HEX.distance(b, c), HEX.distance(c, a)].count(1) >= 2


def _is_crew(leaf: Leaf, trio: list[Cell]) -> bool:
    """Whether the three can leave ℓ one after another, and leave it 2-connected."""
    grid = leaf.robot.grid

    def has_room(cell: Cell, left: tuple[Cell, ...]) -> bool:
        sides = "".join("#" if near in grid and near not in left else "." for near in HEX.neighbours(cell))
        return "..." in sides * 2

    gone, come = leaf.pending()
    return (
        all(cell in come or (cell in leaf.cells and cell not in leaf.parent) for cell in trio)
        and set(come) <= set(trio)
        and any(all(has_room(order[i], order[:i]) for i in range(3)) for order in permutations(trio))
        and leaf.is_2_connected_without({*gone, *trio} & leaf.cells)
    )


def bridge(leaf: Leaf, centre: Cell, crew: list[Cell]) -> bool:
    """False, with nothing moved, if the cells where the crew would bridge are off limits."""
    robot = leaf.robot
    body = leaf.cells.difference(leaf.pending()[0], crew)
    ways = sorted((_flowers(leaf, body, centre, crew, sense) for sense in (1, -1)), key=len)
    if len(leaf.parent) == 2:  # away from v1, which is to stay movable
        ways.sort(key=lambda centres: HEX.distance(centres[-1], leaf.parent[0]) <= 3)
    mark = robot.mark
    with robot.doing("Bridge"):
        for centres in ways:
            if _walk(leaf, body, centres, crew):
                robot.reached["Bridge"] += 1
                if robot.checking:
                    robot.ensure(all(cell in robot.grid for cell in body), "Bridge moved its crew alone")
                return True
            robot.undo(mark)
    return False


def _flowers(leaf: Leaf, body: set[Cell], first: Cell, crew: list[Cell], sense: int) -> list[Cell]:
    """The centres of the maximal sequence F1, ..., Fk of empty flowers along the boundary of `body`."""
    grid = leaf.robot.grid

    def meets_body(centre: Cell, side: int) -> bool:
        return not body.isdisjoint(flower(HEX.neighbours(centre)[side % 6]))

    centres = [first]
    side = next((side for side in range(6) if meets_body(first, side)), None)
    if side is None:
        return centres
    seen = set()
    while (state := (centres[-1], side % 6)) not in seen:
        seen.add(state)
        if meets_body(centres[-1], side + sense):
            side += sense
            continue
        ahead = HEX.neighbours(centres[-1])[(side + sense) % 6]
        if any(cell in grid and cell not in crew for cell in flower(ahead)):
            break
        centres.append(ahead)
        side -= sense
    return centres


def _walk(leaf: Leaf, body: set[Cell], centres: list[Cell], crew: list[Cell]) -> bool:
    """Takes the crew from flower to flower, and bridges from the first one that touches the rest."""
    robot = leaf.robot
    for centre in centres:
        crew = _enter(leaf, centre, crew)
        if not crew:
            return False
        rim = (cell for cell in HEX.ball(centre, 2) if cell in robot.grid)
        if any(cell not in body and cell not in crew for cell in rim):
            window = [cell for cell in around(centre) if cell in crew or cell not in robot.grid]
            if leaf.seek(centre, rise=False, window=window) is Outcome.BRIDGED:
                return True
    return False


def _enter(leaf: Leaf, centre: Cell, crew: list[Cell]) -> list[Cell]:
    """The maneuvers of Lemma lem:crewCycle. Returns the crew's new cells, or none if there is no way."""
    robot, petals = leaf.robot, set(flower(centre))

    def is_inside(gone: list[Cell], come: list[Cell]) -> bool:
        moved = [*(cell for cell in crew if cell not in gone), *come]
        return petals.issuperset(moved) and _is_connected(moved)

    if is_inside([], []) or robot.maneuver(centre, crew, is_inside):
        return [cell for cell in flower(centre) if cell in robot.grid]
    return []
