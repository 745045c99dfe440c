import json
import random
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image

from pivotplan import Plan, read, verify
from pivotplan.cli import main
from pivotplan.errors import GaveUp, InputError
from pivotplan.hardness.tiles.check import FaultKind, check_tile
from pivotplan.hardness.tiles.file import FOLDER, families, read_tile, tiles_named, tiles_of
from pivotplan.hardness.tiles.rig import Rig
from pivotplan.hardness.tiles.tile import SIDES, TileRole
from pivotplan.hardness.tiles.traversal import parking, traversal
from pivotplan.world.contact import ContactGraph

PAGE = (Path(__file__).parents[2] / "docs" / "tiles.md").read_text("utf-8")
BUILT_IN = {f"{family}/{tile.name}": tile for family in families() for tile in tiles_of(family)}
LEAPFROG = {tile.name: tile for tile in tiles_of("leapfrog")}

CORRIDOR = 'lattice = "square"\nmodels = ["leapfrog"]\nagent = 1\nwalls = [0, 5]'
WIDE_PAIR = CORRIDOR.replace("agent = 1", "agent = 2")
SQUARE_PAIR = 'lattice = "square"\nmodels = ["restricted"]\nagent = 2\nwalls = [0]'
HEX_PAIR = SQUARE_PAIR.replace("square", "hex")
STRAIGHT = "ports = { W = { wall = 0 }, E = { wall = 0 } }\n"
ONE_WALL = STRAIGHT.replace("0", "0, lane = 1")
TWO_WAYS = 'states = { east = { fill = "a", open = "W" }, west = { fill = "b", open = "E" } }\n'
BARRIER = "#### ..#. .b#. .#a. .#.. ####"
BRIDGES = """
    ###.......###
    #.#.......#.#
    #.#.#####.#.#
    #...#.#.#...#
    #####.#.#####
    ......#......
    .....b#a.....
    .....b.a.....
    #############
"""


@pytest.fixture
def drawn(tmp_path):
    """A tile of a family of its own. White space parts the drawing's rows."""

    def drawn(family, role, drawing, rest):
        (tmp_path / "family.toml").write_text(f'name = "own"\n{family}')
        rows = "\n".join(drawing.split())
        (tmp_path / "tile.toml").write_text(
            f'family = "own"\nrole = "{role}"\ndrawing = """\n{rows}"""\n{rest}'
        )
        return read_tile(tmp_path / "tile.toml")

    return drawn


def damaged(tile, gone, come=()):
    states = (replace(state, cells=state.cells.difference([gone]).union(come)) for state in tile.states)
    return replace(tile, states=tuple(states))


def steady(tile):
    """The modules of every state, but for those that the wires' walls meet."""
    return sorted(frozenset.intersection(*(state.cells for state in tile.states)) - Rig(tile).joints)


def fault_of(tile):
    fault = check_tile(tile, tile.family.models[0]).fault
    assert fault is not None
    assert fault.plan is None or verify(fault.plan).fault is None
    return fault


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_built_in_tile_passes_in_each_model_with_the_counts_of_its_page(name):
    tile = BUILT_IN[name]
    verdicts = [check_tile(tile, model) for model in tile.family.models]
    assert [verdict.fault for verdict in verdicts] == [None] * len(verdicts)
    counts = " / ".join(f"{verdict.configurations:,}" for verdict in verdicts)
    assert re.search(rf"/{name}\.toml\) .* \| {counts} \|$", PAGE, re.MULTILINE), "run docs/draw_tiles.py"


@pytest.mark.parametrize("family", families())
def test_a_family_is_named_after_its_folder(family):
    assert {tile.family.name for tile in tiles_of(family)} == {family}


def test_the_leapfrog_family_has_every_role_of_a_corridor():
    assert {tile.role for tile in LEAPFROG.values()} == set(TileRole) - {TileRole.SWITCH}
    assert families()["leapfrog"].models == ("leapfrog", "monkey")


@pytest.mark.parametrize("name", LEAPFROG)
def test_every_image_of_a_tile_passes(name):
    for image in LEAPFROG[name].images:
        assert check_tile(image, "monkey").fault is None


@pytest.mark.parametrize("name", [name for name in LEAPFROG if name != "wire"])
def test_no_module_of_a_leapfrog_tile_can_be_spared(name):
    tile = LEAPFROG[name]
    assert [cell for cell in steady(tile) if not check_tile(damaged(tile, cell), "leapfrog").fault] == []


