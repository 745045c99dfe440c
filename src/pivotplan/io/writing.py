"""`write`: the one door to every output, data or picture. Private: use `pivotplan.write`."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.io import compacting_squares, esa, pathfinder
from pivotplan.io.notes import note, noting
from pivotplan.io.parts import Thing, part_of
from pivotplan.io.survey import survey_file
from pivotplan.pictures import animations, figures
from pivotplan.pictures.motion_options import MOVIE, PAGE, SCENE, MotionOptions
from pivotplan.pictures.naming import named
from pivotplan.pictures.options import STILL, Options
from pivotplan.system import atomic
from pivotplan.system.reporting import Report
from pivotplan.world.lattice import LATTICES
from pivotplan.world.plan import Plan
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape, Task, check_pair


def _late(module: str, **fixed: bool) -> Callable[[Thing, str], Iterable[bytes]]:
    """The `write` of a format's module, which is imported only when it is used."""
    return lambda thing, title: import_module(f"pivotplan.io.{module}").write(thing, **fixed)


def _scenario(thing: Thing, title: str) -> Iterable[bytes]:
    from pivotplan.io import scenario_writing

    return scenario_writing.write(thing, title)


def _table(thing: Thing, title: str) -> Iterable[bytes]:
    return _late("move_table" if isinstance(thing, Plan) else "table")(thing, title)


def _pathfinder(thing: Thing, title: str) -> Iterable[bytes]:
    assert isinstance(thing, Shape)
    return pathfinder.write(thing)


def _save_pair(task: Task, path: str) -> None:
    if not (sibling := pathfinder.sibling(path, "final")):
        raise InputError(f"for Pathfinder a task is two files; name the first NAME_initial{_PATHFINDER}")
    initial, final = pathfinder.write_pair(task)
    check = partial(_check_readable, "json")
    with atomic.saving(initial, path, check), within(sibling):
        atomic.save(final, sibling, check)


def _check_readable(kind: str | None, draft: str) -> None:
    if kind is not None:
        with open(draft, "rb") as file, within("not written, as it could not be read back"):
            survey_file(kind, file)


class _Writer(NamedTuple):
    pieces: Callable[..., Iterable[bytes]]
    takes_plans: bool = True
    takes_shapes: bool = True
    options: tuple[str, ...] = ()
    """The keywords that `pieces` takes, after the thing and a title."""
    check: Callable[..., object] = dict
    """Takes those keywords, and raises InputError if a value is wrong."""
    reports: bool = False
    """Whether `pieces` takes `progress` too."""
    paints: bool = False
    """Whether a target's colours are mere paint here, and no demand."""
    lattices: tuple[str, ...] = tuple(LATTICES)
    model: str | None = None
    """The one model whose plans it holds, if there is but one."""
    text: str | None = None
    """The kind of text, if it is read back: the reader's limits hold for the writer too."""


def _figure(back_end: str) -> _Writer:
    return _Writer(partial(figures.still, back_end), options=STILL, check=Options, paints=True)


def _animation(pieces: Callable[..., Iterable[bytes]], options: tuple[str, ...]) -> _Writer:
    return _Writer(pieces, options=options, check=MotionOptions, paints=True)


def _movie(kind: str) -> _Writer:
    pieces = partial(animations.movie, kind, note)
    return _animation(pieces, MOVIE)._replace(takes_shapes=False, reports=True)


def _world(*, catoms: bool) -> _Writer:
    return _Writer(
        _late("visiblesim", catoms=catoms),
        takes_plans=False,
        paints=True,
        lattices=("hex",),
        text="visiblesim",
    )


_PATHFINDER = ".pathfinder.json"
_SUBMISSION = ".esa.json"
_OF_PATHFINDER = ("square", "cube", "fcc")
_WRITERS = {
    ".json": _Writer(_late("own_json"), text="json"),
    ".pvp": _Writer(_late("binary"), takes_shapes=False),
    ".txt": _Writer(_late("drawing"), takes_plans=False, text="drawing"),
    ".csv": _Writer(_table, text="table"),
    ".npy": _Writer(_late("npy"), takes_plans=False),
    ".xml": _world(catoms=True),
    ".hexanodes.xml": _world(catoms=False),
    ".scen": _Writer(_scenario, takes_shapes=False, lattices=_OF_PATHFINDER, text="scenario"),
    _PATHFINDER: _Writer(_pathfinder, takes_plans=False, lattices=_OF_PATHFINDER, text="json"),
    ".squares.json": _Writer(
        _late("compacting_squares"),
        paints=True,
        lattices=("square",),
        model=compacting_squares.MODEL,
        text="json",
    ),
    _SUBMISSION: _Writer(esa.write, takes_shapes=False, lattices=("cube",), model=esa.MODEL),
    **{extension: _figure(back_end) for extension, back_end in figures.BACK_ENDS.items()},
    ".gif": _movie("gif"),
    ".mp4": _movie("mp4"),
    ".html": _animation(animations.page, PAGE),
    ".htm": _animation(animations.page, PAGE),
    ".glb": _animation(animations.scene, SCENE),
}


def _extension(path: str) -> str:
    """The longest extension of ours that ends the name, or else the name's own."""
    return max(filter(path.lower().endswith, _WRITERS), key=len, default=os.path.splitext(path)[1].lower())


