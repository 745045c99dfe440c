import doctest
import re
import runpy
from pathlib import Path

import pivotplan
from pivotplan.pictures.moves import orbits
from pivotplan.shapes.generators import NAMES
from pivotplan.world.rules import rules
from pivotplan.world.tables import KINDS

DOCS = Path(__file__).parents[2] / "docs"


def test_the_python_page_runs_as_printed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(DOCS / "python.md"), module_relative=False, encoding="utf-8")
    assert result.attempted > result.failed == 0


def test_every_public_name_and_built_in_shape_is_documented():
    text = "".join((DOCS / page).read_text("utf-8") for page in ("python.md", "robot.md"))
    assert set(re.findall(r"`(\w+)", text)) >= set(pivotplan.__all__)
    assert set(re.findall(r"`(\w+)", (DOCS / "command.md").read_text("utf-8"))) >= set(NAMES)


def test_the_samples_on_the_files_page_can_be_read(tmp_path):
    kinds = []
    for sample in re.findall(r"```\w*\n(.*?)```", (DOCS / "files.md").read_text("utf-8"), re.DOTALL):
        (tmp_path / "sample").write_text(sample)
        kinds.append(type(pivotplan.read(tmp_path / "sample")).__name__)
    assert kinds == ["Shape", "Task", "Plan", "Plan", "Shape", "Shape"]


def test_every_link_leads_to_a_file_and_a_heading():
    for page in [*DOCS.glob("*.md"), DOCS.parent / "README.md"]:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)# ]*)#?([^) ]*)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_map_of_the_paper_names_tests_that_exist():
    named = re.findall(r"\[`(test_\w+)`\]\((.*?)\)", (DOCS / "paper.md").read_text("utf-8"))
    assert named
    for test, path in named:
        assert f"def {test}" in (DOCS / path).read_text("utf-8")


def test_every_page_is_in_the_navigation_of_the_site_and_in_the_readme():
    pages = sorted(page.name for page in DOCS.glob("*.md"))
    navigation = (DOCS.parent / "mkdocs.yml").read_text("utf-8").partition("\nnav:")[2]
    readme = (DOCS.parent / "README.md").read_text("utf-8")

    assert sorted(re.findall(r"\S+\.md", navigation)) == sorted(["index.md", *pages])
    assert sorted(set(re.findall(r"\]\(docs/(\S+?\.md)", readme))) == pages


def test_the_tutorial_runs_as_printed(tmp_path):
    """Numbers are not compared: times vary, and so may a plan's length between compilers."""
    script = runpy.run_path(str(DOCS / "draw_tutorial.py"))
    page = (DOCS / "tutorial.md").read_text("utf-8")

    renewed, codes = script["follow"](page, tmp_path)

    number = re.compile(r"\d+([.,]\d+)*")
    assert number.sub("N", renewed) == number.sub("N", page), "run docs/draw_tutorial.py"
    assert len(codes) == len(re.findall(r"^(\$ )?pivotplan ", page, re.MULTILINE))
    assert {command: code for command, code in codes.items() if code} == {"pivotplan verify wrong.json": 1}
    assert all((tmp_path / name).exists() for name in script["PICTURE"].findall(page))


def test_the_page_on_models_has_a_picture_of_every_kind_of_move():
    pictures = re.findall(r"\]\((moves-(\w+)-\w+\.svg)\)", (DOCS / "models.md").read_text("utf-8"))
    drawn = [
        (lattice, caption)
        for name, lattice in pictures
        for caption in re.findall(r">(\w+ \(\d+\))</text>", (DOCS / name).read_text("utf-8"))
    ]
    every = {
        (lattice, orbit)
        for lattice in KINDS
        for name in KINDS[lattice]
        for orbit in orbits(rules(lattice, name))
    }

    assert sorted(drawn) == sorted((lattice, orbit.name) for lattice, orbit in every)
