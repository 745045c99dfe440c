"""What the command prints: results on standard output, messages on standard error."""

import json
import os
import sys
from typing import TYPE_CHECKING, Any

from pivotplan.errors import InputError

if TYPE_CHECKING:
    from pivotplan.io.parts import Thing
    from pivotplan.world.plan import Plan

Facts = dict[str, Any]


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


def describe(thing: "Thing") -> tuple[Facts, str]:
    """The size of a shape, task or plan, as facts and in words."""
    from pivotplan.world.plan import Plan
    from pivotplan.world.shape import Shape

    start = thing if isinstance(thing, Shape) else thing.start
    facts: Facts = {"kind": type(thing).__name__.lower(), "lattice": start.lattice, "modules": len(start)}
    words = counted(len(start), f"{start.lattice} module")
    if isinstance(thing, Plan):
        facts |= {"model": thing.model, "moves": len(thing.moves), "steps": thing.step_count}
        words += f", {counted(len(thing.moves), 'move')}"
        words += f" in {counted(thing.step_count, 'step')}" if thing.steps else ""
        words += f", {thing.model} model"
    return facts, words


def describe_steps(plan: "Plan") -> tuple[Facts, str]:
    """How a plan in parallel steps compares with the lower bound on them."""
    if not plan.steps:
        return {}, ""
    bound = plan.step_bound
    ratio = plan.step_count / bound if bound else None
    words = f"; any plan takes at least {counted(bound, 'step')}" + (f", ratio {ratio:.1f}" if ratio else "")
    return {"step_bound": bound, "step_ratio": ratio}, words


def report_written(thing: "Thing", path: str, as_json: bool) -> None:
    facts, words = describe(thing)
    report(facts | {"output": path}, f"wrote {path}: a {facts['kind']}, {words}", as_json)