@pytest.mark.parametrize("name", [name for name, tile in BUILT_IN.items() if steady(tile)])
def test_a_tile_fails_without_one_of_its_cut_vertices(name):
    tile = BUILT_IN[name]
    cuts = ContactGraph(Rig(tile).shape(tile.states[0].cells)).cut_vertices
    cells = [cell for cell in steady(tile) if cell in cuts]
    for cell in random.Random(7).sample(cells, min(3, len(cells))):
        fault_of(damaged(tile, cell))


@pytest.mark.parametrize("name", ["toggle", "cut", "hallway"])
def test_a_tile_fails_with_any_module_moved_to_a_cell_beside_it(name):
    tile = LEAPFROG[name]
    free = Rig(tile).box.difference(*(state.cells for state in tile.states))
    moves = [((x, y), (x + dx, y + dy)) for x, y in steady(tile) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
    kinds = {fault_of(damaged(tile, cell, [to])).kind for cell, to in moves if to in free}
    assert len(kinds) >= 4


@pytest.mark.parametrize(
    ("name", "gone", "come", "kind"),
    [
        ("end", (1, 3), [], FaultKind.PIECES),
        ("turn", (6, 6), [], FaultKind.OUTSIDE),
        ("win", (4, 1), [], FaultKind.STATE),
        ("toggle", (1, 1), [(0, 1)], FaultKind.EXTRA),
        ("toggle", (1, 5), [], FaultKind.WALL),
        ("turn", (2, 5), [], FaultKind.SWEEP),
        ("l2t", (2, 5), [(1, 6)], FaultKind.CYCLE),
    ],
)
def test_damage_shows_as_a_fault_of_its_kind(name, gone, come, kind):
    assert fault_of(damaged(LEAPFROG[name], gone, come)).kind == kind


@pytest.mark.parametrize(
    ("family", "role", "drawing", "rest", "kind", "words"),
    [
        (CORRIDOR, "wire", "### .#. .#. .#. .#. ###", STRAIGHT, FaultKind.MISSING, "cannot get from"),
        (CORRIDOR, "cut", "# . . . . #", STRAIGHT, FaultKind.PIECES, "breaks no wall"),
        (
            CORRIDOR,
            "toggle",
            "#### ..#. .a#. .#b. .#.. ####",
            STRAIGHT + TWO_WAYS,
            FaultKind.FORBIDDEN,
            "by W",
        ),
        (HEX_PAIR, "wire", ".. .# .# ##", ONE_WALL, FaultKind.OBSTRUCTED, "on the wire at E"),
        (SQUARE_PAIR, "wire", "..... ..... ..#.. #####", ONE_WALL, FaultKind.OPAQUE, "(2,1) moves"),
        (WIDE_PAIR, "toggle", BARRIER, STRAIGHT + TWO_WAYS, FaultKind.ALONE, "comes out at E"),
    ],
)
def test_a_wrong_design_shows_as_a_fault_of_its_kind(drawn, family, role, drawing, rest, kind, words):
    fault = fault_of(drawn(family, role, drawing, rest))
    assert fault.kind == kind
    assert words in fault.message


def test_a_notch_that_one_module_crosses_with_the_others_help_parts_the_agent(drawn):
    drawing = """
        .......###...
        ########.####
        ...#.........
        ...#a........
        ...b#........
        ....#........
        ########.####
        .......###...
    """
    tile = drawn(WIDE_PAIR, "toggle", drawing, STRAIGHT.replace("0", "1") + TWO_WAYS)
    assert fault_of(replace(tile, states=tile.states[::-1])).kind == FaultKind.PARTED


def test_a_cycle_through_other_tiles_frees_a_corner_that_nothing_blocks(drawn):
    drawing = "....... ....... ....... ####... ...#... ...#... ...#..."
    tile = drawn(
        SQUARE_PAIR, "turn", drawing, "ports = { W = { wall = 3, lane = 1 }, S = { wall = 3, lane = 1 } }"
    )
    fault = fault_of(tile)
    assert (fault.kind, fault.plan.moves[0].cell) == (FaultKind.SOLO, (3, 3))


def test_a_pendant_between_two_bridges_is_a_toggle_for_two_modules_alone(drawn):
    tile = drawn(SQUARE_PAIR, "toggle", BRIDGES, ONE_WALL + TWO_WAYS)
    assert [check_tile(image, "restricted").fault for image in tile.images] == [None] * 8
    assert fault_of(damaged(tile, (4, 4), [(3, 5)])).kind == FaultKind.ALONE


@pytest.mark.parametrize("name", [name for name, tile in BUILT_IN.items() if tile.family.agent == 2])
def test_a_restricted_tile_is_rigid_without_the_agent(name):
    tile = BUILT_IN[name]
    assert {len(Rig(tile).reach("restricted", state.cells)) for state in tile.states} == {1}


def test_a_sealed_cut_is_bridged_only_by_the_whole_agent():
    (cut,) = tiles_named("square-restricted/cut")
    fault = fault_of(damaged(cut, (5, 6), [(3, 5)]))
    assert fault.kind == FaultKind.CYCLE
    assert "with no agent" in fault.message


def test_a_turn_with_one_sealed_port_is_refused(tmp_path):
    text = (FOLDER / "square-restricted" / "outer-turn.toml").read_text("utf-8")
    (path := tmp_path / "bad.toml").write_text(
        text.replace(", sealed = true", "", 1).replace(', open = "W"', "")
    )
    with pytest.raises(InputError, match="must both be sealed, or neither"):
        read_tile(path)


def test_a_wire_of_hexagons_passes_along_both_axes_and_on_both_sides(drawn):
    tile = drawn(HEX_PAIR, "wire", ".. .. .. ##", ONE_WALL)
    assert len({(image.ports[0].side, image.ports[0].lane) for image in tile.images}) == 4
    assert [check_tile(image, "restricted").fault for image in tile.images] == [None] * 4


def test_a_check_gives_up_at_its_limit():
    with pytest.raises(GaveUp, match="more than 5 configurations"):
        check_tile(LEAPFROG["toggle"], "monkey", limit=5)


@pytest.mark.parametrize("name", ["turn", "hallway", "l2t"])
def test_a_traversal_goes_legally_from_parking_to_parking(name):
    for tile in LEAPFROG[name].images:
        for state, entry, after, exit in tile.gadget.transitions:
            moves, left = traversal(tile, "leapfrog", state, entry, exit)
            start = Rig(tile).shape(tile.state(state).cells.union(parking(tile, entry, leaving=False)))
            end = Rig(tile).shape(tile.state(after).cells.union(parking(tile, exit, leaving=True)))
            assert left == after
            assert verify(Plan(start, moves, model="leapfrog", target=end)).fault is None


def test_the_agent_parks_with_the_wall_on_its_right():
    tile = LEAPFROG["l2t"]
    for side, (dx, dy) in SIDES.items():
        for leaving, sign in (True, 1), (False, -1):
            ((x, y),) = parking(tile, side, leaving=leaving)
            assert (x + sign * dy, y - sign * dx) in Rig(tile).walls


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("toggle", '"toggle"', "toggle", "this is not TOML: .*line 2"),
        ("toggle", '"toggle"', '"lever"', "'role' is 'lever'; it must be one of wire, turn"),
        ("toggle", '"leapfrog"', '"frog"', "'family' is 'frog'; it must be one of .*leapfrog"),
        ("toggle", 'family = "leapfrog"', "", "'family' is missing"),
        ("toggle", "about", "abuot", "'abuot' is none of the keys"),
        ("toggle", ". b # .", ". b #", "the drawing: row 3 has 3 marks, and row 1 has 4"),
        ("toggle", ". b # .", ". b * .", "the drawing: row 3: '\\*' is no mark"),
        ("toggle", ". b # .", "z b # .", "no state fills the letter z"),
        ("toggle", ". b # .", "b b # .", "differ in their numbers of modules"),
        ("toggle", "W = { wall = 0 }", "W = { wall = 1 }", "port W: its wire takes rows 1 to 6"),
        ("toggle", "W = { wall = 0 }", 'W = { wall = "0" }', "port W: 'wall' is '0'; it must be a whole"),
        ("toggle", "W = { wall = 0 }", "W = 0", "port W: expected a table"),
        ("toggle", "W = { wall = 0 }", "X = { wall = 0 }", "the ports: 'X' is none of the keys E, N, W, S"),
        ("toggle", 'fill = "b"', 'fill = "c"', "state west: it fills 'c'"),
        ("toggle", 'open = "E"', 'open = "N"', "state west: 'open' has 'N'"),
        ("toggle", 'open = "E"', 'open = "W"', "this toggle needs 2 states, with open = 'E', 'W'"),
        ("turn", '"turn"', '"wire"', "must be on opposite sides"),
        ("turn", '"turn"', '"hallway"', "needs 3 ports, not 2"),
        ("cut", "W = { wall = 2 }", "W = { wall = 0 }", r"port W: its wall meets \(0,0\)"),
        ("end", "@", ".", "has 0 of @"),
        ("l2t", '"AP"', '"P"', "those of P go a b b' a'"),
        ("l2t", 'open = "N"', 'open = "S"', "the states must be: 1, open N; 2, open S; 3, open E W"),
    ],
)
def test_a_bad_tile_file_is_refused_with_the_place_and_the_cause(tmp_path, name, old, new, message):
    text = (FOLDER / "leapfrog" / f"{name}.toml").read_text("utf-8")
    assert old in text
    (path := tmp_path / "bad.toml").write_text(text.replace(old, new))
    with pytest.raises(InputError, match=f"bad.toml: .*{message}"):
        read_tile(path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("square", "cubic", "the lattice is 'cubic'"),
        ("square", "hex", "hexagons have no leapfrog moves"),
        ('"leapfrog"', "", "'models' is empty"),
        ("agent = 1", "agent = 3", "'agent' must be 1 or 2"),
        ("[0, 5]", "[0, 2]", "'walls' must be"),
    ],
)
def test_a_bad_family_file_is_refused(drawn, old, new, message):
    with pytest.raises(InputError, match=f"family.toml: {message}"):
        drawn(CORRIDOR.replace(old, new), "wire", "# . . . . #", STRAIGHT)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_tile_saved_on_windows_reads_like_a_clean_one(tmp_path, encoding):
    text = (FOLDER / "leapfrog" / "l2t.toml").read_text("utf-8")
    (tmp_path / "l2t.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert read_tile(tmp_path / "l2t.toml") == LEAPFROG["l2t"]


def test_the_sample_on_the_page_is_the_built_in_toggle(tmp_path):
    (tmp_path / "toggle.toml").write_text(re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)[0])
    assert tiles_named(str(tmp_path / "toggle.toml")) == (LEAPFROG["toggle"],)


