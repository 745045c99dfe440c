"""The motions, against the solids that make them."""

from itertools import product
from math import dist

import numpy as np
import pytest

from pivotplan.world.lattice import LATTICES, minus
from pivotplan.world.motion import Pivot, Slide, motion, motion_of, solid_of
from pivotplan.world.plan import Move
from pivotplan.world.rules import Rule, own_rules, rules
from pivotplan.world.solids import catom, cell_solid, centre
from pivotplan.world.tables import KINDS

MODELS = [(lattice, name) for lattice, names in KINDS.items() for name in names]
TURNING = [("hex", "monkey"), ("square", "monkey"), ("cube", "monkey"), ("fcc", "monkey"), ("fcc", "catom")]


def rounded(points):
    return {tuple(point) for point in np.round(np.array(points, float), 6)}


def edges(solid, pose=None, at=(0, 0, 0)):
    place = pose.carry if pose else lambda corner: np.add(corner, at)
    return [
        rounded([place(face.corners[i - 1]), place(corner)])
        for face in solid.faces
        for i, corner in enumerate(face.corners)
    ]


def swept(lattice, solid, way):
    """The cells whose solids the mover enters: those from which no axis separates it at some time."""
    cells = np.array([c for c in product(range(-3, 4), repeat=3) if lattice == "cube" or sum(c) % 2 == 0])
    vertices, normals = np.array(solid.vertices), np.array([face.normal for face in solid.faces])
    sides = np.array(
        [np.subtract(face.corners[i], face.corners[i + 1]) for face in solid.faces for i in (0, 1)]
    )
    sides = np.array(list(rounded([side if tuple(side.round(6)) > (0, 0, 0) else -side for side in sides])))
    hit = np.zeros(len(cells), bool)
    for time in np.linspace(0, 1, 13):
        pose = way.pose(time)
        turn = np.array(pose.axes)
        axes = np.vstack([normals, normals @ turn, np.cross(sides[:, None], sides @ turn).reshape(-1, 3)])
        axes = axes[np.linalg.norm(axes, axis=1) > 1e-3]
        reach = (vertices @ axes.T).max(0) + (vertices @ turn @ axes.T).max(0)
        hit |= (abs((cells - pose.centre) @ axes.T) < reach - 1e-5).all(1)
    return set(map(tuple, cells[hit].tolist())) - {(0, 0, 0)}


@pytest.mark.parametrize(
    ("solid", "counts", "volume"),
    [
        (cell_solid("cube"), (8, 6), 1),
        (cell_solid("fcc"), (14, 12), 2),
        (cell_solid("hex"), (12, 8), 3**0.5 / 2),
        (catom(), (24, 26), (4 + 10 * 2**0.5 / 3) * (2 - 2**0.5) ** 3),
    ],
)
def test_a_solid_has_its_known_vertices_faces_and_volume(solid, counts, volume):
    fans = [(f.corners[0], *f.corners[i : i + 2]) for f in solid.faces for i in range(1, len(f.corners) - 1)]
    assert (len(solid.vertices), len(solid.faces)) == counts
    assert np.linalg.det(np.array(fans)).sum() / 6 == pytest.approx(volume)


@pytest.mark.parametrize(("lattice", "name"), MODELS)
def test_every_motion_ends_with_the_solid_exactly_on_its_landing(lattice, name):
    vertices = solid_of(rules(lattice, name)).vertices
    for rule in rules(lattice, name):
        way = motion(lattice, rule)
        assert rounded(list(map(way.pose(0).carry, vertices))) == rounded(vertices)
        assert rounded(list(map(way.pose(1).carry, vertices))) == rounded(
            np.add(vertices, centre(lattice, rule.to))
        )


@pytest.mark.parametrize(("lattice", "name"), TURNING)
def test_every_turn_is_about_an_edge_of_both_the_mover_and_a_support(lattice, name):
    solid = solid_of(rules(lattice, name))
    for rule in rules(lattice, name).all[::5]:
        way = motion(lattice, rule)
        held = [edge for cell in rule.full for edge in edges(solid, at=centre(lattice, cell))]
        for time in 0.2, 0.9:
            pose = way.pose(time)
            assert rounded(pose.pivot.edge) in edges(solid, pose)
            assert rounded(pose.pivot.edge) in held


@pytest.mark.parametrize(
    ("lattice", "name", "angles"),
    [
        ("cube", "monkey", {(90,), (180,), (90, 90)}),
        ("fcc", "monkey", {(120,), (60, 60)}),
        ("fcc", "catom", {(90, 90), (70.53, 70.53)}),
    ],
)
def test_the_angles_are_those_of_the_solids(lattice, name, angles):
    ways = (motion(lattice, rule) for rule in rules(lattice, name))
    assert {tuple(round(leg.degrees, 2) for leg in way.legs) for way in ways} == angles


@pytest.mark.parametrize(("lattice", "name"), [("cube", "monkey"), ("cube", "sliding"), ("fcc", "monkey")])
def test_the_cells_swept_are_those_that_must_be_empty(lattice, name):
    """A cube's monkey move also needs the cells beside its halfway cell empty, or it would stop there."""
    for rule in rules(lattice, name):
        way = motion(lattice, rule)
        expected = swept(lattice, cell_solid(lattice), way)
        if (lattice, rule.kind) == ("cube", "monkey"):
            halfway = tuple(round(value) for value in way.pose(0.5).centre)
            beside = (c for c in LATTICES["cube"].neighbours(halfway) if any(c))
            expected |= {c for c in beside if abs(np.dot(minus(c, halfway), way.legs[0].axis)) < 0.5}
        assert expected == set(rule.empty)


def test_a_catom_rolls_through_no_cell_that_may_be_full():
    for rule in rules("fcc", "catom").all[::6]:
        assert {rule.to} <= swept("fcc", catom(), motion("fcc", rule)) <= set(rule.empty)


@pytest.mark.parametrize(("lattice", "name"), TURNING)
def test_a_users_copy_of_a_rule_moves_as_the_rule_does(lattice, name):
    model = rules(lattice, name)
    red = ((minus(model[0].to, model[0].to), "red"),)
    own = own_rules(
        lattice, "mine", [Rule("copy", None, r.to, r.full, r.empty[::-1], colours=red) for r in model]
    )
    assert [motion(lattice, rule) for rule in own] == [motion(lattice, rule) for rule in model]
    assert all(isinstance(leg, Pivot) for rule in own for leg in motion(lattice, rule).legs)
    assert solid_of(own) == solid_of(model)


def test_any_other_rule_slides_through_its_empty_cells_or_else_straight():
    hop = Rule("hop", None, (2, 0), ((1, 0),), ((2, 0), (0, 1), (1, 1), (2, 1)))
    up, on, down = Slide((0, 1, 0)), Slide((1, 0, 0)), Slide((0, -1, 0))
    assert motion("square", hop).legs == (up, on, on, down)
    assert motion("square", hop._replace(empty=((2, 0),))).legs == (Slide((2, 0, 0)),)


def test_a_move_that_no_rule_makes_goes_straight():
    for index in 0, 999:
        way = motion_of(Move((0, 0, 0), (6, 0, 8), index), rules("cube", "monkey"), set())
        assert dist(way.pose(0.5).centre, (3, 0, 4)) == 0
