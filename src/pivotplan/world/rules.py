"""Rule sets: the moves that a module can make, as values. All that depends on them is derived here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, cached_property
from typing import Any, Literal, NamedTuple

from pivotplan import _core
from pivotplan.errors import InputError
from pivotplan.world.colours import meant, spelling
from pivotplan.world.lattice import LATTICES, Cell, Point, lattice_named, minus, name_cell, plus
from pivotplan.world.shape import Shape, as_cell
from pivotplan.world.tables import KINDS, ROWS

Turn = Literal["cw", "ccw"]

SIGHT = _core.spatial.SIGHT
"""A rule's cells lie within so many of both its start and its landing, along each axis."""
MAX_RULES = 4096


class Model(StrEnum):
    """The paper's models. Each includes those before it; only squares and cubes leapfrog.

    >>> Model.MONKEY == "monkey"
    True
    """

    RESTRICTED = "restricted"
    LEAPFROG = "leapfrog"
    MONKEY = "monkey"


class Rule(NamedTuple):
    """One move of a module at the origin."""

    kind: str
    """The weakest model that has this move, or the name that its user gave it."""
    turn: Turn | None
    """In the paper's models; None in any other."""
    to: Cell
    full: tuple[Cell, ...]
    empty: tuple[Cell, ...]
    """The landing, the cells swept, and those beside the halfway cell of a square's monkey move."""
    arcs: tuple[tuple[Point, int], ...] = ()
    """In the paper's models, the motion: each pivot vertex in turn, and the degrees turned about it."""
    colours: tuple[tuple[Cell, str], ...] = ()
    """The colours that the mover, at the origin, and any of the full cells must have."""

    @property
    def conditions(self) -> "Conditions":
        colours = frozenset((cell, _paint_of(name)) for cell, name in self.colours)
        return Conditions(self.to, frozenset(self.full), frozenset([self.to, *self.empty]), colours)

    def inverse(self) -> "Rule":
        """The rule that allows a move exactly where this one allows the opposite move."""
        origin = minus(self.to, self.to)
        empty = [origin, *(cell for cell in self.empty if cell != self.to)]
        return Rule(
            self.kind,
            None,
            minus(origin, self.to),
            tuple(minus(cell, self.to) for cell in self.full),
            tuple(minus(cell, self.to) for cell in empty),
            colours=tuple((minus(cell, self.to) if any(cell) else cell, name) for cell, name in self.colours),
        )

    def images(self, lattice: str) -> list["Rule"]:
        """The rule under each symmetry of the lattice, without repeats."""
        found: dict[Conditions, Rule] = {}
        for image in LATTICES[lattice].symmetries:
            rule = Rule(
                self.kind,
                None,
                image(self.to),
                tuple(map(image, self.full)),
                tuple(map(image, self.empty)),
                colours=tuple((image(cell), name) for cell, name in self.colours),
            )
            found.setdefault(rule.conditions, rule)
        return list(found.values())


class Conditions(NamedTuple):
    """All of a rule that bears on what is legal."""

    to: Cell
    full: frozenset[Cell]
    empty: frozenset[Cell]
    colours: frozenset[tuple[Cell, int | str]]

    def follow_from(self, other: "Conditions") -> bool:
        """Whether these hold wherever the other ones do."""
        needs_less = self.full <= other.full and self.empty <= other.empty and self.colours <= other.colours
        return self.to == other.to and needs_less


class Metric(NamedTuple):
    """A move changes the axes by at most the stride, all told. That bounds the moves between two cells."""

    axes: tuple[Cell, ...]
    """Linear forms."""
    stride: int
    unit: bool
    """Whether no move changes any one axis by more than 1."""


