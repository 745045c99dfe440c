"""Makes the pictures of movies.md: python docs/draw_movies.py"""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

import pivotplan as pp
from pivotplan import gadgets

DOCS = Path(__file__).parent


def draw_movie() -> None:
    plan = pp.plan(pp.generate("line", 19), pp.generate("disc", 19))
    pp.write(plan, DOCS / "movie.gif", seconds=8, size=400)


def draw_player() -> None:
    door = gadgets.reduce(gadgets.read(DOCS.parent / "examples/locked-door.json"), model="leapfrog").plan()
    assert door is not None
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        pp.write(door, page := Path(folder, "door.html"))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 900, "height": 600}, reduced_motion="reduce")
        tab.goto(page.as_uri())
        tab.evaluate("ready.then(() => { player.seek(10.5); player.draw(); })")
        tab.screenshot(path=DOCS / "player.png")


if __name__ == "__main__":
    draw_movie()
    draw_player()
