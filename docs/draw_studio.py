"""Makes the pictures of studio.md: python docs/draw_studio.py"""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

import pivotplan as pp

DOCS = Path(__file__).parent


def settle(tab: Page) -> None:
    tab.wait_for_timeout(300)  # for a job to begin
    tab.wait_for_function("() => !studio.job && studio.fresh")
    tab.wait_for_timeout(300)  # for the paint


def open_task(tab: Page, start: pp.Shape, target: pp.Shape) -> None:
    with TemporaryDirectory() as folder:
        pp.write(pp.Task(start, target), path := Path(folder, "task.json"))
        tab.set_input_files("#files", path)
        settle(tab)


def draw_refusal(tab: Page) -> None:
    open_task(tab, pp.generate("clasp", 17), pp.generate("disc", 17))
    tab.select_option("#model", "restricted")
    tab.select_option("#method", "patterns")
    tab.click("#plan")
    settle(tab)
    tab.screenshot(path=DOCS / "studio-refusal.png")


def draw_cubes(tab: Page) -> None:
    slab = [(x, y, 0) for x in range(6) for y in range(5)]
    stairs = [(x, y, z) for x in range(4) for y in range(3) for z in range(4 - x)]
    open_task(tab, pp.Shape.cube(slab), pp.Shape.cube(stairs))
    tab.click("#target")
    settle(tab)
    tab.screenshot(path=DOCS / "studio-cubes.png")


def main() -> None:
    command = [sys.executable, "-m", "pivotplan", "studio", "--port", "0", "--no-browser", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server, sync_playwright() as playwright:
        try:
            url = json.loads(server.stdout.readline())["url"]
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            for draw in draw_refusal, draw_cubes:
                tab = browser.new_page(viewport={"width": 1100, "height": 700}, reduced_motion="reduce")
                tab.goto(url)
                tab.evaluate("ready")
                draw(tab)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
