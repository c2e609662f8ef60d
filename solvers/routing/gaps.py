"""Tells a true gap in a network from two points that are near because a short way joins them."""

import heapq
from typing import Any

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.compiled import kernel
from solvers.routing.graph import Adjacency, Graph, Spots

_DETOUR = 4.0  # a gap is true if the way round is this many times as long
_SLACK = 0.02


def true_gaps(graph: Graph, length: Floats, node: Ints, spots: Spots, gap: Floats) -> Bools:
    """For each node and a spot that is `gap` away, whether a link between them would spare a detour.

    Rows come sorted by node and then by gap. Each true gap counts as closed for its node's later rows.
    """
    return _true_gaps(graph.adjacency, graph.ends, length, node, spots.link, spots.share, gap)


@kernel
def _flood(
    adjacency: Adjacency, length: Floats, source: Any, start: float, limit: float, way: Floats, wet: list[Any]
) -> None:
    heap = [(start, source)]
    while heap:
        cost, node = heapq.heappop(heap)
        if cost <= limit and cost < way[node]:
            way[node] = cost
            wet.append(node)
            for at in range(adjacency.first_out[node], adjacency.first_out[node + 1]):
                heapq.heappush(heap, (cost + length[adjacency.arc[at] >> 1], np.int64(adjacency.head[at])))


@kernel
def _true_gaps(
    adjacency: Adjacency, ends: Ints, length: Floats, node: Ints, link: Ints, share: Floats, gap: Floats
) -> Bools:
    true = np.zeros(len(node), np.bool_)
    way = np.full(len(adjacency.first_out) - 1, np.inf)
    first = 0
    while first < len(node):
        last = first
        while last < len(node) and node[last] == node[first]:
            last += 1
        limit, wet = _DETOUR * gap[last - 1] + _SLACK, [np.int64(node[first])]
        _flood(adjacency, length, wet[0], 0.0, limit, way, wet)
        for row in range(first, last):
            tail, head = np.int64(ends[link[row], 0]), np.int64(ends[link[row], 1])
            to_tail, to_head = share[row] * length[link[row]], (1 - share[row]) * length[link[row]]
            best = min(way[tail] + to_tail, way[head] + to_head)
            for other in range(first, row):
                if true[other] and link[other] == link[row]:
                    best = min(best, gap[other] + abs(share[other] - share[row]) * length[link[row]])
            if best > _DETOUR * gap[row] + _SLACK:
                true[row] = True
                _flood(adjacency, length, tail, gap[row] + to_tail, limit, way, wet)
                _flood(adjacency, length, head, gap[row] + to_head, limit, way, wet)
        for touched in wet:
            way[touched] = np.inf
        first = last
    return true
