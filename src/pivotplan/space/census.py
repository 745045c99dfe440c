"""The reconfiguration graph of all shapes of one size."""

from collections.abc import Iterable
from dataclasses import dataclass

from pivotplan import _core
from pivotplan.errors import InputError
from pivotplan.space.shards import Job, Tally
from pivotplan.world.rules import AnyModel, rules

MOST_MODULES = _core.planar.MOST_COUNTED


@dataclass(frozen=True)
class Census:
    """Counts of the shapes of one size, up to translation.

    >>> from pivotplan import census
    >>> counts = census(3)
    >>> counts.shapes, counts.components, counts.rigid
    (11, 1, 0)
    """

    lattice: str
    model: str
    modules: int
    shapes: int
    components: int
    """A one-way move joins two shapes as any other does."""
    largest: int
    """The shapes in the largest component."""
    rigid: int
    """The shapes that have no legal move. Each is a component, unless a one-way move leads to it."""


def job_for(lattice: str, model: AnyModel, modules: int) -> Job:
    """The census that a user asks for, if there is one."""
    if isinstance(modules, bool) or not hasattr(modules, "__index__") or not 1 <= modules <= MOST_MODULES:
        raise InputError(f"a census takes a whole number of modules, from 1 to {MOST_MODULES}")
    table = rules(lattice, model)
    if table.coloured:
        raise InputError("a census counts shapes without colours, but some of these moves depend on colour")
    return Job(table, int(modules))


def total(job: Job, tallies: Iterable[Tally]) -> Census:
    """The census, from all of its shards. The hub's component has the shapes that the others leave."""
    shapes, rigid, components, members, largest = zip(*tallies, strict=True)
    with_hub = sum(shapes) - sum(members)
    return Census(
        job.rules.lattice,
        str(job.rules),
        job.modules,
        sum(shapes),
        1 + sum(components),
        max(with_hub, *largest),
        sum(rigid),
    )
