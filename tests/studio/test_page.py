"""The studio's page, in Chromium."""

import io
import json
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

import pivotplan as pp
from pivotplan.studio.messages import shape_out

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
LINE, TRIANGLE = [(0, 0), (0, 1), (0, 2)], [(0, 0), (0, 1), (1, 0)]


def draw_task(studio):
    studio.stroke(LINE[0], LINE[-1])
    studio.press("#target")
    studio.click(*TRIANGLE)


def test_counts_and_connectivity_follow_the_drawing(studio):
    studio.stroke((0, 0), (0, 3))
    assert studio.text("#start") == "Start 4 modules connected"
    studio.click((0, 1))
    assert (studio.cells(), studio.text("#start")) == ({(0, 0), (0, 2), (0, 3)}, "Start 3 modules 2 pieces")
    assert (studio.text("#obstacle"), studio.tab.is_enabled("#plan")) == (
        "Join the pieces of the start.",
        False,
    )
    studio.click((0, 1))
    studio.press("#target")
    studio.click((2, 0))
    assert studio.text("#obstacle") == "The target needs 3 more modules."


def test_a_diagonal_stroke_of_squares_is_connected(studio):
    studio.press("[value=square]")
    studio.stroke((0, 0), (3, 3))
    assert studio.text("#start") == "Start 7 modules connected"
    assert studio.text("#model") == "restricted leapfrog monkey sliding"


def test_every_tool_shows_in_the_downloaded_shape(studio):
    studio.stroke((0, 0), (0, 3))
    for control, cell in ("fixed", (0, 0)), ("blocked", (2, 0)), ("red", (0, 1)), ("erase", (0, 3)):
        studio.press(f"#tools [value={control}]")
        studio.click(cell)
    assert studio.paint((0, 1)) == "#d55e00"
    studio.press("[value=shift]")
    studio.stroke((0, 0), (1, 0))
    assert pp.read(studio.download("start", ".json")) == pp.Shape.hex(
        [(1, 0), (1, 1), (1, 2)], fixed=[(1, 0)], blocked=[(3, 0)], colours={(1, 1): "red"}
    )


def test_undo_and_redo_take_whole_strokes_and_outlast_a_reload(studio):
    draw_task(studio)
    studio.press("[data-act=swap]")
    assert studio.cells() == set(TRIANGLE)
    studio.press("[data-act=clear]")
    assert studio.cells("target") == set()
    studio.press("[data-act=copy]")
    assert studio.cells("target") == set(TRIANGLE)
    studio.reload()
    studio.keys(*["Control+z"] * 6)
    assert (studio.cells(), studio.cells("target")) == (set(LINE), set())
    studio.press("[data-act=undo]")
    assert (studio.cells(), studio.tab.is_enabled("[data-act=undo]")) == (set(), False)
    studio.press("[data-act=redo]")
    studio.keys("Control+Shift+z")
    assert (studio.cells(), studio.cells("target")) == (set(LINE), {(0, 0)})


def test_the_keyboard_draws_and_the_view_moves_without_drawing(studio):
    studio.tab.focus("#board")
    studio.keys("Enter", "ArrowUp", "Enter", "t", "Enter")
    assert (studio.cells(), studio.cells("target")) == ({(0, 0), (0, 1)}, {(0, 1)})
    before, far = studio.point((0, 0)), studio.point((0, 2))
    studio.stroke((0, 0), (0, 2), button="right")
    assert studio.point((0, 0)) == pytest.approx(far, abs=1)
    studio.keys("+")
    zoomed = studio.point((3, 0))
    studio.reload()
    assert (studio.point((3, 0)), studio.cells("target")) == (zoomed, {(0, 1)})
    assert studio.point((0, 0)) != before


def test_a_second_tab_shares_the_work(studio, open_studio):
    other = open_studio()
    other.click((0, 0))
    expect(studio.tab.locator("#start")).to_contain_text("1 module")
    studio.click((0, 1))
    expect(other.tab.locator("#start")).to_contain_text("2 modules")


