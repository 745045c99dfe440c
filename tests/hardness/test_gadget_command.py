"""`gadget solve`, `check` and `build`, and `show`, on files as users write them."""

import json
import os
import re
import subprocess
import sys
from contextlib import nullcontext
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from puzzles import K4_OF_ORS, random_ncl, random_network
from shapely import LineString, Polygon

from pivotplan.cli import main
from pivotplan.hardness.abstract.diagrams import scene
from pivotplan.hardness.abstract.gadgets import AP, C, H, P, T
from pivotplan.hardness.abstract.netlists import netlist
from pivotplan.hardness.abstract.network import Network
from pivotplan.hardness.abstract.reading import read
from pivotplan.hardness.abstract.springs import positions
from pivotplan.pictures.scene import Text

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
TOGGLE = {"type": "T", "state": 0, "at": {"a": "s", "a'": "g"}}
NETWORK = {"gadgets": [TOGGLE], "start": "s", "goal": "g"}
DIODE = {"locations": ["a", "b"], "transitions": [[0, "a", 0, "b"]]}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command on a file with this content, and gives its exit code and its JSON."""
    monkeypatch.chdir(tmp_path)

    def answer(command, content, *options):
        if not isinstance(content, Path):
            text = content if isinstance(content, bytes) else json.dumps(content).encode()
            (content := Path("in.json")).write_bytes(text)
        code = main([*command.split(), str(content), *options, "--json"])
        return code, json.loads(capsys.readouterr().out)

    return answer


def test_solve_gives_the_route_and_exits_with_0_either_way(run):
    step = {"gadget": 0, "from": "s", "to": "g", "entry": "a", "exit": "a'", "state": 1}
    assert run("gadget solve", NETWORK) == (0, {"kind": "network", "solvable": True, "route": [step]})
    back = NETWORK | {"start": "g", "goal": "s"}
    assert run("gadget solve", back) == (0, {"kind": "network", "solvable": False, "route": None})
    assert read(str(EXAMPLES / "k4-of-ors.json")) == K4_OF_ORS
    assert run("gadget solve", EXAMPLES / "k4-of-ors.json")[1]["route"] == [1, 0]


def test_files_as_people_save_them(run):
    loose = {"Gadgets": [{"TYPE": "P", "state": "3", "at": {"a": 1, "a'": 2.0}}], "start": "1", "goal": 2}
    for encoding in "utf-8-sig", "utf-16":
        content = json.dumps(loose, indent=1).replace("\n", "\r\n").encode(encoding)
        assert run("gadget solve", content)[1]["solvable"]
        assert run("show", content)[1]["kind"] == "network"


def test_locations_that_are_left_out_are_not_joined(run):
    halves = [TOGGLE | {"at": {"a": "s"}}, TOGGLE | {"at": {"a'": "g"}}]
    assert not run("gadget solve", NETWORK | {"gadgets": halves})[1]["solvable"]


def test_a_type_of_the_user_replaces_a_built_in_one_and_is_solved_but_not_built(run):
    own = NETWORK | {"types": {"T": DIODE}, "gadgets": [{"type": "T", "at": {"a": "s", "b": "g"}}]}
    assert run("gadget solve", own)[1]["solvable"]
    code, facts = run("gadget build", own, "-o", "out.json")
    assert code == 2
    assert "in.json: gadget 0: type 'T' behaves as no built-in gadget" in facts["error"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "line 1, column 1: this is not JSON"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"flip": 0, "flip": 1}', 'the key "flip" comes twice'),
        ([], "the file must be an object"),
        ({"lattice": "hex", "cells": [[0, 0]]}, 'the file has no "gadgets"'),
        (NETWORK | {"edges": []}, "only one"),
        (NETWORK | {"goal": None}, '"goal" is missing'),
        (NETWORK | {"start": ["s"]}, '"start" must be a word or a whole number'),
        (NETWORK | {"gadgets": {}}, '"gadgets" must be a list'),
        (NETWORK | {"gadgets": [0] * 50_001}, "the limit is 50,000"),
        (NETWORK | {"gadgets": [TOGGLE | {"type": "Q"}]}, 'gadget 0: there is no type "Q"'),
        (NETWORK | {"gadgets": [TOGGLE | {"state": 3}]}, "has no state 3; it has 0, 1"),
        (NETWORK | {"gadgets": [TOGGLE | {"state": True}]}, "a state must be"),
        (NETWORK | {"gadgets": [TOGGLE | {"at": {"b": "s"}}]}, 'no location "b"'),
        (NETWORK | {"simulates": TOGGLE}, "not both"),
        ({"gadgets": [TOGGLE], "simulates": {"type": "T", "state": 0}}, 'no node is named "a"'),
        ({"gadgets": [TOGGLE], "simulates": TOGGLE}, "this holds a simulation"),
        ({"types": {"D": DIODE | {"locations": ["a", "a"]}}}, 'type "D": the location "a" comes twice'),
        ({"types": {"D": DIODE | {"transitions": [[0, "a", 0]]}}}, "transition 0: it must be"),
        ({"types": {"D": DIODE | {"transitions": []}}}, "no transitions"),
        ({"edges": [["u", "v", 2], ["v", "w", 1]], "flip": 0}, "vertex 'u' starts with an inflow of 0"),
        ({"edges": [["u", "u", 3]], "flip": 0}, "edge 0: the weight must be 1 or 2"),
        ({"edges": [["u", "u", 2]], "flip": -1}, "from 0 to 0"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_the_file_the_place_and_the_cause(run, content, cause):
    code, facts = run("gadget solve", content)
    assert code == 2
    assert facts["error"].startswith("in.json: ")
    assert cause in facts["error"]


def test_a_limit_is_exit_4(run):
    assert run("gadget solve", EXAMPLES / "locked-door.json", "--limit", "1")[0] == 4
    assert run("gadget check", EXAMPLES / "crossing-from-antiparallel.json", "--limit", "3")[0] == 4
    graph = random_ncl(1, 8)
    assert run("gadget solve", {"edges": graph.edges, "flip": graph.flip}, "--limit", "1")[0] == 4


def test_check_exits_with_1_and_a_counterexample_if_the_network_differs(run):
    good = json.loads((EXAMPLES / "crossing-from-antiparallel.json").read_text())
    assert run("gadget check", good)[0] == 0
    code, facts = run("gadget check", good | {"gadgets": good["gadgets"][:2]})
    assert (code, facts["counterexample"]) == (1, {"traversals": [["a", "a'"]], "allowed_by": "gadget"})
    code, facts = run("gadget check", good | {"simulates": {"type": "P", "state": 3}})
    assert (code, facts["counterexample"], facts["planar"]) == (1, None, False)
    assert run("gadget check", NETWORK)[0] == 2


def test_check_lists_the_properties_of_a_type(run):
    assert all(run("gadget check", Path("X"))[1]["types"]["X"].values())
    assert not run("gadget check", DIODE)[1]["types"]["in"]["reversible"]


def test_what_build_writes_can_be_checked_and_solved(run):
    own = EXAMPLES / "two-toggle.json"
    assert run("gadget build", own, "-o", "l2t.json")[0] == 0
    assert run("gadget check", Path("l2t.json"))[1]["simulates"]
    assert run("gadget build", EXAMPLES / "k4-of-ors.json", "--using", str(own), "-o", "k4.json")[0] == 0
    assert {gadget.type.name for gadget in read("k4.json").gadgets} == {"2T", "T", "H"}
    assert run("gadget solve", Path("k4.json"))[1]["solvable"]


def test_build_gives_the_same_file_in_every_process(tmp_path):
    for seed in "12":
        command = ["gadget", "build", EXAMPLES / "k4-of-ors.json", "-o", tmp_path / f"{seed}.json"]
        subprocess.run(
            [sys.executable, "-m", "pivotplan", *command], env=os.environ | {"PYTHONHASHSEED": seed}
        )
    assert (tmp_path / "1.json").read_text() == (tmp_path / "2.json").read_text()


@pytest.mark.parametrize("kind", ["svg", "png", "tex", "ipe"])
def test_show_draws_with_every_back_end(run, kind):
    for name in Path("X"), EXAMPLES / "locked-door.json", EXAMPLES / "k4-of-ors.json":
        assert run("show", name, "-o", f"out.{kind}", "--size", "200")[0] == 0
        assert Path(f"out.{kind}").stat().st_size > 1000
    assert run("show", Path("X"), "-o", "out.gif")[0] == 2


def test_names_stay_text_in_a_picture(run):
    run("show", {"types": {"<b>&": DIODE}}, "-o", "out.svg")
    assert "<b>&" in [element.text for element in ElementTree.parse("out.svg").iter()]


def test_networks_of_odd_forms_are_drawn_inside_the_picture(run):
    for seed in range(4):
        drawn = scene(random_network(seed, 1 + seed, (T, H, P, AP, C), degree=5))
        points = [p for item in drawn.items for p in ([item.at] if isinstance(item, Text) else item.points)]
        assert all(0 < x < drawn.width < 40 and 0 < y < drawn.height < 40 for x, y in points)
    tangle = [TOGGLE | {"at": {"a": u, "a'": v}} for u, v in combinations("sgxyz", 2)]
    for gadgets in [], tangle:
        assert run("show", NETWORK | {"gadgets": gadgets}, "-o", "out.svg")[0] == 0


def test_the_gadgets_of_a_network_that_is_not_planar_do_not_overlap():
    drawn = scene(Network(netlist("C 3 s u g v, P 3 s v u g, AP 3 s v u g, T 0 s g, T 0 u v"), "s", "g"))
    discs = [Polygon(item.points) for item in drawn.items if getattr(item, "note", "").startswith("gadget")]
    assert len(discs) == 5
    assert all(one.distance(other) > 1 for one, other in combinations(discs, 2))


@pytest.mark.parametrize("graph", [nx.dodecahedral_graph(), nx.lollipop_graph(4, 3), nx.cycle_graph(5)])
def test_a_planar_graph_is_drawn_without_crossings(graph):
    at = positions(nx.check_planarity(graph)[1].get_data(), dict.fromkeys(graph, 0.5), planar=True)
    lines = {edge: LineString([(at[v].real, at[v].imag) for v in edge]) for edge in graph.edges}
    assert all(lines[e].distance(lines[f]) > 0.1 for e, f in combinations(lines, 2) if not {*e} & {*f})


def test_the_samples_on_the_manual_page_are_the_example_files():
    samples = re.findall(r"```json\n(.*?)```", (ROOT / "docs/gadgets.md").read_text("utf-8"), re.DOTALL)
    names = "two-toggle", "locked-door", "crossing-from-antiparallel", "k4-of-ors"
    assert list(map(json.loads, samples)) == [json.loads((EXAMPLES / f"{n}.json").read_text()) for n in names]


RINGS = [[f"v{i}", f"v{(i + 1) % 6}", 2] for i in range(6) for _ in range(3)]


@pytest.mark.parametrize(
    ("command", "content"),
    [
        ("gadget solve", NETWORK),
        ("gadget solve", {"edges": [["v0", "stuck", 2], *RINGS], "flip": 0}),
        ("gadget check", EXAMPLES / "crossing-from-antiparallel.json"),
    ],
)
def test_a_search_reports_its_progress_towards_the_limit(run, monkeypatch, command, content):
    calls = []
    monkeypatch.setattr("pivotplan.cli.gadget.progress_bar", lambda: nullcontext(lambda *c: calls.append(c)))

    run(command, content, "--limit", "1000")

    assert {(stage, total) for stage, _, total in calls} == {("Searching", 1000)}


def test_checking_tiles_reports_each_check(run, monkeypatch):
    calls = []
    monkeypatch.setattr("pivotplan.cli.tiles.progress_bar", lambda: nullcontext(lambda *c: calls.append(c)))

    assert run("gadget check", Path("leapfrog/wire"))[0] == 0
    assert calls == [("Checking tiles", 0, 2), ("Checking tiles", 1, 2)]


def test_a_small_network_is_drawn_with_its_labels(run):
    door = {"type": "AP", "state": 3, "at": {"a": "g", "a'": "h"}, "label": "<door> & co"}
    run("show", NETWORK | {"gadgets": [TOGGLE | {"label": "gate"}, door]}, "-o", "out.svg")

    texts = {element.text for element in ElementTree.parse("out.svg").iterfind(".//{*}text")}
    assert {"gate", "<door> & co: AP 3"} <= texts
