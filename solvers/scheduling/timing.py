"""When a shift does what: breaks, opening hours and the queues at the bays."""

import numpy as np

from solvers.compiled import int64, lean_kernel, small_kernel
from solvers.scheduling.problem import DAY_S, NEVER_S, Problem, Records, Rules
from solvers.scheduling.state import Frame, State

_TRY, _BEST = 0, 1
_STARTS = 5


@small_kernel
def breaks_in(rules: Rules, driving_s: int) -> int:
    """Each break is taken at the last moment, on the road."""
    return 0 if driving_s <= rules.break_after_s else (driving_s - 1) // rules.break_after_s


@small_kernel
def _when_open(site: Records, time_s: int, service_s: int) -> int:
    """The first time from then on at which the work fits into the site's hours."""
    if site.open_for_s >= DAY_S:
        return time_s
    if service_s > site.open_for_s:
        return NEVER_S
    since_opening_s = (time_s - site.opens_s) % DAY_S
    return time_s if since_opening_s + service_s <= site.open_for_s else time_s + DAY_S - since_opening_s


@small_kernel
def _crowd(state: State, site: int, shift: int, start_s: int, end_s: int) -> tuple[int, int]:
    """How many other trucks are served at some time in that span, and when the first of them leaves."""
    count, first_free_s = 0, NEVER_S
    for day in range(max(start_s // DAY_S - 1, 0), end_s // DAY_S + 1):
        at = state.first_visit[site, day]
        while at >= 0:
            visit = state.visits[at]
            if visit.start_s < end_s and visit.end_s > start_s and visit.shift != shift:
                count += 1
                first_free_s = min(first_free_s, visit.end_s)
            at = visit.next
    return count, first_free_s


@small_kernel
def served_at(problem: Problem, state: State, shift: int, site: int, time_s: int, service_s: int) -> int:
    """The first time from then on at which the site is open and has a bay free."""
    bays = problem.sites[site].bays
    while True:
        time_s = _when_open(problem.sites[site], time_s, service_s)
        end_s = time_s + service_s
        if bays == 0 or service_s == 0 or end_s > problem.shifts[shift].latest_s:
            return time_s
        # The crowd is at its thickest just before somebody leaves, or else at the end.
        moment_s = time_s
        while True:
            count, free_s = _crowd(state, site, shift, moment_s, end_s)
            if count < bays:
                return time_s
            peak_s = min(free_s, end_s)
            if bays == 1 or _crowd(state, site, shift, peak_s - 1, peak_s)[0] >= bays:
                break
            if peak_s == end_s:
                return time_s
            moment_s = peak_s
        time_s = free_s


@small_kernel
def _drive_through(
    problem: Problem, state: State, frame: Frame, number: int, count: int, start_s: int, to_drive_s: int
) -> tuple[int, int]:
    """When the shift is home if it starts then, and the length of its first wait."""
    shift, rules = problem.shifts[number], problem.rules
    time_s, unrested_s, site, first_wait_s = start_s, int64(shift.unrested_s), shift.start_site, 0
    slack_s = NEVER_S  # by which the work so far can be put off before one of its sites closes
    for step in range(2 * count + 1):
        place, loaded = step >> 1, step & 1
        if loaded:
            goal = problem.lanes[frame.lanes[place]].destination
            drive_s = problem.hauls[shift.table, frame.lanes[place]].seconds
        else:
            goal = shift.home if place == count else problem.lanes[frame.lanes[place]].origin
            drive_s = problem.runs[shift.table, site, goal].seconds
        breaks = breaks_in(rules, unrested_s + drive_s)
        time_s += drive_s + breaks * rules.break_s
        unrested_s, to_drive_s = unrested_s + drive_s - breaks * rules.break_after_s, to_drive_s - drive_s
        if place == count or time_s > shift.latest_s:
            break
        site, service_s = goal, int64(shift.unload_s if loaded else shift.load_s)
        wait_s = served_at(problem, state, number, int64(site), time_s, service_s) - time_s
        spares_a_break = breaks_in(rules, to_drive_s) < breaks_in(rules, unrested_s + to_drive_s)
        if wait_s and spares_a_break:  # the break that is due anyway is taken in the queue
            rested_s = (
                served_at(problem, state, number, int64(site), time_s + rules.break_s, service_s) - time_s
            )
            wait_s = rested_s if rested_s < wait_s + rules.break_s else wait_s
        idle_s = wait_s - rules.break_s * (spares_a_break and wait_s >= rules.break_s)
        first_wait_s, hours = first_wait_s or min(idle_s, slack_s), problem.sites[site]
        if hours.open_for_s < DAY_S and not first_wait_s:
            slack_s = min(slack_s, hours.open_for_s - service_s - (time_s + wait_s - hours.opens_s) % DAY_S)
        if wait_s and wait_s >= rules.break_s:
            unrested_s = 0
        frame.times[_TRY, place, loaded] = time_s + wait_s
        time_s += wait_s + service_s
    return time_s, first_wait_s


@lean_kernel
def time_tour(
    problem: Problem, state: State, frame: Frame, number: int, count: int
) -> tuple[float, int, int, float]:
    """The cost, start, driving time and km of a shift with the first `count` of `frame.lanes`.

    The cost leaves out the fixed one, and is infinite if the loads do not fit. Other shifts keep their bays.
    """
    shift = problem.shifts[number]
    site, driving_s, km = shift.start_site, 0, 0.0
    for place in range(count):
        lane, haul = problem.lanes[frame.lanes[place]], problem.hauls[shift.table, frame.lanes[place]]
        run = problem.runs[shift.table, site, lane.origin]
        site, driving_s, km = lane.destination, driving_s + run.seconds + haul.seconds, km + run.km + haul.km
    run = problem.runs[shift.table, site, shift.home]
    driving_s, km = driving_s + run.seconds, km + run.km
    start_s = best_start_s = int64(shift.earliest_s)
    shortest_s = NEVER_S
    # A later start turns waiting, which is paid, into time at home.
    for _ in range(_STARTS if shift.driven_s + driving_s <= problem.rules.most_driving_s else 0):
        end_s, first_wait_s = _drive_through(problem, state, frame, number, count, start_s, driving_s)
        if end_s > shift.latest_s:
            break
        if end_s - start_s < shortest_s:
            shortest_s, best_start_s = end_s - start_s, start_s
            for place in range(count):
                for side in range(2):
                    frame.times[_BEST, place, side] = frame.times[_TRY, place, side]
        if first_wait_s == 0 or shift.under_way:
            break
        start_s += first_wait_s
    cost = np.inf if shortest_s == NEVER_S else km * shift.cost_per_km + shortest_s * shift.cost_per_s
    return cost, best_start_s, driving_s, km


@lean_kernel
def release(problem: Problem, state: State, number: int) -> None:
    """Give up the shift's bays."""
    for step in range(2 * state.tours[number].count):
        own = 2 * state.route[number, step >> 1] + (step & 1)
        visit = state.visits[own]
        if problem.sites[visit.site].bays:
            at = state.first_visit[visit.site, visit.start_s // DAY_S]
            if at == own:
                state.first_visit[visit.site, visit.start_s // DAY_S] = visit.next
                continue
            while state.visits[at].next != own:
                at = state.visits[at].next
            state.visits[at].next = visit.next
    state.working[problem.shifts[number].truck_day] -= state.tours[number].count > 0


@lean_kernel
def book(problem: Problem, state: State, frame: Frame, number: int) -> bool:
    """Time a released shift as its route now stands, and take its bays. False if it does not fit."""
    shift, tour = problem.shifts[number], state.tours[number]
    for place in range(tour.count):
        frame.lanes[place] = state.arcs[state.route[number, place]].lane
    cost, start_s, driving_s, km = time_tour(problem, state, frame, number, int64(tour.count))
    if cost == np.inf:
        return False
    tour.cost, tour.start_s, tour.driving_s, tour.km = cost, start_s, driving_s, km
    for step in range(2 * tour.count):
        place, loaded = step >> 1, step & 1
        lane, own = problem.lanes[frame.lanes[place]], 2 * state.route[number, place] + loaded
        visit = state.visits[own]
        visit.site, visit.shift = lane.destination if loaded else lane.origin, number
        visit.start_s = frame.times[_BEST, place, loaded]
        visit.end_s = visit.start_s + (shift.unload_s if loaded else shift.load_s)
        if problem.sites[visit.site].bays:
            visit.next = state.first_visit[visit.site, visit.start_s // DAY_S]
            state.first_visit[visit.site, visit.start_s // DAY_S] = own
    state.working[shift.truck_day] += tour.count > 0
    return True
