"""Gadgets: states, locations and transitions (the paper's section "Preliminaries")."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from pivotplan.errors import InputError

State = int | str


class Transition(NamedTuple):
    """In `state` the agent may go from location `entry` to location `exit`, which leaves `after`."""

    state: State
    entry: str
    after: State
    exit: str

    def undone(self) -> "Transition":
        """The transition that would take this one back."""
        return Transition(self.after, self.exit, self.state, self.entry)


@dataclass(frozen=True)
class Gadget:
    """A type of gadget. `locations` is their cyclic order in the plane; mirror images are free.

    >>> P.leaving(3, "a")
    (Transition(state=3, entry='a', after=1, exit="a'"),)
    >>> P.is_reversible, P.is_deterministic, P.is_on_tunnels, P.has_interacting_tunnels
    (True, True, True, True)
    """

    name: str
    locations: tuple[str, ...]
    transitions: tuple[Transition, ...] = field(hash=False)

    @cached_property
    def states(self) -> tuple[State, ...]:
        """Those that the transitions name: numbers in order, then words."""
        named = {state for t in self.transitions for state in (t.state, t.after)}
        return tuple(sorted(named, key=lambda state: (isinstance(state, str), state)))

    @cached_property
    def number(self) -> dict[State, int]:
        """Each state's index in `states`."""
        return {state: index for index, state in enumerate(self.states)}

    def check_state(self, state: State) -> None:
        if state not in self.states:
            states = ", ".join(map(str, self.states[:20]))
            raise InputError(f"type {self.name!r} has no state {state!r:.60}; it has {states}")

    @cached_property
    def _leaving(self) -> dict[tuple[State, str], tuple[Transition, ...]]:
        table: dict[tuple[State, str], list[Transition]] = {}
        for t in self.transitions:
            table.setdefault((t.state, t.entry), []).append(t)
        return {key: tuple(found) for key, found in table.items()}

    def leaving(self, state: State, entry: str) -> tuple[Transition, ...]:
        """The transitions open to an agent at `entry` in `state`."""
        return self._leaving.get((state, entry), ())

    @cached_property
    def is_reversible(self) -> bool:
        """Whether every transition can be taken back at once."""
        return {t.undone() for t in self.transitions} == set(self.transitions)

    @cached_property
    def is_deterministic(self) -> bool:
        """Whether at most one transition leaves each state and location."""
        return all(len(found) == 1 for found in self._leaving.values())

    @cached_property
    def is_free(self) -> bool:
        """Whether it has one state and is reversible, as a hallway: it only joins locations."""
        return len(self.states) == 1 and self.is_reversible

    @cached_property
    def is_toggle(self) -> bool:
        """Whether it is a 1-toggle, under whatever names."""
        return len(self.states) == len(self.transitions) == 2 == len(self.partner) and self.is_reversible

    @cached_property
    def partner(self) -> dict[str, str]:
        """The other end of each location's tunnel; empty unless the transitions form a matching."""
        partner: dict[str, str] = {}
        for _, x, _, y in self.transitions:
            if x == y or partner.setdefault(x, y) != y or partner.setdefault(y, x) != x:
                return {}
        return partner

    @property
    def is_on_tunnels(self) -> bool:
        """Whether all transitions run between the matched pairs of one matching of locations."""
        return bool(self.partner)

    @cached_property
    def interaction(self) -> tuple[Transition, str] | None:
        """A transition that opens or closes a way through another tunnel, and that way's entry."""
        if self.is_on_tunnels:
            for t in self.transitions:
                for z in self.locations:
                    changed = bool(self.leaving(t.state, z)) != bool(self.leaving(t.after, z))
                    if changed and z not in (t.entry, t.exit):
                        return t, z
        return None

    @property
    def has_interacting_tunnels(self) -> bool:
        """Whether crossing some tunnel changes how another can be crossed."""
        return self.interaction is not None

    @property
    def properties(self) -> dict[str, bool]:
        """The four conditions under which planning with this gadget is PSPACE-complete."""
        return {
            "reversible": self.is_reversible,
            "deterministic": self.is_deterministic,
            "on tunnels": self.is_on_tunnels,
            "interacting tunnels": self.has_interacting_tunnels,
        }


def reversible(name: str, locations: str, forward: Iterable[tuple[State, str, State, str]]) -> Gadget:
    """The gadget with these transitions and their reverses. Spaces part the `locations`."""
    there = [Transition(*t) for t in forward]
    both = dict.fromkeys(t for way in there for t in (way, way.undone()))
    return Gadget(name, tuple(locations.split()), tuple(both))


_LOCKING = [(3, "a", 1, "a'"), (3, "b", 2, "b'")]

T = reversible("T", "a a'", [(0, "a", 1, "a'")])
"""The 1-toggle: crossing it turns it round."""
H = reversible("H", "a b c", [(0, "a", 0, "b"), (0, "b", 0, "c"), (0, "c", 0, "a")])
"""The branching hallway."""
P = reversible("P", "a b b' a'", _LOCKING)
"""The parallel locking 2-toggle (L2T): crossing a tunnel turns it round and closes the other."""
AP = reversible("AP", "a a' b b'", _LOCKING)
"""The anti-parallel L2T."""
C = reversible("C", "a b a' b'", _LOCKING)
"""The crossing L2T."""
X = reversible("X", "a b a' b'", [(0, "a", 1, "a'"), (0, "b", 2, "b'"), (2, "a", 3, "a'")])
"""The A/BA crossover: cross A, or B and then A."""

L2TS = (P, AP, C)
BUILT_IN = {gadget.name: gadget for gadget in (T, H, P, AP, C, X)}
