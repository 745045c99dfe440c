"""Robots made by `reduce`: how they are built, and that they do as their networks do."""

import json
from functools import cache
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pytest
from puzzles import K4_OF_ORS, can_flip, random_network, reachable
from robots import prism_of_ors, small_network

from pivotplan import GaveUp, InputError, Plan, Shape, read, verify, write
from pivotplan.cli import main
from pivotplan.hardness.abstract.gadgets import AP, H, P, T
from pivotplan.hardness.abstract.ncl import ConstraintGraph, Edge
from pivotplan.hardness.abstract.network import Network, placed
from pivotplan.hardness.abstract.reading import as_json
from pivotplan.hardness.compiler import reduce as compiler
from pivotplan.hardness.compiler import witness as witnessing
from pivotplan.hardness.compiler.reduce import reduce
from pivotplan.hardness.compiler.witness import along, witness
from pivotplan.hardness.tiles.file import families, tiles_of
from pivotplan.hardness.tiles.tile import SIDES, Family, Port, Tile, TileRole, TileState
from pivotplan.hardness.tiles.traversal import parking
from pivotplan.space.reach import Reach
from pivotplan.world.lattice import LATTICES, PLANAR

EXAMPLES = Path(__file__).parents[2] / "examples"
MODELS = [(name, model.value) for name, family in families().items() for model in family.models]
ODDITIES = {
    "one toggle": Network((placed(T, 0, "s", "g"),), "s", "g"),
    "one toggle, turned": Network((placed(T, 1, "s", "g"),), "s", "g"),
    "no gadget": Network((), "s", "s"),
    "a goal apart": Network((placed(T, 0, "s", "p"), placed(T, 0, "q", "g")), "s", "g"),
    "opposed toggles": Network((placed(T, 0, "s", "p"), placed(T, 0, "g", "p")), "s", "g"),
    "a loop": Network((placed(T, 0, "s", "p"), placed(T, 0, "p", "p"), placed(T, 0, "s", "g")), "s", "g"),
}


@cache
def sketches(lattice):
    """A one-walled family of bare walls. Its tiles do nothing, but have the ports and pieces of real ones."""
    family = Family("sketch", lattice, ("restricted",), 2, (0,))

    def tile(role, lanes, opens=("",), locations="", gap=(), **rest):
        sealed = opens != ("",) and role != "win"
        named = dict(zip(lanes, locations.split(), strict=False))
        ports = tuple(Port(s, 4, lanes[s], sealed, named.get(s, "")) for s in SIDES if s in lanes)
        walls = {(4 + i * SIDES[s][0], 4 + i * SIDES[s][1]) for s in lanes for i in range(5)} - set(gap)
        states = tuple(TileState(str(i), frozenset(walls), frozenset(s)) for i, s in enumerate(opens, 1))
        return Tile(role, family, TileRole(role), 9, 9, ports, states, **rest)

    subsets = tuple("".join(sides) for count in range(4) for sides in combinations("ESW", count))
    return (
        tile("turn", {"W": -1, "S": -1}),
        tile("turn", {"W": 1, "N": -1}),
        tile("cut", {"W": 1, "E": 1}, gap=[(4, 4)]),
        tile("toggle", {"W": 1, "E": 1}, ("W", "E")),
        tile("switch", {"W": 1, "E": -1}, ("W", "E")),
        tile("switch", {"W": -1, "E": 1}, ("W", "E")),
        tile("hallway", {"W": 1, "E": 1, "S": 1}, subsets),
        tile("l2t", {"W": 1, "N": -1, "E": -1, "S": 1}, ("S", "E", "WN"), "a b b' a'", type="P"),
        tile("end", {"W": 1}, agent=((1, 5), (2, 5))),
        tile("win", {"W": 1}, ("", "")),
    )


@pytest.fixture(params=[*families(), *PLANAR])
def tiles(request):
    return sketches(request.param) if request.param in PLANAR else tiles_of(request.param)


def owners(machine):
    """The piece of a tile, or the wall of a wire, that each module but the agent's belongs to."""
    owner = {}
    for part, (tile, state) in enumerate(machine.circuit.parts):
        pieces = tile.pieces_in(tile.state(state))
        owner |= zip(machine.at(part, pieces), ((part, n) for n in pieces.values()), strict=True)
    for link in machine.circuit.links:
        tile = machine.circuit.parts[link.tail].tile
        for row, out in product(tile.wall_rows(link.exit), range(machine.length(link))):
            owner[machine.at(link.tail, [tile.outside(link.exit, out + 1, row)])[0]] = link, row
    return owner


