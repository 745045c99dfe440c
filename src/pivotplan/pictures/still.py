"""The still figure of a shape, task or plan: which panels it has, and their captions."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_lowercase
from typing import NamedTuple

from pivotplan.errors import InputError
from pivotplan.pictures.crop import Crop, crop_of
from pivotplan.pictures.layout import compose, panel_of
from pivotplan.pictures.moments import Timeline
from pivotplan.pictures.naming import named
from pivotplan.pictures.options import MAX_CELLS, MAX_FRAMES, Options, check_cells
from pivotplan.pictures.overlays import Overlays
from pivotplan.pictures.scene import Panel, Role, Scene
from pivotplan.pictures.strip import phase_starts, strip_times
from pivotplan.pictures.text import brief
from pivotplan.world.lattice import LATTICES, PLANAR, name_cell
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, rules
from pivotplan.world.shape import Shape, Task

_LONGEST_TRIP = 60  # moves under one arrow
_MOST_BEFORE_A_CROP = 8 * MAX_CELLS  # cells out of view are not drawn, but they are held in memory


class _Still(NamedTuple):
    """A panel before its overlays, with what a user's caption may name."""

    shape: Shape
    panel: Panel
    step: str = ""
    phase: str = ""


def figure(thing: Shape | Task | Plan, options: Options) -> Scene:
    """The picture that the options ask for."""
    start = thing if isinstance(thing, Shape) else thing.start
    model = thing.rules if isinstance(thing, Plan) else rules(start.lattice, Model.MONKEY)
    asked = options.asked
    if options.patterns and start.lattice in PLANAR:
        asked = {"patterns": ""} | asked
    overlays = Overlays(asked, model, _target(thing) if "target" in asked else None)
    crop = _crop(options, start)
    stills = _of_plan(thing, options) if isinstance(thing, Plan) else _of_shapes(thing, options)
    captions = _captions(stills, options.templates)
    panels = [
        replace(still.panel, caption=caption, crop=crop)
        for still, caption in zip(stills, captions, strict=True)
    ]
    if crop:
        _check_crop(panels, start)
    panels = [overlays.on(panel, still.shape) for panel, still in zip(panels, stills, strict=True)]
    key = () if options.key is False else list(overlays.key(panels))
    return compose(panels, columns=options.columns, aligned=True if crop else None, key=key)


def _target(thing: Shape | Task | Plan) -> Shape | None:
    """A legal plan that names no target offers its end."""
    if isinstance(thing, Shape):
        return None
    if isinstance(thing, Plan) and thing.target is None and thing._breach is None:
        return thing.end
    return thing.target


def _crop(options: Options, start: Shape) -> Crop | None:
    if not options.crop:
        return None
    crop = crop_of(options.crop)
    if any(span.axis >= LATTICES[start.lattice].dimension for span in crop.spans):
        raise InputError(f"{named('crop')} names z, but the {start.lattice} lattice is planar")
    return crop


def _check_crop(panels: Sequence[Panel], start: Shape) -> None:
    check_cells(sum(len(panel.shown(panel.cells)) for panel in panels))
    if not any(panel.shown(panel.modules) for panel in panels):
        least, most = map(name_cell, start.bounds)
        raise InputError(f"{named('crop')} holds no module; at the start they lie from {least} to {most}")


def _check_size(start: Shape, panels: int, options: Options) -> None:
    cells = panels * (len(start) + len(start.blocked))
    if not options.crop:
        check_cells(cells)
    elif cells > _MOST_BEFORE_A_CROP:
        raise InputError(
            f"the picture has {cells:,} cells before its crop; the limit is {_MOST_BEFORE_A_CROP:,}"
        )


def _of_shapes(thing: Shape | Task, options: Options) -> list[_Still]:
    """A task's target stands beside its start, unless it is to be an outline."""
    if options.at is not None or options.frames is not None:
        name = named("frames" if options.at is None else "at")
        raise InputError(f"{name} is for a plan, not a {type(thing).__name__.lower()}")
    if isinstance(thing, Shape):
        shapes = {"": thing}
    elif "target" in options.asked:
        shapes = {"": thing.start}
    else:
        shapes = {"Start": thing.start, "Target": thing.target}
    start = next(iter(shapes.values()))
    _check_size(start, len(shapes), options)
    return [
        _Still(shape, replace(panel_of(shape, caption=caption), rotation=start.rotation))
        for caption, shape in shapes.items()
    ]


