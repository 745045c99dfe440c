"""Seeded random plans, in any model."""

from random import Random

from pivotplan import Plan
from pivotplan.world.rules import rules


def walk(start, model, moves):
    robot, rng = rules(start.lattice, model).robot(start), Random(1)
    for _ in range(moves):
        robot.play([rng.choice(robot.legal_moves())])
    return Plan(start, robot.moves, model=model)