def assert_well_built(machine):
    owner, parts, lattice = owners(machine), machine.circuit.parts, LATTICES[machine.family.lattice]
    assert owner.keys() <= machine.start.cells
    assert len(owner) + machine.family.agent == len(machine.start) == machine.modules
    contacts = {(owner[c], owner[near]) for c in owner for near in lattice.neighbours(c) if near in owner}
    assert nx.is_tree(nx.Graph((one, other) for one, other in contacts if one != other))
    for chain in machine.circuit.chains:
        pointing = []
        for link in chain:
            ends = [(*parts[link.tail], link.exit), (*parts[link.head], link.entry)]
            assert len({tile.port(side).lane for tile, _, side in ends}) == 1
            assert machine.length(link) >= machine.family.shortest
            for enters, (tile, state, side) in enumerate(ends):
                if tile.port(side).sealed:
                    pointing.append(tile.role == "l2t" or (side in tile.state(state).open) == enters)
        assert any(pointing)


@pytest.mark.parametrize("seed", range(4))
def test_a_robot_is_a_tree_of_pieces_whose_wires_keep_the_agent_on_its_side(tiles, seed):
    assert_well_built(reduce(random_network(seed, 3, (T, P, AP) if seed == 0 else (T, H, P)), tiles))


def test_the_agent_strolls_from_parking_to_parking_on_every_wire(tiles):
    machine = reduce(random_network(2, 2, (T, P)), tiles)
    links = [*machine.circuit.links, *(link.turned() for link in machine.circuit.links)]
    for link in links:
        tail, head = (machine.circuit.parts[part].tile for part in (link.tail, link.head))
        rows = tail.wall_rows(link.exit)
        wall = [tail.outside(link.exit, out, row) for row in rows for out in range(machine.length(link) + 2)]
        rung = [tail.outside(link.exit, -1, row) for row in range(rows[0], rows[-1] + 1)]
        start = Shape(tail.family.lattice, {*wall, *rung, *parking(tail, link.exit, leaving=True)})
        plan = Plan(start, along(machine, link), model="restricted")
        assert verify(plan)
        agent = machine.at(link.tail, plan.end.cells - {*wall, *rung})
        assert sorted(agent) == sorted(machine.at(link.head, parking(head, link.entry, leaving=False)))


def test_a_family_that_lacks_a_tile_is_told_which():
    with pytest.raises(InputError, match="sketch has no tile for a turn or switch on the way"):
        reduce(random_network(0, 4, (T, P)), [tile for tile in sketches("hex") if tile.role != "switch"])


def assert_same_answer(question, solvable, family, model):
    machine = reduce(question, tiles_of(family))
    reach = Reach(machine.start, model, goal=machine.target)
    assert reach.goal is not None or reach.complete
    assert (reach.goal is not None) == (witness(machine, model) is not None) == solvable
    assert_well_built(machine)


@pytest.mark.parametrize(("family", "model"), MODELS)
@pytest.mark.parametrize("name", [*ODDITIES, *range(4)])
def test_search_of_the_robot_gives_the_answer_of_the_network(family, model, name):
    network = ODDITIES.get(name) or small_network(name, tiles_of(family))
    assert_same_answer(network, network.goal in reachable(network), family, model)


def test_a_split_l2t_is_used_unless_one_of_its_tunnels_would_fall_off():
    tiles = tiles_of("square-restricted")
    held, loose = (Network((placed(AP, 3, "s", "g", b, "q"),), "s", "g") for b in ("g", "p"))
    for network, types in (held, {"AP"}), (loose, {"P"}):
        assert {tile.type for tile, _ in reduce(network, tiles).circuit.parts if tile.type} == types
        assert_same_answer(network, True, "square-restricted", "restricted")
    with pytest.raises(InputError, match="no tile for an L2T of one piece"):
        reduce(loose, [tile for tile in tiles if tile.type != "P"])


def test_the_robot_of_a_frozen_constraint_graph_never_reaches_its_target():
    frozen = ConstraintGraph((Edge("u", "v", 2), Edge("v", "u", 1), Edge("v", "u", 1)), 0)
    assert_same_answer(frozen, can_flip(frozen), "leapfrog", "leapfrog")


@pytest.mark.parametrize(("family", "model"), MODELS)
def test_the_witness_goes_there_flips_the_win_gadget_alone_and_comes_back(family, model, referee, tmp_path):
    machine = reduce(small_network(2, tiles_of(family)), tiles_of(family))
    plan = witness(machine, model)
    write(plan, tmp_path / "plan.json")

    assert referee.replay(json.loads((tmp_path / "plan.json").read_text())) == machine.target.cells
    assert list(dict.fromkeys(run.phase for run in plan.runs)) == ["There", "Flip", "Back"]
    ((left, bottom), (right, top), _) = next(label for label in plan.start.labels if label.text == "goal")
    changed = plan.start.cells ^ plan.target.cells
    assert changed
    assert all(left <= x <= right and bottom <= y <= top for x, y in changed)
    assert not any((shape.fixed or shape.blocked) for shape in (plan.start, plan.target))


def test_k4_of_ors_is_built_without_solving_always_alike_and_has_a_witness(monkeypatch):
    first = reduce(K4_OF_ORS, tiles_of("leapfrog"))
    monkeypatch.setattr("pivotplan.hardness.abstract.ncl_network.Reduction.route", None)
    assert reduce(K4_OF_ORS, tiles_of("leapfrog")).target == first.target
    monkeypatch.undo()
    assert verify(witness(first, "leapfrog"), first.target)


