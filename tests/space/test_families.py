"""The paper's section on hexagonal models."""

import json
from itertools import combinations
from pathlib import Path

import pytest

from pivotplan import GaveUp, InputError, Shape, explore, generate
from pivotplan.cli import main
from pivotplan.shapes import families
from pivotplan.space.rigid import why_rigid
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model, models

# The name, the lattice, the strongest model in which it is rigid, and the modules in a spiral.
RIGID = [
    ("rigid", "hex", "restricted", 11),
    ("rigid", "square", "restricted", 12),
    ("rigid-leapfrog", "square", "leapfrog", 20),
    ("rigid-monkey", "square", "monkey", 12),
]


def form(shape):
    """The cells, up to translation."""
    x, y = min(shape.cells)
    return shape.translated(-x, -y).cells


def rigid_in(shape):
    """The models in which the core finds no move."""

    def has_move(model):
        robot = PlanarRobot(shape, model)
        return any(robot.pivot(cell, ccw=ccw) for cell in shape for ccw in (False, True))

    return [model for model in models(shape.lattice) if not has_move(model)]


@pytest.mark.parametrize(("name", "lattice", "model", "spiral"), RIGID)
@pytest.mark.parametrize("p", range(1, 8))
def test_a_path_of_p_modules_gives_two_to_the_p_minus_one_rigid_shapes(name, lattice, model, spiral, p):
    n = 2 * spiral + p
    shapes = [generate(name, n, lattice=lattice, seed=seed) for seed in range(2 ** (p - 1))]
    assert len(set(map(form, shapes))) == 2 ** (p - 1)
    for shape in shapes:
        assert len(shape) == n
        assert not shape.fixed | shape.blocked
        assert rigid_in(shape) == models(lattice)[: models(lattice).index(model) + 1]


@pytest.mark.parametrize(
    ("lattice", "n", "rigid"), [("hex", 17, ["restricted"]), ("square", 15, list(Model))]
)
def test_a_clasp_is_a_component_of_its_own(lattice, n, rigid):
    shape = generate("clasp", n, lattice=lattice)
    assert rigid_in(shape) == rigid
    assert explore(shape, model=rigid[-1]).configurations == 1


@pytest.mark.parametrize(("n", "k"), [(45, 1), (46, 1), (109, 1), (110, 2), (200, 4), (470, 10)])
@pytest.mark.parametrize("seed", [0, 0b1010101, -1])
def test_k_loose_tips_make_a_k_cube(n, k, seed):
    shape = generate("trapped", n, seed=seed)
    component = explore(shape, model="restricted")
    assert (len(shape), component.complete) == (n, True)
    assert (len(component.movers), component.configurations) == (k, 2**k)
    assert {degree for _, degree in component.to_networkx().degree} == {k}


@pytest.mark.parametrize(("n", "k", "seeds"), [(49, 1, range(16)), (154, 3, [*range(8), 2**64, 2**65 - 1])])
def test_different_paths_lie_in_disjoint_components(n, k, seeds):
    components = [explore(generate("trapped", n, seed=seed), model="restricted") for seed in seeds]
    forms = [{form(component.shape(i)) for i in range(component.configurations)} for component in components]
    assert {len(each) for each in forms} == {2**k}
    assert all(a.isdisjoint(b) for a, b in combinations(forms, 2))


@pytest.mark.parametrize(
    ("name", "n", "lattice", "message"),
    [
        ("rigid", 22, "hex", "at least 23"),
        ("rigid", 10**9, "hex", "from 1 to"),
        ("rigid-monkey", 50, "hex", "is rigid under monkey"),
        ("rigid-leapfrog", 50, "hex", "no leapfrog"),
        ("trapped", 44, "hex", "at least 45"),
        ("trapped", 50, "square", "only of hexagons"),
        ("clasp", 17, "square", "exactly 15"),
        ("frozen", 30, "hex", "there are line, .* trapped"),
    ],
)
def test_a_shape_that_does_not_exist_is_refused(name, n, lattice, message):
    with pytest.raises(InputError, match=message):
        generate(name, n, lattice=lattice)


def test_a_spiral_that_does_not_lock_is_caught(monkeypatch):
    monkeypatch.setitem(families._LOCKED, ("hex", Model.RESTRICTED), "NW NW")
    with pytest.raises(GaveUp, match="bug"):
        generate("rigid", 30)


def test_every_family_is_documented():
    for page in "command.md", "rigid.md":
        text = (Path(__file__).parents[2] / "docs" / page).read_text("utf-8")
        assert all(f"`{name}`" in text for name in families.FAMILIES)


def test_the_reason_names_each_module_under_its_cause():
    shape = generate("clasp", 17)
    assert why_rigid(shape, "monkey") is None
    cuts, tips = why_rigid(shape, "restricted").split("; ")
    assert tips == "(0,0) (2,-1) have no room to pivot"
    assert cuts.endswith(" are cut vertices")
    assert cuts.count("(") == 15


def test_fixed_and_lone_modules_are_reasons_too():
    line = [(0, 0), (0, 1), (0, 2)]
    assert why_rigid(Shape.hex(line, fixed=line[:2]), "monkey") is None
    assert why_rigid(Shape.hex(line, fixed=line), "monkey") == "(0,0) (0,1) (0,2) are fixed"
    assert "nothing to pivot on" in why_rigid(Shape.hex([(0, 0)]), "monkey")


def test_a_long_reason_is_cut_short_and_info_has_all_of_it(capsys):
    shape = generate("rigid", 3000)
    reason = why_rigid(shape, "restricted")
    assert len(reason) < 500
    assert "and 2968 more are cut vertices" in reason
    assert main(["info", "rigid:3000", "--model", "restricted"]) == 0
    rigidity = capsys.readouterr().out.split("\n\n")[1]
    assert rigidity.count("(") == 3000
    assert main(["info", "rigid:3000", "--model", "restricted", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["rigid"], facts["movable"], len(facts["immobile"]["no_room"])) == (True, 0, 2)
    assert sorted(tuple(cell) for cells in facts["immobile"].values() for cell in cells) == list(shape)
