"""What reading or writing a file set aside. The formats note it; the user gets one warning a file."""

import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape

_NOTES: ContextVar[dict[str, None]] = ContextVar("notes")


class SetAside(UserWarning):
    """A file was read or written, but not all of it carried over."""


def note(text: str) -> None:
    _NOTES.get({})[text] = None


def note_unread(what: str, names: Iterable[str]) -> None:
    """Notes the first few of the things that a reader passed over, if there are any."""
    if listed := list(dict.fromkeys(names)):
        first = ", ".join(repr(name[:30]) for name in listed[:5])
        note(f"{what} that are not read: {first}{' and more' * (len(listed) > 5)}")


@contextmanager
def noting(name: str) -> Iterator[None]:
    """Warns of all that is noted inside, unless an error ends the block."""
    notes: dict[str, None] = {}
    token = _NOTES.set(notes)
    try:
        yield
    finally:
        _NOTES.reset(token)
    if notes:
        warnings.warn(f"{name}: {'; '.join(notes)}", SetAside, stacklevel=4)


def note_unheld(
    holder: str, *shapes: Shape, holds: Collection[str] = (), rotation: float = 0, also: Collection[str] = ()
) -> None:
    """Notes the details of the shapes that `holder` lacks. Its pictures have the given `rotation`."""
    details = {"fixed": "which modules are fixed", "blocked": "blocked cells", "colours": "colours"}
    details["labels"] = "labels"
    lost = [words for key, words in details.items() if key not in holds and any(vars(s)[key] for s in shapes)]
    if "rotation" not in holds and (turns := {(rotation - s.rotation) % 360 for s in shapes} - {0}):
        lost.append(f"the rotation (pictures of it are turned by {(min(turns) + 180) % 360 - 180:g}°)")
    if lost := [*lost, *also]:
        note(f"left out, as {holder} cannot hold it: {', '.join(lost)}")


def of_plan(plan: Plan) -> list[str]:
    """What the plan has that no other tool's format holds."""
    extras = {
        "the target": plan.target is not None,
        "how the plan was made": plan.method or plan.runs,
        "the lower bound": plan.lower_bound is not None,
        "the rules": not plan.rules.built_in,
    }
    return [what for what, has in extras.items() if has]
