"""How the animation copes with long plans: file size, load, seek and frame times in Chromium.

    python benchmarks/player.py

The plans are seeded walks: one module after another rolls round a disc, and each roll is a run.
In 3D, modules wander on a ball. The script's time is that of seeking and drawing in one frame, while the plan
plays in 3 s; the painting that a GPU would do is not part of it.
Chromium runs headless, which paints without a GPU and at no more than 60 frames a second.
"""

import shutil
import sys
from itertools import chain, starmap
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import sync_playwright

from pivotplan.pictures.player import page
from pivotplan.shapes.generators import generate
from pivotplan.world.plan import Plan
from pivotplan.world.planar_robot import PlanarRobot
from pivotplan.world.rules import Model, rules
from pivotplan.world.shape import Shape

SIZES = [(20, 200), (1_000, 1_000_000), (12_000, 3_000_000)]  # the first is the baseline
SOLIDS = [
    ("cube", "monkey", 20),
    ("cube", "monkey", 5_000),
    ("fcc", "monkey", 5_000),
    ("fcc", "catom", 5_000),
]
SOLID_MOVES = 20_000

# Reading a pixel back makes the browser finish painting.
SEEKS = """(times) => times.map((share) => {
    const began = performance.now();
    player.seek(share * player.film.length);
    player.draw();
    const { lower, painter } = player.stage, gl = painter?.gl;
    if (gl) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    else lower.getContext("2d").getImageData(0, 0, 1, 1);
    return performance.now() - began;
})"""
SCRIPT = """async () => {
    const times = [];
    for (let frame = 0; frame < 15; frame++) {
        await new Promise(requestAnimationFrame);
        const began = performance.now();
        player.film.seek(((frame + 0.37) * player.film.length) / 180);
        player.draw();
        times.push(performance.now() - began);
    }
    return times;
}"""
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
    robot, cells = PlanarRobot(start, Model.MONKEY), list(start)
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


def wander(lattice: str, model: str, modules: int) -> Plan:
    start, rng = generate("ball", modules, lattice=lattice), Random(0)
    robot, cells = rules(lattice, model).robot(start), list(start)
    made = 0
    while made < SOLID_MOVES:
        i = rng.randrange(modules)
        if options := robot.options(cells[i]):
            move = rng.choice(options)
            robot.play([move])
            cells[i] = move[1]
            made += 1
    return Plan(start, robot.moves, model=model, target=Shape(lattice, cells))


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    print(
        "| modules | moves | runs | file | write | load | seek | script | fps, 20 moves/s | fps, all in 3 s |"
    )
    print("|---" * 10 + "|")
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        if not chromium and not Path(playwright.chromium.executable_path).exists():
            sys.exit("Chromium is not installed")
        browser = playwright.chromium.launch(executable_path=chromium)
        for plan in chain(starmap(walk, SIZES), starmap(wander, SOLIDS)):
            moves, file = len(plan.moves), Path(folder, "plan.html")
            began = perf_counter()
            file.write_text(page(plan, "Benchmark"), encoding="utf-8")
            write = perf_counter() - began
            tab = browser.new_page(viewport={"width": 1280, "height": 800})
            tab.goto(file.as_uri())
            load = tab.evaluate("ready.then(() => new Promise(requestAnimationFrame))")
            slow, fast = (tab.evaluate(FRAMES, speed) for speed in (20, moves / 3))
            rng = Random(0)
            seek = median(tab.evaluate(SEEKS, [rng.random() for _ in range(41 if plan.rules.planar else 5)]))
            script = median(tab.evaluate(SCRIPT))
            tab.close()
            print(
                f"| {len(plan.start):,} {plan.start.lattice}, {plan.model} | {moves:,} | {len(plan.runs):,} "
                f"| {file.stat().st_size / 1000:,.0f} kB "
                f"| {write:.2f} s | {load:.0f} ms | {seek:.1f} ms | {script:.1f} ms "
                f"| {slow:.0f} | {fast:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
