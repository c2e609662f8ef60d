"""Finds the rounds A→M→B→N→A that would lower a plan's cost, without listing every pair of hauls."""

from itertools import combinations

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.planning.problem import Trips

_CANDIDATES = 12  # rounds offered at a time for each two destinations


def savings(trips: Trips, first: Ints, second: Ints) -> tuple[Floats, Floats]:
    """The money and the hours that each round saves against its two hauls on their own."""
    out = trips.destination[first], trips.origin[second]
    home = trips.destination[second], trips.origin[first]
    return (
        trips.return_cost[first] + trips.return_cost[second] - trips.empty_cost[out] - trips.empty_cost[home],
        trips.return_h[first] + trips.return_h[second] - trips.empty_h[out] - trips.empty_h[home],
    )


def better_rounds(
    trips: Trips, reduced_cost: Floats, money_worth: float, hour_worth: float, tolerance: float
) -> Ints:
    """Pairs of trips whose round has a negative reduced cost, given that of each arc.

    Once the two destinations are fixed, a round's cost is a part that depends on A alone plus a part that
    depends on B alone. So only the few origins whose parts are low enough need to be tried together.
    """
    own = trips.payload_m3 * reduced_cost[trips.arc] - money_worth * trips.return_cost
    own -= hour_worth * trips.return_h
    by_lane = np.lexsort((own, trips.origin, trips.destination))
    lane = trips.destination[by_lane] * trips.empty_h.shape[1] + trips.origin[by_lane]
    best = by_lane[np.r_[True, lane[1:] != lane[:-1]]]  # the best cargo of each lane
    destinations, starts = np.unique(trips.destination[best], return_index=True)
    bound_for = dict(zip(destinations.tolist(), np.split(best, starts[1:]), strict=True))

    def halves(destination: int, came_from: int) -> tuple[Ints, Floats, Floats]:
        """Each trip to a destination, with the empty run that leads to its start."""
        trip = bound_for[destination]
        trip = trip[np.isfinite(trips.empty_h[came_from, trips.origin[trip]])]
        run = came_from, trips.origin[trip]
        cost = own[trip] + money_worth * trips.empty_cost[run] + hour_worth * trips.empty_h[run]
        return trip, cost, trips.loaded_h[trip] + trips.empty_h[run]

    found = [np.empty((0, 2), np.int64)]
    for one, other in combinations(bound_for, 2):
        (a, a_cost, a_hours), (b, b_cost, b_hours) = halves(one, other), halves(other, one)
        rows = np.flatnonzero(a_cost + b_cost.min(initial=np.inf) < -tolerance)
        if not rows.size:
            continue
        columns = np.flatnonzero(b_cost + a_cost.min() < -tolerance)
        cost = a_cost[rows, None] + b_cost[columns]
        cost[a_hours[rows, None] + b_hours[columns] > trips.most_driving_h] = np.inf
        cost[trips.origin[a[rows], None] == trips.origin[b[columns]]] = np.inf
        for _ in range(_CANDIDATES):
            row, column = np.unravel_index(cost.argmin(), cost.shape)
            if cost[row, column] >= -tolerance:
                break
            found.append(np.array([[a[rows[row]], b[columns[column]]]]))
            cost[row], cost[:, column] = np.inf, np.inf
    return np.concatenate(found)
