"""Why a schedule leaves demand short: what keeps the wood that it leaves unused from going there."""

from typing import Any

import numpy as np

from lpl_gui.jobs.planning.lanes import rig_for
from lpl_gui.jobs.scheduling.board import Board
from lpl_gui.jobs.scheduling.ways import Table
from lpl_gui.model.plans import Cause, Shortfall
from solvers.arrays import Bools
from solvers.scheduling.problem import Problem, Solution

_LEAST_M3 = 1e-4


def shortfalls_of(board: Board, problem: Problem, solution: Solution, fits: Bools) -> tuple[Shortfall, ...]:
    """`fits[shift, lane]` tells which trips a shift could make alone. Each spare m³ explains one short m³."""
    lanes, short_m3 = problem.lanes, problem.demand_m3.copy()
    spare_m3, room_m3 = problem.ready_m3[:, -1].copy(), problem.sites["room_m3"].copy()
    uncut_m3 = np.array(
        [board.volumes.total_m3[key] - board.volumes.ready_m3[key][-1] for key in board.piles]
    )
    idle = np.ones(len(problem.shifts), bool)
    for tour in solution.tours:
        idle[tour.shift] = False
        for load in tour.loads:
            short_m3[lanes["want"][load.lane]] -= load.volume_m3
            spare_m3[lanes["pile"][load.lane]] -= load.volume_m3
            room_m3[lanes["destination"][load.lane]] -= problem.hauls["size_m3"][
                problem.shifts["table"][tour.shift], load.lane
            ]
    has_room = room_m3[lanes["destination"]] > max(problem.rules.least_load_m3, _LEAST_M3)
    types = list(dict.fromkeys(shift.type for shift in board.project.fleet))
    least_m3, shortfalls = problem.rules.least_load_m3, []
    for want in np.flatnonzero(short_m3 > _LEAST_M3).tolist():
        (mill, assortment), own = board.wants[want], lanes["want"] == want
        same = np.array([name == assortment for _block, name in board.piles], bool)
        ever = np.isin(
            range(len(same)),
            [c.pile for c in board.choices_for(want, [Table(t, frozenset()) for t in types])],
        )

        def piles(chosen: Any, own: Bools = own) -> Bools:
            return np.isin(range(len(spare_m3)), lanes["pile"][own & chosen])

        possible, carried = (
            fits.any(axis=0),
            any(rig_for(board.project.settings, t, assortment) for t in types),
        )
        small = np.minimum(spare_m3, short_m3[want]) < least_m3
        suspects: list[tuple[Cause, Bools]] = [
            ("no trucks", same & (not carried or not board.slots)),
            ("small remainder", piles(possible) & small),
            ("site busy", piles(fits[idle].any(axis=0) & has_room)),
            ("no trucks", piles(possible & has_room)),
            ("station full", piles(possible)),
            ("too far", piles(own)),
            ("road closed", ever),
            ("not cut yet", ever),
            ("no route", same),
        ]
        causes: dict[Cause, float] = {}
        left_m3 = float(short_m3[want])
        for cause, chosen in suspects:
            stock_m3 = uncut_m3 if cause == "not cut yet" else spare_m3
            there_m3 = np.maximum(stock_m3, 0) * chosen
            if (volume_m3 := min(left_m3, float(there_m3.sum()))) > _LEAST_M3:
                volume_m3 = left_m3 if left_m3 - volume_m3 <= _LEAST_M3 else volume_m3
                stock_m3 -= there_m3 * (volume_m3 / there_m3.sum())
                causes[cause], left_m3 = causes.get(cause, 0) + volume_m3, left_m3 - volume_m3
        if left_m3:
            causes["no route" if carried and same.any() and not ever.any() and not causes else "no wood"] = (
                left_m3
            )
        shortfalls += [
            Shortfall(None, mill, assortment, volume_m3, cause) for cause, volume_m3 in causes.items()
        ]
    return tuple(sorted(shortfalls, key=lambda row: (row.mill, row.assortment)))
