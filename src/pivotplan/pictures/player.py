"""The animation: one HTML file that holds the player and its data, and asks the network for nothing."""

import json
import re
from importlib.resources import files

from pivotplan.pictures.film import film
from pivotplan.pictures.names import is_puzzle
from pivotplan.pictures.text import as_markup
from pivotplan.world.motion import solid_of
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task
from pivotplan.world.solids import cell_solid

_PARTS = "film plane space camera labels stage painter solids timeline controls presenter player"
SCRIPTS = tuple(f"{name}.js" for name in _PARTS.split())


def asset(name: str) -> str:
    return (files(__package__) / "web" / name).read_text(encoding="utf-8")


def script() -> str:
    """The player component. It defines one global, `PivotPlayer`."""
    parts = "\n".join(map(asset, SCRIPTS))
    return f'const PivotPlayer = (() => {{\n"use strict";\n{parts}\nreturn Player;\n}})();\n'


def style() -> str:
    """The component's style sheet. It touches only what is inside a player."""
    return asset("player.css")


def title_of(thing: Shape | Task | Plan) -> str:
    """What a page is called, unless its maker names it.

    >>> title_of(Shape.fcc([(0, 0, 0), (1, 1, 0)]))
    'A robot of 2 rhombic dodecahedra'
    """
    start = thing if isinstance(thing, Shape) else thing.start
    noun = (solid_of(thing.rules) if isinstance(thing, Plan) else cell_solid(start.lattice)).name
    if len(start) != 1:
        noun = noun.removesuffix("on") + "a" if noun.endswith("hedron") else noun + "s"
    robot = f"{len(start):,} {noun}"
    if is_puzzle(start.labels):
        return f"A puzzle of gadgets, built of {robot}"
    if isinstance(thing, Plan):
        return f"Reconfiguration of {robot}"
    return f"A robot of {robot}" + " and its target" * isinstance(thing, Task)


def page(thing: Shape | Task | Plan, title: str | None = None, steps: tuple[int, int] | None = None) -> str:
    """A page that plays a plan, or shows a shape or a task. `steps` is as for `film`."""
    parts = {
        "title": as_markup(title_of(thing) if title is None else title),
        "style": style(),
        "script": script(),
        # With no '<' in it, no string in the data can end its element.
        "data": json.dumps(film(thing, steps), separators=(",", ":")).replace("<", "\\u003c"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], asset("page.html"))
