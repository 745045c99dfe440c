"""What the formats share: the things that a file can hold, and how an error names its place."""

from typing import Literal, NamedTuple

from pivotplan.errors import InputError
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task, check_pair
from pivotplan.world.verifier import verify

Thing = Shape | Task | Plan
Part = Literal["start", "target"]

SIGNATURE = b"\x89PVP\r\n\x1a\n"
"""The first bytes of a binary plan. A copy in text mode changes them."""


MODULE_TYPES = {"catoms2d": "hex", "hexanodes": "hex", "smartblocks": "square"}
"""VisibleSim's planar modules, and their lattices."""

SOLID = "this is a 3D configuration, and pivotplan plans only in the plane"


class Hints(NamedTuple):
    """What the user says of a file, where the file itself does not."""

    modules: int | None = None
    lattice: str | None = None
    module_type: str | None = None


class Painted(NamedTuple):
    """The contents of a file in which colours are mere paint, and ask nothing of a plan."""

    thing: Thing


def module_type_in(name: str) -> str | None:
    """The type that a name such as world.hexanodes.xml gives."""
    return next((kind for kind in MODULE_TYPES if name.lower().endswith(f".{kind}.xml")), None)


def paired(start: Shape, target: Shape) -> Task:
    check_pair(start, target)
    return Task(start, target)


def part_of(thing: Thing, part: Part) -> Shape:
    """The start or the target. A lone shape serves as either; a plan that names no target offers its end."""
    if isinstance(thing, Shape):
        return thing
    if part == "start":
        return thing.start
    if isinstance(thing, Task):
        return thing.target
    if thing.target is not None:
        return thing.target
    if fault := verify(thing).fault:
        raise InputError(f"the plan names no target, and has no end because it is illegal: {fault}")
    return thing.end
