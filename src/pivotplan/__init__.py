"""Plans, checks and animates the reconfiguration of pivoting modular robots.

The names in `__all__` are the whole public API. Every submodule is private and may change.
"""

from pivotplan.errors import GaveUp, Impossible, InputError, PivotplanError
from pivotplan.planners import plan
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
    "plan",
    "verify",
]