class TestCommand:
    @pytest.fixture(autouse=True)
    def _inputs(self, tmp_path, monkeypatch):
        monkeypatch.chdir(tmp_path)
        for name, key in ("yes", "one toggle"), ("no", "one toggle, turned"):
            Path(f"{name}.json").write_text(as_json(ODDITIES[key]))
        k33 = [
            [a, b, 2] if (i + j) % 2 else [b, a, 2] for i, a in enumerate("abc") for j, b in enumerate("xyz")
        ]
        Path("k33.json").write_text(json.dumps({"edges": k33, "flip": 0}))
        Path("cut.json").write_text('{"gadgets": [')

    @staticmethod
    def files(folder):
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}

    def test_a_solvable_input_gives_three_files_that_agree(self, capsys):
        assert main(["reduce", str(EXAMPLES / "locked-door.json"), "-o", "new/out", "--json"]) == 0
        facts, plan = json.loads(capsys.readouterr().out), read("new/out/plan.json")
        assert plan.start == read("new/out/start.json")
        assert verify(plan, read("new/out/target.json"))
        assert (facts["solvable"], facts["modules"], facts["moves"]) == (
            True,
            len(plan.start),
            len(plan.moves),
        )
        for shape in plan.start, plan.target, read("new/out/start.json"), read("new/out/target.json"):
            assert {"agent", "start", "goal", "AP 1", "cut"} <= {label.text for label in shape.labels}
        agent = next(label for label in plan.start.labels if label.text == "agent")
        assert {cell for cell, name in plan.start.colours.items() if name == "orange"} == set(agent[:2])
        assert plan.moves[0].cell in agent[:2]
        assert not plan.target.colours

    def test_an_unsolvable_input_removes_an_older_plan(self, capsys):
        assert main(["reduce", "yes.json", "-o", "out"]) == main(["reduce", "no.json", "-o", "out"]) == 0
        assert self.files("out").keys() == {"start.json", "target.json"}
        assert "not solvable" in capsys.readouterr().out

    def test_an_input_too_hard_to_solve_still_gives_the_robot(self, monkeypatch, capsys):
        def give_up(network):
            raise GaveUp("too many states")

        assert main(["reduce", "yes.json", "-o", "out"]) == 0
        monkeypatch.setattr(witnessing, "route", give_up)
        assert main(["reduce", "yes.json", "-o", "out"]) == 4
        assert self.files("out").keys() == {"start.json", "target.json"}
        assert "no answer: too many states" in capsys.readouterr().out

    def test_an_illegal_witness_is_never_written(self, monkeypatch, capsys):
        monkeypatch.setattr(witnessing, "_undone", lambda move: move)
        assert main(["reduce", "yes.json", "-o", "out"]) == 4
        assert "illegal" in capsys.readouterr().err
        assert not Path("out").exists()

    def test_a_failed_write_leaves_the_older_files(self, monkeypatch):
        def full_disc(thing):
            yield b"{"
            if isinstance(thing, Plan):
                raise OSError(28, "No space left on device")

        assert main(["reduce", "no.json", "-o", "out"]) == 0
        before = self.files("out")
        monkeypatch.setattr("pivotplan.io.own_json.write", full_disc)
        assert main(["reduce", "yes.json", "-o", "out"]) == 2
        assert self.files("out") == before

    @pytest.mark.parametrize(
        ("words", "cause"),
        [
            ("k33.json -o out", "k33.json: the constraint graph is not planar"),
            ("cut.json -o out", "cut.json: "),
            ("absent.json -o out", "absent.json: "),
            ("yes.json --lattice hex -o out", "there is no reduction"),
            ("yes.json --lattice hex --model leapfrog -o out", "leapfrog"),
            ("yes.json --lattice cubic -o out", "'cubic'"),
            ("yes.json -o no.json/out", "no.json is not a folder"),
            ("yes.json", "required: -o/--output"),
        ],
    )
    def test_bad_input_gets_its_cause_and_no_file(self, words, cause, capsys):
        assert main(["reduce", *words.split()]) == 2
        assert cause in capsys.readouterr().err
        assert not Path("out").exists()

    def test_the_input_is_not_overwritten(self, capsys):
        Path("no.json").rename("plan.json")
        assert main(["reduce", "plan.json", "-o", "."]) == 2
        assert "is an input too" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("limit", "value", "question", "cause"),
    [
        ("MAX_GADGETS", 2, ODDITIES["a loop"], "has 3 gadgets; the limit is 2"),
        ("MAX_EDGES", 8, prism_of_ors(3), "has 9 edges"),
        ("MAX_VERTICES", 20, prism_of_ors(3), "hallways, L2Ts and dead ends"),
        ("MAX_MODULES", 20, ODDITIES["one toggle"], "the robot would have"),
    ],
)
def test_input_past_a_limit_is_refused(monkeypatch, limit, value, question, cause):
    monkeypatch.setattr(compiler, limit, value)
    with pytest.raises(InputError, match=cause):
        reduce(question, tiles_of("leapfrog"))
