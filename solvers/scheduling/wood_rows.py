"""What every schedule must keep to, as rows `sum >= least` over its loads."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from solvers.arrays import Floats, Ints
from solvers.scheduling.bays import bay_limits
from solvers.scheduling.problem import NOTHING_M3, Problem

DELIVERED = 0  # the row that asks for a volume in all


@dataclass(frozen=True, eq=False)
class WoodRows:
    least: Floats
    per_m3: csr_array  # [row, day and lane]
    per_load: csr_array  # [row, table and lane]


def wood_rows(problem: Problem) -> WoodRows:
    """Supply, demand, capacity and the bays' time, and that a remainder takes a whole trip."""
    lanes, sizes_m3, days = problem.lanes, problem.hauls["size_m3"], np.arange(problem.ready_m3.shape[1])
    least: list[float] = []
    per_m3: list[tuple[Ints, Floats]] = []
    per_load: list[tuple[Ints, Floats]] = []

    def add(own: Ints, when: Ints, sign: float, amount: float, shares: Floats | None = None) -> None:
        cells = (when[:, None] * len(lanes) + own).ravel()
        least.append(amount)
        per_m3.append((cells, np.full(len(cells), sign)))
        tables = np.arange(0 if shares is None else len(sizes_m3))
        per_load.append(
            ((tables[:, None] * len(lanes) + own).ravel(), np.ravel(() if shares is None else shares))
        )

    def add_whole_trips(own: Ints, volume_m3: float) -> None:
        """Mixed-integer rounding: the last m³ either stay behind or cost a trip, as a full load does."""
        add(own, days, -1, -volume_m3)
        for size_m3 in np.unique(sizes_m3[:, own].max(axis=1)):
            if size_m3 > 0 and NOTHING_M3 < (rest_m3 := volume_m3 % size_m3) < size_m3 - NOTHING_M3:
                whole, part_m3 = np.divmod(sizes_m3[:, own], size_m3)
                shares = whole * rest_m3 + np.minimum(part_m3, rest_m3)
                add(own, days, -1, rest_m3 * (volume_m3 // size_m3 + 1) - volume_m3, shares)

    add(np.arange(len(lanes)), days, 1, 0)
    for pile in np.unique(lanes["pile"]):
        own, ready_m3 = np.flatnonzero(lanes["pile"] == pile), problem.ready_m3[pile]
        add_whole_trips(own, ready_m3[-1])
        for day in np.flatnonzero(np.diff(ready_m3) > 0):
            add(own, days[: day + 1], -1, -ready_m3[day])
    for want in np.unique(lanes["want"]):
        own = np.flatnonzero(lanes["want"] == want)
        add_whole_trips(own, float(problem.demand_m3[want]))
        for day in np.flatnonzero(np.isfinite(problem.daily_m3[want])):
            add(own, days[day : day + 1], -1, -problem.daily_m3[want, day])
    for site in np.flatnonzero(np.isfinite(problem.sites["room_m3"])):
        add(np.flatnonzero(lanes["destination"] == site), days, -1, -problem.sites["room_m3"][site])
    for served, most_s, service_s in bay_limits(problem):
        add(served, days[:0], 0, -most_s / 3600, np.repeat(-service_s[:, None] / 3600, len(served), axis=1))
    return WoodRows(
        np.array(least), _matrix(per_m3, len(days) * len(lanes)), _matrix(per_load, sizes_m3.size)
    )


def _matrix(rows: list[tuple[Ints, Floats]], width: int) -> csr_array:
    row = np.repeat(np.arange(len(rows)), [len(cells) for cells, _ in rows])
    cells, values = (np.concatenate(part) for part in zip(*rows, strict=True))
    return csr_array((values, (row, cells)), shape=(len(rows), width))
