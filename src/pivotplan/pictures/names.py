"""A start's labels, by how much they matter. The words are those that the reduction gives its tiles."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from pivotplan.world.lattice import Cell
from pivotplan.world.shape import Label

Rank = Literal["mark", "gadget", "fitting"]
_MARKS = ("start", "goal", "agent")
_RANKS = ("mark", "gadget", "fitting")
_FITTING = re.compile(r"(cut|hallway|1-toggle|side switch|dead end|turn)( of .*)?")
_PART = re.compile(r"^A?P of ")


class Name(NamedTuple):
    first: Cell
    last: Cell
    text: str
    rank: Rank
    """A mark is always shown, a gadget's name where there is room, and a fitting's only from close by."""
    afar: str
    """The text from afar: of a part of a gadget, the name that the whole has in the puzzle's own figure."""


def names_of(labels: Iterable[Label]) -> list[Name]:
    """The most important come first.

    >>> [name[2:] for name in names_of(Label((0, 0), (1, 1), text) for text in ("cut", "AP of edge 2"))]
    [('AP of edge 2', 'gadget', 'edge 2'), ('cut', 'fitting', 'cut')]
    """
    names = (Name(*label, _rank(label.text), _PART.sub("", label.text)) for label in labels)
    return sorted(names, key=lambda name: _RANKS.index(name.rank))


def is_puzzle(labels: Iterable[Label]) -> bool:
    """Whether these are the labels of a reduction's robot."""
    return set(_MARKS) <= {label.text for label in labels}


def _rank(text: str) -> Rank:
    return "mark" if text in _MARKS else "fitting" if _FITTING.fullmatch(text) else "gadget"
