import io
import json
import re
import shlex
import shutil
import signal
import subprocess
import sys
from importlib.metadata import version
from itertools import count
from pathlib import Path

import pytest
import rich.progress
from PIL import Image

import pivotplan
from pivotplan import Shape, generate, read, verify, write
from pivotplan.cli import bar, main
from pivotplan.cli.app import COMMANDS
from pivotplan.shapes.families import NAMES

EXAMPLES = Path(__file__).parents[2] / "examples"
PAIR = '{"lattice": "hex", "start": [[0,0],[0,1]], "moves": '
FILES = {
    "legal.json": PAIR + '[[0,1,1,0,"cw"]]}',
    "illegal.json": PAIR + '[[0,1,1,0,"ccw"]]}',
    "cut.json": PAIR + '[[0,1,1,0,"cw"]',
    "apart.json": '{"lattice": "hex", "cells": [[0,0],[0,1],[4,4]]}',
    "far.txt": "lattice: hex\norigin: 7,7\n# #",
    "one.txt": "lattice: hex\norigin: 7,7\n#",
    "disc:5": "lattice: hex\n# #",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    for name, content in FILES.items():
        (tmp_path / name).write_text(content)
    (tmp_path / "folder.json").mkdir()
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def facts(capsys):
    def facts(line):
        main([*shlex.split(line), "--json"])
        return json.loads(capsys.readouterr().out)

    return facts


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("verify legal.json", 0, "1 move for 2 hexagons in the monkey model.\nEvery move is legal."),
        ("verify legal.json --target far.txt --anywhere", 0, "ends in the target"),
        ("verify legal.json --target far.txt", 1, "does not end in the target"),
        ("verify illegal.json", 1, "move 0, (0,1) to (1,0) ccw: no support"),
        ("verify cut.json", 2, "cut.json: line 1, column 68: the file ends before"),
        ("verify star.txt", 2, "a shape, not a plan"),
        ("verify legal.json --target line:2,lattice=square", 2, "the target on the square"),
        ("plan line:3 line:3", 0, "0 moves"),
        ("plan line:3 line:4", 2, "line:3 and line:4: the start has 3 modules and the target has 4"),
        ("plan apart.json line:3", 2, "not connected: no chain of shared edges leads from (4,4)"),
        ("plan line:3 line:3,lattice=square", 2, "hex lattice and the target on the square"),
        ("plan line:3 disc:3 --model leapfrog", 2, "hexagons have no leapfrog"),
        ("plan line:3 disc:3 --method magic", 2, "must be one of auto"),
        ("plan line:3 disc:3 --time-limit nan", 2, "positive number"),
        ("plan line:3 disc:3 --time-limit soon", 2, "pivotplan plan --help"),
        ("plan absent.json -o plan.doc", 2, "does not write .doc"),
        ("plan absent.json -o plan.txt", 2, "cannot hold a plan"),
        ("plan absent.json -o absent/plan.json", 2, "no folder absent"),
        ("plan absent.json -o folder.json", 2, "not a file"),
        ("plan legal.json -o ./legal.json", 2, "an input too"),
        ("plan line:1 one.txt", 3, "impossible: the one module"),
        ("plan line:3 disc:3 --model restricted --method universal", 4, "gave up"),
        ("info absent.json", 2, "absent.json: cannot read: No such file"),
        ("info folder.json", 2, "cannot read"),
        ("info blob:5", 2, "there are line"),
        ("info disc:many", 2, "'many' is not an integer"),
        ("info disc:0", 2, "from 1 to"),
        ("info disc:9,sead=1", 2, "'sead' is no option"),
        ("show legal.json", 0, "target:"),
        ("convert legal.json out.txt", 2, "only its start or target"),
        ("convert disc:9 out.txt --part end", 2, "'start' or 'target'"),
        ("convert legal.json legal.json --part start", 2, "an input too"),
        ("convert disc:9", 2, "the following arguments are required: OUT"),
        ("convert disc:9 out.pvp", 2, "holds only a plan"),
        ("improve illegal.json -o out.json", 2, "illegal.json: only a legal plan can be improved: move 0"),
        ("improve star.txt -o out.json", 2, "a shape, not a plan"),
        ("improve legal.json -o legal.json", 2, "an input too"),
        ("improve legal.json --time-limit -1", 2, "positive number"),
        ("fly", 2, "there is no command 'fly'"),
        ("verfy legal.json", 2, "did you mean 'verify'?"),
        ("plan line:3 --par", 2, "there is no option '--par'"),
        ("plan line:3 --model", 2, "argument --model: expected one argument"),
        ("plan line:3 --output=--", 2, "argument --output: expected one argument"),
        ("plan line:3 -o--", 2, "argument -o: expected one argument"),
        ("info line:3 line:4", 2, "unrecognized arguments: line:4"),
        ("plan spiral star:9", 2, "spiral: there is no such file; did you mean spiral:N,"),
        ("plan star:9 Random,seed=2", 2, "did you mean random:N,seed=2,"),
        ("show rigid-monkey", 2, "did you mean rigid-monkey:N,"),
        ("info word", 2, "did you mean word:N,text=Hello,"),
        ("plan line:3 disc:3 --lattice triangle", 2, "invalid choice: 'triangle'"),
        ("plan line:3 disc:3,lattice=hex --lattice square", 2, "hex lattice, but --lattice is square"),
        ("plan far.txt --lattice square", 2, "far.txt: the file is on the hex lattice, not the square"),
        ("show disc:3 --lattice square", 0, "lattice: square"),
        ("show moves:monkey --lattice square", 0, "on the square lattice"),
        ("show moves:monkey,lattice=hex --lattice square", 2, "hex lattice, but --lattice is square"),
        ("show leapfrog/l2t --lattice square", 2, "--lattice is for a plan or a shape"),
        ("show line:3 --model monkey", 2, "there is no option '--model' (see"),
        ("plan absent.json --frames 4", 2, "--frames is for a picture"),
        ("plan absent.json -o plan.svg --frames 1", 2, "--frames is 1"),
        ("plan absent.json -o plan.json --size 400", 2, "--size is only for"),
        ("improve absent.json -o plan.gif --seconds -1", 2, "--seconds is -1"),
    ],
)
def test_each_input_gets_its_exit_code_and_message(line, code, message, capsys, folder):
    before = set(folder.iterdir())
    assert main(shlex.split(line)) == code
    out, err = capsys.readouterr()
    assert message in (out if code < 2 else err)
    assert code < 2 or (out, err.count("\n")) == ("", 1)
    assert main([*shlex.split(line), "--json"]) == code
    assert json.loads(capsys.readouterr().out).get("exit") == (code if code > 1 else None)
    assert set(folder.iterdir()) == before


