"""The flags for a picture, which `show`, `plan` and `improve` share. Each sets a keyword of `write`."""

from typing import Any

from pivotplan.cli.app import Parser
from pivotplan.cli.motion_flags import add_motion_flags
from pivotplan.errors import InputError


def add_picture_options(parser: Parser) -> None:
    """Adds the flags. A command's `run` gathers their values with `**`, for `picture_keywords`."""
    group = parser.add_argument_group("figures")
    group.add_argument("--at", type=int, metavar="STEP", help="Draw the plan after so many steps.")
    group.add_argument("--frames", type=int, metavar="N", help="Draw the plan as a strip of N frames.")
    group.add_argument("--size", type=int, metavar="N", help="The longer side, in pixels or points.")
    text = "Leave forbidden patterns unmarked."
    group.add_argument("--no-patterns", dest="patterns", action="store_false", default=None, help=text)
    add_motion_flags(parser)


def picture_keywords(values: dict[str, Any], output: str | None) -> dict[str, Any]:
    """The keywords for `check_output` and `write`: those of the flags given, which all need an output."""
    keywords = {name: value for name, value in values.items() if value is not None}
    if keywords and output is None:
        name, value = next(iter(keywords.items()))
        flag = f"--{'no-' * (value is False)}{name.replace('_', '-')}"
        raise InputError(f"{flag} is for a picture; name one with -o")
    return keywords
