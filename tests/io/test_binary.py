"""The binary plan. `framed` and `decoded` follow docs/files.md, and share nothing with the source."""

import os
import random
import struct
import threading
import tracemalloc
import zlib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pivotplan import InputError, Plan, Shape, _core, generate, plan, read, verify, write
from pivotplan.io import binary

STORED = Path(__file__).with_name("stored")
FAR = 10**9
PAIR = Shape.hex([(0, 0), (0, 1)])
PAINT = 'rød "</b>'
FULL = Plan(
    Shape.hex(
        [(0, y) for y in range(-1, 4)],
        fixed=[(0, 1)],
        blocked=[(5, -5)],
        colours={(0, 3): PAINT},
        rotation=-30,
    ),
    [((0, 3), (1, 2), "cw"), ((0, -1), (-1, 0), "cw"), ((1, 2), (1, 1), "cw"), ((1, 1), (1, 0), "cw")],
    model="restricted",
    steps=[2, 1, 1],
    target=Shape.hex([(-1, 0), (0, 0), (0, 1), (0, 2), (1, 0)], colours={(1, 0): PAINT}, rotation=12.5),
    runs=[("Phase 1", "Merge", 3), ("Phase 2", "Shift", 1)],
    method="direct+universal",
    lower_bound=3,
)
KEYS = b'{"lattice":"hex"}'
START = (b"FROM", struct.pack("<4i", 0, 0, 0, 1))
ROLL = (b"MOVE", bytes([64 + 2 * 8, 0, 2]))  # jump by (0, 1), then land at offset (1, -1), clockwise


def framed(*chunks, deflate=zlib.compress):
    content, covered = b"\x89PVP\r\n\x1a\n", b""
    for kind, data in (*chunks, (b"DONE", b"")):
        stored = deflate(data)
        body = kind + struct.pack("<I", len(stored)) + stored
        covered += body
        content += body + struct.pack("<I", zlib.crc32(covered))
    return content


def head(version=1, keys=KEYS, modules=2, goal=0, steps=0, moves=1, more=b""):
    return (b"HEAD", struct.pack("<6I", version, len(keys), modules, goal, steps, moves) + more), (
        b"KEYS",
        keys,
    )


