"""A schedule in the making, as a few flat arrays that are quick to copy.

The decisions are which loads each shift takes. Their volumes are a maximum flow from the piles to the wants,
in which each load is an arc. A pile has a node for each day on which it grows, and a want has one for each
day with a limit.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, offsets_of
from solvers.scheduling.problem import DAY_S, MOST_LOADS, Problem, Records, alike_shifts, record_type, records

FREE, FIXED = -1, -2  # in place of a lane: an arc that is not in use, and one that is no load

ARC = record_type("tail head lane shift", "size_m3 flow_m3")
NODE = record_type("", "spare_m3 lack_m3")
TOUR = record_type("count start_s driving_s", "km cost")
VISIT = record_type("site shift start_s end_s next")  # arc a is loaded in visit 2a and unloaded in 2a + 1
LABEL = record_type("give_arc take_arc onward_arc", "give_m3 take_m3")


class State(NamedTuple):
    arcs: Records
    nodes: Records
    tours: Records
    route: Ints  # [shift, place]: arcs
    visits: Records
    first_visit: Ints  # [site, day]: where the list of that day's bookings starts, or -1
    working: Ints  # for each truck-day, its shifts that have loads
    room_m3: Floats  # left at each site


class Frame(NamedTuple):
    """What does not change during the search, and room for working."""

    first_arc: Ints  # by assortment, like the next two
    first_node: Ints
    first_lane: Ints
    tail: Ints  # [lane, day], with one more day that stands for any
    head: Ints
    alike: Ints
    labels: Records  # by node
    lanes: Ints  # the lanes of a tour on trial
    times: Ints  # [try or best, place, load or unload]
    waiting: Ints  # shifts that are to be timed again
    pushes: Ints  # one number: how often this move may still jump a queue
    random: Ints


def empty_state(problem: Problem, seed: int) -> tuple[State, Frame]:
    shifts, lanes = problem.shifts, problem.lanes
    days = problem.ready_m3.shape[1]
    service_s = np.maximum(shifts["load_s"] + shifts["unload_s"], 1)
    width = (
        int(min(MOST_LOADS, ((shifts["latest_s"] - shifts["earliest_s"]) // service_s).max(initial=0))) + 1
    )
    first_lane = offsets_of(np.bincount(lanes["assortment"]))
    nodes: list[tuple[float, float]] = []
    arcs: list[tuple[int, int, float]] = []
    first_arc, first_node, onward = [0], [0], {}
    tails: dict[int, list[int]] = {}
    heads: dict[int, list[int]] = {}

    def node(spare_m3: float = 0, lack_m3: float = 0) -> int:
        nodes.append((spare_m3, lack_m3))
        return len(nodes) - 1

    for start, end in pairwise(first_lane):
        piles, wants = (np.unique(lanes[name][start:end]).tolist() for name in ("pile", "want"))
        for pile in piles:
            tails[pile] = chain = [node(problem.ready_m3[pile, 0])]
            for more_m3 in np.diff(problem.ready_m3[pile]):
                chain.append(node(more_m3) if more_m3 > 0 else chain[-1])
                arcs += [(chain[-2], chain[-1], np.inf)] * bool(more_m3 > 0)
            chain.append(chain[-1])
        for want in wants:
            heads[want] = [node(0, problem.demand_m3[want])] * (days + 1)
            for day in np.flatnonzero(np.isfinite(problem.daily_m3[want])):
                heads[want][day] = gate = node()
                onward[gate] = len(arcs)
                arcs.append((gate, heads[want][days], problem.daily_m3[want, day]))
        sizes_m3 = problem.hauls["size_m3"][:, start:end]
        volume_m3 = min(problem.demand_m3[wants].sum(), problem.ready_m3[piles, -1].sum())
        loads = 1.3 * volume_m3 / sizes_m3[sizes_m3 > 0].min(initial=np.inf) + len(nodes) - first_node[-1] + 8
        arcs += [(first_node[-1], first_node[-1], 0)] * int(min(loads, len(shifts) * width))
        first_arc.append(len(arcs))
        first_node.append(len(nodes))

    tail, head, size_m3 = np.array(arcs).reshape(-1, 3).T
    spare_m3, lack_m3 = np.array(nodes).reshape(-1, 2).T
    visits = records(2 * len(arcs) + len(problem.bookings), VISIT, shift=-1)
    first_visit = np.full((len(problem.sites), days + 3), -1, np.int32)
    for visit, booking in enumerate(problem.bookings, 2 * len(arcs)):
        cell = booking["site"], booking["start_s"] // DAY_S
        for name in ("site", "start_s", "end_s"):
            visits[name][visit] = booking[name]
        visits["next"][visit], first_visit[cell] = first_visit[cell], visit
    state = State(
        records(
            len(arcs), ARC, tail=tail, head=head, size_m3=size_m3, lane=np.where(tail == head, FREE, FIXED)
        ),
        records(len(nodes), NODE, spare_m3=spare_m3, lack_m3=lack_m3),
        records(len(shifts), TOUR),
        np.zeros((len(shifts), width), np.int32),
        visits,
        first_visit,
        np.zeros(shifts["truck_day"].max(initial=0) + 1, np.int32),
        problem.sites["room_m3"].copy(),
    )
    frame = Frame(
        np.array(first_arc),
        np.array(first_node),
        first_lane,
        np.array([tails[pile] for pile in lanes["pile"].tolist()], np.int32).reshape(-1, days + 1),
        np.array([heads[want] for want in lanes["want"].tolist()], np.int32).reshape(-1, days + 1),
        alike_shifts(problem),
        records(len(nodes), LABEL, onward_arc=[onward.get(place, -1) for place in range(len(nodes))]),
        np.zeros(width, np.int32),
        np.zeros((2, width, 2), np.int32),
        np.zeros(len(shifts), np.int64),
        np.zeros(1, np.int64),
        np.random.default_rng(seed).integers(2**63, size=1, dtype=np.uint64),
    )
    return state, frame
