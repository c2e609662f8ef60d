"""Cheapest paths on a graph of two-way links."""
