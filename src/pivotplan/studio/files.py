"""The jobs that open and save files. A name from the page never becomes a path."""

import json
import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePath
from typing import TypeVar

import pivotplan
from pivotplan.errors import InputError
from pivotplan.io import esa, move_files, text
from pivotplan.io.notes import SetAside
from pivotplan.io.parts import Hints, part_of
from pivotplan.io.reading import read_target, read_with_final
from pivotplan.studio.menus import formats, model_out
from pivotplan.studio.messages import Message, check_size, field, packed, shape_out, unpack
from pivotplan.studio.planning import Reporter, playable, thing_in
from pivotplan.world.plan import Plan
from pivotplan.world.rules import own_rules
from pivotplan.world.shape import Shape, Task, turned_for
from pivotplan.world.tables import KINDS

_Found = TypeVar("_Found")

_KEYWORDS = {"at": int, "frames": int, "overlays": list}
"""Those of `write` that the page has controls for."""
PAGE_WORDS = {
    "for --moves;": "for “Load moves”;",
    "give --model": "choose the Model in the panel",
    "give its file with --problem": "'pivotplan convert' can join the two",
    "give ESA's problem file as the START of 'plan', or else with --problem": (
        "'pivotplan convert' can join the two"
    ),
    "choose a part with 'steps', or write .html": "download it as .html to see them all",
    ", or in Python as problem=": "",
    "'pivotplan convert IN OUT --part start' takes": "'pivotplan convert' can take",
}
"""Where the readers and writers speak of a flag, and what the page says instead."""
_ARRAYS = ("Initial_Config.npy", "Initial_Cube_Types.npy", "Target_Config.npy", "Target_Cube_Types.npy")
"""The files that hold one of ESA's problems."""


@contextmanager
def _renaming(names: dict[str, str]) -> Iterator[None]:
    """Errors and warnings from inside speak of each key by its value, and of no flag."""
    words = names | PAGE_WORDS

    def renamed(message: object) -> str:
        return re.sub("|".join(map(re.escape, words)), lambda found: words[found[0]], str(message))

    try:
        with warnings.catch_warnings(record=True) as notes:
            yield
    except InputError as error:
        raise InputError(renamed(error)) from None
    for note in notes:
        warnings.warn(renamed(note.message), SetAside, stacklevel=1)


def _hinted(read: Callable[[Hints], _Found], path: str, request: Message) -> _Found:
    """Reads with the page's lattice, and its number of modules, only a file that does not tell its own."""
    lattice, modules = field(request, "lattice", str), field(request, "modules", int)
    with open(path, "rb") as file:
        is_picture = file.read(4) == b"\x89PNG"
    if is_picture:
        check_size(modules)
        found, how = read(Hints(modules, lattice)), f"fitted to {modules:,} modules"
    else:
        try:
            return read(Hints())
        except InputError as error:
            try:
                found, how = read(Hints(lattice=lattice)), "the file names no lattice, and is read"
            except InputError:
                raise error from None
    warnings.warn(f"{path}: {how} on the {lattice} lattice", SetAside, stacklevel=1)
    return found


def _uploads(request: Message) -> dict[str, str]:
    """The user's name for each copy. The copy has a name of ours, with the same extension."""
    names = {}
    for number, file in enumerate(field(request, "files", list)):
        name = field(file, "name", str)
        extension = "".join(re.findall(r"(?:\.[A-Za-z0-9]{1,12}){1,2}\Z", name[-26:]))
        names[unpack(file, "data", f"upload-{number:04}{extension}")] = name
    if not names:
        raise InputError("the request has no file")
    return names


def _holds_moves(path: str) -> bool:
    """Whether it is a move file: each of its "moves" is an object, and it has no start."""
    if os.path.getsize(path) > move_files.MAX_BYTES:
        return False
    try:
        fields = {key.lower(): value for key, value in json.loads(Path(path).read_bytes()).items()}
        return isinstance(fields["moves"][0], dict) and not fields.keys() & {"start", "cells"}
    except (ValueError, RecursionError, AttributeError, LookupError, TypeError):
        return False


def loaded_moves(request: Message) -> Message:
    return _model(_uploads(request), field(request, "lattice", str))


