"""Rule sets of every sort, and a plain Python twin of the spatial kernel that takes them all.

A state is a frozenset of (cell, colour), where None is no colour.
"""

from collections import defaultdict
from functools import cache

from twins import connected

from pivotplan import Plan, Shape
from pivotplan.world.lattice import LATTICES, minus, plus
from pivotplan.world.rules import Rule, own_rules, rules
from pivotplan.world.tables import KINDS


def _own(lattice, name, *rows):
    given = [Rule(name, None, to, full, empty, colours=colours) for to, full, empty, colours in rows]
    return own_rules(lattice, name, [i for rule in given for i in rule.images(lattice)])


def _some(table, name, keep):
    return own_rules(table.lattice, name, filter(keep, table))


_SLIDE = (1, 0), [(0, -1), (1, -1)], []
_CORNER = (1, -1), [(0, -1)], [(1, 0)]
_CUBE_CORNER = (1, -1, 0), [(0, -1, 0)], [(1, 0, 0)]

BUILT_IN = [
    table for lattice in KINDS for name in KINDS[lattice] if not (table := rules(lattice, name)).planar
]
OWN = [
    _some(rules("hex", "monkey"), "clockwise", lambda rule: rule.turn == "cw"),
    _some(rules("square", "sliding"), "never-up", lambda rule: rule.to[1] <= 0),
    _some(rules("cube", "sliding"), "never-back", lambda rule: rule.to[0] >= 0),
    _some(rules("fcc", "catom"), "never-down", lambda rule: rule.to[2] >= 0),
    _own("square", "jumps", (*_SLIDE, ()), ((2, 2), [], [], ())),
    _own("square", "vaults", ((3, 0), [(1, 0)], [], ()), (*_CORNER, ())),
    _own("cube", "leaps", ((2, 1, 0), [(1, 0, 0)], [], ()), (*_CUBE_CORNER, ())),
]
COLOURED = [
    _own("square", "red-turns", (*_SLIDE, ()), (*_CORNER, (((0, 0), "red"),))),
    _own("square", "round-red", (*_SLIDE, ()), (*_CORNER, (((0, -1), "red"),))),
    _own("cube", "blue-round-red", (*_CUBE_CORNER, (((0, 0, 0), "blue"), ((0, -1, 0), "red")))),
]
ALL = BUILT_IN + OWN + COLOURED


def label(table):
    return f"{table.lattice}-{table}"


def scattered(table, rng, n, *, fixed=0, blocked=0, colours=False):
    """A random shape. Blocked cells lie beside it."""
    tiling = LATTICES[table.lattice]
    cells = [tiling.lifted((0, 0))]
    while len(cells) < n + blocked:
        if (cell := plus(rng.choice(cells[:n]), rng.choice(tiling.ring))) not in cells:
            cells.append(cell)
    names = {cell: rng.choice(["red", "red", "blue", None]) for cell in cells[:n]}
    return Shape(
        table.lattice,
        cells[:n],
        fixed=rng.sample(cells[:n], fixed),
        blocked=cells[n:],
        colours={cell: name for cell, name in names.items() if name and (colours or table.coloured)},
    )


def movable(table, rng, n, **details):
    """A random shape that has a legal move."""
    shapes = (scattered(table, rng, n, **details) for _ in range(1000))
    return next(shape for shape in shapes if table.robot(shape).legal_moves())


def state_of(shape):
    return frozenset((cell, shape.colours.get(cell)) for cell in shape.cells)


def normal(state):
    """The translate whose least cell is the origin."""
    least = min(cell for cell, _ in state)
    return frozenset((minus(cell, least), colour) for cell, colour in state)


@cache
def _by_support(table):
    """The rules under one of their supports, or under None. Testing every rule would be too slow."""
    found = defaultdict(list)
    for index, rule in enumerate(table):
        found[rule.full[0] if rule.full else None].append(index)
    return found


class Twin:
    """What is legal for one shape's modules, straight from the definitions."""

    def __init__(self, shape, table):
        self.shape, self.table, self.start = shape, table, state_of(shape)
        self.ring = LATTICES[table.lattice].ring

    def fits(self, rule, colour, around):
        """`around` has the colours of the modules that stay, by their offsets from the mover."""
        return (
            all(offset in around for offset in rule.full)
            and around.keys().isdisjoint(rule.empty)
            and all((around[offset] if any(offset) else colour) == name for offset, name in rule.colours)
            and any(plus(rule.to, step) in around for step in self.ring)
        )

    def roomy(self, state):
        """The moves that fit, whether or not the module may leave and land."""
        for cell, colour in sorted(state):
            around = {minus(other, cell): name for other, name in state if other != cell}
            indices = (i for offset in (None, *around) for i in _by_support(self.table).get(offset, ()))
            for index in sorted(indices):
                if self.fits(self.table[index], colour, around):
                    yield cell, plus(cell, self.table[index].to), index

    def moves(self, state):
        cells = {cell for cell, _ in state}
        free = {cell for cell in cells - self.shape.fixed if connected(self.table.lattice, cells - {cell})}
        return [move for move in self.roomy(state) if move[0] in free and move[1] not in self.shape.blocked]

    def after(self, state, moves):
        landings = {cell: to for cell, to, _ in moves}
        return frozenset((landings.get(cell, cell), colour) for cell, colour in state)

    def allows(self, state, moves):
        """Whether the moves make a legal parallel step."""
        colours, claimed = dict(state), {move[0] for move in moves}
        if len(claimed) < len(moves) or not claimed <= colours.keys() - self.shape.fixed:
            return False
        staying = colours.keys() - claimed
        for cell, to, index in moves:
            rule = self.table[index]
            swept = {plus(cell, offset) for offset in rule.empty}
            around = {minus(other, cell): colours[other] for other in staying}
            if to != plus(cell, rule.to) or to in self.shape.blocked or swept & claimed:
                return False
            if not self.fits(rule, colours[cell], around):
                return False
            claimed |= swept
        return connected(self.table.lattice, staying)

    def replay(self, steps):
        """The number of legal steps at the front, and the state after them."""
        state = self.start
        for done, moves in enumerate(steps):
            if not self.allows(state, moves):
                return done, state
            state = self.after(state, moves)
        return len(steps), state

    def wander(self, rng, length, width=1):
        """Random legal steps of up to `width` moves each; fewer than `length` if the robot is stuck."""
        state, steps = self.start, []
        while len(steps) < length and (options := self.moves(state)):
            rng.shuffle(options)
            if steps and rng.random() < 0.4:  # the core treats one module's run of moves specially
                options.sort(key=lambda move: move[0] != steps[-1][-1][1])
            step = options[:1]
            for move in options[1:width]:
                step = [*step, move] if self.allows(state, [*step, move]) else step
            state = self.after(state, step)
            steps.append(step)
        return steps

    def distances(self, key=lambda state: state, most=None):
        """The fewest moves to each state that is reached, or None if there are more than `most`."""
        found, queue = {key(self.start): 0}, [key(self.start)]
        for state in queue:
            for move in self.moves(state):
                if (after := key(self.after(state, [move]))) not in found:
                    found[after] = found[state] + 1
                    queue.append(after)
            if most and len(found) > most:
                return None
        return found

    def plan(self, steps):
        moves = [move for step in steps for move in step]
        return Plan(self.shape, moves, model=self.table, steps=map(len, steps))


def steps_of(plan):
    moves = iter(plan.moves)
    return [[next(moves) for _ in range(size)] for size in plan.steps or [1] * len(plan.moves)]
