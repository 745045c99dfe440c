"""What a user may ask of a still figure, and the limits on it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import islice
from numbers import Integral, Real
from typing import Any

from pivotplan.errors import InputError
from pivotplan.pictures.crop import crop_of
from pivotplan.pictures.naming import named

MAX_SIZE = 8192
MAX_FRAMES = 100
MAX_CELLS = 250_000
MAX_CAPTION = 200

OVERLAYS = ("patterns", "cut-vertices", "blocks", "movable", "target", "labels")
BACKGROUNDS = ("white", "none")


@dataclass(frozen=True)
class Options:
    """The keywords of `write` for a figure, checked as they are given. None leaves the choice to it."""

    at: int | str | Sequence[int | str] | None = None
    frames: int | None = None
    overlays: str | Sequence[str] | None = None
    patterns: bool | None = None
    key: bool | None = None
    captions: str | Sequence[str] | bool | None = None
    columns: int | None = None
    crop: Mapping[str, tuple[int | None, int | None]] | None = None
    background: str | None = None
    size: int | None = None

    def __post_init__(self) -> None:
        self._check_moments()
        self._check_captions()
        check_number("columns", self.columns, 1, MAX_FRAMES)
        check_number("size", self.size, 16, MAX_SIZE)
        for word in _listed("overlays", self.overlays):
            if not isinstance(word, str) or not (word in OVERLAYS or word.startswith("movable:")):
                raise InputError(f"{named('overlays')} has {word!r:.60}; there are {', '.join(OVERLAYS)}")
        if self.crop is not None:
            crop_of(self.crop)
        if self.background not in (None, *BACKGROUNDS):
            raise InputError(f"{named('background')} is {self.background!r:.60}; it must be white or none")

    def _check_moments(self) -> None:
        check_number("frames", self.frames, 2, MAX_FRAMES)
        if self.at is None:
            return
        if self.frames is not None:
            raise InputError(
                f"give {named('at')} for chosen moments or {named('frames')} for a strip, not both"
            )
        if not self.moments:
            raise InputError(f"{named('at')} lists no moment")
        for moment in self.moments:
            if moment is None or (isinstance(moment, str) and moment not in ("end", "phases")):
                raise InputError(f"{named('at')} has {moment!r:.60}; a moment is a number, end or phases")
            if not isinstance(moment, str):
                check_number("at", moment, 0, None)

    def _check_captions(self) -> None:
        for caption in self.templates or ():
            if not isinstance(caption, str):
                raise InputError(f"{named('captions')} has {caption!r:.60}; a caption is text")
            if len(caption) > MAX_CAPTION:
                raise InputError(f"a caption has {len(caption):,} characters; the limit is {MAX_CAPTION}")

    @property
    def moments(self) -> list[int | str]:
        return _listed("at", self.at)

    @property
    def templates(self) -> list[str] | None:
        """The user's captions, one for all panels or one for each; None for the usual ones."""
        if isinstance(self.captions, bool):
            return None if self.captions else [""]
        return None if self.captions is None else _listed("captions", self.captions)

    @property
    def asked(self) -> dict[str, str]:
        """The overlays in the order of the key, each with what follows its colon."""
        given = dict(word.partition(":")[::2] for word in _listed("overlays", self.overlays))
        if self.patterns is False:
            given.pop("patterns", None)
        return {name: given[name] for name in OVERLAYS if name in given}


STILL = tuple(field.name for field in fields(Options))


def _listed(name: str, value: Any) -> list[Any]:
    """A lone value stands for the list of it."""
    if value is None:
        return []
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [value]
    if iter(value) is value:  # it would be used up by the check
        raise InputError(f"{named(name)} is an iterator; make a list of it")
    if len(values := list(islice(value, MAX_FRAMES + 1))) > MAX_FRAMES:
        raise InputError(f"{named(name)} lists too many; the limit is {MAX_FRAMES}")
    return values


def check_number(name: str, value: float | None, least: int, most: int | None, whole: bool = True) -> None:
    """Raises InputError unless the keyword's value is None or a number within these limits."""
    if value is None:
        return
    fits = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not (fits and least <= value <= (most or value)):
        span = f"to {most:,}" if most else "up"
        raise InputError(
            f"{named(name)} is {value!r:.60}; it must be a {'whole ' * whole}number from {least} {span}"
        )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"the picture would have {count:,} cells; the limit is {MAX_CELLS:,}, but .html has none"
        )
