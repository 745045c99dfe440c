"""pivotplan gadget"""

from pivotplan.cli.app import Parser
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import check_not_input
from pivotplan.cli.output import Facts, counted, report
from pivotplan.cli.suggestions import files
from pivotplan.errors import InputError, PlannerFault, within
from pivotplan.gadgets import check, solve, write
from pivotplan.hardness.abstract.gadgets import BUILT_IN, Gadget
from pivotplan.hardness.abstract.ncl import ConstraintGraph
from pivotplan.hardness.abstract.netlists import locking_toggle_from
from pivotplan.hardness.abstract.network import Network, Simulation
from pivotplan.hardness.abstract.protect import prepared, protected_with
from pivotplan.hardness.abstract.reading import read, read_question
from pivotplan.hardness.abstract.walker import LIMIT
from pivotplan.hardness.tiles.file import families, names_tiles
from pivotplan.system.atomic import probe

ACTIONS = ("solve", "check", "build")


def declare(parser: Parser) -> None:
    parser.positional("action", "|".join(ACTIONS), "What to do.", suggest=ACTIONS)
    text = "A network, a constraint graph, gadget types or tiles; or a built-in."
    parser.positional(
        "file", "FILE", text, suggest=lambda prefix, **_: [*files(prefix), *BUILT_IN, *families()]
    )
    text = f"Give up after this many states (default {LIMIT:,})."
    parser.add_argument("--limit", type=int, default=LIMIT, metavar="N", help=text)
    text = "build: the network to write, as .json. check: a tile's counterexample, as a plan or picture."
    parser.add_argument("-o", "--output", metavar="FILE", help=text)
    text = "build: the only gadget beside toggles and hallways; a built-in type or a file."
    parser.add_argument(
        "--using", metavar="TYPE", help=text, suggest=lambda prefix, **_: [*files(prefix), *BUILT_IN]
    )


def run(action: str, file: str, limit: int, output: str | None, using: str | None, as_json: bool) -> int:
    """Solve, check and build the gadgets of the hardness proofs.

    solve  answers a network or a constraint graph, and gives the route.
    check  decides whether a network simulates a gadget; of a type, it lists the properties.
           Of a tile (.toml), a folder of them or a built-in family, it proves the behaviour.
    build  makes a planar 1-toggle-protected network with the same answer;
           of a type, it makes a locking 2-toggle.

      pivotplan gadget solve examples/k4-of-ors.json
      pivotplan gadget check examples/crossing-from-antiparallel.json
      pivotplan gadget check leapfrog
    """
    if action not in ACTIONS:
        raise InputError(f"there is no action {action!r}; use {', '.join(ACTIONS)}")
    if limit < 1:
        raise InputError(f"--limit is {limit}; it must be 1 or more")
    if names_tiles(file) and action != "check":
        raise InputError(f"{file}: 'gadget {action}' takes no tiles; use 'gadget check' or 'show'")
    if action == "build":
        report(*_build(file, output, using), as_json)
        return 0
    if action == "check" and using is None and names_tiles(file):
        from pivotplan.cli.tiles import check_tiles

        return check_tiles(file, limit, output, as_json)
    if output is not None or using is not None:
        raise InputError("--using is for 'gadget build', and -o for that and for checking tiles")
    if action == "solve":
        question = read_question(file)
        answer = _walk(question, limit) if isinstance(question, Network) else _turn(question, limit)
        report(*answer, as_json)
        return 0
    facts, words = _check(file, limit)
    report(facts, words, as_json)
    return 0 if facts.get("simulates", True) else 1


def _walk(network: Network, limit: int) -> tuple[Facts, str]:
    facts: Facts = {"kind": "network", "solvable": False, "route": None}
    with progress_bar() as progress:
        steps = solve(network, limit=limit, progress=progress)
    if steps is None:
        nodes = {node for gadget in network.gadgets for node in gadget.at.values()}
        lost = "".join(f"; no gadget is at {n!r}" for n in (network.start, network.goal) if n not in nodes)
        why = f"the agent cannot get from {network.start!r} to {network.goal!r}"
        return facts, f"The network is unsolvable: {why}{lost}."
    lines, route = [f"The network is solvable in {counted(len(steps), 'traversal')}."], []
    for index, (state, entry, after, exit) in steps:
        kind, _, at, _ = network.gadgets[index]
        way = {"from": at[entry], "to": at[exit], "entry": entry, "exit": exit, "state": after}
        route.append({"gadget": index} | way)
        how = f"gadget {index} ({kind.name}) from {entry} to {exit}, state {state} to {after}"
        lines.append(f"  {at[entry]} -> {at[exit]}: {how}")
    return facts | {"solvable": True, "route": route}, "\n".join(lines)


