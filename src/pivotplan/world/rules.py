"""The move table: the only place where the rules of the five models are written down."""

from enum import StrEnum
from functools import cache
from typing import Literal, NamedTuple

from pivotplan import _core
from pivotplan.errors import InputError
from pivotplan.world.lattice import LATTICES, Cell, Point

Turn = Literal["cw", "ccw"]


class Model(StrEnum):
    """Which moves a module can make. Each model includes those before it; only squares leapfrog."""

    RESTRICTED = "restricted"
    LEAPFROG = "leapfrog"
    MONKEY = "monkey"


class Rule(NamedTuple):
    """One move of a module at (0, 0)."""

    kind: Model
    """The weakest model that has this move."""
    turn: Turn
    to: Cell
    full: tuple[Cell, ...]
    empty: tuple[Cell, ...]
    """The landing, the cells swept, and those beside the halfway cell of a square's monkey move."""
    arcs: tuple[tuple[Point, int], ...]
    """The motion: each pivot vertex in turn, and the degrees turned about it."""


# The clockwise moves of a module that stands on (0, -1) or beside (-1, 0); all others are their rotations
# and mirror images. A pivot is given as the cells that meet at it, and the degrees turned.
_Pivot = tuple[list[Cell], int]
_HEX_FOOT, _HEX_NEXT = [(0, 0), (0, -1), (1, -1)], [(1, 0), (1, -1), (2, -1)]
_FOOT, _AHEAD, _ABOVE = [(0, 0), (1, -1)], [(1, 0), (2, -1)], [(1, 0), (2, 1)]
_TABLE: dict[str, list[tuple[Model, Cell, list[Cell], list[Cell], list[_Pivot]]]] = {
    # kind, landing, must be full, must be empty, pivots
    "hex": [
        (Model.RESTRICTED, (1, -1), [(0, -1)], [(1, 0), (0, 1), (2, -1)], [(_HEX_FOOT, 120)]),
        (Model.MONKEY, (1, 0), [(0, -1), (2, -1)], [(1, -1), (0, 1)], [(_HEX_FOOT, 60), (_HEX_NEXT, 60)]),
    ],
    "square": [
        (Model.RESTRICTED, (1, 0), [(0, -1), (1, -1)], [(0, 1), (1, 1)], [(_FOOT, 90)]),
        (Model.RESTRICTED, (1, -1), [(0, -1)], [(0, 1), (1, 1), (1, 0), (2, 0), (2, -1)], [(_FOOT, 180)]),
        (Model.LEAPFROG, (1, 0), [(0, -1), (2, 0)], [(0, 1), (1, 1)], [(_FOOT, 90)]),
        (Model.LEAPFROG, (1, 0), [(-1, 0), (1, -1)], [(0, 1), (1, 1)], [(_FOOT, 90)]),
        (
            Model.MONKEY,
            (2, 0),
            [(0, -1), (2, -1)],
            [(0, 1), (1, 1), (2, 1), (1, 0), (1, -1)],
            [(_FOOT, 90), (_AHEAD, 90)],
        ),
        (
            Model.MONKEY,
            (1, 1),
            [(0, -1), (2, 1)],
            [(0, 1), (1, 0), (2, 0), (1, -1)],
            [(_FOOT, 90), (_ABOVE, 90)],
        ),
    ],
}


def models(lattice: str) -> list[Model]:
    """The lattice's models, weakest first."""
    return list(dict.fromkeys(row[0] for row in _TABLE[lattice]))


def model_named(name: str, lattice: str) -> Model:
    """The model of that name, if the lattice has it."""
    if name not in list(Model):
        raise InputError(f"the model is {name!r}; it must be one of {', '.join(models(lattice))}")
    if name not in models(lattice):
        raise InputError(f"hexagons have no {name} moves; their models are restricted and monkey")
    return Model(name)


@cache
def rules(lattice: str, model: Model) -> tuple[Rule, ...]:
    """Every move of the model, in every orientation."""
    tiling = LATTICES[lattice]
    kinds = models(lattice)[: models(lattice).index(model) + 1]

    def images(cells: list[Cell], turns: int, mirrored: bool) -> tuple[Cell, ...]:
        return tuple(tiling.image(cell, turns, mirrored) for cell in cells)

    def vertex(cells: tuple[Cell, ...]) -> Point:
        xs, ys = zip(*map(tiling.centre, cells), strict=True)
        return sum(xs) / len(cells), sum(ys) / len(cells)

    return tuple(
        Rule(
            kind,
            "ccw" if mirrored else "cw",
            tiling.image(to, turns, mirrored),
            images(full, turns, mirrored),
            images([to, *empty], turns, mirrored),
            tuple((vertex(images(cells, turns, mirrored)), degrees) for cells, degrees in pivots),
        )
        for kind, to, full, empty, pivots in _TABLE[lattice]
        if kind in kinds
        for turns in range(len(tiling.ring))
        for mirrored in (False, True)
    )


@cache
def core_rules(lattice: str, model: Model) -> _core.Rules:
    """The same table, for the core."""
    rows = [(rule.to, rule.turn == "ccw", rule.full, rule.empty) for rule in rules(lattice, model)]
    return _core.Rules(LATTICES[lattice].ring, rows)
