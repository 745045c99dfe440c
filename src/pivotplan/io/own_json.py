"""pivotplan's own JSON: a shape, a task or a plan. docs/files.md lists the keys."""

import json
from collections.abc import Collection, Iterable, Iterator
from difflib import get_close_matches
from operator import index
from typing import Any

from pivotplan.errors import InputError, within
from pivotplan.io import json_moves
from pivotplan.io.json_stream import Stream
from pivotplan.io.notes import note, note_unread
from pivotplan.io.parts import Part, Thing, paired
from pivotplan.io.values import (
    AXES,
    Fields,
    cell_of,
    cells_of,
    colour_entries,
    colours_of,
    integer,
    list_of,
    name_of,
    our_key,
    shown,
    word_of,
)
from pivotplan.world.lattice import PLANAR, Cell, lattice_named
from pivotplan.world.limits import MAX_MOVES, MAX_TEXT
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

VERSION = 2
BARE_LIST = 'the file holds a bare list; a shape is {"lattice": "hex", "cells": [...]}'
_BATCH = 1 << 14
_SHAPE_KEYS = {"lattice", "cells", "fixed", "blocked", "colours", "rotation", "upright", "labels"}
_PLAN_KEYS = {"model", "rules", "moves", "steps", "runs", "method", "lower_bound"}
_KEYS = _SHAPE_KEYS | _PLAN_KEYS | {"format", "version", "start", "target"}
_FOREIGN_KEYS = {"static", "boundaries", "obstacles", "goal", "final"}
"""Other tools' words for what bears on a plan."""
_MAX_UNKNOWN = 100


def thing_of(fields: Fields, part: Part | None) -> Thing:
    """The file's contents. Of a task, only the `part` asked for is looked at."""
    if "cells" in fields and "start" in fields:
        raise InputError('the file has both "cells" and "start"; it can have only one')
    if "cells" not in fields and "start" not in fields:
        raise InputError('the file has neither "cells", as a shape has, nor "start", as a task or a plan has')
    _note_mistaken(fields.keys() - _KEYS)
    if "moves" in fields:
        return plan_of(fields)
    if "model" in fields:
        note('"model" is read only in a plan; for a shape or a task, give --model')
    note_unread("keys", fields.keys() & {"rules"})
    if "target" not in fields:
        if "start" in fields:
            raise InputError('the file has a "start", but neither "moves" nor a "target"')
        return _shape(fields, "cells")
    if part is not None:
        return _start(fields) if part == "start" else _target(fields)
    return paired(_start(fields), _target(fields))


def _note_mistaken(unknown: Iterable[str]) -> None:
    """Unknown keys are ignored, but one that looks like a slip for a known key is named."""
    suspects = (
        key for key in unknown if key in _FOREIGN_KEYS or get_close_matches(key[:30], _KEYS, cutoff=0.8)
    )
    note_unread("keys", sorted(suspects))


def read_fields(stream: Stream, also: Collection[str] = ()) -> Fields:
    """The known keys, and those in `also`, that are not null, in whatever order they come."""
    if stream.peek() == b"[":
        raise InputError(BARE_LIST)
    fields: Fields = {}
    unknown: list[str] = []
    for key in map(our_key, stream.members()):
        if key in fields:
            raise InputError(f'{stream.place()}: the key "{key}" comes twice')
        value = json_moves.listed_in(stream, fields) if key == "moves" else stream.value()
        if (key in _KEYS or key in also) and value is not None:
            fields[key] = value
            _check_format(key, value)
        elif value is not None and len(unknown) < _MAX_UNKNOWN:
            unknown.append(key)
    _note_mistaken(unknown)
    return fields


def _check_format(key: str, value: Any) -> None:
    if key == "format" and word_of(value, key) != "pivotplan":
        raise InputError(f'the format is {shown(value)}, not "pivotplan"')
    if key == "version":
        with within('"version"'):
            version = integer(value)
        check_version(version, VERSION)


def check_version(version: int, latest: int) -> None:
    if version > latest:
        raise InputError(
            f"the file has version {shown(version)}, and this pivotplan reads up to version {latest}; "
            "upgrade pivotplan"
        )
    if version < 1:
        raise InputError(f"the file has version {shown(version)}; versions begin at 1")


def _labels(fields: Fields, dimension: int) -> list[tuple[Cell, Cell, str]]:
    def label(entry: Any) -> tuple[Cell, Cell, str]:
        if not (isinstance(entry, list) and len(entry) == 2 * dimension + 1):
            raise InputError(
                f'an entry is [{AXES[dimension]}, {AXES[dimension]}, "text"], not {shown(entry)}'
            )
        first, last = cell_of(entry[:dimension], dimension), cell_of(entry[dimension:-1], dimension)
        return first, last, name_of(entry[-1], "label")

    listed = list_of(fields, "labels")
    with within('"labels"'):
        return list(map(label, listed))


def _shape(fields: Fields, key: str) -> Shape:
    if "lattice" not in fields:
        raise InputError('the key "lattice" is missing; it must be "hex", "square", "cube" or "fcc"')
    lattice = lattice_named(word_of(fields["lattice"], "lattice"))
    rotation = fields.get("rotation", 0)
    if type(rotation) not in (int, float) or not abs(rotation) < 1e9:
        raise InputError(f"the rotation is {shown(rotation)}; it must be a number of degrees")
    if not isinstance(upright := fields.get("upright", False), bool):
        raise InputError(f'"upright" is {shown(upright)}; it must be true or false')
    return Shape(
        lattice.name,
        cells_of(fields, key, lattice.dimension),
        fixed=cells_of(fields, "fixed", lattice.dimension),
        blocked=cells_of(fields, "blocked", lattice.dimension),
        colours=colours_of(fields, lattice.dimension),
        rotation=rotation,
        upright=upright,
        labels=_labels(fields, lattice.dimension),
    )


