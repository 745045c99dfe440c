"""The ways in which pivotplan says no. Each has its own exit code."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pivotplan.world.plan import Plan


class PivotplanError(Exception):
    """The base of pivotplan's own errors. The message is written for the user.

    >>> all(issubclass(error, PivotplanError) for error in (InputError, Impossible, GaveUp))
    True
    """


class InputError(PivotplanError, ValueError):
    """A file, a shape or an option is wrong (exit 2).

    >>> import pivotplan as pp
    >>> pp.Shape.hex([])
    Traceback (most recent call last):
    pivotplan.errors.InputError: the shape has no modules
    """


class Impossible(PivotplanError):
    """It is proved that no plan exists; the message gives the reason (exit 3).

    >>> import pivotplan as pp
    >>> try:
    ...     pp.plan(pp.Shape.hex([(0, 0)]), pp.Shape.hex([(1, 0)]))
    ... except Impossible as proof:
    ...     print(proof)
    the one module, on (0,0), has no other to pivot round
    """


class GaveUp(PivotplanError):
    """No plan was found, and nothing is known about whether one exists (exit 4).

    >>> import pivotplan as pp
    >>> try:
    ...     pp.plan(pp.generate("line", 40), pp.generate("disc", 40), method="shortest", time_limit=0.01)
    ... except GaveUp as refusal:
    ...     print(refusal.partial_plan)
    None
    """

    partial_plan: "Plan | None" = None
    """The legal plan that got nearest to the target, if `plan` was asked for it."""


class PlannerFault(GaveUp):
    """A planner broke one of its own invariants: a bug in pivotplan."""


class FaultWarning(UserWarning):
    """A planner met a bug of its own, and another took over."""


def warn_if_fault(error: PivotplanError) -> None:
    """For code that goes on after a planner has given up: a bug must not pass in silence."""
    if isinstance(error, PlannerFault):
        warnings.warn(f"{error}; another method took over, and may be far worse", FaultWarning, stacklevel=2)


@contextmanager
def within(place: object) -> Iterator[None]:
    """Puts `place` before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def check_type(value: object, kind: type, role: str) -> None:
    """Raises TypeError if a caller passed, say, a list of cells or a file's name in place of a Shape."""
    if not isinstance(value, kind):
        raise TypeError(f"{role} must be a {kind.__name__}, not {type(value).__name__}")
