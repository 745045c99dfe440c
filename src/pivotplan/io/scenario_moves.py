"""From a scenario's rows of motion to a plan's moves. Whether they are legal is left to the verifier."""

from collections.abc import Iterator
from functools import lru_cache, reduce

from pivotplan import _core
from pivotplan.errors import InputError
from pivotplan.io.recognising import recognised
from pivotplan.io.scenario_rows import OVER_A_TRIANGLE, SIDES, Row, Way, axis_of, is_pivot, way_of
from pivotplan.world.lattice import Cell, minus, name_cell, plus
from pivotplan.world.limits import MAX_COORDINATE, MAX_MOVES
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, Rule, RuleSet, dot, own_rules, rules
from pivotplan.world.shape import Shape, as_cell
from pivotplan.world.tables import KINDS

Line = tuple[int, list[int]]
"""The line's number, and its five integers."""
_Moment = dict[int, tuple[int, Row]]
"""For each module that moves in a block, its line and its row."""


class Motions:
    """The moves in space, each with the number of its way. Only the whole file tells lattice and model."""

    def __init__(self, blocks: Iterator[list[Line]], places: dict[int, Cell], cubic: bool) -> None:
        self.moves = _core.spatial.Moves()
        self.steps: list[int] = []
        self.ways: dict[Way, int] = {}
        self._cubic, self._places, self._full = cubic, dict(places), set(places.values())
        self._mistakable = ""
        moments = map(self._moment, blocks)
        following = next(moments, None)
        while (moment := following) is not None:
            following = next(moments, None)
            self._step(moment, following or {})

    def _moment(self, block: list[Line]) -> _Moment:
        moment = {}
        for number, (module, code, dx, dy, dz) in block:
            if module not in self._places:
                raise InputError(f"line {number}: there is no module {module}")
            if (row := _row(code, (dx, dy, dz), self._cubic)) is None:
                offset = f"{dx},{dy},{dz}" if dz else f"{dx},{dy}"
                raise InputError(f"line {number}: no pivot with the anchor code {code} moves by {offset}")
            moment[module] = number, row
        if len(moment) < len(block):
            raise InputError(f"line {block[0][0]}: a module moves twice in this block")
        return moment

    def _step(self, moment: _Moment, following: _Moment) -> None:
        """Takes the second halves of its monkey moves out of the `following` moment."""
        places, full = self._places, self._full
        full.difference_update(places[module] for module in moment)
        for module, (line, row) in moment.items():
            x, y, z = cell = places[module]
            dx, dy, dz = row.offset
            to: Cell = x + dx, y + dy, z + dz
            way: Way = (row,)
            if self._cubic and row.code > 0:
                if dx * dx + dy * dy + dz * dz == 2:
                    self._mistakable = self._mistakable or self._round_nothing(line, row, cell)
                elif module in following and self._is_halfway(to, row, following[module][1]):
                    way = row, following.pop(module)[1]
                    to = plus(to, way[1].offset)
            places[module] = to if max(map(abs, to)) <= MAX_COORDINATE else as_cell(to, 3)
            self.moves.append((cell, to, self.ways.setdefault(way, len(self.ways))))
        full.update(places[module] for module in moment)
        if moment:
            self.steps.append(len(moment))
        if len(self.moves) > MAX_MOVES:
            raise InputError(f"the plan has more moves than the limit of {MAX_MOVES:,}")

    def _is_halfway(self, cell: Cell, first: Row, second: Row) -> bool:
        """A quarter turn that ends with no neighbour in its plane is half of a monkey move."""
        x, y, z = cell
        around = _round_the_halfway(first, second)
        return bool(around) and self._full.isdisjoint((x + dx, y + dy, z + dz) for dx, dy, dz in around)

    def _round_nothing(self, line: int, row: Row, cell: Cell) -> str:
        """What is wrong with a half turn round an empty cell that has the supports of a monkey move.

        The two have the same ends and sense, and a plan in the paper's models keeps no more of a move.
        """
        (x, y, z), (dx, dy, dz) = cell, SIDES[row.code]
        pivot = x + dx, y + dy, z + dz
        if pivot in self._full or not {minus(pivot, row.offset), plus(pivot, row.offset)} <= self._full:
            return ""
        return (
            f"line {line}: this half turn is round the empty cell {name_cell(pivot[:2])}; "
            "a monkey move is two quarter turns"
        )

    @property
    def level(self) -> bool:
        """Whether no move leaves the plane of x and y, or rolls on a side that does."""
        return not any(row.offset[2] or row.code in (3, 6) for way in self.ways for row in way)

    def plan(self, start: Shape, named: str | None, *, older: bool) -> Plan:
        """`named` is the model that the header tells. In the `older` form a slide's code binds nothing."""
        model = self._model(start.lattice, named)
        steps = self.steps if len(self.steps) < len(self.moves) else []
        if model.planar:
            return Plan(start, self._turns(), model=model, steps=steps)
        candidates = [_candidates(way, model, older) for way in self.ways]
        return Plan(start, recognised(start, self.moves, steps, model, candidates), model=model, steps=steps)

    def _model(self, lattice: str, named: str | None) -> RuleSet:
        rows = [row for way in self.ways for row in way]
        named = named if named in KINDS[lattice] else None
        if lattice == "fcc":
            rolls = any(row.code > OVER_A_TRIANGLE or 2 in map(abs, row.offset) for row in rows)
            return rules(lattice, named or ("catom" if rolls else Model.MONKEY))
        slides = [row.code <= 0 for row in rows]
        if not any(slides):
            return rules(lattice, named or Model.MONKEY)
        if all(slides):
            return rules(lattice, "sliding")
        return own_rules(
            lattice, "monkey and sliding", [*rules(lattice, Model.MONKEY), *rules(lattice, "sliding")]
        )

    def _turns(self) -> _core.Moves:
        if self._mistakable:
            raise InputError(self._mistakable)
        ccw = [axis_of(way[0].offset, SIDES[way[0].code])[2] > 0 for way in self.ways]
        turns = _core.planar.Moves()
        for cell, to, way in map(self.moves.__getitem__, range(len(self.moves))):
            turns.append((cell[:2], to[:2], ccw[way]))
        return turns


