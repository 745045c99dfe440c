"""The robot while moves are under way. The rules of a parallel step hold at every moment."""

from collections import Counter, defaultdict
from typing import NamedTuple

from pivotplan.planners.local.module import Sight
from pivotplan.world.lattice import LATTICES, Cell, minus, name_cell, plus
from pivotplan.world.limits import MAX_COORDINATE
from pivotplan.world.rules import Rule, RuleSet
from pivotplan.world.shape import Shape


class Misstep(BaseException):
    """A module did what it may not. No Exception, so that its program does not catch it by accident."""


class Flight(NamedTuple):
    """A move under way."""

    to: Cell
    claims: list[Cell]
    """Its start, its landing and the cells that it sweeps."""
    supports: list[Cell]


class Floor:
    """Checks and records moves. In the order in which they begin, they are a legal plan."""

    def __init__(self, start: Shape, rules: RuleSet) -> None:
        self._start = start
        self._lattice = LATTICES[start.lattice]
        self._standing = self._lattice.grid(start.cells)
        self._leaned_on: Counter[Cell] = Counter()
        self._rules: defaultdict[Cell, list[tuple[Rule, int]]] = defaultdict(list)
        for number, rule in enumerate(rules):
            self._rules[rule.to].append((rule, rule.turn == "ccw" if rules.planar else number))
        self.sights: dict[Cell, Sight] = dict.fromkeys(start.cells, "full")
        """Of every cell that is not empty."""
        self.moves = rules.kernel.Moves()

    def begin(self, cell: Cell, to: Cell) -> Flight:
        """Raises Misstep, with the cause, if the move is illegal."""
        if cell in self._start.fixed:
            raise Misstep("it is fixed")
        if to in self._start.blocked or max(map(abs, to)) > MAX_COORDINATE:
            raise Misstep("the cell is blocked, or past the limit on coordinates")
        if self._leaned_on[cell]:
            raise Misstep("it supports a move under way")
        flight, tag = self._fitted(cell, to)
        if self._standing.is_cut(cell):
            raise Misstep("the modules that stay are not connected without it")
        self._standing.update([cell], [])
        self.sights.update(dict.fromkeys(flight.claims, "moving"))
        for support in flight.supports:
            self._leaned_on[support] += 1
        self.moves.append((cell, to, tag))
        return flight

    def land(self, flight: Flight) -> None:
        for cell in flight.claims:
            del self.sights[cell]
        for support in flight.supports:
            self._leaned_on[support] -= 1
        self.sights[flight.to] = "full"
        self._standing.update([], [flight.to])

    def _fitted(self, cell: Cell, to: Cell) -> tuple[Flight, int]:
        """The move by the first rule that fits. If none does, the nearest gives the cause."""
        sights = self.sights
        flaws = []
        for rule, tag in self._rules.get(minus(to, cell), ()):
            supports = [plus(cell, offset) for offset in rule.full]
            if missing := [near for near in supports if sights.get(near) != "full"]:
                flaws.append((2, f"it needs a module that stays on {name_cell(missing[0])}"))
                continue
            swept = list(dict.fromkeys([to, *(plus(cell, offset) for offset in rule.empty)]))
            if taken := [near for near in swept if near in sights]:
                what = "the module" if sights[taken[0]] == "full" else "a move under way"
                flaws.append((1, f"it would hit {what} on {name_cell(taken[0])}"))
                continue
            if rule.turn is None:  # outside the paper's models, a rule need not name a module to land beside
                beside = [c for c in self._lattice.neighbours(to) if c != cell and sights.get(c) == "full"]
                if not beside:
                    flaws.append((0, "it would touch no module that stays"))
                    continue
                supports.append(beside[0])
            return Flight(to, [cell, *swept], supports), tag
        raise Misstep(min(flaws)[1] if flaws else "no move of the model leads there")
