"""The two classical searches on the whole graph: Dijkstra's, and the Manhattan heuristic."""

import heapq
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.compiled import kernel
from solvers.routing.graph import Adjacency, Graph, checked_weights

METRES_PER_DEGREE = 111_195.0
_NO_POSITIONS = np.empty((0, 2))


@dataclass(frozen=True, eq=False)
class Tree:
    """What one search found. Only the costs of `visited` nodes are final."""

    graph: Graph
    cost: Floats
    last_arc: Ints
    visited: Bools

    def arcs_to(self, node: int) -> Ints:
        return _arcs_to(self.graph.ends, self.last_arc, self.graph.checked_node(node))


@dataclass(frozen=True, eq=False)
class Guess:
    """A path that may not be the cheapest. `arcs` is empty and `cost` infinite if there is none."""

    cost: float
    arcs: Ints
    visited: Bools


class Search:
    """A graph with one set of weights. Several threads may search it at once."""

    def __init__(self, graph: Graph, weights: Floats) -> None:
        self._graph = graph
        self._adjacency = graph.adjacency
        self._weights = checked_weights(weights, len(graph.ends))

    def dijkstra(self, source: int, target: int | None = None) -> Tree:
        """Exact costs from `source` to every node, or until `target` is reached."""
        return self._grow(source, target, False, _NO_POSITIONS, 0.0)

    def manhattan(
        self, source: int, target: int, lonlat: Floats, cost_per_m: float, *, both_ways: bool = False
    ) -> Guess:
        """The heuristic of Gerasimov, Syunev and Sokolov (Resources and Technology 8, 2010).

        The rest of the way is taken to run along a parallel and then a meridian, at `cost_per_m`. That
        overestimates, so the search is short and may miss the optimum. The next node is picked among all open
        nodes: picking among the last node's neighbours, as published, strands the search at a dead end.
        """
        if lonlat.shape != (self._graph.node_count, 2):
            raise ValueError("there must be one position for each node")
        ahead = self._grow(source, target, False, lonlat, cost_per_m)
        cost, arcs, visited = float(ahead.cost[target]), ahead.arcs_to(target), ahead.visited
        if both_ways:
            behind = self._grow(target, source, True, lonlat, cost_per_m)
            visited = visited | behind.visited
            if behind.cost[source] < cost:
                cost, arcs = float(behind.cost[source]), behind.arcs_to(source)[::-1] ^ 1
        return Guess(cost, arcs, visited)

    def _grow(
        self, source: int, target: int | None, backwards: bool, lonlat: Floats, cost_per_m: float
    ) -> Tree:
        source = self._graph.checked_node(source)
        target = -1 if target is None else self._graph.checked_node(target)
        found = _grow(self._adjacency, self._weights, source, target, int(backwards), lonlat, cost_per_m)
        return Tree(self._graph, *found)


@kernel
def _grow(
    adjacency: Adjacency, weights: Floats, source: int, target: int, flip: int, lonlat: Floats, per_m: float
) -> tuple[Floats, Ints, Bools]:
    first_out, head, arc = adjacency
    count = len(first_out) - 1
    cost = np.full(count, np.inf)
    last_arc = np.full(count, -1, np.int32)
    visited = np.zeros(count, np.bool_)
    cost[source] = 0.0
    heap = [(0.0, np.int32(source))]
    while heap:
        node = heapq.heappop(heap)[1]
        if visited[node]:
            continue
        visited[node] = True
        if node == target:
            break
        for at in range(first_out[node], first_out[node + 1]):
            onward = head[at]
            reached = cost[node] + weights[arc[at] ^ flip]
            if reached < cost[onward] and not visited[onward]:
                cost[onward] = reached
                last_arc[onward] = arc[at]
                if per_m > 0:
                    east = abs(lonlat[onward, 0] - lonlat[target, 0])
                    east = min(east, 360 - east) * np.cos(np.radians(lonlat[onward, 1]))
                    reached += (east + abs(lonlat[onward, 1] - lonlat[target, 1])) * METRES_PER_DEGREE * per_m
                heapq.heappush(heap, (reached, onward))
    return cost, last_arc, visited


@kernel
def _arcs_to(ends: Ints, last_arc: Ints, node: int) -> Ints:
    arcs = []
    while last_arc[node] >= 0:
        arc = last_arc[node]
        arcs.append(arc)
        node = ends[arc >> 1, arc & 1]
    return np.array(arcs[::-1], np.int32)
