"""Fixtures for all tests. Property tests are seeded, so a run is repeatable."""

import importlib.util
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from pivotplan.planners import effort

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def brisk():
    """Plans are annealed for a twentieth of the usual time. Their lengths are the benchmarks' business."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(effort, "_PER_MODULE", effort._PER_MODULE // 20)
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of reference material beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "referee.py").exists():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture(scope="session")
def referee(shared):
    """The independent judge of plans, as a module."""
    spec = importlib.util.spec_from_file_location("referee", shared / "referee.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        if not path and not Path(playwright.chromium.executable_path).exists():
            pytest.skip("Chromium is not installed")
        yield playwright.chromium.launch(executable_path=path)
