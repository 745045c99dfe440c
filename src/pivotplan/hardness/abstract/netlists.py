"""Gadgets built from other gadgets: the simulations in the proof that protected planning is hard."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from pivotplan.errors import GaveUp, InputError
from pivotplan.hardness.abstract.gadgets import AP, BUILT_IN, L2TS, C, Gadget, P, State, T, Transition, X
from pivotplan.hardness.abstract.network import Network, Placed, Simulation, Step, fresh_prefix, placed
from pivotplan.hardness.abstract.planar import embedding
from pivotplan.hardness.abstract.walker import Maze

MAX_GADGETS = 200_000


def netlist(text: str) -> tuple[Placed, ...]:
    """Built-in gadgets in short: each is a type, a state, and the nodes of a, a', b, b'."""
    rows = (part.split() for part in text.split(","))
    return tuple(placed(BUILT_IN[name], int(state), *nodes) for name, state, *nodes in rows)


def _simulation(kind: Gadget, state: State, gadgets: tuple[Placed, ...]) -> Simulation:
    return Simulation(gadgets, kind, state, {location: location for location in kind.locations})


SIMULATIONS = {
    C: _simulation(C, 3, netlist("AP 3 a p q b', AP 3 b p q a', T 0 p q")),
    P: _simulation(P, 3, netlist("C 3 a p b q, C 3 p a' q b'")),
    AP: _simulation(
        AP,
        3,
        netlist(
            "P 1 c a f a', P 3 c p h p, T 0 p q, P 3 q k q g, P 3 d r g r, T 0 r s, P 3 s f s h, P 1 d b k b'"
        ),
    ),
    X: _simulation(X, 0, netlist("T 0 a p, C 3 p q b m, C 2 p q b' m, T 0 q a'")),
}
"""The three L2Ts simulate one another in a cycle, and the crossing one simulates the crossover."""


def locking_toggle_from(gadget: Gadget) -> Simulation:
    """A planar, 1-toggle-protected L2T of two copies of the gadget.

    In some state, crossing one tunnel of the gadget closes another. Each tunnel of the L2T runs through the
    first of these in one copy and the second in the other, so each closes the other.
    """
    if lacks := [name for name, holds in gadget.properties.items() if not holds]:
        raise InputError(f"no locking 2-toggle is built from {gadget.name}: it fails the test '{lacks[0]}'")
    assert gadget.interaction is not None
    closing, entry = gadget.interaction
    if not gadget.leaving(closing.state, entry):
        closing = closing.undone()

    def copy(name: str, closer: tuple[str, str], closed: tuple[str, str]) -> Placed:
        used = dict(
            zip((closing.entry, closing.exit, entry, gadget.partner[entry]), closer + closed, strict=True)
        )
        return Placed(gadget, closing.state, {x: used.get(x, f"{name}.{x}") for x in gadget.locations})

    toggles = netlist("T 0 a a1, T 0 a2 a3, T 0 a4 a', T 0 b b1, T 0 b2 b3, T 0 b4 b'")
    early, late = ("b1", "b2"), ("b3", "b4")
    attempts = (
        _simulation(kind, 3, (copy("1", ("a1", "a2"), first), copy("2", second, ("a3", "a4")), *toggles))
        for kind, first, second in ((P, early, late), (AP, late, early))
    )
    return next(attempt for attempt in attempts if embedding(attempt.closed()) is not None)


class _Table(NamedTuple):
    """A simulation in each state of its gadget, and the steps inside that make each transition."""

    gadgets: dict[State, tuple[Placed, ...]]
    steps: dict[Transition, list[Step]]


def _table(simulation: Simulation) -> _Table:
    table = _Table({simulation.state: simulation.gadgets}, {})
    states = [simulation.state]
    for state in states:
        for t in (t for t in simulation.type.transitions if t.state == state):
            maze = Maze(table.gadgets[state])
            end = maze.go(maze.entered(simulation.ports[t.entry]), simulation.ports[t.exit])
            assert end is not None
            table.steps[t] = maze.steps(end)
            if t.after not in table.gadgets:
                after = {index: inner.after for index, inner in table.steps[t]}
                table.gadgets[t.after] = tuple(
                    gadget._replace(state=after.get(i, gadget.state)) for i, gadget in enumerate(maze.gadgets)
                )
                states.append(t.after)
    return table


Lift = Callable[[list[Step]], list[Step]]
"""Turns a route through one network into a route through another that was made from it."""


def substituted(network: Network, simulations: Mapping[Gadget, Simulation]) -> tuple[Network, Lift]:
    """The network with each gadget of these types replaced by its simulation."""
    tables = {kind: _table(simulation) for kind, simulation in simulations.items()}
    nodes = [node for gadget in network.gadgets for node in gadget.at.values()]
    prefix = fresh_prefix([*nodes, network.start, network.goal])
    gadgets: list[Placed] = []
    firsts = []
    for index, outer in enumerate(network.gadgets):
        firsts.append(len(gadgets))
        if outer.type not in tables:
            gadgets.append(outer)
            continue
        ports = {node: outer.at[location] for location, node in simulations[outer.type].ports.items()}
        for inner in tables[outer.type].gadgets[outer.state]:
            at = {x: ports.get(node, f"{prefix}{index}.{node}") for x, node in inner.at.items()}
            gadgets.append(Placed(inner.type, inner.state, at, outer.label))
        if len(gadgets) > MAX_GADGETS:
            raise GaveUp(f"the network grows past the limit of {MAX_GADGETS:,} gadgets")

    def inside(step: Step) -> Iterator[Step]:
        table = tables.get(network.gadgets[step.gadget].type)
        for index, transition in table.steps[step.transition] if table else [Step(0, step.transition)]:
            yield Step(firsts[step.gadget] + index, transition)

    return replace(network, gadgets=tuple(gadgets)), lambda steps: [s for step in steps for s in inside(step)]


def expanded(network: Network, l2ts: Collection[str]) -> tuple[Network, list[Lift]]:
    """The network without crossovers, and with only the L2Ts of these names. The lifts apply in turn."""
    if not any(kind.name in l2ts for kind in L2TS):
        raise ValueError("one kind of locking 2-toggle must stay")
    unwanted = {kind: simulation for kind, simulation in SIMULATIONS.items() if kind.name not in l2ts}
    lifts = []
    while any(gadget.type in unwanted for gadget in network.gadgets):
        network, lift = substituted(network, unwanted)
        lifts.append(lift)
    return network, lifts


def as_built_in(gadget: Placed) -> Placed | None:
    """The same gadget as a T, an L2T or an X, if it is one under other names or in a mirror."""
    if (found := _built_in(gadget.type, gadget.state)) is None:
        return None
    kind, state, names = found
    return Placed(kind, state, {names[x]: node for x, node in gadget.at.items()}, gadget.label)


@cache
def _built_in(own: Gadget, first: State) -> tuple[Gadget, State, dict[str, str]] | None:
    kinds = [kind for kind in (T, *L2TS, X) if len(kind.locations) == len(own.locations)]
    if own in kinds:
        return own, first, {x: x for x in own.locations}
    for kind in kinds:
        for order in kind.locations, kind.locations[::-1]:
            for turn in range(len(order)):
                names = dict(zip(own.locations, order[turn:] + order[:turn], strict=True))
                for state in kind.states:
                    if _in_step(own, first, kind, state, names):
                        return kind, state, names
    return None


def _in_step(own: Gadget, first: State, kind: Gadget, state: State, names: dict[str, str]) -> bool:
    """Whether the two offer the same traversals for ever. `kind` is deterministic."""
    seen = {(first, state)}
    pairs = list(seen)
    for mine, theirs in pairs:
        for location in own.locations:
            ours, others = own.leaving(mine, location), kind.leaving(theirs, names[location])
            if {names[t.exit] for t in ours} != {t.exit for t in others}:
                return False
            new = {(t.after, others[0].after) for t in ours} - seen
            seen |= new
            pairs += new
    return True
