"""Each kind of figure as the bytes of a file. Back ends are loaded when they are used."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pivotplan.pictures.options import Options
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

if TYPE_CHECKING:
    from pivotplan.pictures.scene import Scene


BACK_ENDS = {".svg": "svg", ".png": "raster", ".pdf": "pdf", ".tex": "tikz", ".ipe": "ipe"}
"""For each extension, the module of this package whose `render` takes a scene and a size."""
_FOR_PAPER = ("pdf", "tikz", "ipe")  # these need no background of their own, as a dark screen would


def rendered(back_end: str, scene: "Scene", options: Options) -> bytes:
    if options.background == "none" or (options.background is None and back_end in _FOR_PAPER):
        scene = scene._replace(background=None)
    content: str | bytes = import_module(f"{__package__}.{back_end}").render(scene, options.size)
    return content.encode(errors="replace") if isinstance(content, str) else content


def still(back_end: str, thing: Shape | Task | Plan, title: str, **keywords: Any) -> Iterator[bytes]:
    from pivotplan.pictures.still import figure

    options = Options(**keywords)
    yield rendered(back_end, figure(thing, options), options)
