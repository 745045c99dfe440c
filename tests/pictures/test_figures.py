"""Figures, read back from their files."""

import os
import re
import shlex
import shutil
import subprocess
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import pivotplan as pp
from pivotplan.cli import main
from pivotplan.pictures import options, palette
from pivotplan.pictures.options import Options
from pivotplan.pictures.scene import Text
from pivotplan.pictures.still import figure

EXAMPLES = Path(__file__).parents[2] / "examples"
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
    scene = figure(orbit(9, runs=[("only", "a", 9)]), Options(frames=4))
    assert captions(scene) == ["Start", "After 3 moves", "After 6 moves", "After 9 moves"]
    assert sum(getattr(item, "fill", None) == palette.INK for item in scene.items) == 3
    assert len(captions(figure(orbit(1), Options(frames=50)))) == 2
    assert captions(figure(orbit(0), Options(frames=2))) == ["No moves"]


@pytest.mark.parametrize(
    ("keywords", "shown"),
    [
        ({"at": "phases"}, "0 a, 1 b, 3 c, 63"),
        ({"frames": 4}, "0 a, 1 b, 3 c, 63"),
        ({"frames": 6}, "0 a, 1 b, 3 c, 23 c, 43 c, 63"),
        ({"frames": 2}, "0 a, 63"),
        ({"at": [5, 0, "end"]}, "5 c, 0 a, 63"),
        ({"at": np.arange(2)}, "0 a, 1 b"),
    ],
)
def test_a_strip_shows_the_moments_chosen_or_else_each_phase_however_short(keywords, shown):
    plan = orbit(63, runs=[("a", "", 1), ("b", "", 1), ("b", "", 1), ("c", "", 59), ("a", "", 1)])
    assert ", ".join(captions(figure(plan, Options(captions="{step} {phase}", **keywords)))) == shown


def test_a_strip_of_a_universal_plan_names_each_of_its_phases():
    plan = pp.plan(pp.generate("tree", 24), pp.generate("disc", 24), method="universal")
    phases = {run.phase for run in plan.runs}
    assert {"Phase 1", "Phase 2", "Phase 3"} <= phases <= set(captions(figure(plan, Options(frames=8))))


def test_captions_can_be_changed_or_left_out():
    def shown(value):
        return captions(figure(orbit(2), Options(captions=value)))

    assert shown("({letter}) {x}") == ["(a) {x}", "(b) {x}"]
    assert shown(["", "two\nlines"]) == ["two", "lines"]
    assert shown(False) == []


@pytest.mark.parametrize(("columns", "rows"), [(1, 6), (2, 3), (4, 2), (9, 1)])
def test_panels_stand_in_so_many_columns(columns, rows):
    scene = figure(orbit(5), Options(frames=6, columns=columns))
    assert len({item.at[1] for item in scene.items if isinstance(item, Text)}) == rows


def test_a_crop_keeps_the_ends_of_its_range_and_lifts_the_limit_on_cells(monkeypatch):
    monkeypatch.setattr(options, "MAX_CELLS", 6)
    row = pp.Shape.square([(x, 0) for x in range(9)])
    middle = {"crop": {"x": (3, 5)}, "key": False}
    paths = figure(pp.Task(row, row), Options(overlays=["target", "movable"], **middle)).items
    # The crop makes no module movable, and the target has no boundary where it is cut.
    assert [path.fill or path.stroke for path in paths] == [palette.SKY] * 3 + [palette.VERMILION] * 6


def test_a_crop_in_space_lays_the_inside_open():
    block = pp.Shape.cube(product(range(3), repeat=3), colours={(1, 1, 1): "core"})
    for crop, faces in (None, 0), ({"z": (None, 1)}, 1):
        assert sum(path.note == "core" for path in figure(block, Options(crop=crop)).items) == faces


