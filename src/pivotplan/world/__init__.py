"""Lattices, moves, shapes, plans and the verifier. Private: use the names in `pivotplan`."""
