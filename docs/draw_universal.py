"""Draws the pictures of universal.md by running the procedures: python docs/draw_universal.py"""

import sys
from pathlib import Path

from pivotplan import Plan, Shape, generate
from pivotplan.pictures.layout import compose
from pivotplan.pictures.scene import Panel, Role
from pivotplan.pictures.svg import render
from pivotplan.planners.guaranteed.universal import canonical
from pivotplan.planners.guaranteed.universal.builder import Builder
from pivotplan.planners.guaranteed.universal.merge import Merge
from pivotplan.planners.guaranteed.universal.phase1 import remove_trivial_leaf
from pivotplan.world.lattice import HEX

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "tests"))
from scenes import BUBBLE_UP_WITNESS, PHASE_1, PHASE_2, M, P, leaf_with_tail  # noqa: E402


def changed(robot, caption, roles, labels):
    """The robot after its moves, with the cells that they emptied and filled."""
    gone, come = robot.moves.change(0, robot.mark)
    cells = roles | dict.fromkeys(gone, Role.VACATED) | dict.fromkeys(come, Role.MOVER)
    return Panel("hex", cells, caption, labels=labels)


def phases():
    start = generate("tree", 12, seed=3)
    robot = Builder(start)
    canonical(robot)
    made, done, ends = Plan(start, robot.moves), 0, {"Start": 0}
    for run in robot.runs():
        ends[f"After {run.phase}"] = done = done + run.moves
    for caption, moves in ends.items():
        cells = made.after(moves).cells
        grid = HEX.grid(cells)
        yield Panel("hex", {cell: Role.CUT if grid.is_cut(cell) else Role.PLAIN for cell in cells}, caption)


def cases():
    for case, others in PHASE_1.items():
        robot = Builder(Shape.hex([M, P, *others]))
        remove_trivial_leaf(robot, M)
        yield changed(robot, f"({case})", dict.fromkeys([P, *others], Role.PLAIN), {M: "m", P: "p"})


def procedures():
    for name, scene in PHASE_2.items():
        leaf = leaf_with_tail(*scene)
        roles = dict.fromkeys(leaf.robot.grid.cells(), Role.OTHER) | dict.fromkeys(leaf.cells, Role.PLAIN)
        m = leaf.ascending()
        Merge(leaf).step(m)
        yield changed(leaf.robot, name, roles | {scene[1]: Role.CUT}, {m: "m"})


def witness():
    leaf = leaf_with_tail(BUBBLE_UP_WITNESS, (0, 5))
    plain = dict.fromkeys(BUBBLE_UP_WITNESS, Role.PLAIN)
    yield Panel("hex", plain, "Before", labels={M: "m"})
    Merge(leaf).step(M)
    closed = changed(leaf.robot, "After the search", plain, {M: "m"})
    leaf.robot.undo(leaf.robot.runs()[0].moves)
    grid = HEX.grid(BUBBLE_UP_WITNESS)
    grid.update(*leaf.robot.moves.change(0, leaf.robot.mark))
    cuts = {cell: Role.CUT for cell in grid.cells() if grid.is_cut(cell)}
    yield changed(leaf.robot, "The paper's Bubble-Up", plain | cuts, {M: "m"})
    yield closed


FIGURES = {
    "phases": (phases(), 4),
    "cases": (cases(), 5),
    "merge": (procedures(), 4),
    "witness": (witness(), 3),
}

for name, (panels, columns) in FIGURES.items():
    scene = compose(list(panels), columns=columns, aligned=False)
    (HERE / f"universal-{name}.svg").write_text(render(scene), encoding="utf-8")
