"""The moves of a rule set: the mover, its path and landing, its supports and the cells that must be empty."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from pivotplan.pictures import palette
from pivotplan.pictures.layout import items_of
from pivotplan.pictures.options import check_cells
from pivotplan.pictures.scene import LETTER, Panel, Path, Role, Scene, Text, box, dot, placed
from pivotplan.pictures.text import brief
from pivotplan.pictures.view import View
from pivotplan.world.lattice import LATTICES, PLANAR, Cell, minus
from pivotplan.world.motion import Motion, Pivot, motion_of, solid_of
from pivotplan.world.plan import Move
from pivotplan.world.rules import Conditions, Rule, RuleSet

_KEY = {Role.MOVER: "mover", Role.VACATED: "landing", Role.PLAIN: "support", Role.BLOCKED: "must be empty"}
_FACING = 16  # degrees by which the view turns towards an upright move, so that its cells hide less
_SWEPT = palette.mixed(palette.MIST, palette.GREY, 0.35)
_FONT = 0.42
_GAP = 0.8
_WIDEST = 18  # cells in a row, which then fits a page of text


class Orbit(NamedTuple):
    """A rule, and how many of its set's rules it stands for: its rotations and mirror images."""

    rule: Rule
    size: int

    @property
    def name(self) -> str:
        return brief(self.rule.kind) + f" ({self.size})" * (self.size > 1)


def orbits(model: RuleSet) -> list[Orbit]:
    """The rules up to symmetry. One whose images are not all in the set stands for itself alone.

    >>> from pivotplan.world.rules import rules
    >>> [orbit.name for orbit in orbits(rules("hex", "monkey"))]
    ['restricted (12)', 'monkey (12)']
    """
    own = {rule.conditions: rule for rule in reversed(model.all)}
    covered: set[Conditions] = set()
    found = []
    for rule in model:
        if rule.conditions in covered:
            continue
        images = [image.conditions for image in rule.images(model.lattice)]
        members = [own[image] for image in images] if all(image in own for image in images) else [rule]
        covered.update(member.conditions for member in members)
        found.append(Orbit(_clearest(members, model), len(members)))
    return found


def _clearest(images: Sequence[Rule], model: RuleSet) -> Rule:
    """The first image; but in space, z is up, so one that stands upright or hides little."""
    first = images[0]
    if model.dimension == 2:
        return first
    if _level(first, axis=2):
        upright = first._replace(
            to=_stood_up(first.to),
            full=tuple(map(_stood_up, first.full)),
            empty=tuple(map(_stood_up, first.empty)),
        )
        return next((rule for rule in images if rule.conditions[:3] == upright.conditions[:3]), first)
    view = View(solid_of(model), 0)

    def hiding(rule: Rule) -> float:
        """Supports should lie low and far, and the mover should go across the picture."""
        return sum(cell[2] + view.depth(cell) for cell in rule.full) - 2 * view.seen(rule.to)[0]

    return min(images, key=hiding)


def _stood_up(cell: Cell) -> Cell:
    return cell[0], cell[2], cell[1]


def _level(rule: Rule, axis: int) -> bool:
    return not any(cell[axis] for cell in (*rule.full, *rule.empty))


def panels(orbit: Orbit, model: RuleSet) -> list[Panel]:
    """The move. In space its empty cells would hide it, so they are drawn in layers, unless it is flat."""
    rule = orbit.rule
    start = minus(rule.to, rule.to)
    roles = dict.fromkeys(rule.full, Role.PLAIN) | {start: Role.MOVER, rule.to: Role.VACATED}
    every = dict.fromkeys(rule.empty, Role.BLOCKED) | roles
    flat = model.dimension == 2 or (model.lattice == "cube" and any(_level(rule, axis) for axis in range(3)))
    whole = Panel(
        model.lattice,
        every if flat else roles,
        orbit.name,
        arrows=[Move(start, rule.to, rule.turn or model.all.index(rule))],
        colours=dict(rule.colours),
        rotation=_FACING if model.dimension == 3 and flat else 0,
        model=model,
    )
    return [whole] if flat else [whole, *_layers(every, whole.colours, model.lattice)]


def _layers(roles: Mapping[Cell, Role], colours: Mapping[Cell, str], lattice: str) -> Iterator[Panel]:
    """Each z from above, all over the same x and y."""
    xs, ys, zs = (range(min(values), max(values) + 1) for values in zip(*roles, strict=True))
    for z in zs:
        cells: dict[Cell, Role] = {
            (x, y): roles.get((x, y, z), Role.EMPTY)
            for x, y in product(xs, ys)
            if lattice != "fcc" or (x + y + z) % 2 == 0 or (x, y, z) in roles
        }
        painted = {cell[:2]: name for cell, name in colours.items() if cell[2] == z}
        yield Panel("square", cells, f"z = {z}", colours=painted)


