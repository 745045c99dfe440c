"""Module programs: what the interface allows, how a run ends, and the built-in program."""

import doctest
import json
import pickle
from contextlib import suppress
from itertools import permutations
from pathlib import Path

import pytest
from local_tasks import KINDS, task

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.planners.local.program import Local
from pivotplan.planners.local.relay import Job, Peel, Scout
from pivotplan.planners.local.rim import Edge, Lap, View, Way
from pivotplan.world.lattice import HEX

ROOT = Path(__file__).parents[2]
LINE = pp.Shape.hex([(0, 0), (0, 1), (0, 2)])
BENT = pp.Shape.hex([(0, 0), (0, 1), (1, 1)])


def doing(action, cell=(0, 2)):
    class Program(pp.Module):
        def act(self):
            if self.cell == cell:
                action(self)

    return Program


def slabs(width, height):
    """Two blocks, joined by three cells of their bottom row."""
    neck = [(x, 0) for x in range(3)]
    start = [(-1 - x - y, y) for x in range(width) for y in range(height)]
    target = [(3 + x, y) for x in range(width) for y in range(height)]
    return pp.Shape.hex(start + neck), pp.Shape.hex(target + neck)


def test_the_page_runs_as_printed():
    result = doctest.testfile(str(ROOT / "docs/programs.md"), module_relative=False, encoding="utf-8")
    assert result.attempted > result.failed == 0


def test_the_interface_gives_a_module_nothing_else():
    """Starts that differ only out of its sight look the same to a module, through every name that it has."""
    target = pp.Shape.hex([(0, y) for y in range(6)])

    def learnt(far_cell):
        found = []

        def learn(me):
            names = {name for name in dir(me) if not name.startswith("_")}
            assert names == {"act", "receive", "radius", "cell", "target", "rules", "sense", "send", "move"}
            sights = [me.sense((x, y)) for x in range(-2, 3) for y in range(-2, 3) if abs(x + y) <= 2]
            found.append(pickle.dumps((me.__getstate__(), me.cell, me.target, me.rules, me.radius, sights)))

        start = pp.Shape.hex([*sorted(target.cells)[:5], far_cell], labels=[(far_cell, far_cell, "far")])
        with pytest.raises(pp.GaveUp, match="deadlock"):
            pp.simulate(start, target, doing(learn, (0, 0)))
        return found

    assert learnt((1, 4)) == learnt((-1, 5)) != []


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda me: me.sense((0, -1)), r"cannot sense \(0,-1\): its radius is 2"),
        (lambda me: me.send((0, 0), 1), "touches no module"),
        (lambda me: me.send((0, 1), (1, [2])), "cannot send a list"),
        (lambda me: me.send((0, 1), me), "cannot send a Program"),
        (lambda me: me.send((0, 1), 1 << 20_000), "more than 256"),
        (lambda me: me.move((5, 5)), "no move of the model"),
        (lambda me: me.move((0, 3)), "needs a module that stays"),
        (lambda me: (me.move((1, 1)), me.move((1, 1))), "already begun"),
        (lambda me: (me.move((1, 1)), me.send((0, 1), 1)), "has begun to move"),
    ],
)
def test_a_misstep_names_the_line_the_module_and_the_cause(action, cause):
    with pytest.raises(pp.GaveUp, match=rf"test_local.py, line \d+: .*module on \(0,2\) .*{cause}"):
        pp.simulate(LINE, BENT, doing(action))


def test_a_module_may_not_split_the_robot_or_land_on_a_blocked_cell():
    elbow = pp.Shape.hex([(0, -1), (0, 0), (-1, 1)])
    with pytest.raises(pp.GaveUp, match="not connected"):
        pp.simulate(elbow, LINE, doing(lambda me: me.move((1, -1)), (0, 0)))
    with pytest.raises(pp.GaveUp, match="blocked"):
        pp.simulate(pp.Shape.hex(LINE, blocked=[(-1, 2)]), BENT, doing(lambda me: me.move((-1, 2))))


def test_a_deadlock_and_endless_talk_both_end_the_run():
    class Echo(pp.Module):
        def act(self):
            self.send((0, 1) if self.cell != (0, 1) else (0, 0), None)

    with pytest.raises(pp.GaveUp, match=r"deadlock: .*on \(0,2\) .*change on \(1,2\).*fill: \(1,1\)"):
        pp.simulate(LINE, BENT, doing(lambda me: me.sense((1, 2))))
    with pytest.raises(pp.GaveUp, match="limit of 50 calls"):
        pp.simulate(LINE, BENT, Echo, limit=50)


def test_a_program_runs_in_space():
    start, target = (pp.Shape.cube([(0, 0, 0), cell]) for cell in [(0, 0, 1), (1, 0, 0)])
    run = pp.simulate(start, target, doing(lambda me: me.move((1, 0, 0)), (0, 0, 1)))
    assert run.plan.end == target


@pytest.mark.parametrize("kind", KINDS)
def test_every_schedule_gives_each_task_the_same_moves(kind):
    taken = 0
    for number in range(6):
        start, target = task(kind, number, 24)
        try:
            first = pp.simulate(start, target)
        except pp.GaveUp as refusal:
            assert str(refusal).startswith("the local method")  # noqa: PT017
            continue
        taken += 1
        assert first.plan.end.cells == target.cells
        assert sorted(pp.simulate(start, target, seed=1).plan.moves) == sorted(first.plan.moves)
    assert taken >= 4