def test_a_plan_is_written_verified_and_animated(facts):
    planned = facts("plan spiral.txt star.txt -o plan.json")
    checked = facts("verify plan.json --target star.txt")
    assert checked["legal"]
    assert planned["moves"] == checked["moves"] == checked["steps"] > 0
    assert facts("show plan.json -o plan.html")["output"] == "plan.html"
    assert "<script" in Path("plan.html").read_text()


def test_one_file_can_hold_both_shapes(facts):
    facts("plan wall.xml -o plan.json")
    assert verify(read("plan.json"), read("wall.xml", part="target"))


def test_a_shape_is_drawn_as_svg(facts):
    facts("show star.txt -o star.SVG")
    assert "<svg" in Path("star.SVG").read_text()


def test_a_fault_is_given_as_data(facts):
    fault = facts("verify illegal.json")["fault"]
    assert (fault["move"], fault["cell"], fault["rule"]) == (0, [1, 1], "no support")


def test_a_binary_plan_is_written_verified_and_converted(facts):
    facts("plan spiral.txt star.txt -o plan.pvp")
    facts("convert plan.pvp plan.json")
    assert read("plan.pvp") == read("plan.json")
    assert facts("verify plan.pvp")["legal"]


def test_options_may_stand_between_arguments(facts):
    facts("plan --model=monkey line:4 -o plan.json disc:4")
    assert read("plan.json").end == generate("disc", 4)


