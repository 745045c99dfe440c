"""Figures, read back from their files."""

import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.pictures import options, palette
from pivotplan.pictures.moments import figure
from pivotplan.pictures.options import Options
from pivotplan.pictures.scene import Text

PAIR = pp.Shape.hex([(0, 0), (0, 1)])
RING = [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)]
AWKWARD = "\\end{document}%^^M</text>&#_$~'\"\n\0é漢"


def orbit(moves, start=PAIR, **details):
    """One module circles the other."""
    return pp.Plan(start, [(RING[i % 6], RING[(i + 1) % 6], "cw") for i in range(moves)], **details)


def awkward_plan():
    return orbit(2, pp.Shape.hex(PAIR, colours={(0, 0): AWKWARD}), runs=[(AWKWARD, "roll", 2)])


def captions(scene):
    return [item.text for item in scene.items if isinstance(item, Text)]


def where(image, paint):
    """The pixels of that colour, as rows of x and y."""
    return np.argwhere((np.asarray(image.convert("RGB")) == list(bytes.fromhex(paint[1:]))).all(2))[:, ::-1]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is absent")


def test_a_strip_is_an_even_sample_with_an_arrow_in_all_but_the_last_frame():
    scene = figure(orbit(9, runs=[("out", "a", 4), ("back", "b", 5)]), Options(frames=4))
    assert captions(scene) == ["0 of 9 moves: out", "3 of 9 moves: out", "6 of 9 moves: back", "9 of 9 moves"]
    assert sum(getattr(item, "fill", None) == palette.INK for item in scene.items) == 3
    assert len(captions(figure(orbit(1), Options(frames=50)))) == 2
    assert captions(figure(orbit(0), Options(frames=2))) == ["0 of 0 moves"]


def test_a_moment_of_a_parallel_plan_counts_steps_and_shows_every_mover():
    line = pp.Shape.hex([(0, y) for y in range(6)])
    moves = [((0, 5), (1, 4), "cw"), ((0, 0), (-1, 1), "cw"), ((1, 4), (1, 3), "cw")]
    scenes = [figure(pp.Plan(line, moves, steps=[2, 1]), Options(at=at)) for at in range(3)]
    assert [sum(getattr(i, "fill", None) == palette.ORANGE for i in s.items) for s in scenes] == [2, 1, 0]
    assert captions(scenes[1]) == ["1 of 2 steps"]


def test_an_illegal_plan_stops_at_its_fault():
    plan = pp.Plan(PAIR, [*orbit(2).moves, *orbit(2).moves])
    assert captions(figure(plan, Options(frames=9)))[2:] == ["Move 2 is illegal: no module"]
    with pytest.raises(pp.InputError, match="meets an illegal move at 2"):
        figure(plan, Options(at=3))


def test_a_png_has_the_size_asked_for_and_north_up(tmp_path):
    pp.write(pp.Shape.hex(PAIR, colours={(0, 1): "green"}), tmp_path / "a.png", size=200)
    with Image.open(tmp_path / "a.png") as image:
        assert image.height == 200
        assert where(image, palette.GREEN)[:, 1].max() < 100 < where(image, palette.SKY)[:, 1].min()


def test_every_back_end_marks_a_forbidden_pattern(tmp_path):
    cup = pp.Shape.square([(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)])
    for kind in "png", "tex", "ipe":
        pp.write(cup, tmp_path / f"a.{kind}")
    with Image.open(tmp_path / "a.png") as image:
        assert len(where(image, palette.PURPLE))
    assert "% forbidden" in (tmp_path / "a.tex").read_text()
    assert ElementTree.parse(tmp_path / "a.ipe").findall(".//path[@stroke='0.800 0.475 0.655']")


