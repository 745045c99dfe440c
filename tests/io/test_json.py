import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pivotplan import InputError, Plan, Shape, Task, generate, read, verify, write
from pivotplan.io import json_moves, json_stream, own_json, text

PAIR = Shape.hex([(0, 0), (0, 1)])
HEAD = '{"lattice": "hex", "model": "monkey", "start": [[0,0],[0,1]],\n'
RICH = Shape.hex(
    [(0, 0), (0, 1), (1, 0)], fixed=[(0, 0)], blocked=[(5, -5)], colours={(0, 1): 'rød "</b>'}, rotation=-30
)
RICH_PLAN = Plan(
    RICH,
    [((0, 1), (1, 1), "cw"), ((1, 1), (2, 0), "cw")],
    model="restricted",
    steps=[1, 1],
    target=Shape.hex([(0, 0), (1, 0), (2, 0)], colours={(2, 0): 'rød "</b>'}, rotation=-30),
    runs=[("Phase 1", "(a)", 2)],
    method="universal",
)


@pytest.fixture
def parse(tmp_path):
    def parse(content, **options):
        path = tmp_path / "in.json"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(path, **options)

    return parse


@pytest.fixture
def saved(tmp_path):
    write(RICH_PLAN, tmp_path / "saved.json")
    return (tmp_path / "saved.json").read_text()


@pytest.mark.parametrize("thing", [PAIR, RICH, Task(RICH, generate("line", 3)), Plan(PAIR), RICH_PLAN])
def test_a_round_trip_loses_nothing(thing, tmp_path):
    write(thing, tmp_path / "a.json")
    back = read(tmp_path / "a.json")
    write(back, tmp_path / "b.json")
    assert back == thing
    assert (tmp_path / "a.json").read_text() == (tmp_path / "b.json").read_text()


def test_rotations_survive_where_start_and_target_differ(tmp_path):
    write(Task(RICH, generate("line", 3)), tmp_path / "a.json")
    assert [shape.rotation for shape in read(tmp_path / "a.json")] == [-30, 0]


def test_a_plan_of_many_batches_is_plain_json_and_reads_back(tmp_path):
    plan = Plan(PAIR, [((0, 1), (1, 0), "cw"), ((1, 0), (0, 1), "ccw")] * 20_000)
    write(plan, tmp_path / "a.json")
    assert (
        json.loads((tmp_path / "a.json").read_text())["moves"]
        == [[0, 1, 1, 0, "cw"], [1, 0, 0, 1, "ccw"]] * 20_000
    )
    assert read(tmp_path / "a.json") == plan


def test_the_referee_reads_our_plan_and_its_fixed_modules(saved, referee):
    assert referee.replay(json.loads(saved)) == RICH_PLAN.target.cells
    assert json.loads(saved)["fixed"] == [[0, 0]]


@pytest.mark.parametrize("name", ["six-to-nine", "merge-leaves", "remove-leaves", "l2t-traversal"])
def test_the_authors_plans_read_as_legal(name, shared):
    assert verify(read(shared / f"outside/talk/{name}.json"))


@given(
    st.randoms(use_true_random=False),
    st.integers(4, 70),
    st.sampled_from([None, 1, "\t"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]),
)
def test_layout_encoding_key_order_and_chunk_size_change_nothing(
    tmp_path_factory, random, chunk, indent, newline, encoding
):
    fields = [*json.loads(b"".join(own_json.write(RICH_PLAN))).items(), ("é" * 50, {"moves": [1e-50, "]}"]})]
    random.shuffle(fields)
    path = tmp_path_factory.getbasetemp() / "layout.json"
    content = json.dumps(dict(fields), indent=indent, ensure_ascii=False)
    path.write_bytes(content.replace("\n", newline).encode(encoding))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(text, "CHUNK", chunk)
        assert read(path) == RICH_PLAN


def test_loosely_written_moves_read_like_plain_ones(parse):
    plan = parse(HEAD + '"moves": [[0, 1.0, 1, 0, "CW"], [1,0,0,1,"ccw"], ["0", 1e0, 1, 0, "c\\u0077"]]}')
    assert plan.moves == [((0, 1), (1, 0), "cw"), ((1, 0), (0, 1), "ccw"), ((0, 1), (1, 0), "cw")]


