"""Gadgets made of modules, and the proof that they behave."""
