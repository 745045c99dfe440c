"""Thin loops of modules, on which a cut test must go all the way round."""

from pivotplan import Plan, Shape
from pivotplan.world.lattice import LATTICES, plus
from pivotplan.world.plan import unpack
from pivotplan.world.rules import rules

_AXES = {"cube": [(1, 0, 0), (0, 0, 1)], "fcc": [(1, 1, 0), (1, -1, 0)]}


def ring(lattice, side):
    """A thin loop, and its corners."""
    ways = LATTICES[lattice].ring
    if lattice in _AXES:
        ways = _AXES[lattice] + [tuple(-along for along in way) for way in _AXES[lattice]]
    cells = [LATTICES[lattice].lifted((0, 0))]
    for way in ways:
        for _ in range(side):
            cells.append(plus(cells[-1], way))
    return Shape(lattice, cells[:-1]), cells[:-1:side]


def excursions(shape, table, corners):
    """For each corner, a move that opens the ring there, and the move back."""
    found = []
    for corner in corners:
        robot = table.robot(shape)
        out = next(move for move in robot.options(corner) if _opens(shape, table, move))
        robot.play([out])
        back = next(move for move in robot.options(out[1]) if move[1] == out[0])
        found.append([unpack(out, table), unpack(back, table)])
    return found


def _opens(shape, table, move):
    cell, to, _ = unpack(move, table)
    return sum(near in shape and near != cell for near in LATTICES[table.lattice].neighbours(to)) == 1


def restless_ring():
    """24,000 hexagons, and 120,000 moves by which the corners open the ring and close it in turn."""
    shape, corners = ring("hex", 4_000)
    trips = excursions(shape, rules("hex", "monkey"), corners)
    return Plan(shape, [move for trip in trips for move in trip] * 10_000)
