"""Lays a drawing on another lattice. Each piece keeps its modules, stays connected, and looks much the same.

The modules are set down in the order of a breadth-first search. Each has a goal, the point at which it stood,
and takes the free cell nearest to that among those beside its neighbours. A drawing of the plane stands
upright in space, where z is up, and a solid is flattened along y.
"""

import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from math import cos, dist, radians, sin, sqrt
from types import NoneType
from typing import NamedTuple

from pivotplan.io.notes import SetAside
from pivotplan.io.values import cells_of, colour_entries, colours_of
from pivotplan.studio.messages import Message, check_size, field
from pivotplan.studio.survey import pieces_of
from pivotplan.world.lattice import ROWS_LEVEL, Cell, Lattice, lattice_named, plus
from pivotplan.world.solids import Vector, centre

Goal = Callable[[Cell], Vector]

_AREA = {"hex": sqrt(3) / 2, "square": 1.0, "cube": 1.0, "fcc": 1.0}
"""Of a module in a flat drawing. On the fcc lattice such a drawing is a corrugated sheet, two cells deep."""
_FCC_SPACING = 2 ** (1 / 3)  # its cells have twice the volume of cubes
_SCALES = (1.0, 0.9, 0.8, 0.7)
"""A slanting line of squares is a staircase, which is up to √2 times shorter than one of hexagons."""
_MOST_TRIED = 5_000  # modules; a larger drawing tries one stretch, so as to take seconds


class Stretch(NamedTuple):
    """The factors from old lengths to new ones."""

    across: float
    up: float


class _Attempt(NamedTuple):
    error: float
    """How far the modules are from their goals, all told, in old lengths."""
    goal: Goal
    places: dict[str, dict[Cell, Cell]]


def relaid(request: Message) -> Message:
    """The page's start and target on the request's lattice."""
    drawings = {name: field(request, name, dict) for name in ("start", "target")}
    old = lattice_named(field(drawings["start"], "lattice", str))
    new = lattice_named(field(request, "lattice", str))
    rotation = field(drawings["start"], "rotation", int, float, NoneType) or 0
    pieces = {name: pieces_of(drawing) for name, drawing in drawings.items()}
    modules = sum(len(part) for parts in pieces.values() for part in parts)

    def attempt(stretch: Stretch) -> _Attempt:
        goal = partial(_goal, old, rotation, new, stretch)
        places = {name: _placed(parts, goal, new, old) for name, parts in pieces.items()}
        pairs = (pair for placed in places.values() for pair in placed.items())
        error = sum(dist(goal(cell), centre(new.name, to)) for cell, to in pairs)
        return _Attempt(error / sqrt(stretch.across * stretch.up), goal, places)

    stretches = _stretches(old, new)[: None if modules <= _MOST_TRIED else 1]
    _, goal, places = min(map(attempt, stretches), key=lambda tried: tried.error)
    head = {"lattice": new.name, "rotation": ROWS_LEVEL if new.name == "hex" else 0}
    return {
        name: head | _dressed(drawing, name, places, goal, old, new) for name, drawing in drawings.items()
    }


def _stretches(old: Lattice, new: Lattice) -> list[Stretch]:
    """First the one that keeps the density, then smaller ones, then those that keep rows or columns."""
    if old.dimension == new.dimension == 3:
        even, lined = _FCC_SPACING if new.name == "fcc" else 1 / _FCC_SPACING, []
    else:
        area = _AREA[new.name] / _AREA[old.name]
        even, lined = sqrt(area), [Stretch(1, area), Stretch(area, 1)]
    return list(dict.fromkeys([*(Stretch(even * scale, even * scale) for scale in _SCALES), *lined]))


def _goal(old: Lattice, rotation: float, new: Lattice, stretch: Stretch, cell: Cell) -> Vector:
    """Where a cell of the old lattice belongs, among the centres of the new one."""
    x, y, z = centre(old.name, cell)
    if old.dimension == 2:
        (x, z), y = _turned(x, y, rotation), 0
    x, y, z = x * stretch.across, y * stretch.across, z * stretch.up
    if new.dimension == 2:
        return *_turned(x, z, -ROWS_LEVEL if new.name == "hex" else 0), 0.0
    return x, y + 0.5 * (new.name == "fcc" and old.dimension == 2), z


def _turned(x: float, y: float, degrees: float) -> tuple[float, float]:
    angle = radians(degrees)
    return x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)


def _closest(cells: Iterable[Cell], point: Vector, tiling: Lattice) -> Cell:
    """Ties all go one way, whatever the rounding, so that a row shifts as one."""
    return min(cells, key=lambda cell: (round(dist(centre(tiling.name, cell), point), 6), cell))


def _cell_at(point: Vector, tiling: Lattice) -> Cell:
    if tiling.dimension == 3:
        rounded = tuple(map(round, point))
    else:
        column = round(point[0] / tiling.x_axis[0])
        rounded = column, round(point[1] - column * tiling.x_axis[1])
    if tiling.name == "fcc" and sum(rounded) % 2:
        rounded = plus(rounded, (1, 0, 0))
    return _closest([rounded, *tiling.neighbours(rounded)], point, tiling)


def _placed(pieces: list[list[Cell]], goal: Goal, new: Lattice, old: Lattice) -> dict[Cell, Cell]:
    """The new cell of each module."""
    places: dict[Cell, Cell] = {}
    taken: set[Cell] = set()

    def first_free(cell: Cell, step: Cell) -> Cell:
        while cell in taken:
            cell = plus(cell, step)
        return cell

    for piece in pieces:
        # From the middle, errors have the least room to add up.
        middle = [sum(values) / len(piece) for values in zip(*piece, strict=True)]
        root = min(piece, key=lambda cell: dist(cell, middle))
        for cell in old.grid(piece).component(root, []):
            point = goal(cell)
            anchors = [places[near] for near in old.neighbours(cell) if near in places]
            free = [near for anchor in anchors for near in new.neighbours(anchor) if near not in taken]
            if not free:  # a straight way through taken cells ends beside one
                origin = anchors[0] if anchors else _cell_at(point, new)
                free = [first_free(origin, step) for step in new.ring]
            places[cell] = _closest(free, point, new)
            taken.add(places[cell])
    return places


def _dressed(
    drawing: Message,
    name: str,
    places: Mapping[str, dict[Cell, Cell]],
    goal: Goal,
    old: Lattice,
    new: Lattice,
) -> Message:
    """The new drawing, with its colours. Fixed modules and blocked cells stay if both shapes agree."""
    own = places[name]
    fixed, blocked = (cells_of(drawing, key, old.dimension) for key in ("fixed", "blocked"))
    check_size(len(blocked))
    held = [set(placed.values()) for placed in places.values() if placed]
    still_fixed = [own[cell] for cell in fixed if all(own.get(cell) in cells for cells in held)]
    still_blocked = {_cell_at(goal(cell), new) for cell in blocked}.difference(*held)
    if len(still_fixed) < len(fixed) or len(still_blocked) < len(blocked):
        warnings.warn(
            "some fixed modules or blocked cells no longer fit, and are freed", SetAside, stacklevel=1
        )
    colours = colours_of(drawing, old.dimension)
    return {
        "cells": sorted(own.values()),
        "fixed": still_fixed,
        "blocked": sorted(still_blocked),
        "colours": colour_entries((own[cell], colour) for cell, colour in colours.items() if cell in own),
    }