def shows_paint(path: str) -> bool:
    """Whether a file of this name can keep a target's colours without making them a demand."""
    return (writer := _WRITERS.get(_extension(path))) is not None and writer.paints


def _writer(path: str, is_plan: bool | None, lattice: str | None, model: RuleSet | None) -> _Writer:
    extension = _extension(path)
    fitting = {
        name: writer
        for name, writer in _WRITERS.items()
        if is_plan is None or (writer.takes_plans if is_plan else writer.takes_shapes)
        if lattice is None or lattice in writer.lattices
        if model is None or writer.model in (None, model.name)
    }
    if extension in fitting:
        if extension == ".mp4":
            from pivotplan.pictures.video import ffmpeg

            ffmpeg()
        return fitting[extension]
    if extension in _WRITERS and lattice and lattice not in (held := _WRITERS[extension].lattices):
        cause = f"a {extension} file is written for the {' or '.join(held)} lattice, not the {lattice}"
    elif extension in _WRITERS and model and (only := _WRITERS[extension].model):
        cause = f"a {extension} file holds only {only} moves, not {model} moves"
    elif extension in _WRITERS:
        holds = "cannot hold a plan, only its start or target" if is_plan else "holds only a plan"
        cause = f"a {extension} file {holds}"
    else:
        cause = f"pivotplan does not write {extension} files" if extension else "the name has no extension"
    raise InputError(f"{cause}; use one of {', '.join(fitting)}")


def _keywords(writer: _Writer, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are given, once they are known to fit the writer."""
    for name, value in options.items():
        takers = [extension for extension, other in _WRITERS.items() if name in other.options]
        if not takers:
            raise TypeError(f"write() got an unexpected keyword argument {name!r}")
        if value is not None and name not in writer.options:
            raise InputError(f"{named(name)} is only for {', '.join(takers)}")
    given = {name: value for name, value in options.items() if value is not None}
    writer.check(**given)
    return given


def check_output(
    path: str,
    *,
    is_plan: bool | None = None,
    lattice: str | None = None,
    model: RuleSet | None = None,
    problem: str | None = None,
    **options: Any,
) -> None:
    """Raises InputError if `write` would refuse the path, so that a caller can learn it before long work.

    `is_plan`, `lattice` and `model` are None while they are not known. The rest are as for `write`.
    """
    with within(path or "''"):
        writer = _writer(path, is_plan, lattice, model)
        _keywords(writer, options)
        if writer is _WRITERS[_SUBMISSION]:
            esa.problem_in(problem)
        atomic.probe(path)


def write(
    thing: Thing,
    path: str | os.PathLike[str],
    *,
    problem: str | os.PathLike[str] | None = None,
    progress: Report | None = None,
    **options: Any,
) -> None:
    """Writes a Shape, Task or Plan, whole or not at all. The extension picks the kind of file.

    .json is pivotplan's own format, .pvp its compact one for plans, .txt a text drawing, .csv a table of
    cells or of a plan's moves, and .html an animation. Other tools read .xml and .hexanodes.xml (VisibleSim),
    .pathfinder.json and .scen (Pathfinder), .squares.json (compacting-squares), and .npy (NumPy). A .esa.json
    is a submission for ESA's `problem` file. A warning tells what the file cannot hold.

    The figures are .svg, .png, .pdf, .tex (TikZ) and .ipe. Of a plan they show the start and the end; or the
    moments `at=[0, 5, "end"]` or `at="phases"`; or a strip of so many `frames`. They are plain but for the
    `overlays`: any of "patterns", "cut-vertices", "blocks", "movable", "target" and "labels", with a key
    unless `key=False`. They also take `columns`, `crop={"x": (0, 9)}`, `background` ("white" or "none"), and
    `captions`: one text, a list, or False. `size` is a figure's or movie's longer side, in pixels or points.

    A .gif or .mp4 plays a plan in so many `seconds`, and so does a .glb, which is a scene for Blender. These
    and .html play only the `steps=(first, last)`, if given. A movie takes `aspect="16:9"`, `follow=True` for
    a camera that follows the movers, and `outline=False` to hide the target. It calls
    `progress(stage, done, total)`. A page takes a `title`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(Shape.square([(0, 0), (1, 0)]), path := pathlib.Path(folder, "pair.csv"))
    ...     path.read_text().split()
    ['x,y', '0,0', '1,0']
    """
    if not isinstance(thing, Shape | Task | Plan):
        raise TypeError(f"write takes a Shape, a Task or a Plan and then a path, not {type(thing).__name__}")
    name = os.fspath(path)
    with noting(name), within(name or "''"):
        if isinstance(thing, Task):
            check_pair(*thing)
        title = os.path.splitext(os.path.basename(name))[0]
        model = thing.rules if isinstance(thing, Plan) else None
        writer = _writer(name, isinstance(thing, Plan), part_of(thing, "start").lattice, model)
        keywords = _keywords(writer, options)
        if writer.reports:
            keywords["progress"] = progress
        if writer is _WRITERS[_SUBMISSION]:
            keywords["problem"] = None if problem is None else os.fspath(problem)
        if isinstance(thing, Task) and writer is _WRITERS[_PATHFINDER]:
            _save_pair(thing, name)
        else:
            atomic.save(writer.pieces(thing, title, **keywords), name, partial(_check_readable, writer.text))
