"""A component as GraphML, piece by piece: a graph of millions of edges is never held in memory."""

import json
from collections.abc import Iterator
from html import escape

from pivotplan.space.explore import Component

VERSION = 1


def _data(values: dict[str, object]) -> str:
    """GraphML has no lists, so cells are JSON text. That also escapes what XML cannot hold of a colour."""
    texts = {key: value if isinstance(value, str) else json.dumps(value) for key, value in values.items()}
    return "".join(f'<data key="{key}">{escape(text, quote=False)}</data>' for key, text in texts.items())


def graphml(component: Component) -> Iterator[bytes]:
    """The graph of `Component.to_networkx`."""
    facts = {"version": VERSION, **component._facts()}
    yield b'<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for owner, values in ("graph", facts), ("node", next(component._nodes())):
        for key, value in values.items():
            kind = {bool: "boolean", int: "int"}.get(type(value), "string")
            yield f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'.encode()
    edges = "undirected" if component._reach.rules.reversible else "directed"
    yield f'<graph edgedefault="{edges}">\n{_data(facts)}\n'.encode()
    for number, values in enumerate(component._nodes()):
        yield f'<node id="{number}">{_data(values)}</node>\n'.encode()
    for edge in component._edges():
        yield b'<edge source="%d" target="%d"/>\n' % edge
    yield b"</graph>\n</graphml>\n"
