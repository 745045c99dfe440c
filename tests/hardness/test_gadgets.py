"""Gadgets, their simulations, and the search of networks."""

import random
from dataclasses import replace

import pytest
from puzzles import random_gadget, random_network, reachable

from pivotplan import GaveUp, InputError
from pivotplan.hardness.abstract.gadgets import AP, L2TS, C, Gadget, H, P, T, Transition, X, reversible
from pivotplan.hardness.abstract.netlists import SIMULATIONS, expanded, locking_toggle_from, netlist
from pivotplan.hardness.abstract.network import Network, Placed, Simulation, placed
from pivotplan.hardness.abstract.simulate import check
from pivotplan.hardness.abstract.walker import solve

DIODE = Gadget("diode", ("a", "b"), (Transition(0, "a", 0, "b"),))
COIN = reversible("coin", "a b", [(0, "a", 1, "b"), (0, "a", 2, "b")])
TWO_WIRES = reversible("wires", "a a' b b'", [(s, x, 1 - s, x + "'") for s in (0, 1) for x in "ab"])


@pytest.mark.parametrize(
    ("gadget", "lacks"),
    [
        *((kind, []) for kind in (P, AP, C, X)),
        (T, ["interacting tunnels"]),
        (TWO_WIRES, ["interacting tunnels"]),
        (H, ["deterministic", "on tunnels", "interacting tunnels"]),
        (DIODE, ["reversible", "interacting tunnels"]),
        (COIN, ["deterministic", "interacting tunnels"]),
    ],
)
def test_the_four_properties(gadget, lacks):
    assert [name for name, holds in gadget.properties.items() if not holds] == lacks
    if lacks:
        with pytest.raises(InputError, match=lacks[0]):
            locking_toggle_from(gadget)


def test_the_search_agrees_with_a_plain_one_and_its_routes_are_legal():
    for seed in range(150):
        network = random_network(seed, 2 + seed % 5, (T, T, T, T, H, P, X, DIODE, COIN), degree=5)
        reached = reachable(network)
        for goal in {node for gadget in network.gadgets for node in gadget.at.values()}:
            steps = solve(replace(network, goal=goal))
            assert (steps is not None) == (goal in reached)
            node, states = network.start, [gadget.state for gadget in network.gadgets]
            for index, t in steps or ():
                gadget = network.gadgets[index]
                assert (t.state, gadget.at[t.entry]) == (states[index], node)
                assert t in gadget.type.transitions
                node, states[index] = gadget.at[t.exit], t.after
            assert steps is None or node == goal


def test_cycles_of_toggles_do_not_multiply_the_states():
    rng = random.Random(0)
    pairs = [[f"{x},{y}", f"{x + dx},{y + 1 - dx}"] for x in range(20) for y in range(20) for dx in (0, 1)]
    grid = [placed(T, rng.randrange(2), *pair) for pair in pairs]
    assert solve(Network((*grid, placed(T, 1, "9,9", "goal")), "10,10", "goal"), limit=1) is None


def test_the_search_gives_up_at_its_limit():
    with pytest.raises(GaveUp, match="limit of 2 states"):
        solve(Network(netlist("P 3 s u x y, P 3 u v x y, P 3 v g x y"), "s", "g"), limit=2)


@pytest.mark.parametrize("kind", SIMULATIONS, ids=lambda kind: kind.name)
def test_each_netlist_simulates_its_gadget_but_not_with_any_state_changed(kind):
    simulation = SIMULATIONS[kind]
    assert check(simulation).holds
    for i, gadget in enumerate(gadgets := simulation.gadgets):
        for state in set(gadget.type.states) - {gadget.state}:
            spoilt = (*gadgets[:i], gadget._replace(state=state), *gadgets[i + 1 :])
            assert check(replace(simulation, gadgets=spoilt)).counterexample


@pytest.mark.parametrize("part", L2TS, ids=lambda kind: kind.name)
@pytest.mark.parametrize("whole", [*L2TS, X], ids=lambda kind: kind.name)
def test_each_locking_toggle_alone_simulates_every_state_of_the_others(part, whole):
    ports = {x: x for x in whole.locations}
    for state in whole.states:
        network, _ = expanded(Network((Placed(whole, state, ports),), "a", "b"), [part.name])
        assert {gadget.type for gadget in network.gadgets} <= {part, T}
        assert check(Simulation(network.gadgets, whole, state, ports)).holds


def test_any_reversible_deterministic_gadget_with_interacting_tunnels_gives_a_locking_toggle():
    made = [locking_toggle_from(random_gadget(seed)) for seed in range(150)]
    assert all(check(simulation).holds for simulation in made)
    assert {simulation.type for simulation in made} == {P, AP}


def claim(text, kind, state):
    return check(Simulation(netlist(text), kind, state, {x: x for x in kind.locations}))


def test_a_counterexample_says_which_side_allows_more():
    loose = claim("T 0 a a', T 0 b b'", P, 3).counterexample
    assert loose == ([("a", "a'"), ("b", "b'")], "network")
    assert claim("P 3 a a' b b'", TWO_WIRES, 0).counterexample == ([("a'", "a")], "gadget")


def test_a_change_made_without_leaving_by_another_port_counts():
    """The agent can loop through tunnel a and come back, which opens tunnel b: once."""
    assert claim("AP 1 a a a b", DIODE, 0).counterexample == ([("a", "b"), ("a", "b")], "gadget")


def test_the_order_of_the_ports_counts_but_a_mirror_image_is_free():
    verdict = claim("C 3 a a' b b'", P, 3)
    assert verdict.counterexample is None
    assert verdict.crossing.endswith("but not a b b' a'")
    assert not verdict.holds
    assert claim("P 3 b b' a a'", P, 3).holds


def test_a_simulation_must_be_planar_inside():
    assert "cyclic order of its locations" in claim("T 0 a a', C 3 p p q q", T, 0).crossing
    assert claim("T 0 a a', AP 3 p p q q", T, 0).holds
