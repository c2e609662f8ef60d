"""A customizable contraction hierarchy: the part of the fast search that does not depend on the weights.

Nodes are removed one by one, those with few neighbours first, and each one's neighbours are joined by
shortcuts. A node's rank is its place in that order, and its parent is the first neighbour to follow it.
Every shortcut then leads from a node to one of its ancestors, so a search only climbs one chain of parents.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Bytes, Ints
from solvers.compiled import kernel
from solvers.routing.graph import Graph
from solvers.watch import Watch


class Hierarchy(NamedTuple):
    """Nodes are numbered by rank. Shortcut `s` is two arcs: `2 * s` leads up and `2 * s + 1` down."""

    ends: Ints  # the ranks at the two ends of each link of the graph
    link_arc: Ints  # the shortcut arc beside each link's forward arc, or -1 for a loop
    depth: Ints  # how many ancestors a node has
    first_up: Ints  # node n is the lower end of shortcuts first_up[n]:first_up[n + 1], its parent's first
    lower: Ints
    upper: Ints
    upper_depth: Ints
    first_down: Ints  # node n is the upper end of shortcuts down[first_down[n]:first_down[n + 1]]
    down: Ints


def build_hierarchy(graph: Graph, watch: Watch | None = None) -> Hierarchy:
    watch = watch or Watch()
    room = 8 * len(graph.ends) + 4 * graph.node_count + 64
    while True:
        done, rank, first_up, above = _eliminate(
            graph.node_count, graph.ends, room, np.frombuffer(watch.flag, np.uint8)
        )
        watch.check()
        if done:
            return Hierarchy(*_index(graph.ends, rank, first_up, above))
        room *= 4


@kernel
def _neighbour_lists(count: int, ends: Ints, room: int) -> tuple[Ints, Ints, int]:
    """Rows of (start, degree, capacity, stamp) into one pool, which has room for the lists to grow."""
    nodes = np.zeros((count, 4), np.int32)
    for link in range(len(ends)):
        nodes[ends[link, 0], 2] += 1
        nodes[ends[link, 1], 2] += 1
    used = 0
    for node in range(count):
        nodes[node, 0] = used
        used += nodes[node, 2]
    pool = np.empty(room, np.int32)
    for link in range(len(ends)):
        tail, head = ends[link, 0], ends[link, 1]
        if tail != head:
            pool[nodes[tail, 0] + nodes[tail, 1]] = head
            pool[nodes[head, 0] + nodes[head, 1]] = tail
            nodes[tail, 1] += 1
            nodes[head, 1] += 1
    return nodes, pool, used


@kernel
def _eliminate(count: int, ends: Ints, room: int, stop: Bytes) -> tuple[bool, Ints, Ints, Ints]:
    """Rank the nodes, and list each one's neighbours at its removal. Gives up if `room` is too small."""
    nodes, pool, used = _neighbour_lists(count, ends, room)
    start, degree, capacity, stamp = nodes[:, 0], nodes[:, 1], nodes[:, 2], nodes[:, 3]
    rank = np.empty(count, np.int32)
    first_up = np.zeros(count + 1, np.int32)
    above = np.empty(room, np.int32)
    clique = np.empty(count, np.int32)
    waiting = np.arange(count).astype(np.int32)
    left, ranked, limit, step = count, 0, 2, 0
    while left and not stop[0]:
        # One round removes no two neighbours, which keeps the chains of parents short.
        round_start, ranked_before, kept = step, ranked, 0
        for place in range(left):
            node = waiting[place]
            if degree[node] < 0:
                continue
            if degree[node] > limit or stamp[node] > round_start:
                waiting[kept] = node
                kept += 1
                continue
            step += 1
            stamp[node] = step
            clique[0] = node
            size = 1
            for at in range(start[node], start[node] + degree[node]):
                if stamp[pool[at]] != step:
                    stamp[pool[at]] = step
                    clique[size] = pool[at]
                    size += 1
            # A neighbour with no link out of the clique needs no shortcut, so it goes too.
            going = 1
            for member in range(1, size):
                other = clique[member]
                end = start[other]
                for at in range(end, end + degree[other]):
                    pool[end] = pool[at]
                    end += stamp[pool[at]] != step
                degree[other] = end - start[other]
                if degree[other] == 0:
                    clique[member], clique[going] = clique[going], other
                    going += 1
            if first_up[ranked] + going * size > room:
                return False, rank, first_up, above
            for member in range(going):
                end = first_up[ranked]
                for later in range(member + 1, size):
                    above[end] = clique[later]
                    end += 1
                rank[clique[member]] = ranked
                degree[clique[member]] = -1
                ranked += 1
                first_up[ranked] = end
            for member in range(going, size):
                other = clique[member]
                needed = degree[other] + size - going - 1
                if needed > capacity[other]:
                    if used + 2 * needed > room:
                        return False, rank, first_up, above
                    for at in range(degree[other]):
                        pool[used + at] = pool[start[other] + at]
                    start[other], capacity[other] = used, 2 * needed
                    used += 2 * needed
                end = start[other] + degree[other]
                for fellow in range(going, size):
                    if fellow != member:
                        pool[end] = clique[fellow]
                        end += 1
                degree[other] = needed
        if 20 * (ranked - ranked_before) < left:
            limit += 1 + limit // 16
        left = kept
    return True, rank, first_up, above


@kernel
def _index(
    graph_ends: Ints, rank: Ints, first_up: Ints, above: Ints
) -> tuple[Ints, Ints, Ints, Ints, Ints, Ints, Ints, Ints, Ints]:
    count = len(rank)
    shortcuts = first_up[count]
    lower, upper = np.empty(shortcuts, np.int32), np.empty(shortcuts, np.int32)
    first_down = np.zeros(count + 2, np.int32)
    for node in range(count):
        for shortcut in range(first_up[node], first_up[node + 1]):
            top, at = rank[above[shortcut]], shortcut
            while at > first_up[node] and upper[at - 1] > top:
                upper[at] = upper[at - 1]
                at -= 1
            upper[at] = top
            lower[shortcut] = node
            first_down[top + 2] += 1
    for node in range(count):
        first_down[node + 2] += first_down[node + 1]
    down = np.empty(shortcuts, np.int32)
    for shortcut in range(shortcuts):
        down[first_down[upper[shortcut] + 1]] = shortcut
        first_down[upper[shortcut] + 1] += 1
    depth, upper_depth = np.zeros(count, np.int32), np.empty(shortcuts, np.int32)
    for node in range(count - 1, -1, -1):
        for shortcut in range(first_up[node], first_up[node + 1]):
            upper_depth[shortcut] = depth[upper[shortcut]]
        if first_up[node] < first_up[node + 1]:
            depth[node] = upper_depth[first_up[node]] + 1
    ends, link_arc = np.empty_like(graph_ends), np.full(len(graph_ends), -1, np.int32)
    for link in range(len(ends)):
        tail, head = rank[graph_ends[link, 0]], rank[graph_ends[link, 1]]
        ends[link, 0], ends[link, 1] = tail, head
        if tail != head:
            shortcut = first_up[min(tail, head)]
            while upper[shortcut] != max(tail, head):
                shortcut += 1
            link_arc[link] = 2 * shortcut + (tail > head)
    return ends, link_arc, depth, first_up, lower, upper, upper_depth, first_down[: count + 1], down
