"""The connected pieces of a graph. SciPy's search for them is slow to import and holds the GIL."""

import numpy as np

from solvers.arrays import Ints
from solvers.compiled import kernel
from solvers.routing.graph import Graph


def components(graph: Graph) -> tuple[int, Ints]:
    """How many pieces there are, and each node's. They are numbered in the order of their lowest nodes."""
    return _components(int(graph.node_count), graph.ends)


@kernel
def _components(node_count: int, ends: Ints) -> tuple[int, Ints]:
    lower = np.empty(node_count, np.int32)  # a node of the same piece, or itself if it is the lowest so far
    for node in range(node_count):
        lower[node] = node
    for link in range(len(ends)):
        one, other = ends[link, 0], ends[link, 1]
        while lower[one] != lower[other]:
            if lower[one] < lower[other]:
                one, other = other, one
            above = lower[one]
            lower[one] = lower[other]
            one = above
    count = 0
    for node in range(node_count):
        if lower[node] == node:
            lower[node] = count
            count += 1
        else:
            lower[node] = lower[lower[node]]
    return count, lower
