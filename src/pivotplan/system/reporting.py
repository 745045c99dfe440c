"""How long work tells its caller where it is. This imports nothing of ours, so any layer may use it."""

from collections.abc import Callable

Report = Callable[[str, int, int], None]
"""Takes the name of a stage, the work done in it, and its total."""
