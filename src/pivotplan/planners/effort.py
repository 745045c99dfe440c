"""How hard the direct planner and the annealer try, if there is no time limit.

Work is counted in cells looked at, and never in seconds, so that every machine makes the same plan.
"""

from math import isqrt

from pivotplan.world.rules import RuleSet

# A core does some 18 million a second, so two take 2 s at 60 modules, 12 s at 300 and 40 s at 1,000.
_PER_MODULE = 1_400_000
_SMALL, _LARGE = 90, 1000  # modules; below these the work falls with n², and above them it grows with √n


def usual_work(modules: int, rules: RuleSet, *, coloured: bool = False) -> int:
    """Colours make even a small robot's plan long, so it then gets more."""
    each = _PER_MODULE if rules.planar else _PER_MODULE // 2  # the spatial kernel takes longer over a cell
    small = _SMALL // 2 if coloured else _SMALL
    if modules < small:
        return each * modules * modules // small
    return each * min(modules, isqrt(modules * _LARGE))


def brief_work(modules: int) -> int:
    """For an easy task, which should take little longer than starting Python."""
    return _PER_MODULE * (150 + modules) // 80
