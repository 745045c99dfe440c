"""Imports run one way. Those inside functions count too; those for annotations alone do not."""

import ast
from pathlib import Path

import networkx as nx

import pivotplan

ROOT = Path(pivotplan.__file__).parent
# A package may import those in the rows above its own, and those to its left.
LAYERS = [
    ["_core", "errors", "system"],
    ["world"],
    ["shapes", "space", "planners"],
    ["pictures", "io", "hardness"],
    ["gadgets", "envs", "studio", "cli", "__main__"],
]
ORDER = [package for layer in LAYERS for package in layer]


def imported(node):
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    if isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    for child in ast.iter_child_nodes(node):
        yield from imported(child)


def import_graph():
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in ROOT.rglob("*.py")
    }
    del paths["__init__"]  # the public names, which stand above everything
    graph = nx.DiGraph()
    for module, path in paths.items():
        for name in imported(ast.parse(path.read_text(encoding="utf-8"))):
            if name.startswith("pivotplan."):
                name = name.removeprefix("pivotplan.")
                graph.add_edge(module, name if name in paths else name.rsplit(".", 1)[0])
    return graph


def test_no_package_imports_one_that_stands_above_it():
    def rank(module):
        return ORDER.index(module.split(".")[0])

    edges = import_graph().edges

    assert len(edges) > 500
    assert [(module, other) for module, other in edges if rank(other) > rank(module)] == []


def test_there_is_no_import_cycle():
    assert [sorted(part) for part in nx.strongly_connected_components(import_graph()) if len(part) > 1] == []
