"""The tasks that a batch's arguments name. Shapes are not read here, but in the workers."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from pivotplan.cli.inputs import file_of
from pivotplan.errors import InputError, within
from pivotplan.io import pathfinder, text
from pivotplan.io.parts import opened

_LINES = (".jsonl", ".ndjson")
_IN_FOLDERS = (*_LINES, ".json", ".txt", ".csv", ".tsv", ".xml", ".npy", ".vox", ".scen", ".pvp")
_PAIR = ("start.json", "target.json")


class Source(NamedTuple):
    """A task: the names of its shapes, as `plan` takes them, or else a `line` of JSON that holds them."""

    name: str
    start: str | None = None
    target: str | None = None
    line: str | None = None
    model: str | None = None
    """The one that its line asks for."""
    fault: str | None = None
    """Why its line makes no sense."""

    @property
    def files(self) -> list[str]:
        found = [file_of(name) for name in (self.start, self.target) if name]
        final = pathfinder.beside(found[0], "final") if found and not self.target else None
        return [*found, final] if final else found


def listed(
    names: Sequence[str], pairs: Sequence[Sequence[str]], target: str | None, outputs: Sequence[str]
) -> list[Source]:
    """Each task once. `target` is for all that are named alone. In folders, the `outputs` are passed over."""
    found: list[Source] = []
    for name in names:
        if os.path.isdir(name):
            found += _in_folder(name, target, outputs)
        else:
            found += _in_file(name, target)
    found += [_pair(*pair) for pair in pairs]
    unique: dict[str, Source] = {}
    for source in found:
        if unique.setdefault(source.name, source) != source:
            raise InputError(f"two different tasks are named {source.name!r}")
    return list(unique.values())


def digest(words: Iterable[str | None], paths: Iterable[str]) -> str:
    """A short fingerprint of the words, and of what is in these files and folders."""
    total = hashlib.sha256(json.dumps(list(words)).encode())
    for path in paths:
        for name in sorted(Path(path).rglob("*")) if os.path.isdir(path) else [Path(path)]:
            with suppress(OSError):  # the worker will say what is wrong
                if name.is_file():
                    with name.open("rb") as file:
                        total.update(hashlib.file_digest(file, "sha256").digest())
    return total.hexdigest()[:12]


def _pair(start: str, target: str | None) -> Source:
    start, target = _plain(start), target and _plain(target)
    return Source(f"{start} -> {target}" if target else start, start, target)


def _plain(name: str) -> str:
    """So that ./a.json resumes a.json."""
    return os.path.normpath(name) if os.path.exists(name) and ".." not in name else name


def _in_folder(folder: str, target: str | None, outputs: Sequence[str]) -> list[Source]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot read: {error.strerror}")

    def visible(place: str, names: list[str]) -> list[str]:
        return sorted(n for n in names if n[0] != "." and os.path.realpath(os.path.join(place, n)) not in own)

    own = set(map(os.path.realpath, outputs))
    found = []
    for place, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = visible(place, folders)
        if set(_PAIR) <= set(files):
            found.append(_pair(*(os.path.join(place, name) for name in _PAIR)))
            files = [name for name in files if name not in (*_PAIR, "plan.json")]
        for path in (os.path.join(place, name) for name in visible(place, files)):
            if path.lower().endswith(_IN_FOLDERS) and not pathfinder.beside(path, "initial"):
                found += _in_file(path, target)
    if not found:
        raise InputError(f"{folder}: the folder holds no task")
    return found


def _in_file(name: str, target: str | None) -> Iterator[Source]:
    if not name.lower().endswith(_LINES):
        yield _pair(name, target)
        return
    with within(name), opened(name) as file:
        for number, line in enumerate(text.lines(text.chunks(file)), 1):
            if line.strip():
                yield _on_line(_plain(name), number, line)


def _on_line(file: str, number: int, line: str) -> Source:
    try:
        fields: Any = json.loads(line)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        return Source(f"{file}:{number}", line=line, fault="the line is no JSON object")
    name = f"{file}:{fields.get('name') or number}"
    model = str(fields.get("model") or ("own" if fields.get("move_file") else "")) or None
    start, target = fields.get("start"), fields.get("target")
    if target is not None and isinstance(start, str) != isinstance(target, str):
        return Source(name, line=line, fault="the line must name both shapes, or list the cells of both")
    if not isinstance(start, str):
        return Source(name, line=line, model=model)
    return Source(name, _beside(file, start), target and _beside(file, target), line, model)


def _beside(file: str, name: str) -> str:
    """A line names files from its own folder. What is not there may be a built-in shape."""
    path = os.path.join(os.path.dirname(file), name)
    return name if ":" in name and not os.path.exists(file_of(path)) else path
