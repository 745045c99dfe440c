from pathlib import Path

import pytest

from pivotplan import InputError, Shape, read, write
from pivotplan.hardness.abstract.reading import is_abstract
from pivotplan.io import own_json

EXAMPLES = [
    path
    for path in sorted((Path(__file__).parents[2] / "examples").iterdir())
    if path.suffix in (".json", ".txt", ".xml") and not is_abstract(str(path))
]
PAIR = Shape.hex([(0, 0), (0, 1)])


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
@pytest.mark.parametrize("name", ["bare", "wrong.json", "wrong.txt", "wrong.xml"])
def test_content_outranks_the_name(example, name, tmp_path):
    (tmp_path / name).write_bytes(example.read_bytes())
    assert read(tmp_path / name) == read(example)


def test_the_demo_shapes_are_equal_in_size_and_overlap():
    spiral, star = (read(EXAMPLES[0].with_name(f"{name}.txt")) for name in ("spiral", "star"))
    assert len(spiral) == len(star)
    assert spiral.cells & star.cells


@pytest.mark.parametrize(
    ("cause", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "full"), InputError)]
)
def test_a_broken_off_write_keeps_the_old_file_and_no_other(tmp_path, monkeypatch, cause, seen):
    def half(thing):
        yield b"{"
        raise cause

    monkeypatch.setattr(own_json, "write", half)
    (path := tmp_path / "a.json").write_text("old")
    with pytest.raises(seen):
        write(PAIR, path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_writing_through_a_link_keeps_the_link_and_the_mode(tmp_path):
    (real := tmp_path / "real.json").touch(0o600)
    (link := tmp_path / "link.json").symlink_to(real)
    write(PAIR, link)
    assert (link.is_symlink(), real.stat().st_mode & 0o777, read(real)) == (True, 0o600, PAIR)
