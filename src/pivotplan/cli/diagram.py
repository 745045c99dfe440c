"""`show` for gadget types, networks and constraint graphs."""

from collections.abc import Callable
from os.path import splitext
from typing import Any

from pivotplan.cli.inputs import check_not_input, print_warnings_plainly
from pivotplan.cli.output import Facts, counted, report
from pivotplan.cli.picture_options import picture_keywords
from pivotplan.errors import InputError, within
from pivotplan.hardness.abstract.ncl import ConstraintGraph
from pivotplan.hardness.abstract.network import Network
from pivotplan.hardness.abstract.reading import Abstract, read
from pivotplan.pictures.figures import BACK_ENDS, rendered
from pivotplan.pictures.naming import named
from pivotplan.pictures.options import Options
from pivotplan.pictures.scene import Scene
from pivotplan.system.atomic import probe, save


def show_diagram(file: str, output: str | None, as_json: bool, flags: dict[str, Any]) -> None:
    print_warnings_plainly()
    options = check_still(file, output, flags)
    kind, lines = _listing(thing := read(file))
    facts: Facts = {"kind": kind}
    if output is None:
        report(facts | {"drawing": "\n".join(lines) + "\n"}, "\n".join(lines), as_json)
        return
    from pivotplan.hardness.abstract.diagrams import scene

    write_still(lambda: scene(thing), file, output, options)
    report(facts | {"output": output}, f"Wrote {output}: {lines[0].rstrip(':')}.", as_json)


def check_still(file: str, output: str | None, flags: dict[str, Any], *also: str) -> Options:
    """The options of a diagram, which may `also` take these. Those for shapes and plans are refused."""
    fit = "size", "background", *also
    if unfit := [name for name, value in flags.items() if value is not None and name not in fit]:
        raise InputError(f"{named(unfit[0])} is for a plan or a shape, and {file} holds none")
    return Options(**picture_keywords(flags, output))


def write_still(draw: Callable[[], Scene], file: str, output: str, options: Options) -> None:
    """Writes the scene that is drawn from `file`, once the output is known to be good."""
    check_not_input(output, file)
    with within(output or "''"):
        if (back_end := BACK_ENDS.get(splitext(output)[1].lower())) is None:
            raise InputError(f"a diagram is a still picture; use one of {', '.join(BACK_ENDS)}")
        probe(output)
        save([rendered(back_end, draw(), options)], output)


def _listing(thing: Abstract) -> tuple[str, list[str]]:
    """What kind of thing it is, and lines that spell it out, of which the first is a summary."""
    if isinstance(thing, list):
        lines = [counted(len(thing), "gadget type")]
        for kind in thing:
            lines.append(f"{kind.name}, with the locations {' '.join(kind.locations)} in cyclic order")
            for state in kind.states:
                ways = [t for location in kind.locations for t in kind.leaving(state, location)]
                words = "; ".join(f"{t.entry} -> {t.exit} leaves {t.after}" for t in ways)
                lines.append(f"  state {state}: {words or 'closed'}")
        return "types", lines
    if isinstance(thing, ConstraintGraph):
        edges = (f"  {i}: {tail} -> {head}, weight {w}" for i, (tail, head, w) in enumerate(thing.edges))
        summary = f"a constraint graph of {counted(len(thing.edges), 'edge')}; edge {thing.flip} should turn"
        return "constraint graph", [summary, *edges]
    if isinstance(thing, Network):
        aim = f"from {thing.start!r} to {thing.goal!r}"
    else:
        aim = f"meant to simulate {thing.type.name} in state {thing.state}"
    lines = [f"a network of {counted(len(thing.gadgets), 'gadget')}, {aim}"]
    for index, (kind, state, at, _) in enumerate(thing.gadgets):
        places = ", ".join(f"{location} at {node}" for location, node in at.items())
        lines.append(f"  {index}: {kind.name} in state {state}, {places}")
    return type(thing).__name__.lower(), lines
