"""What a still picture shows, apart from any file format.

A `Panel` speaks of cells and moves. `compose` sets panels side by side and reduces them to a `Scene` of
paths and texts, which is all that a back end must draw.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import accumulate
from math import cos, hypot, radians, sin
from typing import NamedTuple

from pivotplan.pictures import palette
from pivotplan.pictures.palette import INK, ink_on
from pivotplan.world.lattice import LATTICES, Cell, Point
from pivotplan.world.patterns import Pattern, forbidden_patterns
from pivotplan.world.plan import Move, Plan
from pivotplan.world.rules import Model, Rule, rules
from pivotplan.world.shape import Shape, Task
from pivotplan.world.verifier import Fault, verify


class Role(StrEnum):
    """Why a cell is in the picture."""

    PLAIN = "plain"
    OTHER = "other"
    """A module of another part than the plain ones."""
    MOVER = "mover"
    VACATED = "vacated"
    CUT = "cut"
    FIXED = "fixed"
    BLOCKED = "blocked"
    EMPTY = "empty"


@dataclass(frozen=True)
class Panel:
    """One view of the lattice."""

    lattice: str
    cells: Mapping[Cell, Role]
    caption: str = ""
    outlines: Sequence[Collection[Cell]] = ()
    """Regions whose boundaries are drawn."""
    marks: Collection[Cell] = ()
    """Cells that get a dot."""
    labels: Mapping[Cell, str] = field(default_factory=dict)
    arrows: Sequence[Move] = ()
    """Each follows the mover's centre. Moves that carry on from each other share one arrow."""
    colours: Mapping[Cell, str] = field(default_factory=dict)
    """A user's colours, in place of those of the roles."""
    wanted: Mapping[Cell, str] = field(default_factory=dict)
    """The colours that a target asks for, drawn as dots."""
    rotation: float = 0
    patterns: Sequence[Pattern] = ()
    """Forbidden patterns, each drawn as a bar across the space between its two modules."""


class Path(NamedTuple):
    """Straight segments through the points. Colours are '#rrggbb'."""

    points: tuple[Point, ...]
    closed: bool
    fill: str | None
    stroke: str | None
    width: float = 0.04
    dashed: bool = False
    note: str = ""
    """Text for a tooltip."""


class Text(NamedTuple):
    """One line, centred on a point."""

    at: Point
    text: str
    size: float
    colour: str = INK


class Scene(NamedTuple):
    """Items in painting order, from (0, 0) to (width, height), y up. Neighbouring cells are 1 apart."""

    width: float
    height: float
    items: tuple[Path | Text, ...]
    description: str
    background: str = palette.PAPER

    def unit(self, size: int | None, usual: float, largest: float) -> float:
        """The scale that makes the longer side `size`; with no size, the usual one if the scene then fits."""
        longer = max(self.width, self.height)
        return size / longer if size else min(usual, largest / longer)


_FILLS = {
    Role.PLAIN: palette.SKY,
    Role.OTHER: palette.GREEN,
    Role.MOVER: palette.ORANGE,
    Role.VACATED: "#fcf0d4",
    Role.CUT: palette.PURPLE,
    Role.FIXED: palette.SLATE,
    Role.BLOCKED: palette.MIST,
    Role.EMPTY: palette.PAPER,
}
DASH = 1 / 12  # the length of a dash, and of a gap
LETTER = 0.58  # a generous mean width of a letter, in font sizes


def panel_of(shape: Shape, target: Shape | None = None, caption: str = "") -> Panel:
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
    )


def legal_moves(plan: Plan, fault: Fault | None) -> int:
    """How many moves are made before the fault. A parallel step is made whole or not at all."""
    if fault is None or fault.move is None:
        return len(plan.moves)
    if plan.steps is None:
        return fault.move
    return max(made for made in accumulate(plan.steps, initial=0) if made <= fault.move)


def scene_of(thing: Shape | Task | Plan, *, patterns: bool = True) -> Scene:
    """A shape; a start under its target's outline; or a plan's start and end, or else its first fault.

    With `patterns`, the forbidden patterns of a shape, or of a task's start, are marked.
    """
    if isinstance(thing, Shape):
        return compose([replace(panel_of(thing), patterns=forbidden_patterns(thing) if patterns else ())])
    first = panel_of(thing.start, thing.target)
    if isinstance(thing, Task):
        return compose([replace(first, patterns=forbidden_patterns(thing.start) if patterns else ())])
    fault = verify(thing).fault
    if fault is None or fault.move is None:
        count = len(thing.moves)
        last = panel_of(thing.end, thing.target, f"After {count:,} move{'s' * (count != 1)}")
    else:
        before = thing.after(legal_moves(thing, fault))
        last = panel_of(before, thing.target, f"Move {fault.move:,} is illegal: {fault.rule}")
        last = replace(last, marks=[fault.cell], arrows=[thing.moves[fault.move]])
    return compose([replace(first, caption="Start"), last], aligned=False)


