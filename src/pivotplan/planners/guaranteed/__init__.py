"""The planners that come with a theorem."""
