"""The animation, in Chromium."""

from math import dist, radians
from random import Random

import pytest
from playwright.sync_api import expect
from shapely import Polygon
from shapely.affinity import rotate
from walks import walk

from pivotplan import Model, Plan, Shape, Task, verify
from pivotplan.planners.parallel import schedule
from pivotplan.planners.progress import Progress
from pivotplan.shapes.generators import generate
from pivotplan.world.lattice import HEX, LATTICES, PLANAR
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import rules

PAIR = Shape.hex([(0, 0), (0, 1)])
ORBIT = Plan(
    PAIR,
    [(HEX.ring[(1 - i) % 6], HEX.ring[-i % 6], "cw") for i in range(10)],
    runs=[("Phase 1", "Merge", 2), ("Phase 1", "Bridge", 3), ("Phase 2", "Shift", 5)],
)
TIP = walk(Shape.cube([(0, 0, 0), (0, 0, 1)]), "restricted", 3)
MOVER, MODULE, CLEAR = [230, 159, 0, 255], [86, 180, 233, 255], [0, 0, 0, 0]


def poses(tab, time):
    return tab.evaluate("(time) => { player.seek(time); player.draw(); return player.film.poses(); }", time)


def cells(tab, time):
    flat = tab.evaluate("(time) => { player.seek(time); return [...player.film.cells]; }", time)
    return set(zip(flat[::2], flat[1::2], strict=True))


def paint(tab, point):
    """The colour on the screen at a point of the plane."""
    return tab.evaluate(
        """(point) => {
            const pen = new OffscreenCanvas(2000, 2000).getContext("2d");
            for (const canvas of document.querySelectorAll(".pp-view canvas")) pen.drawImage(canvas, 0, 0);
            return [...pen.getImageData(...player.camera.toScreen(...point), 1, 1).data];
        }""",
        list(point),
    )


def settles_at(tab, time):
    tab.wait_for_function(f"player.time === {time} && !player.playing", timeout=10_000)


def wander(start, moves):
    robot, at, rng = PlanarRobot(start, Model.MONKEY), list(start), Random(1)
    while robot.mark < moves:
        i = rng.randrange(len(at))
        if options := robot.options(at[i]):
            move = rng.choice(options)
            robot.play([move])
            at[i] = move[1]
    return Plan(start, robot.moves)


@pytest.mark.parametrize("lattice", PLANAR)
def test_every_move_turns_rigidly_about_vertices_of_the_backbone_and_hits_nothing(show, lattice):
    tiling, plan = LATTICES[lattice], wander(generate("porous", 30, lattice=lattice), 20_000)
    examples, full = {}, set(plan.start)
    for number, ((x, y), to, turn) in enumerate(plan.moves):
        full.remove((x, y))
        for rule in rules(lattice, Model.MONKEY):
            if (rule.to, rule.turn) == ((to[0] - x, to[1] - y), turn) and all(
                ((x + dx, y + dy) in full) == ((dx, dy) in rule.full) for dx, dy in rule.full + rule.empty
            ):
                examples.setdefault(rule, (number, set(full)))
        full.add(to)
    assert len(examples) == len(rules(lattice, Model.MONKEY))
    tab = show(plan)
    for rule, (number, backbone) in examples.items():
        move, shares = plan.moves[number], [0.2, 0.45, 0.8, 1 - 1e-9]
        seen = tab.evaluate(
            "(times) => times.map((time) => { player.seek(time); return player.film.poses()[0]; })",
            [number + share for share in shares],
        )
        walls = [Polygon(tiling.polygon(cell)) for cell in backbone if tiling.distance(cell, move.cell) < 5]
        for pose in seen:
            corners = [(pose["x"] + dx, pose["y"] + dy) for dx, dy in tiling.polygon((0, 0))]
            body = rotate(Polygon(corners), pose["angle"], use_radians=True)
            for tiles in [body], walls:
                assert min(dist(pose["pivot"], v) for tile in tiles for v in tile.exterior.coords) < 1e-6
            assert max(body.intersection(wall).area for wall in walls) < 1e-6
            assert (pose["angle"] > 0) == (move.turn == "ccw")
        assert len({tuple(pose["pivot"]) for pose in seen}) == (2 if rule.kind == "monkey" else 1)
        assert dist((seen[-1]["x"], seen[-1]["y"]), tiling.centre(move.to)) < 1e-6


def test_the_canvas_shows_the_mover_turned_about_its_pivot(show):
    tab = show(Plan(Shape.hex(PAIR, rotation=90), ORBIT.moves))
    poses(tab, 0.25)
    body = rotate(Polygon(HEX.polygon((0, 1))), -30, origin=HEX.polygon((0, 0))[1])
    body = rotate(body, 90, origin=(0, 0))
    x, y = body.centroid.coords[0]
    tips = [(x + 0.91 * (u - x), y + 0.91 * (v - y)) for u, v in body.exterior.coords[:6]]
    assert sum(paint(tab, tip) == MOVER for tip in tips) >= 5  # a dot marks the pivot
    poses(tab, 3)
    assert [paint(tab, point) for point in [(0, 0), (-1, 0), (1, 0)]] == [MODULE, CLEAR, MOVER]


