"""Putting loads into shifts and taking them out, with their volumes kept at a maximum flow."""

from solvers.compiled import int64, lean_kernel, small_kernel
from solvers.scheduling.problem import NOTHING_M3, Problem
from solvers.scheduling.state import FREE, Frame, State
from solvers.scheduling.timing import book, release


@small_kernel
def _label(state: State, frame: Frame, assortment: int) -> None:
    """For each node, the most that one chain of part loads could bring to it, and could take on from it."""
    labels = frame.labels
    for node in range(frame.first_node[assortment], frame.first_node[assortment + 1]):
        labels[node].give_m3, labels[node].give_arc = state.nodes[node].spare_m3, -1
        labels[node].take_m3 = state.nodes[node].lack_m3
    changed = True
    while changed:
        changed = False
        for number in range(frame.first_arc[assortment], frame.first_arc[assortment + 1]):
            arc = state.arcs[number]
            tail, head, room_m3 = labels[arc.tail], labels[arc.head], arc.size_m3 - arc.flow_m3
            if room_m3 > NOTHING_M3:
                if min(tail.give_m3, room_m3) > head.give_m3:
                    head.give_m3, head.give_arc, changed = min(tail.give_m3, room_m3), number, True
                if min(head.take_m3, room_m3) > tail.take_m3:
                    tail.take_m3, changed = min(head.take_m3, room_m3), True
            if min(head.give_m3, arc.flow_m3) > tail.give_m3:
                tail.give_m3, tail.give_arc, changed = min(head.give_m3, arc.flow_m3), number, True
            if min(tail.take_m3, arc.flow_m3) > head.take_m3:
                head.take_m3, changed = min(tail.take_m3, arc.flow_m3), True


@lean_kernel
def fill(state: State, frame: Frame, assortment: int) -> None:
    """Deliver all that the present loads can carry, and leave the labels true."""
    while True:
        _label(state, frame, assortment)
        node, volume_m3 = -1, NOTHING_M3
        for other in range(frame.first_node[assortment], frame.first_node[assortment + 1]):
            if min(frame.labels[other].give_m3, state.nodes[other].lack_m3) > volume_m3:
                node, volume_m3 = other, min(frame.labels[other].give_m3, state.nodes[other].lack_m3)
        if node < 0:
            return
        state.nodes[node].lack_m3 -= volume_m3
        while frame.labels[node].give_arc >= 0:
            arc = state.arcs[frame.labels[node].give_arc]
            arc.flow_m3 += volume_m3 if arc.head == node else -volume_m3
            node = arc.tail + arc.head - node
        state.nodes[node].spare_m3 -= volume_m3


@small_kernel
def _free(problem: Problem, state: State, frame: Frame, number: int) -> None:
    arc = state.arcs[number]
    state.nodes[arc.tail].spare_m3 += arc.flow_m3
    want, onward = arc.head, frame.labels[arc.head].onward_arc
    if onward >= 0:
        state.arcs[onward].flow_m3 -= arc.flow_m3
        want = state.arcs[onward].head
    state.nodes[want].lack_m3 += arc.flow_m3
    state.room_m3[problem.lanes[arc.lane].destination] += arc.size_m3
    arc.lane, arc.size_m3, arc.flow_m3 = FREE, 0.0, 0.0


@lean_kernel
def remove(problem: Problem, state: State, frame: Frame, shift: int, first: int, last: int) -> None:
    """Take out the loads at places `first:last`, and more from the end if the rest no longer fits."""
    release(problem, state, shift)
    tour = state.tours[shift]
    for place in range(first, last):
        _free(problem, state, frame, int64(state.route[shift, place]))
    for place in range(last, tour.count):
        state.route[shift, place - (last - first)] = state.route[shift, place]
    tour.count -= last - first
    _rebook(problem, state, frame, shift)


@lean_kernel
def _rebook(problem: Problem, state: State, frame: Frame, shift: int) -> None:
    """Book a released shift, dropping loads from its end until it fits."""
    tour = state.tours[shift]
    while not book(problem, state, frame, shift) and tour.count:
        tour.count -= 1
        _free(problem, state, frame, int64(state.route[shift, tour.count]))


