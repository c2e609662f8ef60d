"""Routes by the paper's two algorithms: Dijkstra's from one site to all, and Manhattan pair by pair."""

from functools import lru_cache

import numpy as np

from lpl_gui.network.hauls import ACCOUNT_SIZE, Hauls, Hop, Step
from lpl_gui.network.whole_graph import WholeGraph
from solvers.arrays import Bools, Ints
from solvers.routing.search import Tree
from solvers.watch import Watch, core_count, on_all_cores


class ClassicRoutes:
    """The same questions as FastRoutes answers. Paths are searched for again when asked for, not kept."""

    def __init__(
        self,
        hauls: Hauls,
        origin: Ints,
        destination: Ints,
        loaded: Bools,
        *,
        heuristic: bool,
        both_ways: bool,
    ) -> None:
        self._hauls, self._heuristic, self._both_ways = hauls, heuristic, both_ways
        self._pairs = list(zip(origin.tolist(), destination.tolist(), loaded.tolist(), strict=True))
        self.chains: dict[int, list[Step]] = {}
        self._tree = lru_cache(2 * core_count())(self._grow)
        self.visits: list[int] = []  # how many nodes each search visited
        self.whole = WholeGraph(hauls)
        self.accounts = np.full((len(origin), ACCOUNT_SIZE), np.nan)

    def solve(self, watch: Watch) -> None:
        by_origin: dict[int, list[int]] = {}
        for pair, (origin, _, _) in enumerate(self._pairs):
            by_origin.setdefault(origin, []).append(pair)

        def solve_from(pairs: list[int]) -> None:
            for pair in pairs:
                watch.check()
                if hops := self.hops(pair):
                    self.accounts[pair] = sum(map(self._hauls.account, hops))
                if len(hops) > 1 or any(hop.mode == "rail" for hop in hops):
                    self.chains[pair] = [hop[:3] for hop in hops]

        on_all_cores(solve_from, by_origin.values(), watch)

    def hops(self, pair: int) -> list[Hop]:
        return self.whole.hops(*self._pairs[pair], self.search(pair)[0])

    def search(self, pair: int) -> tuple[Ints, Bools]:
        """The arcs of the route in the whole graph, and the nodes that were visited to find it."""
        origin, destination, loaded = self._pairs[pair]
        source, target = self.whole.node(origin, loaded), self.whole.node(destination, loaded)
        if self._heuristic:
            search, cost_per_m = self.whole.search(loaded), self._paved_cost_per_m(loaded)
            guess = search.manhattan(source, target, self.whole.lonlat, cost_per_m, both_ways=self._both_ways)
            self.visits.append(int(np.count_nonzero(guess.visited)))
            return guess.arcs, guess.visited
        tree = self._tree(source, loaded)
        return tree.arcs_to(target), tree.visited

    def _grow(self, source: int, loaded: bool) -> Tree:
        tree = self.whole.search(loaded).dijkstra(source)
        self.visits.append(int(np.count_nonzero(tree.visited)))
        return tree

    def _paved_cost_per_m(self, loaded: bool) -> float:
        classes = self._hauls.prices.settings.classes
        paved = classes.get("paved") or max(classes.values(), key=lambda road_class: road_class.loaded_kmh)
        one_km = np.array([1, 1 / paved.loaded_kmh, 1 / paved.empty_kmh])
        return float(one_km @ self._hauls.rig.rates_per_m3(loaded)) / 1000
