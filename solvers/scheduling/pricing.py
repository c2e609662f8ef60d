"""The most profitable tours of one shift, when each load earns a prize."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.compiled import int64, kernel, lean_kernel
from solvers.scheduling.problem import MOST_LOADS, Problem, Rules
from solvers.scheduling.state import State
from solvers.scheduling.timing import breaks_in, served_at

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


@lean_kernel
def _drive_s(rules: Rules, with_breaks: bool, driven_s: int, drive_s: int) -> int:
    breaks = breaks_in(rules, driven_s + drive_s) - breaks_in(rules, driven_s) if with_breaks else 0
    return drive_s + breaks * rules.break_s


@kernel
def _wider(fronts: Floats, sizes: Ints, width: int) -> Floats:
    wider = np.empty((len(fronts), width, _SITE))
    for site in range(len(fronts)):
        for at in range(sizes[site]):
            for field in range(_SITE):
                wider[site, at, field] = fronts[site, at, field]
    return wider


@kernel
def best_tours(
    problem: Problem, state: State, strict: bool, number: int, lanes: Ints, prize: Floats, count: int
) -> tuple[Floats, Ints]:
    """Cost less prizes, and lanes from last to first padded with -1, of up to `count` tours, the best first.

    `lanes` are in order of origin. A label is a way to have come so far: its cost, its driving time, and the
    earliest time on the clock. Waits move the clock and cost nothing. Breaks are paid for, but move the clock
    only if `strict`: one may fall into a wait, so a bound must leave them off.
    """
    shift, rules = problem.shifts[number], problem.rules
    load_s, unload_s = int64(shift.load_s), int64(shift.unload_s)
    fronts, sizes = np.empty((len(problem.sites) + 1, 64, _SITE)), np.zeros(len(problem.sites) + 1, np.int64)
    loading = len(problem.sites)  # one front serves each origin in turn
    labels = [(0.0, int64(0), int64(shift.earliest_s), int64(-1), int64(-1), int64(shift.start_site))]
    ends, first = [(np.inf, int64(-1))], 0
    for loads in range(1, MOST_LOADS + 1):
        last, service_s = len(labels), loads * (load_s + unload_s)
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
                        clock_s += _drive_s(rules, strict, shift.unrested_s + driving_s, int64(run.seconds))
                        clock_s = served_at(problem, state, number, int64(origin), clock_s, load_s) + load_s
                        cost += run.km * shift.cost_per_km + run.seconds * shift.cost_per_s
                        at = _offer(fronts, sizes, loading, cost, driving_s + run.seconds, clock_s)
                        if at >= 0:
                            fronts[loading, at, _PARENT] = parent
            step = haul.km * shift.cost_per_km + haul.seconds * shift.cost_per_s - prize[lane]
            for held in range(sizes[loading]):
                driving_s, clock_s = (
                    int64(fronts[loading, held, _DRIVING]),
                    int64(fronts[loading, held, _CLOCK]),
                )
                clock_s += _drive_s(rules, strict, shift.unrested_s + driving_s, int64(haul.seconds))
                driving_s += haul.seconds
                if driving_s <= most_s:
                    clock_s = (
                        served_at(problem, state, number, int64(way.destination), clock_s, unload_s)
                        + unload_s
                    )
                if driving_s <= most_s and clock_s <= shift.latest_s:
                    cost, site = fronts[loading, held, _COST] + step, int64(way.destination)
                    at = _offer(fronts, sizes, site, cost, driving_s, clock_s)
                    if at >= 0:
                        fronts[site, at, _PARENT], fronts[site, at, _LANE] = (
                            fronts[loading, held, _PARENT],
                            lane,
                        )
        first = last
        for site in range(loading):
            run, best = problem.runs[shift.table, site, shift.home], (np.inf, int64(-1))
            for at in range(sizes[site]):
                cost, row = fronts[site, at, _COST], fronts[site, at]
                driving_s, clock_s = int64(row[_DRIVING]), int64(row[_CLOCK])
                labels.append((cost, driving_s, clock_s, int64(row[_PARENT]), int64(row[_LANE]), site))
                clock_s += _drive_s(rules, strict, shift.unrested_s + driving_s, int64(run.seconds))
                driving_s += run.seconds
                rest_s = rules.break_s * breaks_in(rules, shift.unrested_s + driving_s)
                if driving_s <= most_s and driving_s + rest_s <= room_s and clock_s <= shift.latest_s:
                    cost += run.km * shift.cost_per_km + (run.seconds + service_s + rest_s) * shift.cost_per_s
                    if cost < best[0]:
                        best = cost, int64(len(labels) - 1)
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
