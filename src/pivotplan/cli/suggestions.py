"""What the Tab key offers for an argument. Each function is given the `prefix` that is typed so far.

They may offer more than fits: argcomplete keeps what begins with the prefix.
"""

from argparse import Action, Namespace
from collections.abc import Callable, Iterable
from typing import Any

_PATHS = ("FILE", "PATH", "DIR")
"""An option whose metavar begins so takes a path."""


def files(prefix: str, **_: Any) -> list[str]:
    from argcomplete.completers import FilesCompleter

    return sorted(FilesCompleter()(prefix))


def by_default(prefix: str, action: Action, **_: Any) -> list[str]:
    takes_path = not action.option_strings or str(action.metavar).startswith(_PATHS)
    return files(prefix) if takes_path else []


def shapes(prefix: str, **_: Any) -> list[str]:
    """Files and the built-in names; after a comma, the options of the shape that is begun."""
    from pivotplan.shapes.families import NAMES
    from pivotplan.world.lattice import LATTICES

    name = prefix.partition(":")[0]
    begun, comma, _last = prefix.rpartition(",")
    if not comma or ":" not in begun:
        return [*files(prefix), *(f"{name}:" for name in (*NAMES, "word"))]
    own = ["text=", "font="] if name == "word" else ["seed="] if name in NAMES else []
    options = [*own, *(f"lattice={lattice}" for lattice in LATTICES)]
    return [f"{begun},{option}" for option in options if f",{option.partition('=')[0]}=" not in begun]


def models(parsed_args: Namespace, **_: Any) -> Iterable[str]:
    """Those of the lattice, if --lattice has given one."""
    from pivotplan.world.tables import KINDS, MODEL_NAMES

    return list(KINDS.get(getattr(parsed_args, "lattice", ""), MODEL_NAMES))


def with_commas(names: Iterable[str]) -> Callable[..., list[str]]:
    """For an option that takes several of the names."""

    def suggest(prefix: str, **_: Any) -> list[str]:
        *chosen, _last = prefix.split(",")
        return [",".join([*chosen, name]) for name in names if name not in chosen]

    return suggest
