"""Jupyter asks a shape or a plan for its own picture. `world` knows nothing of pictures, so the package's
`__init__` puts a function here that draws them."""

from collections.abc import Callable
from typing import Any


def _no_picture(thing: Any) -> dict[str, str]:
    return {"text/plain": repr(thing)}


bundle: Callable[[Any], dict[str, str]] = _no_picture
