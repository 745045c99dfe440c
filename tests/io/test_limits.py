"""Input past a limit is refused before it is held in memory. benchmarks/reading.py has the times."""

import struct
import tracemalloc

import pytest

from pivotplan import InputError, read
from pivotplan.io import survey
from pivotplan.world.limits import MAX_COORDINATE, MAX_MODULES, MAX_TEXT

LAUGHS = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
FAR = MAX_COORDINATE + 1


def assert_refused_in_little_memory(path, message):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("head", "module"),
    [
        ('{"lattice": "hex", "cells": [', "[0,0],"),
        ('{"order": 2, "modules": [', '{"position":[0,0]},'),
        ('{"cubes": [', '{"x":0,"y":0},'),
        ("<world><blockList>", "<block />"),
        ("lattice: square\n", "#"),
        ("q,r\n", "0,0\n"),
        ("a\nb\nCUBE\n\n0,0,0,0,90\n\n", "0,0,0,0,0\n"),
    ],
)
def test_too_many_modules_are_refused(tmp_path, head, module):
    (path := tmp_path / "in").write_text(head + module * (MAX_MODULES + 1))
    assert_refused_in_little_memory(path, "modules than the limit of 2,000,000")
    path.unlink()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f'<!DOCTYPE w [<!ENTITY e0 "ha">{LAUGHS}]><world a="&e9;"/>', "XML entity"),
        ('<!DOCTYPE w [<!ENTITY e SYSTEM "other.xml">]><world>&e;</world>', "XML entity"),
        ("<a>" * 10**5, "nested too deeply"),
        ('{"cells":' + "[" * 10**5, "nested too deeply"),
        (f'{{"lattice": "hex", "cells": [[{FAR},0]]}}', "past the limit"),
        (f"x,y\n0,-{FAR}", "past the limit"),
        (f"lattice: hex\norigin: {FAR},0\n#", "past the limit"),
        (f"a\nb\nCUBE\n\n0,0,0,0,90\n\n0,0,{FAR},0,0", "past the limit"),
        (f'<world gridSize="9,1,9"><blockList><block position="{FAR},0,0"/></blockList></world>', "limit"),
    ],
    ids=range(9),
)
def test_entities_depth_and_distance_are_refused(tmp_path, content, message):
    (path := tmp_path / "in").write_text(content)
    assert_refused_in_little_memory(path, message)


def test_a_huge_picture_is_refused_by_its_header(tmp_path):
    (path := tmp_path / "in").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + struct.pack(">II", 5001, 5000))
    assert_refused_in_little_memory(path, "the limit is 25,000,000")


def test_a_huge_text_is_refused_by_its_size(tmp_path):
    with (path := tmp_path / "in").open("w") as file:
        file.write("x,y\n" + "0,0\n" * 10**5)
        file.truncate(MAX_TEXT + 1)
    assert_refused_in_little_memory(path, "larger than the limit of 256 MB")


@pytest.mark.parametrize("piece", [1, 7, 1000])
def test_the_survey_counts_moves_exactly_wherever_the_text_is_cut(monkeypatch, piece):
    def look(moves):
        text = b'{"start":[[0,0]],"moves":[' + b'[0,0,0,0,"cw"],[0,0,0,0,"ccw"],' * (moves // 2)
        text += b'[0,0,0,0,"cw"]' * (moves % 2)
        survey.survey("json", (text[at : at + piece] for at in range(0, len(text), piece)), len(text))

    monkeypatch.setattr(survey, "MAX_MOVES", 10)
    look(10)
    with pytest.raises(InputError, match="more moves than the limit of 10"):
        look(11)
