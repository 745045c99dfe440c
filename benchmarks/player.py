"""How the animation copes with long plans: file size, load time, seek time and frame rate in Chromium.

    python benchmarks/player.py

The plans are seeded walks: one module after another rolls round a disc, and each roll is a run.
Chromium runs headless, which paints without a GPU and at no more than 60 frames a second.
"""

import shutil
import sys
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import sync_playwright

from pivotplan.pictures.player import page
from pivotplan.shapes.generators import generate
from pivotplan.world.plan import Plan
from pivotplan.world.robot import Robot
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape

SIZES = [(20, 200), (1_000, 1_000_000), (12_000, 3_000_000)]  # the first is the baseline

# Reading a pixel back makes the browser finish painting.
SEEKS = """(times) => times.map((share) => {
    const began = performance.now();
    player.seek(share * player.film.length);
    player.draw();
    player.stage.lower.getContext("2d").getImageData(0, 0, 1, 1);
    return performance.now() - began;
})"""
FRAMES = """async (speed) => {
    const frame = () => new Promise(requestAnimationFrame);
    player.seek(0);
    player.setSpeed(speed);
    player.play();
    const began = await frame();
    let frames = 0, now = began;
    for (; now - began < 2500; frames++) now = await frame();
    player.pause();
    return 1000 * frames / (now - began);
}"""


def walk(modules: int, moves: int) -> Plan:
    start, rng = generate("disc", modules), Random(0)
    robot, cells = Robot(start, Model.MONKEY), list(start)
    while robot.mark < moves:
        i, ccw = rng.randrange(modules), rng.random() < 0.5
        if robot.grid.degree(cells[i]) > 3:
            continue
        with robot.doing(f"Roll {i % 5}", phase=f"Phase {1 + 3 * robot.mark // moves}"):
            for _ in range(min(rng.randint(1, 60), moves - robot.mark)):
                if (cell := robot.pivot(cells[i], ccw=ccw)) is None:
                    break
                cells[i] = cell
    return Plan(start, robot.moves, runs=robot.runs(), target=Shape.hex(cells))


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    print("| modules | moves | runs | file | write | load | seek | fps, 20 moves/s | fps, all in 3 s |")
    print("|---" * 9 + "|")
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        if not chromium and not Path(playwright.chromium.executable_path).exists():
            sys.exit("Chromium is not installed")
        browser = playwright.chromium.launch(executable_path=chromium)
        for modules, moves in SIZES:
            plan, file = walk(modules, moves), Path(folder, f"{modules}.html")
            began = perf_counter()
            file.write_text(page(plan, "Benchmark"), encoding="utf-8")
            write = perf_counter() - began
            tab = browser.new_page(viewport={"width": 1280, "height": 800})
            tab.goto(file.as_uri())
            load = tab.evaluate("ready.then(() => new Promise(requestAnimationFrame))")
            slow, fast = (tab.evaluate(FRAMES, speed) for speed in (20, moves / 3))
            rng = Random(0)
            seek = median(tab.evaluate(SEEKS, [rng.random() for _ in range(41)]))
            tab.close()
            print(
                f"| {modules:,} | {moves:,} | {len(plan.runs):,} | {file.stat().st_size / 1000:,.0f} kB "
                f"| {write:.2f} s | {load:.0f} ms | {seek:.1f} ms | {slow:.0f} | {fast:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
