"""The cheapest way between two sites that must use rail, even where a truck alone is cheaper."""

from itertools import pairwise

import numpy as np

from lpl_gui.network.hauls import COSTS, RAIL_KM, Hauls, Mode, Step
from solvers.arrays import Floats
from solvers.watch import Watch

_WORTH_A_STOP = 1e-9  # per m³


def rail_steps(hauls: Hauls, origin: int, destination: int, watch: Watch) -> list[Step]:
    """Empty if there is none. No site is called at twice, or else a trip out and back would count."""
    stations = (at for at, site in enumerate(hauls.sites) if site.kind == "station")
    sites = np.array([origin, *(at for at in stations if at not in (origin, destination)), destination])

    def accounts(mode: Mode) -> Floats:
        return hauls.accounts(mode, sites, sites, hauls.measures(mode, sites, sites, watch))

    wagons = accounts("rail")
    road, rail = (
        np.nan_to_num(each[..., COSTS].sum(axis=-1), nan=np.inf) for each in (accounts("loaded"), wagons)
    )
    rail[~(wagons[..., RAIL_KM] > 0)] = np.inf
    least = np.inf
    steps: list[Step] = []
    # Changing trucks never pays, so at most one truck comes before the first wagon.
    for first in range(len(sites) - 1):
        watch.check()
        by_rail = rail < road
        by_rail[first] = True
        onward = np.where(by_rail, rail, road)
        onward[:, [0, first]] = onward[-1] = np.inf
        cost, stops = _to_the_last(onward, first)
        if (cost := cost + (road[0, first] if first else 0)) < least - _WORTH_A_STOP:
            least, steps = cost, [("loaded", origin, int(sites[first]))] if first else []
            for start, end in pairwise(stops):
                steps.append(
                    ("rail" if by_rail[start, end] else "loaded", int(sites[start]), int(sites[end]))
                )
    return steps


def _to_the_last(hop_cost: Floats, first: int) -> tuple[float, list[int]]:
    """Bellman and Ford's method on a full matrix: the cost from `first` to the last place, and the stops."""
    cost, before = hop_cost[first].copy(), np.full(len(hop_cost), first)
    while (better := (through := cost[:, None] + hop_cost).min(axis=0) < cost - _WORTH_A_STOP).any():
        cost[better], before[better] = through.min(axis=0)[better], through.argmin(axis=0)[better]
    stops = [len(cost) - 1]
    while stops[0] != first:
        stops.insert(0, int(before[stops[0]]))
    return float(cost[-1]), stops