def decoded(data):
    stream, moves, at, lag = iter(data), [], (0, 0), 0

    def number():
        folded = 0
        for place, byte in enumerate(stream):
            folded += byte % 128 * 128**place
            if byte < 128:
                return folded // 2 if folded % 2 == 0 else -(folded + 1) // 2

    for byte in stream:
        start, offset = byte // 64, byte % 64 // 2
        if start == 1:
            at = at[0] + number(), at[1] + number()
        if start == 2:
            lag += number()
            at = moves[-lag][1]
        dx, dy = (number(), number()) if offset == 25 else (offset % 5 - 2, offset // 5 - 2)
        moves.append((at, at := (at[0] + dx, at[1] + dy), ("cw", "ccw")[byte % 2]))
    return moves


@pytest.fixture
def parse(tmp_path):
    def parse(content, name="in.pvp"):
        (tmp_path / name).write_bytes(content)
        return read(tmp_path / name)

    return parse


@pytest.fixture
def saved(tmp_path):
    def saved(thing):
        write(thing, tmp_path / "out.pvp")
        return (tmp_path / "out.pvp").read_bytes()

    return saved


@pytest.mark.parametrize("name", ["plan-1.json", "plan-1.pvp"])
def test_a_stored_file_of_version_1_keeps_opening(name):
    stored = read(STORED / name)
    assert stored == FULL
    assert (stored.start.rotation, stored.target.rotation) == (-30, 12.5)
    assert verify(stored)


@pytest.mark.parametrize("name", ["a.json", "a.pvp"])
@pytest.mark.parametrize("batch", [1, 3, 1 << 16])
@pytest.mark.parametrize(
    "original",
    [
        FULL,
        Plan(PAIR, lower_bound=0),
        Plan(
            Shape.square([(-FAR, FAR)]), [((FAR, -FAR), (-FAR, FAR), "ccw")], target=Shape.square([(FAR, 0)])
        ),
    ],
)
def test_a_plan_comes_back_as_it_was_written(original, batch, name, tmp_path, monkeypatch):
    monkeypatch.setattr(binary, "_BATCH", batch)
    write(original, tmp_path / name)
    assert read(tmp_path / name) == original


coordinates = st.integers(-1, 2) | st.sampled_from([-FAR, FAR, 64, -65])
cells = st.tuples(coordinates, coordinates)


@given(st.lists(st.tuples(cells, cells, st.sampled_from(["cw", "ccw"])), max_size=60))
def test_any_moves_are_coded_as_the_manual_says(moves):
    packed, back = Plan(PAIR, moves).moves._packed, _core.Moves()
    data = packed.encode(0, len(moves))
    back.decode(data, len(moves))
    assert decoded(data) == moves
    assert back == packed


def test_modules_that_move_in_turn_take_two_bytes_a_move():
    moves = [((x, 1000 * row), (x + 1, 1000 * row), "cw") for x in range(100) for row in range(200)]
    data = Plan(PAIR, moves).moves._packed.encode(0, len(moves))
    assert decoded(data) == moves
    assert len(data) < 2.05 * len(moves)


def test_a_long_plan_takes_under_a_byte_a_move(parse, saved):
    long = plan(generate("disc", 200), generate("bar", 200), method="universal")
    content = saved(long)
    assert content.count(b"MOVE") > 1
    assert len(content) < len(long.moves)
    assert parse(content) == long


@pytest.mark.parametrize("name", ["bare", "wrong.json", "wrong.txt"])
def test_a_binary_plan_is_told_by_its_content(name, parse, saved):
    assert parse(saved(FULL), name) == FULL


def test_a_binary_plan_is_read_from_a_pipe(saved, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[saved(FULL)], daemon=True).start()
    assert read(pipe) == FULL


def test_a_file_cut_anywhere_is_refused(parse, saved):
    content = saved(FULL)
    for length in range(1, len(content)):
        with pytest.raises(InputError, match=f"in.pvp: byte {length}: .* truncated"):
            parse(content[:length])


def test_a_change_to_any_bit_is_refused(parse, saved):
    content = saved(FULL)
    for at, byte in enumerate(content):
        for bit in range(8):
            with pytest.raises(InputError, match="damaged"):
                parse(content[:at] + bytes([byte ^ 1 << bit]) + content[at + 1 :])


def test_a_byte_more_or_less_anywhere_is_refused(parse, saved):
    content = saved(FULL)
    for at in range(len(content)):
        for changed in content[:at] + content[at + 1 :], content[: at + 1] + b"\n" + content[at + 1 :]:
            with pytest.raises(InputError):
                parse(changed)


def test_whole_chunks_in_the_wrong_order_are_refused(parse, saved, monkeypatch):
    monkeypatch.setattr(binary, "_BATCH", 1)
    before, first, second, *rest = saved(FULL).split(b"MOVE")
    with pytest.raises(InputError, match="checksum"):
        parse(b"MOVE".join([before, second, first, *rest]))


def test_later_keys_and_optional_chunks_are_passed_over(parse):
    later = head(keys=b'{"lattice":"hex","weather":[1]}', more=b"more")
    assert parse(framed(*later, (b"note", b"x"), START, ROLL)) == Plan(PAIR, [((0, 1), (1, 0), "cw")])


@pytest.mark.parametrize(
    ("chunks", "message"),
    [
        ((*head(version=3), START, ROLL), "version 3.*upgrade"),
        ((*head(), START, (b"SPIN", b""), ROLL), "no 'SPIN' chunk.*upgrade"),
        ((), "not HEAD"),
        ((START,), "not HEAD"),
        (((b"HEAD", b"\1\0\0\0"),), "too short"),
        (head(moves=10**8 + 1), "100,000,001 moves; the limit"),
        (head(modules=2**32 - 1), "modules; the limit"),
        (head(steps=2), "more steps than moves"),
        ((*head(), START, START, ROLL), "more modules than were announced"),
        ((*head(), START, ROLL, ROLL), "more moves than were announced"),
        ((*head(moves=2), START, ROLL), "1 of 2 moves"),
        ((*head(), (b"FROM", START[1][:-1]), ROLL), "1 of 2 modules"),
        ((*head(), START, (b"MOVE", b"\xc0")), "move 0: its code is unknown"),
        ((*head(), START, (b"MOVE", b"\x34")), "move 0: its code is unknown"),
        ((*head(), START, (b"MOVE", b"\x40\x00\x80")), "unfinished"),
        ((*head(), START, (b"MOVE", b"\x40\xff\xff\xff\xff\x7f\x00")), "past the limit"),
        ((*head(moves=2), START, ROLL, (b"MOVE", b"\x80\x02")), "move 1: it follows no move"),
        ((*head(), (b"FROM", struct.pack("<4i", FAR, 0, 1, 0)), ROLL), "past the limit"),
        ((*head(), (b"FROM", struct.pack("<4i", 0, 0, 5, 0)), ROLL), "not connected"),
        ((*head(steps=1), START, (b"STEP", struct.pack("<i", -1)), ROLL), "steps has -1 moves"),
        ((*head(keys=b'{"lattice"'), START, ROLL), "its keys"),
        ((*head(keys=b'{"lattice":"hex","lower_bound":-1}'), START, ROLL), "-1 is negative"),
        ((*head(keys=b'{"lattice":"hex","lower_bound":"a"}'), START, ROLL), "lower_bound.*not an integer"),
    ],
)
def test_right_checksums_do_not_excuse_wrong_contents(chunks, message, parse):
    with pytest.raises(InputError, match=message):
        parse(framed(*chunks))


@pytest.mark.parametrize("deflate", [bytes, lambda data: zlib.compress(data) + b"x"])
def test_a_chunk_must_be_one_zlib_stream(deflate, parse):
    with pytest.raises(InputError, match="zlib"):
        parse(framed(*head(), START, ROLL, deflate=deflate))


def test_a_chunk_is_not_inflated_past_the_limit(parse):
    content = framed(*head(), (b"MOVE", bytes(1 << 26)))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="inflates past the limit"):
            parse(content)
        assert tracemalloc.get_traced_memory()[1] < 1 << 24
    finally:
        tracemalloc.stop()


def test_random_bytes_decode_as_the_manual_says_or_are_refused():
    chance, accepted = random.Random(1), 0
    for _ in range(5000):
        data, moves = chance.randbytes(chance.randint(1, 9)), _core.Moves()
        try:
            moves.decode(data, 9)
        except ValueError:
            continue
        accepted += 1
        assert list(Plan(PAIR, moves).moves) == decoded(data)
    assert 100 < accepted < 4000


def test_a_shape_is_not_written_as_a_binary_plan(saved):
    with pytest.raises(InputError, match="holds only a plan"):
        saved(PAIR)