def test_the_command_checks_a_users_folder_and_writes_the_counterexample(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(FOLDER / "leapfrog", "mine")
    assert main(["gadget", "check", "mine", "-o", "why.json"]) == 0
    assert capsys.readouterr().out.count("passes") == 2 * len(LEAPFROG)
    assert not Path("why.json").exists()

    turn = Path("mine/turn.toml")
    turn.write_text(turn.read_text().replace(". . . . . . # . #", ". . . . . . . . #"))
    assert main(["gadget", "check", "mine/turn.toml"]) == 1
    assert "  7          . . . . . . x # #" in capsys.readouterr().out
    assert main(["gadget", "check", "mine", "-o", "why.json", "--json"]) == 1
    faults = [check["fault"] for check in json.loads(capsys.readouterr().out)["checks"] if check["fault"]]
    assert [fault["kind"] for fault in faults] == ["outside", "outside"]
    assert verify(plan := read("why.json")).fault is None
    assert [[*move.cell, *move.to, move.turn] for move in plan.moves] == faults[0]["moves"]


def test_the_command_draws_each_state(tmp_path, capsys):
    assert main(["show", "leapfrog/l2t"]) == 0
    captions = re.findall("^l2t.*", capsys.readouterr().out, re.MULTILINE)
    assert captions == ["l2t: 3, open at E W", "l2t: 1, open at N", "l2t: 2, open at S"]
    assert main(["show", "leapfrog", "-o", str(tmp_path / "all.png"), "--size", "300"]) == 0
    assert max(Image.open(tmp_path / "all.png").size) == 300


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("gadget check leapfrog/lever", 2, "the tiles of leapfrog are wire, turn"),
        ("gadget check absent.toml", 2, "absent.toml: cannot read"),
        ("gadget solve leapfrog/l2t", 2, "use 'gadget check'"),
        ("gadget check leapfrog --limit 3", 4, "none so far shows a fault"),
        ("show leapfrog/win --frames 3", 2, "--frames is for a plan"),
    ],
)
def test_the_command_says_why_it_stops(capsys, line, code, words):
    assert main(line.split()) == code
    assert words in capsys.readouterr().err
