"""LPL and its peers behind one face. Each imports its library itself, so that memory is counted apart."""

import os
import warnings
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np

from benchmarks.graphs import Roads
from solvers.arrays import Floats, Ints
from solvers.watch import core_count


class Contender(ABC):
    library: str
    threads = 1

    def __init__(self, roads: Roads, sites: Ints) -> None:
        self.roads, self.sites = roads, sites
        self.node_count = len(roads.lonlat)

    @abstractmethod
    def table(self) -> Floats:
        """The costs between the sites, from nothing. Infinite where there is no route."""

    def open_arcs(self) -> tuple[Ints, Ints, Floats]:
        """Tails, heads and weights."""
        ends, weights = self.roads.ends, self.roads.weights.ravel()
        is_open = np.isfinite(weights)
        return ends.ravel()[is_open], ends[:, ::-1].ravel()[is_open], weights[is_open]


class Repricer(Contender):
    """One that keeps what `table` prepared, and can lay other weights on it."""

    @abstractmethod
    def own_weights(self, weights: Floats) -> Any:
        """The weights in the form that the library takes. This is not timed."""

    @abstractmethod
    def table_again(self, weights: Any) -> Floats: ...

    @abstractmethod
    def own_pairs(self, pairs: Ints) -> Sequence[Any]:
        """Pairs of nodes in the form that the library takes. This is not timed."""

    @abstractmethod
    def routes(self, pairs: Sequence[Any]) -> Floats:
        """The cost of each pair, asked one at a time along with its path."""


class SciPy(Contender):
    library = "scipy"

    def table(self) -> Floats:
        from scipy.sparse import csgraph, csr_array

        # Laid out by hand, because the usual constructors add up the weights of repeated links.
        tail, head, weight = self.open_arcs()
        order = np.argsort(tail)
        first = np.append(0, np.bincount(tail, minlength=self.node_count).cumsum()).astype(np.int32)
        matrix = csr_array((weight[order], head[order], first), (self.node_count,) * 2)
        return csgraph.dijkstra(matrix, indices=self.sites)[:, self.sites]


class IGraph(Contender):
    library = "igraph"

    def table(self) -> Floats:
        import igraph

        tail, head, weight = self.open_arcs()
        graph = igraph.Graph(self.node_count, np.column_stack((tail, head)), directed=True)
        sites = self.sites.tolist()
        return np.array(graph.distances(sites, sites, weight.tolist(), algorithm="dijkstra"))


class Pandana(Contender):
    library = "pandana"
    threads = core_count()
    _NO_ROUTE = 4_294_967

    def table(self) -> Floats:
        import pandana
        import pandas

        tail, head, weight = self.open_arcs()
        count = len(self.sites)
        with open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), 1)  # its C++ prints its progress
        columns = map(pandas.Series, (*self.roads.lonlat.T, tail, head))
        network = pandana.Network(*columns, pandas.DataFrame({"weight": weight}), twoway=False)
        with warnings.catch_warnings(action="ignore"):  # it lists the pairs with no route
            costs = network.shortest_path_lengths(np.repeat(self.sites, count), np.tile(self.sites, count))
        table = np.reshape(costs, (count, count)).round()  # it counts a weight of zero as 0.001
        return np.where(table >= self._NO_ROUTE, np.inf, table)


class RoutingKit(Repricer):
    library = "routingkit_cch"
    _CLOSED = 2**31 - 1

    def table(self) -> Floats:
        import routingkit_cch as kit

        tail, head = self.roads.ends.ravel().tolist(), self.roads.ends[:, ::-1].ravel().tolist()
        lon, lat = self.roads.lonlat.T.tolist()
        order = kit.compute_order_inertial(self.node_count, tail, head, lat, lon)
        self._metric = kit.CCHMetric(kit.CCH(order, tail, head, False), self.own_weights(self.roads.weights))
        return self._read_table()

    def own_weights(self, weights: Floats) -> list[int]:
        return np.minimum(weights, self._CLOSED).astype(int).ravel().tolist()

    def table_again(self, weights: list[int]) -> Floats:
        self._metric.reset(weights)
        return self._read_table()

    def own_pairs(self, pairs: Ints) -> Sequence[Any]:
        from routingkit_cch import CCHQuery

        query = CCHQuery(self._metric)
        return [(query, *pair) for pair in pairs.tolist()]

    def routes(self, pairs: Sequence[Any]) -> Floats:
        def cost(query: Any, source: int, target: int) -> int | None:
            result = query.run(source, target)
            return (result.distance, result.arc_path)[0]

        return self._costs([cost(*pair) for pair in pairs])

    def _read_table(self) -> Floats:
        from routingkit_cch import CCHOneToMany

        sites = self.sites.tolist()
        search = CCHOneToMany(self._metric, sites)
        return self._costs([search.distances_from(site) for site in sites])

    @staticmethod
    def _costs(found: list[Any]) -> Floats:
        return np.nan_to_num(np.array(found, float), nan=np.inf)


class Lpl(Repricer):
    library = "solvers"
    threads = core_count()

    def table(self) -> Floats:
        from solvers.routing.graph import Graph
        from solvers.routing.hierarchy import build_hierarchy

        self._graph = Graph(self.node_count, self.roads.ends)
        self._hierarchy, self._spots = build_hierarchy(self._graph), self._graph.spots_at(self.sites)
        return self.table_again(self.roads.weights)

    def own_weights(self, weights: Floats) -> Floats:
        return weights

    def table_again(self, weights: Floats) -> Floats:
        from solvers.routing.fast import Router

        self._router = Router(self._hierarchy, weights)
        return self._router.table(self._spots, self._spots).cost

    def own_pairs(self, pairs: Ints) -> Sequence[Any]:
        sources, targets = (self._graph.spots_at(nodes) for nodes in pairs.T)
        return list(zip(*(column.tolist() for column in (*sources, *targets)), strict=True))

    def routes(self, pairs: Sequence[Any]) -> Floats:
        return np.array([self._router.path(*pair)[0] for pair in pairs])


CONTENDERS: dict[str, type[Contender]] = {
    "lpl": Lpl,
    "scipy": SciPy,
    "igraph": IGraph,
    "pandana": Pandana,
    "routingkit": RoutingKit,
}
