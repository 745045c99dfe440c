"""The proof that a tile behaves as its abstract gadget, and stays harmless in any robot.

Each *trial* puts modules on the stubs of a `Rig`, and looks at every configuration that can follow.
docs/tiles.md says why the trials suffice.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from itertools import combinations, product
from typing import NamedTuple

from pivotplan.errors import GaveUp
from pivotplan.hardness.tiles.rig import Rig, parked
from pivotplan.hardness.tiles.tile import SIDES, Tile, TileRole, TileState
from pivotplan.hardness.tiles.traversal import stroll, traversal
from pivotplan.space.reach import Difference, Reach
from pivotplan.world.lattice import LATTICES, Cell, name_cell, name_cells
from pivotplan.world.plan import Move, Plan
from pivotplan.world.rules import Model, model_named, rules
from pivotplan.world.verifier import verify

LIMIT = 2_000_000
"""The default limit on the configurations of one trial."""
_LOOKS = (500, 30_000)  # A damaged tile may fall apart in countless ways, but its first fault comes early.
_TRANSPARENT = (TileRole.WIRE, TileRole.TURN, TileRole.CUT, TileRole.END)


class FaultKind(StrEnum):
    """What a tile can do wrong."""

    PIECES = "pieces"
    """A piece hangs on no wire, or the states join the walls in different ways."""
    OUTSIDE = "outside"
    """A module leaves the box other than by a wire's lane."""
    SWEEP = "sweep"
    """A move needs room that may belong to another tile."""
    WALL = "wall"
    """A module of a wire's wall moves, or the one that it meets in the box."""
    EXTRA = "extra"
    """More modules leave than came."""
    CYCLE = "cycle"
    """Two pieces are joined, which closes a cycle through other tiles."""
    OBSTRUCTED = "obstructed"
    """The parked agent cannot walk off along the wire."""
    STATE = "state"
    """The agent leaves the tile in none of its states, or the tile changes state by itself."""
    FORBIDDEN = "forbidden"
    """The tile allows what its gadget does not."""
    MISSING = "missing"
    """The gadget allows what the tile does not."""
    PARTED = "parted"
    """The agent's two modules leave a sealed tile by different ports."""
    ALONE = "alone"
    """A module without its partner crosses a sealed tile or changes its state."""
    OPAQUE = "opaque"
    """A module moves in a tile that a two-module agent should only walk through."""
    SOLO = "solo"
    """A cycle through other tiles frees a module that escapes, or changes the tile for good."""


class TileFault(NamedTuple):
    """Why a tile fails."""

    kind: FaultKind
    message: str
    plan: Plan | None = None
    """The fewest moves on the rig that show the fault, where moves can show it."""


class Verdict(NamedTuple):
    """The check of one tile in one model."""

    tile: Tile
    model: Model
    configurations: int
    """How many were looked at, over all trials."""
    fault: TileFault | None


def check_tile(tile: Tile, model: str, *, limit: int = LIMIT) -> Verdict:
    """Runs every trial, up to the first fault. Raises GaveUp if one has more than `limit` configurations."""
    checker = _Checker(tile, model_named(model, tile.family.lattice), limit)
    try:
        checker.run()
    except _Failed as failure:
        return Verdict(tile, checker.model, checker.count, failure.fault)
    return Verdict(tile, checker.model, checker.count, None)


class _Failed(Exception):
    def __init__(self, kind: FaultKind, message: str, plan: Plan | None = None) -> None:
        self.fault = TileFault(kind, message, plan)


class _View(NamedTuple):
    """One configuration of a trial."""

    difference: Difference
    cells: frozenset[Cell]
    """The modules in the box."""
    out: list[str]
    """The side of each module that is on a stub, sorted."""


_Objection = tuple[FaultKind, str] | None
_Judge = Callable[[_View], _Objection]


