"""Search, bounds, proofs, shortening and scheduling under any rule set, against brute force."""

from collections import Counter
from random import Random

import any_rules
import pytest
from any_rules import Twin, normal, scattered, state_of, steps_of

from pivotplan import Impossible, Shape, improve, plan
from pivotplan.planners.bound import lower_bound
from pivotplan.planners.exact.shortest import task
from pivotplan.world.lattice import LATTICES, plus

every_table = pytest.mark.parametrize("table", any_rules.ALL, ids=any_rules.label)


def suits(state, wish):
    """Whether the state has the wish's cells, and its colours where it has any."""
    colours = dict(state)
    return all(cell in colours and name in (None, colours[cell]) for cell, name in wish)


def wishes(twin, reached, rng, count):
    """States that are reached, and others with one module elsewhere. Some leave colours open."""
    ring = LATTICES[twin.table.lattice].ring
    states = sorted(reached, key=lambda state: sorted((cell, name or "") for cell, name in state))
    while count:
        colours = dict(rng.choice(states))
        if rng.random() < 0.5:
            moved = rng.choice(sorted(colours.keys() - twin.shape.fixed))
            colours[plus(rng.choice(sorted(colours)), rng.choice(ring))] = colours.pop(moved)
        cells, open_share = set(colours), rng.choice([0, 0.5, 1])
        whole = len(cells) == len(twin.shape) and any_rules.connected(twin.table.lattice, cells)
        if whole and not cells & twin.shape.blocked:
            count -= 1
            kept = {
                cell: name for cell, name in sorted(colours.items()) if name and rng.random() >= open_share
            }
            yield Shape(twin.table.lattice, cells, colours=kept)


def compare(twin, reached, target, anywhere, method="shortest"):
    """Returns whether there is a plan."""
    key = normal if anywhere else lambda state: state
    wish = key(state_of(target))
    optimum = min((moves for state, moves in reached.items() if suits(key(state), wish)), default=None)
    options = {"model": twin.table, "method": method, "anywhere": anywhere}
    if optimum is None:
        with pytest.raises(Impossible):
            plan(twin.shape, target, **options)
        return False
    found = plan(twin.shape, target, **options)
    done, end = twin.replay(steps_of(found))
    assert done == len(found.moves) == found.lower_bound == optimum
    assert suits(key(end), wish)
    assert anywhere or lower_bound(twin.shape, target, twin.table) <= optimum
    return True


def anchored(table, rng):
    """Compares tasks among fixed modules and blocked cells, and yields whether each has a plan."""
    n, movers = rng.randint(3, 4), 3 if table.lattice == "square" else 2
    shape = scattered(table, rng, n, fixed=max(1, n - movers), blocked=2, colours=rng.random() < 0.5)
    reached = (twin := Twin(shape, table)).distances()
    for target in wishes(twin, reached, rng, 4):
        yield compare(twin, reached, target, rng.random() < 0.3, rng.choice(["shortest", "auto"]))


def adrift(table, rng):
    """Likewise for a free robot, and a target that may lie anywhere."""
    twin = Twin(
        scattered(table, rng, 4 if table.lattice == "square" else 3, colours=rng.random() < 0.5), table
    )
    reached = twin.distances(normal)
    for target in wishes(twin, reached, rng, 3):
        yield compare(twin, reached, target, anywhere=True)


@pytest.mark.parametrize("tasks", [anchored, adrift])
def test_shortest_plans_bounds_and_proofs_agree_with_brute_force(tasks):
    rng = Random(3)
    solvable = Counter(answer for table in any_rules.ALL for answer in tasks(table, rng))
    assert solvable[True] > solvable[False] > 0


def test_a_search_from_the_start_alone_agrees_too(monkeypatch):
    monkeypatch.setattr(task, "_TARGET_MODULES", 0)
    rng = Random(4)
    assert sum(answer for table in any_rules.COLOURED * 3 for answer in anchored(table, rng)) >= 5


@every_table
def test_a_free_robot_gets_no_longer_plan_than_its_walk(table):
    rng = Random(5)
    twin = Twin(scattered(table, rng, 5), table)
    walk = twin.plan(twin.wander(rng, 5))
    found = plan(twin.shape, walk.end, model=table, method="shortest")
    assert lower_bound(twin.shape, walk.end, table) <= len(found.moves) <= len(walk.moves)
    assert twin.replay(steps_of(found)) == (len(found.moves), state_of(walk.end))


@every_table
def test_an_improved_parallel_plan_is_legal_and_ends_where_it_did(table):
    rng = Random(6)
    twin = Twin(scattered(table, rng, 12, fixed=1, blocked=2, colours=True), table)
    walk = twin.plan(twin.wander(rng, 16))
    better = improve(walk, parallel=True)
    assert twin.replay(steps_of(better)) == (better.step_count, state_of(walk.end))
    assert better.lower_bound <= len(better.moves) <= len(walk.moves)
