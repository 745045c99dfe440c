"""The studio's page in 3D, with move files, and with refusals."""

import json

import pivotplan as pp
from pivotplan.studio.messages import shape_out

UP, FRONT, RIGHT = (0, 0, 1), (0, -1, 0), (1, 0, 0)
SLIDE = {"moves": [{"name": "<b>Slide", "order": 2, "def": [["?!", "##"]]}]}


def options(studio, selector):
    return studio.tab.eval_on_selector_all(f"{selector} option", "all => all.map((option) => option.value)")


def test_cubes_are_built_by_clicking_faces_and_then_moved_and_planned(studio):
    studio.tab.set_viewport_size({"width": 820, "height": 520})  # WebGL without a GPU pays for each pixel
    studio.press("[value=cube]")
    studio.click_face((0, 0, 0), (0, 0, -1))  # the floor
    studio.click_face((0, 0, 0), RIGHT)
    studio.click_face((1, 0, 0), FRONT)
    studio.click_face((0, 0, 0), UP)
    studio.tab.keyboard.down("Shift")
    studio.click_face((1, -1, 0), UP)
    studio.tab.keyboard.up("Shift")
    studio.press("[value=fixed]")
    studio.click_face((0, 0, 0), FRONT)
    studio.stroke((0, 0, 0), (0, 1, 0))  # a drag turns the view, and changes nothing
    start = pp.Shape.cube([(0, 0, 0), (1, 0, 0), (0, 0, 1)], fixed=[(0, 0, 0)])
    assert pp.read(studio.download("start", ".json")) == start

    studio.press("nav [value=hand]")
    studio.click_face((0, 0, 1), UP)
    studio.click_face((1, 0, 1), UP)
    assert pp.read(studio.download("hand", ".json")).end.cells == {(0, 0, 0), (1, 0, 0), (1, 0, 1)}

    studio.press("nav [value=draw]")
    studio.press("#target")
    studio.press("[value=module]")
    for cell, step in (
        ((0, 0, 0), FRONT),
        ((0, 0, 0), UP),
        ((0, 0, 1), UP),
    ):  # the first is on the start's ghost
        studio.click_face(cell, step)
    studio.press("#plan")
    assert studio.text(".pp-facts").startswith("3 cubes")
    studio.keys("End")
    studio.press("[data-act=take]")
    assert studio.cells() == {(0, 0, 0), (0, 0, 1), (0, 0, 2)}


def test_a_file_of_the_fcc_lattice_opens_and_takes_a_module_on_a_face(studio):
    studio.drop({"pair.json": '{"lattice": "fcc", "cells": [[9001, 0, 0], [9002, 1, 0]]}'})
    studio.click_face((9001, 0, 0), (0, -1, 1))
    assert studio.cells() == {(9001, 0, 0), (9002, 1, 0), (9001, -1, 1)}
    assert (options(studio, "#method"), options(studio, "#model")) == (
        ["auto", "direct", "shortest"],
        ["restricted", "monkey", "catom"],
    )


def test_a_move_file_becomes_a_model_with_a_picture_and_stays_in_the_plan(studio):
    start = pp.Shape.square([(0, 0), (1, 0), (0, 1)])
    target = pp.Shape.square([(0, 0), (1, 0), (1, 1)])
    studio.drop({"a.json": json.dumps(shape_out(start)), "b.json": json.dumps(shape_out(target))})
    studio.drop({"Monkey.json": json.dumps(SLIDE)})
    studio.reload()
    pictures = studio.tab.eval_on_selector_all(
        "#sketches img", "all => all.map((i) => [i.alt, !!i.naturalWidth])"
    )
    assert pictures == [["The move “<b>Slide”, which can be made in 8 directions", True]]
    studio.press("#plan")
    plan = pp.read(studio.download("plan", ".json"))
    assert (plan.model, plan.end, plan.rules.all) == (
        "own Monkey",
        target,
        pp.read_moves(SLIDE, "square").all,
    )


def test_a_rigid_start_is_marked_and_not_listed(studio):
    start = pp.Shape.square([(0, 0), (1, 0), (2, 0)], fixed=[(0, 0)], blocked=[(1, 1), (1, -1)])
    target = pp.Shape.square([(0, 0), (0, 1), (0, 2)])
    studio.drop({"a.json": json.dumps(shape_out(start)), "b.json": json.dumps(shape_out(target))})
    plain = studio.paint((2, 0))
    studio.press("#target")
    studio.press("#plan")
    assert studio.text("#notice div") == (
        "Proven impossible: the start is rigid under monkey moves: none of its modules can move. "
        "1 has no room to pivot 1 is a cut vertex 1 is fixed"
    )
    assert len({plain, studio.paint((2, 0)), studio.paint((1, 0))}) == 3
    studio.press("[data-act=dismiss]")
    assert studio.paint((2, 0)) == plain


def test_a_shape_goes_through_the_lattices_whole_and_comes_back_as_it_was(studio):
    studio.click((0, 0), (1, -1), (2, -2))  # as squares, these would touch only at corners
    studio.press("[value=square]")
    assert studio.text("#start") == "Start 3 modules connected"
    studio.press("[value=hex]")
    assert studio.cells() == {(0, 0), (1, -1), (2, -2)}


def test_every_control_has_a_tooltip_and_the_keys_are_listed(studio):
    studio.drop({"plan.json": '{"lattice": "hex", "start": [[0,0],[0,1]], "moves": [[0,1,1,0,"cw"]]}'})
    studio.press("nav [value=draw]")  # the player's controls stay in the page
    bare = studio.tab.eval_on_selector_all(
        "button, select, input:not([type=file])",
        "all => all.filter((one) => !one.closest('[title]')?.title).map((one) => one.outerHTML)",
    )
    studio.keys("?")
    assert (bare, "Ctrl+Enter plan" in studio.text("#keys")) == ([], True)
