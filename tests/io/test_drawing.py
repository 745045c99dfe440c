import pytest
from hypothesis import given
from hypothesis import strategies as st

from pivotplan import InputError, Shape, Task, generate, read, write


@pytest.fixture
def parse(tmp_path):
    def parse(content):
        (tmp_path / "in.txt").write_bytes(content.encode())
        return read(tmp_path / "in.txt")

    return parse


def test_staggered_rows_are_hexagons_and_are_pictured_as_drawn(parse):
    ring = parse(" # #\n@ ! #\n # #\n")
    around = [(0, 0), (1, 0), (-1, 1), (1, 1), (-1, 2), (0, 2)]
    assert ring == Shape.hex(around, fixed=[(-1, 1)], blocked=[(0, 1)])
    assert ring.rotation == -30


@pytest.mark.parametrize(
    "content",
    ["#.\n##", "#\n# #", "\n\n   #  \r\n   ##\r\n\r\n", "\ufeff// an L\nLattice = SQUARE\n# .\n# # // foot"],
)
def test_rows_in_line_are_squares_however_they_are_typed(parse, content):
    assert parse(content) == Shape.square([(0, 0), (1, 0), (0, 1)])


def test_a_task_places_each_shape_by_its_own_origin(parse):
    task = parse("lattice: square\nstart:\n##\n\ntarget:\norigin: 5,-1\n#\n#\n")
    assert task == Task(Shape.square([(0, 0), (1, 0)]), Shape.square([(5, -1), (5, 0)]))


@given(st.sampled_from(["hex", "square"]), st.integers(1, 30), st.integers(0, 99), *[st.integers(-9, 9)] * 2)
def test_a_round_trip_keeps_cells_marks_and_rotation(tmp_path_factory, lattice, n, seed, dx, dy):
    cells = generate("random", n, lattice=lattice, seed=seed).translated(dx, dy).cells
    blocked = {(dy, seed % 7)} - cells
    shape = Shape(lattice, cells, fixed=[min(cells)], blocked=blocked, rotation=dx * 7.5)
    path = tmp_path_factory.getbasetemp() / "round.txt"
    write(task := Task(shape, shape.translated(1, 3)), path)
    assert read(path) == task
    assert read(path).target.rotation == dx * 7.5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# # #", "fits both lattices"),
        ("# #\n # #\n # #", "line 3, column 2: this mark lies between two hexagons"),
        ("lattice: hex\n##", "line 2, column 2"),
        ("##\n#o", "line 2, column 2: 'o' is no mark"),
        ("##\n\t#", "a tab"),
        ("##\n\n##", "not connected"),
        ("lattice: cubic\n#", "line 1: the lattice is 'cubic'"),
        ("lattice: hex\nlattice: square\n#", "comes twice"),
        ("origin: 1.5\n##", "two integers"),
        ("rotation: nan\n##", "must be a number"),
        ("colour: red\n##", "is none of"),
        ("start:\n##", "needs both"),
        ("##\nstart:\n##\ntarget:\n##", "line 1: this row comes before"),
        ("start:\n##\ntarget:\n###", "2 modules and the target has 3"),
        ("lattice: hex", "no modules"),
    ],
)
def test_a_bad_drawing_gets_its_cause(parse, content, message):
    with pytest.raises(InputError, match=message):
        parse(content)


def test_a_drawing_of_too_many_cells_is_refused(tmp_path):
    with pytest.raises(InputError, match="limit"):
        write(Shape.hex([(0, 0)], blocked=[(9999, 9999)]), tmp_path / "a.txt")
    assert not list(tmp_path.iterdir())
