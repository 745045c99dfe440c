"""The JSON of gadget types, networks, simulations and constraint graphs. docs/gadgets.md lists the keys."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from pivotplan.errors import InputError, within
from pivotplan.hardness.abstract.gadgets import BUILT_IN, Gadget, State, Transition
from pivotplan.hardness.abstract.ncl import BLUE, RED, ConstraintGraph, Edge
from pivotplan.hardness.abstract.network import Network, Placed, Simulation, fresh_prefix
from pivotplan.io import text
from pivotplan.io.notes import noting

MAX_BYTES = 16 << 20
MAX_PARTS = 50_000
MAX_LOCATIONS = 64

Abstract = Network | Simulation | ConstraintGraph | list[Gadget]
"""What a file can hold. The list is of types."""

_OURS = {b"gadgets", b"edges", b"types", b"transitions"}
_SHAPES = {b"cells", b"start", b"moves", b"modules"}  # as lists or objects


def read(name: str) -> Abstract:
    """What the file holds; or, if there is no such file, the built-in type of this name."""
    if name in BUILT_IN and not os.path.lexists(name):
        return [BUILT_IN[name]]
    with noting(name), within(name or "''"):
        return _held(_fields(name), os.path.splitext(os.path.basename(name))[0])


def from_data(data: Mapping[str, Any]) -> Abstract:
    """What a file with this data would hold."""
    try:
        plain = json.loads(json.dumps(dict(data)))
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the data is not such as a JSON file holds: {error}") from None
    return _held(_record(plain, "the data"), "own")


def _held(fields: dict[str, Any], title: str) -> Abstract:
    """`title` names a lone type."""
    if "gadgets" in fields and "edges" in fields:
        raise InputError('the file has both "gadgets" and "edges"; it can have only one')
    if "transitions" in fields and (others := sorted(fields.keys() & {"gadgets", "edges", "types"})):
        raise InputError(f'the file has both "transitions" and "{others[0]}"; it can have only one')
    if "edges" in fields:
        return _graph(fields)
    if "transitions" in fields:
        return [_type(title, fields)]
    types = {key: _type(key, value) for key, value in _object(fields.get("types", {}), '"types"').items()}
    if "gadgets" in fields:
        return _network(fields, BUILT_IN | types)
    if not types:
        raise InputError('the file has no "gadgets" (a network), "edges" (a constraint graph) or "types"')
    return list(types.values())


def read_question(name: str) -> Network | ConstraintGraph:
    """A network with a start and a goal, or a constraint graph."""
    if isinstance(thing := read(name), Network | ConstraintGraph):
        return thing
    what = "only gadget types" if isinstance(thing, list) else 'a simulation, with no "start" and "goal"'
    raise InputError(f"{name}: this holds {what}; give a network or a constraint graph")


def is_abstract(name: str) -> bool:
    """Whether the name is for `read`, and not a shape's or a plan's. Other files are barely looked at."""
    if not os.path.isfile(name):
        return name in BUILT_IN
    with suppress(OSError, InputError):
        if os.path.getsize(name) > MAX_BYTES:
            return False
        with open(name, "rb") as file:
            head = next(text.chunks(file), b"").lower()
        keys = set(re.findall(rb'"(\w+)"\s*:\s*[\[{]', head))
        return head.lstrip().startswith(b"{") and bool(keys & _OURS) and not keys & _SHAPES
    return False


def _fields(name: str) -> dict[str, Any]:
    try:
        with open(name, "rb") as file:
            content = "\n".join(text.lines(_limited(text.chunks(file))))
        # Bytes of an old code page must stay distinct, or two nodes could become one.
        content = text.name(content, "text")
        value = json.loads(content, object_pairs_hook=_unique)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not JSON: {error.msg}"
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds a number that is too long") from None
    return _record(value, "the file")


def _limited(pieces: Iterable[bytes]) -> Iterator[bytes]:
    size = 0
    for piece in pieces:
        if (size := size + len(piece)) > MAX_BYTES:
            raise InputError(f"the file is larger than the limit of {MAX_BYTES >> 20} MB for gadgets")
        yield piece


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"the key {_shown(key)} comes twice in one object")
        fields[key] = value
    return fields


def _shown(value: Any) -> str:
    words = json.dumps(value, ensure_ascii=False)
    return words if len(words) <= 60 else words[:57] + "..."


def _object(value: Any, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be an object {{...}}, not {_shown(value)}")
    return value


def _record(value: Any, what: str) -> dict[str, Any]:
    """An object whose keys are ours, in any case. A null counts as absent."""
    return _unique(
        [(key.strip().lower(), item) for key, item in _object(value, what).items() if item is not None]
    )


def _needed(fields: dict[str, Any], key: str) -> Any:
    if key not in fields:
        raise InputError(f'"{key}" is missing')
    return fields[key]


def _list(fields: dict[str, Any], key: str, most: int = MAX_PARTS) -> list[Any]:
    if not isinstance(value := _needed(fields, key), list):
        raise InputError(f'"{key}" must be a list, not {_shown(value)}')
    if len(value) > most:
        raise InputError(f"there are {len(value):,} {key}; the limit is {most:,}")
    return value


def _state(value: Any, what: str = "a state") -> State:
    """A word or a whole number. 3, 3.0 and "3" are the same."""
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise InputError(f"{what} must be a word or a whole number, not {_shown(value)}")
    with suppress(ValueError):
        if str(int(value)) == value:
            return int(value)
    return value


def _name(value: Any, what: str) -> str:
    return str(_state(value, what))


def _type(name: str, value: Any) -> Gadget:
    with within(f"type {_shown(name)}"):
        fields = _record(value, "a type")
        locations = tuple(_name(x, "a location") for x in _list(fields, "locations", MAX_LOCATIONS))
        if twice := [x for x in locations if locations.count(x) > 1]:
            raise InputError(f"the location {_shown(twice[0])} comes twice")
        transitions = []
        for index, row in enumerate(_list(fields, "transitions")):
            with within(f"transition {index}"):
                if not isinstance(row, list) or len(row) != 4:
                    raise InputError(f"it must be [state, location, state, location], not {_shown(row)}")
                entry, exit = (_location(_name(x, "a location"), locations) for x in row[1::2])
                transitions.append(Transition(_state(row[0]), entry, _state(row[2]), exit))
        if not transitions:
            raise InputError("it has no transitions, and so no states")
    known = BUILT_IN.get(name)
    if known and known.locations == locations and set(known.transitions) == set(transitions):
        return known
    return Gadget(name, locations, tuple(dict.fromkeys(transitions)))


def _location(name: str, locations: tuple[str, ...]) -> str:
    if name not in locations:
        raise InputError(f"there is no location {_shown(name)}; the type has {', '.join(locations)}")
    return name


def _placed(value: Any, types: dict[str, Gadget], *, needs_at: bool = True) -> Placed:
    """A gadget whose `at` may leave locations out."""
    fields = _record(value, "it")
    if (kind := types.get(name := _name(_needed(fields, "type"), '"type"'))) is None:
        raise InputError(f'there is no type {_shown(name)}; use {", ".join(types)}, or add it to "types"')
    state = _state(_needed(fields, "state") if len(kind.states) > 1 else fields.get("state", kind.states[0]))
    if state not in kind.number:
        states = ", ".join(map(str, kind.states[:20]))
        raise InputError(f"type {_shown(name)} has no state {_shown(state)}; it has {states}")
    given = _object(_needed(fields, "at") if needs_at else fields.get("at", {}), '"at"')
    at = {
        _location(x, kind.locations): _name(node, "a node") for x, node in given.items() if node is not None
    }
    return Placed(kind, state, at, _name(fields.get("label", ""), '"label"'))


def _network(fields: dict[str, Any], types: dict[str, Gadget]) -> Network | Simulation:
    gadgets = []
    for index, value in enumerate(_list(fields, "gadgets")):
        with within(f"gadget {index}"):
            gadgets.append(_placed(value, types))
    nodes = {node for gadget in gadgets for node in gadget.at.values()}

    def completed(*named: str) -> tuple[Placed, ...]:
        """With a dead end of its own at each location that was left out."""
        prefix = fresh_prefix([*nodes, *named])
        return tuple(
            gadget._replace(at={x: gadget.at.get(x, f"{prefix}{i}.{x}") for x in gadget.type.locations})
            for i, gadget in enumerate(gadgets)
        )

    if "simulates" not in fields:
        if "start" not in fields and "goal" not in fields:
            raise InputError('a network needs "start" and "goal", or else "simulates"')
        start, goal = (_name(_needed(fields, key), f'"{key}"') for key in ("start", "goal"))
        return Network(completed(start, goal), start, goal)
    if "start" in fields or "goal" in fields:
        raise InputError('a network has "start" and "goal", or "simulates", but not both')
    with within('"simulates"'):
        kind, state, at, _ = _placed(fields["simulates"], types, needs_at=False)
        ports = {x: at.get(x, x) for x in kind.locations}
        if lost := [x for x in ports if x not in at and x not in nodes]:
            raise InputError(f'no node is named {_shown(lost[0])}; give that location\'s node in "at"')
    return Simulation(completed(*ports.values()), kind, state, ports)


def _graph(fields: dict[str, Any]) -> ConstraintGraph:
    edges = []
    for index, row in enumerate(_list(fields, "edges")):
        with within(f"edge {index}"):
            if not isinstance(row, list) or len(row) != 3:
                raise InputError(f"it must be [tail, head, weight], not {_shown(row)}")
            if (weight := _state(row[2], "the weight")) not in (RED, BLUE):
                raise InputError(f"the weight must be {RED} or {BLUE}, not {_shown(weight)}")
            edges.append(Edge(_name(row[0], "the tail"), _name(row[1], "the head"), int(weight)))
    flip = _state(_needed(fields, "flip"), '"flip"')
    if not isinstance(flip, int) or not 0 <= flip < len(edges):
        span = f"an edge's index, from 0 to {len(edges) - 1}" if edges else "an edge, and there is none"
        raise InputError(f'"flip" is {_shown(flip)}; it must be {span}')
    return ConstraintGraph(tuple(edges), flip)


def as_json(thing: Network | Simulation | ConstraintGraph) -> str:
    """The text that `read` takes, with a gadget on each line."""
    if isinstance(thing, ConstraintGraph):
        return json.dumps({"edges": thing.edges, "flip": thing.flip}) + "\n"

    def entry(gadget: Placed) -> str:
        label = {"label": gadget.label} if gadget.label else {}
        return json.dumps({"type": names[gadget.type], "state": gadget.state, "at": dict(gadget.at)} | label)

    everything = thing.closed() if isinstance(thing, Simulation) else thing.gadgets
    names: dict[Gadget, str] = {kind: name for name, kind in BUILT_IN.items()}
    types = {}
    for kind, *_ in everything:
        if kind not in names:
            name = kind.name
            while name in names.values():
                name += "*"
            names[kind], types[name] = name, {"locations": kind.locations, "transitions": kind.transitions}
    lines = [f'"types": {json.dumps(types)}'] if types else []
    lines.append('"gadgets": [\n  ' + ",\n  ".join(map(entry, thing.gadgets)) + "]")
    if isinstance(thing, Simulation):
        lines.append(f'"simulates": {entry(everything[-1])}')
    else:
        lines.append(f'"start": {json.dumps(thing.start)}, "goal": {json.dumps(thing.goal)}')
    return "{" + ",\n ".join(lines) + "}\n"
