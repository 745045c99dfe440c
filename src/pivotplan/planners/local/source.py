"""Where in its source a program went wrong."""

from traceback import extract_tb

from pivotplan.planners.local.module import Module


def words_for(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def place_in(files: set[str], error: BaseException) -> str | None:
    """The innermost line of those files that led to the error."""
    frames = [frame for frame in extract_tb(error.__traceback__) if frame.filename in files]
    return f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else None


def place_of(program: type[Module], error: BaseException | None = None) -> str:
    """The program's file and, for an error, the line."""
    classes = [kind for kind in program.__mro__ if kind not in (Module, object)]
    members = [member for kind in classes for member in vars(kind).values()]
    files = [member.__code__.co_filename for member in members if hasattr(member, "__code__")]
    line = place_in(set(files), error) if error else None
    return line or (files[0] if files else program.__name__)
