"""What a figure shows on request, and its key."""

from itertools import combinations
from pathlib import Path as File
from xml.etree import ElementTree

import networkx as nx
import pytest

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.pictures import palette
from pivotplan.pictures.layout import panel_of
from pivotplan.pictures.options import Options
from pivotplan.pictures.overlays import Overlays
from pivotplan.pictures.scene import Role, Text, box, text_width
from pivotplan.pictures.still import figure
from pivotplan.world.lattice import LATTICES
from pivotplan.world.rules import rules

CUP = pp.Shape.square([(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)])
BOW_TIE = pp.Shape.hex([(0, 0), (0, 1), (1, 0), (0, -1), (-1, 0), (0, 2)])


def words(thing, **options):
    return [item.text for item in figure(thing, Options(**options)).items if isinstance(item, Text)]


def overlaid(shape, *names):
    overlays = Overlays(Options(overlays=names).asked, rules(shape.lattice, "monkey"), None)
    return overlays.on(panel_of(shape), shape)


def having(panel, role):
    return {cell for cell, own in panel.cells.items() if own == role}


def test_a_figure_is_plain_unless_one_asks():
    assert [item.fill for item in figure(CUP, Options()).items] == [palette.SKY] * 5
    assert words(CUP, patterns=True) == words(CUP, overlays="patterns") == ["forbidden pattern"]


def test_patterns_are_marked_on_request_in_figures_and_in_text(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pp.write(CUP, "cup.json")
    for flags, marked in ([], False), (["--no-patterns"], False), (["--overlay", "patterns"], True):
        for output in ["-o", "cup.tex"], ["-o", "cup.ipe"], []:
            assert main(["show", "cup.json", *output, *flags]) == 0
        assert ("% forbidden gap: modules on (0,1) (2,1)" in File("cup.tex").read_text()) == marked
        assert bool(ElementTree.parse("cup.ipe").findall(".//path[@stroke='0.533 0.133 0.333']")) == marked
        assert ("~" in capsys.readouterr().out) == marked


@pytest.mark.parametrize("lattice", LATTICES)
def test_the_overlays_agree_with_networkx_and_with_the_robot(lattice):
    shape = pp.generate("tree" if lattice == "fcc" else "porous", 60, lattice=lattice)
    graph = nx.Graph((a, b) for a in shape for b in LATTICES[lattice].neighbours(a) if b in shape)
    cuts = set(nx.articulation_points(graph))
    panel = overlaid(shape, "cut-vertices", "movable", "blocks")

    assert having(panel, Role.CUT) == cuts != set()
    assert having(panel, Role.MOVABLE) == {move.cell for move in pp.Robot(shape).legal_moves()}
    for block in nx.biconnected_components(graph):
        assert len({panel.tints[cell] for cell in block - cuts}) <= 1
    assert words(shape, overlays=["movable", "cut-vertices"]) == ["cut vertex", "movable (monkey)"]


def test_blocks_that_meet_differ_from_each_other_and_from_what_is_in_both_or_neither():
    tints = overlaid(BOW_TIE, "blocks").tints
    assert (tints[0, 1], tints[0, -1]) == (tints[1, 0], tints[-1, 0])
    assert len(set(tints.values())) == 4
    assert words(BOW_TIE, overlays="blocks") == ["2-connected block", "in several blocks", "on no cycle"]


def test_movable_modules_are_those_of_the_model_named_or_else_of_the_plan():
    shape = pp.generate("porous", 60)
    restricted = {move.cell for move in pp.Robot(shape, "restricted").legal_moves()}
    assert having(overlaid(shape, "movable:restricted"), Role.MOVABLE) == restricted
    assert words(pp.Plan(CUP, model="leapfrog"), overlays="movable")[-1] == "movable (leapfrog)"


def test_the_key_says_when_an_overlay_finds_nothing():
    asked = ["patterns", "cut-vertices", "labels"]
    found = ["forbidden pattern: none", "cut vertex: none", "labels: none"]
    assert words(pp.generate("disc", 7), overlays=asked) == found
    assert words(CUP, overlays=asked, key=False) == []


def test_a_reduction_shows_each_label_clear_of_the_others(tmp_path):
    door = File(__file__).parents[2] / "examples/locked-door.json"
    assert main(["reduce", str(door), "--model", "leapfrog", "-o", str(tmp_path / "d")]) == 0
    start = pp.read(tmp_path / "d/start.json")
    scene = figure(start, Options(overlays="labels"))
    names = [item for item in scene.items if isinstance(item, Text)]

    assert sorted(name.text for name in names) == sorted(label.text for label in start.labels)
    assert "agent" in [name.text for name in names]
    assert 0 < box(names).left < box(names).right < scene.width
    for a, b in combinations(names, 2):
        reach = a.size * (text_width(a.text) + text_width(b.text)) / 2
        assert abs(a.at[0] - b.at[0]) > reach or abs(a.at[1] - b.at[1]) > a.size


def test_a_label_goes_when_its_modules_have_left():
    pair = pp.Shape.hex([(0, 0), (0, 1)], labels=[((0, 1), (0, 1), "agent")])
    plan = pp.Plan(pair, [((0, 1), (1, 0), "cw")])
    assert words(plan, overlays="labels", captions="{step}") == ["agent", "0", "1"]


@pytest.mark.parametrize("shape", [pp.Shape.hex([(0, 0)]), BOW_TIE, pp.Shape.fcc([(0, 0, 0), (1, 1, 0)])])
def test_the_key_and_long_captions_stay_within_the_figure(shape):
    scene = figure(shape, Options(overlays=["blocks", "movable", "cut-vertices"], captions="word " * 30))
    left, bottom, right, top = box(scene.items)
    assert 0 < left < right < scene.width
    assert 0 < bottom < top < scene.height