def test_json_before_the_command_is_told_its_place(facts):
    assert "after the command's name" in facts("--json info line:3")["error"]


def test_two_dashes_end_the_options():
    shutil.copy("legal.json", "-a.json")
    assert main(["verify", "--", "-a.json"]) == 0


def test_a_plan_is_reported_beside_its_lower_bound(facts):
    planned = facts("plan spiral.txt star.txt -o plan.json")
    assert 0 < planned["lower_bound"] == read("plan.json").lower_bound < planned["moves"]
    assert planned["ratio"] == planned["moves"] / planned["lower_bound"]
    assert planned["shortest"] is False


@pytest.mark.parametrize("shapes", ["legal.json", "line:3 line:3"])
def test_a_plan_that_meets_its_bound_is_called_shortest(shapes, facts):
    planned = facts(f"plan {shapes}")
    assert (planned["lower_bound"], planned["ratio"], planned["shortest"]) == (planned["moves"], 1, True)


def test_anywhere_spares_the_journey(facts):
    assert facts("plan line:2 far.txt --anywhere")["moves"] < facts("plan line:2 far.txt")["moves"]


def test_parallel_takes_fewer_steps_than_moves(facts):
    facts("plan disc:80 bar:80 --parallel -o plan.pvp")
    checked = facts("verify plan.pvp")
    assert checked["legal"]
    assert checked["steps"] < checked["moves"]


def test_improve_shortens_and_schedules_a_plan(facts):
    before = facts("plan disc:40 bar:40 --method universal -o long.json")
    after = facts("improve long.json -o short.pvp --parallel")
    assert after["steps"] < after["moves"] < after["moves_before"] == before["moves"]
    assert verify(read("short.pvp"), generate("bar", 40))


def test_each_seed_has_its_own_plan(facts):
    for name, seed in ("a", 1), ("b", 1), ("c", 2):
        facts(f"plan porous:30 tree:30 --seed {seed} -o {name}.json")
    assert read("a.json").moves == read("b.json").moves != read("c.json").moves


def test_a_high_ratio_points_to_the_time_limit(capsys):
    write(pivotplan.plan(generate("spiral", 60), generate("disc", 60), method="universal"), "long.pvp")
    hinted = []
    for line in (
        "plan spiral:60 disc:60 --model restricted",
        "improve long.pvp --time-limit 0.01",
        "plan line:60 disc:60 --model restricted",
    ):
        assert main(line.split()) == 0
        hinted.append("--time-limit" in capsys.readouterr().out)
    assert hinted == [True, False, False]


@pytest.mark.parametrize("limit", [[], ["--time-limit", "0.3"]])
def test_a_partial_plan_is_written_only_if_it_is_asked_for(limit, capsys):
    """The module on (0,1) has no cell to land on; the other can go round the wall."""
    wall = {(x, 0) for x in range(12)}
    cage = {(x, y) for x in range(-2, 3) for y in range(-1, 4)} - wall - {(0, 1)}
    write(Shape.square(wall | {(0, 1), (8, 1)}, fixed=wall, blocked=cage), "a.json")
    write(Shape.square(wall | {(7, -1), (8, -1)}), "b.json")
    command = ["plan", "a.json", "b.json", "--method", "direct", "-o", "p.json", *limit]

    assert (main(command), Path("p.json").exists()) == (4, False)
    assert main([*command, "--partial"]) == 4
    assert "13 of 14 modules right; wrote p.json" in capsys.readouterr().err
    assert main(["verify", "p.json"]) == 0


def test_improve_does_not_trust_the_bound_in_a_file(facts):
    moves = facts("plan disc:40 bar:40 -o plan.json")["moves"]
    true_bound = facts("improve plan.json")["lower_bound"]
    Path("plan.json").write_text(
        json.dumps(json.loads(Path("plan.json").read_text()) | {"lower_bound": moves})
    )
    again = facts("improve plan.json")
    assert again["lower_bound"] == true_bound < again["moves"]
    assert again["shortest"] is False


