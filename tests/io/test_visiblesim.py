import pytest

from pivotplan import InputError, Shape, Task, read

pytestmark = pytest.mark.filterwarnings("ignore::pivotplan.io.notes.SetAside")

BLOCK = '<block position="0,0,0"/>'


def world(blocks, rest="", size="9,1,9"):
    return f'<world gridSize="{size}">\n<blockList>{blocks}</blockList>\n{rest}</world>'


@pytest.fixture
def parse(tmp_path):
    def parse(content):
        (tmp_path / "in.xml").write_text(content)
        return read(tmp_path / "in.xml")

    return parse


@pytest.mark.parametrize(
    ("size", "blocks", "cells"),
    [
        ("9,1,9", '<block position=1,0,1/><block position="(1, 0, 2)"/>', [(1, 1), (0, 2)]),
        ("9,9,1", "<block position='1,1,0'/><!-- a=b -- c --><block position=1,2,0 />", [(1, 1), (1, 2)]),
        ("9,1,9", '<blocksLine plane="2" values="01"/><blocksLine values="001"/>', [(0, 2), (1, 2)]),
        ("9,9,1", '<blocksLine line="3" values="011"/>', [(1, 3), (2, 3)]),
        ("1,1,3", "<blockBox/>", [(0, 0), (0, 1), (-1, 2)]),
        ("9,1,9", '<blockBox boxOrigin="1,0,0" boxSize="1,5,1"/>', [(1, 0), (2, 0), (1, 1)]),
        ("9,9,1", '<blockBox boxOrigin="50,0,0" boxSize="50,50,1"/>', [(1, 0), (2, 0), (1, 1)]),
    ],
)
def test_each_way_to_list_modules_gives_its_cells(parse, size, blocks, cells):
    assert parse(world(blocks, size=size)) == Shape.hex(cells)


def test_the_first_target_is_read_without_colours_and_obstacles_are_blocked(parse):
    cell = '<cell position="2,0,0" color="255,0,0"/>'
    rest = f'<targetList><target format="grid">{cell}{cell}</target><target format="csg"/></targetList>'
    rest += '<obstacleList><obstacle position="4,0,2"/></obstacleList>'
    task = parse(f'\n<?xml version="1.0"?><vs>{world(BLOCK, rest)}</vs>')
    assert task == Task(Shape.hex([(0, 0)], blocked=[(3, 2)]), Shape.hex([(2, 0)]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (world("<blockBox/>", size="9,9,9"), "world units of these modules are not known"),
        (world('<block position="0,1,0"/>'), "line 2: the position 0,1,0 is off the plane"),
        (world('<block position="0.5,0,0"/>'), "only integers"),
        (world('<block position="0,0"/>'), "3 numbers"),
        (world("<block/>"), "position is missing"),
        (world(BLOCK * 2), r"more than one module is on \(0,0\)"),
        (world(BLOCK + '<blok position="1,0,0"/>'), "<blok> is not known"),
        (world(BLOCK + "<csg/>"), "CSG"),
        (world('<blocksLine values="12"/>'), "0 and 1"),
        (world("<blockBox/>", size="99999999,1,9"), "limit"),
        (world("<blockBox/>", size="1,1,99999999"), "limit"),
        (world(BLOCK)[:-9], "truncated"),
        (world("<block>"), "not valid XML: mismatched tag"),
        ('<!DOCTYPE world [<!ENTITY a "b">]>' + world(BLOCK), "entity"),
        ("<a>" * 200, "nested too deeply"),
        ("<svg/>", "not the <world>"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_bad_world_gets_its_cause(parse, content, message):
    with pytest.raises(InputError, match=message):
        parse(content)


def test_colours_stay_on_the_start_and_a_child_overrides_its_list(parse):
    blocks = BLOCK + '<block position="1,0,0" color="#0000ff"/>'
    cells = '<cell position="1,0,0" color="9,9,9"/><cell position="2,0,0"/>'
    content = world(blocks, f"<targetList><target>{cells}</target></targetList>")
    start, target = parse(content.replace("<blockList>", '<blockList color="255,0,0">'))
    assert (start.colours, target.colours) == ({(0, 0): "#ff0000", (1, 0): "#0000ff"}, {})


def test_the_user_can_name_the_module_type(tmp_path):
    (path := tmp_path / "deep.xml").write_text(world('<block position="3,0,2"/>', size="9,9,9"))
    assert read(path, module_type="catoms2d") == Shape.hex([(2, 2)])
    with pytest.raises(InputError, match="off the plane z = 0"):
        read(path, module_type="hexanodes")
