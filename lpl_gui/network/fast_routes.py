"""Exact routes from tables of single hops: trucks and wagons are chained at the stations."""

import numpy as np

from lpl_gui.network.hauls import ACCOUNT_SIZE, COSTS, Hauls, Hop, Mode, Step
from solvers.arrays import Bools, Floats, Ints
from solvers.watch import Watch, on_all_cores

_WORTH_A_STOP = 1e-9  # per m³: a stop at a station must save more than rounding


class FastRoutes:
    """The cheapest routes for pairs of sites. `accounts[pair]` is NaN where there is none."""

    def __init__(self, hauls: Hauls, origin: Ints, destination: Ints, loaded: Bools, watch: Watch) -> None:
        self._hauls, self._watch = hauls, watch.quiet()
        self._origin, self._destination, self._loaded = origin, destination, loaded
        self.accounts = np.full((len(origin), ACCOUNT_SIZE), np.nan)
        self.chains: dict[int, list[Step]] = {}  # by pair: the routes that are not one truck's single hop
        # Loaded and empty legs have prices of their own, so each kind gets a core.
        halves = [(self._chain, np.flatnonzero(loaded)), (self._drive_empty, np.flatnonzero(~loaded))]
        on_all_cores(lambda half: half[0](half[1]), [half for half in halves if half[1].size], watch)

    def hops(self, pair: int) -> list[Hop]:
        mode: Mode = "loaded" if self._loaded[pair] else "empty"
        steps = self.chains.get(pair, [(mode, int(self._origin[pair]), int(self._destination[pair]))])
        return [hop for step in steps if (hop := self._hauls.hop(*step))]

    def _table(self, mode: Mode, origins: Ints, destinations: Ints) -> Floats:
        measures = self._hauls.measures(mode, origins, destinations, self._watch)
        return self._hauls.accounts(mode, origins, destinations, measures)

    def _drive_empty(self, pairs: Ints) -> None:
        origins, row = np.unique(self._origin[pairs], return_inverse=True)
        destinations, column = np.unique(self._destination[pairs], return_inverse=True)
        self.accounts[pairs] = self._table("empty", origins, destinations)[row, column]

    def _chain(self, pairs: Ints) -> None:
        """Floyd and Warshall's method, with only stations as stops."""
        sites = self._hauls.sites
        stations = np.flatnonzero([site.kind == "station" for site in sites])
        origins = np.union1d(self._origin[pairs], stations)
        destinations = np.union1d(self._destination[pairs], stations)
        accounts = self._table("loaded", origins, destinations)
        wagons = self._table("rail", origins, destinations)
        by_rail = _cost(wagons) < _cost(accounts) - _WORTH_A_STOP
        accounts[by_rail] = wagons[by_rail]
        cost, stop = _cost(accounts), np.full(by_rail.shape, -1)
        row_of, column_of = (np.searchsorted(ends, np.arange(len(sites))) for ends in (origins, destinations))
        for station in stations:
            self._watch.check()
            onward, inward = row_of[station], column_of[station]
            row, column = np.nonzero(cost[:, inward, None] + cost[onward] < cost - _WORTH_A_STOP)
            cost[row, column] = cost[row, inward] + cost[onward, column]
            accounts[row, column] = accounts[row, inward] + accounts[onward, column]
            stop[row, column] = station

        def steps(start: int, end: int) -> list[Step]:
            cell = row_of[start], column_of[end]
            if (middle := int(stop[cell])) >= 0:
                return steps(start, middle) + steps(middle, end)
            return [("rail" if by_rail[cell] else "loaded", start, end)]

        cells = row_of[self._origin[pairs]], column_of[self._destination[pairs]]
        self.accounts[pairs] = accounts[cells]
        for pair in pairs[by_rail[cells] | (stop[cells] >= 0)]:
            self.chains[int(pair)] = steps(int(self._origin[pair]), int(self._destination[pair]))


def _cost(accounts: Floats) -> Floats:
    return np.nan_to_num(accounts[..., COSTS].sum(axis=-1), nan=np.inf)