def test_info_counts_a_line(facts):
    counts = {"modules": 5, "movable": 2, "cut_vertices": 3, "blocks": 4, "pockets": 0}
    assert counts.items() <= facts("info line:5").items()


def test_a_built_in_shape_takes_options_and_yields_to_a_file(facts):
    facts("convert random:80,seed=3,lattice=square out.txt")
    assert read("out.txt") == generate("random", 80, lattice="square", seed=3)
    assert facts("info disc:5")["modules"] == 2
    assert facts("show disc:3 --lattice square -o out.svg")["lattice"] == "square"
    assert facts("convert line:3 out.json --lattice cube")["lattice"] == "cube"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command, capsys):
    assert main([command, "--help"]) == 0
    assert "--json" in capsys.readouterr().out


@pytest.mark.parametrize(("args", "code"), [(["--help"], 0), (["-h"], 0), ([], 2)])
def test_the_main_help_lists_every_command(args, code, capsys):
    assert main(args) == code
    out = capsys.readouterr().out
    assert all(f"\n  {command} " in out for command in COMMANDS)


@pytest.mark.parametrize(
    ("start", "lattice"),
    [("ball:4", "cube"), ("ball:4,lattice=fcc", "fcc"), ("disc:4,lattice=square", "square")],
)
def test_a_built_in_target_takes_the_lattice_of_the_start(facts, start, lattice):
    assert facts(f"plan {start} line:4 -o p.json")["lattice"] == lattice
    assert facts("verify p.json --target line:4")["legal"]


@pytest.mark.parametrize(
    "line",
    [
        "plan line:6 disc:6 --lattice square",
        "plan word:6,text=I dot.png:6 --lattice square",
        "plan line:6,lattice=square dot.png:6",
        "info line:6 --lattice square",
        "explore line:2 --lattice square",
    ],
)
def test_the_lattice_holds_for_each_shape_that_does_not_tell_its_own(line, facts):
    Image.radial_gradient("L").save("dot.png")
    assert facts(line)["lattice"] == "square"


@pytest.mark.parametrize("command", ["plan line:4 disc:4", "improve legal.json"])
def test_a_plan_is_drawn_with_the_picture_options(command, facts):
    facts(f"{command} -o strip.png --frames 2 --size 300")
    assert max(Image.open("strip.png").size) == 300


def test_a_picture_that_cannot_be_drawn_does_not_hide_that_the_planner_gave_up(facts):
    refusal = facts("plan line:3 disc:3 --model restricted --method universal --partial -o p.svg --at 9")
    assert refusal["exit"] == 4
    assert "no plan was written" in refusal["error"]


@pytest.mark.parametrize("command", ["info", "explore"])
def test_a_plan_is_examined_in_its_own_model_unless_another_is_named(command, facts):
    facts("plan line:3 disc:3 --lattice square --model sliding -o plan.pvp")
    assert facts(f"{command} plan.pvp")["model"] == "sliding"
    assert facts(f"{command} plan.pvp --model monkey")["model"] == "monkey"


def test_a_table_of_moves_is_improved_from_its_start(facts):
    facts("plan line:6 disc:6 --method universal -o moves.csv")
    facts("convert line:6 start.json")
    improved = facts("improve moves.csv --problem start.json")
    assert improved["moves"] < improved["moves_before"]


def test_the_help_names_every_kind_of_shape(capsys):
    assert main(["plan", "--help"]) == 0
    assert {*NAMES, "word:300", "logo.png:300"} <= set(re.split(r"[\s,]+", capsys.readouterr().out))


def test_the_version_is_printed(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"pivotplan {version('pivotplan')}\n"


def test_a_bug_is_one_line_and_not_exit_1(monkeypatch, facts):
    monkeypatch.setattr("pivotplan.cli.verify.verify", lambda *_, **__: 1 / 0)
    assert facts("verify legal.json")["exit"] == 4


def test_every_public_name_exists():
    assert all(getattr(pivotplan, name) and name in dir(pivotplan) for name in pivotplan.__all__)


def python(code):
    return subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    )


