"""The largest input that pivotplan takes."""

from pivotplan import _core

MAX_MODULES = 2_000_000
MAX_MOVES = 100_000_000
MAX_COORDINATE = _core.FARTHEST
