"""Pictures of gadget types, networks and constraint graphs, as scenes for any back end."""

from cmath import rect
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from math import ceil, pi, sqrt

from pivotplan.errors import InputError
from pivotplan.hardness.abstract.gadgets import Gadget, State
from pivotplan.hardness.abstract.ncl import BLUE, ConstraintGraph
from pivotplan.hardness.abstract.network import End, Network, Node, Placed, Simulation, ends_by_node
from pivotplan.hardness.abstract.planar import embedding
from pivotplan.hardness.abstract.reading import Abstract
from pivotplan.hardness.abstract.springs import positions, separated
from pivotplan.pictures import palette
from pivotplan.pictures.palette import GREY, INK, PAPER, SLATE
from pivotplan.pictures.scene import LETTER, Path, Scene, Text
from pivotplan.pictures.text import brief

MAX_POINTS = 1500
MAX_ARROWS = 5000

Item = Path | Text
_LILAC = "#f6e8f0"
_FEW = 20  # gadgets, up to which there is room for their labels and the names of nodes


def scene(thing: Abstract) -> Scene:
    """A state diagram of each type; or the network or graph, without crossings if it is planar."""
    if isinstance(thing, list):
        _check_size(sum(len(kind.transitions) for kind in thing), MAX_ARROWS, "arrows")
        items: list[Item] = []
        for kind in thing:
            items += _state_diagram(kind, min((y for _, y in _extent(items)), default=0) - 0.8)
        return _framed(items, "State diagram of " + ", ".join(kind.name for kind in thing))
    if isinstance(thing, ConstraintGraph):
        return _framed(list(_constraint_graph(thing)), f"Constraint graph: can edge {thing.flip} turn?")
    return _framed(list(_network(thing)), f"Network of {len(thing.gadgets)} gadgets")


def _check_size(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"the picture would have {count:,} {what}; the limit is {most:,}")


def _line(points: Sequence[complex], colour: str, width: float = 0.05, *, dashed: bool = False) -> Path:
    return Path(tuple((z.real, z.imag) for z in points), False, None, colour, width, dashed)


def _disc(centre: complex, radius: float, fill: str, stroke: str | None = None, note: str = "") -> Path:
    ring = _line([centre + rect(radius, pi * i / 18) for i in range(36)], INK, 0.04)
    return ring._replace(closed=True, fill=fill, stroke=stroke, note=note)


def _text(at: complex, words: object, size: float, colour: str = INK) -> Text:
    return Text((at.real, at.imag), brief(str(words)), size, colour)


def _unit(z: complex) -> complex:
    return z / abs(z) if z else 1


def _curve(a: complex, b: complex, c: complex, d: complex) -> list[complex]:
    """The cubic Bézier curve with these control points."""
    shares = ((i / 16, 1 - i / 16) for i in range(17))
    return [s**3 * a + 3 * s * s * t * b + 3 * s * t * t * c + t**3 * d for t, s in shares]


def _head(tip: complex, heading: complex, size: float, colour: str) -> Path:
    back = -size * _unit(heading)
    corners = _line([tip, tip + back * (1 + 0.45j), tip + back * (1 - 0.45j)], colour, 0.02)
    return corners._replace(closed=True, fill=colour)


def _inside(
    kind: Gadget, state: State, centre: complex, rim: Mapping[str, complex], *, numbered: bool
) -> Iterator[Item]:
    """An arrow for each way that is open, if `numbered` with any new state. Other ways are dashed."""

    def way(entry: str, exit: str) -> list[complex]:
        a, b = rim[entry] - centre, rim[exit] - centre
        spread = 0.4j * (entry == exit)
        return [centre + z for z in _curve(a, a * (0.45 + spread), b * (0.45 - spread), b)]

    open_ways: dict[tuple[str, str], list[State]] = {}
    for t in (t for location in kind.locations for t in kind.leaving(state, location)):
        open_ways.setdefault((t.entry, t.exit), []).append(t.after)
    tunnels = {(min(t.entry, t.exit), max(t.entry, t.exit)) for t in kind.transitions}
    for x, y in sorted(tunnels):
        if (x, y) not in open_ways and (y, x) not in open_ways:
            yield _line(way(x, y), GREY, 0.03, dashed=True)
    for (entry, exit), afters in open_ways.items():
        points = way(entry, exit)
        yield _line(points[:-1], INK)
        if numbered or not kind.is_free:
            yield _head(points[-1], points[-1] - points[-3], 0.24 if numbered else 0.2, INK)
        if numbered and afters != [state]:
            beside = points[12] + 0.27j * _unit(points[13] - points[11])
            yield _text(beside, ",".join(map(str, afters)), 0.3, palette.BLUE)


