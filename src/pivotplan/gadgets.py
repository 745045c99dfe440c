"""Networks of gadgets and constraint graphs: build, solve and check them, and compile them into robots.

The names in `__all__` are public. docs/gadgets.md has the definitions, and the keys of the files.
"""

import os
import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import index
from typing import TYPE_CHECKING, Any, overload

from pivotplan.errors import InputError, check_type, within
from pivotplan.hardness.abstract import reading, simulate, walker
from pivotplan.hardness.abstract.gadgets import BUILT_IN, Gadget, State
from pivotplan.hardness.abstract.ncl import ConstraintGraph, flips
from pivotplan.hardness.abstract.network import Network, Placed, Simulation, Step, as_node, placed
from pivotplan.hardness.abstract.walker import LIMIT
from pivotplan.io.notes import SetAside
from pivotplan.system.atomic import save
from pivotplan.system.reporting import Report
from pivotplan.world.lattice import Cell
from pivotplan.world.plan import Plan
from pivotplan.world.rules import AnyModel, model_named
from pivotplan.world.shape import Shape

if TYPE_CHECKING:
    from pivotplan.hardness.compiler.reduce import Machine

__all__ = [
    "ConstraintGraph",
    "Network",
    "Reduction",
    "Simulation",
    "check",
    "place",
    "read",
    "reduce",
    "solve",
    "write",
]


def place(kind: str | Gadget, state: State, *nodes: str | int, label: str = "") -> Placed:
    """A gadget for a network, with its locations, in alphabetical order, at these nodes.

    `kind` is T, H, P, AP, C or X, or a type of your own from `read`. A node is a word or a whole number.

    >>> place("AP", 3, "s", "p", "q", "g").at
    {'a': 's', "a'": 'p', 'b': 'q', "b'": 'g'}
    """
    if not isinstance(kind, Gadget):
        if not isinstance(kind, str) or kind not in BUILT_IN:
            raise InputError(f"there is no type {kind!r:.60}; use {', '.join(BUILT_IN)}, or one from `read`")
        kind = BUILT_IN[kind]
    kind.check_state(state)
    check_type(label, str, "the label")
    if len(nodes) != len(kind.locations):
        locations = " ".join(sorted(kind.locations))
        raise InputError(f"type {kind.name!r} needs a node for each of {locations}, and got {len(nodes)}")
    return placed(kind, state, *map(as_node, nodes), label=label)


def read(source: str | os.PathLike[str] | Mapping[str, Any]) -> reading.Abstract:
    """The Network, Simulation, ConstraintGraph or list of gadget types in a file, or in such a file's data.

    >>> read({"gadgets": [{"type": "T", "state": 0, "at": {"a": "s", "a'": "g"}}], "start": "s", "goal": "g"}
    ... ) == Network([place("T", 0, "s", "g")], "s", "g")
    True
    """
    return reading.from_data(source) if isinstance(source, Mapping) else reading.read(os.fspath(source))


def write(thing: Network | Simulation | ConstraintGraph, path: str | os.PathLike[str]) -> None:
    """Writes the JSON file that `read` and the command take, whole or not at all.

    >>> from tempfile import TemporaryDirectory
    >>> door = Network([place("T", 0, "s", "g")], "s", "g")
    >>> with TemporaryDirectory() as folder:
    ...     write(door, f"{folder}/door.json")
    ...     read(f"{folder}/door.json") == door
    True
    """
    if not isinstance(thing, Simulation):
        _check_puzzle(thing)
    with within(name := os.fspath(path)):
        if not name.lower().endswith(".json"):
            raise InputError("a puzzle is written as .json; `pivotplan show` makes a picture of that file")
        save([reading.as_json(thing).encode()], name)


@overload
def solve(puzzle: Network, *, limit: int = LIMIT, progress: Report | None = None) -> list[Step] | None: ...
@overload
def solve(
    puzzle: ConstraintGraph, *, limit: int = LIMIT, progress: Report | None = None
) -> list[int] | None: ...
def solve(
    puzzle: Network | ConstraintGraph, *, limit: int = LIMIT, progress: Report | None = None
) -> list[Step] | list[int] | None:
    """The agent's route through a network, or the fewest edges to turn; None if there is no solution.

    A step has the index of a `gadget`, and its `transition`. The route is empty if the start is the goal.
    Raises `GaveUp` after `limit` states. Warns of a start or goal at which there is no gadget.

    >>> solve(Network([place("T", 0, "s", "g")], "s", "g"))
    [Step(gadget=0, transition=Transition(state=0, entry='a', after=1, exit="a'"))]
    >>> solve(Network([place("T", 1, "s", "g")], "s", "g")) is None
    True
    """
    _check_puzzle(puzzle)
    _check_limit(limit)
    _warn_of_lost_nodes(puzzle)
    if isinstance(puzzle, Network):
        return walker.solve(puzzle, limit, progress)
    return flips(puzzle, limit, progress)