@dataclass(frozen=True, repr=False)
class RuleSet:
    """The moves that modules on one lattice can make. It goes wherever a model's name goes.

    `read_moves` makes one from a move file, and every plan has its own as `plan.rules`.
    Its `lattice`, `name`, `dimension`, `reversible` and `len` are public, and it iterates over its moves,
    each with `kind` and the cells `to`, `full` and `empty` round the origin. The other members are private.

    >>> from pivotplan import Plan
    >>> Plan(Shape.hex([(0, 0)]), model="restricted").rules
    <RuleSet: 12 restricted moves on the hex lattice>
    """

    lattice: str
    name: str
    all: tuple[Rule, ...]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self.all)

    def __len__(self) -> int:
        return len(self.all)

    def __getitem__(self, index: int) -> Rule:
        return self.all[index]

    def __str__(self) -> str:
        return str(self.name)

    def __repr__(self) -> str:
        return f"<RuleSet: {len(self)} {self.name} moves on the {self.lattice} lattice>"

    def __hash__(self) -> int:
        return hash((self.lattice, self.name, len(self)))

    def __reduce__(self) -> tuple[Any, ...]:
        """What is cached holds objects of the core, which cannot be pickled."""
        return (
            (rules, (self.lattice, self.name))
            if self.built_in
            else (RuleSet, (self.lattice, self.name, self.all))
        )

    @property
    def built_in(self) -> bool:
        """Whether these are a named model's moves, and not a user's own."""
        return self.name in KINDS[self.lattice]

    @property
    def planar(self) -> bool:
        """Whether this is one of the paper's five models, which run on the planar kernel."""
        return self.all[0].turn is not None

    @property
    def dimension(self) -> int:
        """The coordinates of a cell: 2 or 3."""
        return LATTICES[self.lattice].dimension

    @property
    def kernel(self) -> "_core.Kernel":
        """The part of the core that runs these moves."""
        return _core.planar if self.planar else _core.spatial

    @cached_property
    def inverse(self) -> "RuleSet":
        """The moves that take these back, each with its rule's index. They lead away from a target."""
        if self.planar:
            return self
        return RuleSet(self.lattice, f"inverse {self.name}", tuple(rule.inverse() for rule in self))

    @cached_property
    def undoing(self) -> tuple[int | None, ...]:
        """For each rule, the index of one that can always take its move back, if there is one."""
        by_landing: dict[Cell, dict[int, Conditions]] = {}
        for index, rule in enumerate(self):
            by_landing.setdefault(rule.to, {})[index] = rule.conditions

        def undoer(back: Conditions) -> int | None:
            candidates = by_landing.get(back.to, {}).items()
            return next((index for index, own in candidates if own.follow_from(back)), None)

        return tuple(undoer(rule.inverse().conditions) for rule in self)

    @property
    def reversible(self) -> bool:
        """Whether every move can be taken back by one move."""
        return self.planar or None not in self.undoing

    @cached_property
    def both_ways(self) -> "RuleSet":
        """These moves and their inverses."""
        if self.reversible:
            return self
        return RuleSet(self.lattice, f"two-way {self.name}", self.all + self.inverse.all)

    @cached_property
    def metric(self) -> Metric:
        """Of the lattice's sets of axes, that along which these moves go least far."""

        def measured(axes: tuple[Cell, ...]) -> Metric:
            changes = [[abs(dot(axis, rule.to)) for axis in axes] for rule in self]
            return Metric(axes, max(map(sum, changes)), max(map(max, changes)) == 1)

        def strength(metric: Metric) -> float:
            """The bounds to the cells nearby, all told. Neighbours alone would not show the diagonals."""
            return sum(abs(dot(axis, cell)) for axis in metric.axes for cell in nearby) / metric.stride

        tiling = LATTICES[self.lattice]
        nearby = tiling.ball(tiling.lifted((0, 0)), 2)
        return max(map(measured, _AXES[self.lattice]), key=strength)

    @cached_property
    def _paints(self) -> dict[int | str, int]:
        wanted = dict.fromkeys(_paint_of(name) for rule in self for _, name in rule.colours)
        return {paint: number for number, paint in enumerate(wanted, 1)}

    @property
    def coloured(self) -> bool:
        """Whether a move depends on a colour."""
        return bool(self._paints)

    def paint(self, colour: str | None) -> int:
        """The core's number for a colour on which some move depends, or else 0."""
        return 0 if colour is None else self._paints.get(_paint_of(colour), 0)

    def painting(self, shape: Shape) -> list[tuple[Cell, int]]:
        """The shape's coloured cells with their paints, if any move depends on one."""
        return [(cell, self.paint(name)) for cell, name in shape.colours.items()] if self.coloured else []

    @cached_property
    def core(self) -> "_core.Rules":
        """The same table, for the core."""
        ring = LATTICES[self.lattice].ring
        rows = [
            (
                rule.to,
                rule.turn == "ccw" if self.planar else index,
                rule.full,
                rule.empty,
                [(cell, self.paint(name)) for cell, name in rule.colours],
                not any(minus(cell, rule.to) in ring for cell in rule.full),
            )
            for index, rule in enumerate(self)
        ]
        return self.kernel.Rules(ring, rows)

    def robot(self, shape: Shape) -> "_core.Robot":
        """The shape in the core, ready to make these moves."""
        anchors = list(shape.fixed), list(shape.blocked)
        return self.kernel.Robot(self.core, list(shape.cells), *anchors, self.painting(shape))

    def own_cells(self, cells: list[Cell]) -> list[Cell]:
        """Cells from the core, without the z that the spatial kernel gives to a flat lattice."""
        return cells if self.planar or self.dimension == 3 else [cell[:2] for cell in cells]


AnyModel = str | RuleSet

_XYZ = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
_AXES: dict[str, list[tuple[Cell, ...]]] = {
    "hex": [((1, 0), (0, 1), (1, 1))],
    "square": [((1, 1), (1, -1)), ((1, 0), (0, 1))],
    "cube": [_XYZ],
    "fcc": [_XYZ],
}


def dot(a: Cell, b: Cell) -> int:
    return sum(x * y for x, y in zip(a, b, strict=True))


def _paint_of(name: str) -> int | str:
    """Move files give colours as numbers, so here a name that stands for a number is that number."""
    number = meant(name)
    return spelling(name) if number is None else number


