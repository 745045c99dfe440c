"""Files as people save them, and as accidents leave them, in every format."""

import random
import re

import pytest
from PIL import Image

from pivotplan import InputError, Plan, Shape, Task, read
from pivotplan.io.notes import SetAside

pytestmark = pytest.mark.filterwarnings("ignore::pivotplan.io.notes.SetAside")

CELLS = [(3, 0), (3, 1), (4, 0)]
HEX, SQUARES = Shape.hex(CELLS), Shape.square(CELLS)
SCENARIO = "Roll\nA half turn\nCUBE\n\n0, 255, 255, 255, 90\n\n0, 0, 3, 1, 0\n1, 0, 3, 0, 0\n2, 0, 4, 0, 0\n"
SAMPLES = {
    "own.json": ('{"lattice": "hex",\n"cells": [[3, 0], [3, 1], [4, 0]]}\n', HEX),
    "plan.json": (
        '{"lattice": "square", "start": [[3, 0], [3, 1], [4, 0]],\n"moves": [[3, 1, 4, 1, "cw"]]}\n',
        Plan(SQUARES, [((3, 1), (4, 1), "cw")]),
    ),
    "drawing.txt": ("lattice: hex\norigin: 3,0\n #\n# #\n", HEX),
    "table.csv": ("q,r,fixed\n3,0,no\n3,1,\n4,0,0\n", HEX),
    "world.xml": (
        '<?xml version="1.0"?>\n<world gridSize="9,1,9">\n<blockList>\n<block position="3,0,1"/>\n'
        '<blocksLine plane="0" values="00011"/>\n</blockList>\n</world>\n',
        HEX,
    ),
    "pathfinder.json": (
        '{"order": 2, "modules": [\n{"position": [3, 0], "static": false},\n{"position": [3, 1]},\n'
        '{"position": [4, 0]}]}\n',
        SQUARES,
    ),
    "squares.json": (
        '{"_version": 1, "cubes": [\n{"x": 3, "y": 0, "color": [9, 9, 9]},\n{"x": 3, "y": 1},\n'
        '{"x": 4, "y": 0}]}\n',
        SQUARES,
    ),
    "roll.scen": (SCENARIO + "\n*0, 5, 1, 0, 0\n", Plan(SQUARES, [((3, 1), (4, 1), "cw")])),
}
SAVED = {
    "clean": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "capitals": lambda text: text.upper().replace("FALSE", "false").encode(),
    "decimals": lambda text: re.sub(r"\b3\b", "3.0", text).encode(),
    "padded": lambda text: f"\n{text}\n\n".replace("\n", " \n").encode(),
    "unended": lambda text: text.rstrip().encode(),
}
SPLINTERS = [
    *b"\" ' [ ] { } , ; : < > / = - * # @ & \\ \xff \xef\xbb\xbf null 1e999 99999999999 0.5 1 2".split(),
    *(b"\n", b"\n\n", b"\t", b"\0", b""),
]


@pytest.fixture
def parse(tmp_path):
    def parse(content, name="in", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(tmp_path / name, **options)

    return parse


def essence(thing):
    return (thing.start, list(thing.moves)) if isinstance(thing, Plan) else thing


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_reads_like_the_clean_one_under_any_name(parse, name, way):
    text, meant = SAMPLES[name]
    for called in name, "bare", "wrong.json", "wrong.csv":
        assert essence(parse(SAVED[way](text), called)) == essence(meant)


@pytest.mark.parametrize(
    "content",
    [
        "x;y\n3,0;0\n3;1\n4;0",
        "X\tY\n3\t0\n3\t1\n4\t0",
        "# x y\n3 0\n3 1\n4 0",
        "sep=;\ny;x\n0;3\n1;3\n0;4",
        'My robot, 2024\n\nid,"x","y",,\n1,"3",0,,\n,,,,\n\n2,3,1,,\n3,4,0,,',
        "x,y,z\n3,0,7\n3,1,7\n4,0,7",
        "Größe\nx,y\n3,0\n3,1\n4,0".encode("cp1252"),
    ],
)
def test_tables_come_in_many_forms(parse, content):
    assert parse(content) == SQUARES


def test_a_table_without_a_header_needs_the_lattice(parse):
    with pytest.raises(InputError, match="no header tells the lattice"):
        parse("3,0\n3,1\n4,0")
    assert parse("3,0\n3,1\n4,0", lattice="hex") == HEX


@pytest.mark.parametrize(
    "text", ["q,r,colour\n0,0,grün", '{"lattice": "hex", "cells": [[0,0]], "colours": [[0,0,"grün"]]}']
)
def test_a_name_in_an_old_code_page_is_read_with_a_warning(parse, text):
    with pytest.warns(SetAside, match="Windows-1252"):
        assert parse(text.encode("cp1252")).colours == {(0, 0): "grün"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,y\n0,0\n0,1.5", "line 3: y is '1.5'"),
        ("x,y\n0,0\n#N/A,1", "line 3: x is '#N/A'"),
        ("x,y\n999,0\n1.000,0", "decimals or thousands"),
        ("x,y\n0,0\n1,0,0", "3 values"),
        ("x,y\n0,0\n0,0", "see line 2"),
        ("x,y,z\n0,0,0\n1,1,1", "not connected"),
        ("x,y,x\n0,0,1", "comes twice"),
        ("x,y,fixed\n0,0,maybe", "fixed is 'maybe'"),
        ("x,y\n", "no rows"),
        (SCENARIO + "\n*0, 7, 1, 0, 0", "line 11: no pivot with the anchor code 7"),
        (SCENARIO + "\n*0, 3, 0, 0, 1", "code 3 moves by 0,0,1"),
        (SCENARIO + "\n*7, 5, 1, 0, 0", "no module 7"),
        (SCENARIO + "\n*0, 5, 2, 0, 0", "no pivot"),
        (SCENARIO + "\n*0, 5, 1, 0", "five integers"),
        (SCENARIO + "3, 0, 3, 0, 2", "shared faces"),
        (SCENARIO.replace("CUBE", "CATOM"), "not connected"),
        ('{"_version": 2, "cubes": []}', "only version 1"),
        ('{"movepaths": []}', "slide"),
        ('{"cubes": [{"x": 0, "y": 0, "z": 1}]}', "3D"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_bad_file_gets_its_cause(parse, content, message):
    with pytest.raises(InputError, match=message):
        parse(content)


@pytest.mark.parametrize("name", [*SAMPLES, "ring.png"])
def test_a_mutated_file_gives_a_result_or_our_own_error(parse, tmp_path, name):
    if name in SAMPLES:
        clean, options = SAMPLES[name][0].encode(), {}
    else:
        Image.radial_gradient("L").resize((9, 9)).save(tmp_path / name)
        clean, options = (tmp_path / name).read_bytes(), {"modules": 5}
    chance, refusals = random.Random(1), []
    for _ in range(1000):
        content = bytearray(clean)
        for _ in range(chance.randint(1, 3)):
            at, other = (chance.randrange(len(content) + 1) for _ in range(2))
            new = chance.choice(SPLINTERS) if chance.random() < 0.8 else content[other : other + 9]
            content[at : at + chance.choice([0, 1, 1, 5, 999])] = new
        try:
            assert isinstance(parse(bytes(content), name, **options), Shape | Task | Plan)
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(message.startswith(f"{tmp_path / name}: ") and "\n" not in message for message in refusals)
