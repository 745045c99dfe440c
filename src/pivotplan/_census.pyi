from collections.abc import Callable, Sequence

from pivotplan._core import Rules

MOST_MODULES: int

def count_shard(
    rules: Rules,
    hub: Sequence[tuple[int, int]],
    shard: int,
    shards: int,
    most_held: int,
    poll: Callable[[], None],
    /,
) -> tuple[int, int, list[int]]: ...
