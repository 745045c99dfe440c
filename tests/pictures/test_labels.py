"""A shape's labels: in files, and in the animation."""

from functools import cache
from pathlib import Path

import pytest

from pivotplan import InputError, Plan, Shape, gadgets, read, write
from pivotplan.hardness.abstract.diagrams import scene
from pivotplan.io.notes import SetAside
from pivotplan.pictures.framing import Screen
from pivotplan.pictures.moments import Timeline
from pivotplan.pictures.motion_options import MotionOptions
from pivotplan.pictures.movie import Movie
from pivotplan.pictures.scene import Box, Text
from pivotplan.pictures.signs import Signs
from pivotplan.pictures.stages import FlatStage
from pivotplan.pictures.trips import Trips

HOSTILE = "</script><b>é"
FLOOR = [(x, 0) for x in range(400)]
LABELS = [((0, 0), (9, 3), "start"), ((309, 3), (300, 0), HOSTILE), ((148, 0), (152, 3), "cut")]
START = Shape.square([*FLOOR, (0, 1)], labels=LABELS)
STROLL = Plan(START, [((x, 1), (x + 1, 1), "cw") for x in range(350)])


@pytest.mark.parametrize("name", ["plan.json", "plan.pvp"])
def test_a_plan_keeps_its_labels_in_a_file(name, tmp_path):
    write(STROLL, tmp_path / name)
    assert read(tmp_path / name).end.labels == START.labels


def test_labels_move_with_their_shape():
    assert START.translated(5, -1).labels[0] == ((5, -1), (14, 2), "start")


def test_a_format_without_labels_says_so(tmp_path):
    with pytest.warns(SetAside, match="labels"):
        write(START, tmp_path / "start.txt")


@pytest.mark.parametrize("entry", ['[0, 0, "a"]', "[0, 0, 1, 1, 2]", '[0, 0, 1, null, "a"]', '"a"'])
def test_a_misshapen_label_is_refused(entry, tmp_path):
    (file := tmp_path / "shape.json").write_text(
        f'{{"lattice": "hex", "cells": [[0,0]], "labels": [{entry}]}}'
    )
    with pytest.raises(InputError, match=r'shape\.json: "labels": '):
        read(file)


def test_following_the_agent_shows_the_names_of_what_it_passes(browser, tmp_path):
    write(STROLL, tmp_path / "plan.html")
    tab = browser.new_page(reduced_motion="reduce", viewport={"width": 800, "height": 600})
    tab.goto((tmp_path / "plan.html").as_uri())
    tab.evaluate("ready")

    def names(time):
        return tab.evaluate(
            """(time) => {
                const names = [];
                player.stage.upper.getContext("2d").fillText = (text) => names.push(text);
                player.seek(time);
                player.stage.view = null;
                player.draw();
                return names;
            }""",
            time,
        )

    assert names(0) == ["start", HOSTILE]  # from afar, a fitting has no name
    tab.keyboard.press("m")
    assert [names(time) for time in (0, 150, 305)] == [["start"], ["cut"], [HOSTILE]]
    tab.get_by_role("button", name="Labels").click()
    assert names(305) == []
    tab.keyboard.press("l")
    assert names(305) == [HOSTILE]


@cache
def door():
    network = gadgets.read(Path(__file__).parents[2] / "examples/locked-door.json")
    return network, gadgets.reduce(network, model="leapfrog").plan()


def test_a_reduction_opens_with_the_names_of_its_networks_figure_and_the_agents_goes_along(show):
    network, plan = door()
    tab = show(plan, None, width=320)
    written = """(time) => {
        const places = {};
        CanvasRenderingContext2D.prototype.fillText = (text, x, y) => (places[text] = [x, y]);
        player.seek(time);
        player.stage.view = null;
        player.draw();
        return places;
    }"""
    first, later = tab.evaluate(written, 0), tab.evaluate(written, 250)
    assert set(first) == {"start", "goal", "AP 1", "agent"}
    assert set(first) - {item.text for item in scene(network).items if isinstance(item, Text)} == {"agent"}
    assert first["agent"] == pytest.approx(first["start"], abs=70)
    assert later["agent"] == pytest.approx(later["goal"], abs=70)
    assert tab.title() == f"A puzzle of gadgets, built of {len(plan.start)} squares"


def test_a_movie_of_a_reduction_has_those_names_too():
    _, plan = door()
    stage = FlatStage(Movie(plan, MotionOptions()).footage())
    signs = Signs(plan.start, stage, Trips(Timeline(plan), 0, 300), Screen(720, 720, 36))
    places = {sign.text: sign.at for sign in signs.items(250, Box(-9, -9, 99, 99)) if isinstance(sign, Text)}
    assert set(places) == {"start", "goal", "AP 1", "agent"}
    assert places["agent"] == pytest.approx(plan.moves[250].cell, abs=4)
