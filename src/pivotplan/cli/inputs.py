"""How a name on the command line becomes a shape, and how the user hears what a file left out."""

import os
import re
import sys
import warnings
from typing import Any, overload

from pivotplan.errors import FaultWarning, InputError, within
from pivotplan.io import esa, pathfinder
from pivotplan.io.notes import SetAside
from pivotplan.io.parts import Hints, Part, Thing, part_of
from pivotplan.io.reading import read_start, read_target, read_with_final
from pivotplan.world.lattice import lattice_named
from pivotplan.world.plan import Plan
from pivotplan.world.rules import Model, RuleSet, rules
from pivotplan.world.shape import Shape, check_pair

_BUILT_IN = re.compile(r"([A-Za-z][A-Za-z-]+):([^/\\]*)")
_FORM = "a built-in shape is NAME:MODULES[,seed=N][,lattice=hex|square|cube|fcc]"
_WORD_FORM = "a word is word:MODULES,text=WORD[,font=FILE][,lattice=hex|square]"
_FILE_FORM = "a file with options is FILE:[MODULES][,lattice=hex|square|cube|fcc][,type=MODULE_TYPE]"


@overload
def load(
    name: str, part: Part, *, paint: bool = False, problem: str | None = None, lattice: str | None = None
) -> Shape: ...
@overload
def load(
    name: str,
    part: None = None,
    *,
    paint: bool = False,
    problem: str | None = None,
    lattice: str | None = None,
) -> Thing: ...
def load(
    name: str,
    part: Part | None = None,
    *,
    paint: bool = False,
    problem: str | None = None,
    lattice: str | None = None,
) -> Thing:
    """What the file holds, or, if there is no such file, the built-in shape or word that `name` spells.

    With `paint` every shape keeps colours that were mere paint in its file. `lattice` is that of --lattice.
    """
    if (shape := _built_in(name, lattice)) is not None:
        return shape
    return read_with_final(file_of(name), part, _hints(name, lattice)._replace(problem=problem), paint=paint)


def load_target(name: str, start: Shape, lattice: str | None = None) -> Shape:
    """The target that `name` gives for this start. What is made to order is by default on its lattice."""
    if (shape := _built_in(name, lattice, start.lattice)) is not None:
        return shape
    hints = _hints(name, lattice)
    if hints.modules is not None and hints.lattice is None:  # a picture
        hints = hints._replace(lattice=start.lattice)
    return read_target(file_of(name), start, hints)


def load_task(start: str, target: str | None, lattice: str | None = None) -> tuple[Shape, Shape | None]:
    """The start and the target that the arguments of `plan` name. A lone shape has no target."""
    if target is not None:
        first = load(start, "start", lattice=lattice)
        last = load_target(target, first, lattice)
        with within(f"{start} and {target}"):
            check_pair(first, last)
        return first, last
    if isinstance(thing := load(start, lattice=lattice), Shape):
        return thing, None
    with within(start):
        # The colours that a plan carries to its end are no demand, unless it names them as its target.
        return thing.start, thing.target or part_of(thing, "target")._with(colours={})


def load_robot(name: str, lattice: str | None, model: str | None, moves: str | None) -> tuple[Shape, RuleSet]:
    """A shape, or a task's or plan's start, and its moves. Those of a plan are by default its own."""
    shape, own = _built_in(name, lattice), None
    if shape is None:
        shape, own = read_start(file_of(name), _hints(name, lattice))
    if own is not None and model is None and moves is None:
        return shape, own
    return shape, load_model(model, moves, shape.lattice, esa_problem(name))


def load_model(model: str | None, moves: str | None, lattice: str, problem: str | None = None) -> RuleSet:
    """The rule set that --model or --moves gives. ESA's `problem` has a default of its own."""
    if moves is None:
        usual = Model.MONKEY if problem is None else esa.MODEL
        return rules(lattice, usual if model is None else model)
    if model is not None:
        raise InputError("--moves stands in place of --model; give only one of them")
    from pivotplan.io.move_files import read_moves

    return read_moves(moves, lattice)


def esa_problem(name: str) -> str | None:
    """The file, if `name` is that of a problem of ESA's benchmark."""
    return file_of(name) if esa.is_problem(file_of(name)) else None


