"""The flags for movies, the player and .glb scenes. Each sets a keyword of `write`."""

import re
from argparse import ArgumentTypeError

from pivotplan.cli.app import Parser


def add_motion_flags(parser: Parser) -> None:
    group = parser.add_argument_group("movies and the player")
    group.add_argument("--seconds", type=float, metavar="S", help="The length of a .gif, .mp4 or .glb.")
    text = "Play only the part after A steps and up to B. Either may be left out."
    group.add_argument("--steps", type=_steps, metavar="A:B", help=text)
    group.add_argument("--aspect", metavar="W:H", help="A movie's proportions, such as 16:9.")
    text = "Keep a movie's camera close to the modules that move."
    group.add_argument("--follow", action="store_true", default=None, help=text)
    text = "Leave the target's outline and colours out of a movie."
    group.add_argument("--no-outline", dest="outline", action="store_false", default=None, help=text)
    group.add_argument("--title", metavar="TEXT", help="The heading of an .html page.")


def _steps(text: str) -> tuple[int | None, int | None]:
    if not (ends := re.fullmatch(r"(\d{0,18}):(\d{0,18})", text)):
        raise ArgumentTypeError(f"{text!r:.60} is not a range such as 100:200")
    first, last = (int(end) if end else None for end in ends.groups())
    return first, last