def models(lattice: str) -> list[Model]:
    """The lattice's models that have the paper's names, weakest first."""
    return [model for model in Model if model in KINDS[lattice]]


def model_named(name: AnyModel, lattice: str) -> Model:
    """The model of that name, for work that is only defined in the paper's five."""
    found = rules(lattice, name)
    if not found.planar:
        raise InputError(f"this is only for the paper's five planar models, not for {lattice} {found}")
    return Model(found.name)


def rules(lattice: str, model: AnyModel) -> RuleSet:
    """The rule set that `model` names on the lattice, or is."""
    if isinstance(model, RuleSet):
        if model.lattice != lattice:
            raise InputError(
                f"the moves are for the {model.lattice} lattice, and the shape is on the {lattice}"
            )
        return model
    names = KINDS[lattice_named(lattice).name]
    if not isinstance(model, str) or not any(model in others for others in KINDS.values()):
        raise InputError(f"the model is {model!r}; it must be one of {', '.join(names)}")
    if model not in names:
        *first, last = names
        modules = LATTICES[lattice].modules
        raise InputError(f"{modules} have no {model} moves; their models are {', '.join(first)} and {last}")
    return _built_in(lattice, str(model))


@cache
def _built_in(lattice: str, model: str) -> RuleSet:
    tiling = LATTICES[lattice]
    rows = [row for row in ROWS[lattice] if row.kind in KINDS[lattice][model]]
    name = Model(model) if model in list(Model) else model
    if tiling.dimension == 3 or not rows[0].pivots:
        lift = tiling.lifted
        plain = (
            Rule(
                row.kind,
                None,
                lift(row.to),
                tuple(map(lift, row.full)),
                tuple(map(lift, [row.to, *row.empty])),
            )
            for row in rows
        )
        return RuleSet(lattice, name, tuple(image for rule in plain for image in rule.images(lattice)))

    def images(cells: Iterable[Cell], turns: int, mirrored: bool) -> tuple[Cell, ...]:
        return tuple(tiling.image(cell, turns, mirrored) for cell in cells)

    def vertex(cells: tuple[Cell, ...]) -> Point:
        xs, ys = zip(*map(tiling.centre, cells), strict=True)
        return sum(xs) / len(cells), sum(ys) / len(cells)

    pivots = (
        Rule(
            Model(row.kind),
            "ccw" if mirrored else "cw",
            tiling.image(row.to, turns, mirrored),
            images(row.full, turns, mirrored),
            images([row.to, *row.empty], turns, mirrored),
            tuple((vertex(images(cells, turns, mirrored)), degrees) for cells, degrees in row.pivots),
        )
        for row in rows
        for turns in range(len(tiling.ring))
        for mirrored in (False, True)
    )
    return RuleSet(lattice, name, tuple(pivots))


def own_rules(lattice: str, name: str, given: Iterable[Rule]) -> RuleSet:
    """A user's rules, in their order. Raises InputError, with the rule's name, if one makes no sense."""
    checked = []
    for rule in given:
        try:
            checked.append(_checked(rule, lattice))
        except InputError as error:
            raise InputError(f"the move {rule.kind!r:.60} {error}") from None
        if len(checked) > MAX_RULES:
            raise InputError(f"there are more than {MAX_RULES:,} rules, counting their images")
    if not checked:
        raise InputError(f"there is no move for the {lattice} lattice")
    # Only a built-in model may bear its name, which stands for its rules in a plan's file.
    return RuleSet(lattice, f"own {name}" if name in KINDS[lattice] else name, tuple(checked))


def _checked(rule: Rule, lattice: str) -> Rule:
    tiling = lattice_named(lattice)

    def cells(listed: Iterable[Cell]) -> tuple[Cell, ...]:
        return tuple(dict.fromkeys(as_cell(cell, tiling.dimension) for cell in listed))

    (to,) = cells([rule.to])
    empty = cells([to, *rule.empty])
    full = cells([*rule.full, *(cell for cell, _ in rule.colours if any(cell))])
    if not any(to):
        raise InputError("lands where it starts")
    if not all(map(any, full + empty)):
        raise InputError("lists the mover's own cell as full or empty")
    if both := set(full) & set(empty):
        raise InputError(f"needs {name_cell(min(both))} both full and empty")
    for cell in (minus(to, to), *full, *empty):
        if max(map(abs, cell + minus(cell, to))) > SIGHT:
            raise InputError(
                f"reaches too far: every cell must lie within {SIGHT} of its start and its landing"
            )
    if lattice == "fcc" and (odd := [cell for cell in (to, *full) if sum(cell) % 2]):
        raise InputError(f"uses {name_cell(odd[0])}, which is no cell of the fcc lattice")
    if all(plus(to, step) in empty or not any(plus(to, step)) for step in tiling.ring):
        raise InputError("cannot land beside a module: it needs all cells there to be empty")
    return Rule(rule.kind, None, to, full, empty, colours=tuple(rule.colours))