class _Card(NamedTuple):
    """Items that stay together, from (0, 0) to (width, height)."""

    width: float
    height: float
    items: list[Path | Text]


def scene(model: RuleSet) -> Scene:
    """Every move up to symmetry, with a key."""
    found = orbits(model)
    drawn = [panels(orbit, model) for orbit in found]
    check_cells(sum(len(panel.cells) for group in drawn for panel in group))
    paints = palette.paints(name for rule in model for _, name in rule.colours)
    rows: list[list[_Card]] = []
    for group in drawn:
        card = _abreast([_captioned(panel, paints) for panel in group])
        if not rows or len(group) > 1 or _abreast([*rows[-1], card]).width > _WIDEST:
            rows.append([])
        rows[-1].append(card)
    lines = [*map(_abreast, rows), _abreast([_entry(role, model) for role in _KEY])]
    width = max(line.width for line in lines) + _GAP
    items: list[Path | Text] = []
    y = _GAP / 2
    for line in reversed(lines):
        items += (placed(item, 0, ((width - line.width) / 2, y)) for item in line.items)
        y += line.height + _GAP
    names = ", ".join(orbit.name for orbit in found)
    return Scene(width, y - _GAP / 2, tuple(items), f"Moves on the {model.lattice} lattice: {names}")


def sketch(orbit: Orbit, model: RuleSet) -> Scene:
    """One move alone, for a small picture: with no caption, key or layers."""
    paints = palette.paints(name for _, name in orbit.rule.colours)
    items = list(_drawn(panels(orbit, model)[0], paints))
    left, bottom, right, top = box(items)
    margin = 0.05  # half of the widest line
    shifted = (placed(item, 0, (margin - left, margin - bottom)) for item in items)
    return Scene(right - left + 2 * margin, top - bottom + 2 * margin, tuple(shifted), orbit.name)


def _drawn(panel: Panel, paints: Mapping[str, str]) -> Iterator[Path | Text]:
    """In the plane, arrows run over the empty cells, so those are grey without a cross."""
    if panel.lattice not in PLANAR:
        yield from items_of(panel, paints)
        return
    grey = [cell for cell, role in panel.cells.items() if role == Role.BLOCKED]
    name = _KEY[Role.BLOCKED]
    cells = {**panel.cells, **dict.fromkeys(grey, Role.EMPTY)}
    colours = {**panel.colours, **dict.fromkeys(grey, name)}
    yield from items_of(replace(panel, cells=cells, colours=colours), {**paints, name: _SWEPT})
    for move in panel.arrows:
        yield from _pivots(motion_of(move, panel.rules, panel.modules - {move.cell}), panel.lattice)


def _pivots(way: Motion, lattice: str) -> Iterator[Path]:
    """A dot on each pivot, and the mover's outline early and late in its turns."""
    if pivots := [leg for leg in way.legs if isinstance(leg, Pivot)]:
        corners = LATTICES[lattice].polygon((0, 0))
        for time in [0.25, 0.75] if sum(pivot.degrees for pivot in pivots) > 90 else [0.5]:
            outline = tuple(way.pose(time).carry((x, y, 0))[:2] for x, y in corners)
            yield Path(outline, True, None, palette.ORANGE, 0.025)
    for pivot in pivots:
        yield Path(dot(pivot.point[:2], 0.08), True, palette.INK, palette.PAPER, 0.025)


def _captioned(panel: Panel, paints: Mapping[str, str]) -> _Card:
    items = list(_drawn(panel, paints))
    left, bottom, right, top = box(items)
    width = max(right - left, len(panel.caption) * _FONT * LETTER)
    shift = (width - left - right) / 2, 2 * _FONT - bottom
    caption = Text((width / 2, _FONT / 2), panel.caption, _FONT)
    return _Card(width, top + shift[1], [*(placed(item, 0, shift) for item in items), caption])


def _entry(role: Role, model: RuleSet) -> _Card:
    """One cell of the key, at half its size, with its meaning beside it."""
    lattice = "square" if model.lattice == "fcc" else model.lattice
    sample = Panel(lattice, {LATTICES[lattice].lifted((0, 0)): role})
    paths = (item for item in _drawn(sample, {}) if isinstance(item, Path))
    small = [
        path._replace(points=tuple((x / 2 + 0.25, y / 2 + 0.25) for x, y in path.points)) for path in paths
    ]
    words = len(_KEY[role]) * _FONT * LETTER
    return _Card(0.75 + words, 0.5, [*small, Text((0.75 + words / 2, 0.25), _KEY[role], _FONT)])


def _abreast(cards: Sequence[_Card]) -> _Card:
    items: list[Path | Text] = []
    x = 0.0
    for card in cards:
        items += (placed(item, 0, (x, 0)) for item in card.items)
        x += card.width + _GAP
    return _Card(x - _GAP, max(card.height for card in cards), items)