def test_examples_and_words_fill_the_chosen_shape(studio):
    studio.press("[data-act=sample]")
    assert studio.cells() == pp.generate("spiral", 31).cells
    assert studio.cells("target") == pp.generate("star", 31).cells
    studio.tab.select_option("#example", "word")
    studio.tab.fill("#word", "")
    studio.tab.type("#word", "tf")  # both are shortcuts elsewhere
    studio.tab.fill("#size", "60")
    studio.press("#examples button")
    assert (studio.tab.input_value("#word"), studio.text("#start")) == ("tf", "Start 60 modules connected")


@pytest.mark.parametrize("word_first", [False, True])
def test_a_word_stands_upright_beside_any_shape(studio, word_first):
    word = pp.Shape.from_word("Hi", 40)
    shapes = (
        {"start": word, "target": pp.generate("disc", 40)}
        if word_first
        else {"start": pp.generate("disc", 40), "target": word}
    )
    for name, shape in shapes.items():
        studio.press(f"#{name}")
        studio.drop({"a.json": json.dumps(shape_out(shape))})
    assert studio.point((0, 0))[1] == pytest.approx(studio.point((5, 0))[1]), "the rows are level"


def test_a_plan_plays_downloads_and_outlasts_a_reload(studio):
    start, target = (pp.generate(name, 12, lattice="square") for name in ("line", "disc"))
    studio.drop({"a.json": json.dumps(shape_out(start)), "b.json": json.dumps(shape_out(target))})
    studio.tab.select_option("#model", "leapfrog")
    studio.tab.select_option("#method", "direct")
    studio.tab.check("[data-set=parallel]")
    studio.press("#plan")
    studio.keys("5")
    time = studio.tab.evaluate("studio.player.time")
    studio.reload()
    assert 0 < time == studio.tab.evaluate("studio.player.time")
    plan = pp.read(studio.download(None, ".json"))
    assert (plan.start, plan.end, plan.model) == (start, target, "leapfrog")
    assert plan.method.startswith("direct")
    assert pp.verify(plan)
    assert f"Moves {len(plan.moves)} Parallel steps {plan.step_count}" in studio.text("#result")
    for moments, options in ("6", {"frames": 6}), ("now", {"at": int(time)}):
        pp.write(plan, expected := studio.folder / "plan.svg", **options)
        assert studio.download(None, ".svg", moments).read_text() == expected.read_text()
    for overlay in "cuts", "pockets":
        studio.tab.check(f"[data-set={overlay}]")
    pp.write(plan, expected := studio.folder / "plan.png", overlays=["cut-vertices"])
    assert studio.download(None, ".png", "ends").read_bytes() == expected.read_bytes()


def test_one_can_go_on_by_hand_from_a_plan_with_helpers_that_ends_anywhere(studio):
    studio.press("[value=square]")
    studio.stroke((0, 0), (0, 2))
    studio.press("#target")
    studio.stroke((2, 0), (4, 0))
    studio.tab.select_option("#method", "musketeers")
    for option in "helpers", "anywhere":
        studio.tab.check(f"[data-set={option}]")
    studio.press("#plan")
    studio.keys("End")
    studio.press("[data-act=take]")
    assert (len(studio.cells()), studio.text("#made")) == (8, "0 moves made. The target is reached.")


def test_a_proof_of_impossibility_is_told(studio):
    studio.click((0, 0))
    studio.press("#target")
    studio.click((0, 1))
    studio.press("#plan")
    assert studio.text("#notice p").startswith("Proven impossible: the one module")


def test_a_long_job_outlasts_a_reload_and_can_stop_at_its_best_plan(studio, server):
    start, target = (pp.generate(name, 100) for name in ("tree", "spiral"))
    studio.drop({"a.json": json.dumps(shape_out(start)), "b.json": json.dumps(shape_out(target))})
    studio.tab.check("[data-set=parallel]")
    studio.tab.fill("#seconds", "100")  # the default method goes on improving its plan for all of that time
    studio.tab.click("#plan")
    expect(studio.tab.locator(".pp-player h1")).to_have_text("Best plan so far", timeout=30_000)
    studio.tab.reload()
    expect(studio.tab.locator("#job p")).to_contain_text("moves, verified", timeout=20_000)
    studio.press("[data-act=stop]")
    plan = pp.read(studio.download("plan", ".json"))
    assert (plan.start, plan.end, bool(pp.verify(plan))) == (start, target, True)
    assert f"Moves {len(plan.moves):,} Parallel steps {len(plan.steps):,}" in studio.text("#result")
    assert (server.workers(), studio.tab.is_enabled("#plan")) == ([], True)


