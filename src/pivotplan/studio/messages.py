"""What the page and the server send each other. A shape travels as the object of its JSON file."""

import json
from typing import Any

from pivotplan.errors import InputError
from pivotplan.io import own_json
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