def test_two_streams_beat_one_and_a_seed_repeats_its_run():
    start, target = slabs(10, 6)
    floored = pp.Shape.hex(start, blocked=[(x, -1) for x in range(-15, 16)])
    two, one = (pp.simulate(shape, target, model="restricted") for shape in (start, floored))
    assert two.plan.method == one.plan.method == "local+streams"
    assert two.time < 0.85 * one.time
    assert two.messages < 5 * len(two.plan.moves)
    assert pickle.loads(pickle.dumps(two)) == pp.simulate(start, target, model="restricted")
    assert pp.simulate(start, target, seed=1).time != two.time


def test_a_tail_that_no_module_rolls_over_is_woken():
    start = pp.Shape.hex([*((x, 0) for x in range(-6, 3)), (-2, 1), (-3, 1)], blocked=[(0, -1)])
    target = pp.Shape.hex([(x, 0) for x in range(11)])
    assert pp.simulate(start, target).plan.method == "local+streams"


def test_spare_modules_that_lie_apart_are_left_to_the_relay():
    disc = pp.generate("disc", 19).cells
    start = pp.Shape.hex([*disc, (-3, 3), (-3, 2), (-3, 1), (-2, -1)])
    target = pp.Shape.hex([*disc, (2, 1), (3, -1), (3, -2), (2, -3)])
    assert pp.simulate(start, target).plan.method == "local+relay"


def test_a_thick_neck_does_not_strand_a_module():
    start, target = task("smooth, overlapping", 531, 24)
    assert pp.simulate(start, target).plan.end == target


@pytest.mark.parametrize("model", ["monkey", "restricted"])
@pytest.mark.parametrize("kind", ["smooth, overlapping", "rough, overlapping"])
def test_short_runs_do_not_drown_in_the_messages_of_their_survey(kind, model):
    """The election takes a lap however few the moves, so the least runs count as ten moves."""
    runs = []
    for number in range(25):
        with suppress(pp.GaveUp):
            runs.append(pp.simulate(*task(kind, number, 16), model=model))
    assert len(runs) >= 12
    assert [run for run in runs if run.messages > 5 * max(10, len(run.plan.moves))] == []


def test_a_token_crosses_the_robot_and_finds_its_way_round_a_bay():
    def steps(cells, start, goal):
        way, count = Way(start), 0
        while way.cell != goal:
            way, count = way.onward(goal, cells.__contains__), count + 1
            assert way.cell in cells
            assert count < 4 * len(cells)
        return count

    assert steps(pp.generate("disc", 37).cells, (-3, 0), (3, 0)) == 6
    spiral = pp.generate("spiral", 30).cells
    assert all(steps(spiral, start, goal) for start, goal in permutations(spiral, 2))


@pytest.mark.parametrize(("kind", "number"), [("smooth, side by side", 682), ("rough, overlapping", 748)])
def test_an_arm_that_shuts_the_goal_in_is_taken_apart_from_its_end(kind, number):
    start, target = task(kind, number, 24)
    assert pp.simulate(start, target).plan.end == target


def test_the_search_for_a_module_to_park_ends_if_none_can_move():
    """Every module of the disc is spare, and every cell round it is blocked."""
    cells = pp.generate("disc", 91).cells
    blocked = {near for cell in cells for near in HEX.neighbours(cell)} - cells
    view = View(cells.__contains__, pp.Shape.hex([(9, 9)], blocked=blocked), pp.Plan(LINE).rules)
    token = Peel(Job((9, 9), (0,)), Lap(Edge((5, -1), 0)), 1)
    for _ in range(40):
        token = token.step(view)
    assert isinstance(token, Scout)


def test_the_state_of_the_built_in_program_does_not_grow_with_the_robot():
    def largest_state(start, target):
        sizes = []

        class Weighed(Local):
            def act(self):
                super().act()
                sizes.append(len(pickle.dumps(self.__getstate__())))

        pp.simulate(start, target, Weighed)
        return max(sizes)

    assert largest_state(*slabs(12, 6)) < 1.25 * largest_state(*slabs(4, 3))


@pytest.mark.parametrize(
    ("start", "target", "reason"),
    [
        (pp.generate("ring", 18), pp.generate("disc", 18), "the start has one"),
        (LINE, LINE.translated(9, 0), "neither touches nor overlaps"),
        (pp.Shape.square(LINE), pp.Shape.square([(0, 0), (0, 1), (1, 1)]), "for hexagons"),
        (pp.Shape.hex(LINE, colours={(0, 0): "red"}), pp.Shape.hex(BENT, colours={(1, 1): "red"}), "colours"),
    ],
)
def test_other_tasks_are_refused_with_the_reason(start, target, reason):
    with pytest.raises(pp.GaveUp, match=reason):
        pp.plan(start, target, method="local")


@pytest.mark.parametrize(
    "words",
    [
        ["disc:19", "bar:19", "--method", "local"],
        ["disc:19", "bar:19", "--method", "local", "--anywhere"],
        [str(ROOT / "examples/crawl.json"), "--program", str(ROOT / "examples/caterpillar.py")],
    ],
)
def test_the_command_reports_moves_time_and_messages(words, capsys):
    assert main(["plan", *words, "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert min(facts["moves"], facts["time"], facts["messages"]) > 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "class A(Module):\n  def act(self):\n    1 / (self.cell[1] - 1)",
            "line 4: at time 0.00 the module on (0,1)",
        ),
        ("class A(Module):\n  def act(self:", "line 3: SyntaxError"),
        ("class A(Module):\n  radius = 'far'", "the radius is 'far'"),
        ("raise SystemExit(0)", "line 2: SystemExit"),
        ("class A(Module): pass\nclass B(Module): pass", "has A, B"),
        ("", "has none"),
    ],
)
def test_a_faulty_file_gets_one_line(text, message, tmp_path, capsys):
    (tmp_path / "own.py").write_text(f"from pivotplan import Module\n{text}\n")
    assert main(["plan", "line:3", "disc:3", "--program", str(tmp_path / "own.py")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
