"""The cheapest whole number of trucks, by branch and bound on the plan's linear program."""

import heapq
from itertools import count

import numpy as np

from solvers.arrays import Floats
from solvers.planning.flows import FlowSolver
from solvers.planning.problem import FlowSolution

_WHOLE = 1e-6


def cheapest_fleet(solver: FlowSolver) -> Floats:
    """How much of each capacity to buy, so as to deliver all that any fleet could.

    Those that need not be whole are left free, and given as NaN.
    """
    whole = np.array([capacity.whole for capacity in solver.problem.capacities])
    most_short_m3 = solver.solve().short_m3.sum() + 1e-3
    order = count()
    waiting: list[tuple[float, int, Floats, Floats, Floats]] = []

    def bound(least: Floats, most: Floats) -> None:
        solver.allow(least, most)
        cost = solver.optimise()
        if solver.short_m3 <= most_short_m3:
            heapq.heappush(waiting, (cost, next(order), solver.bought, least, most))

    bound(np.zeros(len(whole)), np.full(len(whole), np.inf))
    while True:  # the lowest bound goes first, so the first whole answer is the best
        _, _, bought, least, most = heapq.heappop(waiting)
        broken = np.abs(bought - np.rint(bought)) * whole
        if broken.max() <= _WHOLE:
            return np.where(whole, np.rint(bought), np.nan)
        chosen = np.arange(len(whole)) == broken.argmax()
        bound(least, np.where(chosen, np.floor(bought), most))
        bound(np.where(chosen, np.ceil(bought), least), most)


def solve_with(solver: FlowSolver, fleet: Floats) -> FlowSolution:
    solver.allow(np.nan_to_num(fleet, nan=0), np.nan_to_num(fleet, nan=np.inf))
    return solver.solve()
