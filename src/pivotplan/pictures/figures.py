"""Each kind of figure as the bytes of a file. Back ends are loaded when they are used."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from pivotplan.pictures.options import Options
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task


def still(back_end: str, thing: Shape | Task | Plan, title: str, **keywords: Any) -> Iterator[bytes]:
    """`back_end` names a module of this package, whose `render` takes a scene and a size."""
    from pivotplan.pictures.moments import figure

    options = Options(**keywords)
    scene = figure(thing, options)
    content = import_module(f"{__package__}.{back_end}").render(scene, options.size)
    yield content.encode(errors="replace") if isinstance(content, str) else content


def moving(kind: str, plan: Plan, title: str, **keywords: Any) -> Iterator[bytes]:
    from pivotplan.pictures import movie, video

    return {"gif": video.gif, "mp4": video.mp4}[kind](movie.shots(plan, Options(**keywords)))
