from collections.abc import Sequence
from enum import Enum

from pivotplan._core import Moves, Rules

_Cell = tuple[int, int]
_State = Sequence[tuple[_Cell, int]]

class Status(Enum):
    RUNNING = 0
    SOLVED = 1
    START_TRAPPED = 2
    TARGET_TRAPPED = 3
    OUT_OF_MEMORY = 4
    OUT_OF_RANGE = 5

class Task:
    def __init__(
        self,
        rules: Rules,
        fixed: Sequence[_Cell],
        blocked: Sequence[_Cell],
        start: _State,
        targets: Sequence[_State],
        axes: Sequence[_Cell],
        groups: Sequence[int],
        sliding: bool,
        one_way: bool,
    ) -> None: ...

class Search:
    def __init__(
        self, task: Task, floor: int, ceiling: int, greed: int, memory: int, threads: int
    ) -> None: ...
    def advance(self, until: int, /) -> Status: ...
    def plan(self) -> Moves | None: ...
    @property
    def work(self) -> int: ...
    @property
    def lower_bound(self) -> int: ...
    @property
    def states(self) -> tuple[int, int]: ...
    @property
    def bytes(self) -> int: ...
