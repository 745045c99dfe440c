"""Orthogonal drawings of plane multigraphs, checked cell by cell."""

from collections import Counter
from itertools import pairwise, product
from random import Random

import pytest

from pivotplan.hardness.compiler.layout.bends import faces, fewest_bends
from pivotplan.hardness.compiler.layout.compaction import Wire, arrange


def plane_graph(size, random):
    """A connected rotation of degree at most 4, grown by leaves, split edges and chords of faces."""
    rotation = [[0], [1]]
    for dart in range(2, 4 * size, 2):
        owner = {d: darts for darts in rotation for d in darts}
        corners = [d for d in random.choice(faces(rotation)) if len(owner[d]) < 4]
        ends = random.choices(corners, k=random.choice([1, 2, 2, 2])) if corners else []
        if len(ends) == 2 and (owner[ends[0]] is not owner[ends[1]] or len(owner[ends[0]]) < 3):
            for new, old in enumerate(ends, dart):
                owner[old].insert(owner[old].index(old) + 1, new)
        elif ends and random.random() < 0.5:
            owner[ends[0]].insert(owner[ends[0]].index(ends[0]) + 1, dart)
            rotation.append([dart + 1])
        else:
            old = random.randrange(dart)
            owner[old][owner[old].index(old)] = dart
            rotation.append([old, dart + 1])
    return rotation


def boxes_and_wires(rotation, courses, random):
    """A box for each vertex and bend, with its ports anywhere along its sides."""
    owner = {dart: vertex for vertex, darts in enumerate(rotation) for dart in darts}
    sizes = [(random.randint(3, 12), random.randint(3, 12)) for _ in range(len(rotation) + courses.bends)]
    bends, wires = iter(range(len(rotation), len(sizes))), []
    for edge, headings in enumerate(courses.headings):
        nodes = [owner[2 * edge], *(next(bends) for _ in headings[1:]), owner[2 * edge + 1]]
        for pair, heading in zip(pairwise(nodes), headings, strict=True):
            (tail, head), axis = pair if heading < 2 else pair[::-1], heading % 2
            here, there = (random.randint(0, sizes[node][1 - axis] - 3) for node in (tail, head))
            wires.append(Wire(tail, head, axis, here - there, (here, here + 3), random.randint(0, 2)))
    return [((0, width), (0, height)) for width, height in sizes], wires


def assert_drawn_apart(boxes, wires):
    origins = arrange(boxes, wires)
    taken = Counter()
    for origin, box in zip(origins, boxes, strict=True):
        taken.update(product(*(range(origin[axis], origin[axis] + box[axis][1]) for axis in (0, 1))))
    for tail, head, axis, shift, lane, least in wires:
        along = range(origins[tail][axis] + boxes[tail][axis][1], origins[head][axis])
        across = [origins[tail][1 - axis] + offset for offset in range(*lane)]
        assert along.stop - along.start >= least
        assert origins[head][1 - axis] - origins[tail][1 - axis] == shift
        taken.update(product(across, along) if axis else product(along, across))
    assert max(taken.values()) == 1


@pytest.mark.parametrize("seed", range(60))
def test_any_plane_multigraph_is_drawn_with_its_rotation_and_without_overlap(seed):
    random = Random(seed)
    rotation = plane_graph(1 + seed // 3, random)
    courses = fewest_bends(rotation, random.randrange(len(faces(rotation))))
    for darts in random.sample(rotation, 2):
        before = courses.side(darts[0])
        courses.spin(darts)
        assert (courses.side(darts[0]) - before) % 2 == 1

    for darts in rotation:
        sides = [(courses.side(dart) - courses.side(darts[0])) % 4 for dart in darts]
        assert sides == sorted(set(sides))
    assert_drawn_apart(*boxes_and_wires(rotation, courses, random))


@pytest.mark.parametrize(
    ("rotation", "bends"),
    [
        ([[0], [1]], 0),
        ([[0, 1]], 3),  # a loop
        ([[0, 2], [1, 3]], 2),  # a double edge
        ([[0, 7], [1, 2], [3, 4], [5, 6]], 0),  # a square
        ([[0, 2, 4], [1, 11, 6], [3, 7, 8], [5, 9, 10]], 4),  # K4
    ],
)
def test_small_graphs_get_their_fewest_bends(rotation, bends):
    assert fewest_bends(rotation).bends == bends


def test_a_rotation_of_the_torus_is_refused():
    with pytest.raises(ValueError, match="plane"):
        fewest_bends([[0, 2, 1, 3]])


def test_only_the_wire_opposite_a_wide_box_is_stretched():
    """A ring of five boxes, two along the bottom and three along the top."""
    boxes = [((0, 3), (0, 3))] * 4 + [((0, 10), (0, 3))]
    ring = [(0, 1, 0), (0, 2, 1), (1, 3, 1), (2, 4, 0), (4, 3, 0)]

    origins = arrange(boxes, [Wire(*leg, 0, (0, 3), 1) for leg in ring])

    x, y = origins[0]
    assert [(u - x, v - y) for u, v in origins] == [(0, 0), (15, 0), (0, 4), (15, 4), (4, 4)]
