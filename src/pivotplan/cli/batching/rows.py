"""A batch's rows as text: written plainly, and read as a spreadsheet may have saved them again."""

import codecs
import csv
import io
from collections.abc import Iterable

from pivotplan.errors import InputError

COLUMNS = (
    *("task", "model", "method", "answer", "modules", "moves", "steps", "bound", "seconds"),
    *("planner", "message", "plan", "options", "input"),
)
FINGERPRINT = len("#0123456789ab")
"""The length of a whole `input`. It is the batch's last cell, so it tells whether its row was cut short."""

Row = dict[str, str]


def printable(value: object) -> str:
    """One line of valid text, so that only a line break ends a row."""
    words = "" if value is None else str(value)
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in words)


def line(cells: Iterable[str]) -> bytes:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerow(cells)
    return out.getvalue().encode()


def parsed(content: bytes) -> tuple[list[str], list[Row]]:
    """The columns and the whole rows. Columns that the user added are kept, and follow the batch's own."""
    if line(COLUMNS).startswith(content):
        return list(COLUMNS), []
    text = _decoded(content)
    header, *lines = _cells(text)
    while not header[-1]:  # a spreadsheet may pad its rows
        header.pop()
    if len(set(header)) < len(header):
        raise InputError("two columns have the same name, or none; give each its own")
    rows = []
    for number, cells in enumerate(lines, 2):
        row = dict(zip(header, cells + [""] * len(header), strict=False))
        unended = number == len(lines) + 1 and not text.endswith(("\n", "\r"))
        if not any(cells) or (unended and len(row["input"]) < FINGERPRINT):
            continue
        if any(cells[len(header) :]):
            raise InputError(f"row {number} has a cell in a column without a name; give it one")
        if len(row["input"]) != FINGERPRINT:
            raise InputError(f"row {number} is not one that a batch wrote; delete it")
        rows.append(row | {"seconds": row["seconds"].replace(",", ".")})
    return [*COLUMNS, *(name for name in header if name not in COLUMNS)], rows


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:  # A row that was cut short may end within a letter, which this decoder holds back.
        return codecs.getincrementaldecoder("utf-8-sig")().decode(content)
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")  # Excel's plain "CSV"


def _cells(text: str) -> list[list[str]]:
    for delimiter in ",;\t":
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        try:
            if set(header := next(lines, [])) >= set(COLUMNS):
                return [header, *lines]
        except csv.Error:
            break
    raise InputError("this is no table of a batch, and would be lost; choose another name")
