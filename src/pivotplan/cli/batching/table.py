"""A batch's CSV table, which is also its checkpoint: each row is appended as soon as it is known."""

import csv
import io
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from pivotplan.errors import InputError, within
from pivotplan.system.atomic import probe, save

COLUMNS = (
    *("task", "model", "method", "answer", "modules", "moves", "steps", "bound", "seconds"),
    *("planner", "message", "plan", "options", "input"),
)
_RETRIED = ("bad input", "died")
"""The causes of these may have been mended since."""

Row = dict[str, str]


class Key(NamedTuple):
    task: str
    model: str
    method: str


def printable(value: object) -> str:
    """One line of valid text, so that only a line break ends a row."""
    words = "" if value is None else str(value)
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in words)


def _line(cells: Iterable[str]) -> bytes:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerow(cells)
    return out.getvalue().encode()


class Table:
    """`inputs` has the fingerprint of each job's input. Rows of other jobs are kept."""

    def __init__(self, path: str, file: io.FileIO, options: str, inputs: Mapping[Key, str]) -> None:
        self._path, self._file = path, file
        self._options, self._inputs = printable(options), inputs
        self.rows: dict[Key, Row] = {}
        file.seek(0)
        content = file.readall()
        # Whatever follows the last line break is a row that was cut short.
        whole = content[: content.rfind(b"\n") + 1]
        if not _line(COLUMNS).startswith(content):
            self._read(whole)
        file.truncate(len(whole))
        if not whole:
            self._append(COLUMNS)

    def _read(self, content: bytes) -> None:
        try:
            lines = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
        except (UnicodeDecodeError, csv.Error):
            lines = []
        if lines[:1] != [list(COLUMNS)]:
            raise InputError("this is no table of a batch, and would be lost; choose another name")
        for number, cells in enumerate(lines[1:], 2):
            if not cells:
                continue
            if len(cells) != len(COLUMNS):
                raise InputError(f"line {number} has {len(cells)} cells, not {len(COLUMNS)}; delete it")
            row = dict(zip(COLUMNS, cells, strict=True))
            self.rows[Key(row["task"], row["model"], row["method"])] = row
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
        return key in self.rows and self.rows[key]["answer"] not in _RETRIED

    def add(self, key: Key, facts: Mapping[str, object]) -> None:
        known = {**facts, **key._asdict(), "options": self._options, "input": self._inputs[key]}
        row = {column: printable(known[column]) for column in COLUMNS}
        with within(self._path):
            self._append(row.values())
        self.rows[key] = row

    def _append(self, cells: Iterable[str]) -> None:
        rest = _line(cells)
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            raise InputError(f"cannot write: {error.strerror}") from None

    def tidy(self) -> None:
        """Writes the table again in the order of the jobs, without the rows that later ones replaced."""
        others = [key for key in self.rows if key not in self._inputs]
        rows = [self.rows[key].values() for key in [*others, *self._inputs] if key in self.rows]
        with within(self._path):
            save(map(_line, [COLUMNS, *rows]), self._path)


@contextmanager
def opened(path: str, options: str, inputs: Mapping[Key, str]) -> Iterator[Table]:
    """The table, new or resumed. Raises InputError, and changes nothing, if it is not this batch's."""
    with within(path):
        probe(path)
    with io.FileIO(path, "a+") as file:
        with within(path):
            _lock(file)
            table = Table(path, file, options, inputs)
        yield table


def _lock(file: io.FileIO) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another batch is writing this table") from None
        except OSError:  # a file system without locks
            return
