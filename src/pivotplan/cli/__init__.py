"""The command. `main` turns every way in which it can end into an exit code and one message."""

import os
import signal
import sys
from collections.abc import Sequence
from io import TextIOWrapper

from pivotplan.cli.app import dispatch
from pivotplan.cli.output import fail, hush
from pivotplan.errors import GaveUp, Impossible, InputError
from pivotplan.pictures.naming import naming_flags


class _Terminated(BaseException):
    """SIGTERM, as an exception, so that a half-written file is cleared away."""


def _terminate(*_: object) -> None:
    raise _Terminated


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit code."""
    if argv is None and "_ARGCOMPLETE" in os.environ:
        from pivotplan.cli.tab import complete

        complete()
        return 0
    args = list(sys.argv[1:] if argv is None else argv)
    as_json = "--json" in (args[: args.index("--")] if "--" in args else args)
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        before = signal.signal(signal.SIGTERM, _terminate)
    except ValueError:  # only the main thread has signals
        before = None
    try:
        with naming_flags():
            return dispatch(args)
    except InputError as error:
        return fail(2, "bad input", str(error), as_json)
    except Impossible as error:
        return fail(3, "impossible", str(error), as_json)
    except GaveUp as error:
        return fail(4, "gave up", str(error), as_json)
    except MemoryError:
        return fail(4, "gave up", "out of memory", as_json)
    except (KeyboardInterrupt, _Terminated) as interrupt:
        code = 130 if isinstance(interrupt, KeyboardInterrupt) else 143
        return fail(code, "interrupted", str(interrupt) or "no file was left half-written", as_json)
    except BrokenPipeError:
        hush()
        return 141
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        cause = f"a bug in pivotplan: {error!r} (PYTHONDEVMODE=1 shows where)"
        return fail(4, "gave up", cause, as_json)
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)