@lean_kernel
def insert(problem: Problem, state: State, frame: Frame, shift: int, place: int, lane: int) -> bool:
    """Add a load, still empty, where there is time for it. False if there is none."""
    assortment, destination = problem.lanes[lane].assortment, problem.lanes[lane].destination
    number, tour, day = frame.first_arc[assortment], state.tours[shift], problem.shifts[shift].day
    while number < frame.first_arc[assortment + 1] and state.arcs[number].lane != FREE:
        number += 1
    size_m3 = min(problem.hauls[problem.shifts[shift].table, lane].size_m3, state.room_m3[destination])
    if number == frame.first_arc[assortment + 1] or size_m3 <= NOTHING_M3:
        return False
    if tour.count + 1 >= state.route.shape[1]:
        return False
    release(problem, state, shift)
    arc = state.arcs[number]
    arc.tail, arc.head, arc.lane, arc.shift = frame.tail[lane, day], frame.head[lane, day], lane, shift
    arc.size_m3 = size_m3
    state.room_m3[destination] -= size_m3
    for later in range(tour.count, place, -1):
        state.route[shift, later] = state.route[shift, later - 1]
    state.route[shift, place] = number
    tour.count += 1
    if book(problem, state, frame, shift):
        return True
    _free(problem, state, frame, number)
    tour.count -= 1
    for later in range(place, tour.count):
        state.route[shift, later] = state.route[shift, later + 1]
    _rebook(problem, state, frame, shift)
    return False


@lean_kernel
def push_in(problem: Problem, state: State, frame: Frame, shift: int, place: int, lane: int) -> bool:
    """Insert a load ahead of the queue: the day's other shifts at these blocks are timed again after it."""
    count = 0
    for other in range(len(problem.shifts)):
        if other != shift and problem.shifts[other].day == problem.shifts[shift].day:
            meets = False
            for theirs in range(state.tours[other].count):
                site = problem.lanes[state.arcs[state.route[other, theirs]].lane].origin
                meets |= site == problem.lanes[lane].origin
                for own in range(state.tours[shift].count):
                    meets |= site == problem.lanes[state.arcs[state.route[shift, own]].lane].origin
            if meets:
                release(problem, state, other)
                frame.waiting[count] = other
                count += 1
    inserted = insert(problem, state, frame, shift, place, lane)
    for _ in range(count):  # those with the least time to spare go first
        tightest = 0
        for at in range(count):
            if state.tours[frame.waiting[at]].cost > state.tours[frame.waiting[tightest]].cost:
                tightest = at
        _rebook(problem, state, frame, frame.waiting[tightest])
        count -= 1
        frame.waiting[tightest] = frame.waiting[count]
    return inserted


@lean_kernel
def swap(problem: Problem, state: State, frame: Frame, one: int, other: int) -> None:
    """Let two alike shifts trade their loads, unless that costs more."""
    cost = state.tours[one].cost + state.tours[other].cost
    release(problem, state, one)
    release(problem, state, other)
    _trade(state, one, other)
    if book(problem, state, frame, one):
        if book(problem, state, frame, other):
            if state.tours[one].cost + state.tours[other].cost <= cost + 1e-9:
                return
            release(problem, state, other)
        release(problem, state, one)
    _trade(state, one, other)
    _rebook(problem, state, frame, one)
    _rebook(problem, state, frame, other)


@lean_kernel
def _trade(state: State, one: int, other: int) -> None:
    route, tours = state.route, state.tours
    for place in range(max(tours[one].count, tours[other].count)):
        route[one, place], route[other, place] = route[other, place], route[one, place]
    tours[one].count, tours[other].count = tours[other].count, tours[one].count
    for shift in (one, other):
        for place in range(tours[shift].count):
            state.arcs[route[shift, place]].shift = shift


@lean_kernel
def drop_needless(problem: Problem, state: State, frame: Frame) -> None:
    """Take out the loads that have been left with too little to carry."""
    least_m3 = max(problem.rules.least_load_m3 - NOTHING_M3, 10 * NOTHING_M3)
    for arc in state.arcs:
        if arc.lane >= 0 and arc.flow_m3 < least_m3:
            shift = int64(arc.shift)
            for place in range(state.tours[shift].count - 1, -1, -1):
                if (
                    place < state.tours[shift].count
                    and state.arcs[state.route[shift, place]].flow_m3 < least_m3
                ):
                    remove(problem, state, frame, shift, place, place + 1)


@lean_kernel
def totals(problem: Problem, state: State) -> tuple[float, float]:
    """The volume delivered, and its cost."""
    delivered_m3, cost = 0.0, 0.0
    for arc in state.arcs:
        if arc.lane >= 0:
            delivered_m3 += arc.flow_m3
            cost += arc.flow_m3 * problem.lanes[arc.lane].extra_per_m3
    for number in range(len(state.tours)):
        cost += state.tours[number].cost
        if state.tours[number].count:
            cost += problem.shifts[number].fixed_cost / state.working[problem.shifts[number].truck_day]
    return delivered_m3, cost
