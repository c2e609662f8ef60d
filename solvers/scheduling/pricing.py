"""The most profitable tours of one shift, when each load earns a prize."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.compiled import int64, kernel, small_kernel
from solvers.scheduling.problem import MOST_LOADS, Problem, Rules
from solvers.scheduling.state import State
from solvers.scheduling.timing import breaks_in, served_at

_COST, _DRIVING, _CLOCK, _PARENT, _LANE, _SITE = range(6)


@small_kernel
def _merge(fronts: Floats, site: int, cost: float, driving_s: int, clock_s: int) -> int:
    """The nearest label takes the best of both, so it promises no less than either and the bound holds."""
    nearest, least_s = 0, np.inf
    for at in range(fronts.shape[1]):
        apart_s = abs(fronts[site, at, _DRIVING] - driving_s) + abs(fronts[site, at, _CLOCK] - clock_s)
        if apart_s < least_s:
            nearest, least_s = at, apart_s
    fronts[site, nearest, _DRIVING] = min(fronts[site, nearest, _DRIVING], driving_s)
    fronts[site, nearest, _CLOCK] = min(fronts[site, nearest, _CLOCK], clock_s)
    if fronts[site, nearest, _COST] <= cost:
        return -1
    fronts[site, nearest, _COST] = cost
    return nearest


@small_kernel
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
    if kept == fronts.shape[1]:
        return _merge(fronts, site, cost, driving_s, clock_s)
    sizes[site] = kept + 1
    fronts[site, kept, _COST] = cost
    fronts[site, kept, _DRIVING], fronts[site, kept, _CLOCK] = driving_s, clock_s
    return kept


@small_kernel
def _drive_s(rules: Rules, with_breaks: bool, driven_s: int, drive_s: int) -> int:
    breaks = breaks_in(rules, driven_s + drive_s) - breaks_in(rules, driven_s) if with_breaks else 0
    return drive_s + breaks * rules.break_s


@kernel
def best_tours(
    problem: Problem, state: State, strict: bool, number: int, lanes: Ints, prize: Floats, width: int
) -> tuple[Floats, Ints]:
    """For each of `lanes`, the best tour that ends on it: its cost less prizes, and its lanes, last first.

    `lanes` are in order of origin. A label is a way to have come so far: its cost, its driving time, and the
    earliest time on the clock. Waits move the clock and cost nothing. Breaks are paid for, but move the clock
    only if `strict`: one may fall into a wait, so a bound must leave them off.

    A site holds at most `width` labels. More are merged, so a tour may be worse than it is said to be.
    """
    shift, rules, loading = problem.shifts[number], problem.rules, len(problem.sites)
    load_s, unload_s, unrested_s = int64(shift.load_s), int64(shift.unload_s), int64(shift.unrested_s)
    # Each site has a front of labels that have unloaded there. One more serves each origin in turn.
    fronts, sizes = np.empty((loading + 1, width, _SITE)), np.zeros(loading + 1, np.int64)
    labels = [(0.0, int64(0), int64(shift.earliest_s), int64(-1), int64(-1), int64(shift.start_site))]
    values, before, first = np.full(len(lanes), np.inf), np.zeros(len(lanes), np.int64), 0
    for loads in range(1, MOST_LOADS + 1):
        last, origin, service_s = len(labels), -1, loads * (load_s + unload_s)
        room_s = shift.latest_s - shift.earliest_s - service_s
        most_s = min(rules.most_driving_s - shift.driven_s, room_s)
        sizes[:] = 0
        for place in range(len(lanes) if first < last else 0):
            lane = lanes[place]
            way, haul = problem.lanes[lane], problem.hauls[shift.table, lane]
            goal, home = int64(way.destination), problem.runs[shift.table, way.destination, shift.home]
            if way.origin != origin:
                origin, sizes[loading] = int64(way.origin), 0
                for parent in range(first, last):
                    cost, driving_s, clock_s, _, _, site = labels[parent]
                    run = problem.runs[shift.table, site, origin]
                    if driving_s + run.seconds > most_s:
                        continue
                    clock_s += _drive_s(rules, strict, unrested_s + driving_s, run.seconds)
                    clock_s = served_at(problem, state, number, origin, clock_s, load_s) + load_s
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
                cost, parent = fronts[loading, held, _COST] + step, int64(fronts[loading, held, _PARENT])
                clock_s += _drive_s(rules, strict, unrested_s + driving_s, haul.seconds)
                driving_s += haul.seconds
                if driving_s > most_s:
                    continue
                clock_s = served_at(problem, state, number, goal, clock_s, unload_s) + unload_s
                if clock_s > shift.latest_s:
                    continue
                at = _offer(fronts, sizes, goal, cost, driving_s, clock_s)
                if at >= 0:
                    fronts[goal, at, _PARENT], fronts[goal, at, _LANE] = parent, lane

                # The tour may also end here.
                clock_s += _drive_s(rules, strict, unrested_s + driving_s, home.seconds)
                driving_s += home.seconds
                rest_s = rules.break_s * breaks_in(rules, unrested_s + driving_s)
                cost += home.km * shift.cost_per_km + (home.seconds + service_s + rest_s) * shift.cost_per_s
                fits = driving_s <= min(most_s, room_s - rest_s) and clock_s <= shift.latest_s
                if fits and cost < values[place]:
                    values[place], before[place] = cost, parent
        first = last
        for site in range(loading):
            for at in range(sizes[site]):
                cost, driving, clock, came, taken = fronts[site, at]
                labels.append((cost, int64(driving), int64(clock), int64(came), int64(taken), site))
    tours = np.full((len(lanes), MOST_LOADS), -1)
    for place in range(len(lanes)):
        tours[place, 0], label, loads = lanes[place], int64(before[place]), 1
        while label > 0:
            _, _, _, label, tours[place, loads], _ = labels[label]
            loads += 1
    return values, tours
