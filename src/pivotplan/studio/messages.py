"""What the page and the server send each other. A shape travels as the object of its JSON file."""

import json
from base64 import b64decode, b64encode
from functools import lru_cache
from pathlib import Path
from types import NoneType
from typing import Any

from pivotplan.errors import InputError
from pivotplan.io import json_moves, own_json
from pivotplan.planners.refusals import retelling
from pivotplan.world.rules import RuleSet, own_rules, rules
from pivotplan.world.shape import Shape

MAX_REQUEST = 64_000_000
"""In bytes."""
MAX_CELLS = 50_000
"""The most modules and blocked cells in a shape that the page edits."""

Message = dict[str, Any]


def parsed(body: bytes) -> Message:
    try:
        message = json.loads(body)
    except (ValueError, RecursionError):
        raise InputError("the request is not JSON") from None
    if not isinstance(message, dict):
        raise InputError("the request is not a JSON object")
    return message


def field(message: Any, key: str, *kinds: type) -> Any:
    """The value under `key`, which must be of one of the kinds. A missing value is None."""
    if not isinstance(message, dict) or not isinstance(value := message.get(key), kinds):
        raise InputError(f'the request has no proper "{key}"')
    return value


def check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"the shape has {cells:,} cells, and the studio takes {MAX_CELLS:,}; the command takes more"
        )


def shape_in(fields: Message) -> Shape:
    check_size(len(field(fields, "cells", list)))
    shape = own_json.thing_of({key: fields[key] for key in fields.keys() - {"moves", "target"}}, "start")
    assert isinstance(shape, Shape)
    return shape


def shape_out(shape: Shape) -> Message:
    check_size(len(shape) + len(shape.blocked))
    return own_json.fields_of(shape)


def model_in(request: Message, lattice: str) -> RuleSet:
    """A built-in model travels as its name, and any other with its "rules", as in a plan's file."""
    name = field(request, "model", str)
    if field(request, "rules", list, NoneType) is None:
        return rules(lattice, name)
    return _own_model(lattice, name, json.dumps(request["rules"]))


@lru_cache(maxsize=4)  # every stroke asks again
def _own_model(lattice: str, name: str, listed: str) -> RuleSet:
    return own_rules(lattice, name, json_moves.rules_in({"rules": json.loads(listed)}, lattice))


def unpack(message: Message, key: str, path: str) -> str:
    """Puts the file that travels under `key`, in base 64, at a path of ours."""
    try:
        Path(path).write_bytes(b64decode(field(message, key, str), validate=True))
    except ValueError:
        raise InputError(f'the request has no proper "{key}"') from None
    return path


def packed(path: Path) -> str:
    return b64encode(path.read_bytes()).decode()


def refusal_out(kind: str, error: Exception) -> Message:
    gist, marks, remedies = retelling(error)
    shown = [mark._replace(cells=sorted(mark.cells))._asdict() for mark in marks if mark.cells]
    return {"kind": kind, "error": gist, "marks": shown, "remedies": remedies}
