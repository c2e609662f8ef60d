"""Which single trips each shift could make, if it had nothing else to do and no queue to stand in."""

import numpy as np

from solvers.arrays import Bools
from solvers.compiled import int64, lean_kernel
from solvers.scheduling.problem import Problem
from solvers.scheduling.state import Frame, State, empty_state
from solvers.scheduling.timing import time_tour


def lone_trips(problem: Problem) -> Bools:
    """`[shift, lane]`"""
    fits = np.zeros((len(problem.shifts), len(problem.lanes)), bool)
    if fits.size:
        unbooked = problem._replace(bookings=problem.bookings[:0])
        _try_all(unbooked, *empty_state(unbooked, 0), fits)
    return fits


@lean_kernel
def _try_all(problem: Problem, state: State, frame: Frame, fits: Bools) -> None:
    for shift in range(len(problem.shifts)):
        for lane in range(len(problem.lanes)):
            if problem.hauls[problem.shifts[shift].table, lane].size_m3 > 0:
                frame.lanes[0] = lane
                fits[shift, lane] = time_tour(problem, state, frame, shift, int64(1))[0] < np.inf
