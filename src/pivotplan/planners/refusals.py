"""Refusals that a page can show on the robot itself, and with its own controls.

A message names cells by their coordinates and options by their flags, which suits a terminal. The same error
also carries a `Retelling`, in which both are data.
"""

from collections.abc import Collection
from typing import Literal, NamedTuple, TypeVar

from pivotplan.world.lattice import Cell, name_cells

_Error = TypeVar("_Error", bound=Exception)

Remedy = Literal["anchors", "model", "add_helpers", "anywhere", "time_limit"]
"""An option of `plan` to change, or else fewer fixed modules and blocked cells."""


class Mark(NamedTuple):
    """Cells to highlight."""

    shape: str
    """'start' or 'target': the shape on which to show them."""
    cells: Collection[Cell]
    label: str = ""
    """What they are, if the gist does not say."""


class Retelling(NamedTuple):
    gist: str
    """The message, without a coordinate or a flag."""
    marks: tuple[Mark, ...] = ()
    remedies: tuple[Remedy, ...] = ()


def retold(error: _Error, gist: str, *marks: Mark, remedies: Collection[Remedy] = ()) -> _Error:
    vars(error)["_retelling"] = Retelling(gist, marks, tuple(remedies))
    return error


def retelling(error: Exception) -> Retelling:
    """That of an error which names no cell and no flag is its message."""
    found: Retelling = vars(error).get("_retelling", Retelling(str(error)))
    return found


def pointing(kind: type[_Error], words: str, shape: str, cells: Collection[Cell]) -> _Error:
    """An error whose `words` have {} where the cells of the start or the target are named.

    >>> error = pointing(ValueError, "the module on {} is stuck", "start", [(0, 1)])
    >>> str(error), retelling(error).gist
    ('the module on (0,1) is stuck', 'the module on the marked cell is stuck')
    """
    marked = "the marked cell" if len(cells) == 1 else "the marked cells"
    return retold(kind(words.format(name_cells(cells))), words.format(marked), Mark(shape, cells))


def framed(kind: type[_Error], before: str, cause: Exception, after: str = "") -> _Error:
    """An error that says more round the words of its cause, and keeps the marks and the remedies."""
    gist, marks, remedies = retelling(cause)
    return retold(kind(f"{before}{cause}{after}"), f"{before}{gist}{after}", *marks, remedies=remedies)
