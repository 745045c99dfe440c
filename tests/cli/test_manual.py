import doctest
import re
from pathlib import Path

import pivotplan
from pivotplan.shapes.generators import NAMES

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
