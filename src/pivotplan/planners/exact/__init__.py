"""Searches that prove a plan shortest, or that there is none."""
