"""What is written is read back the same, or a warning tells what is lost."""

import csv
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pivotplan import InputError, Shape, Task, generate, plan, read, verify, write
from pivotplan.io.notes import SetAside

pytestmark = pytest.mark.filterwarnings("ignore::pivotplan.io.notes.SetAside")

HOLDS = {
    ("a.json", "hex"): {"fixed", "blocked", "colours"},
    ("a.txt", "hex"): {"fixed", "blocked"},
    ("a.txt", "square"): {"fixed", "blocked"},
    ("a.csv", "hex"): {"fixed", "blocked", "colours"},
    ("a.csv", "square"): {"fixed", "blocked", "colours"},
    ("a.xml", "hex"): {"blocked", "colours"},
    ("a.hexanodes.xml", "hex"): {"blocked", "colours"},
    ("a.pathfinder.json", "square"): {"fixed", "blocked", "colours"},
    ("a.squares.json", "square"): {"colours"},
}
PAIR = [(0, 0), (1, 0)]
offsets = st.tuples(*[st.integers(-5, 5) | st.integers(-(10**8), 10**8)] * 2)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("trips")


def somewhere(lattice, modules, seed, offset):
    return generate("random", modules, lattice=lattice, seed=seed).translated(*offset)


@pytest.mark.parametrize(("name", "lattice"), HOLDS)
@given(modules=st.integers(1, 25), seed=st.integers(0, 99), offset=offsets)
def test_a_shape_keeps_what_its_format_holds(folder, name, lattice, modules, seed, offset):
    cells = list(somewhere(lattice, modules, seed, offset))
    details = {
        "fixed": cells[::3],
        "blocked": [(cells[0][0] - 2, cells[0][1] - 1)],
        "colours": {cell: ("#ff0000", "#0a0b0c")[cell[0] % 2] for cell in cells},
    }
    write(Shape(lattice, cells, **details), folder / name)
    kept = {key: details[key] for key in HOLDS[name, lattice]}
    assert read(folder / name, part="start") == Shape(lattice, cells, **kept)


@pytest.mark.parametrize("name", ["a.json", "a.txt", "a.csv", "a.xml", "a.hexanodes.xml"])
@given(modules=st.integers(1, 25), seed=st.integers(0, 99), offset=offsets)
def test_a_task_comes_back(folder, name, modules, seed, offset):
    task = Task(somewhere("hex", modules, seed, offset), somewhere("hex", modules, seed + 1, (1, -3)))
    write(task, folder / name)
    assert read(folder / name) == task


@pytest.mark.parametrize(("name", "lattice"), HOLDS)
@pytest.mark.parametrize(
    ("key", "value", "words"),
    [("fixed", PAIR, "fixed"), ("blocked", [(3, 0)], "blocked"), ("colours", {(0, 0): "#ff0000"}, "colours")],
)
def test_a_loss_is_reported_and_only_a_loss(folder, name, lattice, key, value, words):
    with warnings.catch_warnings(record=True, action="always") as heard:
        write(Shape(lattice, PAIR, **{key: value}), folder / name)
    lost = "".join(str(each.message).partition("cannot hold it")[2] for each in heard)
    assert (words in lost) == (key not in HOLDS[name, lattice])


@pytest.mark.parametrize(
    ("name", "lattice"), [("b.xml", "square"), ("b.squares.json", "hex"), ("b.pathfinder.json", "hex")]
)
def test_the_wrong_lattice_is_refused(folder, name, lattice):
    with pytest.raises(InputError, match=f"is written for the .* lattice, not the {lattice}"):
        write(Shape(lattice, PAIR), folder / name)
    assert not (folder / name).exists()


@pytest.mark.parametrize("model", ["restricted", "leapfrog", "monkey"])
@pytest.mark.parametrize("parallel", [False, True])
def test_a_scenario_keeps_moves_steps_and_model(folder, model, parallel):
    row, column = Shape.square([(i, 0) for i in range(12)]), generate("disc", 12, lattice="square")
    made = plan(row, column, model=model, parallel=parallel)
    with pytest.warns(SetAside, match="the target"):
        write(made, folder / "a.scen")
    back = read(folder / "a.scen")
    assert (back.start, list(back.moves), back.model) == (row, list(made.moves), model)
    assert back.step_count == made.step_count


@pytest.mark.parametrize("seed", range(3))
def test_a_scenario_joins_the_halves_of_monkey_moves(folder, seed):
    start, target = (generate("random", 40, lattice="square", seed=seed + i) for i in (0, 9))
    made = plan(start, target, parallel=seed % 2 == 1)
    write(made, folder / "a.scen")
    back = read(folder / "a.scen")
    assert sorted(back.moves) == sorted(made.moves)
    assert verify(back)
    assert back.end == target
    rows = (folder / "a.scen").read_text().split("\n\n", 3)[3].split()
    assert len(rows) > 5 * len(made.moves), "no move was split"


@pytest.mark.parametrize(("name", "lattice"), [("a.xml", "hex"), ("a.squares.json", "square")])
@pytest.mark.parametrize("part", [None, "target"])
def test_paint_asks_nothing_of_a_plan(folder, name, lattice, part):
    write(Shape(lattice, PAIR, colours={(0, 0): "red"}), folder / name)
    with pytest.warns(SetAside, match="paint"):
        target = read(folder / name, part=part)
    assert plan(Shape(lattice, [(0, 0), (0, 1)]), target).end.cells == set(PAIR)


@pytest.mark.parametrize(
    "colour", ["=1+1", "+x", "-x", "@SUM(A1)", "\t=1", "'x", 'a"b', "a,b;c", "a\nb", "# x", "grün", "007"]
)
def test_a_name_stays_text_in_a_table(folder, colour):
    write(shape := Shape.square(PAIR, colours={(0, 0): colour}), path := folder / "a.csv")
    with path.open(encoding="utf-8", newline="") as file:
        assert next(csv.DictReader(file))["colour"][0] not in "=+-@\t"
    assert read(path) == shape
