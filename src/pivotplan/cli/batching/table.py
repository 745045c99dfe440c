"""A batch's CSV table, which is also its checkpoint: each row is appended as soon as it is known."""

import io
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from math import inf
from typing import NamedTuple

from pivotplan.cli.batching.jobs import Settings
from pivotplan.cli.batching.rows import Row, line, parsed, printable
from pivotplan.errors import InputError, within
from pivotplan.system.atomic import probe, save

_RETRIED = ("bad input", "died")
"""The causes of these may have been mended since."""


class Key(NamedTuple):
    task: str
    model: str
    method: str


class Table:
    """`inputs` has the fingerprint of each job's input. Rows of other jobs are kept."""

    def __init__(self, path: str, settings: Settings, inputs: Mapping[Key, str], files: ExitStack) -> None:
        self._path, self._inputs, self._files = path, inputs, files
        self._options, self._timeout = printable(settings), settings.timeout or inf
        self._file = self._locked()
        self._file.seek(0)
        self._columns, rows = parsed(self._file.readall())
        self.rows = {Key(row["task"], row["model"], row["method"]): row for row in rows}
        self._check()
        self.tidy()

    def _locked(self) -> io.FileIO:
        try:
            file = self._files.enter_context(io.FileIO(self._path, "a+"))
        except OSError as error:
            raise InputError(f"cannot write: {error.strerror}") from None
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError("another batch is writing this table") from None
            except OSError:  # a file system without locks
                pass
        return file

    def _check(self) -> None:
        for key, row in self.rows.items():
            if row["options"] != self._options:
                raise InputError(
                    f"the table was made with other options ({row['options'] or 'none'}) than these "
                    f"({self._options or 'none'}); give the same to resume it, or choose another name"
                )
            if self.has(key) and self._inputs.get(key, row["input"]) != row["input"]:
                raise InputError(
                    f"the input of {key.task} has changed since its row was made; "
                    "delete the task's rows, or choose another name"
                )

    def has(self, key: Key) -> bool:
        """Whether the job has a row that another try would not change."""
        if (row := self.rows.get(key)) is None or row["answer"] in _RETRIED:
            return False
        with suppress(ValueError):
            return row["answer"] != "timeout" or float(row["seconds"]) >= self._timeout
        return False

    def add(self, key: Key, facts: Mapping[str, object]) -> None:
        known = {**facts, **key._asdict(), "options": self._options, "input": self._inputs[key]}
        self.rows[key] = self.rows.get(key, {}) | {name: printable(value) for name, value in known.items()}
        rest = self._line(self.rows[key])
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            raise InputError(f"{self._path}: cannot write: {error.strerror}") from None

    def _line(self, row: Row) -> bytes:
        return line(row.get(column, "") for column in self._columns)

    def tidy(self) -> None:
        """Writes the table again in the order of the jobs, without the rows that later ones replaced."""
        others = [key for key in self.rows if key not in self._inputs]
        rows = [self.rows[key] for key in [*others, *self._inputs] if key in self.rows]
        if sys.platform == "win32":  # where an open file cannot be replaced
            self._file.close()
        save([line(self._columns), *map(self._line, rows)], self._path)
        self._file = self._locked()


@contextmanager
def opened(path: str, settings: Settings, inputs: Mapping[Key, str]) -> Iterator[Table]:
    """The table, new or resumed. Raises InputError, and changes nothing, if it is not this batch's."""
    with ExitStack() as files:
        with within(path):
            probe(path)
            table = Table(path, settings, inputs, files)
        yield table
        with within(path):
            table.tidy()
