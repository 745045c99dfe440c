"""The examples and the page for those who write planners of their own."""

import doctest
import runpy
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]


def test_the_notebook_runs_to_a_verified_plan_and_shows_its_pictures():
    notebook = nbformat.read(ROOT / "examples/own-planner.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=120).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "image/svg+xml" in shown[0]
    assert "text/html" in shown[-1]


def test_the_policy_solves_tasks_and_nothing_beats_the_optimum(capsys):
    runpy.run_path(str(ROOT / "examples/policy.py"))["main"](2)
    rows = [list(map(int, line.split())) for line in capsys.readouterr().out.splitlines()[1:]]
    assert [min(policy, planner) >= optimum > 0 for _, policy, planner, optimum in rows] == [True, True]


def test_the_robots_page_runs_as_printed():
    result = doctest.testfile(str(ROOT / "docs/robot.md"), module_relative=False, encoding="utf-8")
    assert result.attempted > result.failed == 0
