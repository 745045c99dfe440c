"""pivotplan show"""

import os
from typing import Any

from pivotplan.cli.app import Parser
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import check_not_input, load
from pivotplan.cli.options import THING_HELP, add_lattice, add_problem, add_shape
from pivotplan.cli.output import describe, report, report_written
from pivotplan.cli.picture_options import add_picture_options, picture_keywords
from pivotplan.errors import within
from pivotplan.hardness.abstract.reading import is_abstract
from pivotplan.hardness.tiles.file import names_tiles
from pivotplan.io.parts import Thing, part_of
from pivotplan.io.writing import check_output, shows_paint, write
from pivotplan.world.lattice import PLANAR, Cell
from pivotplan.world.patterns import each_pattern
from pivotplan.world.plan import Plan
from pivotplan.world.shape import Shape, Task


def declare(parser: Parser) -> None:
    add_shape(parser, "file", "FILE", THING_HELP)
    kinds = "The picture: .svg, .png, .pdf, .tex, .ipe; .html, .gif, .mp4, .glb."
    parser.add_argument("-o", "--output", metavar="FILE", help=kinds)
    add_lattice(parser)
    add_problem(parser)
    add_picture_options(parser)


def run(
    file: str, output: str | None, lattice: str | None, problem: str | None, as_json: bool, **options: Any
) -> None:
    """Draw a shape, or animate a plan.

    Without -o, print a text drawing; of a plan, that shows the start and the
    target. In 3D it has a layer for each z. Its only overlay is the patterns.

      pivotplan show plan.json -o plan.html
      pivotplan show plan.json -o strip.pdf --frames 6
      pivotplan show spiral:60 -o spiral.svg --overlay cut-vertices,movable
      pivotplan show spiral:60

    It also draws a gadget type, a network of gadgets, a constraint graph, or
    tiles such as leapfrog/l2t. The moves of a model or a move file are named as
    moves:monkey or moves:slide.json,lattice=square.
    """
    no_patterns = options.pop("patterns") is False
    if file.lower().startswith("moves:") and not os.path.lexists(file):
        from pivotplan.cli.moves import show_moves

        show_moves(file, lattice, output, as_json, options)
        return
    if names_tiles(file):
        from pivotplan.cli.tiles import show_tiles

        show_tiles(file, output, as_json, options | {"lattice": lattice})
        return
    if is_abstract(file):
        from pivotplan.cli.diagram import show_diagram

        show_diagram(file, output, as_json, options | {"lattice": lattice})
        return
    noting_patterns = output is None and options["overlays"] == ["patterns"]
    keywords = picture_keywords(options | {"overlays": None} if noting_patterns else options, output)
    if output is None:
        thing = load(file, paint=True, problem=problem, lattice=lattice)
        with within(file):
            drawing = _drawing(thing, patterns=noting_patterns and not no_patterns)
        report(describe(thing)[0] | {"drawing": drawing}, drawing.removesuffix("\n"), as_json)
        return
    keywords["patterns"] = False if no_patterns else None
    check_output(output, **keywords)
    check_not_input(output, file, problem)
    thing = load(file, paint=shows_paint(output), problem=problem, lattice=lattice)
    with progress_bar() as progress:
        write(thing, output, progress=progress, **keywords)
    report_written(thing, output, as_json)


def _drawing(thing: Thing, *, patterns: bool) -> str:
    from pivotplan.io.drawing import NOTED, draw
    from pivotplan.pictures import layers
    from pivotplan.pictures.overlays import check_planar

    shapes = Task(thing.start, part_of(thing, "target")) if isinstance(thing, Plan) else thing
    lattice = part_of(thing, "start").lattice
    if not patterns:
        return draw(shapes) if lattice in PLANAR else layers.draw(shapes)
    check_planar(lattice)
    drawing = draw(shapes, _inside_patterns)
    key = f"{NOTED} is an empty cell of a forbidden pattern" if NOTED in drawing else "no forbidden pattern"
    return f"{drawing}// {key}\n"


def _inside_patterns(shape: Shape) -> set[Cell]:
    return {cell for pattern in each_pattern(shape) for cell in pattern.empty}
