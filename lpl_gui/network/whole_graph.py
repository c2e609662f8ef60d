"""Road, rail and the sites as one graph, for Dijkstra's search and the Manhattan heuristic.

Each site adds three nodes: itself, and the points where it joins a road and a railway. Loading and handling
are arcs between them, so that one search finds truck-rail-truck with no special case.
"""

from functools import cached_property
from itertools import pairwise

import numpy as np

from lpl_gui.network.hauls import Hauls, Hop, Mode
from lpl_gui.network.prices import handling_per_m3
from solvers.arrays import Floats, Ints
from solvers.routing.graph import Graph, Path
from solvers.routing.search import Search

_SITE, _ROAD, _RAIL = range(3)
_STOP_PENALTY = 1e-9  # of two equally cheap routes, the one with fewer stops wins


class WholeGraph:
    def __init__(self, hauls: Hauls) -> None:
        self._hauls = hauls
        self._network = network = hauls.prices.roads.network
        self._first_node = network.graph.node_count
        added = np.zeros((len(hauls.sites), 3, 2)) + np.array([[[s.lon, s.lat]] for s in hauls.sites])
        spots: dict[int, list[tuple[float, int]]] = {}
        for site, join in enumerate(hauls.joins):
            for layer, joint in ((_ROAD, join.road), (_RAIL, join.rail)):
                if joint:
                    spots.setdefault(joint.edge, []).append((joint.share, self._node(site, layer)))
                    added[site, layer] = joint.lon, joint.lat
        self.lonlat = np.concatenate((network.node_lonlat, added.reshape(-1, 2)))

        # Beside each edge that holds sites runs a chain of its pieces, from one site to the next.
        pieces = [
            (edge, start, end, tail, head)
            for edge, held in spots.items()
            for (start, tail), (end, head) in pairwise(
                [(0.0, network.graph.ends[edge, 0]), *sorted(held), (1.0, network.graph.ends[edge, 1])]
            )
        ]
        table, count = np.array(pieces).reshape(-1, 5), len(network.edges)
        self._edge = np.concatenate((np.arange(count), table[:, 0].astype(np.int64)))
        self._shares = np.concatenate((np.tile([0.0, 1.0], (count, 1)), table[:, 1:3]))
        ramps = [(self._node(s, _SITE), self._node(s, layer)) for s in range(len(added)) for layer in (1, 2)]
        self.graph = Graph(len(self.lonlat), np.concatenate((network.graph.ends, table[:, 3:], ramps)))

    def search(self, loaded: bool) -> Search:
        return self._loaded_search if loaded else self._empty_search

    def node(self, site: int, loaded: bool) -> int:
        """Where a search for that kind of leg starts or ends."""
        return self._node(site, _SITE if loaded else _ROAD)

    def hops(self, origin: int, destination: int, loaded: bool, arcs: Ints) -> list[Hop]:
        if not len(arcs):
            return []
        if not loaded:
            return [Hop("empty", origin, destination, self._path(arcs))]
        hops = []
        for out, back in np.flatnonzero(arcs >> 1 >= len(self._edge)).reshape(-1, 2):
            start, end = (int(arcs[at] >> 1) - len(self._edge) for at in (out, back))
            mode: Mode = "rail" if start & 1 else "loaded"
            hops.append(Hop(mode, start >> 1, end >> 1, self._path(arcs[out + 1 : back])))
        return hops

    def _node(self, site: int, layer: int) -> int:
        return self._first_node + 3 * site + layer

    def _path(self, arcs: Ints) -> Path:
        """The arcs as edges of the network, with the pieces of one edge put together again."""
        edge, back = self._edge[arcs >> 1], arcs & 1
        start, end = self._shares[arcs >> 1, back], self._shares[arcs >> 1, 1 - back]
        begins = np.flatnonzero(np.r_[True, (edge[1:] != edge[:-1]) | (start[1:] != end[:-1])])
        edge, start, end = edge[begins], start[begins], end[np.r_[begins[1:], len(arcs)] - 1]
        moving = (start != end) | (np.arange(len(edge)) == 0)
        if moving[1:].any():
            moving[0] = start[0] != end[0]
        return Path(edge[moving], start[moving], end[moving])

    def _weights(self, loaded: bool) -> Floats:
        prices, rail = self._hauls.prices, self._hauls.prices.settings.rail
        share = np.diff(self._shares, axis=1)
        weights = np.zeros((len(share), 2))
        np.multiply(prices.weights(loaded)[self._edge], share, out=weights, where=share > 0)
        weights[self._network.is_road[self._edge]] /= self._hauls.rig.payload_m3
        ramps = np.full((len(self._hauls.sites), 2, 2), np.inf)
        for site, ramp in zip(self._hauls.sites if loaded else (), ramps, strict=False):
            handling = handling_per_m3(site, prices.settings)
            ramp[0, 0] = self._hauls.rig.loading_per_m3 + _STOP_PENALTY if site.sends_wood else np.inf
            ramp[0, 1] = 0 if site.receives_wood else np.inf
            ramp[1, 0] = rail.cost_per_m3 + handling + 2 * _STOP_PENALTY if site.kind == "station" else np.inf
            ramp[1, 1] = handling
        return np.concatenate((weights, ramps.reshape(-1, 2)))

    @cached_property
    def _loaded_search(self) -> Search:
        return Search(self.graph, self._weights(True))

    @cached_property
    def _empty_search(self) -> Search:
        return Search(self.graph, self._weights(False))
