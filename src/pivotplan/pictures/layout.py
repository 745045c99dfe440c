"""From panels to a scene: a grid of captioned drawings, over a key."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from math import sqrt
from textwrap import wrap
from typing import NamedTuple

from pivotplan.pictures import palette, plane, space
from pivotplan.pictures.key import Entry, Key
from pivotplan.pictures.regions import regions
from pivotplan.pictures.scene import LETTER, Box, Panel, Path, Role, Scene, Text, box, placed, text_width
from pivotplan.world.lattice import PLANAR
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape

_LEAST_FONT = 0.46  # in cells
_FONTS_ACROSS = 44  # a figure as wide as an article's text then has letters of 8 points
_MOST_FONTS_ACROSS = 58  # and of 6 points
_PAGE = 0.5  # the height of the room that a figure usually gets, over its width
_LINE = 1.25  # in font sizes, as are the next three
_MARGIN = 0.6
_GUTTER = 1.4
_ROOM_FOR_WORDS = 13  # captions and the key are not broken to be narrower than this, or twice this
_BARE_GUTTER = 2  # in cells: with no captions to tell them apart, nearer panels would pass for one robot
_WASTE = 2  # panels share one view if that takes at most so many times their own area
_CELLS_FOR_THIN_LINES = 45  # in a wider figure, arrows and outlines of the usual width would fade


def panel_of(
    shape: Shape, target: Shape | None = None, caption: str = "", model: RuleSet | None = None
) -> Panel:
    """The shape, with the target as an outline."""
    cells = dict.fromkeys(shape.cells, Role.PLAIN)
    cells |= dict.fromkeys(shape.fixed, Role.FIXED) | dict.fromkeys(shape.blocked, Role.BLOCKED)
    return Panel(
        shape.lattice,
        cells,
        caption,
        outlines=[target.cells] if target else [],
        colours=shape.colours,
        wanted=target.colours if target else {},
        rotation=shape.rotation,
        model=model,
    )


def items_of(panel: Panel, paints: Mapping[str, str]) -> Iterator[Path | Text]:
    """The panel as it is seen, in painting order."""
    if panel.lattice in PLANAR:
        return (placed(item, panel.rotation, (0, 0)) for item in plane.items_of(panel, paints))
    return space.items_of(panel, paints)


class _Card(NamedTuple):
    """A drawing's box, and the caption below it."""

    box: Box
    caption: str


class _Grid:
    """Cards in rows. A column is as wide as its widest card, and a row as high as its highest."""

    def __init__(self, cards: Sequence[_Card], columns: int, size: float) -> None:
        self.columns, self.size, self._cards = columns, size, cards
        self._lines = [_lines(card.caption, max(card.box.width / size, _ROOM_FOR_WORDS)) for card in cards]
        self._gutter = gutter = max(_GUTTER * size, 0 if any(self._lines) else _BARE_GUTTER)
        wides = [
            max([card.box.width, *(size * text_width(line) for line in lines)]) + gutter
            for card, lines in zip(cards, self._lines, strict=True)
        ]
        self._lefts = list(accumulate((max(wides[i::columns]) for i in range(columns)), initial=0))
        rows = [slice(first, first + columns) for first in range(0, len(cards), columns)]
        self._highs = [max(card.box.height for card in cards[row]) for row in rows]
        line_counts = (max(map(len, self._lines[row])) for row in rows)
        belows = (size * (_LINE * count + 0.4 * bool(count)) + gutter for count in line_counts)
        self._tops = list(accumulate(map(sum, zip(self._highs, belows, strict=True)), initial=0.0))
        self.width = self._lefts[-1] - gutter
        self.height = self._tops[-1] - gutter

    @property
    def bulk(self) -> float:
        """The width of the least page that holds it. Empty places in the last row count against it."""
        places = len(self._highs) * self.columns
        return max(self.width, self.height / _PAGE) * places / len(self._cards)

    def items(self, drawn: Sequence[Sequence[Path | Text]], left: float, top: float) -> Iterator[Path | Text]:
        """The drawings stand on the floor of their row, close to their captions."""
        for i, (card, lines) in enumerate(zip(self._cards, self._lines, strict=True)):
            row, column = divmod(i, self.columns)
            x = left + (self._lefts[column] + self._lefts[column + 1] - self._gutter) / 2
            floor = top - self._tops[row] - self._highs[row]
            yield from (
                placed(item, 0, (x - card.box.middle[0], floor - card.box.bottom)) for item in drawn[i]
            )
            for number, line in enumerate(lines):
                yield Text((x, floor - self.size * (1.1 + _LINE * number)), line, self.size)


