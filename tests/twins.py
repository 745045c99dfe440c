"""Plain Python twins of the C++ kernels: slow, and as near to the definitions as they can be."""

from random import Random

import networkx as nx

from pivotplan.shapes.generators import generate, mutated
from pivotplan.world.lattice import LATTICES, PLANAR
from pivotplan.world.rules import models, rules
from pivotplan.world.shape import Shape

MODELS = [(lattice, model) for lattice in PLANAR for model in models(lattice)]


def samples(lattice, count, most=40):
    """Seeded shapes with pockets, branches and thick parts."""
    rng = Random(lattice)
    for seed in range(count):
        family = rng.choice(["porous", "porous", "tree", "ring", "rings", "honeycomb", "random"])
        shape = generate(family, rng.randint(2, most), lattice=lattice, seed=seed)
        yield mutated(shape, rng.randrange(8), seed)


def constrained(shape, rng):
    """The shape with a few modules fixed and a few cells beside it blocked."""
    beside = {near for cell in shape for near in LATTICES[shape.lattice].neighbours(cell)} - shape.cells
    fixed, blocked = rng.sample(list(shape), len(shape) // 6), rng.sample(sorted(beside), 2)
    return Shape(shape.lattice, shape.cells, fixed=fixed, blocked=blocked)


def graph(lattice, cells):
    contact = nx.Graph()
    contact.add_nodes_from(cells)
    contact.add_edges_from((a, b) for a in cells for b in LATTICES[lattice].neighbours(a) if b in cells)
    return contact


def component(lattice, cells, seed):
    found = [seed] if seed in cells else []
    left = set(cells) - {seed}
    for cell in found:
        new = left.intersection(LATTICES[lattice].neighbours(cell))
        left -= new
        found += new
    return set(found)


def connected(lattice, cells):
    return not cells or component(lattice, cells, min(cells)) == cells


def view(cells, centre):
    window = [(centre[0] + dx, centre[1] + dy) for dy in range(-2, 3) for dx in range(-2, 3)]
    return sum(1 << i for i, cell in enumerate(window) if cell in cells)


def placed(offsets, at):
    return {(at[0] + dx, at[1] + dy) for dx, dy in offsets}


def pivots(lattice, model, backbone, cell):
    """Each move from `cell` that has its supports and its room, with the cells that it sweeps."""
    return {
        (cell, *placed([rule.to], cell), rule.turn == "ccw"): placed(rule.empty, cell)
        for rule in rules(lattice, model)
        if placed(rule.full, cell) <= backbone and not placed(rule.empty, cell) & backbone
    }


class Robot:
    """The twin of `_core.Robot`, without a state: each method is given the cells."""

    def __init__(self, shape, model):
        self.shape, self.lattice, self.model = shape, shape.lattice, model

    def options(self, cells, cell):
        rest = cells - {cell}
        if cell not in cells or cell in self.shape.fixed:
            return set()
        found = {m for m in pivots(self.lattice, self.model, rest, cell) if m[1] not in self.shape.blocked}
        return found if found and connected(self.lattice, rest) else set()

    def trips(self, cells, cell):
        """The fewest moves that take the module to each cell that it can reach."""
        lengths, queue = {cell: 0}, [cell]
        for at in queue:
            for _, to, _ in self.options(cells - {cell} | {at}, at):
                if to not in lengths:
                    lengths[to] = lengths[at] + 1
                    queue.append(to)
        return lengths

    def search(self, cells, window, displaced):
        """The fewest moves inside the window that lead to each configuration."""
        lengths, queue = {cells: 0}, [cells]
        for state in queue:
            for cell, to, _ in (move for at in state & window for move in self.options(state, at)):
                after = state - {cell} | {to}
                if to in window and len(after - cells) <= displaced and after not in lengths:
                    lengths[after] = lengths[state] + 1
                    queue.append(after)
        return lengths

    def step(self, cells, moves):
        """The cells after one parallel step, or None if it is illegal."""
        movers = {move[0] for move in moves}
        backbone, claimed = cells - movers, set(movers)
        if len(movers) < len(moves) or not movers <= cells - self.shape.fixed:
            return None
        for move in moves:
            swept = pivots(self.lattice, self.model, backbone, move[0]).get(move)
            if swept is None or swept & claimed or move[1] in self.shape.blocked:
                return None
            claimed |= swept
        return backbone | {move[1] for move in moves} if connected(self.lattice, backbone) else None

    def replay(self, steps):
        """The number of legal steps at the front of `steps`, and the cells after them."""
        cells = self.shape.cells
        for done, moves in enumerate(steps):
            if (after := self.step(cells, moves)) is None:
                return done, cells
            cells = after
        return len(steps), cells

    def wander(self, rng, length, width=1):
        """Random legal steps of up to `width` moves each; fewer than `length` if the robot is stuck."""
        cells, steps = self.shape.cells, []
        for _ in range(length):
            step = []
            order = rng.sample(sorted(cells), len(cells))
            if steps and rng.random() < 0.4:  # the core treats one module's run of moves specially
                order.insert(0, steps[-1][-1][1])
            for cell in order:
                if len(step) < width and (options := sorted(self.options(cells, cell))):
                    wider = [*step, rng.choice(options)]
                    step = wider if self.step(cells, wider) else step
            if not step:
                break
            cells = self.step(cells, step)
            steps.append(step)
        return steps

    def spoiled(self, rng, steps):
        """The steps with one small change, which may or may not leave them legal."""
        steps = [list(step) for step in steps]
        at = rng.randrange(len(steps))
        cell, to, ccw = steps[at][0]
        cells = self.replay(steps[:at])[1]
        roomy = sorted(m for c in cells for m in pivots(self.lattice, "monkey", cells - {c}, c))
        match rng.randrange(6):
            case 0:
                steps[at][0] = cell, to, not ccw
            case 1:
                steps[at][0] = cell, rng.choice(LATTICES[self.lattice].ball(cell, 2)), ccw
            case 2:
                del steps[at]
            case 3:
                steps[at : at + 2] = [[move for step in steps[at : at + 2] for move in step]]
            case 4:
                steps[at:] = [[*steps[at], rng.choice(roomy)]]
            case 5:
                steps[at:] = [[rng.choice(roomy)]]
        return steps
