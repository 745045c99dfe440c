"""The flags for a picture, which `show`, `plan` and `improve` share. Each sets a keyword of `write`."""

import re
from argparse import ArgumentTypeError
from functools import partial
from typing import Any

from pivotplan.cli.app import Parser, suggesting
from pivotplan.cli.motion_flags import add_motion_flags
from pivotplan.cli.suggestions import with_commas
from pivotplan.errors import InputError
from pivotplan.pictures.naming import named
from pivotplan.pictures.options import BACKGROUNDS, OVERLAYS


def add_picture_options(parser: Parser) -> None:
    """Adds the flags. A command's `run` gathers their values with `**`, for `picture_keywords`."""
    add = parser.add_argument_group("figures").add_argument
    switch_off = partial(add, action="store_false", default=None)
    text = "Draw the plan after so many steps, such as 0,5,end; or at the start of all its phases: phases."
    add("--at", type=_moments, metavar="STEPS", help=text)
    add("--frames", type=int, metavar="N", help="Draw the plan as a strip of N frames.")
    text = f"Also show some of: {', '.join(OVERLAYS)}. Put commas between them."
    overlay = add("--overlay", dest="overlays", type=_words, action="extend", metavar="NAMES", help=text)
    suggesting(overlay, with_commas(OVERLAYS))
    switch_off("--no-key", dest="key", help="Leave out the key to the overlays.")
    text = "The caption of all panels; or give one for each. It may hold {letter}, {step} and {phase}."
    add("--caption", dest="captions", action="append", metavar="TEXT", help=text)
    add(
        "--no-captions", dest="no_captions", action="store_true", default=None, help="Leave the captions out."
    )
    add("--columns", type=int, metavar="N", help="So many panels in a row.")
    add("--crop", type=_ranges, metavar="RANGES", help="Draw only these cells, such as x=-3:4,y=0:5 or z=:2.")
    text = "By default white in .svg and .png, and none in the others."
    add("--background", choices=BACKGROUNDS, help=text)
    add("--size", type=int, metavar="N", help="The longer side, in pixels or points.")
    switch_off("--no-patterns", dest="patterns", help="Leave forbidden patterns unmarked, as is the default.")
    add_motion_flags(parser)


def _words(text: str) -> list[str]:
    return [word.strip().lower() for word in text.split(",")]


def _moments(text: str) -> list[int | str]:
    return [int(word) if re.fullmatch(r"[-+]?\d{1,18}", word) else word for word in _words(text)]


def _ranges(text: str) -> dict[str, tuple[int | None, int | None]]:
    ranges: dict[str, tuple[int | None, int | None]] = {}
    for word in _words(text):
        if not (parts := re.fullmatch(r"(\w+)=(?=.)(-?\d{1,18})?(?:(:)(-?\d{1,18})?)?", word)):
            raise ArgumentTypeError(f"{word!r:.60} is not a range such as x=-3:4")
        name, least, colon, most = parts.groups()
        if name in ranges:
            raise ArgumentTypeError(f"{name} has two ranges")
        most = most if colon else least
        ranges[name] = int(least) if least else None, int(most) if most else None
    return ranges


def picture_keywords(values: dict[str, Any], output: str | None) -> dict[str, Any]:
    """The keywords for `check_output` and `write`: those of the flags given, which all need an output."""
    keywords = {name: value for name, value in values.items() if value is not None}
    if keywords.pop("no_captions", False):
        if "captions" in keywords:
            raise InputError("give --caption or --no-captions, not both")
        keywords["captions"] = False
    if keywords and output is None:
        raise InputError(f"{named(next(iter(keywords)))} is for a picture; name one with -o")
    return keywords
