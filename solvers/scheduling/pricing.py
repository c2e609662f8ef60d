"""The most profitable tours of one shift, when each load earns a prize. Exact, if nobody has to queue."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.compiled import kernel, lean_kernel
from solvers.scheduling.problem import MOST_LOADS, Problem
from solvers.scheduling.timing import breaks_in, when_open

_COST, _DRIVING, _CLOCK, _PARENT, _LANE, _SITE = range(6)


@lean_kernel
def _offer(fronts: Floats, sizes: Ints, site: int, cost: float, driving_s: int, clock_s: int) -> int:
    """Where to write a label that no other at its site beats, or -1. Those that it beats are dropped."""
    for at in range(sizes[site]):
        if fronts[site, at, _COST] <= cost and fronts[site, at, _DRIVING] <= driving_s:  # noqa: SIM102
            if fronts[site, at, _CLOCK] <= clock_s:
                return -1
    kept = 0
    for at in range(sizes[site]):
        if (
            cost > fronts[site, at, _COST]
            or driving_s > fronts[site, at, _DRIVING]
            or clock_s > fronts[site, at, _CLOCK]
        ):
            for field in range(_SITE):
                fronts[site, kept, field] = fronts[site, at, field]
            kept += 1
    sizes[site] = kept + 1
    fronts[site, kept, _COST], fronts[site, kept, _DRIVING], fronts[site, kept, _CLOCK] = (
        cost,
        driving_s,
        clock_s,
    )
    return kept


@kernel
def _wider(fronts: Floats, sizes: Ints, width: int) -> Floats:
    wider = np.empty((len(fronts), width, _SITE))
    for site in range(len(fronts)):
        for at in range(sizes[site]):
            for field in range(_SITE):
                wider[site, at, field] = fronts[site, at, field]
    return wider


@kernel
def best_tours(problem: Problem, number: int, lanes: Ints, prize: Floats, count: int) -> tuple[Floats, Ints]:
    """Cost less prizes, and lanes from last to first padded with -1, of up to `count` tours, the best first.

    `lanes` are in order of origin. A label is a way to have come so far: its cost, its driving time, and the
    earliest time on the clock. Breaks are paid for, but left off the clock, since one may fall into a wait.
    """
    shift, rules = problem.shifts[number], problem.rules
    fronts, sizes = np.empty((len(problem.sites) + 1, 64, _SITE)), np.zeros(len(problem.sites) + 1, np.int64)
    loading = len(problem.sites)  # one front serves each origin in turn
    labels = [
        (0.0, np.int64(0), np.int64(shift.earliest_s), np.int64(-1), np.int64(-1), np.int64(shift.start_site))
    ]
    ends, first = [(np.inf, np.int64(-1))], 0
    for loads in range(1, MOST_LOADS + 1):
        last, service_s = len(labels), loads * (shift.load_s + shift.unload_s)
        room_s = shift.latest_s - shift.earliest_s - service_s
        most_s = min(rules.most_driving_s - shift.driven_s, room_s)
        sizes[:] = 0
        origin = -1
        for lane in lanes if first < last else lanes[:0]:
            way, haul = problem.lanes[lane], problem.hauls[shift.table, lane]
            if sizes[way.destination] + last - first >= fronts.shape[1]:
                fronts = _wider(fronts, sizes, 2 * (sizes[way.destination] + last - first))
            if way.origin != origin:
                origin, sizes[loading] = way.origin, 0
                for parent in range(first, last):
                    cost, driving_s, clock_s, _, _, site = labels[parent]
                    run = problem.runs[shift.table, site, origin]
                    if driving_s + run.seconds <= most_s:
                        clock_s = (
                            when_open(problem.sites[origin], clock_s + run.seconds, shift.load_s)
                            + shift.load_s
                        )
                        cost += run.km * shift.cost_per_km + run.seconds * shift.cost_per_s
                        at = _offer(fronts, sizes, loading, cost, driving_s + run.seconds, clock_s)
                        if at >= 0:
                            fronts[loading, at, _PARENT] = parent
            step = haul.km * shift.cost_per_km + haul.seconds * shift.cost_per_s - prize[lane]
            for held in range(sizes[loading]):
                driving_s = np.int64(fronts[loading, held, _DRIVING]) + haul.seconds
                clock_s = np.int64(fronts[loading, held, _CLOCK]) + haul.seconds
                clock_s = when_open(problem.sites[way.destination], clock_s, shift.unload_s) + shift.unload_s
                if driving_s <= most_s and clock_s <= shift.latest_s:
                    cost, site = fronts[loading, held, _COST] + step, np.int64(way.destination)
                    at = _offer(fronts, sizes, site, cost, driving_s, clock_s)
                    if at >= 0:
                        fronts[site, at, _PARENT], fronts[site, at, _LANE] = (
                            fronts[loading, held, _PARENT],
                            lane,
                        )
        first = last
        for site in range(loading):
            run, best = problem.runs[shift.table, site, shift.home], (np.inf, np.int64(-1))
            for at in range(sizes[site]):
                cost, row = fronts[site, at, _COST], fronts[site, at]
                driving_s, clock_s = np.int64(row[_DRIVING]), np.int64(row[_CLOCK])
                labels.append((cost, driving_s, clock_s, np.int64(row[_PARENT]), np.int64(row[_LANE]), site))
                driving_s += run.seconds
                rest_s = rules.break_s * breaks_in(rules, shift.unrested_s + driving_s)
                if (
                    driving_s <= most_s
                    and driving_s + rest_s <= room_s
                    and clock_s + run.seconds <= shift.latest_s
                ):
                    cost += run.km * shift.cost_per_km + (run.seconds + service_s + rest_s) * shift.cost_per_s
                    if cost < best[0]:
                        best = cost, np.int64(len(labels) - 1)
            if best[1] >= 0:
                ends.append(best)
    values, tours = np.full(count, np.inf), np.full((count, MOST_LOADS), -1)
    for place in range(min(count, len(ends))):
        best_end = 0
        for end in range(len(ends)):
            best_end = end if ends[end][0] < ends[best_end][0] else best_end
        values[place], label, loads = ends[best_end][0], ends[best_end][1], 0
        ends[best_end] = ends[0]
        while label > 0:
            tours[place, loads], label, loads = labels[label][_LANE], labels[label][_PARENT], loads + 1
    return values, tours
