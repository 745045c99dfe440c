"""How a name on the command line becomes a shape."""

import os
import re
from typing import overload

from pivotplan.errors import InputError
from pivotplan.formats import pathfinder, read_target, read_with_final
from pivotplan.formats.parts import Part, Thing, within
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

_BUILT_IN = re.compile(r"([A-Za-z][A-Za-z-]+):([^/\\]*)")
_FORM = "a built-in shape is NAME:MODULES[,seed=N][,lattice=hex|square]"


@overload
def load(name: str, part: Part) -> Shape: ...
@overload
def load(name: str, part: None = None) -> Thing: ...
def load(name: str, part: Part | None = None) -> Thing:
    """What the file holds, or, if there is no such file, the built-in shape that `name` spells."""
    if not (spelled := _spelled(name)):
        return read_with_final(name, part)
    from pivotplan.space.families import generate

    with within(name):
        size, *options = (word.strip() for word in spelled[2].lower().split(","))
        given: dict[str, str] = {}
        for key, _, value in (map(str.strip, option.partition("=")) for option in options):
            if key in given:
                raise InputError(f"{key} is given twice")
            if key not in ("seed", "lattice"):
                raise InputError(f"{key!r} is no option; {_FORM}")
            given[key] = value
        return generate(
            spelled[1].lower(),
            _integer(size),
            lattice=given.get("lattice", "hex"),
            seed=_integer(given.get("seed", "0")),
        )


def load_target(name: str, start: Shape) -> Shape:
    """The target that `name` gives for this start."""
    return load(name, "target") if _spelled(name) else read_target(name, start)


def _spelled(name: str) -> re.Match[str] | None:
    return None if os.path.lexists(name) else _BUILT_IN.fullmatch(name)


def load_plan(name: str) -> Plan:
    if not isinstance(thing := load(name), Plan):
        raise InputError(f'{name}: this is a {type(thing).__name__.lower()}, not a plan: it has no "moves"')
    return thing


def _integer(text: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,30}", text):
        raise InputError(f"there is no such file, and {text!r} is not an integer; {_FORM}")
    return int(text)


def check_not_input(output: str, *inputs: str | None) -> None:
    """Refuses to put a result in the place of a file that it is made from."""
    first, *others = inputs
    for name in *inputs, pathfinder.beside(first, "final") if first and others == [None] else None:
        if name and os.path.exists(name) and os.path.exists(output) and os.path.samefile(name, output):
            raise InputError(f"{output}: this is an input too, and would be lost; choose another name")
