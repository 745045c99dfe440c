"""The reconfiguration graph: a node for each shape, and an edge for each move."""
