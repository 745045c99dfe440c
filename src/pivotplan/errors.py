"""The ways in which pivotplan says no. Each has its own exit code."""


class PivotplanError(Exception):
    """The base of pivotplan's own errors. The message is written for the user."""


class InputError(PivotplanError, ValueError):
    """A file, a shape or an option is wrong (exit 2)."""


class Impossible(PivotplanError):
    """It is proved that no plan exists; the message gives the reason (exit 3)."""


class GaveUp(PivotplanError):
    """No plan was found, and nothing is known about whether one exists (exit 4)."""


class PlannerFault(GaveUp):
    """A planner broke one of its own invariants: a bug in pivotplan."""


def check_type(value: object, kind: type, role: str) -> None:
    """Raises TypeError if a caller passed, say, a list of cells or a file's name in place of a Shape."""
    if not isinstance(value, kind):
        raise TypeError(f"{role} must be a {kind.__name__}, not {type(value).__name__}")