def _of_plan(plan: Plan, options: Options) -> list[_Still]:
    """The moments asked for, each with its next moves; or else just the start and the end."""
    timeline = Timeline(plan)
    times = (
        strip_times(timeline, options.frames) if options.frames else list(_times(timeline, options.moments))
    )
    if len(times) > MAX_FRAMES:
        raise InputError(f"{named('at')} comes to {len(times):,} moments; the limit is {MAX_FRAMES}")
    _check_size(plan.start, len(times) or 2, options)
    if not times:
        return [_Still(plan.start, panel_of(plan.start, None, "Start", plan.rules), "0"), _end(timeline)]
    return [
        _end(timeline) if time == timeline.end else _moment(timeline, time, until)
        for time, until in zip(times, [*times[1:], 0], strict=True)
    ]


def _times(timeline: Timeline, moments: Sequence[int | str]) -> Iterator[int]:
    for moment in moments:
        if moment == "phases":
            yield from phase_starts(timeline)
        elif isinstance(moment, str):
            yield timeline.end
        elif moment <= timeline.end:
            yield int(moment)
        else:
            why = "ends" if timeline.end == timeline.plan.step_count else "meets an illegal move"
            raise InputError(f"{named('at')} is {moment:,}, but the plan {why} at {timeline.end:,}")


def _after(plan: Plan, time: int) -> str:
    return f"After {time:,} {'step' if plan.steps else 'move'}{'s' * (time != 1)}" if time else "Start"


def _moment(timeline: Timeline, time: int, until: int) -> _Still:
    """The shape at `time`, with arrows for the next step. A lone mover's goes on, at most to `until`."""
    plan, moves = timeline.plan, timeline.step(time)
    shape, phase = plan.after(timeline.made[time]), brief(timeline.phase(time))
    panel = panel_of(shape, None, _after(plan, time) + f"\n{phase}" * timeline.phased, plan.rules)
    movers = [move.cell for move in moves]
    if not plan.steps:
        for move in plan.moves[time + 1 : min(until, time + _LONGEST_TRIP, timeline.end)]:
            if move.cell != moves[-1].to:
                break
            moves.append(move)
    landings = dict.fromkeys((move.to for move in moves[-len(movers) :]), Role.VACATED)
    cells = landings | dict(panel.cells) | dict.fromkeys(movers, Role.MOVER)
    return _Still(shape, replace(panel, cells=cells, arrows=moves), f"{time:,}", phase)


def _end(timeline: Timeline) -> _Still:
    """Where the plan stops: at its last move, or before an illegal one."""
    plan, fault = timeline.plan, timeline.fault
    shape = plan.after(timeline.made[timeline.end])
    panel = panel_of(shape, None, _after(plan, timeline.end) if plan.moves else "No moves", plan.rules)
    if fault and fault.move is not None:
        caption = f"Move {fault.move:,} is illegal:\n{fault.rule}"
        panel = replace(panel, caption=caption, marks=[fault.cell], arrows=[plan.moves[fault.move]])
    elif fault:
        panel = replace(panel, caption=f"{panel.caption}:\nnot the target")
    return _Still(shape, panel, f"{timeline.end:,}")


def _captions(stills: Sequence[_Still], templates: Sequence[str] | None) -> list[str]:
    if templates is None:
        return [still.panel.caption for still in stills]
    if len(templates) not in (1, len(stills)):
        panels = f"{len(stills)} panel{'s' * (len(stills) != 1)}"
        raise InputError(
            f"there are {len(templates)} captions for {panels}; give one for all, or one for each"
        )
    return [_filled(templates[i % len(templates)], i, still) for i, still in enumerate(stills)]


def _filled(template: str, index: int, still: _Still) -> str:
    """Other braces stay as they are."""
    laps, letter = divmod(index, len(ascii_lowercase))
    values = {"letter": ascii_lowercase[letter] * (laps + 1), "step": still.step, "phase": still.phase}
    return re.sub(r"\{(letter|step|phase)\}", lambda name: values[name[1]], template).strip()
