import doctest
import json
import signal
import subprocess
import sys
from pathlib import Path
from random import Random

import networkx as nx
import pytest
import twins

from pivotplan import GaveUp, InputError, Plan, Shape, explore, generate, verify, write
from pivotplan.cli import main
from pivotplan.space.reach import Outcome, Reach, route
from pivotplan.world.planar_robot import PlanarRobot

PAIR = Shape.hex([(0, 0), (0, 1)], fixed=[(0, 0)])


def key(contents, up_to_translation):
    x, y = min(contents) if up_to_translation else (0, 0)
    return frozenset(((cell[0] - x, cell[1] - y), colour) for cell, colour in contents.items())


def contents_of(shape):
    return {cell: shape.colours.get(cell) for cell in shape.cells}


def plain_graph(shape, model):
    """The twin of the explorer: the component, by the definitions."""
    robot, adrift = twins.Robot(shape, model), not (shape.fixed or shape.blocked)
    graph, queue = nx.Graph(), [contents_of(shape)]
    graph.add_node(key(queue[0], adrift))
    for state in queue:
        for cell, to, _ in (move for at in state for move in robot.options(frozenset(state), at)):
            after = {to if at == cell else at: colour for at, colour in state.items()}
            if key(after, adrift) not in graph:
                queue.append(after)
            if key(after, adrift) != key(state, adrift):
                graph.add_edge(key(state, adrift), key(after, adrift))
    return graph


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
@pytest.mark.parametrize("kind", ["adrift", "coloured", "anchored"])
def test_the_graph_is_that_of_a_plain_search(lattice, model, kind):
    cells = [(0, y) for y in range(5 if kind == "adrift" else 4)]
    details = {
        "adrift": {},
        "coloured": {"colours": {(0, 0): "red", (0, 1): "blue"}},
        "anchored": {"fixed": [(0, 1)], "blocked": [(1, 1)], "colours": {(0, 3): "red"}},
    }[kind]
    shape = Shape(lattice, cells, **details)
    found = explore(shape, model=model)
    assert (found.complete, found.up_to_translation) == (True, kind != "anchored")
    graph = nx.relabel_nodes(
        found.to_networkx(), lambda number: key(contents_of(found.shape(number)), found.up_to_translation)
    )
    expected = plain_graph(shape, model)
    assert found.configurations == len(expected)
    assert graph.adj == expected.adj


@pytest.mark.parametrize(("lattice", "model"), twins.MODELS)
def test_every_configuration_has_the_moves_that_the_robot_allows(lattice, model):
    """With few modules free, the search goes deep, and opens and closes cycles far from where it began."""
    rng, compared = Random(1), 0
    for shape in twins.samples(lattice, 40, most=70):
        elbows = [cell for cell in shape if twins.pivots(lattice, model, shape.cells - {cell}, cell)]
        free = {*rng.sample(elbows, min(len(elbows), rng.randint(2, 9))), *rng.sample(list(shape), 2)}
        reach = Reach(Shape(lattice, shape.cells, fixed=shape.cells - free), model, limit=2000)
        for number in rng.sample(range(reach.expanded), min(25, reach.expanded)):
            gone, come = reach.difference(number)
            cells = shape.cells.difference(gone).union(come)
            robot = PlanarRobot(Shape(lattice, cells, fixed=reach.start.fixed), model)
            legal = {move for cell in cells - reach.start.fixed for move in robot.options(cell)}
            found = [(cell, to, turn == "ccw") for _, (cell, to, turn) in reach.moves_from(number)]
            assert sorted(found) == sorted(legal)
            compared += 1
    assert compared > 500


def test_closing_a_long_cycle_frees_its_far_corners_and_no_others():
    """A frame has a gap at (15, 0), which the agent bridges from (16, -1). The tail's elbow stays cut."""
    frame = {(x, y) for x in range(31) for y in range(31) if {x, y} & {0, 30}} - {(15, 0)}
    pier, tail = {(14, -1), (15, -1)}, {(15, 31), (15, 32), (15, 33), (16, 33), (17, 33)}
    agent, elbow, corners = (17, -1), (15, 33), {(0, 0), (0, 30), (30, 0), (30, 30)}
    shape = Shape.square(frame | pier | tail | {agent}, fixed=(frame | pier | tail) - corners - {elbow})
    outside = {(x, y) for x in range(-2, 33) for y in range(-2, 36)} - shape.cells - {(16, -1)}
    assert Reach(shape, "restricted", stop=outside).movers() == {agent, *corners}
    assert Reach(shape, "restricted", stop=outside | {(16, -1)}).movers() == {agent}


