"""`_core.Moves` against lists and the json module."""

import json
from random import Random

import pytest
import twins
from hypothesis import given
from hypothesis import strategies as st

from pivotplan import _core
from pivotplan.world.limits import MAX_COORDINATE

coordinates = st.integers(-MAX_COORDINATE, MAX_COORDINATE) | st.sampled_from(
    [-MAX_COORDINATE, MAX_COORDINATE]
)
cells = st.tuples(coordinates, coordinates)
move_lists = st.lists(st.tuples(cells, cells, st.booleans()), max_size=8)


def packed(moves):
    result = _core.Moves()
    for move in moves:
        result.append(move)
    return result


def rows(moves):
    return [[*cell, *to, "ccw" if ccw else "cw"] for cell, to, ccw in moves]


@given(move_lists, st.integers(0, 9), st.integers(0, 9))
def test_moves_slice_and_print_like_a_list(moves, first, last):
    assert list(packed(moves).slice(first, last)) == moves[first:last]
    assert json.loads(b"[%b]" % packed(moves).json(first, last)) == rows(moves[first:last])


@given(move_lists)
def test_the_way_back_has_each_move_reversed_in_reverse_order(moves):
    there = packed(moves)
    there.extend_reversed(there)
    assert list(there) == moves + [(to, cell, not ccw) for cell, to, ccw in reversed(moves)]


@given(move_lists, st.sampled_from([None, 1, "\t"]))
def test_read_json_takes_every_move_that_a_comma_follows(moves, indent):
    text, read = json.dumps([*rows(moves), "end"], indent=indent).encode(), _core.Moves()
    stop = read.read_json(text, 1)
    assert list(read) == moves
    assert json.loads(b"[" + text[stop:]) == ["end"]


@pytest.mark.parametrize(
    "odd",
    [
        b'[0,1,1,0,"cw"]]',
        b'[0,1,1,0,"c',
        b'[0,1,1,0,"left"],',
        b'[0,1,1,"cw"],',
        b'[0,1.0,1,0,"cw"],',
        b'[0,99999999999,1,0,"cw"],',
        b'[0,%d,1,0,"cw"],' % (MAX_COORDINATE + 1),
    ],
)
def test_read_json_stops_before_anything_unusual(odd):
    plain, read = b'[0,1,1,0,"ccw"],', _core.Moves()
    assert read.read_json(plain + odd, 0) == len(plain)
    assert list(read) == [((0, 1), (1, 0), True)]


@pytest.mark.parametrize("lattice", ["hex", "square"])
def test_carry_follows_each_module_and_change_sums_up_a_stretch(lattice):
    rng = Random(0)
    for shape in twins.samples(lattice, 15, most=12):
        moves = [move for (move,) in twins.Robot(shape, "monkey").wander(rng, 30)]
        places = [list(shape)]
        for cell, to, _ in moves:
            places.append([to if at == cell else at for at in places[-1]])
        assert packed(moves).carry(places[0]) == places[-1]
        assert packed(moves).carry(places[0][::2]) == places[-1][::2]
        first, last = sorted(rng.choices(range(len(places)), k=2))
        before, after = set(places[first]), set(places[last])
        assert packed(moves).change(first, last) == (sorted(before - after), sorted(after - before))
