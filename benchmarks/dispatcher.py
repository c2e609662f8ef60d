"""A dispatcher who sends each truck, as it comes free, to the nearest load, and on to its nearest mill."""

import heapq

import numpy as np

from solvers.scheduling.chain import Chain
from solvers.scheduling.problem import NOTHING_M3, Problem, Solution


def dispatch(problem: Problem) -> Solution:
    """Every rule is kept. Day by day, trucks are called out in turn, and work until nothing more fits."""
    chain, lanes, shifts = Chain(problem, 0), problem.lanes, problem.shifts
    supply_m3, demand_m3 = problem.ready_m3[:, -1].copy(), problem.demand_m3.copy()
    # One is called out only when those before it are done, so that few pay a fixed cost for one load.
    free = [(int(shift["day"]), number, int(shift["start_site"])) for number, shift in enumerate(shifts)]
    heapq.heapify(free)
    volumes_m3: list[list[float]] = [[] for _ in shifts]
    while free:
        day, number, site = heapq.heappop(free)
        hauls = problem.hauls[shifts["table"][number]]
        volume_m3 = np.minimum(
            hauls["size_m3"], np.minimum(supply_m3[lanes["pile"]], demand_m3[lanes["want"]])
        )
        order = np.lexsort((hauls["km"], problem.runs["km"][shifts["table"][number], site, lanes["origin"]]))
        for lane in order[volume_m3[order] > NOTHING_M3].tolist():
            if chain.add(number, [lane]) < np.inf:
                supply_m3[lanes["pile"][lane]] -= volume_m3[lane]
                demand_m3[lanes["want"][lane]] -= volume_m3[lane]
                volumes_m3[number].append(float(volume_m3[lane]))
                heapq.heappush(free, (day, number, int(lanes["destination"][lane])))
                break
    timed, tours = chain.present(), []
    for tour in timed.tours:
        loads = zip(tour.loads, volumes_m3[tour.shift], strict=True)
        tours.append(tour._replace(loads=tuple(load._replace(volume_m3=m3) for load, m3 in loads)))
    return Solution(tuple(tours), sum(map(sum, volumes_m3)), timed.cost)
