"""Shifts filled with loads, and a lower bound on their cost."""