def compose(panels: Sequence[Panel], *, columns: int | None = None, aligned: bool = True) -> Scene:
    """The panels in rows of `columns`. If `aligned`, a cell has the same place in each."""
    paints = palette.paints(name for p in panels for name in (*p.colours.values(), *p.wanted.values()))
    drawn = [[placed(item, p.rotation, (0, 0)) for item in items_of(p, paints)] for p in panels]
    boxes = [box(items) for items in drawn]
    if aligned:
        boxes = [box([item for items in drawn for item in items])] * len(panels)
    wide, high = max(b[2] - b[0] for b in boxes), max(b[3] - b[1] for b in boxes)
    columns = min(columns or len(panels), len(panels))
    rows = -(-len(panels) // columns)
    size = max(0.46, max(wide * columns, high * rows) / 48)
    wide = max(wide, *(len(p.caption) * size * LETTER for p in panels))
    below = 1.8 * size if any(p.caption for p in panels) else 0
    across, down = wide + 2 * size, high + below + 2 * size
    items: list[Path | Text] = []
    for i, (panel, (left, bottom, right, top)) in enumerate(zip(panels, boxes, strict=True)):
        x, y = (i % columns + 0.5) * across, (rows - 1 - i // columns) * down + size
        shift = x - (left + right) / 2, y + below + (high - bottom - top) / 2
        items += (placed(item, 0, shift) for item in drawn[i])
        if panel.caption:
            items.append(Text((x, y + size / 2), panel.caption, size))
    return Scene(across * columns, down * rows, tuple(items), "; ".join(map(_describe, panels)))


def _describe(panel: Panel) -> str:
    count = sum(role not in (Role.VACATED, Role.BLOCKED, Role.EMPTY) for role in panel.cells.values())
    modules = f"{count:,} {panel.lattice} module{'s' * (count != 1)}"
    return f"{panel.caption}: {modules}" if panel.caption else modules


def box(items: Sequence[Path | Text]) -> tuple[float, float, float, float]:
    points = [point for item in items for point in (item.points if isinstance(item, Path) else [item.at])]
    xs, ys = zip(*points or [(0, 0)], strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def turned(point: Point, pivot: Point, degrees: float) -> Point:
    x, y, angle = point[0] - pivot[0], point[1] - pivot[1], radians(degrees)
    return pivot[0] + x * cos(angle) - y * sin(angle), pivot[1] + x * sin(angle) + y * cos(angle)


def placed(item: Path | Text, degrees: float, shift: Point) -> Path | Text:
    c, s = cos(radians(degrees)), sin(radians(degrees))
    points = item.points if isinstance(item, Path) else [item.at]
    moved = tuple((x * c - y * s + shift[0], x * s + y * c + shift[1]) for x, y in points)
    return item._replace(points=moved) if isinstance(item, Path) else item._replace(at=moved[0])


def items_of(panel: Panel, paints: Mapping[str, str]) -> Iterator[Path | Text]:
    tiling = LATTICES[panel.lattice]
    corners = tiling.polygon((0, 0))

    def tile(cell: Cell, scale: float) -> tuple[Point, ...]:
        x, y = tiling.centre(cell)
        return tuple((x + scale * dx, y + scale * dy) for dx, dy in corners)

    def fill(cell: Cell) -> str:
        role = panel.cells.get(cell, Role.EMPTY)
        return paints[panel.colours[cell]] if cell in panel.colours else _FILLS[role]

    for cell, role in sorted(panel.cells.items()):
        edge = {Role.EMPTY: palette.MIST, Role.BLOCKED: palette.GREY}.get(role, palette.SLATE)
        note = str(panel.colours.get(cell, ""))
        yield Path(tile(cell, 0.94), True, fill(cell), edge, 0.03, role == Role.VACATED, note)
        if role == Role.BLOCKED:
            x, y = tiling.centre(cell)
            for dy in -0.2, 0.2:
                yield Path(((x - 0.2, y - dy), (x + 0.2, y + dy)), False, None, palette.SLATE, 0.06)
        elif role in (Role.FIXED, Role.CUT):  # told apart by more than colour
            yield Path(tile(cell, 0.72), True, None, ink_on(fill(cell)), 0.04, role == Role.CUT)
    for pattern in panel.patterns:
        (x, y), (u, v) = map(tiling.centre, pattern.modules)
        ends = tuple((x + part * (u - x), y + part * (v - y)) for part in (0.2, 0.8))
        yield Path(ends, False, None, palette.PURPLE, 0.12, note=f"forbidden {pattern}")
    for region in panel.outlines:
        for loop in boundary(panel.lattice, region):
            yield Path(loop, True, None, palette.VERMILION, 0.09)
    for cell, name in sorted(panel.wanted.items()):
        yield Path(tile(cell, 0.34), True, paints[name], INK, 0.02, note=f"target: {name}")
    for cell in sorted(panel.marks):
        yield Path(dot(tiling.centre(cell), 0.12), True, ink_on(fill(cell)), None)
    yield from _arrows(panel)
    for cell, label in sorted(panel.labels.items()):
        size = min(0.48, 0.85 / (LETTER * max(len(label), 1)))
        yield Text(tiling.centre(cell), label, size, ink_on(fill(cell)))


def dot(centre: Point, radius: float) -> tuple[Point, ...]:
    return tuple(turned((centre[0] + radius, centre[1]), centre, angle) for angle in range(0, 360, 20))


def boundary(lattice: str, region: Collection[Cell]) -> Iterator[tuple[Point, ...]]:
    """The closed curves that bound the cells, each with the cells on its left."""
    tiling, cells = LATTICES[lattice], set(region)
    sides = len(tiling.ring)
    edges = {(c, i) for c in cells for i, near in enumerate(tiling.neighbours(c)) if near not in cells}
    for cell, side in sorted(edges):
        loop = []
        while (cell, side) in edges:
            edges.remove((cell, side))
            loop.append(tiling.polygon(cell)[side])
            side = (side + 1) % sides
            while (near := tiling.neighbours(cell)[side]) in cells:  # cross it, and go on round the vertex
                cell, side = near, (side + sides // 2 + 1) % sides
        if loop:
            yield tuple(loop)


def arcs_of(move: Move, lattice: str, full: Collection[Cell]) -> list[tuple[Point, int]]:
    """The move's pivots and the degrees about each, by the rule that fits best; none if none lands there."""
    tiling, (x, y) = LATTICES[lattice], move.cell

    def misfit(rule: Rule) -> int:
        absent = sum((x + dx, y + dy) not in full for dx, dy in rule.full)
        return absent + sum((x + dx, y + dy) in full for dx, dy in rule.empty)

    landing = (move.to[0] - x, move.to[1] - y), move.turn
    fitting = [rule for rule in rules(lattice, Model.MONKEY) if (rule.to, rule.turn) == landing]
    cx, cy = tiling.centre(move.cell)
    arcs = min(fitting, key=misfit).arcs if fitting else ()
    return [((cx + px, cy + py), degrees) for (px, py), degrees in arcs]


def _track(move: Move, lattice: str, full: Collection[Cell]) -> list[Point]:
    """Points on the way of the mover's centre; a straight line if no rule has this landing."""
    (cx, cy), (tx, ty) = map(LATTICES[lattice].centre, (move.cell, move.to))
    if not (arcs := arcs_of(move, lattice, full)):
        return [(cx + (tx - cx) * i / 12, cy + (ty - cy) * i / 12) for i in range(13)]
    points = [(cx, cy)]
    for pivot, degrees in arcs:
        for _ in range(degrees // 5):
            points.append(turned(points[-1], pivot, 5 if move.turn == "ccw" else -5))
    return points


def _arrows(panel: Panel) -> Iterator[Path]:
    hollow = Role.VACATED, Role.BLOCKED, Role.EMPTY
    full = {cell for cell, role in panel.cells.items() if role not in hollow}
    trips: list[list[Point]] = []
    at = None
    for move in map(Move._make, panel.arrows):
        if move.cell == move.to:
            continue
        if move.cell != at:
            trips.append([])
        full.discard(move.cell)
        trips[-1] += _track(move, panel.lattice, full)
        at = move.to
    for trip in trips:
        # The ends stop short of the centres, which leaves room for labels.
        skip = 4 if len(trip) > 13 else 1
        *shaft, (x, y) = trip[skip:-skip]
        while len(shaft) > 1 and hypot(x - shaft[-1][0], y - shaft[-1][1]) < 0.2:
            shaft.pop()
        bx, by = shaft[-1]
        length = hypot(x - bx, y - by) or 1
        dx, dy = 0.24 * (x - bx) / length, 0.24 * (y - by) / length
        yield Path(tuple(shaft), False, None, INK, 0.05)
        head = (x, y), (x - dx - dy / 2, y - dy + dx / 2), (x - dx + dy / 2, y - dy - dx / 2)
        yield Path(head, True, INK, None)