def test_a_moment_of_a_parallel_plan_counts_steps_and_shows_every_mover():
    line = pp.Shape.hex([(0, y) for y in range(6)])
    moves = [((0, 5), (1, 4), "cw"), ((0, 0), (-1, 1), "cw"), ((1, 4), (1, 3), "cw")]
    scenes = [figure(pp.Plan(line, moves, steps=[2, 1]), Options(at=at)) for at in range(3)]
    assert [sum(getattr(i, "fill", None) == palette.ORANGE for i in s.items) for s in scenes] == [2, 1, 0]
    assert captions(scenes[1]) == ["After 1 step"]


def test_an_illegal_plan_stops_at_its_fault():
    plan = pp.Plan(PAIR, [*orbit(2).moves, *orbit(2).moves])
    assert captions(figure(plan, Options(frames=9)))[2:] == ["Move 2 is illegal:", "no module"]
    with pytest.raises(pp.InputError, match="meets an illegal move at 2"):
        figure(plan, Options(at=3))


def test_a_png_has_the_size_asked_for_and_north_up(tmp_path):
    pp.write(pp.Shape.hex(PAIR, colours={(0, 1): "green"}), tmp_path / "a.png", size=200)
    with Image.open(tmp_path / "a.png") as image:
        assert image.height == 200
        assert where(image, palette.GREEN)[:, 1].max() < 100 < where(image, palette.SKY)[:, 1].min()


@pytest.mark.parametrize(("background", "corner"), [(None, (255,) * 4), ("none", (0,) * 4)])
def test_a_png_is_on_white_or_on_nothing(background, corner, tmp_path):
    pp.write(PAIR, tmp_path / "a.png", background=background, size=50)
    with Image.open(tmp_path / "a.png") as image:
        assert image.convert("RGBA").getpixel((0, 0)) == corner


@needs("pdftoppm")
def test_a_pdf_looks_like_the_png_and_has_its_text_in_an_embedded_font(tmp_path):
    def poppler(*command):
        return subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")

    words = "(Łódź) α ≤ Ж \\"
    for kind in "pdf", "png":
        pp.write(orbit(2), tmp_path / f"a.{kind}", at=[0, 1], captions=words, overlays="target", size=400)
    poppler("pdftoppm", "-r", "72", "-png", "-singlefile", "a.pdf", "b")
    with Image.open(tmp_path / "a.png") as ours, Image.open(tmp_path / "b.png") as theirs:
        assert theirs.size == pytest.approx(ours.size, abs=1)
        for paint in palette.SKY, palette.ORANGE, palette.VERMILION:
            assert where(theirs, paint).mean(0) == pytest.approx(where(ours, paint).mean(0), abs=4)
    assert poppler("pdftotext", "a.pdf", "-").count(words) == 2
    assert [line.split()[-5] for line in poppler("pdffonts", "a.pdf").splitlines()[2:]] == ["yes"]
    assert poppler("pdfimages", "-list", "a.pdf").splitlines()[2:] == []


