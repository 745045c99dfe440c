"""`gadget check` and `show` for tiles."""

from collections.abc import Iterator
from textwrap import fill, indent
from typing import Any

from pivotplan.cli.bar import progress_bar
from pivotplan.cli.diagram import check_still, write_still
from pivotplan.cli.inputs import check_not_input
from pivotplan.cli.output import Facts, counted, report
from pivotplan.hardness.tiles import pictures as tile_pictures
from pivotplan.hardness.tiles.check import Verdict, check_tile
from pivotplan.hardness.tiles.file import tiles_named
from pivotplan.io.writing import check_output, write
from pivotplan.pictures.layout import compose
from pivotplan.world.lattice import name_cell


def check_tiles(name: str, limit: int, output: str | None, as_json: bool) -> int:
    """Checks each tile in each of its family's models. The first counterexample goes to `output`."""
    if output is not None:
        check_output(output, is_plan=True)
        check_not_input(output, name)
    checks = [(tile, model) for tile in tiles_named(name) for model in tile.family.models]
    if output is not None:
        for lattice in {tile.family.lattice for tile, _ in checks}:
            check_output(output, is_plan=True, lattice=lattice)
    verdicts: list[Verdict] = []
    with progress_bar() as progress:
        for tile, model in checks:
            progress("Checking tiles", len(verdicts), len(checks))
            verdicts.append(check_tile(tile, model, limit=limit))
    lines = [line for verdict in verdicts for line in _words(verdict)]
    plan = next((v.fault.plan for v in verdicts if v.fault and v.fault.plan), None)
    if output is not None and plan is not None:
        write(plan, output)
        lines.append(f"Wrote {output}: the first counterexample.")
    elif output is not None:
        lines.append(f"Did not write {output}: there is no counterexample in moves.")
    holds = not any(verdict.fault for verdict in verdicts)
    facts = {"kind": "tiles", "simulates": holds, "checks": list(map(_facts, verdicts))}
    report(facts | {"output": output if plan else None}, "\n".join(lines), as_json)
    return 0 if holds else 1


def _facts(verdict: Verdict) -> Facts:
    tile, model, count, fault = verdict
    facts = {"family": tile.family.name, "tile": tile.name, "model": model, "configurations": count}
    if fault is None:
        return facts | {"fault": None}
    moves = fault.plan and [[*move.cell, *move.to, move.turn] for move in fault.plan.moves]
    return facts | {"fault": {"kind": fault.kind, "message": fault.message, "moves": moves}}


def _words(verdict: Verdict) -> Iterator[str]:
    tile, model, count, fault = verdict
    if fault is None:
        yield f"{tile.name}, {model} model: passes, {counted(count, 'configuration')}"
        return
    yield f"{tile.name}, {model} model: fails ({fault.kind}): {fault.message}"
    if fault.plan is not None:
        trips: list[list[str]] = []
        for cell, to, _ in fault.plan.moves:
            if not trips or trips[-1][-1] != name_cell(cell):
                trips.append([name_cell(cell)])
            trips[-1].append(name_cell(to))
        yield f"  after {counted(len(fault.plan.moves), 'move')}:"
        for trip in trips:
            yield fill(" > ".join(trip), 100, initial_indent="    ", subsequent_indent="      ")
        yield indent(tile_pictures.counterexample_text(tile, fault.plan), "  ")
        yield f"  {tile_pictures.LEGEND}"


def show_tiles(name: str, output: str | None, as_json: bool, flags: dict[str, Any]) -> None:
    """Draws each state of each tile."""
    options = check_still(name, output, flags, "columns")
    tiles = tiles_named(name)
    states = [(tile, state) for tile in tiles for state in tile.states]
    facts: Facts = {"kind": "tiles", "tiles": [tile.name for tile in tiles]}
    if output is None:
        parts = []
        for tile, state in states:
            opened = f", open at {' '.join(sorted(state.open))}" * bool(state.open)
            parts.append(
                f"{tile_pictures.caption(tile, state)}{opened}\n{tile_pictures.state_text(tile, state)}"
            )
        report(facts | {"drawing": "\n\n".join(parts) + "\n"}, "\n\n".join(parts), as_json)
        return
    panels = [tile_pictures.panel(tile, state) for tile, state in states]
    write_still(lambda: compose(panels, columns=options.columns or 4, aligned=False), name, output, options)
    summary = f"{counted(len(tiles), 'tile')}, {counted(len(states), 'state')}"
    report(facts | {"output": output}, f"Wrote {output}: {summary}.", as_json)
