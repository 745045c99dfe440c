"""From shapes and plans to panels, and from panels to a scene."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pivotplan.pictures import palette, plane, space
from pivotplan.pictures.scene import LETTER, Panel, Path, Role, Scene, Text, box, placed
from pivotplan.world.lattice import PLANAR
from pivotplan.world.patterns import forbidden_patterns
from pivotplan.world.plan import Plan
from pivotplan.world.rules import RuleSet
from pivotplan.world.shape import Shape, Task
from pivotplan.world.verifier import verify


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


def scene_of(thing: Shape | Task | Plan, *, patterns: bool = True) -> Scene:
    """A shape; a start under its target's outline; or a plan's start and end, or else its first fault.

    With `patterns`, the forbidden patterns of a planar shape, or of a task's start, are marked.
    """
    if not isinstance(thing, Plan):
        start, target = thing if isinstance(thing, Task) else (thing, None)
        found = forbidden_patterns(start) if patterns and start.lattice in PLANAR else ()
        return compose([replace(panel_of(start, target), patterns=found)])
    fault = verify(thing).fault
    if fault is None or fault.move is None:
        count = len(thing.moves)
        last = panel_of(thing.end, thing.target, f"After {count:,} move{'s' * (count != 1)}")
    else:
        before = thing.after(thing._legal)
        last = panel_of(before, thing.target, f"Move {fault.move:,} is illegal: {fault.rule}")
        last = replace(last, marks=[fault.cell], arrows=[thing.moves[fault.move]])
    first = panel_of(thing.start, thing.target, "Start", thing.rules)
    return compose([first, replace(last, model=thing.rules)], aligned=False)


def compose(panels: Sequence[Panel], *, columns: int | None = None, aligned: bool = True) -> Scene:
    """The panels in rows of `columns`. If `aligned`, a cell has the same place in each."""
    paints = palette.paints(name for p in panels for name in (*p.colours.values(), *p.wanted.values()))
    drawn = [list(items_of(panel, paints)) for panel in panels]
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
    count = len(panel.modules)
    modules = f"{count:,} {panel.lattice} module{'s' * (count != 1)}"
    return f"{panel.caption}: {modules}" if panel.caption else modules


def items_of(panel: Panel, paints: Mapping[str, str]) -> Iterator[Path | Text]:
    """The panel as it is seen, in painting order."""
    if panel.lattice in PLANAR:
        return (placed(item, panel.rotation, (0, 0)) for item in plane.items_of(panel, paints))
    return space.items_of(panel, paints)