def print_warnings_plainly() -> None:
    """From here on, what reading or writing sets aside, or a bug, is one line on standard error."""
    if (usual := warnings.showwarning).__module__ == __name__:
        return

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if category in (SetAside, FaultWarning):
            line = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(message))
            print(f"pivotplan: warning: {line}", file=sys.stderr)
        else:
            usual(message, category, *where, **more)

    warnings.showwarning = show
    warnings.simplefilter("always", SetAside)


def file_of(name: str) -> str:
    """The name without any options after it."""
    path = name.rpartition(":")[0]
    return path if not os.path.lexists(name) and os.path.splitext(path)[1] and os.path.exists(path) else name


def _hints(name: str, lattice: str | None) -> Hints:
    if not (options := name[len(file_of(name)) + 1 :].lower()):
        return Hints(lattice=lattice)
    with within(name):
        first, _, rest = options.partition(",")
        modules = None if "=" in first else _integer(first, _FILE_FORM)
        given = _options(options if modules is None else rest, ("lattice", "type"), _FILE_FORM)
        return Hints(modules, agreed_lattice(given, lattice), given.get("type"))


def _built_in(name: str, lattice: str | None, usual: str | None = None) -> Shape | None:
    """The shape is on the `usual` lattice if neither its name nor `lattice` gives one."""
    if os.path.lexists(name):
        return None
    from pivotplan.shapes.families import NAMES, generate

    with within(name):
        if (bare := name.partition(",")[0].lower()) in (*NAMES, "word"):
            whole = "word:N,text=Hello" if bare == "word" else f"{bare}:N{name[len(bare) :]}"
            raise InputError(f"there is no such file; did you mean {whole}, the shape of N modules?")
        if name.lower().startswith("word:"):
            from pivotplan.io.silhouette import word

            size, _, options = name.partition(":")[2].partition(",")
            modules = _integer(size, _WORD_FORM)
            if "text" not in (given := _options(options, ("text", "font", "lattice"), _WORD_FORM)):
                raise InputError(f"the text is missing; {_WORD_FORM}")
            return word(
                given["text"], modules, agreed_lattice(given, lattice) or usual or "hex", given.get("font")
            )
        if not (spelled := _BUILT_IN.fullmatch(name)):
            return None
        size, _, options = spelled[2].lower().partition(",")
        given = _options(options, ("seed", "lattice"), _FORM)
        return generate(
            spelled[1].lower(),
            _integer(size, _FORM),
            lattice=agreed_lattice(given, lattice) or usual,
            seed=_integer(given.get("seed", "0"), _FORM),
        )


def agreed_lattice(given: dict[str, str], lattice: str | None) -> str | None:
    """The lattice that a name's options give, or --lattice."""
    if "lattice" not in given:
        return lattice
    own = lattice_named(given["lattice"].lower()).name
    if lattice not in (None, own):
        raise InputError(f"this is on the {own} lattice, but --lattice is {lattice}")
    return own


def _options(text: str, known: tuple[str, ...], form: str) -> dict[str, str]:
    given: dict[str, str] = {}
    for option in text.split(",") if text else ():
        key, _, value = map(str.strip, option.partition("="))
        if (key := key.lower()) in given:
            raise InputError(f"{key} is given twice")
        if key not in known:
            raise InputError(f"{key!r} is no option; {form}")
        given[key] = value
    return given


def load_plan(name: str, problem: str | None = None) -> Plan:
    if not isinstance(thing := load(name, problem=problem), Plan):
        raise InputError(f'{name}: this is a {type(thing).__name__.lower()}, not a plan: it has no "moves"')
    return thing


def _integer(text: str, form: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,30}", text := text.strip()):
        raise InputError(f"there is no such file, and {text!r} is not an integer; {form}")
    return int(text)


def check_not_input(output: str, *inputs: str | None) -> None:
    """Refuses to put a result in the place of a file that it is made from."""
    first, *others = (name and file_of(name) for name in inputs)
    for name in first, *others, pathfinder.beside(first, "final") if first and others == [None] else None:
        if name and os.path.exists(name) and os.path.exists(output) and os.path.samefile(name, output):
            raise InputError(f"{output}: this is an input too, and would be lost; choose another name")
