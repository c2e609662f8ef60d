"""Lines to a graph: joining, snapping, prices and diagnosis."""