def test_a_robot_that_can_travel_moves_all_of_its_modules():
    assert explore(generate("disc", 7)).movers == generate("disc", 7).cells
    assert explore(PAIR).movers == {(0, 1)}
    assert explore(Shape.hex([(5, 5)])).movers == set()


def test_translates_are_one_wherever_the_shape_lies():
    assert explore(generate("line", 7).translated(-(10**8), 10**8)).configurations == 3652


def test_the_limit_is_met_only_if_there_is_more():
    assert [explore(PAIR, limit=limit).complete for limit in (1, 5, 6)] == [False, False, True]
    assert explore(PAIR, limit=5).configurations == 5
    assert Reach(generate("line", 12), "monkey", memory=10**6).outcome is Outcome.MEMORY


@pytest.mark.parametrize("limit", [0, -1, 2.5, True, None, 10**30])
def test_a_bad_limit_is_refused(limit):
    with pytest.raises(InputError, match="the limit must be"):
        explore(PAIR, limit=limit)


def test_nothing_moves_on_from_a_stop():
    reach = Reach(PAIR, "monkey", stop=[(1, 0), (-1, 0)])
    assert sorted(come for _, come in reach.differences()) == [(), ((-1, 0),), ((-1, 1),), ((1, 0),)]
    assert {reach.difference(number).come for number in reach.stops()} == {((1, 0),), ((-1, 0),)}
    assert not {number for number, _, _ in reach.edges()} & set(reach.stops())
    assert len(Reach(PAIR, "monkey", stop=[(0, 1)])) == 3
    with pytest.raises(ValueError, match="translates"):
        Reach(PAIR, "monkey", up_to_translation=True)


def test_a_route_is_shortest_and_brings_the_colours():
    start = Shape.hex([(0, 0), (0, 1), (0, -1)], fixed=[(0, 0)], colours={(0, 1): "red", (0, -1): "blue"})
    goal = Shape.hex(start.cells, colours={(0, -1): "red"})
    plan = Plan(start, route(start, goal, "monkey"), target=goal)
    assert verify(plan)
    ends = (key(contents_of(shape), False) for shape in (start, plan.end))
    assert len(plan.moves) == nx.shortest_path_length(plain_graph(start, "monkey"), *ends) > 0
    assert route(start, start, "monkey") == []
    assert route(start, Shape.hex(start.cells, colours={(0, 1): "green"}), "monkey") is None
    with pytest.raises(GaveUp):
        route(start, goal, "monkey", limit=3)


def test_the_command_writes_the_graph_that_networkx_gets(tmp_path, capsys):
    shape = Shape.hex([(0, 0), (0, 1), (0, 2)], colours={(0, 0): "<b>&"})
    write(shape, tmp_path / "shape.json")
    assert main(["explore", str(tmp_path / "shape.json"), "-o", str(tmp_path / "g.graphml"), "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["configurations"], facts["complete"], facts["up_to_translation"]) == (33, True, True)
    stored, graph = nx.read_graphml(tmp_path / "g.graphml", node_type=int), explore(shape).to_networkx()
    assert stored.adj == graph.adj
    assert (stored.graph["version"], stored.graph["complete"]) == (1, True)
    for number, values in graph.nodes.items():
        assert stored.nodes[number] == {name: json.dumps(value) for name, value in values.items()}


def test_the_command_says_when_it_stops_short_or_cannot_write(tmp_path, capsys):
    assert main(["explore", "line:9", "--limit", "10"]) == 4
    assert "more than 10 configurations up to translation.\nThe search stopped" in capsys.readouterr().out
    assert main(["explore", "line:3", "-o", str(tmp_path / "g.png")]) == 2
    assert main(["explore", "line:3", "-o", str(tmp_path / "absent" / "g.graphml")]) == 2


def test_ctrl_c_stops_the_search():
    script = (
        "import signal, pivotplan as pp\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"  # a background job inherits none
        "pp.explore(pp.generate('line', 40), limit=10**9, progress=lambda *_: print(flush=True))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in child.communicate()[1]


def test_the_page_runs_as_printed():
    page = Path(__file__).parents[2] / "docs" / "space.md"
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted > result.failed == 0
