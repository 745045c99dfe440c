"""The work that may take long. `python -m` runs one job here, in a folder that `jobs` made for it.

It reads the request from the folder, prints a line of JSON for each report of progress, and leaves the
outcome in the folder. Files travel in base 64, and plans as .pvp files.
"""

import json
import os
import re
import sys
import warnings
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from time import monotonic
from types import NoneType
from typing import TypeVar

import pivotplan
from pivotplan.errors import GaveUp, Impossible, InputError, within
from pivotplan.io import own_json
from pivotplan.io.notes import SetAside
from pivotplan.io.parts import Hints, Thing, paired, part_of
from pivotplan.io.reading import read_target, read_with_final
from pivotplan.pictures.film import film
from pivotplan.studio.jobs import OUTCOME, REQUEST
from pivotplan.studio.menus import extensions
from pivotplan.studio.messages import Message, check_planar, check_size, field, parsed, shape_in, shape_out
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

_Found = TypeVar("_Found")


class _Reporter:
    """Prints progress ten times a second. If the server has gone, printing fails, which ends the job."""

    last = 0.0

    def __call__(self, stage: str, done: int, total: int) -> None:
        if monotonic() > self.last + 0.1:
            self.last = monotonic()
            print(json.dumps({"stage": stage, "done": done, "total": total}), flush=True)


def _drawn(request: Message, name: str) -> Shape:
    with within(f"the {name}"):
        return shape_in(field(request, name, dict))


def _unpacked(message: Message, key: str, name: str) -> str:
    try:
        Path(name).write_bytes(b64decode(field(message, key, str), validate=True))
    except ValueError:
        raise InputError(f'the request has no proper "{key}"') from None
    return name


def _packed(path: Path) -> str:
    return b64encode(path.read_bytes()).decode()


def _thing(request: Message) -> Thing:
    """A stored plan, the moves made by hand, both shapes or one, by the keys that the request has."""
    if "plan" in request:
        return pivotplan.read(_unpacked(request, "plan", "plan.pvp"))
    shapes = [_drawn(request, name) for name in ("start", "target") if name in request]
    if not shapes:
        raise InputError("the request has no shape")
    if "moves" not in request:
        return paired(*shapes) if shapes[1:] else shapes[0]
    rows = field(request, "moves", list)
    if not all(isinstance(row, list) and len(row) == 5 for row in rows):
        raise InputError('the request has no proper "moves"')
    moves = [(row[:2], row[2:4], row[4]) for row in rows]
    plan = Plan(
        shapes[0], moves, model=field(request, "model", str), target=shapes[1] if shapes[1:] else None
    )
    if fault := pivotplan.verify(plan).fault:
        raise InputError(str(fault))
    return plan


def _playable(plan: Plan) -> Message:
    pivotplan.write(plan, "plan.pvp")
    return {
        "film": film(plan),
        "start": own_json.fields_of(plan.start),
        "target": plan.target and own_json.fields_of(plan.target),
        "file": _packed(Path("plan.pvp")),
        "moves": len(plan.moves),
        "steps": plan.steps and plan.step_count,
        "bound": plan.lower_bound,
    }


def _plan(request: Message) -> Message:
    start, target = _drawn(request, "start"), _drawn(request, "target") if "target" in request else None
    plan = pivotplan.plan(
        start,
        target,
        model=field(request, "model", str),
        method=field(request, "method", str),
        anywhere=field(request, "anywhere", bool),
        add_helpers=field(request, "helpers", bool),
        parallel=field(request, "parallel", bool),
        time_limit=field(request, "seconds", int, float, NoneType),
        progress=_Reporter(),
    )
    return {"plan": _playable(plan)}


def _play(request: Message) -> Message:
    if not isinstance(plan := _thing(request), Plan):
        raise InputError("the request has no plan")
    return {"plan": _playable(plan)}


def _example(request: Message) -> Message:
    size, seed = field(request, "modules", int), field(request, "seed", int)
    check_size(size)
    name, lattice = field(request, "name", str), field(request, "lattice", str)
    if name == "word":
        from pivotplan.io.silhouette import word

        return {"shape": shape_out(word(field(request, "text", str), size, lattice))}
    return {"shape": shape_out(pivotplan.generate(name, size, lattice=lattice, seed=seed))}


