"""Ruin and recreate: take a few related loads out, and put loads back where they cost the least."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.compiled import int64, lean_kernel, small_kernel
from solvers.scheduling.loads import drop_needless, fill, insert, push_in, remove, swap, totals
from solvers.scheduling.problem import NOTHING_M3, Problem
from solvers.scheduling.state import Frame, State
from solvers.scheduling.timing import breaks_in, time_tour

LANES_TRIED, PLACES_TRIED = 6, 8
_PATIENCE, _SHUFFLES = 8, 6
_PUSHING = 0.4  # how often a load whose best place has a queue is put ahead of it
_BLINK = 0.02  # the share of good places that are passed over, for variety


class Guide(NamedTuple):
    """What steers the moves, and their room for working."""

    tariff: Floats  # by lane, per m³: the cost of a plain haul there and back
    worth: Floats  # by lane, per m³: what a haul may cost in a good schedule
    apart_km: Floats  # [site, site]
    unit: float  # a typical cost per m³
    failed: Ints  # by lane: found no place in this move
    doubt: Floats  # by lane: has lately found no place, and so is tried after the others
    seen: Ints  # by kind of shift: an empty one has been looked at
    best_lanes: Floats  # rows of (score, lane, 0, 0), the lowest first
    best_places: Floats  # rows of (score, lane, shift, place)
    best_loads: Floats  # rows of (score, arc, 0, 0)


@small_kernel
def _chance(frame: Frame) -> float:
    frame.random[0] = frame.random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (frame.random[0] >> np.uint64(11)) / 2.0**53


@small_kernel
def _clear(ranking: Floats) -> None:
    for row in range(len(ranking)):
        ranking[row, 0] = np.inf


@small_kernel
def _rank(ranking: Floats, score: float, first: int, second: int, third: int) -> None:
    row = len(ranking) - 1
    if score < ranking[row, 0]:
        while row and ranking[row - 1, 0] > score:
            for column in range(4):
                ranking[row, column] = ranking[row - 1, column]
            row -= 1
        ranking[row, 0], ranking[row, 1], ranking[row, 2], ranking[row, 3] = score, first, second, third


@lean_kernel
def _ruin(problem: Problem, state: State, frame: Frame, guide: Guide) -> None:
    start, seed = int(_chance(frame) * len(problem.shifts)), -1
    for step in range(len(problem.shifts)):
        shift = (start + step * 7919) % len(problem.shifts)
        if state.tours[shift].count:
            seed = state.route[shift, int(_chance(frame) * state.tours[shift].count)]
            break
    if seed < 0:
        return
    one, home = problem.lanes[state.arcs[seed].lane], problem.shifts[state.arcs[seed].shift].home
    kinship, blur_km = int(6 * _chance(frame)), 5 + 150 * _chance(frame) ** 2
    _clear(guide.best_loads)
    for number in range(len(state.arcs)):
        arc = state.arcs[number]
        if arc.lane < 0:
            continue
        other, km = problem.lanes[arc.lane], 0.0
        if kinship == 0:
            km = guide.apart_km[one.origin, other.origin]
        elif kinship == 1:
            km = guide.apart_km[one.destination, other.origin]
        elif kinship == 2:
            km = guide.apart_km[home, problem.shifts[arc.shift].home]
        elif kinship == 3:
            km = guide.apart_km[one.origin, other.origin] + 200.0 * (one.assortment != other.assortment)
            km += 40 * arc.flow_m3 / arc.size_m3
        elif kinship == 4:  # the shifts with time to spare may be merged
            km = state.tours[arc.shift].driving_s / 200
        _rank(guide.best_loads, -1.0 if number == seed else km + blur_km * _chance(frame), number, 0, 0)
    whole_share = _chance(frame)
    for row in range(2 + int(_chance(frame) ** 1.5 * (len(guide.best_loads) - 1))):
        if guide.best_loads[row, 0] == np.inf or state.arcs[int(guide.best_loads[row, 1])].lane < 0:
            continue
        number = int(guide.best_loads[row, 1])
        shift = int64(state.arcs[number].shift)
        first, last = 0, int64(state.tours[shift].count)
        if _chance(frame) > whole_share:
            while state.route[shift, first] != number:
                first += 1
            last = first + 1 + int(_chance(frame) ** 2 * (last - first))
            first -= int(_chance(frame) ** 2 * (first + 1))
        remove(problem, state, frame, shift, first, last)


@lean_kernel
def _shuffle(problem: Problem, state: State, frame: Frame) -> None:
    """Move a tour to another day, which is free and changes who meets whom at the bays."""
    one, other = int(_chance(frame) * len(problem.shifts)), int(_chance(frame) * len(problem.shifts))
    for _ in range(len(problem.shifts) if state.tours[one].count else 0):
        if frame.alike[one] == frame.alike[other] and problem.shifts[one].day != problem.shifts[other].day:
            swap(problem, state, frame, one, other)
            return
        other = (other + 1) % len(problem.shifts)


@small_kernel
def _gain_m3(frame: Frame, lane: int, day: int) -> float:
    return min(frame.labels[frame.tail[lane, day]].give_m3, frame.labels[frame.head[lane, day]].take_m3)


@small_kernel
def _fixed_cost(problem: Problem, state: State, number: int) -> float:
    shift = problem.shifts[number]
    return 0.0 if state.working[shift.truck_day] else shift.fixed_cost


@small_kernel
def _rank_places(
    problem: Problem, state: State, frame: Frame, guide: Guide, lane: int, opening: float
) -> None:
    """By their cost per m³ if nobody had to wait. `opening` is the share of a fixed cost to count."""
    way, rules, count = problem.lanes[lane], problem.rules, len(problem.shifts)
    least_m3 = max(rules.least_load_m3, 10 * NOTHING_M3)
    for kind in range(len(guide.seen)):
        guide.seen[kind] = 0
    number, offset = int(_chance(frame) * count), way.extra_per_m3 - guide.worth[lane]
    for _ in range(count):
        number = number + 1 if number + 1 < count else 0
        shift, tour = problem.shifts[number], state.tours[number]
        haul = problem.hauls[shift.table, lane]
        service_s = (tour.count + 1) * (shift.load_s + shift.unload_s)
        hours_s = shift.latest_s - shift.earliest_s
        most_s = min(rules.most_driving_s - shift.driven_s, hours_s - service_s)
        if tour.driving_s > most_s or haul.size_m3 == 0:
            continue
        fixed_cost = opening * _fixed_cost(problem, state, number)
        if tour.count == 0 and not state.working[shift.truck_day]:
            if guide.seen[frame.alike[number]]:
                continue
            guide.seen[frame.alike[number]] = 1
        gain_m3 = min(haul.size_m3, _gain_m3(frame, lane, int64(shift.day)), state.room_m3[way.destination])
        site = shift.start_site
        for place in range(tour.count + 1 if gain_m3 >= least_m3 else 0):
            onward = problem.lanes[state.arcs[state.route[number, place]].lane if place < tour.count else 0]
            goal = onward.origin if place < tour.count else shift.home
            there, back = (
                problem.runs[shift.table, site, way.origin],
                problem.runs[shift.table, way.destination, goal],
            )
            spared = problem.runs[shift.table, site, goal]
            site = onward.destination
            driving_s = tour.driving_s + there.seconds + haul.seconds + back.seconds - spared.seconds
            if driving_s > most_s:
                continue
            time_s = driving_s + service_s + rules.break_s * breaks_in(rules, shift.unrested_s + driving_s)
            km = tour.km + there.km + haul.km + back.km - spared.km
            cost = km * shift.cost_per_km + time_s * shift.cost_per_s + fixed_cost - tour.cost
            score = cost / gain_m3 + offset
            if score < guide.best_places[-1, 0] and time_s <= hours_s:
                _rank(guide.best_places, score if _chance(frame) > _BLINK else np.inf, lane, number, place)


@lean_kernel
def _take_best_place(problem: Problem, state: State, frame: Frame, guide: Guide, opening: float) -> int:
    """Time the ranked places truly, and use the cheapest. Returns its lane, or -1."""
    best, best_row = np.inf, -1
    for row in range(len(guide.best_places)):
        if guide.best_places[row, 0] >= best - 1e-9:
            break
        lane, number = int(guide.best_places[row, 1]), int(guide.best_places[row, 2])
        shift, tour, place = problem.shifts[number], state.tours[number], int(guide.best_places[row, 3])
        for at in range(tour.count):
            frame.lanes[at + (at >= place)] = state.arcs[state.route[number, at]].lane
        frame.lanes[place], way = lane, problem.lanes[lane]
        cost = time_tour(problem, state, frame, number, tour.count + 1)[0] - tour.cost
        cost += opening * _fixed_cost(problem, state, number)
        size_m3 = min(problem.hauls[shift.table, lane].size_m3, state.room_m3[way.destination])
        score = (
            cost / min(size_m3, _gain_m3(frame, lane, int64(shift.day)))
            + way.extra_per_m3
            - guide.worth[lane]
        )
        if score < best:
            best, best_row = score, row
    if best > guide.best_places[0, 0] + 1e-6 and frame.pushes[0] and _chance(frame) < _PUSHING:
        frame.pushes[0] -= 1
        lane, number = int(guide.best_places[0, 1]), int(guide.best_places[0, 2])
        push_in(problem, state, frame, number, int(guide.best_places[0, 3]), lane)
        for assortment in range(len(frame.first_lane) - 1):
            fill(state, frame, assortment)
        return lane
    if best_row < 0:
        return -1
    lane, number = int(guide.best_places[best_row, 1]), int(guide.best_places[best_row, 2])
    return lane if insert(problem, state, frame, number, int(guide.best_places[best_row, 3]), lane) else -1


@lean_kernel
def recreate(problem: Problem, state: State, frame: Frame, guide: Guide, patience: int) -> None:
    """Add loads until none is wanted, or `patience` tries have found no place."""
    for assortment in range(len(frame.first_lane) - 1):
        fill(state, frame, assortment)
    for lane in range(len(guide.failed)):
        guide.failed[lane] = 0
        guide.doubt[lane] *= 0.995
    any_day, least_m3 = frame.tail.shape[1] - 1, max(problem.rules.least_load_m3, 10 * NOTHING_M3)
    blur, opening = guide.unit * 2 * _chance(frame) ** 2, 1.0 if _chance(frame) < 0.7 else _chance(frame)
    lanes_tried = 1 + int(_chance(frame) * len(guide.best_lanes))
    frame.pushes[0] = 2 * (patience <= _PATIENCE)
    while patience:
        _clear(guide.best_lanes)
        for lane in range(len(problem.lanes)):
            gain_m3 = _gain_m3(frame, lane, any_day)
            if gain_m3 >= least_m3 and not guide.failed[lane]:
                size_m3 = problem.hauls[0, lane].size_m3 or gain_m3
                score = guide.tariff[lane] * (1 + max(1 - gain_m3 / size_m3, 0.0)) - guide.worth[lane]
                score += problem.lanes[lane].extra_per_m3 + guide.doubt[lane] + blur * _chance(frame)
                _rank(guide.best_lanes, score, lane, 0, 0)
        if guide.best_lanes[0, 0] == np.inf:
            break
        _clear(guide.best_places)
        for row in range(lanes_tried):
            if guide.best_lanes[row, 0] < np.inf:
                _rank_places(problem, state, frame, guide, int(guide.best_lanes[row, 1]), opening)
        lane = _take_best_place(problem, state, frame, guide, opening)
        if lane >= 0:
            guide.doubt[lane] /= 2
            fill(state, frame, int64(problem.lanes[lane].assortment))
            continue
        patience -= 1
        for row in range(lanes_tried):
            if guide.best_lanes[row, 0] < np.inf:
                guide.failed[int(guide.best_lanes[row, 1])] = 1
                guide.doubt[int(guide.best_lanes[row, 1])] += guide.unit / 50
    drop_needless(problem, state, frame)


@lean_kernel
def _copy(source: Ints, target: Ints) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@lean_kernel
def anneal(
    problem: Problem,
    state: State,
    frame: Frame,
    guide: Guide,
    memory: Ints,
    scores: Floats,
    iterations: int,
    temperature: float,
    short_cost: float,
) -> None:
    """The rows of `memory` hold the state on trial, the accepted one and the best one.

    The rows of `scores` hold their volumes and costs. `short_cost` is the price of a m³ not delivered.
    """
    trial, accepted, best = 0, 1, 2
    for _ in range(iterations):
        _ruin(problem, state, frame, guide)
        for _ in range(int(_SHUFFLES * _chance(frame))):
            _shuffle(problem, state, frame)
        recreate(problem, state, frame, guide, int64(_PATIENCE))
        delivered_m3, cost = totals(problem, state)
        more_m3 = delivered_m3 - scores[best, 0]
        is_best = more_m3 > 1e-4 or (more_m3 > -1e-5 and cost < scores[best, 1] - 1e-6)
        if is_best:
            _copy(memory[trial], memory[best])
            scores[best, 0], scores[best, 1] = delivered_m3, cost
        worse = cost - scores[accepted, 1] + short_cost * (scores[accepted, 0] - delivered_m3)
        if is_best or worse < -temperature * np.log(_chance(frame)):
            _copy(memory[trial], memory[accepted])
            scores[accepted, 0], scores[accepted, 1] = delivered_m3, cost
        else:
            _copy(memory[accepted], memory[trial])
