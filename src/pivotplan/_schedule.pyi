from collections.abc import Callable, Sequence

from pivotplan._core import Moves, Rules

def schedule(
    rules: Rules, start: Sequence[tuple[int, int]], moves: Moves, tell: Callable[[int], None], /
) -> tuple[Moves, list[int]]: ...
