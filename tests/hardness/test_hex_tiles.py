"""What is special to hexagons with restricted moves. test_tiles.py checks each built-in tile."""

from dataclasses import replace

import pytest

from pivotplan import Plan, Shape, read, verify
from pivotplan.hardness.compiler.circuit import Catalogue
from pivotplan.hardness.tiles.check import check_tile
from pivotplan.hardness.tiles.file import tiles_of
from pivotplan.hardness.tiles.tile import TileRole
from pivotplan.space.reach import Reach

TILES = {tile.name: tile for tile in tiles_of("hex-restricted")}
SMALL = [name for name, tile in TILES.items() if tile.role in (TileRole.TURN, TileRole.CUT, TileRole.TOGGLE)]


@pytest.mark.parametrize("name", SMALL)
def test_every_image_of_a_tile_passes(name):
    assert {check_tile(image, "restricted").fault for image in TILES[name].images} == {None}


@pytest.mark.parametrize("name", SMALL)
def test_no_module_off_the_walls_can_be_spared(name):
    tile = TILES[name]
    walls = {port.side in "EW": port.wall for port in tile.ports}
    steady = frozenset.intersection(*(state.cells for state in tile.states))
    cells = [cell for cell in steady if all(cell[axis] != row for axis, row in walls.items())]
    assert cells
    for cell in cells:
        states = tuple(replace(state, cells=state.cells - {cell}) for state in tile.states)
        assert check_tile(replace(tile, states=states), "restricted").fault, cell


def test_the_agent_turns_either_way_in_either_lane_without_a_switch():
    catalogue = Catalogue(list(TILES.values()))
    for heading in range(4):
        for lane in 1, -1:
            assert catalogue.passing(TileRole.SWITCH, heading, heading, lane)
            assert catalogue.passing(TileRole.TURN, heading, (heading + 1) % 4, lane)
            assert catalogue.passing(TileRole.TURN, heading, (heading - 1) % 4, lane)


def freed_by_a_cycle(ends):
    """Which modules of a bend ever move, when a frame joins its ends by a long way round."""
    frame = {(x, y) for x in range(-6, 8) for y in range(-6, 8) if x == -6 or y == 7}
    frame |= {(x, 0) for x in range(-6, 0)} | {(1, y) for y in range(2, 8)} | set(ends)
    shape = Shape("hex", {*frame, (0, 0), (0, 1), (1, 1)}, fixed=frame - {(1, -1), (2, 0)})
    reach = Reach(shape, "restricted", limit=5000)
    return reach.movers() & {(0, 0), (0, 1), (1, 1)}


def test_a_cycle_frees_all_of_a_diamond_but_only_the_middle_of_a_neck():
    """So a link is made of necks: three solos could pass a seal."""
    assert freed_by_a_cycle([(0, -1), (2, 1)]) == {(0, 0), (0, 1), (1, 1)}
    assert freed_by_a_cycle([(1, -1), (2, -2), (2, 0), (3, 0)]) == {(0, 1)}


def test_the_authors_locking_toggle_leaks_without_its_spirals(shared):
    """Their slides leave out the spirals. A bridge then frees corners, which get behind the wire.

    With every module held that their traversal leaves alone, nothing gets there.
    """
    traversal = read(shared / "outside" / "talk" / "l2t-traversal.json")
    cells, behind = traversal.start.cells, (5, -5)
    first, last = min(q for q, _ in cells), max(q for q, _ in cells)
    wire_ends = {(q, r) for q, r in cells if q in (first, last)}
    round_the_ends = {(q, r + up) for q, r in wire_ends for up in (-2, -1, 1, 2)}

    def search(fixed):
        start = Shape("hex", cells, fixed=fixed, blocked=round_the_ends)
        return Reach(start, "restricted", stop=[behind], limit=20_000)

    leaky = search(wire_ends)
    leak = Plan(leaky.start, leaky.path(leaky.stops()[0]), model="restricted")
    assert verify(leak).fault is None
    assert behind in leak.end.cells

    held = search(cells - {move.cell for move in traversal.moves})
    assert held.complete
    assert not held.stops()
