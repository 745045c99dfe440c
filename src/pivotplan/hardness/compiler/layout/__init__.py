"""Orthogonal layout of a plane multigraph, by topology, shape and metrics. It knows nothing of modules.

The topology is given. `bends` finds the shape, `grid` a first drawing of it, and `compaction` the metrics,
with a box of real size for each vertex. A *side* or *heading* is 0, 1, 2 or 3 for east, north, west or south.
"""
