"""A shape's labels: in files, and in the animation."""

import pytest

from pivotplan import InputError, Plan, Shape, read, write
from pivotplan.io.notes import SetAside

HOSTILE = "</script><b>é"
FLOOR = [(x, 0) for x in range(400)]
START = Shape.square([*FLOOR, (0, 1)], labels=[((0, 0), (9, 3), "start"), ((309, 3), (300, 0), HOSTILE)])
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

    assert names(0) == []  # too small from afar
    tab.keyboard.press("m")
    assert [names(time) for time in (0, 150, 305)] == [["start"], [], [HOSTILE]]
    tab.get_by_role("button", name="Labels").click()
    assert names(305) == []
    tab.keyboard.press("l")
    assert names(305) == [HOSTILE]
