"""The five musketeers of Akitaya et al. (ESA 2019): squares with monkey moves. See docs/musketeers.md."""

from pivotplan.planners.musketeers.helpers import HELPERS, free_on_the_outside, helpers_needed

__all__ = ["HELPERS", "free_on_the_outside", "helpers_needed"]