def _state_diagram(kind: Gadget, top: float) -> Iterator[Item]:
    count = len(kind.locations)
    radius = max(1.1, 0.22 * count)
    pitch = 2 * radius + 1.7
    columns = max(min(len(kind.states), 4), ceil(sqrt(len(kind.states))))
    yield _text(complex((columns - 1) * pitch / 2, top), kind.name, 0.5)
    for index, state in enumerate(kind.states):
        centre = complex(index % columns * pitch, top - radius - 0.8 - index // columns * pitch)
        first = pi if count == 2 else pi / 2 + pi / count
        towards = {x: rect(1, first - 2 * pi * i / count) for i, x in enumerate(kind.locations)}
        yield _disc(centre, radius, _LILAC, palette.PURPLE)
        rim = {x: centre + radius * z for x, z in towards.items()}
        yield from _inside(kind, state, centre, rim, numbered=True)
        yield from (_text(centre + (radius + 0.3) * z, x, 0.32) for x, z in towards.items())
        yield _text(centre - (radius + 0.45 + 0.3 * (count % 2)) * 1j, f"state {state}", 0.32, palette.BLUE)


def _network(thing: Network | Simulation) -> Iterator[Item]:
    gadgets = thing.gadgets
    ends = ends_by_node(gadgets)
    marks: dict[Node, list[str]] = {}
    named = {"start": thing.start, "goal": thing.goal} if isinstance(thing, Network) else thing.ports
    for mark, node in named.items():
        marks.setdefault(node, []).append(mark)
    ends |= {node: [] for node in marks if node not in ends}
    _check_size(len(gadgets) + len(ends) + sum(map(len, ends.values())), MAX_POINTS, "points")
    at = _places(thing, ends)
    for node, found in ends.items():
        for end in found:
            gate = at[end.gadget] + _radius(gadgets[end.gadget]) * _unit(at[end] - at[end.gadget])
            if len(found) == 2 and node not in marks:  # one smooth wire
                along = _unit(at[end] - at[found[found[0] == end]]) * min(0.4, abs(at[end] - at[node]) / 2)
                yield _line(_curve(gate, at[end], at[node] + along, at[node]), SLATE)
            else:
                yield _line(_curve(gate, at[end], at[end], at[node]), SLATE)
    for index, gadget in enumerate(gadgets):
        kind, state, centre, radius = gadget.type, gadget.state, at[index], _radius(gadget)
        rim = {x: centre + radius * _unit(at[End(index, x)] - centre) for x in kind.locations}
        note = f"gadget {index}: {kind.name} in state {state}" + f" ({gadget.label})" * bool(gadget.label)
        yield _disc(centre, radius, _LILAC, palette.PURPLE, note)
        yield from _inside(kind, state, centre, rim, numbered=False)
        if name := gadget.title if len(gadgets) <= _FEW else gadget.kind_and_state:
            yield _text(_beside(centre, radius, name, at.values()), name, 0.3, palette.BLUE)
    for node, found in ends.items():
        if node in marks:
            is_goal = isinstance(thing, Network) and node == thing.goal
            words = ", ".join(marks[node])
            yield _disc(at[node], 0.17, palette.GREEN if is_goal else palette.ORANGE, INK, node)
            yield _text(_beside(at[node], 0.2, words, at.values()), words, 0.36)
            continue
        yield _disc(at[node], 0.06 if len(found) == 2 else 0.1, SLATE, None, node)
        if len(node) <= 3 and len(gadgets) <= _FEW and not node.startswith("~"):
            yield _text(_beside(at[node], 0.1, node, at.values()), node, 0.28, SLATE)


def _radius(gadget: Placed) -> float:
    return 0.62 if len(gadget.type.locations) > 3 else 0.3


def _beside(centre: complex, radius: float, words: str, points: Iterable[complex]) -> complex:
    """The place for words next to a disc that is farthest from the other points."""
    near = [z for z in points if 0 < abs(z - centre) < 3]
    ways = (rect(1, pi * (0.5 + i / 12)) for i in range(24))
    half = 0.08 * len(brief(words))

    def room(place: complex) -> float:
        gaps = (complex(max(0, abs(place.real - z.real) - half), place.imag - z.imag) for z in near)
        return round(min(map(abs, gaps), default=0), 2)

    return max((centre + z * (radius + 0.26) + half * z.real for z in ways), key=room)


def _places(thing: Network | Simulation, ends: Mapping[Node, list[End]]) -> dict[Hashable, complex]:
    """A point for each gadget's index, each End and each node."""
    gadgets = thing.gadgets
    drawing = embedding(thing.closed()) if isinstance(thing, Simulation) else None
    outside = [End(len(gadgets), x) for x in drawing.locations[-1]] if drawing else []
    drawing = drawing or embedding(gadgets)
    around: dict[Hashable, list[Hashable]] = {}
    outer = None
    for node, found in ends.items():
        order = drawing.ends.get(node, []) if drawing else found
        around[node] = [end for end in order if end not in outside]
        around |= {end: [end.gadget, node] for end in found}
        if found and (gaps := [i for i, end in enumerate(order) if end in outside]):
            outer = node, next(end for end in order[gaps[0] :] + order if end not in outside)
    for index, gadget in enumerate(gadgets):
        around[index] = [
            End(index, x) for x in (drawing.locations[index] if drawing else gadget.type.locations)
        ]
    sizes: dict[Hashable, float] = {i: _radius(gadget) + 0.3 for i, gadget in enumerate(gadgets)}
    sizes |= {end: 0.15 for found in ends.values() for end in found}
    at = positions(around, sizes | dict.fromkeys(ends, 0.5), planar=drawing is not None, outer=outer)
    if drawing is not None:
        return at
    at |= separated({key: at[key] for key in around if not isinstance(key, End)}, 3)
    for index, gadget in enumerate(gadgets):  # wires cross, but locations keep their order
        nodes = [at[gadget.at[location]] for location in gadget.type.locations]
        at |= zip(around[index], _fan(at[index], _radius(gadget) + 0.6, nodes), strict=True)
    return at


def _fan(centre: complex, radius: float, targets: Sequence[complex]) -> list[complex]:
    """Evenly spaced points on a circle, one way round or the other, that best face the targets in turn."""

    def fit(spokes: list[complex]) -> complex:
        return sum(_unit(target - centre) / spoke for target, spoke in zip(targets, spokes, strict=True))

    fans = ([rect(1, 2 * pi * way * i / len(targets)) for i in range(len(targets))] for way in (1, -1))
    best = max(fans, key=lambda spokes: abs(fit(spokes)))
    return [centre + radius * _unit(fit(best)) * spoke for spoke in best]


def _constraint_graph(graph: ConstraintGraph) -> Iterator[Item]:
    from pivotplan.hardness.abstract.ncl_network import rotation

    incident = graph.incident()
    _check_size(len(incident) + 2 * len(graph.edges), MAX_POINTS, "points")
    around: dict[Hashable, list[Hashable]] = {vertex: [] for vertex in incident}
    for index, edge in enumerate(graph.edges):
        for dart, vertex in enumerate(edge[:2], 2 * index):
            around[dart] = [vertex, dart ^ 1]
            around[vertex].append(dart)
    try:
        around |= {vertex: list(darts) for vertex, darts in rotation(graph).items()}
        planar = True
    except InputError:
        planar = False
    at = positions(around, {v: 0.9 if v in incident else 0.5 for v in around}, planar=planar)
    for index, (tail, head, weight) in enumerate(graph.edges):
        near, far = at[2 * index], at[2 * index + 1]
        tip = at[head] + 0.45 * _unit(far - at[head])
        middle = (near + far) / 2
        points = _curve(at[tail], near, near, middle) + _curve(middle, far, far, tip)[1:]
        colour = palette.BLUE if weight == BLUE else palette.VERMILION
        if index == graph.flip:
            yield _line(points, palette.YELLOW, 0.34)
        yield _line(points[:-1], colour, 0.055 * weight)._replace(note=f"edge {index}, weight {weight}")
        yield _head(tip, at[head] - far, 0.2 + 0.1 * weight, colour)
        yield _text(middle + 0.36j * _unit(far - near), index, 0.3, SLATE)
    for vertex, edges in incident.items():
        kind = graph.kind(edges)
        yield _disc(at[vertex], 0.45, PAPER, INK, vertex)
        yield _text(at[vertex] + 0.12j * bool(kind), vertex, max(0.2, min(0.34, 1.2 / (len(vertex) or 1))))
        if kind:
            yield _text(at[vertex] - 0.2j, kind, 0.2, SLATE)


def _extent(items: Sequence[Item]) -> Iterator[tuple[float, float]]:
    for item in items:
        if isinstance(item, Path):
            yield from item.points
        else:
            (x, y), half = item.at, LETTER * item.size * len(item.text) / 2
            yield from ((x - half, y - item.size / 2), (x + half, y + item.size / 2))


def _framed(items: list[Item], description: str) -> Scene:
    xs, ys = zip(*_extent(items), strict=True)
    left, bottom = min(xs) - 0.4, min(ys) - 0.4
    moved = (
        item._replace(points=tuple((x - left, y - bottom) for x, y in item.points))
        if isinstance(item, Path)
        else item._replace(at=(item.at[0] - left, item.at[1] - bottom))
        for item in items
    )
    return Scene(max(xs) + 0.4 - left, max(ys) + 0.4 - bottom, tuple(moved), description)
