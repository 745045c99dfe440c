"""What a user may ask of a picture, and the limits on it."""

from dataclasses import dataclass
from numbers import Integral, Real

from pivotplan.errors import InputError

MAX_SIZE = 8192
MAX_MOVIE_SIZE = 2048
MAX_FRAMES = 100
MAX_SECONDS = 300
MAX_CELLS = 250_000

STILL = ("at", "frames", "size", "patterns")
MOVIE = ("seconds", "size")


@dataclass(frozen=True)
class Options:
    """The keywords of `write`. None leaves the choice to the picture."""

    at: int | None = None
    frames: int | None = None
    seconds: float | None = None
    size: int | None = None
    patterns: bool | None = None

    def check(self, allowed: tuple[str, ...]) -> None:
        """Raises InputError unless every option given is one of `allowed`, and within its limits."""
        ranges = {
            "at": (0, None),
            "frames": (2, MAX_FRAMES),
            "seconds": (1, MAX_SECONDS),
            "size": (16, MAX_MOVIE_SIZE if allowed == MOVIE else MAX_SIZE),
        }
        if self.patterns is not None and "patterns" not in allowed:
            raise InputError("'patterns' is only for .svg, .png, .tex, .ipe")
        for name, (least, most) in ranges.items():
            if (value := getattr(self, name)) is None:
                continue
            if name not in allowed:
                kinds = [".svg, .png, .tex, .ipe"] * (name in STILL) + [".gif, .mp4"] * (name in MOVIE)
                raise InputError(f"'{name}' is only for {', '.join(kinds)}")
            kind, noun = (Real, "number") if name == "seconds" else (Integral, "whole number")
            fits = isinstance(value, kind) and not isinstance(value, bool)
            if not (fits and least <= value <= (most or value)):
                span = f"to {most:,}" if most else "up"
                raise InputError(f"'{name}' is {value!r:.60}; it must be a {noun} from {least} {span}")
        if self.at is not None and self.frames is not None:
            raise InputError("give 'at' for one moment or 'frames' for a strip, not both")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"the picture would have {count:,} cells; the limit is {MAX_CELLS:,}, but .html has none"
        )