def test_a_file_cut_anywhere_is_called_truncated(parse, saved):
    for length in range(1, len(saved.rstrip())):
        with pytest.raises(InputError, match="truncated"):
            parse(saved[:length])


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_bad_move_is_placed_by_number_and_line_across_chunks(parse, monkeypatch, newline):
    monkeypatch.setattr(text, "CHUNK", 37)
    content = HEAD + '"moves": [\n' + '[0,1,1,0,"cw"],\n' * 500 + '  [0,1,1,0.5,"cw"]]}'
    with pytest.raises(InputError, match=r"line 503, column 3: move 500: 0\.5 is not an integer"):
        parse(content.replace("\n", newline))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"version": 3, "moves": "packed"}', "version 3.*upgrade"),
        ('{"format": "other"}', 'format is "other"'),
        ('{"cells": [[0,0]]}', '"lattice" is missing'),
        ('{"lattice": "hex", "cells": [[0,true]]}', "entry 0: true is not an integer"),
        ('{"lattice": "hex", "cells": [[0,0,0]]}', "a pair of integers"),
        ('{"lattice": "hex", "cells": [[0,1e18]]}', "past the limit"),
        ('{"lattice": "hex", "cells": [[0,0]], "cells": [[1,1]]}', "comes twice"),
        ('{"lattice": "hex", "cells": [[0,0],]}', "column 36.*comma too many"),
        ('{"lattice": "hex", "cells": [[0,0]]} {}', "a second JSON object"),
        ('{"lattice": "hex", "cells": [[0,0]], "rotation": NaN}', "number of degrees"),
        ('{"lattice": "hex", "cells": [[0,0]], "colours": [[0,0,"a"],[0,0,"b"]]}', "two colours"),
        (b'{"lattice": "hex", "cells": [[0,0]], "colours": [[0,0,"r\x81d"]]}', "save the file as UTF-8"),
        ("{'lattice': 'hex'}", "double quotes"),
        ("[[0,0]]", "bare list"),
        ('{"a": ' + "[" * 9999, "nested too deeply"),
        ('{"a": ' + "1" * 9999 + "}", "too many digits"),
        (HEAD + '"moves": [[0,1,1,0,"left"]]}', "move 0: the turn"),
        (HEAD + '"moves": [[0,1,1,0,"cw"],]}', "comma too many"),
        (HEAD + '"moves": [[0,1,1,0,"cw"]], "steps": [2]}', "add up to 2"),
        (HEAD + '"moves": [], "steps": [1e30]}', "limit"),
        (HEAD + '"mvoes": []}', 'neither "moves" nor'),
        (HEAD + '"target": [[0,0],[0,2]]}', "the target: the shape is not connected"),
        (b"\x7fELF\2\1\1\0\0", "not a text file"),
        (b"PK\3\4\0\0", "a spreadsheet"),
        (b'{"gadgets": [], "start": "s", "goal": "g"}', "a network of gadgets"),
        (b'{"edges": [], "flip": 0}', "a constraint graph"),
        (b'\xff\xfe{\0"', "damaged"),
        (" \n", "empty"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_bad_json_gets_its_cause(parse, content, message):
    with pytest.raises(InputError, match=r"in\.json: .*" + message):
        parse(content)


def test_input_past_a_limit_is_refused(parse, monkeypatch):
    monkeypatch.setattr(json_moves, "MAX_MOVES", 2)
    with pytest.raises(InputError, match="more moves than the limit"):
        parse(HEAD + '"moves": [' + '[0,1,1,0,"cw"],' * 9)
    monkeypatch.setattr(json_stream, "MAX_TEXT", 256)
    with pytest.raises(InputError, match="larger than the limit"):
        parse('{"note": "' + "x" * 999 + '"}')


def test_a_part_is_always_a_shape(parse):
    rolled = HEAD + '"moves": [[0,1,1,0,"cw"]]}'
    assert parse(rolled, part="start") == PAIR
    assert parse(rolled, part="target") == Shape.hex([(0, 0), (1, 0)])
    assert parse(HEAD + '"target": [[7,7]]}', part="target") == Shape.hex([(7, 7)])
    with pytest.raises(InputError, match="no end because it is illegal"):
        parse(rolled.replace("cw", "ccw"), part="target")
