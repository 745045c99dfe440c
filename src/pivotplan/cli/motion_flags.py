"""The flags for movies, the player and .glb scenes. Each sets a keyword of `write`."""

import re
from argparse import ArgumentTypeError

from pivotplan.cli.app import Parser


def add_motion_flags(parser: Parser) -> None:
    group = parser.add_argument_group("movies and the player")
    group.add_argument("--seconds", type=float, metavar="S", help="The length of a .gif, .mp4 or .glb.")
    text = "Play only from step A to step B. Either may be left out."
    group.add_argument("--steps", type=_steps, metavar="A:B", help=text)


def _steps(text: str) -> tuple[int | None, int | None]:
    if not (ends := re.fullmatch(r"(\d{0,18}):(\d{0,18})", text)):
        raise ArgumentTypeError(f"{text!r:.60} is not a range such as 100:200")
    first, last = (int(end) if end else None for end in ends.groups())
    return first, last
