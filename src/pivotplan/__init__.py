"""Plans, checks and animates the reconfiguration of pivoting modular robots.

The names in `__all__` are the whole public API. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pivotplan.errors import GaveUp, Impossible, InputError, PivotplanError
from pivotplan.world import display

__all__ = [
    "Analysis",
    "Census",
    "Component",
    "Fault",
    "GaveUp",
    "Impossible",
    "InputError",
    "Model",
    "Module",
    "Move",
    "PivotplanError",
    "Plan",
    "Robot",
    "RuleSet",
    "Shape",
    "Simulation",
    "Task",
    "Trajectory",
    "Verdict",
    "census",
    "explore",
    "generate",
    "improve",
    "plan",
    "read",
    "read_moves",
    "simulate",
    "verify",
    "write",
]

# These load on first use, so that a command waits only for what it needs.
_LATE = {
    "Analysis": "planners.analysis",
    "Census": "space.census",
    "Component": "space.explore",
    "Fault": "world.verifier",
    "Model": "world.rules",
    "Module": "planners.local.module",
    "Move": "world.plan",
    "Plan": "world.plan",
    "Robot": "world.robot",
    "RuleSet": "world.rules",
    "Shape": "world.shape",
    "Simulation": "planners.local.scheduler",
    "Task": "world.shape",
    "Trajectory": "world.trajectory",
    "Verdict": "world.verifier",
    "census": "space.counting",
    "explore": "space.explore",
    "generate": "shapes.families",
    "improve": "planners.api",
    "plan": "planners.api",
    "read": "io.reading",
    "read_moves": "io.move_files",
    "simulate": "planners.local.simulation",
    "verify": "world.verifier",
    "write": "io.writing",
}

display.bundle = lambda thing: import_module("pivotplan.pictures.notebook").bundle(thing)
display.making = lambda: import_module("pivotplan.io.making")

if TYPE_CHECKING:
    from pivotplan.io.move_files import read_moves
    from pivotplan.io.reading import read
    from pivotplan.io.writing import write
    from pivotplan.planners.analysis import Analysis
    from pivotplan.planners.api import improve, plan
    from pivotplan.planners.local.module import Module
    from pivotplan.planners.local.scheduler import Simulation
    from pivotplan.planners.local.simulation import simulate
    from pivotplan.shapes.families import generate
    from pivotplan.space.census import Census
    from pivotplan.space.counting import census
    from pivotplan.space.explore import Component, explore
    from pivotplan.world.plan import Move, Plan
    from pivotplan.world.robot import Robot
    from pivotplan.world.rules import Model, RuleSet
    from pivotplan.world.shape import Shape, Task
    from pivotplan.world.trajectory import Trajectory
    from pivotplan.world.verifier import Fault, Verdict, verify
else:

    def __getattr__(name: str) -> object:
        if name not in _LATE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_LATE[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_LATE})