def _lines(caption: str, room: float) -> list[str]:
    letters = int(room / LETTER)
    return [part for line in caption.splitlines() for part in wrap(line, letters, break_long_words=False)]


def _grid(cards: Sequence[_Card], columns: int) -> _Grid:
    """With letters that suit the drawings, and larger ones if the captions then widen the figure much."""
    grid = _Grid(cards, columns, _LEAST_FONT)
    for across in _FONTS_ACROSS, _MOST_FONTS_ACROSS:
        grid = _Grid(cards, columns, max(grid.size, max(grid.width, grid.height) / across))
    return grid


def compose(
    panels: Sequence[Panel],
    *,
    columns: int | None = None,
    aligned: bool | None = None,
    key: Sequence[Entry] = (),
) -> Scene:
    """The panels in rows of `columns`, by default so many that they come out largest on a page.

    If `aligned`, a cell has the same place in each. By default it has, unless that wastes much room.
    """
    paints = palette.paints(name for p in panels for name in (*p.colours.values(), *p.wanted.values()))
    weight = max(1, _extent(panels) / _CELLS_FOR_THIN_LINES)
    drawn = [list(items_of(replace(panel, weight=weight), paints)) for panel in panels]
    cards = _cards(panels, drawn, aligned)
    counts = [min(columns, len(panels))] if columns else range(len(panels), 0, -1)
    grid = min((_grid(cards, count) for count in counts), key=lambda grid: grid.bulk)
    size = grid.size
    if any(panel.regions for panel in panels):
        drawn = [[*items, *regions(panel, 0.85 * size)] for panel, items in zip(panels, drawn, strict=True)]
        grid = _Grid(_cards(panels, drawn, aligned), grid.columns, size)
    legend = Key(key, size, max(grid.width, 2 * _ROOM_FOR_WORDS * size))
    margin = _MARGIN * size
    width = max(grid.width, legend.width) + 2 * margin
    height = grid.height + legend.height + (3 if key else 2) * margin
    items = [
        *grid.items(drawn, (width - grid.width) / 2, height - margin),
        *(placed(item, 0, (width / 2, margin)) for item in legend.items(lambda p: items_of(p, paints))),
    ]
    return Scene(width, height, tuple(items), "; ".join(map(_describe, panels)))


def _cards(panels: Sequence[Panel], drawn: Sequence[list[Path | Text]], aligned: bool | None) -> list[_Card]:
    boxes = list(map(box, drawn))
    whole = box(
        [Path(own.corners, True, None, None) for own, items in zip(boxes, drawn, strict=True) if items]
    )
    if aligned is None:
        aligned = whole.area * len(boxes) <= _WASTE * sum(own.area for own in boxes)
    return [_Card(whole if aligned else own, panel.caption) for own, panel in zip(boxes, panels, strict=True)]


def _extent(panels: Sequence[Panel]) -> float:
    """About how many cells wide the figure will be."""
    spans = (max(axis) - min(axis) for p in panels for axis in zip(*p.shown(p.cells), strict=True))
    return max(spans, default=0) * sqrt(len(panels))


def _describe(panel: Panel) -> str:
    count = len(panel.shown(panel.modules))
    modules = f"{count:,} {panel.lattice} module{'s' * (count != 1)}"
    return f"{', '.join(panel.caption.splitlines())}: {modules}" if panel.caption else modules
