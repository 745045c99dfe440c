"""`show` for the moves of a model or of a move file."""

import os
from typing import Any

from pivotplan.cli.diagram import check_still, write_still
from pivotplan.cli.inputs import agreed_lattice, load_model
from pivotplan.cli.output import Facts, counted, report
from pivotplan.errors import InputError, within
from pivotplan.pictures.moves import Orbit, orbits, scene
from pivotplan.world.lattice import name_cell
from pivotplan.world.rules import RuleSet
from pivotplan.world.tables import KINDS

_FORM = "moves are named as moves:MODEL_OR_FILE[,lattice=hex|square|cube|fcc]"


def show_moves(
    name: str, lattice: str | None, output: str | None, as_json: bool, flags: dict[str, Any]
) -> None:
    """Draws, or lists, each move up to symmetry."""
    options = check_still(name, output, flags)
    source, _, own = name.partition(":")[2].partition(",lattice=")
    with within(name):
        model = _named(source, agreed_lattice({"lattice": own} if own else {}, lattice))
    found = orbits(model)
    summary = f"{counted(len(model), 'move')} on the {model.lattice} lattice, {len(found):,} up to symmetry"
    facts: Facts = {"kind": "moves", "lattice": model.lattice, "model": str(model), "rules": len(model)}
    if output is None:
        text = "\n".join([summary, *map(_words, found)])
        report(facts | {"drawing": text + "\n"}, text, as_json)
        return
    write_still(lambda: scene(model), source, output, options)
    report(facts | {"output": output}, f"Wrote {output}: {summary}.", as_json)


def _named(source: str, lattice: str | None) -> RuleSet:
    """A model is by default on the first lattice that has it. A move file does not say its lattice."""
    if having := [name for name, models in KINDS.items() if source.lower() in models]:
        return load_model(source.lower(), None, lattice or having[0])
    if not os.path.exists(source):
        raise InputError(f"{source!r} is neither a model nor a file; {_FORM}")
    if lattice is None:
        raise InputError(f"a move file needs its lattice; {_FORM}")
    return load_model(None, source, lattice)


def _words(orbit: Orbit) -> str:
    rule = orbit.rule
    parts = {
        "lands on": [name_cell(rule.to)],
        "supports": list(map(name_cell, rule.full)),
        "empty": [name_cell(cell) for cell in rule.empty if cell != rule.to],
        "colours": [f"{name_cell(cell)} {name}" for cell, name in rule.colours],
    }
    return f"{orbit.name}: " + "; ".join(f"{key} {' '.join(cells)}" for key, cells in parts.items() if cells)
