"""The animation: one HTML file that holds the player and its data, and asks the network for nothing."""

import json
import re
from importlib.resources import files

from pivotplan.pictures.film import film
from pivotplan.pictures.text import as_markup
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

SCRIPTS = tuple(
    f"{name}.js"
    for name in ("film", "plane", "space", "camera", "stage", "painter", "solids", "timeline", "player")
)


def asset(name: str) -> str:
    return (files(__package__) / "web" / name).read_text(encoding="utf-8")


def script() -> str:
    """The player component. It defines one global, `PivotPlayer`."""
    parts = "\n".join(map(asset, SCRIPTS))
    return f'const PivotPlayer = (() => {{\n"use strict";\n{parts}\nreturn Player;\n}})();\n'


def style() -> str:
    """The component's style sheet. It touches only what is inside a player."""
    return asset("player.css")


def page(thing: Shape | Task | Plan, title: str) -> str:
    """A page that plays a plan, or shows a shape or a task."""
    parts = {
        "title": as_markup(title),
        "style": style(),
        "script": script(),
        # With no '<' in it, no string in the data can end its element.
        "data": json.dumps(film(thing), separators=(",", ":")).replace("<", "\\u003c"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], asset("page.html"))