def _nested(key: str, value: Any, inherited: Fields) -> Shape:
    """A start or a target: a list of cells, or a shape with keys of its own."""
    if not isinstance(value, dict):
        return _shape(inherited | {key: value}, key)
    own = {our_key(name): entry for name, entry in value.items() if entry is not None}
    _note_mistaken([key for key in own if key not in _KEYS][:_MAX_UNKNOWN])
    return _shape(inherited | {"cells": []} | own, "cells")


def _start(fields: Fields) -> Shape:
    with within("the start"):
        key = "start" if "start" in fields else "cells"
        return _nested(key, fields[key], fields)


def _target(fields: Fields) -> Shape:
    with within("the target"):
        return _nested(
            "target", fields["target"], {key: fields[key] for key in fields.keys() & {"lattice", "rotation"}}
        )


def _run(run: Any) -> tuple[str, str, int]:
    if not (isinstance(run, list) and len(run) == 3):
        raise InputError(f'a run is ["phase", "procedure", moves], not {shown(run)}')
    return name_of(run[0], "phase"), name_of(run[1], "procedure"), integer(run[2])


def _lower_bound(fields: Fields) -> int | None:
    if "lower_bound" not in fields:
        return None
    with within('"lower_bound"'):
        if (bound := integer(fields["lower_bound"])) < 0:
            raise InputError(f"{shown(bound)} is negative")
    return bound


def plan_of(fields: Fields) -> Plan:
    steps, runs = list_of(fields, "steps"), list_of(fields, "runs")
    with within('"steps"'):
        if set(map(type, steps)) != {int}:
            steps = list(map(integer, steps))
    with within('"runs"'):
        runs = list(map(_run, runs))
    if any(abs(size) > MAX_MOVES for size in (max(steps, key=abs, default=0), *(run[2] for run in runs))):
        raise InputError(f"a step or a run has more moves than the limit of {MAX_MOVES:,}")
    start = _start(fields)
    model, moves = json_moves.resolved(fields, start.lattice)
    return Plan(
        start,
        moves,
        model=model,
        steps=steps,
        target=_target(fields) if "target" in fields else None,
        runs=runs,
        method=name_of(fields["method"], "method") if "method" in fields else None,
        lower_bound=_lower_bound(fields),
    )


def fields_of(thing: Thing) -> Fields:
    """Every key but "moves"."""
    start = thing if isinstance(thing, Shape) else thing.start
    first_version = thing.rules.planar if isinstance(thing, Plan) else start.lattice in PLANAR
    fields: Fields = {"format": "pivotplan", "version": 1 if first_version else 2, "lattice": start.lattice}
    if isinstance(thing, Plan):
        fields["model"] = thing.model
        if not first_version:
            fields["rules"] = json_moves.rule_entries(thing.rules)
    fields |= {"cells" if thing is start else "start": list(start)} | _details(start, 0)
    if not isinstance(thing, Shape) and thing.target is not None:
        details = _details(thing.target, start.rotation)
        fields["target"] = {"cells": list(thing.target)} | details if details else list(thing.target)
    if isinstance(thing, Plan):
        known = {
            "method": thing.method,
            "lower_bound": thing.lower_bound,
            "runs": thing.runs or None,
            "steps": thing.steps,
        }
        fields |= {key: value for key, value in known.items() if value is not None}
        if thing.runs and len(compact(thing.runs)) > (room := _room_for_runs(thing)):
            del fields["runs"]
            note(f"left out, as it would take more than {room >> 20} MB: which procedure made each move")
    return fields


def _room_for_runs(plan: Plan) -> int:
    """Half of the bytes that the steps leave. Runs only label the moves, and are no reason to lose a plan."""
    return (MAX_TEXT - 2 * len(plan.steps or ())) // 2


def compact(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":"), default=index).encode()  # index: for NumPy's integers


def write(thing: Thing) -> Iterator[bytes]:
    """The file's text in pieces: a line a key, and a plan's moves last."""
    for number, (key, value) in enumerate(fields_of(thing).items()):
        yield b",\n " if number else b"{"
        yield f'"{key}": '.encode() + compact(value)
    if isinstance(thing, Plan):
        yield b',\n "moves": ['
        for first in range(0, len(thing.moves), _BATCH):
            yield b",\n" if first else b""
            yield thing.moves._packed.json(first, first + _BATCH, thing.rules.dimension)
        yield b"]"
    yield b"}\n"


def _details(shape: Shape, usual_rotation: float) -> Fields:
    colours = colour_entries(sorted(shape.colours.items()))
    lists: Fields = {"fixed": sorted(shape.fixed), "blocked": sorted(shape.blocked), "colours": colours}
    lists["labels"] = [(*first, *last, words) for first, last, words in shape.labels]
    details = {key: value for key, value in (lists | {"upright": shape.upright}).items() if value}
    return details | ({} if shape.rotation == usual_rotation else {"rotation": shape.rotation})
