"""Why no shape of hexagons is rigid under monkey moves."""

import networkx as nx
import pytest
import twins
from hypothesis import given
from hypothesis import strategies as st

from pivotplan import Model, Plan, generate, verify
from pivotplan.shapes.generators import GENERATORS, all_shapes, mutated
from pivotplan.space.rigid import why_rigid
from pivotplan.world.contact import ContactGraph
from pivotplan.world.lattice import HEX
from pivotplan.world.planar_robot import PlanarRobot

SEEDS = st.integers(0, 10**6)
SHAPES = st.builds(
    mutated,
    st.builds(generate, st.sampled_from(list(GENERATORS)), st.integers(2, 60), seed=SEEDS)
    | st.builds(generate, st.sampled_from(["rigid", "trapped"]), st.integers(45, 60), seed=SEEDS),
    st.integers(0, 12),
    SEEDS,
)


def is_corner(cell, cells):
    empty = [near not in cells for near in HEX.neighbours(cell)]
    return any(empty[i] and empty[i - 1] and empty[i - 2] for i in range(6))


def spare_corners(shape):
    """The corners that are no cut vertices, from the definitions alone."""
    cuts = set(nx.articulation_points(twins.graph("hex", shape.cells)))
    return {cell for cell in shape.cells - cuts if is_corner(cell, shape.cells)}


def check_lap(shape, home):
    robot, backbone = PlanarRobot(shape, Model.MONKEY), shape.cells - {home}
    cell, visited = home, set()
    while cell not in visited:
        visited.add(cell)
        cell = robot.pivot(cell, ccw=False)
        assert cell is not None
        assert is_corner(cell, backbone)
    assert cell == home
    assert verify(Plan(shape, robot.moves), shape)


@given(SHAPES)
def test_some_corner_is_no_cut_vertex_and_just_those_can_move(shape):
    assert spare_corners(shape) == ContactGraph(shape).movable() != set()
    assert why_rigid(shape, "monkey") is None


@given(SHAPES)
def test_such_a_corner_stays_one_as_it_pivots_clockwise_back_to_its_start(shape):
    for corner in spare_corners(shape):
        check_lap(shape, corner)


@pytest.mark.parametrize("n", range(2, 7))
def test_both_hold_for_every_small_shape(n):
    for shape in all_shapes("hex", n):
        corners = spare_corners(shape)
        assert corners
        for corner in corners:
            check_lap(shape, corner)
