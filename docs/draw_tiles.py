"""Checks and draws the built-in tiles, and rewrites the end of tiles.md: python docs/draw_tiles.py

Each folder in src/pivotplan/hardness/tiles/families is built in. Run this after a change there.
"""

from pathlib import Path

from pivotplan.hardness.tiles.check import check_tile
from pivotplan.hardness.tiles.file import families, tiles_of
from pivotplan.hardness.tiles.pictures import panel
from pivotplan.pictures.layout import compose
from pivotplan.pictures.raster import render

DOCS = Path(__file__).parent
MARK = "<!-- draw_tiles.py writes the rest of this page. -->"
FILES = "../src/pivotplan/hardness/tiles/families"
MOST_STATES, CELL, WIDEST = 4, 14, 900


def row(tile):
    verdicts = [check_tile(tile, model) for model in tile.family.models]
    if faults := [verdict.fault.message for verdict in verdicts if verdict.fault]:
        raise SystemExit(f"{tile.family.name}/{tile.name}: {faults[0]}")
    counts = " / ".join(f"{verdict.configurations:,}" for verdict in verdicts)
    name = f"{tile.family.name}/{tile.name}"
    return f"| [{tile.name}]({FILES}/{name}.toml) | {picture(tile)} | {counts} |"


def picture(tile):
    scene = compose([panel(tile, state) for state in tile.states[:MOST_STATES]])
    name = f"tiles/{tile.family.name}-{tile.name}.png"
    (DOCS / name).write_bytes(render(scene, min(WIDEST, round(CELL * max(scene.width, scene.height)))))
    return f"![{tile.name}]({name})"


def section(family):
    tiles = tiles_of(family.name)
    yield f"### The {family.name} family"
    head = f"| Tile | States | Configurations checked ({' / '.join(family.models)}) |"
    yield "\n".join([head, "|---|---|---|", *map(row, tiles)])


(DOCS / "tiles").mkdir(exist_ok=True)
page = DOCS / "tiles.md"
parts = [part for family in families().values() for part in section(family)]
page.write_text("\n\n".join([page.read_text("utf-8").partition(MARK)[0] + MARK, *parts]) + "\n", "utf-8")
