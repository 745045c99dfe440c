"""The command line's grammar.

Each command is a module of this package, loaded only when it runs. Its `declare` adds the arguments to a
parser. Its `run` takes them as keywords, has the help as its docstring, and may return an exit code.
"""

import argparse
import os
import re
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any, NoReturn

from pivotplan.cli.output import report
from pivotplan.errors import InputError

if TYPE_CHECKING:
    from _typeshed import SupportsWrite

Suggestions = Iterable[str] | Callable[..., Iterable[str]]

COMMANDS = {
    "plan": "Plan the moves that turn one shape into another.",
    "batch": "Plan many tasks, models and methods, and write a table.",
    "improve": "Shorten a plan, or schedule it in parallel steps.",
    "verify": "Replay a plan and check every move.",
    "info": "Count a shape's movable modules, cut vertices and more.",
    "show": "Draw a shape, or animate a plan.",
    "convert": "Write a file again in another format.",
    "explore": "Count the configurations that a shape can reach.",
    "census": "Count all shapes of one size, and their components.",
    "gadget": "Solve, check and build the gadgets of the hardness proofs.",
    "reduce": "Compile a puzzle of gadgets or constraint logic into a robot.",
    "studio": "Draw shapes, plan and move modules in the browser.",
    "completion": "Print a script that makes the Tab key complete all this.",
}

_HELP = """usage: pivotplan COMMAND [ARGUMENTS]

Plans, checks and animates the reconfiguration of pivoting modular robots.

  pivotplan plan spiral:60 star:60 -o plan.json
  pivotplan verify plan.json
  pivotplan show plan.json -o plan.html

A shape is a file such as start.txt, a built-in shape such as spiral:60, a word
such as word:300,text=Hello, or a picture such as logo.png:300.
'pivotplan plan --help' lists the built-in shapes.

commands (each has its own --help):
{commands}

options:
  -h, --help  Show this help.
  --version   Print the version.

Exit codes: 0 done, 1 illegal plan, 2 bad input, 3 proven impossible,
4 gave up, 130 interrupted."""


class _Helped(Exception):
    """The help is printed, and there is nothing more to do."""


def _misuse(program: str, message: str) -> InputError:
    return InputError(f"{message} (see '{program} --help')")


def _unknown(what: str, word: str, known: list[str]) -> str:
    from difflib import get_close_matches

    by_letters = {name.lstrip("-"): name for name in known}  # shared dashes would make any two look alike
    near_ones = [by_letters[letters] for letters in get_close_matches(word.lstrip("-"), by_letters, 1)]
    hint = "".join(f"; did you mean {near!r}?" for near in near_ones)
    return f"there is no {what} {word!r}{hint}"


def suggesting(action: argparse.Action, values: Suggestions) -> None:
    """Tells the Tab key what to offer for an argument: its values, or a function as in `suggestions`."""
    vars(action)["completer"] = values if callable(values) else lambda **_: list(values)


class Parser(argparse.ArgumentParser):
    """One command's parser. It never exits: a usage error is an InputError, reported like any other."""

    def __init__(self, command: str, description: str) -> None:
        try:
            columns = os.get_terminal_size().columns or 80
        except OSError:
            columns = 80
        super().__init__(
            f"pivotplan {command}",
            usage="%(prog)s [OPTIONS]",
            description=description,
            formatter_class=partial(
                argparse.RawDescriptionHelpFormatter, width=min(columns, 100) - 2, max_help_position=28
            ),
            add_help=False,
            allow_abbrev=False,
        )
        self.add_argument("-h", "--help", action="help", help="Show this help.")
        self._several: str | None = None

    def add_argument(self, *names: str, suggest: Suggestions | None = None, **how: Any) -> argparse.Action:
        action = super().add_argument(*names, **how)
        if suggest is not None:
            suggesting(action, suggest)
        return action

    def positional(self, name: str, metavar: str, help: str, *, optional: bool = False, **how: Any) -> None:
        """Adds an argument that is known by its place. Options may stand before, between and after these."""
        # With nargs="?", an option between two arguments would cut the second off.
        self.add_argument(name, metavar=metavar, help=help, **how).required = not optional
        self.usage = f"{self.usage} {f'[{metavar}]' if optional else metavar}"

    def several(self, name: str, metavar: str, help: str, **how: Any) -> None:
        """Adds any number of arguments, in place of those known by their place."""
        self.add_argument(name, metavar=metavar, help=help, nargs="*", default=[], **how)
        self.usage = f"{self.usage} [{metavar}...]"
        self._several = name

    def flag(self, name: str, help: str, **how: Any) -> None:
        """Adds an option that takes no value."""
        self.add_argument(name, action="store_true", help=help, **how)

    def values(self, args: list[str]) -> dict[str, Any]:
        """The keywords for `run`."""
        for word in args:
            # Some versions of argparse would make an empty list of this value.
            if dashes := re.fullmatch(r"(-\w|--[\w-]+(?==))=?--", word):
                self.error(f"argument {dashes[1]}: expected one argument")
        parsed, extra = self.parse_known_args(args)
        if self._several:  # argparse takes only the first run of them
            end = extra.index("--") if "--" in extra else len(extra)
            unknown = [word for word in extra[:end] if word.startswith("-")]
            vars(parsed)[self._several] += extra[:end] + extra[end + 1 :]
            extra = unknown
        if extra := [word for word in extra if word != "--"]:
            if extra[0].startswith("-"):
                self.error(_unknown("option", extra[0].partition("=")[0], list(self._option_string_actions)))
            self.error(f"unrecognized arguments: {' '.join(extra)}")
        return vars(parsed)

    def error(self, message: str) -> NoReturn:
        raise _misuse(self.prog, message)

    def print_help(self, file: "SupportsWrite[str] | None" = None) -> NoReturn:
        report({}, self.format_help().rstrip(), as_json=False)
        raise _Helped


def _module_of(command: str) -> ModuleType:
    return import_module(f"pivotplan.cli.{command}")


def parser_of(command: str) -> Parser:
    module = _module_of(command)
    parser = Parser(command, (module.run.__doc__ or "").replace("\n    ", "\n").strip())
    module.declare(parser)
    parser.flag("--json", "Print one JSON object, even for an error.", dest="as_json")
    return parser


def dispatch(args: list[str]) -> int:
    """Runs the command that the first argument names, and returns its exit code."""
    name = args[0] if args else "--help"
    if name in ("-h", "--help"):
        commands = "\n".join(f"  {command:<12}{summary}" for command, summary in COMMANDS.items())
        report({}, _HELP.format(commands=commands), as_json=False)
        return 0 if args else 2
    if name == "--version":
        from importlib.metadata import version

        report({}, f"pivotplan {version('pivotplan')}", as_json=False)
        return 0
    if name == "--json":
        raise _misuse("pivotplan", "put '--json' after the command's name")
    if name not in COMMANDS:
        what, known = ("option", ["--help", "--version"]) if name.startswith("-") else ("command", COMMANDS)
        raise _misuse("pivotplan", _unknown(what, name, list(known)))
    try:
        values = parser_of(name).values(args[1:])
    except _Helped:
        return 0
    from pivotplan.cli.inputs import print_warnings_plainly

    print_warnings_plainly()
    return _module_of(name).run(**values) or 0
