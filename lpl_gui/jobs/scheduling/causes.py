"""Why a schedule leaves demand short: what keeps the wood that it leaves unused from going there."""

import numpy as np

from lpl_gui.jobs.planning.lanes import rig_for
from lpl_gui.jobs.planning.spare import LEAST_M3, claim_spare
from lpl_gui.jobs.scheduling.board import Board
from lpl_gui.jobs.scheduling.ways import Table
from lpl_gui.model.plans import Cause, Shortfall
from solvers.arrays import Bools
from solvers.scheduling.problem import Problem, Solution


def shortfalls_of(board: Board, problem: Problem, solution: Solution, fits: Bools) -> tuple[Shortfall, ...]:
    """`fits[shift, lane]` tells which trips a shift could make alone. Each spare m³ explains one short m³."""
    leftovers, shortfalls = _Leftovers(board, problem, solution, fits), []
    for want in np.flatnonzero(leftovers.short_m3 > LEAST_M3).tolist():
        mill, assortment = board.wants[want]
        for cause, volume_m3 in leftovers.explain(want).items():
            shortfalls.append(Shortfall(None, mill, assortment, volume_m3, cause))
    return tuple(sorted(shortfalls, key=lambda row: (row.mill, row.assortment)))


class _Leftovers:
    """The demand, wood, room at stations and shifts that a schedule does not use."""

    def __init__(self, board: Board, problem: Problem, solution: Solution, fits: Bools) -> None:
        self._board, self._problem = board, problem
        self._types = list(dict.fromkeys(shift.type for shift in board.project.fleet))
        lanes, volumes = problem.lanes, board.volumes
        self.short_m3 = problem.demand_m3.copy()
        self._spare_m3 = problem.ready_m3[:, -1].copy()
        self._uncut_m3 = np.array([volumes.total_m3[key] - volumes.ready_m3[key][-1] for key in board.piles])
        room_m3 = problem.sites["room_m3"].copy()
        idle = np.ones(len(problem.shifts), bool)
        for tour in solution.tours:
            idle[tour.shift] = False
            sizes_m3 = problem.hauls["size_m3"][problem.shifts["table"][tour.shift]]
            for load in tour.loads:
                self.short_m3[lanes["want"][load.lane]] -= load.volume_m3
                self._spare_m3[lanes["pile"][load.lane]] -= load.volume_m3
                room_m3[lanes["destination"][load.lane]] -= sizes_m3[load.lane]
        # Each of these is by lane.
        self._has_room = room_m3[lanes["destination"]] > max(problem.rules.least_load_m3, LEAST_M3)
        self._fits_a_shift = fits.any(axis=0)
        self._fits_an_idle_shift = fits[idle].any(axis=0)

    def explain(self, want: int) -> dict[Cause, float]:
        """The easiest cause to mend comes first. Wood that has explained a shortfall is struck off."""
        board, left_m3 = self._board, float(self.short_m3[want])
        _mill, assortment = board.wants[want]
        is_carried = any(rig_for(board.project.settings, truck, assortment) for truck in self._types)
        own_lanes = self._problem.lanes["want"] == want
        possible = own_lanes & self._fits_a_shift
        # Each of these is by pile.
        same_wood = np.array([name == assortment for _block, name in board.piles], bool)
        reachable = self._reachable_with_all_open(want)
        small = np.minimum(self._spare_m3, left_m3) < self._problem.rules.least_load_m3
        suspects: list[tuple[Cause, Bools]] = [
            ("no trucks", same_wood & (not is_carried or not board.slots)),
            ("small remainder", self._piles_on(possible) & small),
            ("site busy", self._piles_on(own_lanes & self._fits_an_idle_shift & self._has_room)),
            ("no trucks", self._piles_on(possible & self._has_room)),
            ("station full", self._piles_on(possible)),
            ("too far", self._piles_on(own_lanes)),
            ("road closed", reachable),
            ("not cut yet", reachable),
            ("no route", same_wood),
        ]
        causes: dict[Cause, float] = {}
        for cause, piles in suspects:
            stock_m3 = self._uncut_m3 if cause == "not cut yet" else self._spare_m3
            volume_m3, claimed_m3 = claim_spare(np.maximum(stock_m3, 0) * piles, left_m3)
            if volume_m3:
                stock_m3 -= claimed_m3
                causes[cause] = causes.get(cause, 0) + volume_m3
                left_m3 -= volume_m3
        if left_m3:
            is_cut_off = is_carried and same_wood.any() and not reachable.any() and not causes
            causes["no route" if is_cut_off else "no wood"] = left_m3
        return causes

    def _piles_on(self, lanes: Bools) -> Bools:
        return np.isin(range(len(self._board.piles)), self._problem.lanes["pile"][lanes])

    def _reachable_with_all_open(self, want: int) -> Bools:
        tables = [Table(truck, closed=frozenset()) for truck in self._types]
        piles = [choice.pile for choice in self._board.choices_for(want, tables)]
        return np.isin(range(len(self._board.piles)), piles)
