"""`explore`, `census` and `info` under any rule set, against brute force."""

import json
from dataclasses import astuple
from random import Random

import any_rules
import networkx as nx
import pytest
from any_rules import Twin, normal, scattered, state_of

from pivotplan import InputError, Shape, census, explore
from pivotplan.cli import main
from pivotplan.shapes.generators import all_shapes
from pivotplan.space.graphml import graphml
from pivotplan.world.rules import Rule, own_rules, rules


def ever_moving(twin, reached):
    return {move[0] for state in reached for move in twin.moves(state)} & twin.shape.cells


@pytest.mark.parametrize("table", any_rules.ALL, ids=any_rules.label)
def test_explore_finds_what_the_twin_reaches(table):
    rng = Random(7)
    held = Twin(scattered(table, rng, 4, fixed=2, blocked=2, colours=True), table)
    found, reached = explore(held.shape, model=table), held.distances()
    assert {state_of(found.shape(number)) for number in range(found.configurations)} == reached.keys()
    assert (found.configurations, found.complete) == (len(reached), True)
    assert found.movers == ever_moving(held, reached)

    free = Twin(scattered(table, rng, 3, colours=True), table)
    assert explore(free.shape, model=table).configurations == len(free.distances(normal))


def test_one_way_moves_may_reach_two_translates_and_still_leave_a_module_alone():
    """The top of an L drops to the left or to the right, and then nothing moves."""
    drops = [Rule("drop", None, (x, -1), ((0, -1), (1, -1)), ()) for x in (-1, 2)]
    found = explore(Shape.square([(0, 0), (1, 0), (0, 1)]), model=own_rules("square", "drops", drops))
    assert (found.configurations, found.movers) == (2, {(0, 1)})

    pair = Shape.hex([(0, 0), (0, 1)])
    assert explore(pair, model=any_rules.OWN[0]).movers == pair.cells


def test_the_graph_of_one_way_moves_is_directed():
    table = any_rules.OWN[0]
    found = explore(scattered(table, Random(0), 2, fixed=1), model=table)
    for graph in found.to_networkx(), nx.parse_graphml(b"".join(graphml(found))):
        assert nx.is_isomorphic(graph, nx.cycle_graph(6, nx.DiGraph))


@pytest.mark.parametrize("table", any_rules.BUILT_IN + any_rules.OWN, ids=any_rules.label)
def test_the_census_is_that_of_brute_force(table):
    n = {"hex": 4, "square": 5, "cube": 4, "fcc": 3}[table.lattice]
    graph, rigid = nx.Graph(), 0
    for shape in all_shapes(table.lattice, n):
        twin = Twin(shape, table)
        moves = twin.moves(twin.start)
        rigid += not moves
        graph.add_node(twin.start)
        graph.add_edges_from((twin.start, normal(twin.after(twin.start, [move]))) for move in moves)
    sizes = list(map(len, nx.connected_components(graph)))
    assert astuple(census(n, model=table))[3:] == (len(graph), len(sizes), max(sizes), rigid)


def test_the_shapes_in_space_number_as_published():
    """OEIS A001931 and A039742."""
    assert [census(n, lattice="cube").shapes for n in range(1, 9)] == [1, 3, 15, 86, 534, 3481, 23502, 162913]
    assert [census(n, lattice="fcc").shapes for n in range(1, 7)] == [1, 6, 50, 475, 4881, 52835]


def test_moves_that_depend_on_colour_have_no_census():
    with pytest.raises(InputError, match="depend on colour"):
        census(3, model=any_rules.COLOURED[0])


def test_a_checkpoint_is_refused_once_its_moves_are_edited(tmp_path):
    first, edited = (own_rules("square", "mine", rules("square", "sliding").all[:k]) for k in (8, 9))
    assert census(6, model=first, checkpoint=tmp_path / "kept") == census(6, model=first)
    with pytest.raises(InputError, match='"rules"'):
        census(6, model=edited, checkpoint=tmp_path / "kept")


def test_a_users_moves_travel_to_a_cluster(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("pivotplan.space.cluster.cores", lambda: 1)
    table = any_rules.OWN[2]
    assert census(7, model=table, cluster="local") == census(7, model=table)


@pytest.mark.parametrize("table", any_rules.BUILT_IN, ids=any_rules.label)
def test_info_counts_the_two_ends_of_a_line_as_movable(table, capsys):
    assert main(["info", f"line:5,lattice={table.lattice}", "--model", table.name, "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["movable"], facts["cut_vertices"], facts["reversible"]) == (2, 3, True)
