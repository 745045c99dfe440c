"""What the page and the server send each other. A shape travels as the object of its JSON file."""

import json
from typing import Any

from pivotplan.errors import InputError
from pivotplan.io import own_json
from pivotplan.world.lattice import PLANAR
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


def check_planar(shape: Shape) -> None:
    if shape.lattice not in PLANAR:
        raise InputError(
            f"this is a 3D robot, on the {shape.lattice} lattice, and the studio works only in the plane; "
            "to see it, run: pivotplan show FILE -o FILE.html"
        )


def shape_in(fields: Message) -> Shape:
    check_size(len(field(fields, "cells", list)))
    shape = own_json.thing_of({key: fields[key] for key in fields.keys() - {"moves", "target"}}, "start")
    assert isinstance(shape, Shape)
    check_planar(shape)
    return shape


def shape_out(shape: Shape) -> Message:
    check_planar(shape)
    check_size(len(shape) + len(shape.blocked))
    return own_json.fields_of(shape)
