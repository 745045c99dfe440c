"""Seeded legal plans in every built-in model, with parallel steps and a colour for each module."""

from functools import cache
from random import Random

import pivotplan as pp
from pivotplan.world.tables import KINDS

MODELS = [(lattice, str(model)) for lattice, models in KINDS.items() for model in models]


@cache
def wander(lattice, model, start=None, count=40):
    if start is None:
        plain = pp.generate("tree", 12, lattice=lattice)
        start = plain._with(colours={cell: f"module {i}" for i, cell in enumerate(plain)})
    robot, random = pp.Robot(start, model=model), Random(1)
    moves, steps = [], []
    for _ in range(count):
        robot.move(move := random.choice(robot.legal_moves()))
        moves.append(move)
        merged = [*steps[:-1], steps[-1] + 1] if steps else [1]
        steps = merged if pp.verify(pp.Plan(start, moves, model=model, steps=merged)) else [*steps, 1]
    plan = pp.Plan(start, moves, model=model, steps=steps)
    return plan._with(target=plan.end)
