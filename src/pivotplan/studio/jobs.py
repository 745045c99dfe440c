"""Jobs. Each is a process, so that cancelling one stops it wherever it is and gives its memory back."""

import asyncio
import json
import os
import secrets
import signal
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from pivotplan.studio.messages import Message

MAX_RUNNING = 3
MAX_KEPT = 8
"""Finished jobs whose outcome no page has fetched and deleted yet."""
REQUEST, BEST, OUTCOME = "request.json", "best.json", "outcome.json"


class Job:
    def __init__(self, request: bytes) -> None:
        self.progress: Message | None = None
        self.best: bytes | None = None
        """The best plan so far, as JSON."""
        self.task = asyncio.create_task(self._run(request))
        """Its result is the outcome, as JSON."""

    async def _run(self, request: bytes) -> bytes:
        with TemporaryDirectory(prefix="pivotplan-") as folder:
            Path(folder, REQUEST).write_bytes(request)
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "pivotplan.studio.work"),  # -P: an upload is never imported
                cwd=folder,
                stdin=asyncio.subprocess.DEVNULL,
                stdout=asyncio.subprocess.PIPE,
                start_new_session=True,
            )
            assert process.stdout
            try:
                async for line in process.stdout:
                    progress = json.loads(line)
                    if progress["best"] != (self.progress or {}).get("best"):
                        self.best = Path(folder, BEST).read_bytes()
                    self.progress = progress
                await process.wait()
            finally:
                if process.returncode is None:
                    _kill(process)
                    await process.wait()
            if process.returncode == 0:
                return Path(folder, OUTCOME).read_bytes()
        cause = f"the job's process ended with status {process.returncode}; it may have run out of memory"
        return json.dumps({"kind": "gave up", "error": cause}).encode()


def _kill(process: asyncio.subprocess.Process) -> None:
    with suppress(ProcessLookupError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)  # with its children, such as a video encoder


class Jobs(dict[str, Job]):
    """The jobs, by names that cannot be guessed."""

    def start(self, request: bytes) -> str | None:
        """The new job's name, or None if too many are running."""
        finished = [name for name, job in self.items() if job.task.done()]
        if len(self) - len(finished) >= MAX_RUNNING:
            return None
        for name in finished[:-MAX_KEPT]:
            del self[name]
        self[name := secrets.token_hex(16)] = Job(request)
        return name

    async def drop(self, name: str) -> None:
        """Forgets the job, and returns once its process and its folder are gone."""
        if job := self.pop(name, None):
            job.task.cancel()
            await asyncio.wait([job.task])
