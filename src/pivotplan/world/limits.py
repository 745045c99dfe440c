"""The largest input that pivotplan takes. docs/files.md states these limits."""

from pivotplan import _core

MAX_MODULES = 2_000_000
MAX_MOVES = 100_000_000
MAX_COORDINATE = _core.planar.FARTHEST
MAX_TEXT = 1 << 28
"""The bytes in a text file, not counting the moves of a JSON plan."""
MAX_NESTING = 100
MAX_PIXELS = 25_000_000
MAX_FITTED = 100_000
"""The modules that are fitted to a picture or a word."""