class _Checker:
    def __init__(self, tile: Tile, model: Model, limit: int) -> None:
        self.tile, self.model, self.limit = tile, model, limit
        self.lattice, self.agent = LATTICES[tile.family.lattice], tile.family.agent
        self.sides = [port.side for port in tile.ports]
        self.ends = [0, -1][: len(tile.family.walls)]
        self.sealed = all(port.sealed for port in tile.ports)
        self.transparent = tile.role in _TRANSPARENT and not self.sealed
        self.count = 0
        self.state_of = {state.cells: state.name for state in tile.states}
        """The state that each arrangement of the box stands for. A spare module may wander within one."""
        self.risky: dict[Cell, bool] = {}
        self.rig = Rig(tile)
        self.pieces = len(set(self.rig.pieces.values()))

    def run(self) -> None:
        """The simplest trials come first, as they give the plainest counterexamples."""
        tile, pair = self.tile, self.agent > 1
        places = list(product(self.sides, self.ends))
        lone = [parked(tile, side, end)[:1] for side, end in places] if pair else []
        self.check_pieces()
        for state, (side, end) in product(tile.states, places):
            self.walk_off(state, side, end)
        for state in tile.states:
            self.at_rest(state)
        without_cycle = {
            (state, tokens): self.trial(self.rig, state, tokens, self.who(tokens), self.alone(state, tokens))
            for state, tokens in product(tile.states, [(), *lone] if pair else [])
        }
        for state, (side, end) in product(tile.states, places):
            self.whole_agent(state, side, parked(tile, side, end), f"the agent at {side}")
        if tile.agent:
            self.whole_agent(tile.states[0], self.sides[0], tile.agent, "the agent on its start")
        for state, (one, other) in product(tile.states, combinations(lone, 2)):
            if self.rig.lanes[one[0]] != self.rig.lanes[other[0]]:
                self.trial(
                    self.rig, state, one + other, self.who(one + other), self.alone(state, one + other)
                )
        self.every_way()
        for (state, tokens), known in without_cycle.items():
            self.on_a_cycle(state, tokens, known)

    def who(self, tokens: Sequence[Cell]) -> str:
        return " and ".join(f"one module at {self.rig.lanes[cell]}" for cell in tokens) or "no agent"

    def check_pieces(self) -> None:
        tile = self.tile
        ends = {side: [tile.outside(side, 0, row) for row in tile.wall_rows(side)] for side in self.sides}
        held = {number for numbers in tile.pieces.values() for number in numbers}
        for state in tile.states:
            piece = tile.pieces_in(state)
            if {side: tuple(map(piece.get, cells)) for side, cells in ends.items()} != tile.pieces:
                first = tile.states[0].name
                raise _Failed(FaultKind.PIECES, f"states {first} and {state.name} join different walls")
            if loose := [cell for cell, number in piece.items() if number not in held]:
                message = f"in state {state.name} no wall holds the modules on {name_cells(loose)}"
                raise _Failed(FaultKind.PIECES, message)
        if tile.role is TileRole.CUT and tile.pieces[self.sides[0]] == tile.pieces[self.sides[1]]:
            raise _Failed(FaultKind.PIECES, "the cut breaks no wall")
        if tile.agent and len(self.components(tile.states[0].cells.union(tile.agent))) > len(held):
            raise _Failed(FaultKind.PIECES, "the agent starts on no module")

    def at_rest(self, state: TileState) -> None:
        def judge(view: _View) -> _Objection:
            if (other := self.state_of.setdefault(view.cells, state.name)) != state.name:
                return FaultKind.STATE, f"the tile turns to state {other} by itself"
            return self.opaque(state, view)

        self.trial(self.rig, state, (), "no agent", judge)

    def whole_agent(self, state: TileState, side: str, tokens: Sequence[Cell], who: str) -> None:
        allowed = [(state.name, side)]
        for name, at in allowed:
            ways = self.tile.gadget.leaving(name, at)
            allowed += {(str(way.after), way.exit) for way in ways}.difference(allowed)

        def judge(view: _View) -> _Objection:
            if len(set(view.out)) > 1:
                if self.sealed:
                    return FaultKind.PARTED, f"its modules are at {' and '.join(view.out)}"
            elif len(view.out) == self.agent:
                if (name := self.state_of.get(view.cells)) is None:
                    return FaultKind.STATE, f"it leaves by {view.out[0]}, and the tile is in no state"
                if (name, view.out[0]) not in allowed:
                    return FaultKind.FORBIDDEN, f"it leaves by {view.out[0]} in state {name}"
            return self.opaque(state, view)

        self.trial(self.rig, state, tokens, who, judge)

    def opaque(self, state: TileState, view: _View) -> _Objection:
        if self.agent > 1 and self.transparent and (moved := state.cells - view.cells):
            return FaultKind.OPAQUE, f"the tile's own module on {name_cells(moved)} moves"
        return None

    def walk_off(self, state: TileState, side: str, end: int) -> None:
        tile, tokens = self.tile, parked(self.tile, side, end)
        wall = tile.outside(side, 1, tile.wall_rows(side)[end])
        towards = wall[0] - tokens[0][0], wall[1] - tokens[0][1]
        moves = stroll(tile.family, tokens, SIDES[side], towards, self.agent)
        plan = Plan(self.rig.shape(state.cells.union(tokens)), moves, model=self.model)
        if verify(plan).fault:
            message = f"in state {state.name} the tile is in the way of the agent on the wire at {side}"
            raise _Failed(FaultKind.OBSTRUCTED, message, Plan(plan.start, model=self.model))

    def every_way(self) -> None:
        """Each transition can be made, with the wall on either hand, and without help from the next tile."""
        for tile in self.tile, self.tile.image(swap=True):
            ways: list[tuple[str, str | None, str]]
            ways = [(str(way.state), way.entry, way.exit) for way in tile.gadget.transitions]
            ways += [(tile.states[0].name, None, tile.ports[0].side)] * bool(tile.agent)
            for state, entry, exit in ways:
                try:
                    traversal(tile, self.model, state, entry, exit)
                except GaveUp:
                    mirrored = tile is not self.tile
                    names = dict(zip("ENWS", "NESW" if mirrored else "ENWS", strict=True))
                    way = f"get from {names[entry] if entry else 'its start'} to {names[exit]}"
                    way = "change the state" if tile.role is TileRole.WIN else way
                    hand = f" with the wall on its {'left' if mirrored else 'right'}" * (len(self.ends) > 1)
                    message = f"in state {state} the agent cannot {way}{hand}"
                    raise _Failed(FaultKind.MISSING, message) from None

    def on_a_cycle(self, state: TileState, tokens: Sequence[Cell], known: set[Difference]) -> None:
        """One module or none is here. The other may bridge a cut, and so close a cycle through the tile."""
        for (one, piece), (other, same) in combinations(self.rig.pieces.items(), 2):
            if piece == same:
                rig = Rig(self.tile, joined=[one, other])
                cycle = f"{self.who(tokens)} and a cycle through {one[0]} and {other[0]}"
                self.trial(rig, state, tokens, cycle, self.solo(tokens, known), in_cycle=True)

    def alone(self, state: TileState, tokens: Sequence[Cell]) -> _Judge:
        def judge(view: _View) -> _Objection:
            if strayed := self.strayed(tokens, view):
                return FaultKind.ALONE, strayed
            name = self.state_of.get(view.cells)
            kept = name == state.name or (name is not None and self.tile.role is TileRole.WIN)
            if len(view.out) == len(tokens) and not kept:
                return FaultKind.ALONE, "the tile does not keep its state"
            return self.opaque(state, view)

        return judge

    def solo(self, tokens: Sequence[Cell], known: set[Difference]) -> _Judge:
        def judge(view: _View) -> _Objection:
            if strayed := self.strayed(tokens, view):
                return FaultKind.SOLO, strayed
            if view.difference not in known:
                gone, come = view.difference
                cells = view.cells.union(self.rig.walls, come, set(tokens).difference(gone))
                if len(self.components(cells)) <= self.pieces:
                    return FaultKind.SOLO, "the tile holds together in a way that only the cycle allows"
            return None

        return judge

    def strayed(self, tokens: Sequence[Cell], view: _View) -> str | None:
        """In a sealed tile, each module that came alone must stay at its own port."""
        home = [self.rig.lanes[cell] for cell in tokens]
        crossed = [side for side in view.out if view.out.count(side) > home.count(side)]
        return f"a module comes out at {crossed[0]}" if self.sealed and crossed else None

    def trial(
        self,
        rig: Rig,
        state: TileState,
        tokens: Sequence[Cell],
        who: str,
        judge: _Judge,
        in_cycle: bool = False,
    ) -> set[Difference]:
        """Every configuration that follows, once none has shown a fault."""
        start = state.cells.union(tokens)
        seen: set[Difference] = set()
        for limit in [*(look for look in _LOOKS if look < self.limit), self.limit]:
            reach = rig.reach(self.model, start, limit=limit)
            for number in range(len(seen), reach.expanded):
                self.count += 1
                seen.add(difference := reach.difference(number))
                present = start.difference(difference.gone).union(difference.come)
                cells = present & rig.box
                view = _View(difference, cells, sorted(rig.lanes.get(cell, "") for cell in present - cells))
                last: list[Move] = []
                inside = len(tokens) - len(view.out)
                objection = (
                    self.escape(view, len(tokens), in_cycle) or self.join(present, inside) or judge(view)
                )
                if not objection and (wide := next(self.wide_moves(reach, number, present), None)):
                    last, objection = [wide[0]], (FaultKind.SWEEP, f"a move sweeps {name_cell(wide[1])}")
                if objection:
                    plan = Plan(reach.start, [*reach.path(number), *last], model=self.model)
                    raise _Failed(objection[0], f"in state {state.name} with {who}, {objection[1]}", plan)
            if reach.complete:
                return seen
        raise GaveUp(
            f"the tile {self.tile.name} has more than {len(reach):,} configurations in state {state.name} "
            f"with {who}; none so far shows a fault"
        )

    def escape(self, view: _View, tokens: int, in_cycle: bool) -> _Objection:
        rig, (gone, come) = self.rig, view.difference
        if moved := [cell for cell in gone if cell in rig.walls or cell in rig.joints]:
            return FaultKind.WALL, f"the module on {name_cells(moved)} leaves the wall of a wire"
        if "" in view.out:
            astray = [cell for cell in come if cell not in rig.box and cell not in rig.lanes]
            return FaultKind.OUTSIDE, f"a module gets to {name_cells(astray)}, outside the box and the lanes"
        if len(view.out) > tokens:
            kind = FaultKind.SOLO if in_cycle else FaultKind.EXTRA
            return kind, f"more modules leave than came: they are at {' and '.join(view.out)}"
        return None

    def join(self, present: frozenset[Cell], inside: int) -> _Objection:
        """Only a two-module agent may bridge a cut, and `on_a_cycle` tries each tile for that.

        A sealed cut must have both modules `inside`, or the other could bridge a second cut.
        """
        may_bridge = self.agent > 1 and self.tile.role is TileRole.CUT
        if self.pieces == 1 or (may_bridge and (self.transparent or inside == self.agent)):
            return None
        if len(self.components(present | self.rig.walls)) < self.pieces:
            return FaultKind.CYCLE, "two pieces are joined, which closes a cycle through other tiles"
        return None

    def components(self, cells: frozenset[Cell]) -> list[list[Cell]]:
        grid, left, found = self.lattice.grid(cells), set(cells), []
        while left:
            found.append(grid.component(left.pop(), []))
            left.difference_update(found[-1])
        return found

    def wide_moves(self, reach: Reach, number: int, present: frozenset[Cell]) -> Iterator[tuple[Move, Cell]]:
        """The configuration's moves that sweep a cell beyond the tile's room, each with that cell."""
        gone, come = reach.difference(number)
        # A move changes the difference from the start, so it or its reverse begins or ends on a cell of one.
        if not any(map(self.is_risky, gone + come)):
            return
        for _, move in reach.moves_from(number):
            x, y = move.cell
            for rule in rules(self.lattice.name, self.model):
                if (x + rule.to[0], y + rule.to[1]) == move.to and rule.turn == move.turn:
                    full, empty = ([(x + dx, y + dy) for dx, dy in part] for part in (rule.full, rule.empty))
                    beyond = [cell for cell in empty if cell not in self.rig.room]
                    held = all(cell in present or cell in self.rig.walls for cell in full)
                    if beyond and held and present.isdisjoint(empty) and self.rig.inside(move.to):
                        yield move, beyond[0]

    def is_risky(self, cell: Cell) -> bool:
        """Whether a move between this cell and another inside could sweep a cell beyond the tile's room."""
        if cell not in self.risky:
            (x, y), rig = cell, self.rig
            self.risky[cell] = any(
                rig.inside((x + rule.to[0], y + rule.to[1]))
                and all((x + dx, y + dy) in rig.room for dx, dy in rule.full)
                and any((x + dx, y + dy) not in rig.room for dx, dy in rule.empty)
                for rule in rules(self.lattice.name, self.model)
            )
        return self.risky[cell]
