"""How a message names a picture's option: by its keyword to a program, by its flag to the command."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_AS_FLAGS = ContextVar("as_flags", default=False)
_UNLIKE = {
    "overlays": "--overlay",
    "captions": "--caption or --no-captions",
    "key": "--no-key",
    "outline": "--no-outline",
    "patterns": "--no-patterns",
}


def named(keyword: str) -> str:
    """The option, for a message.

    >>> with naming_flags():
    ...     print(named("at"), named("overlays"))
    --at --overlay
    >>> print(named("at"))
    'at'
    """
    flag = _UNLIKE.get(keyword, "--" + keyword.replace("_", "-"))
    return flag if _AS_FLAGS.get() else repr(keyword)


@contextmanager
def naming_flags() -> Iterator[None]:
    token = _AS_FLAGS.set(True)
    try:
        yield
    finally:
        _AS_FLAGS.reset(token)
