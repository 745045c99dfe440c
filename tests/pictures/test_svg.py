"""Still pictures, read back as XML."""

from math import dist
from xml.etree import ElementTree

import pytest
from shapely import Polygon

from pivotplan import Move, Plan, Shape, Task
from pivotplan.pictures import palette
from pivotplan.pictures.layout import compose
from pivotplan.pictures.options import Options
from pivotplan.pictures.plane import boundary
from pivotplan.pictures.scene import Panel, Role
from pivotplan.pictures.still import figure
from pivotplan.pictures.svg import render
from pivotplan.shapes.generators import generate
from pivotplan.world.lattice import LATTICES, PLANAR

PAIR = Shape.hex([(0, 0), (0, 1)])


def draw(thing, **options):
    return render(figure(thing, Options(**options)))


def elements(svg, tag, **attributes):
    found = ElementTree.fromstring(svg).iterfind(f".//{{*}}{tag}")
    return [element for element in found if attributes.items() <= element.attrib.items()]


def middle(element):
    return Polygon(point.split(",") for point in element.get("points").split()).centroid.coords[0]


def captions(svg):
    return [text.text for text in elements(svg, "text")]


def test_modules_fixed_modules_and_blocked_cells_look_different():
    svg = draw(Shape.hex([(0, 0), (0, 1), (0, 2)], fixed=[(0, 0)], blocked=[(2, 0)]))
    fills = palette.SKY, palette.SLATE, palette.MIST
    assert [len(elements(svg, "polygon", fill=fill)) for fill in fills] == [2, 1, 1]


@pytest.mark.parametrize(("rotation", "offset"), [(0, (0, -36)), (90, (-36, 0))])
def test_north_is_up_until_the_rotation_turns_it_counterclockwise(rotation, offset):
    svg = draw(Shape.hex(PAIR, colours={(0, 0): "#111", (0, 1): "#222"}, rotation=rotation))
    (x, y), (u, v) = (middle(*elements(svg, "polygon", fill=fill)) for fill in ("#111111", "#222222"))
    assert (u - x, v - y) == pytest.approx(offset, abs=0.2)


@pytest.mark.parametrize("lattice", PLANAR)
@pytest.mark.parametrize("family", ["porous", "tree", "rings"])
def test_an_outline_encloses_the_area_of_its_cells(lattice, family):
    loops = list(boundary(lattice, generate(family, 80, lattice=lattice).cells))
    twice = sum(x * v - y * u for p in loops for (x, y), (u, v) in zip(p, p[1:] + p[:1], strict=True))
    assert twice / 2 == pytest.approx(80 * Polygon(LATTICES[lattice].polygon((0, 0))).area)


def test_a_task_shows_its_target_beside_its_start_or_as_an_outline():
    task = Task(generate("disc", 6), generate("ring", 6))
    svg = draw(task)
    assert captions(svg) == ["Start", "Target"]
    assert len(elements(svg, "polygon")) == len(elements(svg, "polygon", fill=palette.SKY)) == 12
    svg = draw(task, overlays="target", key=False)
    assert len(elements(svg, "polygon", fill=palette.SKY)) == 6
    assert len(elements(svg, "polygon", stroke=palette.VERMILION)) == 2


def test_a_plan_shows_its_end_or_else_its_fault():
    roll = (0, 1), (1, 0), "cw"
    assert captions(draw(Plan(PAIR, [roll]))) == ["Start", "After 1 move"]
    assert captions(draw(Plan(PAIR, [roll, roll]))) == ["Start", "Move 1 is illegal:", "no module"]
    assert "no such move" in draw(Plan(PAIR, [((0, 1), (0, 1), "cw")]))


def test_an_arrow_circles_the_pivot_vertex():
    panel = Panel("hex", dict.fromkeys(PAIR, Role.PLAIN), arrows=[Move((0, 1), (1, 0), "cw")])
    support, _, shaft, _ = compose([panel]).items
    radii = [dist(point, support.points[1]) for point in shaft.points]
    assert radii == pytest.approx([3**-0.5] * len(radii), abs=0.04)  # tiles are drawn a little small


def test_aligned_panels_keep_a_cell_at_one_height():
    svg = render(
        compose([Panel("hex", {(0, 0): Role.MOVER, (0, y): Role.PLAIN}) for y in (1, -1)], columns=2)
    )
    left, right = map(middle, elements(svg, "polygon", fill=palette.ORANGE))
    assert left[1] == pytest.approx(right[1])
    assert left[0] < right[0]


def test_a_users_text_stays_text():
    text = '"/><script>&'
    panel = Panel("hex", {(0, 0): Role.PLAIN}, text + "\0", labels={(0, 0): text}, colours={(0, 0): text})
    svg = render(compose([panel]))
    assert captions(svg) == [text, text + "\ufffd"]
    assert elements(svg, "title")[-1].text == text
    assert not elements(svg, "script")