def _model(names: dict[str, str], lattice: str) -> Message:
    """The moves of all the files, as of a folder, under the name of the first."""
    (folder := Path("upload-all")).mkdir()
    copies = {
        str(Path(path).rename(folder / f"{number:04}.json")): name
        for number, (path, name) in enumerate(names.items())
    }
    first, *others = names.values()
    with _renaming(copies | {str(folder): first}):
        found = pivotplan.read_moves(folder, lattice)
    title = text.name(PurePath(first).stem, "name").strip() or "own"
    if others:
        title += f" and {len(others)} more"
    # A plan's "model" is read in any letter case, so Monkey.json must not give the name Monkey.
    title = f"own {title}" if title.lower() in KINDS[lattice] else title
    return {"own": model_out(own_rules(lattice, title, found))}


def _is_of_esa(path: str, name: str) -> bool:
    """The two arrays of places are ordinary files, unless their types or their problem come with them."""
    return esa.is_problem(path) or (name in _ARRAYS and "Types" in name)


def _esa_problem(names: dict[str, str]) -> Message:
    """The task in the uploaded arrays. The path in a problem's own file is never followed."""
    copies = {name: path for path, name in names.items() if not esa.is_problem(path)}
    if copies.keys() != set(_ARRAYS):
        raise InputError(f"one of ESA's problems is four files; open them together: {', '.join(_ARRAYS)}")
    (folder := Path("upload-all").absolute()).mkdir()
    for name, path in copies.items():
        Path(path).rename(folder / name)
    with _renaming({f"{folder}{os.sep}": ""}):
        start, target = esa.problem_of({"path": str(folder), "max_cmds": 1}, "problem.json").task
    return {"start": shape_out(start), "target": shape_out(target), "model": esa.MODEL}


def opened(request: Message) -> Message:
    """One file's contents, a start and a target in two, ESA's problem in four, or the moves in several."""
    names = _uploads(request)
    if all(map(_holds_moves, names)):
        return _model(names, field(request, "lattice", str))
    if any(_is_of_esa(*upload) for upload in names.items()):
        return _esa_problem(names)
    if len(names) > 2:
        raise InputError("open one file, or two: a start and a target")
    first, *second = names
    with _renaming(names):
        reader = partial(read_with_final, first, "start" if second else None)
        thing = _hinted(partial(reader, paint=True), first, request)
        start = part_of(thing, "start")
        if second:
            target = _hinted(partial(read_target, second[0], start), second[0], request)
            if start.lattice != target.lattice:
                raise InputError(f"{first} and {second[0]} are on different lattices")
            return {"start": shape_out(turned_for(start, target)), "target": shape_out(target)}
        aimed = request.get("layer") == "target" if isinstance(thing, Shape) else isinstance(thing, Task)
        if aimed and part_of(thing, "target").colours:
            thing = reader()  # without colours that are mere paint
    if isinstance(thing, Shape):
        return {"shape": shape_out(thing)}
    found: Message = {"start": shape_out(thing.start), "target": thing.target and shape_out(thing.target)}
    if isinstance(thing, Plan):  # A bound that a file states is no proof.
        found |= {"plan": playable(thing) | {"bound": None}, "model": thing.model}
        if not thing.rules.built_in:
            found["own"] = model_out(thing.rules)
    return found


def saved(request: Message) -> Message:
    """The files that `write` makes of the thing."""
    thing, extension = thing_in(request), field(request, "extension", str)
    model = thing.rules if isinstance(thing, Plan) else None
    if extension not in formats(part_of(thing, "start").lattice, model):
        raise InputError(f"this cannot be written as {extension!r:.60}")
    stem = "plan" if isinstance(thing, Plan) else "start" if "start" in request else "target"
    if isinstance(thing, Task):
        stem = "task_initial" if "pathfinder" in extension else "task"  # Pathfinder's task is two files
    (folder := Path("written")).mkdir()
    keywords = {key: field(request, key, kind) for key, kind in _KEYWORDS.items() if key in request}
    with _renaming({f"{folder}{os.sep}": ""}):
        pivotplan.write(thing, folder / (stem + extension), progress=Reporter(), **keywords)
    return {"files": [{"name": path.name, "data": packed(path)} for path in sorted(folder.iterdir())]}
