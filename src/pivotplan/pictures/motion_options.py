"""What a user may ask of a movie, the player or a .glb scene, and the limits on it."""

import re
from dataclasses import dataclass

from pivotplan.errors import InputError
from pivotplan.pictures.naming import named
from pivotplan.pictures.options import check_number
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task

MAX_MOVIE_SIZE = 2048
MAX_SECONDS = 300
MAX_RATIO = 4
MAX_TITLE = 200

MOVIE = ("seconds", "size", "steps", "aspect", "follow", "outline")
PAGE = ("steps", "title")
SCENE = ("seconds", "steps")


@dataclass(frozen=True)
class MotionOptions:
    """The keywords of `write` for these, checked as they are given. None leaves the choice to the picture."""

    seconds: float | None = None
    size: int | None = None
    steps: tuple[int | None, int | None] | None = None
    aspect: str | None = None
    follow: bool | None = None
    outline: bool | None = None
    title: str | None = None

    def __post_init__(self) -> None:
        check_number("seconds", self.seconds, 1, MAX_SECONDS, whole=False)
        check_number("size", self.size, 16, MAX_MOVIE_SIZE)
        if self.steps is not None:
            if not isinstance(self.steps, tuple | list) or len(self.steps) != 2:
                raise InputError(
                    f"{named('steps')} is {self.steps!r:.60}; it must be a pair such as (100, 200)"
                )
            first, last = self.steps
            check_number("steps", first, 0, None)
            check_number("steps", last, 0, None)
            if last is not None and last <= (first or 0):
                raise InputError(
                    f"{named('steps')} is {first or 0}:{last}; the range must end after it begins"
                )
        if self.aspect is not None and not 1 / MAX_RATIO <= (self.ratio or 0) <= MAX_RATIO:
            span = f"from 1:{MAX_RATIO} to {MAX_RATIO}:1"
            raise InputError(
                f"{named('aspect')} is {self.aspect!r:.60}; it must be text such as 16:9, {span}"
            )
        for name, switch in ("follow", self.follow), ("outline", self.outline):
            if switch not in (None, True, False):
                raise InputError(f"{named(name)} is {switch!r:.60}; it must be True or False")
        if self.title is not None and not (isinstance(self.title, str) and len(self.title) <= MAX_TITLE):
            raise InputError(f"{named('title')} must be text of at most {MAX_TITLE} characters")

    @property
    def ratio(self) -> float | None:
        """The width over the height, if `aspect` gives them."""
        sides = isinstance(self.aspect, str) and re.fullmatch(r"(\d{1,4}):([1-9]\d{0,3})", self.aspect)
        return int(sides[1]) / int(sides[2]) if sides else None

    def span(self, thing: Shape | Task | Plan) -> tuple[int, int] | None:
        """The times at which the chosen steps begin and end, if any are chosen. All of them are legal."""
        if self.steps is None:
            return None
        if not isinstance(thing, Plan):
            raise InputError(f"{named('steps')} is for a plan, not a {type(thing).__name__.lower()}")
        from pivotplan.pictures.moments import Timeline

        end = Timeline(thing).end
        first, last = self.steps[0] or 0, self.steps[1] or end
        if first >= end or last > end:
            why = "ends" if end == thing.step_count else "meets an illegal move"
            asked = f"{first}:{self.steps[1] or ''}"
            raise InputError(f"{named('steps')} is {asked}, but the plan {why} at {end:,}")
        return int(first), int(last)
