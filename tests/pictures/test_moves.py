"""The pictures of a rule set's moves."""

import json
from xml.etree import ElementTree

import pytest

from pivotplan import read_moves
from pivotplan.cli import main
from pivotplan.pictures import moves, palette
from pivotplan.pictures.scene import Path, Role
from pivotplan.world.lattice import LATTICES
from pivotplan.world.rules import rules
from pivotplan.world.tables import KINDS

SLIDE = {"name": "a <b>slide</b>", "to": [1, 0], "full": [[0, -1], [1, -1]]}


def read_back(panels, lattice):
    """The landing, the supports and the empty cells that a move's panels show, from the mover."""
    whole, *layers = panels
    cells = {(*cell, int(p.caption[4:])): role for p in layers for cell, role in p.cells.items()}
    cells = cells or whole.cells
    assert whole.cells.items() <= cells.items()
    having = {role: [cell for cell in cells if cells[cell] == role] for role in Role}
    ((start, to, _),) = whole.arrows
    assert (having[Role.MOVER], having[Role.VACATED]) == ([LATTICES[lattice].lifted((0, 0))], [to])
    assert not any(start)
    return to, having[Role.PLAIN], [to, *having[Role.BLOCKED]]


@pytest.mark.parametrize(
    ("lattice", "name"), [(lattice, name) for lattice in KINDS for name in KINDS[lattice]]
)
def test_the_images_of_what_is_drawn_are_the_rules_each_once(lattice, name):
    model, seen = rules(lattice, name), []
    for orbit in moves.orbits(model):
        to, full, empty = read_back(moves.panels(orbit, model), lattice)
        images = {
            (image(to), frozenset(map(image, full)), frozenset(map(image, empty)))
            for image in LATTICES[lattice].symmetries
        }
        assert len(images) == orbit.size
        seen += images

    assert len(seen) == len(model)
    assert set(seen) == {rule.conditions[:3] for rule in model}


def test_a_move_that_lacks_some_of_its_images_stands_for_itself_alone():
    back = {"to": [-1, 0], "full": [[0, -1], [-1, -1]]}
    model = read_moves({"moves": [move | {"permGen": False} for move in (SLIDE, back)]}, "square")

    assert [(orbit.rule.to, orbit.size) for orbit in moves.orbits(model)] == [((1, 0), 1), ((-1, 0), 1)]


def test_a_colour_that_a_rule_asks_for_is_painted():
    model = read_moves({"moves": [SLIDE | {"colours": [[1, -1, "green"]]}]}, "square")

    assert [item.fill for item in moves.scene(model).items if isinstance(item, Path)].count(
        palette.GREEN
    ) == 1


def test_show_lists_the_cells_of_each_move(capsys):
    assert main(["show", "moves:restricted"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "12 moves on the hex lattice, 1 up to symmetry",
        "restricted (12): lands on (1,-1); supports (0,-1); empty (1,0) (0,1) (2,-1)",
    ]


def test_show_draws_a_move_file_and_its_names_stay_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.json").write_text(json.dumps({"moves": [SLIDE]}))

    assert main(["show", "moves:own.json,lattice=square", "-o", "own.svg"]) == 0
    texts = [text.text for text in ElementTree.parse("own.svg").iterfind(".//{*}text")]
    assert sorted(texts) == ["a <b>slide</b> (8)", "landing", "mover", "must be empty", "support"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("moves:ape", "neither a model nor a file"),
        ("moves:.", "needs its lattice"),
        ("moves:catom,lattice=hex", "hexagons have no catom moves"),
        ("moves:monkey,lattice=round", "the lattice is 'round'"),
    ],
)
def test_show_says_what_is_wrong_with_a_name_of_moves(capsys, name, cause):
    assert main(["show", name]) == 2
    assert cause in capsys.readouterr().err
