"""Immutable values: the project, and the results that jobs make of it."""
