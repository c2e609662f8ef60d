"""One search backwards from the mills prices the haul from every road, with rail or without."""

from typing import NamedTuple

import numpy as np

from lpl_gui.network.hauls import Hauls, Hop
from lpl_gui.network.whole_graph import WholeGraph
from solvers.arrays import Floats, Ints
from solvers.routing.graph import Graph
from solvers.routing.search import Search, Tree


class Middles(NamedTuple):
    """For a block at the middle of each edge. With no route, and on railways, they are NaN and -1."""

    cost_per_m3: Floats
    mill: Ints  # a place among the mills that were searched from


class CatchmentGraph(WholeGraph):
    """The whole graph with one more node, to which each of the mills leads at no cost."""

    def __init__(self, hauls: Hauls, mills: list[int]) -> None:
        super().__init__(hauls)
        self._mills, self._sink = mills, self.graph.node_count
        to_sink = [(self.node(mill, loaded=True), self._sink) for mill in mills]
        self._joined = Graph(self._sink + 1, np.concatenate((self.graph.ends, to_sink)))
        self._costs = np.concatenate((self._weights(loaded=True), [(0, np.inf)] * len(mills)))

    def grow(self, *, with_rail: bool) -> Tree:
        """The cost from every node to its cheapest mill."""
        backwards = self._costs[:, ::-1].copy()
        if not with_rail:
            backwards[np.flatnonzero(self._network.is_rail[self._edge])] = np.inf
        return Search(self._joined, backwards).dijkstra(self._sink)

    def cost_from(self, tree: Tree, site: int) -> float | None:
        cost = float(tree.cost[self.node(site, loaded=True)])
        return cost if np.isfinite(cost) else None

    def hops_from(self, tree: Tree, site: int) -> list[Hop]:
        arcs = tree.arcs_to(self.node(site, loaded=True))[::-1] ^ 1
        if not len(arcs):
            return []
        return self.hops(site, self._mills[(arcs[-1] >> 1) - len(self.graph.ends)], True, arcs[:-1])

    def middles(self, tree: Tree) -> Middles:
        count, (start, end) = len(self._network.edges), self._shares.T
        # An edge that holds sites is searched in pieces, and its middle lies on one of them.
        link = np.arange(count)
        pieces = count + np.flatnonzero((start[count:] <= 0.5) & (end[count:] > 0.5))
        link[self._edge[pieces]] = pieces
        ahead = ((end[link] - 0.5) / (end[link] - start[link]))[:, None]
        shares, costs = np.hstack((ahead, 1 - ahead)), np.zeros((count, 2))
        np.multiply(self._costs[link], shares, out=costs, where=shares > 0)
        exits = self.graph.ends[link, ::-1]
        costs += tree.cost[exits]
        best = np.arange(count), costs.argmin(axis=1)
        reached = np.isfinite(costs[best]) & self._network.is_road
        return Middles(
            np.where(reached, costs[best] + self._hauls.rig.loading_per_m3, np.nan),
            np.where(reached, self._mill_of_nodes(tree)[exits[best]], -1),
        )

    def _mill_of_nodes(self, tree: Tree) -> Ints:
        """Each node points towards its mill, and every round doubles how far."""
        nodes = np.arange(self._sink + 1)
        onward = np.where(tree.last_arc >= 0, self._joined.ends.ravel()[tree.last_arc], nodes)
        onward = np.where(onward == self._sink, nodes, onward)
        while not np.array_equal(farther := onward[onward], onward):
            onward = farther
        mill = np.full(len(nodes), -1)
        mill[[self.node(site, loaded=True) for site in self._mills]] = np.arange(len(self._mills))
        return mill[onward]
