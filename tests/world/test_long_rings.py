"""On a long ring a cut test is left in doubt, and the verifier settles many doubts together."""

from random import Random

import pytest
from rings import excursions, restless_ring, ring

from pivotplan import Plan, verify
from pivotplan.world.plan import MoveList
from pivotplan.world.rules import rules

SIDE = 150
"""Long enough that no short cut test gets round the ring."""
MODELS = [("hex", "monkey"), ("square", "restricted"), ("cube", "monkey"), ("fcc", "catom")]


def followed(shape, table, first, more, steps=None):
    moves = first[:]._packed
    moves.extend(MoveList(more, table)._packed)
    return Plan(shape, moves, model=table, steps=steps)


@pytest.mark.parametrize(("lattice", "model"), MODELS)
def test_a_ring_may_be_open_at_one_corner_but_not_at_two(lattice, model):
    table, (shape, corners), rng = rules(lattice, model), ring(lattice, SIDE), Random(1)
    trips = excursions(shape, table, corners)
    for count in 0, 7, 40, 20_000:  # the last fills the list of doubts, so that it is settled on the way
        legal = [trips[i % len(trips)] for i in range(count)]
        legal = MoveList([move for trip in legal for move in trip], table)
        assert verify(followed(shape, table, legal, []), shape)

        (out, back), (other, other_back) = rng.sample(trips, 2)
        rest = [other_back, back, *legal[:20], back]  # the ring is mended, and a later fault follows
        fault = verify(followed(shape, table, legal, [out, other, *rest])).fault
        assert (fault.move, fault.rule, fault.cell) == (len(legal) + 1, "single backbone", other[0])

        steps = [1] * len(legal) + [2, 2]
        fault = verify(followed(shape, table, legal, [out, other, back, other_back], steps)).fault
        assert (fault.move - len(legal), fault.rule) in [(0, "single backbone"), (1, "single backbone")]


def test_the_work_on_a_long_ring_follows_the_moves_and_not_the_ring():
    """The core reports once for each 131,072 units of work. A walk round the ring a trip would be 11,000."""
    plan, reports = restless_ring(), []

    assert plan.rules.robot(plan.start).replay(plan.moves._packed, (), reports.append) is None

    assert (len(plan.start), len(plan.moves)) == (24_000, 120_000)
    assert 0 < len(reports) < 300