def check(simulation: Simulation, *, limit: int = LIMIT, progress: Report | None = None) -> simulate.Verdict:
    """Whether a network behaves as a gadget, and can be drawn in its place. Raises `GaveUp` at the limit.

    The verdict is true if so. Otherwise it has a `counterexample`, or the `crossing` that prevents a drawing.

    >>> side_by_side = [place("T", 0, "x", "y"), place("T", 0, "x", "y")]
    >>> verdict = check(Simulation.of(side_by_side, place("T", 0, "x", "y")))
    >>> bool(verdict), verdict.counterexample
    (False, Counterexample(traversals=[('a', "a'"), ('a', "a'")], allowed_by='network'))
    """
    check_type(simulation, Simulation, "the claim")
    _check_limit(limit)
    return simulate.check(simulation, limit, progress)


@dataclass(frozen=True)
class Reduction:
    """What `reduce` makes: a robot that can get from `start` to `target` exactly if `puzzle` is solvable.

    Both shapes have labels on the agent, its start and goal, and each gadget. Only the start has colours,
    as a target's would be demands.

    >>> robot = reduce(Network([place("T", 0, "s", "g")], "s", "g"), model="leapfrog")
    >>> {robot.start.colours[cell] for cell in robot.agent}
    {'orange'}
    >>> robot.plan().end.cells == robot.target.cells
    True
    """

    puzzle: Network | ConstraintGraph = field(repr=False, hash=False)
    model: str
    start: Shape
    target: Shape
    agent: frozenset[Cell]
    """The modules that set out from the start."""
    tiles: Mapping[str, int] = field(hash=False)
    """How many tiles have each role."""

    def plan(self) -> Plan | None:
        """Solves the puzzle: the verified plan, or None if there is none. Raises `GaveUp` if too hard.

        >>> reduce(Network([place("T", 0, "s", "g")], "s", "g"), model="leapfrog").plan().method
        'reduce'
        """
        from pivotplan.hardness.compiler.witness import witness

        return witness(self._machine, self.model)

    @cached_property
    def _machine(self) -> "Machine":
        return _compiled(self.puzzle, self.start.lattice, self.model, None)

    def __getstate__(self) -> dict[str, Any]:
        """The machine holds closures. The same puzzle always gives the same one, so it is made again."""
        return {key: value for key, value in vars(self).items() if key != "_machine"}


def reduce(
    puzzle: Network | ConstraintGraph,
    *,
    lattice: str = "square",
    model: AnyModel = "monkey",
    progress: Report | None = None,
) -> Reduction:
    """Compiles a planar puzzle into a robot, without solving it. Raises `InputError` if it cannot be built.

    >>> shut = reduce(Network([place("T", 1, "s", "g")], "s", "g"), model="leapfrog")
    >>> len(shut.start) == len(shut.target), shut.plan()
    (True, None)
    """
    _check_puzzle(puzzle)
    _warn_of_lost_nodes(puzzle)
    name = model_named(model, lattice).value
    machine = _compiled(puzzle, lattice, name, progress)
    tiles = Counter(tile.role.value for tile, _ in machine.circuit.parts)
    made = Reduction(puzzle, name, machine.start, machine.target, machine.agent, dict(tiles))
    vars(made)["_machine"] = machine
    return made


def _compiled(
    puzzle: Network | ConstraintGraph, lattice: str, model: str, progress: Report | None
) -> "Machine":
    from pivotplan.hardness.compiler import reduce as compiler

    return compiler.reduce(puzzle, compiler.tiles_for(lattice, model), progress)


def _check_puzzle(puzzle: object) -> None:
    if not isinstance(puzzle, Network | ConstraintGraph):
        raise TypeError(f"the puzzle must be a Network or a ConstraintGraph, not {type(puzzle).__name__}")


def _warn_of_lost_nodes(puzzle: Network | ConstraintGraph) -> None:
    """A misspelt start or goal would otherwise pass for a puzzle that has no solution."""
    if isinstance(puzzle, Network) and puzzle.start != puzzle.goal:
        nodes = {node for gadget in puzzle.gadgets for node in gadget.at.values()}
        for role, node in ("start", puzzle.start), ("goal", puzzle.goal):
            if node not in nodes:
                warnings.warn(f"no gadget is at the {role}, {node!r:.60}", SetAside, stacklevel=3)


def _check_limit(limit: int) -> None:
    if index(limit) < 1:
        raise InputError(f"the limit is {limit}; it must be 1 or more")
