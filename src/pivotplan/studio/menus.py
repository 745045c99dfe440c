"""What the page offers on each lattice and in each model, taken from the library's own registries."""

from collections.abc import Callable
from typing import NamedTuple

from pivotplan.errors import InputError
from pivotplan.io import json_moves
from pivotplan.io import writing as files
from pivotplan.pictures import moves, svg, view
from pivotplan.pictures.palette import paints
from pivotplan.planners.exact.shortest.searcher import MOST_MOVERS
from pivotplan.planners.problem import is_universal
from pivotplan.shapes.families import FAMILIES
from pivotplan.shapes.generators import GENERATORS
from pivotplan.shapes.solids import SOLIDS
from pivotplan.studio.messages import MAX_CELLS, MAX_REQUEST, Message
from pivotplan.world.lattice import LATTICES, Lattice
from pivotplan.world.rules import Model, RuleSet, rules
from pivotplan.world.solids import cell_solid
from pivotplan.world.tables import KINDS

_COLOURS = ("red", "yellow", "green", "blue", "purple", "black")
_UNOFFERED = (".htm", ".esa.json")  # another name for .html, and a format that needs a problem's file
_MOST_SKETCHES = 6  # two rows in the panel


class Method(NamedTuple):
    """What a method takes. The page leaves it out of the menu for any other task."""

    words: str
    takes: Callable[[RuleSet], bool] = lambda model: True
    anchors: bool = True
    """Fixed modules and blocked cells."""
    colours: bool = True
    """A target that asks for them."""
    aimless: bool = False
    """No target, if the model is universal."""
    movers: int = MAX_CELLS


METHODS = {
    "auto": Method("Tries the methods that fit, and shortens the plan", aimless=True),
    "direct": Method("Carries modules straight to the target: short plans, but it may get stuck"),
    "universal": Method(
        "The paper's algorithm: it works for any two shapes, but its plans are long",
        lambda model: is_universal(model.lattice, model.name),
        anchors=False,
        aimless=True,
    ),
    "patterns": Method(
        "Goes through a strip; both shapes must be free of forbidden patterns",
        lambda model: model.planar,
        anchors=False,
        colours=False,
    ),
    "musketeers": Method(
        "Goes through a strip; both shapes need five helpers",
        lambda model: (model.lattice, model.name) == ("square", Model.MONKEY),
        anchors=False,
        colours=False,
    ),
    "shortest": Method("Searches for a plan that is proved shortest; for small tasks", movers=MOST_MOVERS),
    "local": Method(
        "Each module runs a program, and sees only the cells near it; for shapes without holes",
        lambda model: model.planar and model.lattice == "hex",
        colours=False,
    ),
}


def formats(lattice: str, model: RuleSet | None) -> list[str]:
    """The extensions under which this machine can write a plan of the model or, with none, a shape."""

    def fits(extension: str) -> bool:
        try:
            files._writer(extension, model is not None, lattice, model)
        except InputError:
            return False
        return True

    return [extension for extension in files._WRITERS if extension not in _UNOFFERED and fits(extension)]


def model_out(model: RuleSet) -> Message:
    """A model's entry in the menu, with a small picture of each of its moves up to symmetry."""
    orbits = moves.orbits(model)
    return {
        "name": model.name,
        "rules": None if model.built_in else json_moves.rule_entries(model),
        "planar": model.planar,
        "universal": is_universal(model.lattice, model.name),
        "methods": [name for name, method in METHODS.items() if method.takes(model)],
        "formats": formats(model.lattice, model),
        "sketches": [
            {"kind": orbit.rule.kind, "images": orbit.size, "svg": svg.render(moves.sketch(orbit, model))}
            for orbit in orbits[:_MOST_SKETCHES]
        ],
        "unsketched": len(orbits[_MOST_SKETCHES:]),
    }


def _lattice_out(tiling: Lattice) -> Message:
    flat = tiling.dimension == 2
    geometry = (
        {"axis": tiling.x_axis, "polygon": tiling.polygon((0, 0))}
        if flat
        else {"faces": [face._asdict() for face in cell_solid(tiling.name).faces]}
    )
    return geometry | {
        "dimension": tiling.dimension,
        "ring": tiling.ring,
        "models": [model_out(rules(tiling.name, name)) for name in KINDS[tiling.name]],
        "examples": [*GENERATORS, *FAMILIES, "word"] if flat else list(SOLIDS),
        "formats": formats(tiling.name, None),
    }


def menus() -> Message:
    return {
        "lattices": {name: _lattice_out(tiling) for name, tiling in LATTICES.items()},
        "methods": {name: method._asdict() | {"takes": None} for name, method in METHODS.items()},
        "figures": [name for name, writer in files._WRITERS.items() if "frames" in writer.options],
        "view": {"yaw": view.YAW, "pitch": view.PITCH, "light": view.LIGHT, "shadow": view.SHADOW},
        "colours": [(name, paints([name])[name]) for name in _COLOURS],
        "limits": {"request": MAX_REQUEST, "cells": MAX_CELLS},
    }