def test_a_job_without_a_plan_yet_is_cancelled(studio, server):
    studio.drop({f"{name}.json": json.dumps(shape_out(pp.generate(name, 60))) for name in ("disc", "line")})
    studio.tab.select_option("#method", "shortest")
    studio.tab.click("#plan")
    studio.tab.wait_for_function("() => studio.job?.name")
    studio.tab.click("[data-act=cancel]")
    expect(studio.tab.locator("#notice p")).to_have_text("Cancelled.")
    assert (server.workers(), studio.tab.is_enabled("#plan")) == ([], True)


def test_moves_by_hand_are_a_plan_that_can_be_saved(studio):
    draw_task(studio)
    studio.press("nav [value=hand]")
    studio.click((0, 1))
    assert "cut vertex" in studio.text("#picked")
    empty = studio.paint((1, 2))
    studio.click((0, 2))
    assert studio.text("#choices") == "↺ ccw to (-1,2) · restricted ↻ cw to (1,1) · restricted"
    assert studio.paint((1, 2)) != empty, "the swept cell is shaded"
    studio.tab.select_option("#model", "restricted")
    studio.settle()
    studio.click((1, 1))
    studio.keys("]")
    studio.reload()
    assert studio.text("#made") == "2 moves made. The target is reached."
    plan = pp.read(studio.download(None, ".json"))
    assert (len(plan.moves), plan.model, plan.target) == (2, "restricted", pp.Shape.hex(TRIANGLE))
    assert pp.verify(plan)
    studio.tab.click("[data-act=replay]")
    expect(studio.tab.locator(".pp-player h1")).to_have_text("Moves by hand", timeout=20_000)
    assert studio.text("#result") == "Moves 2 Verifier every move is legal"


def test_drawing_on_the_start_clears_the_moves_by_hand_and_says_so(studio):
    studio.stroke((0, 0), (0, 2))
    studio.press("nav [value=hand]")
    studio.click((0, 2))
    studio.press("#choices button")
    studio.press("nav [value=draw]")
    studio.click((0, -1))
    assert "cleared the moves" in studio.text("#notice p")
    studio.keys("Control+z")
    studio.press("nav [value=hand]")
    assert studio.text("#made") == "1 move made."
    studio.press("[data-act=restart]")
    assert studio.text("#made") == "0 moves made."


def test_each_overlay_is_counted_and_painted(studio):
    """A ring of six round a hole, with a tail of two."""
    studio.click((0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1), (0, 2), (0, 3))
    overlays = {
        "movable": (6, (0, 3)),
        "cuts": (2, (0, 2)),
        "blocks": (3, (1, 0)),
        "pockets": (1, (0, 0)),
        "patterns": (3, (0, 0)),
    }
    for name, (count, cell) in overlays.items():
        plain = studio.picture(cell)
        studio.press(f"[data-set={name}]")
        assert (studio.text(f"[data-set={name}] ~ output"), studio.picture(cell) != plain) == (
            str(count),
            True,
        )
    studio.tab.mouse.move(*studio.point((0, 0)))
    assert studio.text("#where") == "gap · (0,0)"


@pytest.mark.parametrize("name", ["spiral.txt", "ring-to-bar.txt", "wall.xml", "roll.json"])
def test_a_file_opens_as_the_library_reads_it(studio, name):
    studio.tab.set_input_files("#files", EXAMPLES / name)
    expect(studio.tab.locator("#start")).to_contain_text("connected", timeout=20_000)
    studio.settle()
    thing = pp.read(EXAMPLES / name)
    assert studio.cells() == pp.read(EXAMPLES / name, part="start").cells
    assert not isinstance(thing, pp.Task) or studio.cells("target") == thing.target.cells
    assert studio.tab.is_visible(".pp-player") == isinstance(thing, pp.Plan)