@contextmanager
def _renaming(names: dict[str, str]) -> Iterator[None]:
    """Errors and warnings from inside speak of each key by its value."""

    def renamed(message: object) -> str:
        return re.sub("|".join(map(re.escape, names)), lambda found: names[found[0]], str(message))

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


def _read(request: Message) -> Message:
    """One file's contents, or the start in one file and the target in another.

    A name from the page never becomes a path: the copy has a name of ours, with the same extension.
    """
    files = field(request, "files", list)
    if not 1 <= len(files) <= 2:
        raise InputError("open one file, or two: a start and a target")
    names = {}
    for number, file in enumerate(files):
        name = field(file, "name", str)
        extension = "".join(re.findall(r"(?:\.[A-Za-z0-9]{1,12}){1,2}\Z", name[-26:]))
        names[_unpacked(file, "data", f"upload-{number}{extension}")] = name
    first, *second = names
    with _renaming(names):
        reader = partial(read_with_final, first, "start" if second else None)
        thing = _hinted(partial(reader, paint=True), first, request)
        start = part_of(thing, "start")
        with within(first):
            check_planar(start)
        if second:
            target = _hinted(partial(read_target, second[0], start), second[0], request)
            with within(second[0]):
                check_planar(target)
            if start.lattice != target.lattice:
                raise InputError(f"{first} and {second[0]} are on different lattices")
            return {"start": shape_out(start), "target": shape_out(target)}
        aimed = request.get("layer") == "target" if isinstance(thing, Shape) else isinstance(thing, Task)
        if aimed and part_of(thing, "target").colours:
            thing = reader()  # without colours that are mere paint
    if isinstance(thing, Shape):
        return {"shape": shape_out(thing)}
    found: Message = {"start": shape_out(thing.start), "target": thing.target and shape_out(thing.target)}
    if isinstance(thing, Plan):  # A bound that a file states is no proof.
        found |= {"plan": _playable(thing) | {"bound": None}, "model": thing.model}
    return found


def _write(request: Message) -> Message:
    thing, extension = _thing(request), field(request, "extension", str)
    if extension not in extensions()["plan" if isinstance(thing, Plan) else "shape"]:
        raise InputError(f"this cannot be written as {extension!r:.60}")
    stem = "plan" if isinstance(thing, Plan) else "start" if "start" in request else "target"
    if isinstance(thing, Task):
        stem = "task_initial" if "pathfinder" in extension else "task"  # Pathfinder's task is two files
    (folder := Path("written")).mkdir()
    with _renaming({f"{folder}{os.sep}": ""}):
        pivotplan.write(
            thing, folder / (stem + extension), at=request.get("at"), frames=request.get("frames")
        )
    return {"files": [{"name": path.name, "data": _packed(path)} for path in sorted(folder.iterdir())]}


_KINDS: dict[str, Callable[[Message], Message]] = {
    "plan": _plan,
    "play": _play,
    "example": _example,
    "read": _read,
    "write": _write,
}


def _outcome(body: bytes) -> Message:
    try:
        request = parsed(body)
        if (kind := field(request, "kind", str)) not in _KINDS:
            raise InputError(f"there is no job called {kind!r:.60}")
        with warnings.catch_warnings(record=True, action="always", category=SetAside) as notes:
            result = _KINDS[kind](request)
        return {"result": result | {"notes": list({str(note.message): None for note in notes})}}
    except InputError as error:
        return {"kind": "bad input", "error": str(error)}
    except Impossible as error:
        return {"kind": "impossible", "error": str(error)}
    except GaveUp as error:
        return {"kind": "gave up", "error": str(error)}
    except MemoryError:
        return {"kind": "gave up", "error": "out of memory"}
    except BrokenPipeError:
        sys.exit(1)
    except Exception as error:
        return {"kind": "gave up", "error": f"a bug in pivotplan: {error!r}"}


if __name__ == "__main__":
    Path(OUTCOME).write_bytes(own_json.compact(_outcome(Path(REQUEST).read_bytes())))
