"""Runs jobs of the core on every core. Which thread takes which job has no bearing on the results."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import TypeVar

from pivotplan.planners.progress import Progress
from pivotplan.system.machine import cores

Tell = Callable[[int], bool]
"""What the core calls now and then. It answers whether to stop."""
Item = TypeVar("Item")
Result = TypeVar("Result")

_GLANCE = 0.05  # seconds between reports, which are also when signals are noticed


def in_parallel(
    job: Callable[[Item, Tell], Result], items: Iterable[Item], progress: Progress, report: Callable[[], None]
) -> list[Result]:
    """The job's result for each item. Jobs are told to stop when the time is up, or the caller interrupts."""
    stop = Event()

    def tell(_done: int) -> bool:
        return stop.is_set() or progress.late

    with ThreadPoolExecutor(cores()) as pool:
        futures = []
        try:
            futures += [pool.submit(job, item, tell) for item in items]
            report()
            while wait(futures, _GLANCE).not_done:
                report()
        except BaseException:
            stop.set()
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in futures]
