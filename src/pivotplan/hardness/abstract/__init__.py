"""Gadgets, their networks and constraint logic, with no modules yet."""
