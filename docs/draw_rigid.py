"""Draws the pictures of rigid.md from the built-in shapes: python docs/draw_rigid.py"""

from dataclasses import replace
from pathlib import Path

from pivotplan import Model, Plan, explore, generate
from pivotplan.pictures.layout import compose
from pivotplan.pictures.scene import Panel, Role
from pivotplan.pictures.svg import render
from pivotplan.world.contact import ContactGraph
from pivotplan.world.planar_robot import PlanarRobot


def panel(shape, caption):
    cuts = ContactGraph(shape).cut_vertices
    return Panel(shape.lattice, {cell: Role.CUT if cell in cuts else Role.PLAIN for cell in shape}, caption)


def clasps():
    hexagons = generate("clasp", 17)
    yield panel(hexagons, "clasp:17")
    robot = PlanarRobot(hexagons, Model.MONKEY)
    cell = robot.pivot((0, 0), ccw=False)
    while cell != (0, 0):
        cell = robot.pivot(cell, ccw=False)
    yield replace(panel(hexagons, "A lap of monkey moves"), arrows=list(Plan(hexagons, robot.moves).moves))
    yield panel(generate("clasp", 15, lattice="square"), "clasp:15,lattice=square")


def paths():
    for seed in range(4):
        yield panel(generate("rigid", 25, seed=seed), f"rigid:25,seed={seed}")


def squares():
    for name, n in ("rigid", 28), ("rigid-leapfrog", 44), ("rigid-monkey", 28):
        yield panel(generate(name, n, lattice="square"), f"{name}:{n}")


def trapped():
    shape = generate("trapped", 110, seed=0x2A2_A2A2_A2A2)
    component = explore(shape, model="restricted")
    landings = component.shape(-1).cells - shape.cells
    drawn = panel(shape, "trapped:110")
    roles = dict.fromkeys(component.movers, Role.MOVER) | dict.fromkeys(landings, Role.VACATED)
    yield replace(drawn, cells=drawn.cells | roles, rotation=-30)


for draw, columns in (clasps, 3), (paths, 2), (squares, 3), (trapped, 1):
    scene = compose(list(draw()), columns=columns, aligned=False)
    (Path(__file__).parent / f"rigid-{draw.__name__}.svg").write_text(render(scene), encoding="utf-8")