def test_seeking_in_any_order_gives_the_plans_own_shapes(show):
    plan = wander(generate("disc", 70).translated(10**9 - 999, 999 - 10**9), 40_000)
    tab = show(plan)
    for time in 40_000, 0, 16_384, 16_383, 39_999, 33_000, 5, 32_768, 20_000:
        assert cells(tab, time) == plan.after(time).cells


def test_no_module_is_left_painted_where_it_no_longer_is(show):
    plan = wander(generate("disc", 70), 2_000)
    tab = show(plan)
    for time in 1, 2, 30, 2_000, 3, 2_000:
        poses(tab, time)
    gone = plan.start.cells - plan.end.cells
    assert {paint(tab, HEX.centre(cell))[3] for cell in gone} == {0}
    assert all(paint(tab, HEX.centre(cell)) == MODULE for cell in plan.end.cells - plan.start.cells)


def test_the_modules_of_a_parallel_step_turn_together(show):
    line = Shape.hex([(0, y) for y in range(6)])
    plan = Plan(line, [((0, 5), (1, 4), "cw"), ((0, 0), (1, 0), "ccw")], steps=[2])
    assert verify(plan)
    tab = show(plan)
    assert [pose["angle"] for pose in poses(tab, 0.5)] == pytest.approx([radians(-60), radians(60)])
    assert cells(tab, 1) == plan.end.cells
    expect(tab.locator(".pp-count")).to_have_text("1 of 1 step")


def test_every_mover_of_a_scheduled_step_is_painted_on_its_way(show):
    plan = schedule(wander(generate("disc", 70), 300), Progress())
    size = max(plan.steps)
    step = plan.steps.index(size)
    tab = show(plan)
    movers = poses(tab, step + 0.4)
    assert len(movers) == size > 3
    assert all(pose["angle"] and paint(tab, (pose["x"], pose["y"])) == MOVER for pose in movers)
    assert cells(tab, step + 1) == plan.after(sum(plan.steps[: step + 1])).cells


def test_a_page_plays_to_the_end_by_itself(show):
    settles_at(show(Plan(PAIR, ORBIT.moves[:1]), motion="no-preference"), 1)


def test_buttons_step_both_ways_play_and_pause(show):
    tab = show(ORBIT)
    for name, time in ("Step forward", 1), ("Go to the end", 10), ("Step back", 9), ("Go to the start", 0):
        tab.get_by_role("button", name=name).click()
        settles_at(tab, time)
    tab.get_by_role("slider", name="Speed").press("Home")
    tab.get_by_role("button", name="Play").click()
    tab.wait_for_function("player.time > 0")
    tab.get_by_role("button", name="Pause").click()
    assert tab.evaluate("[player.playing, player.speed]") == [False, pytest.approx(0.1)]


def test_keys_step_and_skip_between_procedures_and_phases(show):
    tab = show(ORBIT)
    keys = ["]", "]", "[", "PageDown", "PageDown", "PageUp", "7", "ArrowLeft", "ArrowRight", "Home", "End"]
    for key, time in zip(keys, [2, 5, 2, 5, 10, 5, 7, 6, 7, 0, 10], strict=True):
        tab.keyboard.press(key)
        settles_at(tab, time)
    for key in "ArrowUp", "Space":
        tab.keyboard.press(key)
    assert tab.evaluate("[player.playing, player.speed]") == [True, 4]


def test_the_timeline_seeks_and_names_the_phase_and_procedure(show):
    tab = show(ORBIT)
    timeline = tab.get_by_role("slider", name="Timeline")
    timeline.click(position={"x": 0.3 * timeline.bounding_box()["width"], "y": 10})
    expect(tab.locator(".pp-run")).to_have_text("Phase 1 · Bridge")
    expect(timeline).to_have_attribute("aria-valuetext", "3 of 10 moves, Phase 1 · Bridge")
    bands = tab.evaluate("""[0.15, 0.45, 0.9].map((share) => {
        const canvas = document.querySelector(".pp-timeline canvas");
        return canvas.getContext("2d").getImageData(share * canvas.width, 2, 1, 1).data.join();
    })""")
    assert bands[0] == bands[1] != bands[2]


def test_drag_wheel_and_pinch_move_the_view_and_fit_brings_it_back(show):
    tab = show(PAIR)

    def view():
        return tab.evaluate("player.draw(), [...player.camera.toScreen(0, 0), player.camera.scale]")

    x, y, scale = view()
    top = tab.get_by_role("img").bounding_box()["y"]
    tab.mouse.move(x, top + y)
    tab.mouse.down()
    tab.mouse.move(x + 50, top + y - 20)
    tab.mouse.up()
    tab.mouse.wheel(0, 200)
    tab.wait_for_function(f"player.camera.scale < {scale}")
    *spot, smaller = view()
    assert spot == pytest.approx([x + 50, y - 20], abs=1)
    touch = tab.context.new_cdp_session(tab)
    for kind, xs in ("touchStart", [350, 450]), ("touchMove", [300, 500]), ("touchEnd", []):
        points = [{"x": left, "y": 200, "id": i} for i, left in enumerate(xs)]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert view()[2] == pytest.approx(2 * smaller)
    tab.keyboard.press("f")
    assert view() == pytest.approx([x, y, scale])


