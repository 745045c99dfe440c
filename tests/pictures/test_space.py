"""Pictures of solids, and of moves beyond the paper's: figures, movies, text and the animation."""

from itertools import product
from math import dist
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect
from walks import walk

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.pictures import palette
from pivotplan.pictures.motion_options import MotionOptions
from pivotplan.pictures.movie import Movie
from pivotplan.pictures.options import Options
from pivotplan.pictures.scene import Path, Text, box
from pivotplan.pictures.still import figure
from pivotplan.pictures.view import View
from pivotplan.pictures.wires import wires
from pivotplan.world.lattice import minus
from pivotplan.world.motion import motion, solid_of
from pivotplan.world.rules import Rule, own_rules, rules
from pivotplan.world.solids import along, cell_solid, centre

BLOCK = list(product(range(3), repeat=3))
HOP = Rule("hop", None, (2, 0), ((1, 0),), ((0, 1), (1, 1), (2, 1)))
HOPS = own_rules("square", "hops", HOP.images("square"))
MODELS = [
    rules("cube", "monkey"),
    rules("cube", "sliding"),
    rules("fcc", "monkey"),
    rules("fcc", "catom"),
    rules("square", "sliding"),
    HOPS,
]
each_model = pytest.mark.parametrize("model", MODELS, ids=repr)


def stroll(model, moves):
    return walk(pp.generate("line", 2 if model is HOPS else 7, lattice=model.lattice), model, moves)


def cube_plan(start, *ways, **details):
    """Half turns of cubes, each given by its start, its landing and its support."""
    index = {(rule.to, rule.full): i for i, rule in enumerate(rules("cube", "restricted"))}
    moves = [(cell, to, index[minus(to, cell), (minus(support, cell),)]) for cell, to, support in ways]
    return pp.Plan(start, moves, model="restricted", **details)


def hue(pixels):
    """Of each pixel, whatever its shade: 'orange', 'blue', 'green' or nothing."""
    red, green, blue = np.moveaxis(np.asarray(pixels, int)[..., :3], -1, 0)
    tests = [(red > green) & (green > blue + 40), blue > np.maximum(green, red + 40), green > red + 60]
    return np.select(tests, ["orange", "blue", "green"], "")


def hue_at(tab, point):
    pixel = tab.evaluate(
        """(point) => {
            player.draw();
            const pen = new OffscreenCanvas(2000, 2000).getContext("2d");
            pen.drawImage(player.stage.lower, 0, 0);
            const spot = player.camera.toScreen(...player.film.centre(...point));
            return [...pen.getImageData(...spot, 1, 1).data];
        }""",
        list(point),
    )
    return hue(pixel)


def faces(scene):
    return [item for item in scene.items if isinstance(item, Path) and item.fill]


def test_a_figure_has_only_the_faces_that_look_out_towards_the_viewer():
    assert len(faces(figure(pp.Shape.cube(BLOCK), Options()))) == 27
    assert len(faces(figure(pp.Shape.fcc([(0, 0, 0)]), Options()))) == 6


def test_a_figure_has_z_up_and_the_nearer_module_last():
    column = pp.Shape.cube([(0, 0, 0), (0, 0, 1)], colours={(0, 0, 0): "low", (0, 0, 1): "high"})
    drawn = faces(figure(column, Options()))
    assert [face.note for face in drawn] == ["low"] * 2 + ["high"] * 3
    assert max(y for _, y in drawn[0].points) < max(y for _, y in drawn[-1].points)


def test_an_outline_has_just_the_lines_that_a_ray_reaches():
    view, region = View(cell_solid("cube"), 0), pp.generate("tree", 25, lattice="cube").cells
    lines = [np.array(line) for found in wires(view, region).values() for line in found]
    cells, seen = np.array(list(region)), []
    for cell in region:
        for face in view.solid.faces:
            point = np.add(cell, np.average(face.corners[:2], axis=0, weights=[0.37, 0.63]))
            ends = np.sort([(cells + side - point) / view.toward for side in (-0.499, 0.499)], axis=0)
            free = not (ends[1].min(1) > np.maximum(ends[0].max(1), 0)).any()
            spot = view.seen(point)
            seen.append((free, any(dist(a, spot) + dist(spot, b) - dist(a, b) < 1e-9 for a, b in lines)))
    assert set(seen) == {(True, True), (False, False)}


@each_model
def test_every_kind_of_picture_draws_a_plan_with_its_target(model, tmp_path):
    plan = stroll(model, 3)
    plan = plan._with(target=plan.end)
    for kind in "svg", "ipe", "tex", "png", "pdf":
        pp.write(plan, tmp_path / f"a.{kind}", frames=2, size=100, overlays="target", key=False)
    pp.write(plan, tmp_path / "a.gif", seconds=1, size=60)
    paths = [
        item
        for item in figure(plan, Options(frames=2, overlays="target", key=False)).items
        if isinstance(item, Path)
    ]
    assert any(path.stroke == palette.VERMILION for path in paths)
    assert sum(path.fill == palette.INK for path in paths) == 1  # the head of the arrow
    assert len(ElementTree.parse(tmp_path / "a.ipe").findall("page/path")) == len(paths)
    assert set(plan._repr_mimebundle_()) == {"image/svg+xml", "text/html"}


def test_a_figure_names_an_illegal_move_in_space():
    plan = pp.Plan(pp.Shape.cube(BLOCK), [((1, 1, 1), (1, 1, 5), 4000)], model="monkey")
    texts = [item.text for item in figure(plan, Options()).items if isinstance(item, Text)]
    assert texts == ["Start", "Move 0 is illegal:", "no such move"]


