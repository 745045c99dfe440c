"""What the command prints: results on standard output, messages on standard error."""

import json
import os
import sys
from typing import TYPE_CHECKING, Any

from pivotplan.errors import InputError

if TYPE_CHECKING:
    from pivotplan.io.parts import Thing

Facts = dict[str, Any]

_MODULES = {"hex": "hexagon", "square": "square", "cube": "cube", "fcc": "fcc module"}


def report(facts: Facts, text: str, as_json: bool) -> None:
    """Prints a command's result: one JSON object, or else the text."""
    try:
        print(json.dumps(facts) if as_json else text, flush=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        hush()
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def fail(code: int, kind: str, message: str, as_json: bool) -> int:
    """Prints why the command did not finish, and returns `code`."""
    lead = "" if code == 2 else f"{kind}: "
    printable = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in message)
    print(f"pivotplan: {lead}{printable}", file=sys.stderr)
    if as_json:
        try:
            print(json.dumps({"error": message, "kind": kind, "exit": code}), flush=True)
        except OSError:
            hush()
    return code


def hush() -> None:
    """Drops a standard output that has failed, or Python would complain of it on leaving."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def modules_of(number: int, lattice: str) -> str:
    """So many modules, by their name on the lattice.

    >>> modules_of(1200, "hex")
    '1,200 hexagons'
    """
    return counted(number, _MODULES[lattice])


def describe(thing: "Thing") -> tuple[Facts, str]:
    """The size of a shape, task or plan, as facts and in words such as 'a shape of 9 cubes'."""
    from pivotplan.world.plan import Plan
    from pivotplan.world.shape import Shape

    start = thing if isinstance(thing, Shape) else thing.start
    facts: Facts = {"kind": type(thing).__name__.lower(), "lattice": start.lattice, "modules": len(start)}
    modules = modules_of(len(start), start.lattice)
    if not isinstance(thing, Plan):
        return facts, f"a shape of {modules}" if thing is start else f"a task for {modules}"
    facts |= {"model": thing.model, "moves": len(thing.moves), "steps": thing.step_count}
    length = counted(len(thing.moves), "move")
    length += f" in {counted(thing.step_count, 'step')}" if thing.steps else ""
    return facts, f"a plan of {length} for {modules} in the {thing.model} model"


def report_written(thing: "Thing", path: str, as_json: bool) -> None:
    facts, words = describe(thing)
    report(facts | {"output": path}, f"Wrote {path}: {words}.", as_json)
