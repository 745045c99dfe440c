"""What a figure shows only on request, and the entries of the key that explain it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pivotplan.errors import InputError, within
from pivotplan.pictures import palette
from pivotplan.pictures.key import Entry
from pivotplan.pictures.naming import named
from pivotplan.pictures.scene import Panel, Role
from pivotplan.pictures.text import brief
from pivotplan.world.contact import ContactGraph
from pivotplan.world.lattice import LATTICES, PLANAR, Cell
from pivotplan.world.patterns import Pattern, forbidden_patterns
from pivotplan.world.rules import RuleSet, rules
from pivotplan.world.shape import Shape

# None is orange or purple, which movers and cut vertices have.
_BLOCK_TINTS = (palette.SKY, palette.GREEN, palette.YELLOW, palette.BLUE, "#999933", "#332288")
_NO_CYCLE = "#c3cad4"
_SHARED = palette.PURPLE  # a module in several blocks is a cut vertex


class Overlays:
    """The overlays of one figure. `asked` is as in `Options`, and `model` is that of the figure's plan."""

    def __init__(self, asked: Mapping[str, str], model: RuleSet, target: Shape | None) -> None:
        if "patterns" in asked:
            check_planar(model.lattice)
        if "target" in asked and target is None:
            raise InputError(f"{named('overlays')} asks for the target, and there is none")
        self._asked, self._target = asked, target if "target" in asked else None
        with within(named("overlays")):
            self._model = rules(model.lattice, asked.get("movable") or model)

    def on(self, panel: Panel, shape: Shape) -> Panel:
        """The panel of that shape, with the overlays."""
        graph = ContactGraph(shape)
        roles, tints = dict(panel.cells), dict(panel.tints)
        movers = {cell for cell, role in roles.items() if role == Role.MOVER}
        if "blocks" in self._asked:
            tints |= _block_tints(graph) | dict.fromkeys(movers, palette.ORANGE)
        if "cut-vertices" in self._asked:
            roles |= dict.fromkeys(graph.cut_vertices - shape.fixed, Role.CUT)
            tints |= dict.fromkeys(graph.cut_vertices, palette.PURPLE)
        if "movable" in self._asked:
            movable = graph.movable(self._model) - movers
            roles |= dict.fromkeys(movable, Role.MOVABLE)
            if self._fills_movable(panel):
                tints |= dict.fromkeys(movable, palette.GREEN)
        panel = replace(panel, cells=roles, tints=tints)
        if "patterns" in self._asked:
            panel = replace(panel, patterns=forbidden_patterns(shape))
        if "labels" in self._asked:
            panel = replace(panel, regions=shape.labels)
        if self._target:
            panel = replace(panel, outlines=[self._target.cells], wanted=self._target.colours)
        return panel

    def _fills_movable(self, panel: Panel) -> bool:
        """Where the fill has another meaning, a dot alone marks a movable module."""
        return not panel.colours and "blocks" not in self._asked

    def key(self, panels: Sequence[Panel]) -> Iterator[Entry]:
        """An entry for each look that the overlays give these panels. One that found nothing says so."""
        lattice = LATTICES[self._model.lattice]
        origin = lattice.lifted((0, 0))
        blank = Panel(lattice.name, {}, rotation=panels[0].rotation, model=panels[0].model)
        roles = {role for panel in panels for cell, role in panel.cells.items() if panel.shows(cell)}
        tints = {tint for panel in panels for cell, tint in panel.tints.items() if panel.shows(cell)}

        def module(role: Role, tint: str) -> Panel:
            return replace(blank, cells={origin: role}, tints={origin: tint})

        if "patterns" in self._asked:
            bar = replace(blank, patterns=[Pattern("gap", ((0, 0), (2, 0)), ((1, 0),))], lattice="square")
            found = any(all(map(p.shows, pattern.modules)) for p in panels for pattern in p.patterns)
            yield _entry([replace(bar, rotation=0)], "forbidden pattern", found)
        if "cut-vertices" in self._asked:
            yield _entry([module(Role.CUT, palette.PURPLE)], "cut vertex", palette.PURPLE in tints)
        if "blocks" in self._asked:
            used = [module(Role.PLAIN, tint) for tint in _BLOCK_TINTS if tint in tints]
            yield _entry(used[:3] or [module(Role.PLAIN, _BLOCK_TINTS[0])], "2-connected block", bool(used))
            if _SHARED in tints and "cut-vertices" not in self._asked:
                yield Entry([module(Role.PLAIN, _SHARED)], "in several blocks")
            if _NO_CYCLE in tints:
                yield Entry([module(Role.PLAIN, _NO_CYCLE)], "on no cycle")
        if "movable" in self._asked:
            sample = module(Role.MOVABLE, palette.GREEN if self._fills_movable(panels[0]) else palette.PAPER)
            found = not roles.isdisjoint({Role.MOVABLE, Role.MOVER})
            yield _entry([sample], f"movable ({brief(self._model.name)})", found)
        if self._target:
            yield Entry([replace(blank, outlines=[[origin]])], "target")
            if names := sorted(set(self._target.colours.values())):
                yield Entry([replace(blank, wanted={origin: name}) for name in names[:3]], "target's colour")
        if "labels" in self._asked and not any(panel.regions for panel in panels):
            yield Entry([], "labels: none")


def check_planar(lattice: str) -> None:
    if lattice not in PLANAR:
        raise InputError(
            f"forbidden patterns are defined for hexagons and squares, not the {lattice} lattice"
        )


def _entry(samples: Sequence[Panel], words: str, found: bool) -> Entry:
    return Entry(samples, words if found else f"{words}: none")


def _block_tints(graph: ContactGraph) -> dict[Cell, str]:
    """A tint for each block that has a cycle. While the tints last, blocks that meet have different ones."""
    blocks = sorted((block for block in graph.blocks if len(block) > 2), key=lambda b: (-len(b), sorted(b)))
    tints = dict.fromkeys(graph.shape.cells, _NO_CYCLE)
    met: dict[Cell, set[str]] = defaultdict(set)
    uses = Counter(dict.fromkeys(_BLOCK_TINTS, 0))
    for block in blocks:
        joints = block & graph.cut_vertices
        taken = {tint for joint in joints for tint in met[joint]}
        tint = min(_BLOCK_TINTS, key=lambda tint: (tint in taken, uses[tint]))
        uses[tint] += 1
        tints |= dict.fromkeys(block, tint) | {joint: _SHARED for joint in joints if met[joint]}
        for joint in joints:
            met[joint].add(tint)
    return tints