@lru_cache(maxsize=1 << 10)
def _row(code: int, offset: Cell, cubic: bool) -> Row | None:
    """None if it claims a pivot that no cube makes."""
    row = Row(code, offset)
    return row if not cubic or code <= 0 or is_pivot(row) else None


@lru_cache(maxsize=1 << 10)
def _round_the_halfway(first: Row, second: Row) -> list[Cell]:
    """If these are the halves of a monkey move, the offsets from its halfway cell that are empty."""
    side = SIDES[first.code]
    away, back = minus((0, 0, 0), side), minus((0, 0, 0), first.offset)
    goes_on = second.code > 0 and second.offset in (first.offset, away)
    if not goes_on or axis_of(second.offset, SIDES[second.code]) != axis_of(first.offset, side):
        return []
    return [(0, 0, 0), side, away, first.offset, back]


def _candidates(way: Way, model: RuleSet, older: bool) -> list[int]:
    """The rules that these rows may mean."""
    code, to = way[0].code, reduce(plus, (row.offset for row in way))

    def may_mean(rule: Rule) -> bool:
        own = way_of(model.lattice, rule)
        if code > 0:
            return own == way
        if model.lattice == "fcc":  # Its modules never slide: the code only leaves the motion open.
            return True
        tells_the_way = not older and code >= -3 and code < 0 and dot(to, SIDES[-code]) and own[0].code
        return own == way if tells_the_way else own[0].code <= 0

    return [index for index, rule in enumerate(model) if (*rule.to, 0)[:3] == to and may_mean(rule)]
