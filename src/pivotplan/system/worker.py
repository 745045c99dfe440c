"""Calls in processes of their own, so that one that hangs or dies harms no other.

A worker is this module, run as a program. It takes pickled calls on standard input, and answers on standard
output. The pools of the standard library cannot end one call, and Dask's workers may not start theirs.
"""

import ctypes
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from queue import SimpleQueue
from threading import Event, Thread
from time import monotonic
from typing import Any, TypeVar

from pivotplan.system import machine

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_POLL_SECONDS = 0.05
"""How soon a call is ended once it is overdue or unwanted."""
_SET_DEATH_SIGNAL = 1
"""Linux's PR_SET_PDEATHSIG."""
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
"""NumPy and SciPy would start a thread for each core."""


class Overdue(Exception):
    """The call passed its time, and its process was killed."""


class Died(Exception):
    """The process ended without an answer. The message says how."""


class Worker:
    """One process at a time, one of `sharers` on this machine. Calls are ended once `wanted()` is false."""

    def __init__(self, sharers: int, wanted: Callable[[], bool]) -> None:
        self._sharers = sharers
        self.wanted = wanted
        self._process: subprocess.Popen[bytes] | None = None

    def call(self, function: Callable[[_Item], _Result], item: _Item, seconds: float | None) -> _Result:
        """`function(item)`, which must not raise. After Overdue or Died, the next call gets a new process."""
        process = self._process = self._process or self._start()
        assert process.stdin is not None
        assert process.stdout is not None
        due = monotonic() + (seconds or float("inf"))
        answered, killed = Event(), Event()

        def watch() -> None:
            while not answered.wait(_POLL_SECONDS):
                if monotonic() > due or not self.wanted():
                    killed.set()
                    process.kill()

        watcher = Thread(target=watch, daemon=True)
        watcher.start()
        try:
            pickle.dump((function, item), process.stdin)
            process.stdin.flush()
            result: _Result = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            if killed.is_set():
                raise Overdue from None
            code = process.returncode
            raise Died(f"signal {-code}" if code < 0 else f"exit code {code}") from None
        finally:
            answered.set()
            watcher.join()
        if killed.is_set():
            self.close()
        return result

    def _start(self) -> "subprocess.Popen[bytes]":
        # In a session of its own the worker gets no Ctrl+C, which is the caller's to handle.
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(self._sharers)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
        )

    def close(self) -> None:
        if self._process is not None:
            with suppress(OSError), self._process as process:
                process.kill()
            self._process.wait()
            self._process = None


def on_workers(
    work: Callable[[Worker, _Item], _Result], items: Sequence[_Item], count: int
) -> Generator[tuple[int, _Result], None, None]:
    """Each item's index and result, as they come. Closing the generator ends all workers."""
    stop = Event()
    count = max(1, min(count, len(items)))
    workers = [Worker(count, lambda: not stop.is_set()) for _ in range(count)]
    idle: SimpleQueue[Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def run(index: int) -> tuple[int, _Result]:
        worker = idle.get()
        try:
            return index, work(worker, items[index])
        finally:
            idle.put(worker)

    pool = ThreadPoolExecutor(count)
    try:
        # No list of the futures is kept, so each result is freed once the caller is done with it.
        for future in as_completed(pool.submit(run, index) for index in range(len(items))):
            yield future.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()


def _serve(sharers: int) -> None:
    machine.share_among(sharers)
    if sys.platform == "linux":  # this works even while a call holds the interpreter's lock
        ctypes.CDLL(None).prctl(_SET_DEATH_SIGNAL, signal.SIGKILL)
    questions, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    calls: SimpleQueue[tuple[Callable[[Any], Any], Any]] = SimpleQueue()

    def listen() -> None:
        """The pipe closes when the caller is gone, however it went."""
        try:
            while True:
                calls.put(pickle.load(questions))
        finally:
            os._exit(1)

    Thread(target=listen, daemon=True).start()
    while True:
        function, item = calls.get()
        pickle.dump(function(item), answers)
        answers.flush()


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
