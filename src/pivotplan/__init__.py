"""Plans, checks and animates the reconfiguration of pivoting modular robots.

The names in `__all__` are the whole public API. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pivotplan.errors import GaveUp, Impossible, InputError, PivotplanError
from pivotplan.formats import read
from pivotplan.world.plan import Move, Plan
from pivotplan.world.rules import Model
from pivotplan.world.shape import Shape, Task
from pivotplan.world.verifier import Fault, Verdict, verify

__all__ = [
    "Fault",
    "GaveUp",
    "Impossible",
    "InputError",
    "Model",
    "Move",
    "PivotplanError",
    "Plan",
    "Shape",
    "Task",
    "Verdict",
    "generate",
    "plan",
    "read",
    "verify",
    "write",
]

# These load on first use, so that reading and verifying do not wait for the planners.
_LATE = {"generate": "world.generators", "plan": "planners", "write": "files"}

if TYPE_CHECKING:
    from pivotplan.files import write
    from pivotplan.planners import plan
    from pivotplan.world.generators import generate
else:

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LATE})
