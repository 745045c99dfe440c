"""The command line's grammar. Each subcommand is a module whose function `run` has its help as docstring."""

from importlib import import_module
from typing import Annotated, Any

import typer

from pivotplan.errors import InputError

COMMANDS = ("plan", "verify", "info", "show", "convert")

# Typer reads \b as "keep this paragraph's lines".
_HELP = """Plans, checks and animates the reconfiguration of pivoting modular robots.

\b
  pivotplan plan spiral:60 star:60 -o plan.json
  pivotplan verify plan.json
  pivotplan show plan.json -o plan.html

\b
Exit codes: 0 done, 1 illegal plan, 2 bad input, 3 proven impossible,
4 gave up, 130 interrupted.
"""

_UsageError: Any = typer.BadParameter.__base__  # its module differs between Typer's versions


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"pivotplan {version('pivotplan')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Declares the options that come before a subcommand."""


def dispatch(args: list[str]) -> int:
    """Runs the subcommand. A usage error becomes an InputError, to be reported like any other."""
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback(help=_HELP)(_root)
    # Only the subcommand that runs is loaded: `verify` need not wait for the planners.
    for name in args[:1] if args and args[0] in COMMANDS else COMMANDS:
        app.command(name)(import_module(f"pivotplan.cli.{name}").run)
    command = typer.main.get_command(app)
    try:
        with command.make_context("pivotplan", list(args) or ["--help"]) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code if args else 2
    except _UsageError as error:
        where = error.ctx.command_path if error.ctx else "pivotplan"
        raise InputError(f"{error.format_message()} (see '{where} --help')") from None
    return 0
