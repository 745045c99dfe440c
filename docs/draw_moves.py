"""Draws the pictures of models.md from the rule sets: python docs/draw_moves.py"""

from pathlib import Path

from pivotplan.pictures.moves import scene
from pivotplan.pictures.svg import render
from pivotplan.world.rules import rules
from pivotplan.world.tables import KINDS

PIXELS_A_CELL = 46

for lattice, models in KINDS.items():
    for model, kinds in models.items():
        if not any(set(kinds) < set(others) for others in models.values()):  # else a stronger one shows it
            drawn = scene(rules(lattice, model))
            picture = render(drawn, round(PIXELS_A_CELL * max(drawn.width, drawn.height)))
            (Path(__file__).parent / f"moves-{lattice}-{model}.svg").write_text(picture, encoding="utf-8")
