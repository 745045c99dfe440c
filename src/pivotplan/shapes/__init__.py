"""Shapes made to order: generators, the rigid families, and fitting to a picture or a word."""
