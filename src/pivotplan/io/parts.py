"""What the formats share: the things that a file can hold, and how an error names its place."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO, Literal, NamedTuple

from pivotplan.errors import InputError
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task, check_pair
from pivotplan.world.verifier import verify

Thing = Shape | Task | Plan
Part = Literal["start", "target"]

SIGNATURE = b"\x89PVP\r\n\x1a\n"
"""The first bytes of a binary plan. A copy in text mode changes them."""


MODULE_TYPES = {
    "catoms2d": "hex",
    "hexanodes": "hex",
    "smartblocks": "square",
    "blinkyblocks": "cube",
    "slidingcubes": "cube",
    "catoms3d": "fcc",
    "datoms": "fcc",
}
"""VisibleSim's modules, and their lattices."""


class Hints(NamedTuple):
    """What the user says of a file, where the file itself does not."""

    modules: int | None = None
    lattice: str | None = None
    module_type: str | None = None
    problem: str | None = None
    """The file that has the start, for one that lists only moves."""


class Painted(NamedTuple):
    """The contents of a file in which colours are mere paint, and ask nothing of a plan."""

    thing: Thing


def module_type_in(name: str) -> str | None:
    """The type that a name such as world.hexanodes.xml gives."""
    return next((kind for kind in MODULE_TYPES if name.lower().endswith(f".{kind}.xml")), None)


@contextmanager
def opened(name: str) -> Iterator[BinaryIO]:
    if "\0" in name:
        raise InputError("cannot read: the name holds a zero byte")
    try:
        with open(name, "rb") as file:
            yield file
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None


def lattice_in_space(cells: Collection[Sequence[int]], said: str | None = None) -> str:
    """Neighbouring cubes differ in the parity of x + y + z, and neighbours on the fcc lattice never do."""
    if said in ("cube", "fcc"):
        return said
    parities = (sum(cell) % 2 for cell in cells)
    first = next(parities, 0)
    return "fcc" if len(cells) > 1 and all(parity == first for parity in parities) else "cube"


def lone_shape(thing: Thing, holder: str) -> Shape:
    if not isinstance(thing, Shape):
        raise InputError(f"{holder} holds one shape; choose it with --part start or target")
    return thing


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
