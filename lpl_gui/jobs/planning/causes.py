"""Why demand is left short: what keeps the wood that the plan leaves unused from going there."""

from datetime import date

import numpy as np

from lpl_gui.jobs.planning.lanes import rig_for
from lpl_gui.jobs.planning.outcome import Outcome
from lpl_gui.jobs.planning.wood import Want
from lpl_gui.model.plans import Cause, Shortfall
from solvers.arrays import Bools
from solvers.planning.flows import NOTHING_M3

_LEAST_M3 = 1e-4


class Causes:
    """Each spare m³ explains one m³ of shortfall, the easiest to mend first. The rest is lack of wood."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._layout = outcome, outcome.layout
        piles, count = self._layout.wood.piles, len(self._layout.periods)
        self._rows = self._layout.tables.senders.searchsorted([pile.site for pile in piles])
        ready_m3 = np.array([pile.ready_m3 for pile in piles]).reshape(-1, count)
        fresh_m3 = np.array([pile.fresh_m3 for pile in piles]).reshape(-1, count)
        left_m3 = ready_m3 - np.cumsum(outcome.taken_m3, axis=1)
        self._unused_m3 = np.array([pile.total_m3 for pile in piles]) - outcome.taken_m3.sum(axis=1)
        # What could leave in each period without being missed later, and has not lain too long.
        self._spare_m3 = np.minimum.accumulate(left_m3[:, ::-1], axis=1)[:, ::-1]
        self._spare_m3[:, 1:] = np.minimum(
            self._spare_m3[:, 1:], fresh_m3[:, :-1] + np.diff(ready_m3, axis=1)
        )
        self._uncut_m3 = np.array([pile.total_m3 for pile in piles])[:, None] - ready_m3
        self._room = outcome.problem.limits + outcome.room(whole=True) + outcome.room(whole=False)
        self._room -= outcome.solution.used
        self._reaches: dict[tuple[str, date | None, tuple[int, ...]], Bools] = {}

    def shortfalls(self) -> tuple[Shortfall, ...]:
        sites, rows = self._layout.project.sites, []
        for want, short_m3 in zip(self._layout.wood.wants, self._outcome.solution.short_m3, strict=True):
            if short_m3 > NOTHING_M3:
                for cause, volume_m3 in self._split(want, float(short_m3)).items():
                    rows.append(
                        Shortfall(want.month, sites[want.site].name, want.assortment, volume_m3, cause)
                    )
        return tuple(sorted(rows, key=lambda row: (row.month or "", row.mill, row.assortment)))

    def _split(self, want: Want, short_m3: float) -> dict[Cause, float]:
        layout = self._layout
        own = np.array([pile.assortment == want.assortment for pile in layout.wood.piles], bool)
        if not any(pile.total_m3 for pile in layout.wood.piles if pile.assortment == want.assortment):
            return {"no wood": short_m3}
        if not any(rig_for(layout.project.settings, truck, want.assortment) for truck in layout.trucks.types):
            return {"no trucks": short_m3}
        periods = [
            number for number, period in enumerate(layout.periods) if want.month in (None, period.month)
        ]
        ever = own & self._reach(want, None)
        now = {period: own & self._reach(want, layout.periods[period].day) for period in periods}
        if not ever.any():
            return {"no route": short_m3}
        if not any(reach.any() for reach in now.values()):
            return {"road closed": short_m3}

        suspects: list[tuple[Cause, Bools, int | None]] = []
        for period, reach in now.items():
            freely = self._reach(want, layout.periods[period].day, self._full_stations(period))
            if layout.trucks.daily_h is not None:
                suspects.append(("no trucks", reach & freely, period))
            suspects.append(("station full", reach & ~freely, period))
        suspects += [("road closed", ever & ~reach, period) for period, reach in now.items()]
        suspects += [("not cut yet", ever, None), ("no route", own & ~ever, None)]
        causes: dict[Cause, float] = {}
        for cause, piles, when in suspects:
            if when is not None:
                spare_m3 = self._spare_m3[:, when]
            else:
                spare_m3 = self._uncut_m3[:, periods[-1]] if cause == "not cut yet" else self._unused_m3
            spare_m3 = np.maximum(np.minimum(spare_m3, self._unused_m3), 0) * piles
            if (volume_m3 := min(short_m3, float(spare_m3.sum()))) > _LEAST_M3:
                volume_m3 = short_m3 if short_m3 - volume_m3 <= _LEAST_M3 else volume_m3
                self._unused_m3 = self._unused_m3 - spare_m3 * (volume_m3 / spare_m3.sum())
                causes[cause] = causes.get(cause, 0) + volume_m3
                short_m3 -= volume_m3
        return causes | ({"no wood": short_m3} if short_m3 else {})

    def _full_stations(self, period: int) -> tuple[int, ...]:
        limits, month = self._layout.limits, self._layout.periods[period].month
        keys = (("station", site, month) for site in self._layout.stations.tolist())
        return tuple(key[1] for key in keys if key in limits and self._room[limits[key]] < _LEAST_M3)

    def _reach(self, want: Want, day: date | None, full: tuple[int, ...] = ()) -> Bools:
        """For each pile, whether some chain of trucks and wagons leads from it to the mill."""
        layout, tables, key = self._layout, self._layout.tables, (want.assortment, day, full)
        if key not in self._reaches:
            reach = np.isfinite(tables.rail().measures[..., 0]) & ~np.isin(tables.senders, full)[:, None]
            for truck in layout.trucks.types:
                if rig := rig_for(layout.project.settings, truck, want.assortment):
                    reach |= np.isfinite(tables.get("loaded", truck, rig, day).measures[..., 0])
            for station in layout.stations:
                reach |= (
                    reach[:, tables.receivers.searchsorted(station), None]
                    & reach[tables.senders.searchsorted(station)]
                )
            self._reaches[key] = reach
        return self._reaches[key][self._rows, tables.receivers.searchsorted(want.site)]
