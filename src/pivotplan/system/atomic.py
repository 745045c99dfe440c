"""Writing a file whole or not at all."""

import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

from pivotplan.errors import InputError


@contextmanager
def _draft(path: str) -> Iterator[tuple[str, str]]:
    """The real path, and a name beside it that is cleared on leaving."""
    if "\0" in path:
        raise InputError("cannot write: the name holds a zero byte")
    real = os.path.realpath(path)
    folder = os.path.dirname(real)
    if not os.path.isdir(folder):
        raise InputError(f"cannot write: there is no folder {os.path.dirname(path) or folder}")
    draft = os.path.join(folder, f".pivotplan-{os.urandom(6).hex()}.tmp")
    try:
        with suppress(FileNotFoundError):
            if not stat.S_ISREG(os.stat(real).st_mode):
                raise InputError("cannot write: it is a folder or a device, not a file")
            if not os.access(real, os.W_OK):
                raise InputError("cannot write: the file is read-only")
        yield real, draft
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror}") from None
    finally:
        with suppress(OSError):
            os.unlink(draft)


def probe(path: str) -> None:
    """Raises InputError if `path` could not be written now. It leaves nothing behind."""
    with _draft(path) as (_, draft):
        open(draft, "xb").close()


@contextmanager
def saving(pieces: Iterable[bytes], path: str, check: Callable[[str], None] | None = None) -> Iterator[None]:
    """Writes the pieces beside `path`, and puts them in its place if the block ends without an error.

    `check` is given the name of the finished draft, and may refuse it.
    """
    with _draft(path) as (real, draft):
        with open(draft, "xb") as file:
            file.writelines(pieces)
        if check:
            check(draft)
        with suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(real).st_mode))
        yield
        os.replace(draft, real)


def save(pieces: Iterable[bytes], path: str, check: Callable[[str], None] | None = None) -> None:
    with saving(pieces, path, check):
        pass
