"""Answers the Tab key. The script of `pivotplan completion` calls the command with the line in COMP_LINE."""

import os
import sys
from argparse import ArgumentParser

import argcomplete

from pivotplan.cli import suggestions
from pivotplan.cli.app import COMMANDS, Parser, parser_of


def complete() -> None:
    """Hands the shell its suggestions, and exits. Only the command that is typed is loaded."""
    words = argcomplete.split_line(os.environ["COMP_LINE"], int(os.environ["COMP_POINT"]))[3]
    # zsh hands over the whole line, with any other commands before this one.
    ours = max((i for i, word in enumerate(words) if os.path.basename(word) == "pivotplan"), default=0)
    named = len(words) > ours + 1
    if named and words[ours + 1] not in COMMANDS:
        return
    parser = parser_of(words[ours + 1]) if named else _commands()
    os.environ["_ARGCOMPLETE"] = str(ours + named + 1)  # the words before the parser's own
    argcomplete.autocomplete(
        parser,
        always_complete_options=False,
        exit_method=sys.exit,
        default_completer=suggestions.by_default,  # type: ignore[arg-type]
    )


def _commands() -> ArgumentParser:
    parser = Parser("", "")
    parser.positional("command", "COMMAND", "", suggest=lambda **_: COMMANDS)
    parser.flag("--version", "Print the version.")
    return parser
