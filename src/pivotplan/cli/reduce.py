"""pivotplan reduce"""

import os
from collections.abc import Mapping
from contextlib import ExitStack

from pivotplan.cli.app import Parser
from pivotplan.cli.bar import progress_bar
from pivotplan.cli.inputs import check_not_input, print_warnings_plainly
from pivotplan.cli.output import Facts, counted, modules_of, report
from pivotplan.errors import GaveUp, InputError, PlannerFault, within
from pivotplan.gadgets import reduce
from pivotplan.hardness.abstract.reading import read_question
from pivotplan.hardness.compiler.reduce import tiles_for
from pivotplan.io import own_json
from pivotplan.io.parts import Thing
from pivotplan.system.atomic import probe, saving
from pivotplan.world.lattice import PLANAR

_FILES = ("start.json", "target.json", "plan.json")


def declare(parser: Parser) -> None:
    parser.positional("file", "FILE", "A planar network of gadgets or constraint-logic graph (.json).")
    parser.add_argument("--lattice", default="square", help="hex, or square (the default).", suggest=PLANAR)
    text = "Which moves there are: restricted, leapfrog or monkey (the default)."
    parser.add_argument("--model", default="monkey", help=text, suggest=["restricted", "leapfrog", "monkey"])
    text = "The folder for start.json, target.json and plan.json. It is made if need be."
    parser.add_argument("-o", "--output", metavar="DIR", required=True, help=text)


def run(file: str, lattice: str, model: str, output: str, as_json: bool) -> int:
    """Compile a puzzle into a robot that can reach its target exactly when the puzzle is solvable.

    The plan is written only if it is; an older plan.json in the folder is then replaced, and else removed.
    If the puzzle is too hard to solve, the start and the target are still written, and the exit code is 4.

      pivotplan reduce examples/k4-of-ors.json --lattice square --model leapfrog -o k4
      pivotplan show k4/plan.json -o k4.html
    """
    print_warnings_plainly()
    tiles_for(lattice, model)  # a model without tiles is no fault of the file
    paths = [os.path.join(output, name) for name in _FILES]
    _check_folder(output, paths, file)
    question = read_question(file)
    plan, doubt = None, None
    with progress_bar() as progress:
        with within(file):
            robot = reduce(question, lattice=lattice, model=model, progress=progress)
        progress("Solving", 0, 0)
        try:
            plan = robot.plan()
        except PlannerFault:
            raise
        except GaveUp as error:
            doubt = error
        progress("Writing", 0, 0)
        things = dict(zip(paths, (robot.start, robot.target, plan), strict=True))
        _save(output, things)

    written = [path for path, thing in things.items() if thing is not None]
    modules, tiles = len(robot.start), sum(robot.tiles.values())
    facts: Facts = {
        "lattice": lattice,
        "model": model,
        "modules": modules,
        "tiles": robot.tiles,
        "solvable": None if doubt else plan is not None,
        "moves": len(plan.moves) if plan else None,
        "output": written,
    }
    if plan:
        answer = (
            f"The puzzle is solvable: the robot reaches its target in {counted(len(plan.moves), 'move')}."
        )
    elif doubt:
        answer = f"There is no answer: {doubt}."
    else:
        answer = "The puzzle is not solvable: the robot cannot reach its target."
    built = (
        f"Built a robot of {modules_of(modules, lattice)} in {counted(tiles, 'tile')}, for the {model} model."
    )
    report(facts, f"{built}\n{answer}\nWrote {', '.join(written[:-1])} and {written[-1]}.", as_json)
    return 4 if doubt else 0


def _check_folder(folder: str, paths: list[str], source: str) -> None:
    """Refuses, before the long work, a folder that cannot take the files. It makes nothing."""
    if not folder:
        raise InputError("the name of the output folder is empty")
    if os.path.isdir(folder):
        for path in paths:
            check_not_input(path, source)
            with within(path):
                probe(path)
        return
    nearest = folder
    while nearest and not os.path.lexists(nearest):
        nearest = os.path.dirname(nearest)
    with within(folder):
        if not os.path.isdir(nearest or "."):
            raise InputError(f"cannot write: {nearest} is not a folder")
        probe(os.path.join(nearest, f".{os.urandom(6).hex()}"))


def _save(folder: str, things: Mapping[str, Thing | None]) -> None:
    """Drafts every file before it replaces any. A path without a thing is cleared first."""
    try:
        os.makedirs(folder, exist_ok=True)
        with ExitStack() as drafts, within(folder):
            for path, thing in things.items():
                if thing is not None:
                    drafts.enter_context(saving(own_json.write(thing), path))
            for path, thing in things.items():
                if thing is None and os.path.lexists(path):
                    os.unlink(path)
    except OSError as error:
        raise InputError(f"{folder}: cannot write: {error.strerror}") from None
