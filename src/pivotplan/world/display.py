"""Shapes and plans offer pictures and text drawings as methods. `world` knows nothing of either, so the
package's `__init__` puts the functions here that make them."""

from collections.abc import Callable
from typing import Any


def _no_picture(thing: Any) -> dict[str, str]:
    return {"text/plain": repr(thing)}


bundle: Callable[[Any], dict[str, str]] = _no_picture

making: Callable[[], Any]
"""Gives the module `io.making`."""