@pytest.mark.parametrize("args", [["--help"], ["plan", "--help"], ["verify", "legal.json"]])
def test_help_and_verify_load_nothing_heavy(args):
    out, _ = python(
        f"import sys, pivotplan.cli; code = pivotplan.cli.main({args})\n"
        "print(code, sys.modules.keys() & {'numpy', 'scipy', 'rich', 'networkx', 'PIL', 'argcomplete'})"
    ).communicate()
    assert out.endswith("0 set()\n")


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_in_mid_write_leaves_no_file(sent, code, folder):
    before = set(folder.iterdir())
    process = python(
        "import signal, sys, time, pivotplan.cli, pivotplan.io.own_json as own\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "def stall(thing): yield b'{'; print(flush=True); time.sleep(20)\n"
        "own.write = stall\n"
        "sys.exit(pivotplan.cli.main(['convert', 'disc:9', 'out.json']))"
    )
    process.stdout.readline()
    assert set(folder.iterdir()) > before
    process.send_signal(sent)
    _, err = process.communicate()
    assert (process.returncode, err.count("\n"), set(folder.iterdir())) == (code, 1, before)


@pytest.mark.parametrize(
    ("terminal", "patience", "drawn"), [(True, 0, True), (True, 999, False), (False, 0, False)]
)
def test_the_bar_shows_only_for_long_work_on_a_terminal(monkeypatch, terminal, patience, drawn):
    class Screen(io.StringIO):
        def isatty(self):
            return terminal

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen := Screen())
    monkeypatch.setattr(bar, "PATIENCE", patience)
    with bar.progress_bar() as report:
        report("Phase 1", 1, 2)
        report("Phase 2", 1, 2)
    assert ("Phase 2" in screen.getvalue()) == drawn


def test_the_bar_keeps_its_clock_from_stage_to_stage(monkeypatch):
    shown = rich.progress.Progress(disable=True, get_time=count().__next__)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(bar, "PATIENCE", 0)
    monkeypatch.setattr(bar, "_bar", lambda: shown)
    with bar.progress_bar() as report:
        report("Phase 1", 2, 2)
        began = shown.tasks[0].start_time
        report("Phase 2", 5, 0)
    [task] = shown.tasks
    assert (task.description, task.start_time, task.total, task.finished) == ("Phase 2", began, None, False)


@pytest.mark.parametrize("source", ["word:60,text=Hi,lattice=square", "dot.png:60,lattice=square"])
def test_a_word_or_a_picture_is_fitted_to_the_size_named(source, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Image.radial_gradient("L").save("dot.png")
    assert main(["convert", source, "out.csv"]) == 0
    assert (len(shape := read("out.csv")), shape.lattice) == (60, "square")


def test_paint_is_kept_for_a_world_and_reported_where_it_would_be_a_demand(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    block = '<block position="0,0,0" color="1,2,3"/>'
    Path("in.xml").write_text(f'<world gridSize="9,1,9"><blockList>{block}</blockList></world>')
    assert main(["convert", "in.xml", "out.hexanodes.xml"]) == 0
    assert (capsys.readouterr().err, 'color="1,2,3"' in Path("out.hexanodes.xml").read_text()) == ("", True)
    assert main(["convert", "in.xml", "out.json"]) == 0
    assert capsys.readouterr().err.startswith("pivotplan: warning: in.xml: the shape's colours are set aside")
    assert not read("out.json").colours


@pytest.mark.parametrize("name", ["again.scen", "again.json", "again.pvp"])
def test_planning_a_plan_again_does_not_demand_the_colours_of_its_end(facts, name):
    pair = pivotplan.Shape.square([(0, 0), (1, 0)], colours={(0, 0): "#ff0000"})
    pivotplan.write(pivotplan.Plan(pair, [((1, 0), (0, 1), "ccw")]), name)

    assert facts(f"plan {name} --method direct")["moves"] == 1
