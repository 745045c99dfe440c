"""Draws the picture of reduce.md: python docs/draw_reduce.py"""

from pathlib import Path

from pivotplan.hardness.abstract.reading import read_question
from pivotplan.hardness.compiler.reduce import reduce, tiles_for
from pivotplan.pictures.layout import compose
from pivotplan.pictures.palette import GREEN, PURPLE, SLATE
from pivotplan.pictures.scene import Panel, Role
from pivotplan.pictures.svg import render

DOCS = Path(__file__).parent
COLOURS = {"l2t": GREEN, "cut": PURPLE, "win": SLATE}

machine = reduce(
    read_question(str(DOCS.parent / "examples/locked-door.json")), tiles_for("square", "leapfrog")
)
cells, colours = dict.fromkeys(machine.start, Role.PLAIN), {}
for part, (tile, state) in enumerate(machine.circuit.parts):
    if tile.role in COLOURS:
        colours |= dict.fromkeys(machine.at(part, tile.state(state).cells), COLOURS[tile.role])
    if part == machine.network.start:
        cells |= dict.fromkeys(machine.at(part, tile.agent), Role.MOVER)
(DOCS / "reduce.svg").write_text(render(compose([Panel("square", cells, colours=colours)])), encoding="utf-8")
