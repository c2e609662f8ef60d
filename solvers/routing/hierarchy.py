"""A customizable contraction hierarchy: the part of the fast search that does not depend on the weights.

Nodes are removed one by one, and each one's neighbours are joined by shortcuts. A node's parent is the first
of those neighbours to follow it. Every shortcut then leads from a node to one of its ancestors, so a search
only climbs one chain of parents. Each node is ranked straight after its descendants, which keeps a district
together in memory however the graph was numbered.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Ints
from solvers.compiled import int64, kernel
from solvers.routing.elimination import Removals, eliminate
from solvers.routing.graph import Graph
from solvers.watch import Watch

UP, DOWN = 0, 1


class Hierarchy(NamedTuple):
    """Nodes are numbered by rank. Shortcut `s` is two arcs: `2 * s + UP` and `2 * s + DOWN`.

    Arrays are unsigned where they can be, which spares compiled loops a test at each look-up.
    """

    depth: Ints  # how many ancestors a node has
    first_up: Ints  # node n is the lower end of shortcuts first_up[n]:first_up[n + 1], its parent's first
    lower: Ints
    upper: Ints
    upper_depth: Ints
    ends: Ints  # the ranks at the two ends of each link of the graph
    link_arc: Ints  # the shortcut arc beside each link's forward arc, or -1 for a loop
    first_link: Ints  # a link beside each shortcut, or -1
    next_link: Ints  # another link beside the same shortcut, or -1
    first_fan: Ints  # node n has the fans first_fan[n]:first_fan[n + 1]
    fans: Ints  # a shortcut up to the node, and how many from the same lower end follow it and lead higher


def build_hierarchy(graph: Graph, watch: Watch | None = None) -> Hierarchy:
    removals = eliminate(graph, watch or Watch())
    rank = _ranks(removals)
    depth, first_up, lower, upper, upper_depth = _shortcuts(removals, rank)
    links = _links(graph.ends.view(np.uint32), rank, first_up, upper)
    return Hierarchy(depth, first_up, lower, upper, upper_depth, *links, *_fans(first_up, lower, upper))


@kernel
def _ranks(removals: Removals) -> Ints:
    order, first, neighbours = removals
    count = len(order)
    step_of, parent = np.empty(count, np.uint32), np.empty(count, np.uint32)
    for step in range(count):
        step_of[order[step]] = step
    steps = np.empty_like(neighbours)
    for at in range(len(steps)):
        steps[at] = step_of[neighbours[at]]
    size = np.ones(count + 1, np.uint32)  # the extra node is the parent of all that have none
    for step in range(count):
        earliest = np.uint32(count)
        for at in range(first[step], first[step + 1]):
            earliest = min(earliest, steps[at])
        parent[step] = earliest
    for step in range(count):
        size[parent[step]] += size[step]
    rank, free_below = step_of, size
    free_below[count] = count
    for step in range(count - 1, -1, -1):
        own = free_below[parent[step]] - 1
        free_below[parent[step]] -= size[step]
        rank[order[step]] = free_below[step] = own
    return rank


@kernel
def _shortcuts(removals: Removals, rank: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    order, first, neighbours = removals
    count = len(order)
    first_up, source = np.zeros(count + 1, np.uint32), np.empty(count, np.uint32)
    for step in range(count):
        first_up[rank[order[step]] + 1] = first[step + 1] - first[step]
        source[rank[order[step]]] = first[step]
    lower, upper, upper_depth = (
        np.empty_like(neighbours),
        np.empty_like(neighbours),
        np.empty_like(neighbours),
    )
    for node in range(count):
        first_up[node + 1] += first_up[node]
        for shortcut in range(first_up[node], first_up[node + 1]):
            lower[shortcut], upper[shortcut] = node, source[node] + shortcut - first_up[node]
    for shortcut in range(len(upper)):  # loops with no branches wait for many look-ups at once
        upper[shortcut] = neighbours[upper[shortcut]]
    for shortcut in range(len(upper)):
        upper[shortcut] = rank[upper[shortcut]]
    depth = np.zeros(count, np.uint32)
    for node in range(count - 1, -1, -1):
        start, end = int64(first_up[node]), int64(first_up[node + 1])
        if end - start == 2:
            upper[start], upper[end - 1] = (
                min(upper[start], upper[end - 1]),
                max(upper[start], upper[end - 1]),
            )
        elif end - start > 2:
            parent = upper[start]
            for shortcut in range(start, end):
                parent = min(parent, upper[np.uint64(shortcut)])
            if first_up[parent + 1] + 1 == first_up[parent] + end - start:  # the parent's list is sorted
                upper[start] = parent
                for at in range(end - start - 1):
                    upper[np.uint64(start + 1 + at)] = upper[np.uint64(first_up[parent] + at)]
            else:
                for shortcut in range(start + 1, end):
                    top, at = upper[shortcut], shortcut
                    while at > start and upper[np.uint64(at - 1)] > top:
                        upper[np.uint64(at)] = upper[np.uint64(at - 1)]
                        at -= 1
                    upper[at] = top
        if start < end:
            depth[node] = depth[upper[start]] + 1
    for shortcut in range(len(upper)):
        upper_depth[shortcut] = depth[upper[shortcut]]
    return depth, first_up, lower, upper, upper_depth


@kernel
def _links(graph_ends: Ints, rank: Ints, first_up: Ints, upper: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    count = len(graph_ends)
    ends, link_arc = np.empty_like(graph_ends), np.empty(count, np.int32)
    first_link, next_link = np.full(len(upper), -1, np.int32), np.full(count, -1, np.int32)
    for link in range(count):
        ends[link, 0], ends[link, 1] = rank[graph_ends[link, 0]], rank[graph_ends[link, 1]]
    for link in range(count):
        link_arc[link] = first_up[min(ends[link, 0], ends[link, 1])]
    for link in range(count):
        tail, head, shortcut = ends[link, 0], ends[link, 1], link_arc[link]
        if tail == head:
            link_arc[link] = -1
            continue
        shortcut += upper[shortcut] != max(tail, head)  # most are found by now, with no branch to guess
        while upper[shortcut] != max(tail, head):
            shortcut += 1
        link_arc[link] = 2 * shortcut + (tail > head)
    for link in range(count):
        if link_arc[link] >= 0:
            next_link[link], first_link[link_arc[link] >> 1] = first_link[link_arc[link] >> 1], link
    return ends, link_arc, first_link, next_link


@kernel
def _fans(first_up: Ints, lower: Ints, upper: Ints) -> tuple[Ints, Ints]:
    count = len(first_up) - 1
    first_fan = np.zeros(count + 2, np.uint32)
    for shortcut in range(len(upper) - 1):
        first_fan[upper[shortcut] + 2] += lower[shortcut] == lower[shortcut + 1]
    for node in range(count):
        first_fan[node + 2] += first_fan[node + 1]
    spare = int64(first_fan[count + 1])
    fans = np.empty((spare + 1, 2), np.uint32)
    for shortcut in range(len(upper)):
        size = first_up[lower[shortcut] + 1] - 1 - shortcut
        at = int64(first_fan[upper[shortcut] + 1]) if size else spare
        fans[at, 0], fans[at, 1] = shortcut, size
        first_fan[upper[shortcut] + 1] += size > 0
    return first_fan[: count + 1], fans[:spare]
