"""A module program in a Python file. Reading the file runs it."""

import sys
from pathlib import Path
from types import ModuleType

from pivotplan.errors import InputError
from pivotplan.planners.local.module import Module
from pivotplan.planners.local.source import place_in, words_for

_NAME = "pivotplan_program"  # dataclasses and pickle look a class's module up by name


def read_program(path: str) -> type[Module]:
    """The file's subclass of Module. Others that it defines must be bases of that one."""
    try:
        text = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    sys.modules[_NAME] = script = ModuleType(_NAME)
    script.__file__ = path
    try:
        exec(compile(text, path, "exec"), vars(script))
    except (Exception, SystemExit) as error:
        if isinstance(error, SyntaxError) and error.filename == path:
            raise InputError(f"{path}, line {error.lineno}: {type(error).__name__}: {error.msg}") from None
        raise InputError(f"{place_in({path}, error) or path}: {words_for(error)}") from None
    classes = {kind for kind in vars(script).values() if isinstance(kind, type) and kind.__module__ == _NAME}
    programs = {kind for kind in classes if issubclass(kind, Module)}
    leaves = [kind for kind in programs if not programs.intersection(kind.__subclasses__())]
    if len(leaves) != 1:
        found = ", ".join(sorted(kind.__name__ for kind in leaves)) or "none"
        raise InputError(f"{path}: it must define one subclass of pivotplan.Module, and has {found}")
    return leaves[0]