def _turn(graph: ConstraintGraph, limit: int) -> tuple[Facts, str]:
    with progress_bar() as progress:
        sequence = solve(graph, limit=limit, progress=progress)
    facts = {"kind": "constraint graph", "solvable": sequence is not None, "route": sequence}
    if sequence is None:
        return facts, f"The graph is unsolvable: edge {graph.flip} can never turn."
    lines = [f"The graph is solvable in {counted(len(sequence), 'flip')}."]
    ends = [edge[:2] for edge in graph.edges]
    for index in sequence:
        ends[index] = ends[index][::-1]
        lines.append(f"  edge {index} turns to {' -> '.join(ends[index])}")
    return facts, "\n".join(lines)


def _check(file: str, limit: int) -> tuple[Facts, str]:
    if isinstance(thing := read(file), list):
        types = {kind.name: {k.replace(" ", "_"): v for k, v in kind.properties.items()} for kind in thing}
        return {"kind": "types", "types": types}, "\n".join(map(_properties, thing))
    if not isinstance(thing, Simulation):
        raise InputError(
            f"{file}: nothing here is claimed to simulate a gadget. A network does that with "
            '"simulates": {"type": ..., "state": ..., "at": ...} in place of "start" and "goal"; '
            "to answer this file, use 'gadget solve'"
        )
    with progress_bar() as progress:
        verdict = check(thing, limit=limit, progress=progress)
    claim = f"{thing.type.name} in state {thing.state}"
    lines = [f"The network {'simulates' if verdict.holds else 'does not simulate'} {claim}."]
    if (example := verdict.counterexample) is None:
        lines.append(f"  traversals: the same in every state ({counted(verdict.searched, 'state')} searched)")
    else:
        *shared, last = (f"{entry} -> {exit}" for entry, exit in example.traversals)
        when = f"after {', '.join(shared)}," if shared else "at the start"
        lines.append(f"  traversals: {when} only the {example.allowed_by} allows {last}")
    in_order = f"planar, with its ports in the cyclic order {' '.join(thing.type.locations)}"
    lines.append(f"  drawing: {verdict.crossing or in_order}")
    facts = {
        "kind": "simulation",
        "simulates": verdict.holds,
        "counterexample": example and example._asdict(),
        "planar": verdict.crossing is None,
        "crossing": verdict.crossing,
        "searched": verdict.searched,
    }
    return facts, "\n".join(lines)


def _properties(kind: Gadget) -> str:
    size = f"{counted(len(kind.states), 'state')}, {counted(len(kind.locations), 'location')}"
    answers = (f"  {name}: {'yes' if holds else 'no'}" for name, holds in kind.properties.items())
    return "\n".join([f"{kind.name}: {size}", *answers])


def _only_type(name: str) -> Gadget:
    if not isinstance(types := read(name), list) or len(types) > 1:
        raise InputError(f"{name}: this must be a built-in type, or a file that holds one type and no more")
    return types[0]


def _build(file: str, output: str | None, using: str | None) -> tuple[Facts, str]:
    if output is None or not output.lower().endswith(".json"):
        raise InputError("'gadget build' writes a network; name it with -o NAME.json")
    check_not_input(output, file, using)
    with within(output):
        probe(output)
    made: Network | Simulation
    if using is None and isinstance(read(file), list):
        kind = _only_type(file)
        with within(file):
            made = locking_toggle_from(kind)
        if not check(made):
            raise PlannerFault(f"the locking 2-toggle built from {kind.name} fails its check")
        what = f"a locking 2-toggle ({made.type.name})"
    else:
        question, only = read_question(file), None if using is None else _only_type(using)
        with within(file):
            made = protected_with(question, only) if only else prepared(question).as_network()
        what = "a planar 1-toggle-protected network"
    write(made, output)
    facts = {"kind": type(made).__name__.lower(), "gadgets": len(made.gadgets), "output": output}
    return facts, f"Wrote {output}: {what} of {counted(len(made.gadgets), 'gadget')}."
