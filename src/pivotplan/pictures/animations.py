"""Each kind of moving picture as the bytes of a file. Back ends are loaded when they are used."""

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any

from pivotplan.pictures.motion_options import MotionOptions
from pivotplan.system.reporting import Report
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task


def movie(
    kind: str, warn: Callable[[str], None], plan: Plan, name: str, /, progress: Report | None, **keywords: Any
) -> Iterator[bytes]:
    from pivotplan.pictures import video
    from pivotplan.pictures.movie import Movie

    made = Movie(plan, MotionOptions(**keywords))
    if made.omission:
        warn(made.omission)
    return {"gif": video.gif, "mp4": video.mp4}[kind](made.shots(progress))


def page(thing: Shape | Task | Plan, name: str, /, **keywords: Any) -> Iterator[bytes]:
    from pivotplan.pictures import player

    options = MotionOptions(**keywords)
    yield player.page(thing, options.title, options.span(thing)).encode(errors="replace")


def scene(thing: Shape | Task | Plan, name: str, /, **keywords: Any) -> Iterable[bytes]:
    options = MotionOptions(**keywords)
    gltf = import_module("pivotplan.pictures.gltf")
    pieces: Iterable[bytes] = gltf.write(thing, name, seconds=options.seconds, steps=options.span(thing))
    return pieces