def test_show_prints_the_layers_of_a_shape_in_space(tmp_path, capsys):
    pp.write(pp.Shape.fcc([(0, 0, 0), (1, 1, 0), (1, 0, 1)], blocked=[(0, 1, 1)]), tmp_path / "a.json")
    assert main(["show", str(tmp_path / "a.json")]) == 0
    assert capsys.readouterr().out.splitlines()[2:] == ["z = 0    z = 1", "  #      !", "#          #"]


@each_model
def test_the_player_makes_the_librarys_motions(show, model):
    plan = stroll(model, 60)
    tab = show(plan)
    seen = tab.evaluate(
        """(times) => times.map((time) => {
            player.seek(time);
            const [pose] = player.film.underWay();
            return { ...pose, cell: player.film.cellOf(pose.module) };
        })""",
        [number + share for number in range(60) for share in (0.3, 0.8)],
    )
    for (move, share), pose in zip(product(plan.moves, (0.3, 0.8)), seen, strict=True):
        expected = motion(model.lattice, model[move.turn]).pose(share)
        assert tuple(pose["cell"]) == move.cell
        assert np.allclose([pose["centre"], *pose["axes"]], [expected.centre, *expected.axes])
    tab.evaluate("player.draw()")
    expect(tab.locator(".pp-facts")).to_contain_text(solid_of(model).name[:-2])


def test_the_player_tells_apart_more_rules_than_fit_in_a_byte(show):
    model = own_rules("square", "many", [HOP] * 300 + [HOP.inverse()])
    tab = show(pp.Plan(pp.Shape.square([(1, 0), (2, 0)]), [((2, 0), (0, 0), 300)], model=model))
    assert tab.evaluate("player.seek(1), [...player.film.cells]") == [1, 0, 0, 0]


def test_the_movers_of_a_step_are_painted_on_their_ways_far_from_the_origin(show):
    far = 10**9 - 9
    row = [(far + x, 0, 0) for x in range(6)]
    ways = (row[0], (far + 1, 0, 1), row[1]), (row[5], (far + 4, 0, 1), row[4])
    plan = cube_plan(pp.Shape.cube(row), *ways, steps=[2])
    tab = show(plan)
    places = [
        along(centre("cube", move.cell), motion("cube", plan.rules[move.turn]).pose(0.5).centre)
        for move in plan.moves
    ]
    tab.evaluate("player.seek(0.5)")
    assert [hue_at(tab, place) for place in [*places, row[2]]] == ["orange", "orange", "blue"]
    tab.evaluate("player.seek(1)")
    assert [hue_at(tab, cell) for cell in (row[0], ways[0][1])] == ["", "blue"]


def test_the_cutaway_shows_a_buried_module(show):
    tab = show(pp.Shape.cube(BLOCK, colours={(1, 1, 1): "green"}))
    assert hue_at(tab, (1, 0.5, 1)) == "blue"
    tab.get_by_role("slider", name="Cutaway").press("ArrowRight")
    assert hue_at(tab, (1, 0.5, 1)) == "green"
    tab.keyboard.press("x")
    assert hue_at(tab, (1, 0.5, 1)) == "blue"


def test_a_drag_orbits_about_the_middle_and_the_wheel_zooms(show):
    tab = show(pp.Shape.cube(BLOCK, colours={(1, 2, 1): "green"}))
    middle = "player.camera.toScreen(...player.film.centre(1, 1, 1))"
    before, scale = tab.evaluate(middle), tab.evaluate("player.camera.scale")
    assert hue_at(tab, (1, 2.5, 1)) == "blue"
    tab.mouse.move(650, 300)
    tab.mouse.down()
    tab.mouse.move(200, 300)
    tab.mouse.up()
    assert hue_at(tab, (1, 2.5, 1)) == "green"
    assert tab.evaluate(middle) == pytest.approx(before)
    tab.mouse.wheel(0, 200)
    tab.wait_for_function(f"player.camera.scale < {scale}")


def test_the_player_shows_a_wanted_colour_and_names_a_fault(show):
    pair = pp.Shape.cube([(0, 0, 0), (1, 0, 0)], colours={(0, 0, 0): "green"})
    way = (0, 0, 0), (1, 0, 1), (1, 0, 0)
    tab = show(cube_plan(pair, way, way, target=cube_plan(pair, way).end))
    assert hue_at(tab, (1, -0.17, 1)) == "green"
    tab.keyboard.press("t")
    assert hue_at(tab, (1, -0.17, 1)) == ""
    expect(tab.get_by_role("alert")).to_contain_text("move 1, (0,0,0) to (1,0,1)")


@pytest.mark.parametrize("lattice", ["hex", "square", "cube", "fcc"])
def test_a_coloured_mover_keeps_its_colour_and_gets_an_orange_rim(lattice):
    line = pp.generate("line", 2, lattice=lattice)
    plan = walk(line._with(colours=dict.fromkeys(line.cells, "green")), rules(lattice, "monkey"), 1)

    def rimmed(moment):
        paths = [item for item in figure(plan, Options(at=moment)).items if isinstance(item, Path)]
        assert palette.ORANGE not in {path.fill for path in paths}
        return palette.ORANGE in {path.stroke for path in paths}

    frames = [image for image, _ in Movie(plan, MotionOptions(size=300, seconds=2)).shots()]
    orange = list(bytes.fromhex(palette.ORANGE[1:]))
    assert (rimmed(0), rimmed("end")) == (True, False)
    assert (np.asarray(frames[len(frames) // 2]) == orange).all(2).any()


@pytest.mark.parametrize("columns", [1, 2])
def test_panels_without_captions_stand_two_cells_apart(columns):
    one = pp.Shape.square([(0, 0)])
    first, second = map(box, zip(figure(pp.Task(one, one), Options(captions=False, columns=columns)).items))
    assert max(second.left - first.right, first.bottom - second.top) == pytest.approx(2)
