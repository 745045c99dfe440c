"""Spellings of a colour, the limit on coordinates, signals, and bugs that must not stay hidden."""

import json
import re
import signal
import warnings
from contextlib import contextmanager
from pathlib import Path

import pytest
from rings import restless_ring

import pivotplan as pp
from pivotplan.cli import main, planning
from pivotplan.errors import FaultWarning, PlannerFault
from pivotplan.planners import methods
from pivotplan.world.limits import MAX_COORDINATE

every_method = pytest.mark.parametrize("method", methods.METHODS)


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("method", ["auto", "shortest"])
def test_colours_that_differ_in_case_are_one(method, capsys):
    Path("task.csv").write_text(
        "part,x,y,colour\nstart,0,0,\nstart,0,1,TEAL\ntarget,0,0,\ntarget,0,-1,Teal\n"
    )
    assert main(["plan", "task.csv", "--method", method, "-o", "p.json", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["moves"] == 2
    assert main(["verify", "p.json"]) == 0


def painted(shape, *names):
    return pp.Shape(shape.lattice, shape, colours={c: names[i % len(names)] for i, c in enumerate(shape)})


@every_method
def test_every_method_takes_two_spellings_for_one_colour(method):
    lattice, model = ("hex", "monkey") if method in ("universal", "local") else ("square", "monkey")
    start, target = (pp.generate(name, 9, lattice=lattice) for name in ("disc", "line"))
    found = pp.plan(
        painted(start, "#F80", " #FF8800"), painted(target, "#ff8800"), model=model, method=method
    )
    assert pp.verify(found, painted(target, "0xff8800"))
    assert not pp.verify(found, painted(target, "#ff8801"))


def test_colours_that_do_differ_are_listed_for_both_sides():
    line = pp.generate("line", 2)
    with pytest.raises(pp.Impossible, match="the start has 2 'red'; the target 2 'blue'"):
        pp.plan(painted(line, "Red"), painted(line, "blue"))


def test_explore_takes_two_spellings_for_one_colour():
    line = pp.generate("line", 3)
    counts = [pp.explore(painted(line, "#F80", other)).configurations for other in ("#ff8800", "#f81")]
    assert counts == [11, 33]


@pytest.mark.filterwarnings("ignore::pivotplan.io.notes.SetAside")
@pytest.mark.parametrize("name", ["a.png", "a.ipe", "a.scen", "a.xml", "a_initial.pathfinder.json"])
def test_pictures_and_writers_take_two_spellings_for_one_colour(name):
    def written(*names):
        shape = painted(pp.generate("line", 4, lattice="hex" if name == "a.xml" else "square"), *names)
        pp.write(pp.Plan(shape) if name == "a.scen" else shape, name)
        return Path(name).read_bytes() if name != "a.scen" else pp.read(name).start

    assert written("#F80", "#ff8800") == written("#ff8800") != written("#F81", "#ff8800")
    assert written("Wheel", "wheel ") == written("wheel")


@every_method
def test_no_method_writes_a_plan_that_cannot_be_read_back(method, capsys):
    """The only way to the target dips one row under the limit."""
    y = -MAX_COORDINATE
    start = pp.Shape.hex([(0, y), (1, y)], blocked=[(x, y + 1) for x in (-1, 0, 1)])
    pp.write(pp.Task(start, pp.Shape.hex([(1, y), (2, y)])), "task.json")
    code = main(["plan", "task.json", "--method", method, "-o", "p.json"])
    assert (code, Path("p.json").exists()) == (4, False)
    assert "bug" not in capsys.readouterr().err


@every_method
@pytest.mark.parametrize("lattice", ["hex", "square", "cube"])
def test_at_the_limit_a_method_keeps_within_it_or_gives_up(method, lattice):
    start, target = (pp.generate(name, 7, lattice=lattice) for name in ("line", "random"))
    start, target = (s.translated(MAX_COORDINATE - max(s.cells)[0], 0) for s in (start, target))
    try:
        found = pp.plan(start, target, method=method)
    except pp.GaveUp as refusal:
        found = refusal
    assert not isinstance(found, PlannerFault)
    if method in ("auto", "shortest") or isinstance(found, pp.Plan):
        pp.write(found, "p.json")
        assert pp.verify(pp.read("p.json"), target)


@contextmanager
def signalled_within(function, sent):
    """Sends the signal once `function` has been found three times in a row at one call, and so hears it."""
    places = []

    def look(_, frame):
        places.append((frame.f_code.co_name, frame.f_lasti))
        if places[-3:] == [(function, frame.f_lasti)] * 3:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.raise_signal(sent)

    handlers = {signal.SIGALRM: look, signal.SIGINT: signal.default_int_handler}
    before = {number: signal.signal(number, handler) for number, handler in handlers.items()}
    signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        for number, handler in before.items():
            signal.signal(number, handler)


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
@pytest.mark.parametrize(
    ("function", "args"),
    [
        ("verify", ["verify", "ring.pvp"]),
        ("run", ["plan", "line:14,lattice=cube", "ball:14", "--method", "shortest", "--time-limit", "20"]),
        ("_search", ["explore", "line:30", "--limit", "2000000"]),
        ("_search", ["explore", "ball:30", "--limit", "2000000"]),
        ("wait", ["census", "--lattice", "cube", "--modules", "11"]),
    ],
)
def test_long_work_answers_a_signal(function, args, sent, code, capsys):
    if "ring.pvp" in args:
        pp.write(restless_ring(), "ring.pvp")
    with signalled_within(function, sent):
        assert main(args) == code
    assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.parametrize("command", ["plan porous:40 tree:40", "improve long.json"])
def test_ctrl_c_writes_the_best_plan_so_far_which_the_bar_has_shown(command, monkeypatch, capsys):
    start, target = pp.generate("porous", 40), pp.generate("tree", 40)
    pp.write(pp.plan(start, target, method="universal"), "long.json")
    stages, lengths = [], []

    @contextmanager
    def bar():
        def report(stage, done, total):
            stages.append(stage)
            if shown := re.fullmatch(r"Improving: ([\d,]+) moves so far", stage):
                lengths.append(int(shown[1].replace(",", "")))
            if len(lengths) == 4:
                raise KeyboardInterrupt

        yield report

    monkeypatch.setattr(planning, "progress_bar", bar)

    assert main([*command.split(), "-o", "best.json"]) == 130

    best = pp.read("best.json")
    assert pp.verify(best, target)
    assert all(stage.startswith("Improving") for stage in stages[-4:])
    assert lengths == sorted(lengths, reverse=True)
    assert len(best.moves) == lengths[-1]
    assert f"wrote best.json: the best plan so far, of {lengths[-1]:,} moves" in capsys.readouterr().err


@pytest.fixture
def _faulty_direct(monkeypatch):
    def fail(*_, **__):
        raise PlannerFault("an injected fault")

    monkeypatch.setattr(methods, "direct", fail)


@pytest.mark.usefixtures("_faulty_direct")
def test_a_planners_fault_fails_any_test_that_meets_it():
    with pytest.raises(FaultWarning, match="an injected fault"):
        pp.plan(pp.generate("line", 20), pp.generate("disc", 20))


@pytest.mark.usefixtures("_faulty_direct")
def test_a_planners_fault_is_a_warning_line_for_the_user(capsys):
    with warnings.catch_warnings():
        warnings.simplefilter("default", FaultWarning)
        assert main(["plan", "line:20", "disc:20"]) == 0
    assert re.fullmatch("pivotplan: warning: an injected fault; another method .*\n", capsys.readouterr().err)