def test_patterns_can_be_left_unmarked(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pp.write(pp.Shape.square([(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)]), "cup.json")
    for flags, marked in ([], True), (["--no-patterns"], False):
        assert main(["show", "cup.json", "-o", "cup.tex", *flags]) == main(["show", "cup.json", *flags]) == 0
        assert ("forbidden" in (tmp_path / "cup.tex").read_text()) == marked
        assert ("~" in capsys.readouterr().out) == marked


def test_users_text_stays_text(tmp_path):
    for kind in "svg", "tex", "ipe", "png":
        pp.write(awkward_plan(), tmp_path / f"a.{kind}", at=0)
    escaped = r"\textbackslash{}end\{document\}\%\textasciicircum{}\textasciicircum{}M\textless{}/text"
    assert "</text>&" in ElementTree.parse(tmp_path / "a.svg").findtext("{*}text")
    assert escaped in ElementTree.parse(tmp_path / "a.ipe").findtext("page/text")
    tex = (tmp_path / "a.tex").read_text("ascii")
    assert (tex.count(escaped), tex.count(r"\end{document}")) == (2, 1)


@needs("pdflatex")
def test_tikz_compiles_to_one_page_alone_and_within_a_paper(tmp_path):
    pp.write(awkward_plan(), tmp_path / "a.tex", frames=3)
    paper = r"\documentclass{article}\usepackage{tikz}\begin{document}\input{a}\typeout{On}\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    for name in "a", "paper":
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name]
        log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
        assert b"(1 page," in log
    assert b"\nOn\n" in log


@needs("ipetoipe")
def test_ipe_reads_the_file_and_typesets_its_text(tmp_path):
    pp.write(awkward_plan(), tmp_path / "a.ipe", frames=3)
    for arguments in ["-pdf", "a.ipe", "a.pdf"], ["-xml", "a.ipe", "b.ipe"]:
        environment = os.environ | {"IPELATEXDIR": str(tmp_path)}
        subprocess.run(["ipetoipe", *arguments], cwd=tmp_path, env=environment, check=True)
    ours, theirs = (ElementTree.parse(tmp_path / name) for name in ("a.ipe", "b.ipe"))
    assert len(theirs.findall("page/path")) == len(ours.findall("page/path"))
    assert theirs.findtext("page/text") == ours.findtext("page/text")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("plan.json -o a.png --size 8193", "from 16 to 8,192"),
        ("plan.json -o a.gif --size 2049", "from 16 to 2,048"),
        ("plan.json -o a.gif --seconds nan", "from 1 to 300"),
        ("plan.json -o a.svg --frames 101", "from 2 to 100"),
        ("plan.json -o a.svg --at -1", "from 0 up"),
        ("plan.json -o a.svg --at 4", "the plan ends at 3"),
        ("plan.json -o a.svg --at 1 --frames 2", "not both"),
        ("plan.json -o a.html --at 1", "'at' is only for .svg"),
        ("plan.json -o a.png --seconds 3", "only for .gif, .mp4"),
        ("plan.json --at 0", "name one with -o"),
        ("disc:7 -o a.tex --frames 2", "for a plan, not a shape"),
        ("disc:7 -o a.gif", "holds only a plan"),
        ("disc:7 -o a.png", "7 cells; the limit is 6"),
        ("plan.json -o a.png --frames 4", "8 cells; the limit is 6"),
    ],
)
def test_show_names_what_is_wrong_with_its_options(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(options, "MAX_CELLS", 6)
    pp.write(orbit(3), "plan.json")
    assert main(["show", *arguments.split()]) == 2
    assert cause in capsys.readouterr().err
    assert os.listdir() == ["plan.json"]


def test_a_notebook_shows_less_of_larger_things():
    def kinds(thing):
        return set(thing._repr_mimebundle_(include=None, exclude=None))

    assert kinds(PAIR) == kinds(pp.Task(PAIR, PAIR)) == kinds(orbit(200_001)) == {"image/svg+xml"}
    assert kinds(orbit(3)) == {"image/svg+xml", "text/html"}
    assert kinds(pp.generate("disc", 1_001)) == {"image/png"}
    assert not kinds(pp.generate("line", 20_001))
    assert re.fullmatch("<iframe [^<>]*></iframe>", awkward_plan()._repr_mimebundle_()["text/html"])
