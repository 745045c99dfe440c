"""Each kind of figure as the bytes of a file. Back ends are loaded when they are used."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

from pivotplan.pictures.options import Options
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

if TYPE_CHECKING:
    from pivotplan.pictures.scene import Scene


def rendered(back_end: str, scene: "Scene", size: int | None) -> bytes:
    """`back_end` names a module of this package, whose `render` takes a scene and a size."""
    content: str | bytes = import_module(f"{__package__}.{back_end}").render(scene, size)
    return content.encode(errors="replace") if isinstance(content, str) else content


def still(back_end: str, thing: Shape | Task | Plan, title: str, **keywords: Any) -> Iterator[bytes]:
    from pivotplan.pictures.moments import figure

    options = Options(**keywords)
    yield rendered(back_end, figure(thing, options), options.size)