def test_the_view_keeps_up_with_a_robot_that_travels_far(show):
    robot = PlanarRobot(generate("line", 3), Model.MONKEY)
    for y in range(-1, 500):
        robot.travel((0, y), [(0, y + 3)])
    tab = show(Plan(generate("line", 3), robot.moves))
    for key in "fm":
        tab.keyboard.press(key)
        for time, y in (robot.mark, 501), (0, 0):
            poses(tab, time)
            assert paint(tab, (0, y)) == MODULE
            assert tab.evaluate("player.camera.scale") > 30


def test_a_task_has_an_outline_that_can_be_hidden_and_no_timeline(show):
    tab = show(Task(PAIR, PAIR.translated(2, 0)))
    edge = HEX.centre((2, 1))[0], HEX.centre((2, 1))[1] + 0.5
    assert paint(tab, edge) == [213, 94, 0, 255]
    tab.get_by_role("button", name="Target outline").click()
    poses(tab, 0)
    assert paint(tab, edge) == CLEAR
    expect(tab.get_by_role("slider", name="Timeline")).to_be_hidden()


@pytest.mark.parametrize("legal", [0, 2])
def test_an_illegal_plan_plays_up_to_its_fault_and_names_it(show, legal):
    plan = Plan(PAIR, [*ORBIT.moves[:legal], ((7, 7), (900, 9), "cw")], runs=[("A", "b", legal + 1)])
    tab = show(plan)
    assert cells(tab, 99) == plan.after(legal).cells
    expect(tab.get_by_role("alert")).to_contain_text(f"move {legal}, (7,7) to (900,9) cw: no module")


def test_a_users_text_stays_text(show):
    text = "</title></script><!--<img src=x onerror=alert(1)>{{data}}&amp;\\1"
    start = Shape.hex(PAIR, colours={(0, 0): text})
    tab = show(Plan(start, ORBIT.moves, runs=[(text, text, 5)] * 2, method=text), text)
    assert tab.title() == tab.inner_text("h1") == text
    assert tab.inner_text(".pp-run") == f"{text} · {text}"
    assert tab.locator("img").count() == 0


@pytest.mark.parametrize("plan", [ORBIT, TIP])
def test_a_narrow_dark_page_holds_every_control(show, plan):
    tab = show(plan, "a long title " * 20, width=320, scheme="dark")
    for control in tab.locator("button:visible, input:visible").all():
        box = control.bounding_box()
        assert 0 <= box["x"] <= 320 - box["width"]
        assert box["y"] + box["height"] <= 600
    expect(tab.locator(".pp-player")).to_have_css("background-color", "rgb(18, 22, 28)")
    tab.keyboard.press("d")
    expect(tab.locator(".pp-player")).to_have_css("background-color", "rgb(251, 251, 249)")


def test_a_second_player_on_the_page_is_independent(show):
    tab = show(ORBIT)
    assert tab.evaluate("""async () => {
        const host = document.body.appendChild(document.createElement("div"));
        const other = await PivotPlayer.create(host, data);
        other.seek(4);
        const times = [player.time, other.time];
        other.destroy();
        return [...times, document.querySelectorAll(".pp-player").length];
    }""") == [0, 4, 1]


def test_the_full_screen_view_has_no_controls_and_leads_back(show):
    tab = show(ORBIT)
    tab.get_by_role("button", name="Full screen").click()
    tab.wait_for_function("document.fullscreenElement === player.root")
    assert [tab.is_visible(part) for part in ("header", "footer", ".pp-tools")] == [False] * 3
    tab.wait_for_function("player.camera.height === innerHeight")
    tab.keyboard.press("9")
    assert tab.evaluate("player.time") == 9
    tab.keyboard.press("p")
    tab.wait_for_function("!document.fullscreenElement")
    expect(tab.locator("footer")).to_be_visible()


def test_an_address_for_slides_hides_the_controls_and_loops(show):
    tab = show(ORBIT, hash="#present,loop")
    assert not tab.is_visible("footer")
    tab.evaluate("player.seek(9.9), player.play()")
    tab.wait_for_function("player.playing && player.time < 9")
    tab.keyboard.press("Escape")
    expect(tab.locator("footer")).to_be_visible()


def test_a_page_of_some_steps_counts_as_the_whole_plan_does_and_describes_it(show):
    tab = show(ORBIT, None, steps=(3, 7))
    assert (tab.inner_text("h1"), tab.inner_text(".pp-count")) == (
        "Reconfiguration of 2 hexagons",
        "3 of 10 moves",
    )
    tab.keyboard.press("End")
    expect(tab.locator(".pp-count")).to_have_text("7 of 10 moves")
    assert cells(tab, 4) == ORBIT.after(7).cells
