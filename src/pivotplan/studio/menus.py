"""What the page offers, taken from the library's own registries."""

from pivotplan.io import writing as files
from pivotplan.pictures.palette import paints
from pivotplan.studio.messages import MAX_CELLS, MAX_REQUEST, Message
from pivotplan.world.lattice import PLANAR
from pivotplan.world.rules import models

_COLOURS = ("red", "yellow", "green", "blue", "purple", "black")


def extensions() -> dict[str, list[str]]:
    """The kinds of file that can hold a shape, a plan, and chosen moments of a plan."""
    writers = {name: writer for name, writer in files._WRITERS.items() if name != ".htm"}
    return {
        "shape": [name for name, writer in writers.items() if writer.takes_shapes],
        "plan": [name for name, writer in writers.items() if writer.takes_plans],
        "figure": [name for name, writer in writers.items() if "frames" in writer.options],
    }


def menus() -> Message:
    from pivotplan.planners.methods import METHODS
    from pivotplan.shapes.families import FAMILIES
    from pivotplan.shapes.generators import GENERATORS

    return {
        "lattices": {
            name: {
                "axis": tiling.x_axis,
                "ring": tiling.ring,
                "polygon": tiling.polygon((0, 0)),
                "models": models(name),
            }
            for name, tiling in PLANAR.items()
        },
        "methods": list(METHODS),
        "examples": [*GENERATORS, *FAMILIES, "word"],
        "extensions": extensions(),
        "colours": [(name, paints([name])[name]) for name in _COLOURS],
        "limits": {"request": MAX_REQUEST, "cells": MAX_CELLS},
    }
