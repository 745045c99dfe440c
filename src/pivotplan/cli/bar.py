"""A progress bar on standard error: only on a terminal, and only once the work has proved long."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

    from pivotplan.system.reporting import Report

PATIENCE = 0.5
"""The seconds that pass before a bar appears."""


@contextmanager
def progress_bar(*, at_once: bool = False) -> Iterator["Report"]:
    """Gives a function to call with a stage, the work done and its total; a total of 0 is unknown."""
    due = monotonic() + (0 if at_once else PATIENCE) if sys.stderr.isatty() else float("inf")
    bar: Progress | None = None

    def report(stage: str, done: int, total: int) -> None:
        nonlocal bar
        if bar is None:
            if monotonic() < due:
                return
            bar = cleanup.enter_context(_bar())
            bar.add_task(stage)
        # One task serves throughout, so that the elapsed time does not start again.
        task = bar.tasks[0]
        task.total = total or None
        task.finished_time = None
        bar.update(task.id, description=stage, completed=done)

    with ExitStack() as cleanup:
        yield report


def _bar() -> "Progress":
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