@pytest.mark.parametrize("name", ["leapfrog/l2t", "moves:monkey", str(EXAMPLES / "locked-door.json")])
def test_a_diagram_is_written_as_pdf_too(name, tmp_path):
    assert main(["show", name, "-o", str(tmp_path / "a.pdf"), "--background", "white"]) == 0
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_the_command_the_library_and_a_notebook_draw_the_same_figure(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = orbit(5, target=orbit(5).end)
    pp.write(plan, "plan.json")
    flags = "--at 0,2 --overlay target --overlay movable --no-key --no-captions --columns 1 --crop y=-1:"
    keywords = {"at": (0, 2), "overlays": ["movable", "target"], "key": False, "captions": False}
    for words, given in (flags, keywords | {"columns": 1, "crop": {"y": (-1, None)}}), ("", {}):
        assert main(["show", "plan.json", "-o", "a.svg", *words.split()]) == 0
        pp.write(plan, "b.svg", **given)
        assert Path("a.svg").read_text() == Path("b.svg").read_text()
    assert plan._repr_mimebundle_()["image/svg+xml"] == Path("a.svg").read_text()


@pytest.mark.parametrize(
    "keywords",
    [{"at": []}, {"at": [1.5]}, {"at": iter([1])}, {"at": range(10**12)}, {"overlays": [3]}, {"captions": 3}]
    + [{"crop": crop} for crop in ((0, 1), {"x": 1}, {"w": (0, 1)})]
    + [{"background": "black"}],
)
def test_the_library_names_the_keyword_that_is_wrong(keywords, tmp_path):
    with pytest.raises(pp.InputError, match=f"a.svg: '{next(iter(keywords))}' "):
        pp.write(orbit(3), tmp_path / "a.svg", **keywords)


def test_users_text_stays_text(tmp_path):
    for kind in "svg", "tex", "ipe", "png", "pdf":
        pp.write(awkward_plan(), tmp_path / f"a.{kind}", at=0, captions="{phase}")
    escaped = r"\textbackslash{}end\{document\}\%\textasciicircum{}\textasciicircum{}M\textless{}/text"
    assert "</text>&" in ElementTree.parse(tmp_path / "a.svg").findtext("{*}text")
    assert escaped in ElementTree.parse(tmp_path / "a.ipe").findtext("page/text")
    tex = (tmp_path / "a.tex").read_text("ascii")
    assert (tex.count(escaped), tex.count(r"\end{document}")) == (2, 1)


@needs("pdflatex")
def test_tikz_compiles_to_one_page_alone_and_within_a_paper(tmp_path):
    pp.write(awkward_plan(), tmp_path / "a.tex", frames=3, captions="{phase}", overlays="movable")
    paper = r"\documentclass{article}\usepackage{tikz}\begin{document}\input{a}\typeout{On}\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    for name in "a", "paper":
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name]
        log = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
        assert b"(1 page," in log
    assert b"\nOn\n" in log


@needs("ipetoipe")
def test_ipe_reads_the_file_and_typesets_its_text(tmp_path):
    pp.write(awkward_plan(), tmp_path / "a.ipe", frames=3, captions="{phase}", overlays="movable")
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
        ("plan.json -o a.html --at 1", "--at is only for .svg"),
        ("plan.json -o a.png --seconds 3", "only for .gif, .mp4"),
        ("plan.json -o a.svg --at 0,last", "--at has 'last'"),
        ("plan.json -o a.svg --overlay blocks,cuts", "--overlay has 'cuts'; there are patterns"),
        ("plan.json -o a.svg --overlay movable:leapfrog", "hexagons have no leapfrog moves"),
        ("plan.json -o a.gif --overlay blocks", "--overlay is only for .svg"),
        ("plan.json --overlay blocks", "--overlay is for a picture"),
        ("disc:3 -o a.svg --overlay target", "there is none"),
        ("ball:3,lattice=cube -o a.svg --overlay patterns", "not the cube lattice"),
        ("plan.json -o a.svg --caption a --caption b --caption c", "3 captions for 2 panels"),
        ("plan.json -o a.svg --caption a --no-captions", "not both"),
        ("plan.json -o a.svg --columns 0", "--columns is 0"),
        ("plan.json -o a.svg --crop x=1..2", "not a range"),
        ("plan.json -o a.svg --crop x=2:1", "the lesser comes first"),
        ("plan.json -o a.svg --crop z=:0", "the hex lattice is planar"),
        ("plan.json -o a.svg --crop x=-9:-5,y=0", "from (0,0) to (0,1)"),
        ("leapfrog/l2t -o a.svg --overlay blocks", "--overlay is for a plan or a shape"),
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


def test_the_commands_of_the_page_make_its_pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (EXAMPLES.parent / "docs/pictures.md").read_text("utf-8")
    for command in re.findall(r"^    pivotplan (.*)", page, re.MULTILINE):
        assert main(shlex.split(command)) == 0
    assert set(re.findall(r"!\[.*\]\((.*)\)", page)) == {path.name for path in tmp_path.glob("pictures-*")}
