"""The key below a figure: samples of a look, each with its meaning."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from pivotplan.pictures.scene import Panel, Path, Text, box, placed, text_width

# All in font sizes.
_SAMPLE = 1.25
_SPACE = 0.4  # before an entry's words
_GAP = 1.2  # between entries
_LINE = 1.8


class Entry(NamedTuple):
    samples: Sequence[Panel]
    words: str

    @property
    def width(self) -> float:
        """In font sizes."""
        return _SAMPLE * len(self.samples) + _SPACE + text_width(self.words)


class Key:
    """The entries in centred rows that are no wider than `room`, unless one entry alone is."""

    def __init__(self, entries: Iterable[Entry], size: float, room: float) -> None:
        self._size = size
        self._rows: list[list[Entry]] = []
        for entry in entries:
            if not self._rows or self._width([*self._rows[-1], entry]) > room:
                self._rows.append([])
            self._rows[-1].append(entry)
        self.width = max(map(self._width, self._rows), default=0)
        self.height = _LINE * size * len(self._rows)

    def _width(self, row: Sequence[Entry]) -> float:
        return self._size * (sum(entry.width + _GAP for entry in row) - _GAP)

    def items(self, draw: Callable[[Panel], Iterable[Path | Text]]) -> Iterable[Path | Text]:
        """The key, with the middle of its bottom edge on the origin."""
        size = self._size
        for number, row in enumerate(self._rows):
            x, y = -self._width(row) / 2, self.height - (number + 0.6) * _LINE * size
            for entry in row:
                for place, sample in enumerate(entry.samples):
                    centre = x + (place + 0.5) * _SAMPLE * size, y
                    yield from (placed(path, 0, centre) for path in _shrunk(list(draw(sample)), size))
                indent = _SAMPLE * len(entry.samples) + _SPACE
                yield Text((x + indent * size, y), entry.words, size, centred=False)
                x += (entry.width + _GAP) * size


def _shrunk(items: Sequence[Path | Text], size: float) -> Iterable[Path]:
    """The paths about the origin, so that a cell is about as large as a letter of that size."""
    left, bottom, right, top = box(items)
    x, y = (left + right) / 2, (bottom + top) / 2
    scale = 0.9 * _SAMPLE * size / max(right - left, top - bottom, 0.8)
    for path in items:
        if isinstance(path, Path):
            points = tuple(((u - x) * scale, (v - y) * scale) for u, v in path.points)
            yield path._replace(
                points=points, width=path.width * scale * 1.3, dash=path.dash * scale, note=""
            )
