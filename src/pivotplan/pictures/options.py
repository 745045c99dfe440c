"""What a user may ask of a still figure, and the limits on it."""

from dataclasses import dataclass, fields
from numbers import Integral, Real

from pivotplan.errors import InputError

MAX_SIZE = 8192
MAX_FRAMES = 100
MAX_CELLS = 250_000


@dataclass(frozen=True)
class Options:
    """The keywords of `write` for a figure, checked as they are given. None leaves the choice to it."""

    at: int | None = None
    frames: int | None = None
    size: int | None = None
    patterns: bool | None = None

    def __post_init__(self) -> None:
        check_number("at", self.at, 0, None)
        check_number("frames", self.frames, 2, MAX_FRAMES)
        check_number("size", self.size, 16, MAX_SIZE)
        if self.at is not None and self.frames is not None:
            raise InputError("give 'at' for one moment or 'frames' for a strip, not both")


STILL = tuple(field.name for field in fields(Options))


def check_number(name: str, value: float | None, least: int, most: int | None, whole: bool = True) -> None:
    """Raises InputError unless the keyword's value is None or a number within these limits."""
    if value is None:
        return
    fits = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not (fits and least <= value <= (most or value)):
        span = f"to {most:,}" if most else "up"
        raise InputError(
            f"'{name}' is {value!r:.60}; it must be a {'whole ' * whole}number from {least} {span}"
        )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"the picture would have {count:,} cells; the limit is {MAX_CELLS:,}, but .html has none"
        )