def test_files_that_name_no_lattice_take_the_pages(studio):
    studio.press("[value=square]")
    studio.drop({"bare.csv": "0,0\n1,0\n2,0\n3,0\n"})
    assert (
        studio.text("#notice p") == "bare.csv: the file names no lattice, and is read on the square lattice."
    )
    picture = Image.new("L", (40, 40), 255)
    picture.paste(0, (10, 10, 30, 30))
    picture.save(file := io.BytesIO(), "PNG")
    studio.press("#target")
    studio.drop({"logo.png": file.getvalue()})
    assert studio.text("#target") == "Target 4 modules connected"


def test_a_bad_file_gets_a_message_as_text_and_changes_nothing(studio):
    studio.click((0, 0))
    studio.drop({"<img src=x>.json": "{"})
    assert studio.text("#notice p").startswith("<img src=x>.json: ")
    assert (studio.cells(), studio.tab.locator("#notice img").count()) == ({(0, 0)}, 0)


def test_what_a_format_leaves_out_is_told(studio):
    studio.press("[value=red]")
    studio.click((0, 0))
    studio.download("start", ".txt")
    assert studio.text("#notice p").startswith("start.txt: left out")


def test_a_server_that_has_gone_is_told_and_drawing_goes_on(studio):
    studio.tab.route("**/survey", lambda route: route.abort())
    studio.tab.mouse.click(*studio.point((0, 0)))
    expect(studio.tab.locator("#notice")).to_contain_text("does not answer")
    studio.tab.unroute("**/survey")
    studio.click((0, 1))
    assert studio.text("#start") == "Start 2 modules connected"


def test_the_theme_follows_the_system_until_it_is_chosen(studio):
    studio.click((0, 0))
    studio.tab.emulate_media(color_scheme="dark")
    expect(studio.tab.locator("html")).to_have_attribute("data-theme", "dark")
    assert studio.paint((0, 0)) == "#3b8fc4"
    studio.press("[data-act=theme]")
    studio.reload()
    assert studio.paint((0, 0)) == "#56b4e9"


def test_nothing_overflows_a_phone(studio):
    studio.tab.set_viewport_size({"width": 360, "height": 700})
    studio.drop({"roll.json": (EXAMPLES / "roll.json").read_bytes()})
    for mode in "draw", "hand", "play":
        studio.press(f"nav [value={mode}]")
        assert studio.tab.evaluate("document.documentElement.scrollWidth") == 360


def test_work_that_the_last_release_kept_in_the_browser_still_opens_and_turns(studio):
    plan = {"lattice": "square", "model": "monkey", "start": [[0, 0], [0, 1]], "moves": [[0, 1, 1, 0, "cw"]]}
    studio.drop({"plan.json": json.dumps(plan)})
    studio.tab.evaluate("""() => {
        const { dimension, solid, ...film } = studio.plan.film;
        const rule = { turn: "cw", full: [[0, -1]], empty: [], arcs: [[[0.5, -0.5], 180]] };
        film.motions = film.motions.map(({ to }) => ({ to, turn: "cw", rules: [rule] }));
        const older = ({ own, upright, source, ...sheet }) => sheet, { formats, ...plan } = studio.plan;
        const { outline, ...settings } = studio.settings;
        studio.shelf.put("plan", { ...plan, film, sheet: older(plan.sheet) });
        studio.shelf.put("past", { sheets: studio.past.sheets.map(older), at: studio.past.at });
        studio.shelf.put("settings", settings);
    }""")
    studio.reload()
    assert (studio.cells(), pp.read(studio.download("plan", ".json")).moves[0].to) == (
        {(0, 0), (0, 1)},
        (1, 0),
    )
    pose = studio.tab.evaluate("studio.player.seek(0.5), studio.player.film.poses()[0]")
    assert (pose["x"], pose["y"]) == pytest.approx((1, 1))
