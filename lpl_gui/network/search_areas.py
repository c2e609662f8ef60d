"""Which nodes each algorithm visits."""

from dataclasses import dataclass, field

import numpy as np

from lpl_gui.network.hauls import Hauls, Mode
from lpl_gui.network.network import Network
from solvers.arrays import Bools, Floats, Ints
from solvers.routing.hierarchy import Hierarchy
from solvers.watch import Watch


@dataclass(frozen=True, eq=False)
class NotedHauls(Hauls):
    """Notes the edge from which each climb of the fast search starts."""

    starts: list[int] = field(default_factory=list)

    def measures(self, mode: Mode, origins: Ints, destinations: Ints, watch: Watch) -> Floats:
        ahead, behind = (self._spots(mode, sites)[1].link.tolist() for sites in (origins, destinations))
        if ahead and behind:
            self.starts.extend(ahead + behind)
        return super().measures(mode, origins, destinations, watch)

    def climbed(self) -> Ints:
        """The nodes of the network on all those climbs, each as often as it was visited."""
        network = self.prices.roads.network
        node_of_rank = np.zeros(network.graph.node_count, np.int64)
        node_of_rank[network.hierarchy.ends] = network.graph.ends
        climbs = {edge: climb_from(network.hierarchy, edge) for edge in set(self.starts)}
        return node_of_rank[[rank for edge in self.starts for rank in climbs[edge]]]


def climb_from(hierarchy: Hierarchy, edge: int) -> list[int]:
    """The ranks that the fast search visits from an edge: its lower end, and every ancestor of that."""
    ranks = [int(hierarchy.ends[edge].min())]
    while hierarchy.depth[ranks[-1]]:
        ranks.append(int(hierarchy.upper[hierarchy.first_up[ranks[-1]]]))
    return ranks


def edges_at(network: Network, nodes: Ints) -> Bools:
    at_end = np.isin(network.graph.ends, nodes)
    return at_end[:, 0] | at_end[:, 1]
