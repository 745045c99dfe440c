"""`write`: the one door to every output, data or picture. Private: use `pivotplan.write`."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from pivotplan.errors import InputError
from pivotplan.formats import atomic, pathfinder
from pivotplan.formats.parts import Thing, within
from pivotplan.pictures import figures
from pivotplan.pictures.options import MOVIE, STILL, Options
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task, check_pair


def _json(thing: Thing, title: str) -> Iterable[bytes]:
    from pivotplan.formats import own_json

    return own_json.write(thing)


def _binary(thing: Thing, title: str) -> Iterable[bytes]:
    from pivotplan.formats import binary

    return binary.write(thing)


def _drawing(thing: Thing, title: str) -> Iterable[bytes]:
    from pivotplan.formats import drawing

    return drawing.write(thing)


def _pathfinder(thing: Thing, title: str) -> Iterable[bytes]:
    assert isinstance(thing, Shape)
    return pathfinder.write(thing)


def _save_pair(task: Task, path: str) -> None:
    if not (sibling := pathfinder.sibling(path, "final")):
        raise InputError(f"for Pathfinder a task is two files; name the first NAME_initial{_PATHFINDER}")
    initial, final = pathfinder.write_pair(task)
    with atomic.saving(initial, path), within(sibling):
        atomic.save(final, sibling)


def _page(thing: Thing, title: str) -> Iterable[bytes]:
    from pivotplan.pictures import player

    yield player.page(thing, title).encode(errors="replace")


class _Writer(NamedTuple):
    pieces: Callable[..., Iterable[bytes]]
    takes_plans: bool = True
    takes_shapes: bool = True
    options: tuple[str, ...] = ()
    """The keywords that `pieces` takes, after the thing and a title."""


_PATHFINDER = ".pathfinder.json"
_WRITERS = {
    ".json": _Writer(_json),
    ".pvp": _Writer(_binary, takes_shapes=False),
    ".txt": _Writer(_drawing, takes_plans=False),
    _PATHFINDER: _Writer(_pathfinder, takes_plans=False),
    ".svg": _Writer(partial(figures.still, "svg"), options=STILL),
    ".png": _Writer(partial(figures.still, "raster"), options=STILL),
    ".tex": _Writer(partial(figures.still, "tikz"), options=STILL),
    ".ipe": _Writer(partial(figures.still, "ipe"), options=STILL),
    ".gif": _Writer(partial(figures.moving, "gif"), takes_shapes=False, options=MOVIE),
    ".mp4": _Writer(partial(figures.moving, "mp4"), takes_shapes=False, options=MOVIE),
    ".html": _Writer(_page),
    ".htm": _Writer(_page),
}


def _writer(path: str, is_plan: bool | None) -> _Writer:
    extension = _PATHFINDER if path.lower().endswith(_PATHFINDER) else os.path.splitext(path)[1].lower()
    fitting = {
        name: writer
        for name, writer in _WRITERS.items()
        if is_plan is None or (writer.takes_plans if is_plan else writer.takes_shapes)
    }
    if extension in fitting:
        if extension == ".mp4":
            from pivotplan.pictures.video import ffmpeg

            ffmpeg()
        return fitting[extension]
    if extension in _WRITERS:
        holds = "cannot hold a plan, only its start or target" if is_plan else "holds only a plan"
        cause = f"a {extension} file {holds}"
    else:
        cause = f"pivotplan does not write {extension} files" if extension else "the name has no extension"
    raise InputError(f"{cause}; use one of {', '.join(fitting)}")


def check_output(path: str, *, is_plan: bool | None = None) -> None:
    """Raises InputError if `write` would refuse the path, so that a caller can learn it before long work.

    `is_plan` is None while it is not known what will be written.
    """
    with within(path or "''"):
        _writer(path, is_plan)
        atomic.probe(path)


def write(
    thing: Thing,
    path: str | os.PathLike[str],
    *,
    at: int | None = None,
    frames: int | None = None,
    seconds: float | None = None,
    size: int | None = None,
) -> None:
    """Writes a Shape, Task or Plan, whole or not at all. The extension picks the kind of file.

    .json is pivotplan's own format, .pvp its compact one for plans, .txt a text drawing, .svg a picture
    and .html an animation. .pathfinder.json is Pathfinder's format, in which a task is two files.

    The figures are .svg, .png, .tex (TikZ) and .ipe. Of a plan they show the start and the end; or the moment
    after `at` steps; or a strip of so many `frames`. A .gif or .mp4 plays a plan in so many `seconds`.
    `size` is a figure's or movie's longer side, in pixels or points.
    """
    if not isinstance(thing, Shape | Task | Plan):
        raise TypeError(f"write takes a Shape, a Task or a Plan and then a path, not {type(thing).__name__}")
    name = os.fspath(path)
    with within(name or "''"):
        if isinstance(thing, Task):
            check_pair(*thing)
        title = os.path.splitext(os.path.basename(name))[0]
        writer = _writer(name, isinstance(thing, Plan))
        options = Options(at, frames, seconds, size)
        options.check(writer.options)
        keywords = {key: getattr(options, key) for key in writer.options}
        if isinstance(thing, Task) and writer is _WRITERS[_PATHFINDER]:
            _save_pair(thing, name)
        else:
            atomic.save(writer.pieces(thing, title, **keywords), name)
